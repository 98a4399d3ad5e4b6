"""The null distributions of D and P, at finite n and in the limit."""

import math

from majorant.common.arrays import Floats
from majorant.studies.woodroofe_sun.design import LEVEL, TABULATED, outcome
from majorant.study import Estimate, Inputs, Rows, mean, power_against, quantile, standard_deviation
from majorant.uniformity.limits import d_quantile

_TESTS = [(test, c) for test in "DP" for c in TABULATED]


def table1(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("null"):
        for test, c in _TESTS:
            critical = quantile(outcomes[outcome(test, c)], 1 - LEVEL)
            yield {"n": cell["n"], "test": test, "c": c}, critical
    ((_, on_grid),) = inputs.replicates("limit_on_grid")
    for c in TABULATED:
        yield {"n": math.inf, "test": "D", "c": c}, Estimate(d_quantile(1 - LEVEL, c))
        yield {"n": math.inf, "test": "P", "c": c}, quantile(on_grid[outcome("P", c)], 1 - LEVEL)


def _summaries(values: Floats) -> dict[str, Estimate]:
    found = {"mean": mean(values), "sd": standard_deviation(values)}
    for name, p in ("Q1", 0.25), ("median", 0.5), ("Q3", 0.75):
        found[name] = quantile(values, p)
    return found


def null_summaries(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("null"):
        for test, c in _TESTS:
            for name, estimate in _summaries(outcomes[outcome(test, c)]).items():
                yield {"test": test, "c": c, "n": cell["n"], "summary": name}, estimate


def limit(inputs: Inputs) -> Rows:
    grids = {cell["steps"]: outcomes for cell, outcomes in inputs.replicates("limit_by_grid")}
    ((_, exact),) = inputs.replicates("exact_limit")
    for c in TABULATED:
        points = {
            steps: quantile(grids[steps][outcome("P", c)], 1 - LEVEL) for steps in sorted(grids)
        }
        yield from (({"grid": f"{1 / steps:g}", "c": c}, point) for steps, point in points.items())
        (few, coarse), (many, fine) = list(points.items())[-2:]
        beyond = 1 / (math.sqrt(many / few) - 1)  # the bias goes as the root of the grid's width
        value = fine.value + beyond * (fine.value - coarse.value)
        mcse = math.hypot((1 + beyond) * fine.mcse, beyond * coarse.mcse)
        yield {"grid": "extrapolated", "c": c}, Estimate(value, mcse, fine.replicates)
        yield {"grid": "none", "c": c}, quantile(exact[outcome("P", c)], 1 - LEVEL)


def unpenalized(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("null"):
        values = outcomes[outcome("P", 0)]
        yield {"n": cell["n"], "summary": "mean"}, mean(values)
        yield {"n": cell["n"], "summary": "95% point"}, quantile(values, 1 - LEVEL)


def convergence(inputs: Inputs) -> Rows:
    """The summaries that section 4 says it examined, and the size at the limit's critical value."""
    replicates = inputs.replicates("both_forms")
    limits = replicates.of({})
    for cell, outcomes in replicates:
        for form, values in outcomes.items():
            summaries = _summaries(values) | {"95% point": quantile(values, 1 - LEVEL)}
            summaries["size"] = (
                power_against(values, limits[form], LEVEL) if cell else Estimate(LEVEL)
            )
            for name, estimate in summaries.items():
                yield {"form": form, "n": cell.get("n", math.inf), "summary": name}, estimate
