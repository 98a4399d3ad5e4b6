from majorant.study import Inputs, Rows, power_against


def powers(inputs: Inputs) -> Rows:
    null = inputs.replicates("null")
    for cell, outcomes in inputs.replicates("alternatives"):
        under_null = null.of({"n": cell["n"]})
        for test, statistics in outcomes.items():
            yield {**cell, "test": test}, power_against(statistics, under_null[test], level=0.05)
