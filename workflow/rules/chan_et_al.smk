study = pipeline.study("chan_et_al")

study.simulate("bootstrap_decreasing", "decreasing")
study.simulate("bootstrap_convex", "convex")
study.simulate("bootstrap_completely_monotone", "completely_monotone")
study.simulate("bootstrap_log_concave", "log_concave")
study.simulate("simulate_split_tests", "split")
study.simulate("vary_range_of_nu", "nu_ranges")
study.simulate("reselect_nu", "reselected_nu")
study.simulate("round_the_data", "rounded")

study.tabulate(
    "tabulate_monotone_power",
    "table1",
    "table2",
    "table3",
    "table2_capped",
    "table3_capped",
    "nu_ranges",
    shards=["decreasing", "convex", "completely_monotone", "nu_ranges"],
)
study.tabulate("tabulate_log_concave_power", "table4", shards=["log_concave", "split"])
study.tabulate(
    "tabulate_bootstrap_calibration",
    "calibration",
    "reselected_nu",
    "rounded",
    shards=[
        "decreasing",
        "convex",
        "completely_monotone",
        "log_concave",
        "reselected_nu",
        "rounded",
    ],
)
study.tabulate("test_real_shapes", "examples", data=["coal", "hospital_stay", "reliability"])
study.summarise("bin_real_samples", "histograms", data=["coal", "hospital_stay"])

study.draw(
    "draw_shape_figures",
    "figure1",
    "figure2",
    "figure3",
    "figure4",
    "figure5",
    "calibration",
    "nu_ranges",
    needs=["histograms", "calibration", "nu_ranges"],
)
