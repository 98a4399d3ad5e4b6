study.compare("fit_NAME", "fits", generate="draw", methods=["least_squares", "huber"])

study.tabulate("tabulate_NAME", "measures", shards=["fits"])
study.summarise("rank_NAME", "intervals", shards=["fits"])
study.draw("draw_NAME", "coverage", needs=["intervals"])
