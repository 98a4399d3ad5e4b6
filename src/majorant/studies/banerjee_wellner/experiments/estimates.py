"""The two estimates near t₀, in samples and in the limit (Theorems 2.4, 2.6 and 2.7)."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.resampling import sorted_uniforms
from majorant.isotonic.pooling import isotonic
from majorant.pointwise.paper.brownian import grid, path_increments
from majorant.studies.banerjee_wellner import design
from majorant.study import Cell, Outcomes, one_at_a_time


def _both_estimates(z: Floats, sums: Floats, weight: float) -> Outcomes:
    """From cells at the local times z, in units in which the null hypothesis is 0 at z = 0.

    Right of 0, the constrained estimate is that side's isotonic fit, floored at 0 (section 2.2).
    """
    weights, zero, one = np.full(len(z), weight), np.searchsorted(z, 0), np.searchsorted(z, 1)
    free = isotonic(sums, weights)
    right = np.maximum(isotonic(sums[zero:], weights[zero:]), 0)
    return {
        "free at 0": free[zero],
        "free at 1": free[one],
        "constrained at 1": right[one - zero],
    }


def _in_a_sample(n: int, delta: float, rng: np.random.Generator) -> Outcomes:
    truth, rate = design.constants("exponential"), n ** (1 / 3)
    times = design.LAST_INSPECTION * sorted_uniforms(1, n, rng)[0]
    z, null = rate * (times - truth["t0"]), design.weibull_cdf(times)
    status = rng.random(n) < null + truth["f"] * design.bump(z, delta) / rate

    other = null + truth["f"] * design.bump(z, design.CONTIGUOUS_DELTA) / rate
    ratios = np.where(status, other / null, (1 - other) / (1 - null))
    outcomes = _both_estimates(z, rate * (status - truth["theta"]), 1.0)
    return outcomes | {"log likelihood ratio": np.log(ratios).sum()}


def _in_the_limit(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """The slopes of the minorants of a W(z) + b z² + Ψ(z), over g(t₀); and 𝕋 of (2.15)."""
    truth, step = design.constants("exponential"), cell["step"]
    z = grid(step, cell["window"])
    middles = z[1:] - step / 2
    shift = truth["f"] * truth["g"] * design.bump(middles, cell["delta"]) * step
    drift = (truth["b"] * np.diff(z**2) + shift) / truth["a"]
    increments = truth["a"] * path_increments(drift, step, rng)

    lowest = z[1:][path_increments(np.diff(z**2), step, rng).cumsum().argmin()]
    scale = (4 * truth["theta"] * (1 - truth["theta"]) * truth["f"] / truth["g"]) ** (1 / 3)
    return _both_estimates(middles, increments, truth["g"] * step) | {"chernoff": scale * lowest}


@one_at_a_time
def local_estimates(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """n^(1/3) times each estimate less F(t₀). A cell with `step` in place of `n` is the limit."""
    return _in_a_sample(cell["n"], cell["delta"], rng) if "n" in cell else _in_the_limit(cell, rng)
