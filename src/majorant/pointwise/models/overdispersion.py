"""The overdispersion of panel counts, Var N(t) / Λ(t), from the visits nearest to t in rank.

A subject's counts are correlated, and enter one level of the fit together. So that subject's
residuals within a level form a *cluster*, and are added up before they are squared.

The constants are judgements. The panel designs of the study `levels` measure their coverage.
"""

from functools import cached_property

import numpy as np

from majorant.common.arrays import Floats, Integers, lengths
from majorant.common.compiled import kernel
from majorant.pointwise.default.windows import Dispersion, Windows, window_totals
from majorant.pointwise.paper.groups import Groups

# Of n visits, a window holds n to this power, and at least this many.
_WINDOW_POWER, _FEWEST_VISITS = 0.8, 50
# A few residuals can be small by luck, so the ratio is drawn towards 1 as if by this many visits.
_POISSON_VISITS = 4


@kernel
def _cluster_totals(
    subjects: Integers, counts: Floats, fitted: Floats, run_ends: Integers, ranks: Integers
) -> Floats:
    """Return five rows of running totals, over the number of visits in each of `ranks`.

    They are the visits, the squared residuals of the clusters, the Poisson expectation of those,
    the fitted counts, and the clusters' degrees of freedom. A cluster is one subject's visits in
    one of the runs that end at `run_ends`.
    """
    residuals, visits = np.zeros(len(subjects)), np.zeros(len(subjects))
    totals = np.zeros((5, len(ranks)))
    squares = expected = fitted_total = freedom = 0.0
    start, group = 0, 1
    for end in run_ends:
        # The first pass adds up each cluster, and the last clears those totals for the next run.
        for i in range(start, end):
            residuals[subjects[i]] += counts[i] - fitted[i]
            visits[subjects[i]] += 1
        for i in range(start, end):
            # Over the visits of one cluster, these products add up to its squared residual.
            squares += (counts[i] - fitted[i]) * residuals[subjects[i]]
            expected += fitted[i] * (1 - visits[subjects[i]] / (end - start))
            fitted_total += fitted[i]
            freedom += 1 / visits[subjects[i]] - 1 / (end - start)
            if i + 1 == ranks[group]:
                totals[0, group], totals[1, group], totals[2, group] = i + 1, squares, expected
                totals[3, group], totals[4, group] = fitted_total, freedom
                group += 1
        for i in range(start, end):
            residuals[subjects[i]] = visits[subjects[i]] = 0.0
        start = end
    return totals


class Overdispersion:
    """A call gives the estimate that the paper's procedure divides by, and `near` the default's.

    The visits are in order of time, and the subjects are numbered from 0.
    """

    def __init__(self, subjects: Integers, counts: Floats, groups: Groups) -> None:
        self._times, self._subject_count = groups.times, groups.n
        self._subjects, self._counts = subjects, counts
        # The number of visits before each group, and up to the end of each level of the fit.
        self._ranks = np.append(0, np.cumsum(groups.weights)).astype(int)
        self._level_ends = self._ranks[groups.blocks.ends]
        levels = groups.blocks.sums / groups.blocks.weights
        self._fitted = levels.repeat(lengths(self._level_ends))
        self._totals_by_width: dict[int, Floats] = {}

    @cached_property
    def _half_width(self) -> float:
        return max(self._ranks[-1] ** _WINDOW_POWER, _FEWEST_VISITS) / 2

    def _totals(self, width: int) -> Floats:
        """Return `_cluster_totals`, with the levels joined into runs of about `width` visits."""
        if width not in self._totals_by_width:
            ends = self._level_ends
            if width > 1:
                # A level belongs to the run that holds its middle, and a run ends with its last.
                runs = (ends - lengths(ends) // 2) // width
                ends = ends[np.append(runs[1:] > runs[:-1], True)]
            self._totals_by_width[width] = _cluster_totals(
                self._subjects, self._counts, self._fitted, ends, self._ranks
            )
        return self._totals_by_width[width]

    def __call__(self, t: Floats) -> Floats:
        """Return the overdispersion among the visits within `_half_width` ranks of each time."""
        ranks, times = self._ranks, self._times
        rank = (ranks[times.searchsorted(t)] + ranks[times.searchsorted(t, "right")]) / 2
        # Whole groups of tied visits are taken, so that their order in the data cannot matter.
        first = ranks.searchsorted(np.maximum(rank - self._half_width, 0), "right") - 1
        last = ranks.searchsorted(np.minimum(rank + self._half_width, ranks[-1]))
        totals = self._totals(width=1)
        visits, squares, expected, fitted, _ = totals[:, last] - totals[:, first]
        return _ratio(visits, squares, expected, fitted)

    def near(self, *fields: Integers) -> Dispersion:
        """Return the overdispersion in each of the `Windows`, and its degrees of freedom.

        Where the statistic draws on many levels, the same subjects move them all together. So
        levels are joined into runs of about half of the visits that it draws on.
        """
        windows = Windows(*fields)
        drawn_on = self._ranks[windows.lasts] - self._ranks[windows.firsts]
        # Widths are rounded to powers of √2, so that a whole curve needs few sets of totals.
        widths = (2 ** (np.round(2 * np.log2(np.maximum(drawn_on / 2, 1))) / 2)).astype(int)
        totals = np.empty((5, len(widths)))
        for width in set(widths.tolist()):
            chosen = widths == width
            own = Windows(*(field[chosen] for field in windows))
            totals[:, chosen] = window_totals(self._totals(width), self._half_width, own)
        visits, squares, expected, fitted, freedom = totals
        # Overdispersed counts are skewed, which about halves the freedom of their variance.
        freedom = np.minimum(freedom, self._subject_count) / 2 + _POISSON_VISITS
        return Dispersion(_ratio(visits, squares, expected, fitted), freedom)


def _ratio(visits: Floats, squares: Floats, expected: Floats, fitted: Floats) -> Floats:
    """Return the squares over their expectation, with a few Poisson visits added to both."""
    prior = _POISSON_VISITS * np.maximum(fitted, 1) / visits
    return (np.maximum(squares, 0) + prior) / (expected + prior)
