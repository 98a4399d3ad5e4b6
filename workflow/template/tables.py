from majorant.study import Inputs, Rows, plausible_quantiles, power


def powers(inputs: Inputs) -> Rows:
    null = inputs.replicates("null")
    for cell, outcomes in inputs.replicates("alternatives"):
        for test, statistics in outcomes.items():
            critical = plausible_quantiles(null.of({"n": cell["n"]})[test], 0.95)
            yield {**cell, "test": test}, power(statistics, critical)
