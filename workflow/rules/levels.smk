families = ["trends", "aging", "intervals", "shapes", "recordings"]
for family in [*families, "held_out"]:
    study.simulate(f"try_default_{family}", family)
    study.tabulate("tabulate_default_levels", family, shards=[family])

powers = ["power_decreasing", "power_other_shapes"]
for experiment in powers:
    study.simulate(f"compare_{experiment}", experiment)
study.tabulate("tabulate_shape_power", "shape_power", shards=powers)

study.draw("draw_default_levels", "silent_errors", needs=families)
study.weigh(needs=families)
