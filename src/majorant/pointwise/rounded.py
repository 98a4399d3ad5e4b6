"""A hazard or density from rounded values, which show only its average over each cell.

A monotone function at t lies between its values at the two ends of t's cell, and the cells to
either side bound those. So the level holds however coarse the cells, and nothing is drawn at random
unless the precision varies. Where the direction of rounding is open, each is allowed for.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common.arrays import Floats, Integers
from majorant.pointwise import geometry
from majorant.pointwise.cells import lengths
from majorant.pointwise.density import density_fit
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.hazard import exposure, hazard_fit, time_before, totals
from majorant.pointwise.likelihood import DENSITY
from majorant.recorded.recording import Recording
from majorant.recorded.rules import REACH, Grids

_HAIR = 1e-6  # the share of a cell within which a time is on its end
_OFF_GRID = 0.02  # the share of a step that noise may explain
_FEW_TIES = 0.2


@dataclass(eq=False, repr=False)
class RoundedFit(MonotoneFit):
    """`readings` are the fits under each way in which the values may have been recorded. The first
    gives the estimate, and `times` are the upper ends of its cells."""

    readings: tuple[MonotoneFit, ...] = ()

    @property
    def _versions(self) -> tuple[MonotoneFit, ...]:
        return self.readings

    def _standard_estimate(self, t: Floats) -> Floats:
        return self.readings[0]._standard_estimate(t * (1 - 1e-12))

    def constrained(self, at: ArrayLike, value: ArrayLike) -> Callable[[ArrayLike], Any]:
        return self.readings[0].constrained(at, value)

    def _limits(self, t: Floats, level: float, law: str) -> tuple[Floats, Integers]:
        ends, risks, m = np.array([self(t)] * 2), geometry.sound((2, len(t))), len(t)
        for fit in self.readings:
            places, back = np.unique(_ends_of_cells(fit, t), return_inverse=True)
            found, seen = fit._limits(places, level, law)
            picked = [[0], [1]], back.reshape(2, m)
            low, high = found[picked]
            ends = np.array([np.minimum(ends[0], low), np.maximum(ends[1], high)])
            risks = np.maximum(risks, seen[picked])
        if self.family == DENSITY:
            ends[1] = np.minimum(ends[1], 1 / t)
        return ends, risks

    def _test(self, t: Floats, values: Floats, law: str) -> tuple[float, float, Integers]:
        """That of the reading, and of the end of each cell, which the values suit best."""
        if self.family == DENSITY and values[::-1] @ lengths(t[::-1]) > 1 + 1e-12:
            return np.inf, 0.0, geometry.sound(len(t))
        results = []
        for fit in self.readings:
            excess = values - fit(t * (1 - 1e-12))
            lower, higher = _ends_of_cells(fit, t)
            places = np.where(excess > 0, higher, lower)
            # Of points that come to share an end, the one furthest from the estimate is tested.
            order = np.argsort(-np.abs(excess), kind="stable")
            kept = np.sort(order[np.unique(places[order], return_index=True)[1]])
            results.append(fit._test(places[kept], values[kept], law)[:2])
        statistic, pvalue = max(results, key=lambda result: (result[1], -result[0]))
        return statistic, pvalue, self._limits(t, 0.95, law)[1]


def _ends_of_cells(fit: MonotoneFit, t: Floats) -> Floats:
    """Two rows: just past the end of each time's cell where the function is lower, and higher."""
    edges = np.append(0, fit.times)
    cell = np.clip(edges.searchsorted(t), 1, len(edges) - 1)
    start, stop = edges[cell - 1], edges[cell]
    hair = _HAIR * (stop - start)
    ends = np.array(
        [np.where(t < stop - hair, start, stop), np.where(t > start + hair, stop, start)]
    )
    ends = np.maximum(ends * (1 + 1e-14), 1e-9 * edges[1])
    return fit._rising(np.where(t > stop + hair, t, ends))


def matters(recording: Recording) -> bool:
    """Unless it is stated, rounding is passed over while few values are tied, and none often."""
    if recording.rounding is None or any(recording.stated):
        return recording.rounding is not None
    values = recording.values[~recording.in_mass]
    counts = np.unique(values, return_counts=True)[1]
    n = len(values)
    return bool(n - len(counts) > _FEW_TIES * n or counts.max() > max(n ** (1 / 3), 2))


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


def _binned(recording: Recording) -> Iterator[tuple[Recording, Floats, Floats]]:
    """For each open direction: the upper ends of the cells, and a place for each value."""
    for mode in recording.open_modes:
        reading = recording.with_mode(mode)
        lower, upper = reading.cells()
        ends = np.unique([lower, upper])
        even = recording.kind == "grid"
        noise = _OFF_GRID * (recording.rounding or 0) if even else 1e-9 * ends
        ends = ends[np.diff(ends, prepend=0) > noise]
        places = (lower + upper) / 2 if even else reading.spread()
        yield reading, ends, np.minimum(places, ends[-1])


def rounded_density(recording: Recording) -> RoundedFit:
    fits = [
        density_fit(ends, totals(ends.searchsorted(places), None, len(ends)))
        for _, ends, places in _binned(recording)
    ]
    return _together(fits, recording)


def rounded_hazard(
    recording: Recording, events: Floats, entry: Floats | None, increasing: bool
) -> RoundedFit:
    if entry is not None and entry.any() and not recording.stated[1]:
        # With few at risk from the start, a lack of zeros says nothing of the direction.
        modes = ("nearest", "down", "up")[: 2 + bool(recording.values[0] > 0)]
        recording = replace(recording, open_modes=modes)
    fits = []
    for reading, ends, exits in _binned(recording):
        deaths = totals(ends.searchsorted(exits), events, len(ends))
        for entered in _entries(reading, entry):
            started = None if entered is None else np.minimum(entered, exits)
            at_risk = exposure(ends, *time_before(ends, exits), started)
            # Events come before the middle of their cell, the more so the more of them there are.
            share = (
                deaths * lengths(ends) / np.maximum(at_risk, deaths * lengths(ends) / 2 + 1e-300)
            )
            at_risk /= 1 + share**2 / 12
            fits.append(hazard_fit(ends, deaths, at_risk, len(events), increasing))
    return _together(fits, recording)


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


def _together(fits: list[Any], recording: Recording) -> RoundedFit:
    notes = list(recording.notes_if("counted in their cells"))
    if len(recording.open_modes) > 1:
        modes = " or ".join(f"rounding_mode={mode!r}" for mode in recording.open_modes)
        notes.append(f"The intervals allow for {modes}; stating which would narrow them.")
    return RoundedFit(**vars(replace(fits[0], notes=tuple(notes))), readings=tuple(fits))
