"""The tests and the alternatives of sections 4 and 5."""

import math
from fractions import Fraction

import numpy as np

from majorant.common.arrays import Floats
from majorant.study import Cell

LEVEL = 0.05
RECOMMENDED = 0.2
TABULATED = [0.2, 0.25, 0.3]
COMPARED = [0, 0.2, 0.25, 0.3, 0.4]


def outcome(test: str, c: float = RECOMMENDED) -> str:
    """The name under which a test's statistic is stored."""
    return f"{test}_{c:g}" if test in "DP" else test


def _step_quantiles(u: Floats, edges: list[float], weights: list[float]) -> Floats:
    masses = np.append(0, np.cumsum(np.diff(edges) * weights))
    return np.interp(u, masses / masses[-1], edges)


def exponential_quantiles(u: Floats, rate: float) -> Floats:
    return np.log1p(u * math.expm1(rate)) / rate


def weighted_quantiles(u: Floats, cell: Cell) -> Floats:
    """Table 2's densities."""
    b = float(Fraction(str(cell["b"])))
    edges, weights = {
        "w1": ([b, 1], [1.0]),
        "w2": ([0, b, 1], [0.1, 1]),
        "w3": ([b, 0.5, 1], [0.5, 1]),
    }[cell["weight"]]
    return _step_quantiles(u, edges, weights)


def intensity_quantiles(u: Floats, cell: Cell) -> Floats:
    """Table 3's. A step intensity is zero on the first `stretch` b/T of the window; (15) has 1."""
    if cell["intensity"] == "exponential":
        return exponential_quantiles(u, cell["T"])
    b = float(Fraction(str(cell["b"])))
    if cell["intensity"] == "power":
        return u ** (1 / b)
    return _step_quantiles(u, [cell["stretch"] * b / cell["T"], 1], [1])


def local_quantiles(u: Floats, slope: float) -> Floats:
    """For the density 1 + slope (1 − 2x)."""
    return 2 * u / (1 + slope + np.sqrt((1 + slope) ** 2 - 4 * slope * u))
