"""Events counted in the periods of an even grid, under a constant rate.

Most periods lie wholly in a window, whichever way the times were rounded. The direction bears only
on the stretch before them, the head, and the stretch after them, the tail. Each of those two is
given the length, between the least and the most that it could have, that fits a constant rate best.
Events are placed evenly in their periods, and null samples are counted and placed in the same way.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.recorded.grid import SHARE_BELOW
from majorant.recorded.recording import Recording
from majorant.uniformity.pvalues import Sample
from majorant.uniformity.windows import Events

HEAD = -1  # the period of an event in the head. That of one in the tail is the number of whole ones
_CAUTION = 2.0  # a whole period seldom holds under half its share of events, if a test then rejects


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
        """An event that closes a window is left out, and its period is that window's tail."""
        grid, (_, counts) = recording.grid, recording.distinct
        assert grid is not None
        positions = recording.positions.repeat(counts)
        shares_below = [SHARE_BELOW[mode] for mode in recording.modes]
        least, most = min(shares_below), max(shares_below)
        is_open = np.isinf(events.ends)
        start = grid.denoised_position(events.starts)
        latest = np.maximum(events.latest(positions), start)
        end = np.where(is_open, latest, grid.denoised_position(events.ends))

        first = np.ceil(start + most)
        last = np.where(is_open, latest - 1, np.floor(end - 1 + least))
        whole = np.maximum(last - first + 1, 0)
        tail_starts = first + whole
        layout = Layout(
            whole=whole,
            least_head=first - most - start,
            most_head=first - least - start,
            least_tail=np.where(is_open, 0.0, np.maximum(end - tail_starts + least, 0)),
            most_tail=np.where(is_open, 1.0, np.maximum(end - tail_starts + most, 0)),
        )
        positions -= events.each(first)
        np.clip(positions, HEAD, events.each(whole), out=positions)
        period: NDArray[np.int32 | np.int64]
        if whole.max() < np.iinfo(np.int32).max:  # this halves the memory for millions of events
            period = positions.astype(np.int32)
        else:
            period = positions.astype(np.int64)
        closing = events.closing()
        if closing.any():
            return cls(period[~closing], events.system[~closing], layout)
        return cls(period, events.system, layout)

    def sample(self, increasing: bool) -> Sample:
        """Null samples are drawn with the fitted head and tail, but the one in which the
        alternative expects more events is taken to be longer, which keeps the level."""
        # Systems that have the same window are placed together, so that their events do not tie.
        windows, window_of_system = np.unique(np.array(self.layout), axis=1, return_inverse=True)
        layout = Layout(*(np.ascontiguousarray(row) for row in windows))
        period, sizes = self.period, np.array([len(self.period)])
        if len(layout.whole) > 1:
            window = window_of_system.ravel()[self.system]
            period = period[np.argsort(window, kind="stable")]
            sizes = np.bincount(window, minlength=len(layout.whole))

        def placed(periods: Floats) -> tuple[Floats, Floats, Floats]:
            head, tail = _place(periods, sizes, layout)
            if len(sizes) > 1:
                periods.sort(axis=1)
            return periods, head, tail

        (shares,), head, tail = placed(period[None].astype(float))
        if increasing:
            tail = np.maximum(np.minimum(_CAUTION * tail, layout.most_tail), tail)
        else:
            head = np.maximum(np.minimum(_CAUTION * head, layout.most_head), head)

        def draw(count: int, rng: np.random.Generator) -> Floats:
            spacings = rng.standard_exponential((count, len(period) + len(sizes)))
            return placed(_random_periods(spacings, sizes, layout.whole, head, tail))[0]

        return Sample(shares, draw)


@kernel
def _random_periods(
    spacings: Floats, sizes: Integers, whole: Floats, head: Floats, tail: Floats
) -> Floats:
    """Rows of the sorted periods of `sizes` uniform events in each window. A window takes one more
    of the exponential `spacings` than it has events."""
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

    Returns the lengths that were fitted to each window's head and tail, in the last row.
    """
    heads, tails = np.empty(len(sizes)), np.empty(len(sizes))
    for row in range(len(periods)):
        first = 0
        for window in range(len(sizes)):
            own = periods[row, first : first + sizes[window]]
            first += sizes[window]
            whole, in_head, in_tail = layout.whole[window], 0, 0
            for period in own:
                in_head += period == HEAD
                in_tail += period == whole
            # Half an event keeps the rate positive, and a stretch that holds events has a length.
            rate = (len(own) - in_head - in_tail + 0.5) / max(whole, 0.5)
            head = min(max(in_head / rate, layout.least_head[window]), layout.most_head[window])
            tail = min(max(in_tail / rate, layout.least_tail[window]), layout.most_tail[window])
            head = head if head or not in_head else min(in_head / rate, 1.0)
            tail = tail if tail or not in_tail else min(in_tail / rate, 1.0)
            heads[window], tails[window] = head, tail

            start = 0
            while start < len(own):
                period, stop = own[start], start + 1
                while stop < len(own) and own[stop] == period:
                    stop += 1
                if period == HEAD:
                    lower, length = 0.0, head
                else:
                    lower, length = head + period, tail if period == whole else 1.0
                for i in range(start, stop):
                    time = lower + length * (i - start + 0.5) / (stop - start)
                    own[i] = time / (head + whole + tail)
                start = stop
    return heads, tails
