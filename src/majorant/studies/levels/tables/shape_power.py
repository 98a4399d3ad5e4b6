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
    """The paper's p-value, negated. On an edge over 5% can be the least, so ties are broken."""
    return -(outcomes["paper"] + outcomes["limit"] / (cell["resamples"] + 1))


def shape_power(inputs: Inputs) -> Rows:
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
        marks = critical.get((cell["shape"], cell["n"]))
        corrected = (
            missing("the edge of this class was not simulated at this n")
            if marks is None
            else power(_evidence(cell, outcomes), marks)
        )
        yield keys | {"test": "paper, size corrected"}, corrected
