"""A hazard or density from rounded values, which are counted in their cells.

There is one fit for each direction of rounding that is possible, and `RoundedFit` joins them.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from majorant.common.arrays import Floats
from majorant.pointwise.cells import lengths
from majorant.pointwise.density import density_fit
from majorant.pointwise.envelope import RoundedFit
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.hazard import exposure, hazard_fit, time_before, totals
from majorant.recorded.grid import SHARE_BELOW, Grid
from majorant.recorded.notes import notes_on
from majorant.recorded.recording import Recording
from majorant.recorded.validity import UNEVEN_TIES

# Rounding that ties under a fifth of the values changes no interval by much.
_FEW_TIES = 0.2


def is_coarse(recording: Recording) -> bool:
    """Unless it is stated, rounding is passed over while few values are tied, and none often."""
    if recording.grid is None:
        return recording.has_unexplained_ties and len(recording.positions) > 1
    if recording.is_width_stated or recording.is_mode_stated:
        return True
    points, counts = recording.distinct
    counts = counts[~np.isin(points, recording.masses)]
    n = counts.sum()
    return bool(n - len(counts) > _FEW_TIES * n or counts.max() > max(n ** (1 / 3), 2))


def among_events(recording: Recording, events: Floats) -> Recording:
    """The recording of the events alone, since censorings may be tied in any way."""
    if not recording.ties or events.all():
        return recording
    return recording.with_values(recording.values[events > 0])


def tie_warnings(recording: Recording) -> tuple[str, ...]:
    """The warning, if values are tied where no continuous law would tie them.

    A heap of values that were rounded to 0 is no point mass, since a falling function may be that
    steep there.
    """
    if not recording.ties or (recording.is_width_stated and recording.grid is None):
        return ()
    if recording.has_unexplained_ties or recording.has_uneven_counts:
        return (UNEVEN_TIES,)
    masses = recording.masses[recording.masses > (recording.step or -1.0)]
    if len(masses):
        return (
            f"the values have a point mass at {masses[0]:g}, where the function is infinite and so "
            "not monotone. No option can mend that",
        )
    return ()


def _cells(recording: Recording, mode: str) -> tuple[Floats, Floats]:
    """The upper ends of the cells, with any empty stretches; and each distinct value's midpoint.

    Zeros that were rounded up have no cell. They are counted in the first.
    """
    grid = recording.grid or Grid.through(recording.distinct[0])
    starts = recording.positions - SHARE_BELOW[mode]
    zero = grid.denoised_position(0.0)
    starts = np.where(starts + 1 > zero, starts, starts + 1)
    edges = np.union1d(starts, starts + 1)
    midpoints = (np.maximum(grid.value(starts), 0) + grid.value(starts + 1)) / 2
    return grid.value(edges[edges > zero]), midpoints


def rounded_density(recording: Recording) -> RoundedFit:
    counts = recording.distinct[1].astype(float)
    fits = []
    for mode in recording.modes:
        ends, midpoints = _cells(recording, mode)
        fits.append(density_fit(ends, totals(ends.searchsorted(midpoints), counts, len(ends))))
    return _joined(fits, recording)


def rounded_hazard(
    recording: Recording, events: Floats, entry: Floats | None, increasing: bool
) -> RoundedFit:
    """`events` and `entry` are in the order of the recording's values."""
    _, counts = recording.distinct
    events_by_value = np.add.reduceat(events, counts.cumsum() - counts)
    fits = []
    for mode in recording.modes:
        ends, exits = _cells(recording, mode)
        deaths = totals(ends.searchsorted(exits), events_by_value, len(ends))
        through, partly = time_before(ends, exits, counts.astype(float))
        for entered in _entries(recording, mode, entry):
            started = None if entered is None else np.minimum(entered, exits.repeat(counts))
            at_risk = exposure(ends, through, partly, started)
            at_risk /= _exposure_correction(deaths, at_risk / lengths(ends))
            fits.append(hazard_fit(ends, deaths, at_risk, len(events), increasing))
    return _joined(fits, recording)


def _exposure_correction(deaths: Floats, at_risk: Floats) -> Floats:
    """Events come before the middle of their cell, the more so the more of them there are. This is
    the factor that makes its rate −log(1 − q), with half a survivor where there was none."""
    half = deaths / np.maximum(2 * at_risk, deaths + 1e-300)
    capped = np.minimum(half, deaths / (deaths + 1))
    return np.maximum(1 + half**2 / 3, np.arctanh(capped) / np.maximum(half, 1e-300))


def _entries(recording: Recording, mode: str, entry: Floats | None) -> list[Floats | None]:
    """Entries that lie on the times' grid may be rounded as they are, or may be exact."""
    grid, step = recording.grid, recording.step
    if entry is None or not entry.any() or grid is None or step is None or mode == "nearest":
        return [entry]
    if not grid.holds(entry[entry > 0]).all():
        return [entry]
    midpoints = np.where(entry > 0, entry + (0.5 - SHARE_BELOW[mode]) * step, 0)
    if mode == "up" and (entry >= recording.values).any():  # an exact entry would follow its exit
        return [midpoints]
    return [midpoints, entry]


def _joined(fits: Sequence[MonotoneFit], recording: Recording) -> RoundedFit:
    notes = notes_on(recording, "counted in their cells")
    if not recording.is_mode_stated:
        notes += (
            "The estimate takes them as rounded to nearest, and the intervals allow for any "
            "direction; stating rounding_mode would narrow them.",
        )
    return RoundedFit(**vars(replace(fits[0], notes=notes)), readings=tuple(fits))
