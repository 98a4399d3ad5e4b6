study.simulate("simulate_tails_null", "null")
study.simulate("simulate_tails_alternatives", "alternatives", critical="null")

study.tabulate("tabulate_tails", "powers", shards=["null", "alternatives"])
study.draw("draw_tails", "curves", needs=["powers"])
