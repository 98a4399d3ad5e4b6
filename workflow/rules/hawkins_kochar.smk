study = pipeline.study("hawkins_kochar")

study.simulate("simulate_aging_null", "null")
study.simulate("simulate_aging_limit", "limit")
study.simulate("simulate_aging_power", "power")
study.simulate("simulate_transitions", "transition")

study.summarise("find_aging_critical_values", "critical_values", shards=["limit"])
study.summarise("trace_total_time_on_test", "curves", data=["heart", "guinea_pigs"])
study.tabulate(
    "tabulate_aging_power",
    "table1",
    "size",
    "power",
    shards=["null", "limit", "power"],
    needs=["critical_values"],
)
study.tabulate("tabulate_transitions", "table2", "table3", shards=["transition"])
study.tabulate(
    "analyse_lifetimes",
    "table4",
    "table5",
    "examples",
    "other_samples",
    data=["heart", "guinea_pigs"],
)

study.draw("draw_aging_figures", "figure1", "coverage", "other_samples", needs=["table3", "curves"])
