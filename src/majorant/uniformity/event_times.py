"""Event times as people record them: in periods, and on a calendar that starts long before them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.validity import warn
from majorant.recorded.detection import few
from majorant.recorded.grid import SHARE_BELOW
from majorant.recorded.reading import read
from majorant.recorded.recording import KEPT, PLACED, Recording
from majorant.uniformity.known_law import is_too_fine
from majorant.uniformity.periods import Periods
from majorant.uniformity.pvalues import Sample
from majorant.uniformity.renewal import Gaps
from majorant.uniformity.windows import Events

_STEEPEST = 5.0  # the largest β of a power law that passes for a real trend
_RARE_WAIT = math.log(2000)  # one Poisson process in 2,000 waits so long for its first event


@dataclass(frozen=True, eq=False)
class EventLog:
    """Events, and the `recording` of their times, in the same order."""

    events: Events
    recording: Recording

    @classmethod
    def of(cls, events: Events, rounding: float | None, mode: str) -> "EventLog":
        if events.closing().all():
            raise ValueError("each system's only event closes its window; pass end to keep them")
        recording = read(events.times, rounding, mode)
        # The highest bound is the last event itself, if that closes its window.
        high = events.closed_at(events.times).ends.max()
        if recording.digits and np.isinf(events.ends).any():
            high = math.inf  # the cell of that event may lie above it
        log = cls(events, replace(recording, low=events.starts.min(), high=high))
        if recording.step and recording.is_mode_stated:
            log._check_direction()
        return log

    def _check_direction(self) -> None:
        """A stated direction may put a few strays outside their window, but no more."""
        grid, mode, events = self.recording.grid, self.recording.mode, self.events
        assert grid is not None
        starts = self.recording.positions.repeat(self.recording.distinct[1]) - SHARE_BELOW[mode]
        outside = starts + 1 <= events.each(grid.denoised_position(events.starts))
        outside |= starts >= events.each(grid.denoised_position(events.ends))
        if outside.sum() > few(len(outside)):
            raise ValueError(
                f"no time in the window is recorded as {events.times[outside.argmax()]:g} with "
                f"rounding_mode={mode!r}; start and end must take in the whole of its period"
            )

    @cached_property
    def is_coarse(self) -> bool:
        """Whether the times are rounded enough to matter, or the user has said that they are."""
        width = self.recording.rounding
        if width is None:
            return False
        spans = self.events.closed_at(self.events.times).ends - self.events.starts
        chance = float(np.mean(self.events.each(width / np.maximum(spans, width))))
        return self.recording.is_width_stated or not is_too_fine(len(self.events.times), chance)

    @cached_property
    def periods(self) -> Periods | None:
        if self.is_coarse and self.recording.step:
            return Periods.of(self.events, self.recording)
        return None

    def poisson_samples(self, increasing: bool) -> list[Sample]:
        if self.periods:
            return [self.periods.sample(increasing)]
        if self.is_coarse:
            readings = self.recording.under_each_mode()
            samples = [Sample(self._placed(each).shares()) for each in readings]
            if any(len(each.shares) for each in samples):
                return [each for each in samples if len(each.shares)]
        shares = self.events.shares()
        if self.recording.rounding:  # a time on a bound stands for one just inside it
            span = self.recording.high - self.recording.low
            margin = self.recording.rounding / span / 4
            shares.clip(margin, 1 - margin, out=shares)
        return [Sample(shares)]

    def _placed(self, recording: Recording) -> Events:
        """The events at even places in their cells, which have significant figures.

        Their null law is taken to be that of exact times, which vary more.
        """
        events = self.events
        if recording.is_mode_stated:
            _, counts = self.recording.distinct
            kept = self.recording.is_possible(recording.mode).repeat(counts)
            events = replace(events, times=events.times[kept], system=events.system[kept])
        times = recording.placed_evenly()
        return replace(
            events, times=times.clip(events.each(events.starts), events.each(events.ends))
        )

    @cached_property
    def gaps(self) -> Gaps:
        if self.periods:
            return Gaps.of_periods(self.periods)
        return Gaps.of_times(self.events)

    def renewal_samples(self, increasing: bool) -> list[Sample]:
        if not len(self.gaps.gap):
            raise ValueError(
                "no event lies in a period that is wholly within its window; pass end, and state "
                "rounding_mode"
            )
        return [self.gaps.sample()]

    def without_lowest(self, recording: Recording) -> "EventLog":
        """The events of `recording`, which lacks the earliest time, in windows that start later."""
        kept = slice(len(self.events.times) - len(recording.values), None)
        starts = np.minimum(np.maximum(self.events.starts, recording.low), self.events.ends)
        events = Events(self.events.times[kept], self.events.system[kept], starts, self.events.ends)
        return EventLog(events, recording)

    def notes(self, is_renewal: bool) -> tuple[str, ...]:
        if not self.is_coarse or (is_renewal and not self.periods):
            return self.recording.notes("taken as batches" if is_renewal else KEPT)
        notes = self.recording.notes(PLACED)
        if self.periods and is_renewal:
            if left_out := len(self.periods.period) - self.gaps.size.sum():
                notes += (f"Events in periods that may not be whole are left out: {left_out}.",)
        elif not self.recording.is_mode_stated:
            notes += ("The p-value allows for any direction of rounding.",)
        return notes


def warn_of_default_start(shares: Floats, first: float) -> bool:
    """Warn if the wait for the first event is too long for a constant rate, and a window that
    opens at that event fits much better than a rate that grows as a power of the time from 0."""
    n = len(shares)
    late_start = -n * math.log1p(-shares[0]) if shares[0] < 1 else math.inf
    if late_start < _RARE_WAIT:
        return False
    total = -np.log(shares).sum()
    beta = n / max(total, n / _STEEPEST)
    margin = np.interp(shares[0], [0.65, 0.8], [4.9, 0])  # the farther, the less it takes
    if late_start <= n * math.log(beta) - (beta - 1) * total + margin:
        return False
    warn(
        f"the window starts at 0 by default, but no event comes before {first:.10g}, and that "
        "wait counts as a rise in the rate. Pass the time when watching began as start=TIME, "
        "or start=0 if that is right"
    )
    return True
