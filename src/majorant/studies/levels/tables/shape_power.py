"""The power of the calibrated shape test, of the paper's, and of the paper's at its true level."""

from typing import Any

from majorant.studies.levels.design import LEVEL
from majorant.study import Cell, Inputs, Outcomes, Rows, missing, plausible_quantiles, power, rate

# Of the densities tried in each class, the one that the paper's test rejects most often.
EDGES = {
    "decreasing": "Uniform",
    "convex": "Beta(1,2)",
    "completely-monotone": "Exp(1)",
    "log-concave": "Uniform",
}


def _evidence(cell: Cell, outcomes: Outcomes) -> Any:
    """Return the paper's p-value, negated so that large values reject, with its ties broken.

    On the edge of a class, over 5% of samples can have the least p-value that resampling gives. The
    p-value from the limit law orders those, and is scaled so that it changes no other order.
    """
    return -(outcomes["paper"] + outcomes["limit"] / (cell["resamples"] + 1))


def shape_power(inputs: Inputs) -> Rows:
    """Yield the power of each test. The size is corrected by the critical value on the edge."""
    cells = [*inputs.replicates("power_decreasing"), *inputs.replicates("power_other_shapes")]
    critical = {
        (cell["shape"], cell["n"]): plausible_quantiles(_evidence(cell, outcomes), 1 - LEVEL)
        for cell, outcomes in cells
        if cell["law"] == EDGES.get(cell["shape"])
    }
    for cell, outcomes in cells:
        keys = {key: cell[key] for key in ("shape", "law", "n")}
        for test in "calibrated", "paper":
            yield keys | {"test": test}, rate(outcomes[test] <= LEVEL)
        corrected = keys | {"test": "paper, size corrected"}
        critical_values = critical.get((cell["shape"], cell["n"]))
        if critical_values is None:
            yield corrected, missing("the edge of this class was not simulated at this n")
        else:
            yield corrected, power(_evidence(cell, outcomes), critical_values)
