"""The cells of a hazard or density from rounded values, under each way of reading them.

Values are counted in their cells. Only where the precision varies are they first spread over them,
by a fixed stream, so the same data always give the same answer.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from majorant.common.arrays import Floats
from majorant.pointwise.cells import lengths
from majorant.pointwise.density import density_fit
from majorant.pointwise.envelope import RoundedFit
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.hazard import exposure, hazard_fit, time_before, totals
from majorant.recorded.reading import read
from majorant.recorded.recording import Recording
from majorant.recorded.regularity import is_irregular, with_faint_heaps
from majorant.recorded.rules import REACH, Grids, Points
from majorant.recorded.ties import has_holes

_OFF_GRID = 0.02  # the share of a step that noise may explain
_FEW_TIES = 0.2
_LARGE_HEAP = 1.5  # its share of the values, times √n
_STEP_AS_HEAP = 0.07  # a step in the counts at a round number can pass for a share below this
_TOWER = 3  # times the most events elsewhere


def read_positive(ordered: Floats, rounding: float | None, mode: str) -> Recording:
    """A heap in the cell next to 0 is no point mass: a falling function may be that steep there."""
    recording = read(ordered, rounding, mode, low=0.0)
    if recording.rounding is None or not recording.in_mass.any():
        return recording
    first = recording.values <= min(recording.values[0], recording.rounding * (1 + _OFF_GRID))
    return replace(recording, in_mass=recording.in_mass & ~first)


def matters(recording: Recording) -> bool:
    """Unless it is stated, rounding is passed over while few values are tied, and none often."""
    if recording.rounding is None or any(recording.stated):
        return recording.rounding is not None
    runs, sizes = recording.pooled()
    counts = sizes[~runs.in_mass]
    n = counts.sum()
    return bool(n - len(counts) > _FEW_TIES * n or counts.max() > max(n ** (1 / 3), 2))


def among_events(recording: Recording, events: Floats) -> Recording:
    """A heap of censorings, as at the close of a study, makes no mass of the events there."""
    if not recording.in_mass.any():
        return recording
    _, which = np.unique(recording.values, return_inverse=True)
    counts, heaped = totals(which, events), totals(which, recording.in_mass.astype(float)) > 0
    towering = counts > _TOWER * (counts[~heaped].max(initial=0) + 1)
    return replace(recording, in_mass=recording.in_mass & ((events == 0) | towering[which]))


def unexplained_ties(recording: Recording, events: Floats | None = None) -> tuple[str, ...]:
    """The complaint, if values are tied where no continuous law would tie them."""
    if recording.ties == 0 or recording.stated[0]:
        return ()
    massed = recording.values[recording.in_mass & (True if events is None else events > 0)]
    if len(massed) > 1:
        return (
            f"{len(massed)} values form a point mass, as at {massed[0]:g}, where the function is "
            "infinite and so not monotone. No option can mend that",
        )
    return (recording.repeats_warning,) if recording.repeats_warning else ()


def _other_readings(recording: Recording) -> list[Recording]:
    """Those that the counts leave open: faint heaps, and cells that leave no gaps."""
    if recording.stated[0]:
        return []
    readings = [heaped] if (heaped := with_faint_heaps(recording)) else []
    (points, counts), width = recording.distinct, recording.rounding or 0.0
    if has_holes(points, counts, width) if recording.kind == "grid" else is_irregular(recording):
        gaps = np.pad(np.diff(points), 1, mode="edge")
        rule = Points(points, gaps[:-1], gaps[1:], width)
        readings.append(replace(recording, kind="varying", rule=rule))
    return readings


def _pooled(recording: Recording, events: Floats) -> tuple[Recording, Floats | None, Floats]:
    """On a grid, tied rows are alike: one for each run, its size, and its events."""
    if recording.kind != "grid":
        return recording, None, events
    runs, sizes = recording.pooled()
    return runs, sizes.astype(float), np.add.reduceat(events, sizes.cumsum() - sizes)


def _binned(recording: Recording) -> Iterator[tuple[Recording, Floats, Floats]]:
    """For each open direction: the upper ends of the cells, and a place for each value."""
    for mode in recording.open_modes:
        reading = recording.with_mode(mode)
        lower, upper = reading.cells()
        ends = np.union1d(lower, upper)
        even = recording.kind == "grid"
        noise = _OFF_GRID * (recording.rounding or 0) if even else 1e-9 * ends
        ends = ends[lengths(ends) > noise]
        places = (lower + upper) / 2 if even else reading.spread()
        del lower, upper  # a generator would keep them
        yield reading, ends, np.minimum(places, ends[-1], out=places)


def rounded_density(recording: Recording) -> RoundedFit:
    fits, readings = [], [recording, *_other_readings(recording)]
    for each in readings:
        runs, _, counts = _pooled(each, np.ones(len(each.values)))
        fits += [
            density_fit(ends, totals(ends.searchsorted(places), counts, len(ends)))
            for _, ends, places in _binned(runs)
        ]
    return _together(fits, readings)


def rounded_hazard(
    recording: Recording, events: Floats, entry: Floats | None, increasing: bool
) -> RoundedFit:
    if entry is not None and entry.any() and not recording.stated[1]:
        # With few at risk from the start, a lack of zeros says nothing of the direction.
        modes = ("nearest", "down", "up")[: 2 + bool(recording.values[0] > 0)]
        recording = replace(recording, open_modes=modes)
    readings = [recording, *_other_readings(recording)]
    if len(readings) > 1:  # tied rows are then told apart, and their order must not matter
        order = np.lexsort([key for key in (entry, events, recording.values) if key is not None])
        events, entry = events[order], None if entry is None else entry[order]
    fits = [fit for each in readings for fit in _hazards(each, events, entry, increasing)]
    return _together(fits, readings)


def _hazards(
    recording: Recording, events: Floats, entry: Floats | None, increasing: bool
) -> list[MonotoneFit]:
    fits, n = [], len(events)
    runs, sizes, events = _pooled(recording, events) if entry is None else (recording, None, events)
    for reading, ends, exits in _binned(runs):
        deaths = totals(ends.searchsorted(exits), events, len(ends))
        for entered in _entries(reading, entry):
            started = None if entered is None else np.minimum(entered, exits)
            at_risk = exposure(ends, *time_before(ends, exits, sizes), started)
            at_risk /= _haste(deaths, at_risk / lengths(ends))
            fits.append(hazard_fit(ends, deaths, at_risk, n, increasing))
    return fits


def _haste(deaths: Floats, at_risk: Floats) -> Floats:
    """Events come before the middle of their cell, the more so the more of them there are. This is
    the factor that makes its rate −log(1 − q), with half a survivor where there was none."""
    half = deaths / np.maximum(2 * at_risk, deaths + 1e-300)
    capped = np.minimum(half, deaths / (deaths + 1))
    return np.maximum(1 + half**2 / 3, np.arctanh(capped) / np.maximum(half, 1e-300))


def _entries(reading: Recording, entry: Floats | None) -> list[Floats | None]:
    """Entries that lie on the times' grid may be rounded as they are, or may be exact."""
    step = min(reading.rule.widths) if isinstance(reading.rule, Grids) else 0
    below, above = REACH[reading.mode]
    if entry is None or not entry.any() or step == 0 or below == above:
        return [entry]
    steps = (entry[entry > 0] - reading.values[~reading.in_mass][0]) / step
    if np.abs(steps - steps.round()).max() > _OFF_GRID:
        return [entry]
    middles = np.where(entry > 0, entry + (above - below) / 2 * step, 0)
    impossible = reading.mode == "up" and (entry >= reading.values).any()
    return [middles] if impossible else [middles, entry]


def _too_coarse(readings: Sequence[Recording]) -> tuple[str, ...]:
    """Spread evenly, a heap that is wider than the middle half of the values bends the function."""
    for reading in readings:
        if reading.kind == "mixed" and isinstance(rule := reading.rule, Grids):
            x, width = reading.values, rule.widths[-1]
            is_wide = width > x[3 * len(x) // 4] - x[len(x) // 4]
            if is_wide and rule.shares[-1] > max(_LARGE_HEAP / math.sqrt(len(x)), _STEP_AS_HEAP):
                return (
                    f"many values seem to heap on multiples of {width:.6g}, which is too coarse to "
                    "undo. No option can mend that",
                )
    return ()


def _together(fits: Sequence[MonotoneFit], readings: Sequence[Recording]) -> RoundedFit:
    recording, doubts = readings[0], _too_coarse(readings)
    notes = list(recording.notes_if("counted in their cells"))
    if len(recording.open_modes) > 1:
        modes = " or ".join(f"rounding_mode={mode!r}" for mode in recording.open_modes)
        notes.append(f"The intervals allow for {modes}; stating which would narrow them.")
    if len(readings) > 1:
        notes.append("The counts are uneven, so the intervals also allow for heaps or wider cells.")
    return RoundedFit(
        **vars(replace(fits[0], notes=tuple(notes), doubts=doubts)), readings=tuple(fits)
    )
