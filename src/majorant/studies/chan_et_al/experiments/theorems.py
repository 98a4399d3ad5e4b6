"""Lemmas 3.1 and 3.3, and the constant of Theorem 4.1."""

import math

import numpy as np

from majorant import fit_density
from majorant.common.resampling import sorted_uniforms
from majorant.isotonic.hull import concave_majorant
from majorant.study import Cell, Outcomes, one_at_a_time

# Theorem 4.1's density is an exponential of this rate, cut off at 1. It is steep, so that the terms
# from the two ends, which the theorem neglects, are small beside the one that it gives.
RATE = 3
# Where an atom is tried, in multiples of k times the largest observation.
_BEYOND = np.geomspace(1, 100, 200)


@one_at_a_time
def bounds_of_the_fit(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """On exponential samples, which are k-monotone for every k.

    The fit seeks no atom far beyond k Zₙ, so its support alone would prove little. An atom θ would
    raise the likelihood only if the mean of its kernel over the fit were above 1, and that is
    computed here.
    """
    k, x = cell["k"], np.sort(rng.standard_exponential(cell["n"]))
    fit = fit_density(x, k)
    atoms = k * x[-1] * _BEYOND[:, None]
    kernels = k * (1 - x / atoms) ** (k - 1) / atoms
    return {
        "height": fit.pdf(0) * x[0] / k,
        "support": fit.parameters[0].max() / (k * x[-1]),
        "gain beyond": (kernels / fit.pdf(x)).mean(axis=1).max(),
        "failed": not fit.converged,
    }


def _scaled_ratio(n: int, rng: np.random.Generator) -> float:
    """−n^(2/3) Sₙ of (4), over the integral of (2 f′² / f)^(1/3) that μ² and κ both contain."""
    mass = -math.expm1(-RATE)
    x = -np.log1p(-mass * sorted_uniforms(1, n, rng)[0]) / RATE
    ratio = fit_density(x, "decreasing").loglik / n - (math.log(RATE / mass) - RATE * x.mean())
    integral = (2 * RATE**3 / mass) ** (1 / 3) * -math.expm1(-RATE / 3) / (RATE / 3)
    return n ** (2 / 3) * ratio / integral


def _in_the_limit(step: float, window: float, rng: np.random.Generator) -> float:
    """V(0)² + ζ(0), for one path of W(t) − t²."""
    half = round(window / step)
    t = step * np.arange(-half, half + 1, dtype=np.float64)
    path = rng.normal(0, math.sqrt(step), len(t)).cumsum() - t**2
    vertices = concave_majorant(t, path)
    return t[path.argmax()] ** 2 + np.interp(0, t[vertices], path[vertices]) - path[half]


@one_at_a_time
def likelihood_ratio(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """A cell with `step` in place of `n` is the limit."""
    if "n" in cell:
        return {"scaled": _scaled_ratio(cell["n"], rng)}
    return {"scaled": _in_the_limit(cell["step"], cell["window"], rng)}
