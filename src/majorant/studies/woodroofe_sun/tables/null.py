"""The null distributions of D and P, at finite n and in the limit."""

import math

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


def null_summaries(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("null"):
        for test, c in _TESTS:
            values, keys = outcomes[outcome(test, c)], {"test": test, "c": c, "n": cell["n"]}
            yield keys | {"summary": "mean"}, mean(values)
            yield keys | {"summary": "sd"}, standard_deviation(values)
            for name, p in ("Q1", 0.25), ("median", 0.5), ("Q3", 0.75):
                yield keys | {"summary": name}, quantile(values, p)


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
    replicates = inputs.replicates("both_forms")
    limits = replicates.of({})
    for cell in (cell for cell in replicates.cells if "n" in cell):
        for form, statistics in replicates.of(cell).items():
            yield {"n": cell["n"], "form": form}, power_against(statistics, limits[form], LEVEL)
