study.simulate("check_inequalities", "inequalities")
study.simulate("check_large_inequalities", "large_inequalities")
study.simulate("maximise_rejection", "ascent")
study.simulate("maximise_large_rejection", "large_ascent")
study.simulate("search_level_of_w", "level_of_w")
study.simulate("simulate_k_asymptotics", "asymptotics")
study.simulate("simulate_lower_bounds", "bounds")
study.simulate("compare_three_statistics", "order")

ascents = ["ascent", "large_ascent"]
study.summarise("summarise_laws_of_k", "ascent_laws", shards=ascents)
study.summarise("summarise_laws_of_k", "sampling_laws", shards=["asymptotics"])

study.tabulate("tabulate_searches", "inequalities", shards=["inequalities", "large_inequalities"])
study.tabulate("tabulate_searches", "ascent", shards=ascents)
study.tabulate("tabulate_searches", "level_of_w", shards=["level_of_w"])
study.tabulate("tabulate_searches", "order", shards=["order"])
study.tabulate("tabulate_searches", "exact_level")

study.tabulate("tabulate_lower_bounds", "asymptotics", "approximation", shards=["asymptotics"])
study.tabulate("tabulate_lower_bounds", "bounds", shards=["bounds"])

target = "draw_mean_figures"
study.draw(target, "figure1", "figure2", needs=["ascent_laws"])
study.draw(target, "mean_below_one", "mean_above_one", "mean_of_one", needs=["sampling_laws"])
study.draw(target, "bounds", needs=["bounds"])

searches = ["inequalities", "ascent", "order", "exact_level", "level_of_w"]
study.weigh(needs=[*searches, "asymptotics", "approximation"])
