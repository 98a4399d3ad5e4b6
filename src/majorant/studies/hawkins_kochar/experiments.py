"""The null law of T, its power, and the estimates of the transition."""

import numpy as np
from scipy import special

from majorant.aging import limit as gaussian
from majorant.aging.intervals import standard_errors
from majorant.aging.statistics import extrema, klefsjo, sorted_exponentials
from majorant.aging.transition import aging_transition
from majorant.common.resampling import sorted_uniforms
from majorant.studies.hawkins_kochar.design import WINDOWS, Cubic, lognormal_transition
from majorant.study import Cell, Outcomes, one_at_a_time


def null(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return {"T": extrema(sorted_exponentials(count, cell["n"], rng), True)[0]}


def limit(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    terms = gaussian.modes(cell["modes"], cell["points"])
    return {"T": (rng.standard_normal((count, cell["modes"])) @ terms).max(axis=1)}


def power(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    """Lognormal samples, or with `p0` in place of `sigma` exponential ones."""
    if "sigma" in cell:
        samples = np.sort(rng.lognormal(0, cell["sigma"], (count, cell["n"])))
        p0 = lognormal_transition(cell["sigma"])
    else:
        samples, p0 = sorted_exponentials(count, cell["n"], rng), cell["p0"]
    known = klefsjo(samples, p0) / gaussian.standard_deviation(p0)
    return {"T": extrema(samples, True)[0], "Klefsjo": known}


@one_at_a_time
def transition(cell: Cell, rng: np.random.Generator) -> Outcomes:
    x = Cubic(cell["p0"], cell["s0"]).quantile(sorted_uniforms(1, cell["n"], rng)[0])
    estimate = aging_transition(x, method="paper", rounding=0)
    outcomes = {"found": estimate.found, "p": estimate.quantile, "t": estimate.time}
    for method in "asymptotic", "bootstrap":
        ends = np.full((2, 2), np.nan)
        if estimate.found:
            ends[:] = estimate.intervals(method=method, rng=rng, n_resamples=cell["resamples"])
        outcomes |= {f"{method} p": ends[0], f"{method} t": ends[1]}
    return outcomes


def lognormal(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    _, quantiles, _ = extrema(np.sort(rng.lognormal(0, cell["sigma"], (count, cell["n"]))), True)
    return {"interior": (quantiles > 0) & (quantiles < 1)}


@one_at_a_time
def large_samples(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """Whether Theorem 3's 95% intervals cover, with the window for β̂ as read and twice as wide."""
    law = Cubic(cell["p0"], cell["s0"])
    samples = law.quantile(sorted_uniforms(1, cell["n"], rng))
    _, quantile, time = extrema(samples, True)[:, 0]
    misses = np.abs([quantile - law.p0, time - law.t0])
    outcomes: Outcomes = {"found": 0 < quantile < 1}
    for window in WINDOWS:
        errors = np.zeros(2)
        if outcomes["found"]:
            errors[:] = standard_errors(samples[0], quantile, time, widening=window)
        outcomes[f"covered {window}"] = misses <= special.ndtri(0.975) * errors
    return outcomes
