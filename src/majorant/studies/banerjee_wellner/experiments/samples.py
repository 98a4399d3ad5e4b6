"""2 log λ and the intervals, in samples from each model."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.pointwise.paper.brownian import grid, path_increments, slope_discrepancy
from majorant.studies.banerjee_wellner import design
from majorant.study import Cell, Outcomes, one_at_a_time


@one_at_a_time
def method1(cell: Cell, rng: np.random.Generator) -> Outcomes:
    truth = design.constants(cell["distribution"])
    fit = design.inspected(cell["n"], rng, design.cdf_of(cell["distribution"]))
    return {"statistic": fit.test(truth["t0"], truth["theta"], law=design.LAW).statistic}


@one_at_a_time
def coverage(cell: Cell, rng: np.random.Generator) -> Outcomes:
    model = design.MODELS[cell["model"]]
    fit = model.fit(cell["n"], rng)
    low, high = fit.confidence_interval(model.at, design.LEVEL, law=design.LAW)
    statistic = fit.test(model.at, model.value, law=design.LAW).statistic
    return {"covered": low <= model.value <= high, "length": high - low, "statistic": statistic}


@one_at_a_time
def grouped(cell: Cell, rng: np.random.Generator) -> Outcomes:
    model = design.grouped_model(cell["times"])
    fit = model.fit(cell["n"], rng)
    laws = "banerjee-wellner", "chi2"
    intervals = {law: fit.confidence_interval(model.at, design.LEVEL, law=law) for law in laws}
    return {law: low <= model.value <= high for law, (low, high) in intervals.items()}


@one_at_a_time
def local_alternatives(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """Theorem 2.8. A cell with `step` in place of `n` is its limit (2.18)."""
    truth, delta = design.constants("exponential"), cell["delta"]
    if "n" not in cell:
        step, z = cell["step"], grid(cell["step"], cell["window"])
        shift = truth["f"] * truth["g"] * design.bump(z[1:] - step / 2, delta) * step
        drift = (truth["b"] * np.diff(z**2) + shift) / truth["a"]
        return {"statistic": slope_discrepancy(path_increments(drift, step, rng), step)}
    rate = cell["n"] ** (1 / 3)

    def cdf(t: Floats) -> Floats:
        return (
            design.weibull_cdf(t) + truth["f"] * design.bump(rate * (t - truth["t0"]), delta) / rate
        )

    fit = design.inspected(cell["n"], rng, cdf)
    return {"statistic": fit.test(truth["t0"], truth["theta"], law=design.LAW).statistic}


@one_at_a_time
def fixed_alternatives(cell: Cell, rng: np.random.Generator) -> Outcomes:
    fit = design.inspected(cell["n"], rng)
    return {"statistic": fit.test(design.MEDIAN, cell["theta"], law=design.LAW).statistic}


@one_at_a_time
def several_points(cell: Cell, rng: np.random.Generator) -> Outcomes:
    times = np.linspace(0, design.LAST_INSPECTION, cell["k"] + 2)[1:-1]
    fit = design.inspected(cell["n"], rng)
    return {"statistic": fit.test(times, design.weibull_cdf(times), law=design.LAW).statistic}
