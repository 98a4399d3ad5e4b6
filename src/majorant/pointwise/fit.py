"""A fitted monotone function, with its tests and intervals."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.results import HypothesisTest, Interval
from majorant.isotonic.pooling import Sweep, blocks, sweep
from majorant.pointwise import likelihood
from majorant.pointwise.inversion import invert
from majorant.pointwise.law import banerjee_wellner
from majorant.pointwise.likelihood import BINOMIAL, GAUSSIAN

_LAWS = ["banerjee-wellner", "chi2"]


@dataclass(eq=False, repr=False)
class MonotoneFit:
    """Call it for the estimate at any times. `times` are the distinct observed ones, in order.

    The cells at `times` have `sums` and `weights`, in units where the function is
    (value − origin) / unit. `dispersion` gives, for times, what 2 log λ is divided by there.
    """

    model: str
    n: int
    family: int
    increasing: bool
    times: Floats
    sums: Floats
    weights: Floats
    origin: float = 0.0
    unit: float = 1.0
    dispersion: Callable[[Floats], Floats] = np.ones_like
    # A hazard or density holds on the stretch that ends at each time, and has no time below 0.
    looks_back: bool = False

    def __repr__(self) -> str:
        return f"{self.model}(n={self.n}, times={len(self.times)}, levels={len(self._blocks[0])})"

    def _rising(self, cells: Any) -> Any:
        """Cells in the order in which the function rises; also the way back."""
        return cells if self.increasing else cells[::-1]

    @cached_property
    def _cells(self) -> tuple[Floats, Floats]:
        sums, weights = self._rising(self.sums), self._rising(self.weights)
        return np.ascontiguousarray(sums), np.ascontiguousarray(weights)

    @cached_property
    def _left(self) -> Sweep:
        return sweep(*self._cells)

    @cached_property
    def _right(self) -> Sweep:
        sums, weights = self._cells
        return sweep(-sums[::-1], weights[::-1].copy())

    @cached_property
    def _blocks(self) -> tuple[Integers, Floats]:
        ends, totals, sizes = blocks(self._left, len(self.times))
        return ends, totals / sizes

    def _levels_of(self, cells: Integers) -> Floats:
        ends, levels = self._blocks
        rising = cells if self.increasing else len(self.times) - 1 - cells
        return levels[np.searchsorted(ends, rising, "right")]

    def _standard_estimate(self, t: Floats) -> Floats:
        last = len(self.times) - 1
        if self.looks_back:
            return self._levels_of(np.minimum(np.searchsorted(self.times, t), last))
        cells = np.searchsorted(self.times, t, "right") - 1
        levels = self._levels_of(np.maximum(cells, 0))
        return levels if self.family == GAUSSIAN else np.where(cells < 0, 0.0, levels)

    def _times_in(self, at: ArrayLike, name: str) -> Floats:
        t = checks.numbers(at, name)
        if self.looks_back:
            checks.require(t >= 0, t, name, "not be negative")
        return t

    def __call__(self, t: ArrayLike) -> Any:
        return (self._standard_estimate(self._times_in(t, "t")) * self.unit + self.origin)[()]

    @property
    def estimate(self) -> Floats:
        """The estimate at each of `times`."""
        return self(self.times)

    def _cuts(self, t: Floats) -> tuple[Integers, Integers]:
        """The rising cells start:stop that lie at each time: one if it was observed, else none."""
        starts, stops = np.searchsorted(self.times, t), np.searchsorted(self.times, t, "right")
        return (
            (starts, stops)
            if self.increasing
            else (len(self.times) - stops, len(self.times) - starts)
        )

    def _hypothesis(self, at: ArrayLike, value: ArrayLike) -> tuple[Floats, Floats]:
        """The times, and the values in standard units, in the order in which the function rises."""
        t = checks.sample(np.atleast_1d(self._times_in(at, "at")), "at")
        values = checks.sample(np.atleast_1d(checks.numbers(value, "value")), "value")
        checks.same_length(at=t, value=values)
        if self.family != GAUSSIAN:
            checks.require(values >= 0, values, "value", "not be negative")
        if self.family == BINOMIAL:
            checks.require(values <= 1, values, "value", "be a probability")
        order = self._rising(np.argsort(t))
        if (np.diff(t[order]) == 0).any():
            raise ValueError("at must not hold a time twice")
        if (np.diff(values[order]) < 0).any():
            direction = "increasing" if self.increasing else "decreasing"
            raise ValueError(f"the values must be {direction} in time, as the function is")
        return t[order], (values[order] - self.origin) / self.unit

    def _split_at(self, t: Floats) -> "MonotoneFit":
        """The fit whose cells a constraint at these times acts on."""
        return self

    def _held(self, t: Floats, values: Floats) -> Floats:
        cuts = list(zip(*(edges.tolist() for edges in self._cuts(t))))
        return likelihood.constrained_fit(self.family, *self._cells, cuts, values)

    def constrained(self, at: ArrayLike, value: ArrayLike) -> Callable[[ArrayLike], Any]:
        """The estimate among the functions that equal `value` at `at`, as a function of time."""
        t, values = self._hypothesis(at, value)
        cells = self._split_at(t)
        times = np.concatenate([t, cells.times])
        levels = np.concatenate([values, cells._rising(cells._held(t, values))])
        times, first = np.unique(times, return_index=True)
        return replace(self, times=times, sums=levels[first], weights=np.ones(len(times))).__call__

    def test(self, at: ArrayLike, value: ArrayLike, *, law: str = _LAWS[0]) -> HypothesisTest:
        """Test that the function equals `value` at `at`. Sequences test several points jointly.

        law: "chi2" suits an observed time of a grid so coarse that the fit pools no neighbours.
        """
        checks.option(law, "law", _LAWS)
        t, values = self._hypothesis(at, value)
        cells = self._split_at(t)
        try:
            held = cells._held(t, values)
        except likelihood.InfeasibleError:
            return HypothesisTest(math.inf, 0.0, "2 log λ", self.n)
        free = self._standard_estimate(cells._rising(cells.times))
        # Each cell's share of the statistic is divided by the dispersion at the nearest point.
        points = np.sort(t)
        nearest = np.searchsorted(points[:-1] + np.diff(points) / 2, cells._rising(cells.times))
        scales = self.dispersion(points)[nearest]
        statistic = likelihood.likelihood_ratio(self.family, *cells._cells, free, held, scales)
        if law == "chi2":
            pvalue = special.chdtrc(len(t), statistic)
        else:
            pvalue = banerjee_wellner.sum_of(len(t)).sf(statistic)
        return HypothesisTest(statistic, float(pvalue), "2 log λ", self.n)

    def confidence_interval(
        self, at: ArrayLike, confidence_level: float = 0.95, *, law: str = _LAWS[0]
    ) -> Interval:
        """The values at `at` that `test` accepts. An array of times gives two arrays.

        Where the data bound the function on one side only, the other end is that of its range.
        """
        checks.option(law, "law", _LAWS)
        t, level = self._times_in(at, "at"), checks.level(confidence_level)
        critical = special.chdtri(1, 1 - level) if law == "chi2" else banerjee_wellner.ppf(level)
        flat = t.ravel()
        ends = self._invert(flat, critical * self.dispersion(flat)) * self.unit + self.origin
        low, high = ends.reshape(2, *t.shape)
        return Interval(low, high) if t.ndim else Interval(float(low), float(high))

    def _invert(self, t: Floats, critical: Floats, shaved: Floats | None = None) -> Floats:
        shaved = np.zeros(len(t)) if shaved is None else shaved
        sweeps, estimates = (self._left, self._right), self._standard_estimate(t)
        return invert(
            self.family, *self._cells, *sweeps, *self._cuts(t), shaved, estimates, critical
        )
