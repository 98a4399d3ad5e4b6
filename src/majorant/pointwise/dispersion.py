"""Estimates of what 2 log λ is divided by, in the two models that have a nuisance scale."""

from dataclasses import dataclass

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.pointwise.fit import MonotoneFit

_FEWEST_NEIGHBOURS = 50
# A few residuals can be small by luck, so the ratio is drawn towards 1 as if by this many visits.
_POISSON_VISITS = 4


@dataclass(frozen=True)
class Variance:
    """σ², which is the same at all times. None if the residuals cannot give it."""

    value: float | None

    @classmethod
    def of_residuals(cls, y: Floats, fitted: Floats) -> "Variance":
        """An isotonic fit uses about 1.5 degrees of freedom a level (Meyer and Woodroofe)."""
        n, levels = len(y), len(np.unique(fitted))
        squares = float(np.square(y - fitted).sum())
        return cls(
            squares / max(n - 1.5 * levels, (n - levels) / 2) if squares > 1e-28 * n else None
        )

    def __call__(self, t: Floats) -> Floats:
        if self.value is None:
            raise ValueError("y is exactly monotone, so sigma cannot be estimated; give it")
        return np.full(len(t), self.value)


class Overdispersion:
    """Var N(t) / Λ(t), from the n^0.8 visits nearest to t in rank.

    A subject's residuals within one level of the fit are added up before squaring, since that
    subject's counts are correlated and enter the level together.
    """

    def __init__(self, subjects: Integers, times: Floats, counts: Floats, fit: MonotoneFit) -> None:
        order = np.argsort(times)
        subjects, times, counts = subjects[order], times[order], counts[order]
        fitted = fit(times)
        level = np.cumsum(np.diff(fitted, prepend=fitted[0]) > 0)
        _, cluster = np.unique(level * (subjects.max() + 1) + subjects, return_inverse=True)
        residuals = counts - fitted
        squares = residuals * np.bincount(cluster, residuals)[cluster]
        expected = fitted * (1 - np.bincount(cluster)[cluster] / np.bincount(level)[level])

        self._times = fit.times
        self._ranks = np.append(0, np.cumsum(fit.weights)).astype(int)
        running = np.cumsum([squares, expected, fitted], axis=1)
        self._running = np.column_stack([np.zeros(3), running])[:, self._ranks]

    def __call__(self, t: Floats) -> Floats:
        ranks, visits = self._ranks, self._ranks[-1]
        before, after = np.searchsorted(self._times, t), np.searchsorted(self._times, t, "right")
        rank, half = (ranks[before] + ranks[after]) / 2, max(visits**0.8, _FEWEST_NEIGHBOURS) / 2
        # Whole groups of tied visits are taken, so that their order in the data cannot matter.
        first = np.searchsorted(ranks, np.maximum(rank - half, 0), "right") - 1
        last = np.searchsorted(ranks, np.minimum(rank + half, visits))
        seen, due, total = self._running[:, last] - self._running[:, first]
        prior = _POISSON_VISITS * np.maximum(total, 1) / (ranks[last] - ranks[first])
        return (np.maximum(seen, 0) + prior) / (due + prior)
