"""The overdispersion of panel counts, and the one variance of the paper's regression."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.pointwise.cells import Cells, lengths
from majorant.pointwise.windows import window_totals

_FEWEST_NEIGHBOURS = 50
# A few residuals can be small by luck, so the ratio is drawn towards 1 as if by this many visits.
_POISSON_VISITS = 4


@dataclass(frozen=True)
class Variance:
    """σ², which is the same at all times. None if the residuals cannot give it."""

    value: float | None
    freedom: float = math.inf

    @classmethod
    def of_residuals(cls, residuals: Floats, weights: Floats, levels: int) -> "Variance":
        """An isotonic fit uses about 1.5 degrees of freedom a level (Meyer and Woodroofe)."""
        n, squares = len(residuals), float((weights * np.square(residuals)).sum())
        freedom = max(n - 1.5 * levels, (n - levels) / 2)
        return cls(squares / freedom if squares > 1e-28 * weights.sum() else None, freedom)

    def __call__(self, t: Floats) -> Floats:
        if self.value is None:
            raise ValueError("y is exactly monotone, so sigma cannot be estimated; give it")
        return np.full(len(t), self.value)

    def near(self, starts: Integers, *_: Integers) -> tuple[Floats, Floats]:
        return self(np.zeros(len(starts))), np.full(len(starts), self.freedom)


@kernel
def _clustered(
    subjects: Integers, counts: Floats, fitted: Floats, ends: Integers, ranks: Integers
) -> Floats:
    """Running totals at `ranks` of: visits, squared residuals, their Poisson expectation, fitted
    counts and clusters. A cluster is one subject's visits in one of the runs that have `ends`."""
    residuals, visits = np.zeros(subjects.max() + 1), np.zeros(subjects.max() + 1)
    totals = np.zeros((5, len(ranks)))
    start, cell, seen, due, total, clusters = 0, 1, 0.0, 0.0, 0.0, 0.0
    for end in ends:
        for i in range(start, end):
            residuals[subjects[i]] += counts[i] - fitted[i]
            visits[subjects[i]] += 1
        for i in range(start, end):
            seen += (counts[i] - fitted[i]) * residuals[subjects[i]]
            due += fitted[i] * (1 - visits[subjects[i]] / (end - start))
            total += fitted[i]
            clusters += 1 / visits[subjects[i]] - 1 / (end - start)
            if i + 1 == ranks[cell]:
                totals[0, cell], totals[1, cell], totals[2, cell] = i + 1, seen, due
                totals[3, cell], totals[4, cell] = total, clusters
                cell += 1
        for i in range(start, end):
            residuals[subjects[i]] = visits[subjects[i]] = 0.0
        start = end
    return totals


class Overdispersion:
    """Var N(t) / Λ(t), from the n^0.8 visits nearest to t in rank. Visits are in order of time.

    A subject's residuals within one level of the fit are added up before squaring, since that
    subject's counts are correlated and enter the level together.
    """

    def __init__(self, subjects: Integers, counts: Floats, fit: Cells) -> None:
        self._times, self._subjects = fit.times, fit.n
        self._ranks = np.append(0, np.cumsum(fit.weights)).astype(int)
        ends, levels = fit._blocks
        self._ends = self._ranks[ends]
        self._visits = subjects, counts, levels.repeat(lengths(self._ends))
        self._by_width = {1: _clustered(*self._visits, self._ends, self._ranks)}
        self._running = self._by_width[1][1:4]

    @cached_property
    def _half(self) -> float:
        return max(self._ranks[-1] ** 0.8, _FEWEST_NEIGHBOURS) / 2

    def __call__(self, t: Floats) -> Floats:
        ranks, visits = self._ranks, self._ranks[-1]
        before, after = np.searchsorted(self._times, t), np.searchsorted(self._times, t, "right")
        rank = (ranks[before] + ranks[after]) / 2
        # Whole groups of tied visits are taken, so that their order in the data cannot matter.
        first = np.searchsorted(ranks, np.maximum(rank - self._half, 0), "right") - 1
        last = np.searchsorted(ranks, np.minimum(rank + self._half, visits))
        return _ratio(ranks[last] - ranks[first], *self._running[:, last] - self._running[:, first])

    def near(self, *cells: Integers) -> tuple[Floats, Floats]:
        """Where the statistic draws on many levels, the same subjects move them all together. So
        levels are joined into runs of about half of the visits that it draws on."""
        *_, firsts, lasts = cells
        drawn_on = self._ranks[lasts] - self._ranks[firsts]
        widths = (2 ** (np.round(2 * np.log2(np.maximum(drawn_on / 2, 1))) / 2)).astype(int)
        totals = np.empty((5, len(widths)))
        for width in set(widths.tolist()):
            if width not in self._by_width:
                runs = (self._ends - lengths(self._ends) // 2) // width
                ends = self._ends[np.append(runs[1:] > runs[:-1], True)]
                self._by_width[width] = _clustered(*self._visits, ends, self._ranks)
            chosen = widths == width
            windows = (edges[chosen] for edges in cells)
            totals[:, chosen] = window_totals(self._by_width[width], self._half, *windows)
        # Overdispersed counts are skewed, which about halves the freedom of their variance.
        return _ratio(*totals[:4]), np.minimum(totals[4], self._subjects) / 2 + _POISSON_VISITS


def _ratio(visits: Floats, seen: Floats, due: Floats, total: Floats) -> Floats:
    prior = _POISSON_VISITS * np.maximum(total, 1) / visits
    return (np.maximum(seen, 0) + prior) / (due + prior)
