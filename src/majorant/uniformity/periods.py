"""Events counted in the periods of an even grid, under a constant rate.

Most periods lie wholly in a window, whichever way the times were rounded. The direction bears only
on the stretch before them, the head, and the stretch after them, the tail. Each of those two is
given the length, between the least and the most that it could have, that fits a constant rate best.
Events are placed evenly in their periods, and null samples are counted and placed in the same way.

Take months recorded as 1 to 12, in a window from 0 to 12. Months 1 to 11 are whole. If times were
rounded up, there is no head, and month 12 is a tail of length 1. If they were rounded down, there
is a head of length 1 with no events, and no tail.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.recorded.grid import SHARE_BELOW
from majorant.recorded.recording import Recording
from majorant.uniformity.pvalues import NullSampler, Sample
from majorant.uniformity.windows import Events

# The whole periods are numbered from 0. This is the head's number, and the tail's follows theirs.
HEAD = -1
# Null samples take one fitted end to be this many times as long, within its limit. It is a
# judgement: a whole period seldom holds under half its share of events, if a test then rejects.
# The table `trends` of the study `levels` measures the sizes that result.
_END_INFLATION = 2.0


class Layout(NamedTuple):
    """For each window, its number of whole periods and the limits of the rest, in periods."""

    whole: Floats
    least_head: Floats
    most_head: Floats
    least_tail: Floats
    most_tail: Floats


@dataclass(frozen=True, eq=False)
class Periods:
    """The `period` and the `system` of each event, in order of time, and each system's window."""

    period: NDArray[np.int32 | np.int64]
    system: Integers
    layout: Layout

    @classmethod
    def of(cls, events: Events, recording: Recording) -> "Periods":
        """Count events in periods. One that closes its window is left out, and marks the tail."""
        positions = recording.positions.repeat(recording.distinct.counts)
        layout, first_whole = _lay_out(events, recording, events.latest(positions))
        positions -= events.for_each_event(first_whole)
        np.clip(positions, HEAD, events.for_each_event(layout.whole), out=positions)

        period: NDArray[np.int32 | np.int64]
        if layout.whole.max() < np.iinfo(np.int32).max:
            period = positions.astype(np.int32)  # This halves the memory for millions of events.
        else:
            period = positions.astype(np.int64)
        is_closing = events.is_closing()
        if is_closing.any():
            return cls(period[~is_closing], events.system[~is_closing], layout)
        return cls(period, events.system, layout)

    def sample(self, increasing: bool) -> Sample:
        """Return the events' shares of their windows, with null samples to match.

        Null samples are drawn with the fitted head and tail. But the end at which the alternative
        expects more events is taken to be longer than fitted, which keeps the level.
        """
        period, sizes, layout = self._grouped_by_window()
        rows = period[None].astype(float)
        head, tail = _place_and_pool(rows, sizes, layout)
        if increasing:
            tail = _inflated(tail, layout.most_tail)
        else:
            head = _inflated(head, layout.most_head)

        def draw(count: int, rng: np.random.Generator) -> Floats:
            return rng.standard_exponential((count, len(period) + len(sizes)))

        def to_shares(spacings: Floats) -> Floats:
            null_rows = _random_periods(spacings, sizes, layout.whole, head, tail)
            _place_and_pool(null_rows, sizes, layout)
            return null_rows

        return Sample(rows[0], NullSampler(draw, to_shares))

    def _grouped_by_window(self) -> tuple[NDArray[np.int32 | np.int64], Integers, Layout]:
        """Return the periods in order of window, the events in each window, and those windows.

        Systems that have the same window are merged, so that their placed events do not tie.
        """
        distinct, window_of_system = np.unique(np.array(self.layout), axis=1, return_inverse=True)
        layout = Layout(*(np.ascontiguousarray(row) for row in distinct))
        if len(layout.whole) == 1:
            return self.period, np.array([len(self.period)]), layout
        window = window_of_system.ravel()[self.system]
        sizes = np.bincount(window, minlength=len(layout.whole))
        return self.period[np.argsort(window, kind="stable")], sizes, layout


def _lay_out(events: Events, recording: Recording, latest: Floats) -> tuple[Layout, Floats]:
    """Return each system's layout, and the position of its first whole period.

    `latest` is the position of each system's last event. The period at the position k runs from
    k − s to k + 1 − s, where s is the direction's SHARE_BELOW. It is whole if it lies within the
    window for every s that is possible.
    """
    grid = recording.grid
    assert grid is not None
    least_below = min(SHARE_BELOW[mode] for mode in recording.modes)
    most_below = max(SHARE_BELOW[mode] for mode in recording.modes)
    has_no_end = np.isinf(events.ends)
    start = grid.denoised_position(events.starts)
    latest = np.maximum(latest, start)
    end = np.where(has_no_end, latest, grid.denoised_position(events.ends))

    first_whole = np.ceil(start + most_below)
    last_whole = np.where(has_no_end, latest - 1, np.floor(end - 1 + least_below))
    whole = np.maximum(last_whole - first_whole + 1, 0)
    tail_position = first_whole + whole
    layout = Layout(
        whole=whole,
        least_head=first_whole - most_below - start,
        most_head=first_whole - least_below - start,
        # The event that closes a window may have come at any time in its period.
        least_tail=np.where(has_no_end, 0.0, np.maximum(end - tail_position + least_below, 0)),
        most_tail=np.where(has_no_end, 1.0, np.maximum(end - tail_position + most_below, 0)),
    )
    return layout, first_whole


def _inflated(fitted: Floats, most: Floats) -> Floats:
    """Return the fitted lengths of an end, made longer as far as their limits allow."""
    return np.maximum(np.minimum(_END_INFLATION * fitted, most), fitted)


def _place_and_pool(rows: Floats, sizes: Integers, layout: Layout) -> tuple[Floats, Floats]:
    """Do as `_place`, and then sort each row, so that the shares of all windows are pooled."""
    heads, tails = _place(rows, sizes, layout)
    if len(sizes) > 1:
        rows.sort(axis=1)
    return heads, tails


@kernel
def _random_periods(
    spacings: Floats, sizes: Integers, whole: Floats, head: Floats, tail: Floats
) -> Floats:
    """Return rows of the sorted periods of `sizes` uniform events in each window.

    A window takes one more of the exponential `spacings` than it has events. Their partial sums,
    scaled to the window's length, are sorted uniform times.
    """
    periods = np.empty((len(spacings), sizes.sum()))
    for row in range(len(spacings)):
        first = 0
        for window in range(len(sizes)):
            own = spacings[row, first + window : first + window + sizes[window] + 1]
            scale = (head[window] + whole[window] + tail[window]) / own.sum()
            time = -head[window]
            for i in range(sizes[window]):
                time += scale * own[i]
                periods[row, first + i] = min(max(np.floor(time), HEAD), whole[window])
            first += sizes[window]
    return periods


@kernel
def _place(periods: Floats, sizes: Integers, layout: Layout) -> tuple[Floats, Floats]:
    """Turn the sorted periods of each window's events into their shares of it, in place.

    Return the lengths that were fitted to each window's head and tail, in the last row.
    """
    heads = np.empty(len(sizes))
    tails = np.empty(len(sizes))
    for row in range(len(periods)):
        first = 0
        for window in range(len(sizes)):
            own = periods[row, first : first + sizes[window]]
            first += sizes[window]
            whole = layout.whole[window]

            # The whole periods give the rate. Half an event more keeps it positive.
            in_head = 0
            in_tail = 0
            for period in own:
                in_head += period == HEAD
                in_tail += period == whole
            rate = (len(own) - in_head - in_tail + 0.5) / max(whole, 0.5)

            # Each end gets the length that its events would take at that rate, within its limits.
            head = min(max(in_head / rate, layout.least_head[window]), layout.most_head[window])
            tail = min(max(in_tail / rate, layout.least_tail[window]), layout.most_tail[window])
            # An end that holds events needs a length, even if its limits allow none.
            if head == 0 and in_head > 0:
                head = min(in_head / rate, 1.0)
            if tail == 0 and in_tail > 0:
                tail = min(in_tail / rate, 1.0)
            heads[window] = head
            tails[window] = tail

            # The events own[start:stop] share a period, and are placed evenly in it.
            start = 0
            while start < len(own):
                period = own[start]
                stop = start + 1
                while stop < len(own) and own[stop] == period:
                    stop += 1
                if period == HEAD:
                    lower, length = 0.0, head
                elif period == whole:
                    lower, length = head + period, tail
                else:
                    lower, length = head + period, 1.0
                for i in range(start, stop):
                    time = lower + length * (i - start + 0.5) / (stop - start)
                    own[i] = time / (head + whole + tail)
                start = stop
    return heads, tails
