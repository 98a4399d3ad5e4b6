"""Data reduced to cells with a sum and a weight, and the monotone estimate from them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.isotonic.pooling import Sweep, blocks, sweep
from majorant.pointwise import likelihood
from majorant.pointwise.likelihood import BINOMIAL, GAUSSIAN

Cuts = tuple[Integers, Integers]


def lengths(ends: NDArray[Any]) -> NDArray[Any]:
    """Of the stretches from 0 that have these ends."""
    found = ends.copy()
    found[1:] -= ends[:-1]
    return found


@dataclass(eq=False, repr=False)
class Cells:
    """The cells at `times` have `sums` and `weights`, in units where the function is
    (value − origin) / unit. `dispersion` gives, for times, what the paper divides 2 log λ by."""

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

    @cached_property
    def _levels(self) -> Floats:
        """The estimate in each rising cell."""
        ends, levels = self._blocks
        return levels.repeat(lengths(ends))

    def _standard_estimate(self, t: Floats) -> Floats:
        levels = self._rising(self._levels)
        if self.looks_back:
            return levels[np.minimum(self.times.searchsorted(t), len(levels) - 1)]
        cells = self.times.searchsorted(t, "right") - 1
        found = levels[np.maximum(cells, 0)]
        return found if self.model == "monotone_regression" else np.where(cells < 0, 0.0, found)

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
        return self._rising(self._levels) * self.unit + self.origin

    def _cuts(self, t: Floats) -> Cuts:
        """The rising cells start:stop that lie at each time: one if it was observed, else none."""
        cells, starts = len(self.times), self.times.searchsorted(t)
        stops = starts + (self.times.take(starts, mode="clip") == t)
        return (starts, stops) if self.increasing else (cells - stops, cells - starts)

    def _hypothesis(self, at: ArrayLike, value: ArrayLike) -> tuple[Floats, Floats]:
        """The times and the values, in the order in which the function rises."""
        t = checks.sample(np.atleast_1d(self._times_in(at, "at")), "at")
        values = checks.sample(np.atleast_1d(checks.numbers(value, "value")), "value")
        checks.same_length(at=t, value=values)
        if self.family != GAUSSIAN:
            checks.require(values >= 0, values, "value", "not be negative")
        if self.family == BINOMIAL:
            checks.require(values <= 1, values, "value", "be a probability")
        if len(t) == 1:
            return t, values
        order = self._rising(np.argsort(t))
        if (np.diff(t[order]) == 0).any():
            raise ValueError("at must not hold a time twice")
        if (np.diff(values[order]) < 0).any():
            direction = "increasing" if self.increasing else "decreasing"
            raise ValueError(f"the values must be {direction} in time, as the function is")
        return t[order], values[order]

    def _split_at(self, t: Floats) -> tuple[Self, Floats]:
        """The cells that a constraint at these times acts on, and the free estimate in them."""
        return self, self._levels

    def _held(self, t: Floats, values: Floats) -> Floats:
        return likelihood.constrained_fit(self.family, *self._cells, *self._cuts(t), values)

    def constrained(self, at: ArrayLike, value: ArrayLike) -> Callable[[ArrayLike], Any]:
        """The estimate among the functions that equal `value` at `at`, as a function of time.

        at: a time, or a sequence of them.
        value: the function's value at each.

        >>> from majorant import current_status
        >>> current_status([1, 2, 3], [1, 4, 9], trials=[10, 10, 10]).constrained(2.5, 0.3)([1, 2])
        array([0.1, 0.3])
        """
        t, values = self._hypothesis(at, value)
        values = (values - self.origin) / self.unit
        cells, _ = self._split_at(t)
        times = np.concatenate([t, cells.times])
        levels = np.concatenate([values, cells._rising(cells._held(t, values))])
        times, first = np.unique(times, return_index=True)
        return replace(self, times=times, sums=levels[first], weights=np.ones(len(times))).__call__
