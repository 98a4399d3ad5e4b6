study.simulate("bootstrap_decreasing", "decreasing", samples="samples")
study.simulate("bootstrap_convex", "convex", samples="samples")
study.simulate("bootstrap_completely_monotone", "completely_monotone", samples="samples")
study.simulate("bootstrap_log_concave", "log_concave", samples="samples")
study.simulate("simulate_split_tests", "split")
study.simulate("simulate_printed_split_test", "split_as_printed")
study.simulate("vary_range_of_nu", "nu_ranges")
study.simulate("reselect_nu", "reselected_nu")
study.simulate("round_the_data", "rounded")
study.simulate("bootstrap_uniform", "uniform")
study.simulate("bootstrap_further_tests", "further_tests")
study.simulate("simulate_parametric_null", "parametric_null")
study.simulate("check_bounds_of_the_fit", "bounds_of_the_fit")
study.simulate("simulate_likelihood_ratio", "likelihood_ratio")

target = "tabulate_monotone_power"
study.tabulate(target, "table1", shards=["decreasing"])
study.tabulate(target, "table2", "table2_capped", shards=["convex"])
study.tabulate(target, "table3", "table3_capped", shards=["completely_monotone"])
study.tabulate(target, "nu_ranges", shards=["nu_ranges"])

study.tabulate(
    "tabulate_log_concave_power", "table4", shards=["log_concave", "split", "split_as_printed"]
)

target = "tabulate_bootstrap_calibration"
classes = ["decreasing", "convex", "completely_monotone", "log_concave"]
study.tabulate(target, "calibration", shards=classes)
study.tabulate(target, "reselected_nu", shards=["reselected_nu"])
study.tabulate(target, "rounded", shards=["rounded"])
study.tabulate(target, "uniform", shards=["uniform"])
study.tabulate(target, "further_tests", shards=["further_tests"])

theorems = ["parametric_null", "bounds_of_the_fit", "likelihood_ratio"]
for name in theorems:
    study.tabulate("tabulate_shape_theorems", name, shards=[name])

study.tabulate("test_real_shapes", "examples", data=["coal", "hospital_stay", "reliability"])
study.tabulate("test_real_shapes", "coal_without_one", data=["coal"])
study.summarise("bin_real_samples", "histograms", data=["coal", "hospital_stay"], seconds=1)

target = "draw_shape_figures"
study.draw(target, "figure1", "figure2")
study.draw(target, "figure3", "figure4", "figure5", needs=["histograms"])
study.draw(target, "calibration", needs=["calibration"])
study.draw(target, "nu_ranges", needs=["nu_ranges"])

study.weigh(needs=["table1", "table2", "table3", "table4", "uniform", "further_tests", *theorems])
