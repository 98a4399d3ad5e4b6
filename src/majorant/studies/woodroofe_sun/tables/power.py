"""Powers, against simulated critical values."""

import math

import numpy as np

from majorant.studies.woodroofe_sun import design
from majorant.study import Inputs, Rows, power, power_against
from majorant.uniformity.limits import d_quantile

_STRETCHES = {"b/T": 1, "2b/T": 2}


def _four_tests(inputs: Inputs, experiment: str, names: list[str], stretch: int = 1) -> Rows:
    for cell, outcomes in inputs.replicates(experiment):
        if cell.get("stretch", stretch) == stretch:
            keys = {key: cell.get(key, "") for key in names}
            null = inputs.replicates("null").of({"n": cell["n"]})
            for test in "LZDP":
                name = design.outcome(test)
                yield keys | {"test": test}, power_against(outcomes[name], null[name], design.LEVEL)
            for test, estimate in inputs.competitors(experiment, cell, design.LEVEL).items():
                yield keys | {"test": test}, estimate


def table2(inputs: Inputs) -> Rows:
    return _four_tests(inputs, "step_weights", ["weight", "b", "n"])


def larger_samples(inputs: Inputs) -> Rows:
    return _four_tests(inputs, "larger_samples", ["weight", "b", "n"])


def table3(inputs: Inputs) -> Rows:
    stretch = _STRETCHES[inputs.reading("step")]
    return _four_tests(inputs, "intensities", ["intensity", "T", "b", "n"], stretch)


def table3_as_printed(inputs: Inputs) -> Rows:
    rows = _four_tests(inputs, "intensities", ["intensity", "T", "b", "n"])
    return (row for row in rows if row[0]["intensity"] == "step")


def biased_sampling(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("biased_sampling"):
        null = inputs.replicates("null").of({"n": cell["n"]})
        for name, statistics in outcomes.items():
            test, _, c = name.partition("_")
            yield (
                {**cell, "test": test, "c": c},
                power_against(statistics, null[name], design.LEVEL),
            )
        for test, estimate in inputs.competitors("biased_sampling", cell, design.LEVEL).items():
            yield {**cell, "test": test, "c": ""}, estimate


def local_power(inputs: Inputs) -> Rows:
    critical = inputs.read("critical_values").set_index(["n", "outcome"])
    exact = np.array([d_quantile(1 - design.LEVEL, design.RECOMMENDED)])
    for cell, outcomes in inputs.replicates("local_alternatives"):
        n = cell.get("n", math.inf)
        for test, statistics in outcomes.items():
            is_exact = (test, n) == ("D", math.inf)
            plausible = exact if is_exact else critical.loc[(n, design.outcome(test))].to_numpy()
            yield {"test": test, "n": n, "delta": cell["delta"]}, power(statistics, plausible)
