"""The null of a renewal process, under which the gaps between events may come in any order.

Events at one time, or in one period, are a batch. A batch and the gap before it move together, so
counts by period are permuted as counts. The stretch after a system's last batch stays last.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.recorded.placement import even_fractions
from majorant.uniformity.periods import Periods
from majorant.uniformity.pvalues import Sample
from majorant.uniformity.windows import Events

# The levels of the checks that gaps or counts vary too much. A warning also needs the two nulls to
# disagree. With these, under 2% of the Poisson processes of the `levels` study get one.
_VARIABLE_GAPS, _VARIABLE_COUNTS = 0.025, 0.01
# Gaps are compared within blocks that are short enough for a trend not to show in them.
_BLOCKS, _LONGEST_BLOCK = 6, 10


@dataclass(frozen=True, eq=False)
class Gaps:
    """For each batch, in order of system and time: its `system`, the `gap` before it and its
    `size`. Each system's window has a length in `spans`. A batch fills a `width` of 1 if time is
    in periods, and 0 if it is exact."""

    system: Integers
    gap: Floats
    size: Integers
    spans: Floats
    width: float

    @classmethod
    def of_times(cls, events: Events) -> "Gaps":
        kept = ~events.closing()
        elapsed = events.times - events.each(events.starts)
        spans = events.closed_at(events.times).ends - events.starts
        return cls._of(elapsed[kept], events.system[kept], spans, 0.0)

    @classmethod
    def of_periods(cls, periods: Periods) -> "Gaps":
        """Only the whole periods can change places."""
        whole = periods.layout.whole
        kept = (periods.period >= 0) & (periods.period < whole[periods.system])
        elapsed = periods.period[kept].astype(float) + 1
        return cls._of(elapsed, periods.system[kept], whole, 1.0)

    @classmethod
    def _of(cls, elapsed: Floats, system: Integers, spans: Floats, width: float) -> "Gaps":
        order = np.argsort(system, kind="stable")
        elapsed, system = elapsed[order], system[order]
        is_first = np.diff(system, prepend=-1) != 0
        gaps = np.where(is_first, elapsed, np.diff(elapsed, prepend=0))
        starts = np.flatnonzero(is_first | (gaps > 0))
        return cls(system[starts], gaps[starts], np.diff(starts, append=len(gaps)), spans, width)

    def sample(self) -> Sample:
        batches = np.arange(len(self.gap))

        def draw(count: int, rng: np.random.Generator) -> Floats:
            if len(self.spans) == 1:
                return self._shares(rng.permuted(np.tile(batches, (count, 1)), axis=1))
            return self._shares(np.argsort(self.system + rng.random((count, len(batches))), axis=1))

        return Sample(self._shares(batches[None])[0], draw)

    def _shares(self, orders: Integers) -> Floats:
        """The sorted shares of their windows at which events come, for each row's order."""
        totals = np.bincount(self.system, self.gap)
        elapsed = self.gap[orders].cumsum(axis=1) - (totals.cumsum() - totals)[self.system]
        sizes, spans = self.size[orders].ravel(), self.spans[self.system]

        def by_event(by_batch: Floats) -> Floats:
            return np.broadcast_to(by_batch, orders.shape).repeat(sizes).reshape(len(orders), -1)

        shares = by_event(elapsed / spans)
        if self.width:
            shares -= even_fractions(by_event(orders.astype(float))) * by_event(1 / spans)
        shares.sort(axis=1)
        return shares.clip(0, 1, out=shares)

    def are_too_variable(self) -> bool:
        """Whether they are for a Poisson process. Only neighbours are compared, so that a trend in
        the rate does not count."""
        return (
            self._pvalue_of_gaps() < _VARIABLE_GAPS or self._pvalue_of_counts() < _VARIABLE_COUNTS
        )

    def _pvalue_of_gaps(self) -> float:
        """Bartlett's test that gaps are exponential, summed over blocks of successive ones.

        A system's first gap is left out, since a power law's rate changes fastest there.
        """
        is_later = np.append(False, self.system[1:] == self.system[:-1])
        gaps, system = self.gap[is_later], self.system[is_later]
        length = min(max(len(gaps) // _BLOCKS, 2), _LONGEST_BLOCK)
        rank = np.arange(len(gaps)) - system.searchsorted(system)
        block = (rank % length == 0).cumsum() - 1
        sizes = np.bincount(block)
        log_means = np.log(np.bincount(block, gaps) / sizes)
        statistics = 2 * (sizes * log_means - np.bincount(block, np.log(gaps)))
        corrected = statistics / (1 + (sizes + 1) / (6 * sizes))
        freedom = (sizes - 1).sum()
        return float(special.chdtrc(freedom, max(corrected.sum(), 0))) if freedom else 1.0

    def _pvalue_of_counts(self) -> float:
        """Of the events in two adjacent periods, the number in the first is binomial."""
        if not self.width:
            return 1.0
        follows = np.append(False, (self.gap[1:] == 1) & (self.system[:-1] == self.system[1:]))
        previous = np.where(follows, np.roll(self.size, 1), 0)
        # Each batch is paired with the period before it, and with the next one if that is empty.
        has_previous = follows | (self.gap > 1)
        before_empty = np.append(~follows[1:] & (self.system[:-1] == self.system[1:]), False)
        totals = np.append((self.size + previous)[has_previous], self.size[before_empty])
        differences = np.append((self.size - previous)[has_previous], self.size[before_empty])
        squares = differences[totals > 1] ** 2 / totals[totals > 1]
        # A square has the variance 2 (1 − 1 / total), and overlapping pairs add half as much again.
        variance = 3 * (1 - 1 / totals[totals > 1]).sum()
        if variance == 0:
            return 1.0
        scale = variance / len(squares)
        return float(special.gammaincc(len(squares) / scale, squares.sum() / scale))
