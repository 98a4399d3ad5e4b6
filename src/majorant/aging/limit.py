"""Theorem 1's process Z(p) = 2 ∫₀ᵖ B − ∫₀¹ B, for a Brownian bridge B."""

import math
from functools import cache

import numpy as np
from scipy import special

from majorant.common.arrays import Floats

# These set the accuracy of the quadrature, and are judgements. A test compares its result with a
# simulation of many more terms.
_MODES = 16  # terms of the sine series
_GRID = 257  # values of p at which the supremum is sought
_DIRECTIONS = 2**16  # quasi-random directions of the coefficients
_BINS = 2000  # of the histogram of the suprema
# The directions are taken in this many parts, which only bounds the memory.
_PARTS = 16


def modes(count: int, points: int) -> Floats:
    """Return a row for each term of Z in the sine series of B, on an even grid of p.

    Z is the sum of the rows times independent standard normal coefficients. They fall off as 1/k².
    """
    k_pi = np.arange(1, count + 1)[:, None] * math.pi
    p = np.linspace(0, 1, points)
    return math.sqrt(2) * (1 + np.cos(k_pi) - 2 * np.cos(k_pi * p)) / k_pi**2


def standard_deviation(p: float) -> float:
    """Return the standard deviation of Z(p)."""
    return math.sqrt(1 / 12 - (p * (1 - p)) ** 2)


@cache
def _suprema_by_direction() -> tuple[Floats, Floats]:
    """Return the law of sup Z for unit coefficient vectors, as bins' centres and shares."""
    from scipy.stats import qmc  # It is slow to import, and only this law needs it.

    # The small shift keeps a point at 0 from giving an infinite normal value.
    normals = special.ndtri(qmc.Sobol(_MODES, seed=0).random(_DIRECTIONS) + 2.0**-32)
    directions = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    terms = modes(_MODES, _GRID)
    suprema = [(part @ terms).max(axis=1) for part in np.split(directions, _PARTS)]
    counts, edges = np.histogram(suprema, _BINS)
    return (edges[1:] + edges[:-1]) / 2, counts / _DIRECTIONS


def supremum_survival(statistic: float) -> float:
    """Return P(sup Z > statistic), by quadrature.

    The coefficients of the series are a χ-distributed length times a direction, and sup Z is
    proportional to the length. So the length integrates out, and the result is smooth, monotone
    and positive far into the tail.
    """
    suprema, shares = _suprema_by_direction()
    return float(shares @ special.chdtrc(_MODES, (max(statistic, 0) / suprema) ** 2))
