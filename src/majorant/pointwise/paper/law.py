"""The law of 𝔻, the limit of 2 log λ, and of sums of independent copies of it."""

import json
import math
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats

_TABLE = Path(__file__).with_name("limit_law.csv")
# 𝔻 is at most the squared norm of a projection of white noise, so its tail cannot in the end
# fall faster than χ²'s exp(−x/2). It falls faster than that at the table's end.
_TAIL_RATE = 0.5
_SMALLEST = np.finfo(np.float64).tiny
MAX_POINTS = 1000
# These set the accuracy of the law of a sum, and its cost.
_CONVOLUTION_STEPS, _POINTS_IN_A_STEP = 8000, 16


class TabulatedLaw:
    """A law on (0, ∞) from a table of (x, sf): log sf is linear in √x between rows, and beyond
    the last is linear in x."""

    def __init__(self, x: Floats, sf: Floats) -> None:
        self._table = x, sf

    @cached_property
    def _roots_and_hazards(self) -> tuple[Floats, Floats]:
        x, sf = self._table
        return np.sqrt(x), -np.log(sf)

    @property
    def extrapolated_above(self) -> float:
        """The last value of the table. The tail beyond it is extrapolated."""
        return float(self._table[0][-1])

    def _hazard(self, x: ArrayLike) -> Any:
        """Return the cumulative hazard −log sf at x."""
        points = np.maximum(np.asarray(x, dtype=np.float64), 0)
        if np.isnan(points).any():
            raise ValueError("x must not be NaN")
        beyond = np.maximum(points - self.extrapolated_above, 0)
        return np.interp(np.sqrt(points), *self._roots_and_hazards) + _TAIL_RATE * beyond

    def _point(self, hazard: Floats) -> Any:
        """Return the x that has this cumulative hazard."""
        roots, hazards = self._roots_and_hazards
        beyond = np.maximum(hazard - hazards[-1], 0)
        return np.interp(hazard, hazards, roots) ** 2 + beyond / _TAIL_RATE

    def cdf(self, x: ArrayLike) -> Any:
        """The chance of a value at or below x."""
        return -np.expm1(-self._hazard(x))

    def sf(self, x: ArrayLike) -> Any:
        """The chance of a value above x, which is the p-value of a statistic x."""
        hazard = self._hazard(x)
        return np.maximum(np.exp(-hazard), _SMALLEST) * np.isfinite(hazard)

    def ppf(self, q: ArrayLike) -> Any:
        """The q-quantile."""
        with np.errstate(divide="ignore"):
            return self._point(-np.log1p(-_probabilities(q)))

    def isf(self, q: ArrayLike) -> Any:
        """The value that is exceeded with chance q."""
        with np.errstate(divide="ignore"):
            return self._point(-np.log(_probabilities(q)))


def _probabilities(q: ArrayLike) -> Floats:
    values = checks.numbers(q, "q")
    checks.require((values >= 0) & (values <= 1), values, "q", "lie in [0, 1]")
    return values


class BanerjeeWellner(TabulatedLaw):
    """The law of 𝔻. `method` records how its table was simulated.

    >>> round(float(banerjee_wellner.ppf(0.95)), 1)
    2.3
    """

    def __init__(self) -> None:
        lines = _TABLE.read_text(encoding="utf-8").splitlines()
        notes = [line for line in lines if line.startswith("#")]
        self.method = json.loads(notes[-1].removeprefix("#"))
        x, sf = np.loadtxt(lines[len(notes) + 1 :], delimiter=",", unpack=True)
        super().__init__(x, sf)

    def sum_of(self, k: int) -> TabulatedLaw:
        """The law of a sum of k independent copies, the limit (5.1) for a test at k points."""
        return self if checks.whole(k, "the number of points", 1, MAX_POINTS) == 1 else _sum_of(k)

    def __repr__(self) -> str:
        return f"banerjee_wellner({self.method})"


@cache
def _sum_of(k: int) -> TabulatedLaw:
    """Tabulate the law of a sum of k copies of 𝔻, by putting 𝔻 on an even grid and convolving.

    The convolution is direct, since its positive terms keep the tail's relative accuracy.
    """
    # 𝔻 has a mean of 0.6 and a variance below 1, so this is far out in the tail of the sum.
    reach = 60 + 0.6 * k + 8 * math.sqrt(k)
    grid = np.linspace(0, reach, _CONVOLUTION_STEPS + 1)
    step = grid[1]
    # Each step's mass is shared between its two ends so as to keep the mean.
    fine = (np.arange(_POINTS_IN_A_STEP * len(grid)) + 0.5) * step / _POINTS_IN_A_STEP
    above = banerjee_wellner.sf(fine).reshape(-1, _POINTS_IN_A_STEP).mean(axis=1)
    single = -np.diff(above, prepend=1)
    masses = single
    for bit in f"{k:b}"[1:]:  # This is the k-th power by repeated squaring.
        masses = np.convolve(masses, masses)[: len(grid)]
        if bit == "1":
            masses = np.convolve(masses, single)[: len(grid)]
    sf = np.cumsum(masses[:0:-1])[::-1]
    # The last points lack the mass beyond the grid, and the first ones do not differ from 1.
    kept = (grid[:-1] < reach - 25) & (sf < 1 - 1e-12)
    return TabulatedLaw(np.append(0, grid[:-1][kept] + step / 2), np.append(1, sf[kept]))


banerjee_wellner = BanerjeeWellner()
