study.simulate("simulate_NAME_null", "null")
study.simulate("simulate_NAME_alternatives", "alternatives", critical="null")

study.tabulate("tabulate_NAME", "powers", shards=["null", "alternatives"])
study.draw("draw_NAME", "curves", needs=["powers"])
