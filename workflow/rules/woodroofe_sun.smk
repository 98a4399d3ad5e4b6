study.simulate("simulate_uniformity_null", "null")
study.simulate("simulate_aircraft_null", "aircraft_null")
study.simulate("simulate_limit_on_grid", "limit_on_grid")
study.simulate("refine_limit_grid", "limit_by_grid")
study.simulate("simulate_exact_limit", "exact_limit")
study.simulate(
    "simulate_biased_sampling", "biased_sampling", critical="null", samples="biased_samples"
)
study.simulate("simulate_step_weights", "step_weights", critical="null", samples="weighted_samples")
study.simulate("simulate_larger_samples", "larger_samples", critical="null")
study.simulate("simulate_intensities", "intensities", critical="null", samples="event_samples")
study.simulate("simulate_local_densities", "local_alternatives", critical="null")
study.simulate("simulate_both_forms_of_p", "both_forms")

target = "find_uniformity_critical_values"
study.summarise(target, "critical_values", shards=["null", "exact_limit"])
study.summarise(target, "null_densities", shards=["null"])

target = "tabulate_null_quantiles"
study.tabulate(target, "table1", shards=["null", "limit_on_grid"])
study.tabulate(target, "null_summaries", "unpenalized", shards=["null"])
study.tabulate(target, "limit", shards=["limit_by_grid", "exact_limit"])
study.tabulate(target, "convergence", shards=["both_forms"])

target = "tabulate_uniformity_power"
study.tabulate(target, "table2", shards=["null", "step_weights"])
study.tabulate(target, "larger_samples", shards=["null", "larger_samples"])
study.tabulate(target, "table3", "table3_as_printed", shards=["null", "intensities"])
study.tabulate(target, "biased_sampling", shards=["null", "biased_sampling"])
study.tabulate(target, "local_power", shards=["local_alternatives"], needs=["critical_values"])

study.tabulate("test_aircraft", "table4", shards=["aircraft_null"], data=["aircraft"])
study.tabulate("test_aircraft", "table4_moeller", data=["aircraft"])

target = "draw_uniformity_figures"
study.draw(target, "figure1", "figure2", needs=["biased_sampling"])
study.draw(target, "null_distributions", needs=["null_densities"])
study.draw(target, "local_power", needs=["local_power"])

study.weigh(
    needs=["table1", "table2", "biased_sampling", "larger_samples", "unpenalized", "convergence"]
)
