study.simulate("simulate_aging_null", "null")
study.simulate("simulate_aging_limit", "limit")
study.simulate("simulate_aging_power", "power")
study.simulate("simulate_transitions", "transition")
study.simulate("simulate_lognormal_estimates", "lognormal")
study.simulate("simulate_large_transitions", "large_samples")

lifetimes = ["heart", "guinea_pigs"]
study.summarise("find_aging_critical_values", "critical_values", shards=["limit"])
study.summarise("trace_total_time_on_test", "curves", data=lifetimes, seconds=1)

target = "tabulate_aging_power"
study.tabulate(target, "table1", shards=["null", "limit"])
study.tabulate(target, "size", "power", shards=["power"], needs=["critical_values"])

study.tabulate("tabulate_transitions", "table2", "table3", shards=["transition"])
study.tabulate("tabulate_transitions", "lognormal", shards=["lognormal"])
study.tabulate("tabulate_transitions", "large_samples", shards=["large_samples"])

study.tabulate("analyse_lifetimes", "table4", "table5", "examples")
study.tabulate("analyse_lifetimes", "other_samples", data=lifetimes)

study.draw("draw_aging_figures", "figure1", "coverage", needs=["table3"])
study.draw("draw_aging_figures", "other_samples", needs=["curves"])

study.weigh(needs=["table1", "table3", "lognormal", "large_samples"])
