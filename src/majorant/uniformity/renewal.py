"""The null of a renewal process, under which the gaps between events may come in any order.

Events at one time, or in one period, are a batch. A batch and the gap before it move together, so
counts by period are permuted as counts. The stretch after a system's last batch stays last.
"""

from dataclasses import dataclass

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.recorded.placement import even_fractions
from majorant.uniformity.periods import Periods
from majorant.uniformity.pvalues import NullSampler, Sample
from majorant.uniformity.windows import Events


@dataclass(frozen=True, eq=False)
class Gaps:
    """For each batch, in order of system and time: its `system`, the `gap` before it, its `size`.

    spans: the length of each system's window.
    in_periods: whether time is counted in whole periods, so that a batch fills one, or is exact.
    """

    system: Integers
    gap: Floats
    size: Integers
    spans: Floats
    in_periods: bool

    @classmethod
    def of_times(cls, events: Events) -> "Gaps":
        """Return the gaps between exact times, without the events that close a window."""
        is_kept = ~events.is_closing()
        elapsed = events.times - events.for_each_event(events.starts)
        spans = events.closed_ends() - events.starts
        return cls._of(elapsed[is_kept], events.system[is_kept], spans, in_periods=False)

    @classmethod
    def of_periods(cls, periods: Periods) -> "Gaps":
        """Return the gaps between whole periods that hold events. No others can change places."""
        whole = periods.layout.whole
        is_kept = (periods.period >= 0) & (periods.period < whole[periods.system])
        ends_of_periods = periods.period[is_kept].astype(float) + 1
        return cls._of(ends_of_periods, periods.system[is_kept], whole, in_periods=True)

    @classmethod
    def _of(cls, elapsed: Floats, system: Integers, spans: Floats, in_periods: bool) -> "Gaps":
        """Form batches, given for each event the time `elapsed` since its window's start."""
        order = np.argsort(system, kind="stable")
        elapsed, system = elapsed[order], system[order]
        is_first_of_system = np.diff(system, prepend=-1) != 0
        gaps = np.where(is_first_of_system, elapsed, np.diff(elapsed, prepend=0))
        batch_starts = np.flatnonzero(is_first_of_system | (gaps > 0))
        return cls(
            system=system[batch_starts],
            gap=gaps[batch_starts],
            size=np.diff(batch_starts, append=len(gaps)),
            spans=spans,
            in_periods=in_periods,
        )

    def sample(self) -> Sample:
        """Return the events' shares of their windows. Null samples permute each system's gaps."""
        batches = np.arange(len(self.gap))

        def draw_orders(count: int, rng: np.random.Generator) -> Integers:
            return rng.permuted(np.tile(batches, (count, 1)), axis=1)

        def draw_uniforms(count: int, rng: np.random.Generator) -> Floats:
            return rng.random((count, len(batches)))

        def shuffled_within_systems(uniforms: Floats) -> Floats:
            # Sorting by the system plus a uniform number shuffles the batches within each system.
            return self._shares(np.argsort(self.system + uniforms, axis=1))

        if len(self.spans) == 1:
            null = NullSampler(draw_orders, to_shares=self._shares)
        else:
            null = NullSampler(draw_uniforms, to_shares=shuffled_within_systems)
        return Sample(self._shares(batches[None])[0], null)

    def _shares(self, orders: Integers) -> Floats:
        """Return the events' sorted shares of their windows, for each row's order of batches."""
        totals = np.bincount(self.system, weights=self.gap)
        in_earlier_systems = totals.cumsum() - totals
        elapsed = self.gap[orders].cumsum(axis=1) - in_earlier_systems[self.system]
        sizes = self.size[orders].ravel()
        spans = self.spans[self.system]

        def for_each_event(by_batch: Floats) -> Floats:
            return np.broadcast_to(by_batch, orders.shape).repeat(sizes).reshape(len(orders), -1)

        shares = for_each_event(elapsed / spans)
        if self.in_periods:
            # A batch is so far at the end of its period. Its events are spread back over it.
            fractions = even_fractions(for_each_event(orders.astype(float)))
            fractions *= for_each_event(1 / spans)
            shares -= fractions
        shares.sort(axis=1)
        return shares.clip(0, 1, out=shares)
