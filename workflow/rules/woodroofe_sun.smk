study = pipeline.study("woodroofe_sun")

study.simulate("simulate_uniformity_null", "null")
study.simulate("simulate_aircraft_null", "aircraft_null")
study.simulate("simulate_limit_on_grid", "limit_on_grid")
study.simulate("refine_limit_grid", "limit_by_grid")
study.simulate("simulate_exact_limit", "exact_limit")
study.simulate("simulate_biased_sampling", "biased_sampling")
study.simulate("simulate_step_weights", "step_weights")
study.simulate("simulate_intensities", "intensities")
study.simulate("simulate_local_densities", "local_alternatives")

study.summarise(
    "find_uniformity_critical_values",
    "critical_values",
    "null_densities",
    shards=["null", "exact_limit"],
)
study.tabulate(
    "tabulate_null_quantiles",
    "table1",
    "null_summaries",
    "limit",
    shards=["null", "limit_on_grid", "limit_by_grid", "exact_limit"],
)
study.tabulate(
    "tabulate_uniformity_power",
    "table2",
    "table3",
    "table3_as_printed",
    "biased_sampling",
    "local_power",
    shards=["step_weights", "intensities", "biased_sampling", "local_alternatives"],
    needs=["critical_values"],
)
study.tabulate(
    "test_aircraft", "table4", "table4_moeller", shards=["aircraft_null"], data=["aircraft"]
)

study.draw(
    "draw_uniformity_figures",
    "figure1",
    "figure2",
    "null_distributions",
    "local_power",
    needs=["biased_sampling", "null_densities", "local_power"],
)
