"""Event times together with how they were recorded, and the samples that each null tests."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from majorant.common.arrays import Floats
from majorant.recorded.detection import detect_recording
from majorant.recorded.directions import under_each_direction
from majorant.recorded.grid import SHARE_BELOW
from majorant.recorded.notes import ANY_DIRECTION, KEPT, PLACED, notes_on
from majorant.recorded.recording import Recording
from majorant.recorded.tally import most_strays
from majorant.uniformity.known_law import is_too_fine
from majorant.uniformity.periods import Periods
from majorant.uniformity.pvalues import Sample
from majorant.uniformity.renewal import Gaps
from majorant.uniformity.windows import Events


@dataclass(frozen=True, eq=False)
class EventLog:
    """Events, and the `recording` of their times, in the same order."""

    events: Events
    recording: Recording

    @classmethod
    def of(cls, events: Events, rounding: float | None, mode: str) -> "EventLog":
        """Find how the times were recorded, given what the user has stated of that."""
        if events.is_closing().all():
            raise ValueError("each system's only event closes its window; pass end to keep them")
        recording = detect_recording(events.times, rounding, mode)
        if recording.digits and np.isinf(events.ends).any():
            high = math.inf  # The true time of a closing event may lie above the recorded one.
        else:
            high = events.closed_ends().max()
        log = cls(events, replace(recording, low=events.starts.min(), high=high))
        if recording.step and recording.is_mode_stated:
            log._check_direction()
        return log

    def _check_direction(self) -> None:
        """Refuse a stated direction that puts more than a few periods outside their windows."""
        events, recording, grid = self.events, self.recording, self.recording.grid
        assert grid is not None
        starts = recording.positions.repeat(recording.distinct.counts) - SHARE_BELOW[recording.mode]
        is_outside = starts + 1 <= events.for_each_event(grid.denoised_position(events.starts))
        is_outside |= starts >= events.for_each_event(grid.denoised_position(events.ends))
        if is_outside.sum() > most_strays(len(is_outside)):
            raise ValueError(
                f"no time in the window is recorded as {events.times[is_outside.argmax()]:g} with "
                f"rounding_mode={recording.mode!r}; start and end must take in the whole of its "
                "period"
            )

    @cached_property
    def is_coarse(self) -> bool:
        """Whether the times are rounded enough to matter, or the user has said that they are."""
        width = self.recording.rounding
        if width is None:
            return False
        if self.recording.is_width_stated:
            return True
        spans = self.events.closed_ends() - self.events.starts
        chance_of_a_period = self.events.for_each_event(width / np.maximum(spans, width))
        return not is_too_fine(len(self.events.times), float(np.mean(chance_of_a_period)))

    @cached_property
    def periods(self) -> Periods | None:
        """The events counted in periods, if they lie on a coarse even grid."""
        if self.is_coarse and self.recording.step:
            return Periods.of(self.events, self.recording)
        return None

    @cached_property
    def gaps(self) -> Gaps:
        """The gaps between events, in periods if there are any."""
        if self.periods:
            return Gaps.of_periods(self.periods)
        return Gaps.of_times(self.events)

    def poisson_samples(self, increasing: bool) -> list[Sample]:
        """Return the samples to test under the null of a Poisson process."""
        if self.periods:
            return [self.periods.sample(increasing)]
        if self.is_coarse:
            # The times have significant figures. Their null law is taken to be that of exact
            # times, which vary more than placed ones.
            samples = []
            for recording in under_each_direction(self.recording):
                shares = self._placed_events(recording).shares()
                if len(shares):
                    samples.append(Sample(shares))
            if samples:
                return samples
        return [Sample(self._shares_off_the_bounds())]

    def renewal_samples(self, increasing: bool) -> list[Sample]:
        """Return the sample to test under the null of a renewal process, for either alternative."""
        if not len(self.gaps.gap):
            raise ValueError(
                "no event lies in a period that is wholly within its window; pass end, and state "
                "rounding_mode"
            )
        return [self.gaps.sample()]

    def _placed_events(self, directed: Recording) -> Events:
        """Return the events that one direction allows, placed evenly in their intervals."""
        events = self.events
        is_kept = self.recording.is_possible(directed.mode).repeat(self.recording.distinct.counts)
        events = replace(events, times=events.times[is_kept], system=events.system[is_kept])
        starts, ends = events.for_each_event(events.starts), events.for_each_event(events.ends)
        return replace(events, times=directed.placed_evenly().clip(starts, ends))

    def _shares_off_the_bounds(self) -> Floats:
        """Return the shares of the times as they stand, but for a rounded time on a bound.

        Half of that time's rounding interval lies within the window, and it moves to its middle.
        """
        shares = self.events.shares()
        if self.recording.rounding:
            span = self.recording.high - self.recording.low
            margin = self.recording.rounding / span / 4
            shares.clip(margin, 1 - margin, out=shares)
        return shares

    def without_lowest(self, recording: Recording) -> "EventLog":
        """Return the log of `recording`, which lacks the earliest time, with later starts."""
        events = self.events
        dropped = len(events.times) - len(recording.values)
        later = Events(
            times=events.times[dropped:],
            system=events.system[dropped:],
            starts=np.minimum(np.maximum(events.starts, recording.low), events.ends),
            ends=events.ends,
        )
        return EventLog(later, recording)

    def poisson_notes(self) -> tuple[str, ...]:
        """Return the notes of a test of `poisson_samples`."""
        if not self.is_coarse:
            return notes_on(self.recording, KEPT)
        notes = notes_on(self.recording, PLACED)
        if not self.recording.is_mode_stated:
            notes += (ANY_DIRECTION,)
        return notes

    def renewal_notes(self) -> tuple[str, ...]:
        """Return the notes of a test of `renewal_samples`."""
        if not self.periods:
            return notes_on(self.recording, "taken as batches")
        notes = notes_on(self.recording, PLACED)
        left_out = len(self.periods.period) - self.gaps.size.sum()
        if left_out:
            notes += (f"Events in periods that may not be whole are left out: {left_out}.",)
        return notes
