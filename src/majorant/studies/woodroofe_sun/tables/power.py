"""Powers, against simulated critical values."""

import math
from collections.abc import Callable

import numpy as np

from majorant.common.arrays import Floats
from majorant.studies.woodroofe_sun import design
from majorant.study import Inputs, Rows, power
from majorant.uniformity.limits import d_quantile


def _critical_values(inputs: Inputs) -> Callable[[float, str], Floats]:
    stored = inputs.read("critical_values").set_index(["n", "outcome"])

    return lambda n, name: stored.loc[(n, name)].to_numpy()


def _four_tests(
    inputs: Inputs, experiment: str, names: list[str], stretch: int | None = None
) -> Rows:
    critical = _critical_values(inputs)
    for cell, outcomes in inputs.replicates(experiment):
        if cell.get("stretch", stretch) == stretch:
            keys = {key: cell.get(key, "") for key in names}
            for test in "LZDP":
                name = design.outcome(test)
                yield keys | {"test": test}, power(outcomes[name], critical(cell["n"], name))
            for test, estimate in inputs.competitors(experiment, cell, design.LEVEL).items():
                yield keys | {"test": test}, estimate


def table2(inputs: Inputs) -> Rows:
    return _four_tests(inputs, "step_weights", ["weight", "b", "n"])


def table3(inputs: Inputs) -> Rows:
    return _four_tests(inputs, "intensities", ["intensity", "T", "b", "n"], stretch=2)


def table3_as_printed(inputs: Inputs) -> Rows:
    rows = _four_tests(inputs, "intensities", ["intensity", "T", "b", "n"], stretch=1)
    return (row for row in rows if row[0]["intensity"] == "step")


def biased_sampling(inputs: Inputs) -> Rows:
    critical = _critical_values(inputs)
    for cell, outcomes in inputs.replicates("biased_sampling"):
        for name, statistics in outcomes.items():
            test, _, c = name.partition("_")
            yield {**cell, "test": test, "c": c}, power(statistics, critical(cell["n"], name))
        for test, estimate in inputs.competitors("biased_sampling", cell, design.LEVEL).items():
            yield {**cell, "test": test, "c": ""}, estimate


def local_power(inputs: Inputs) -> Rows:
    critical = _critical_values(inputs)
    exact = np.array([d_quantile(1 - design.LEVEL, design.RECOMMENDED)])
    for cell, outcomes in inputs.replicates("local_alternatives"):
        n = cell.get("n", math.inf)
        for test, statistics in outcomes.items():
            plausible = exact if (test, n) == ("D", math.inf) else critical(n, design.outcome(test))
            yield {"test": test, "n": n, "delta": cell["delta"]}, power(statistics, plausible)
