"""Theorem 1's process Z(p) = 2 ∫₀ᵖ B − ∫₀¹ B, for a Brownian bridge B."""

import math
from functools import cache

import numpy as np
from scipy import special

from majorant.common.arrays import Floats

_MODES, _GRID, _DIRECTIONS = 16, 257, 2**16


def modes(count: int, points: int) -> Floats:
    """Rows of the terms of Z in the sine series of B, on an even grid. They fall off as 1/k²."""
    k, p = np.arange(1, count + 1)[:, None] * math.pi, np.linspace(0, 1, points)
    return math.sqrt(2) * (1 + np.cos(k) - 2 * np.cos(k * p)) / k**2


def standard_deviation(p: float) -> float:
    return math.sqrt(1 / 12 - (p * (1 - p)) ** 2)


@cache
def _suprema_by_direction() -> tuple[Floats, Floats]:
    """The law of sup Z over coefficients of length 1, as a fine histogram's centres and shares."""
    from scipy.stats import qmc  # slow to import, and only this law needs it

    normals = special.ndtri(qmc.Sobol(_MODES, seed=0).random(_DIRECTIONS) + 2.0**-32)
    directions = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    terms = modes(_MODES, _GRID)
    suprema = [(part @ terms).max(axis=1) for part in np.split(directions, 16)]
    counts, edges = np.histogram(suprema, 2000)
    return (edges[1:] + edges[:-1]) / 2, counts / _DIRECTIONS


def supremum_survival(statistic: float) -> float:
    """P(sup Z > statistic), by quadrature.

    The coefficients of the series are a χ-distributed length times a direction, and sup Z is
    proportional to the length. So the length integrates out, and the result is smooth, monotone
    and positive far into the tail.
    """
    suprema, shares = _suprema_by_direction()
    return float(shares @ special.chdtrc(_MODES, (max(statistic, 0) / suprema) ** 2))
