families = ["trends", "aging", "intervals", "shapes"]
for family in families:
    study.simulate(f"try_default_{family}", family)
    study.tabulate("tabulate_default_levels", family, shards=[family])

study.draw("draw_default_levels", "silent_errors", needs=families)
study.weigh(needs=families)
