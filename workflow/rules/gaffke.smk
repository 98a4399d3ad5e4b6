study = pipeline.study("gaffke")

study.simulate("check_inequalities", "inequalities")
study.simulate("check_large_inequalities", "large_inequalities")
study.simulate("maximise_rejection", "ascent")
study.simulate("maximise_large_rejection", "large_ascent")
study.simulate("search_level_of_w", "level_of_w")
study.simulate("simulate_k_asymptotics", "asymptotics")
study.simulate("simulate_lower_bounds", "bounds")

study.summarise(
    "summarise_laws_of_k",
    "ascent_laws",
    "sampling_laws",
    shards=["ascent", "large_ascent", "asymptotics"],
)
study.tabulate(
    "tabulate_searches",
    "inequalities",
    "ascent",
    "level_of_w",
    shards=["inequalities", "large_inequalities", "ascent", "large_ascent", "level_of_w"],
)
study.tabulate("tabulate_lower_bounds", "asymptotics", "bounds", shards=["asymptotics", "bounds"])

study.draw(
    "draw_mean_figures",
    "figure1",
    "figure2",
    "mean_below_one",
    "mean_above_one",
    "mean_of_one",
    "bounds",
    needs=["ascent_laws", "sampling_laws", "bounds"],
)
