study = pipeline.study("banerjee_wellner")

study.simulate("simulate_method1", "method1")
study.simulate("simulate_method2", "method2")
study.simulate("simulate_limit_law", "limit")
study.simulate("simulate_limit_bias", "limit_bias")
study.simulate("simulate_coverage", "coverage")
study.simulate("simulate_grouped_times", "grouped")
study.simulate("simulate_local_alternatives", "local_alternatives")
study.simulate("simulate_fixed_alternatives", "fixed_alternatives")
study.simulate("simulate_several_points", "several_points")

study.summarise("summarise_limit_law", "limit_law", shards=["limit"])
study.summarise(
    "illustrate_likelihood_ratio",
    "empirical_cdfs",
    "small_sample",
    "one_path",
    "profile",
    shards=["method1", "method2"],
)
study.summarise("estimate_prevalence", "prevalence", data=["hepatitis_a", "rubella"])
study.tabulate(
    "tabulate_limit_quantiles",
    "table1",
    "table2",
    "limit_quantiles",
    "limit_bias",
    shards=["method1", "method2", "limit", "limit_bias"],
)
study.tabulate(
    "tabulate_coverage_and_power",
    "coverage",
    "conjecture",
    "grouped",
    "local_power",
    "fixed_alternatives",
    "several_points",
    shards=["coverage", "grouped", "local_alternatives", "fixed_alternatives", "several_points"],
)
study.tabulate("tabulate_prevalence", "examples", needs=["prevalence"])

study.draw(
    "draw_minorants",
    "figure1",
    "figure2",
    "figure3",
    "figure4",
    "figure5",
    "figure6",
    needs=["small_sample", "one_path", "empirical_cdfs", "profile"],
)
study.draw(
    "draw_coverage_and_power",
    "coverage",
    "conjecture",
    "local_power",
    "fixed_alternatives",
    "several_points",
    "examples",
    needs=[
        "coverage",
        "conjecture",
        "local_power",
        "fixed_alternatives",
        "several_points",
        "prevalence",
    ],
)
