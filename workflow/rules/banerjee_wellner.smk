study.simulate("simulate_method1", "method1")
study.simulate("simulate_method2", "method2")
study.simulate("simulate_limit_law", "limit")
study.simulate("simulate_limit_bias", "limit_bias")
study.simulate("simulate_coverage", "coverage")
study.simulate("simulate_grouped_times", "grouped")
study.simulate("simulate_local_alternatives", "local_alternatives")
study.simulate("simulate_fixed_alternatives", "fixed_alternatives")
study.simulate("simulate_several_points", "several_points")
study.simulate("simulate_local_estimates", "local_estimates")

study.summarise("summarise_limit_law", "limit_law", shards=["limit"])
study.summarise("estimate_prevalence", "prevalence", data=["hepatitis_a", "rubella"])

target = "illustrate_likelihood_ratio"
study.summarise(target, "empirical_cdfs", shards=["method1", "method2"])
study.summarise(target, "small_sample", "one_path", "profile")

target = "tabulate_limit_quantiles"
study.tabulate(target, "table1")
study.tabulate(target, "table2", shards=["method1", "method2"])
study.tabulate(target, "limit_quantiles", shards=["limit"])
study.tabulate(target, "limit_bias", shards=["limit_bias"])

target = "tabulate_coverage_and_power"
study.tabulate(target, "coverage", "conjecture", shards=["coverage"])
study.tabulate(target, "grouped", shards=["grouped"])
study.tabulate(target, "local_power", shards=["local_alternatives"])
study.tabulate(target, "fixed_alternatives", shards=["fixed_alternatives"])
study.tabulate(target, "several_points", shards=["several_points"])

target = "tabulate_local_estimates"
study.tabulate(target, "chernoff", "local_estimates", "contiguity", shards=["local_estimates"])

study.tabulate("tabulate_prevalence", "examples", needs=["prevalence"])

target = "draw_minorants"
study.draw(target, "figure1", "figure2", needs=["small_sample"])
study.draw(target, "figure3", "figure4", needs=["one_path"])
study.draw(target, "figure5", needs=["empirical_cdfs"])
study.draw(target, "figure6", needs=["profile"])

target = "draw_coverage_and_power"
for table in "coverage", "conjecture", "local_power", "fixed_alternatives", "several_points":
    study.draw(target, table, needs=[table])
study.draw(target, "examples", needs=["prevalence"])

of_the_ratio = ["table2", "conjecture", "local_power", "fixed_alternatives", "several_points"]
study.weigh(needs=[*of_the_ratio, "coverage", "chernoff", "local_estimates", "contiguity"])
