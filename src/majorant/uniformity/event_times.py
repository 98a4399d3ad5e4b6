"""Event times as people record them: in periods, and on a calendar that starts long before them."""

import math
from dataclasses import replace

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.validity import doubt
from majorant.recorded.choice import likeliest
from majorant.recorded.reading import read
from majorant.recorded.recording import Recording
from majorant.uniformity.shares import cautious, is_too_fine
from majorant.uniformity.windows import Events

_STEEPEST = 5.0  # the largest β of a power law that passes for a real trend
_RARE_WAIT = math.log(2000)
_AT_A_TIME = 1 << 16  # events, so that a long log is spread with no further copy


def _cells(recording: Recording, events: Events) -> tuple[Floats, Floats]:
    window = events.each(events.starts), events.each(events.ends)
    lower, upper = (np.clip(end, *window, out=end) for end in recording.cells())
    return lower, upper


def _masses(recording: Recording, events: Events) -> Floats:
    lower, upper = _cells(recording, events)
    spans = events.each(events.closed_at(upper).ends - events.starts)
    upper -= lower
    return np.divide(upper, spans, out=upper, where=spans > 0)


def _likeliest_reading(recording: Recording, events: Events) -> tuple[Recording, Events]:
    """At a constant rate the direction bears on the end cells alone, so it is read from them.

    If both hold events, `start` and `end` may also be the names of the first and last periods.
    """
    if recording.stated[1]:
        return recording, events
    readings = [(recording.with_mode(mode), events) for mode in recording.open_modes]
    width, times = recording.rounding or 0.0, events.times
    on_ends = [np.abs(times - events.each(x)) < 0.01 * width for x in (events.starts, events.ends)]
    if recording.kind == "grid" and all(on_end.any() for on_end in on_ends):
        remark = "The window was taken to include the whole of its first and last periods."
        inclusive = replace(recording.with_mode("down"), remarks=(remark,))
        readings.append((inclusive, replace(events, ends=events.ends + width)))
    return readings[likeliest(_masses(*each) for each in readings)]


def recorded_shares(
    events: Events, rounding: float | None, mode: str, decreasing: bool, rng: np.random.Generator
) -> tuple[Floats, int, Recording, tuple[str, ...]]:
    """The sorted shares to test, how many events closed a window, the recording, and the notes."""
    recording, kept = read(events.times, rounding, mode), ~events.closing()
    closers = len(kept) - int(kept.sum())
    if not kept.any():
        raise ValueError("each system's only event closes its window; pass end to keep them")
    recording.doubt_repeats()
    if recording.rounding is None and recording.in_mass.any():
        doubt(
            "many events share one time, which those of a Poisson process never do. Count each "
            "batch once; no option can mend it"
        )
    if recording.rounding is None:
        return events.shares(), closers, recording, recording.notes_if_kept
    recording = recording.with_masses_spread().shuffled(rng)
    mass = _masses(recording, events).mean(where=kept)
    if is_too_fine(recording, shares := events.shares(), mass):
        return shares, closers, recording, recording.notes_if_kept

    del shares
    recording, events = _likeliest_reading(cautious(recording, decreasing), events)
    (lower, times), notes = _cells(recording, events), recording.notes
    outside = np.empty(len(times), bool)
    for start in range(0, len(times), _AT_A_TIME):
        part = slice(start, start + _AT_A_TIME)
        widths = times[part] - lower[part]
        outside[part] = widths < 1e-6 * (recording.rounding or 0.0)
        times[part] -= rng.random(len(widths)) * widths
    if any(recording.stated) and recording.kind == "grid" and outside.any():
        raise ValueError(
            f"no time in the window is recorded as {events.times[outside.argmax()]:g} with "
            f"rounding_mode={recording.mode!r}; start and end must take in the whole of its period"
        )
    if decreasing and closers:
        # Watching may have stopped early in the last cell, which would pass for a fall in the rate.
        closed = events.closed_at(lower)
        shares = closed.as_shares(times)[times <= closed.ends[events.system]]
        if (left_out := len(times) - len(shares)) > closers:
            notes += (f"With no end, the {left_out} events of the last period are left out.",)
        if len(shares) == 0:
            raise ValueError("all events lie in the period that closes the window; pass end")
        return np.sort(shares), closers, recording, notes
    del lower
    system = events.system[np.argsort(times)] if len(events.ends) > 1 else events.system
    times.sort()
    return replace(events, times=times, system=system).shares(), closers, recording, notes


def doubt_default_start(shares: Floats, first: float) -> None:
    """Warn if the wait for the first event is too long for a constant rate, and a window that
    opens at that event fits much better than a rate that grows as a power of the time from 0."""
    n = len(shares)
    late_start = -n * math.log1p(-shares[0]) if shares[0] < 1 else math.inf
    if late_start < _RARE_WAIT:
        return
    total = -np.log(shares).sum()
    beta = n / max(total, n / _STEEPEST)
    margin = np.interp(shares[0], [0.65, 0.8], [4.9, 0])  # the farther, the less it takes
    if late_start > n * math.log(beta) - (beta - 1) * total + margin:
        doubt(
            f"the window starts at 0 by default, but no event comes before {first:.10g}, and that "
            "wait counts as a rise in the rate. Pass the time when watching began as start=TIME, "
            "or start=0 if that is right"
        )
