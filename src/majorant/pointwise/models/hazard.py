"""A hazard rate: the events over the time at risk, in the stretches that end at each time."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats, lengths
from majorant.isotonic.ties import pool_ties
from majorant.pointwise.fit import MonotoneFit, Observations
from majorant.pointwise.models.building import REVERSE_THE_DIRECTION, finished, indicators
from majorant.pointwise.models.exposure import (
    TimeSpent,
    exposure,
    exposure_correction,
    time_before,
    totals,
)
from majorant.pointwise.paper.families import POISSON
from majorant.pointwise.paper.groups import Groups, Model
from majorant.pointwise.rounded import lifetimes
from majorant.recorded.detection import detect_recording
from majorant.recorded.grid import SHARE_BELOW
from majorant.recorded.notes import KEPT, notes_on
from majorant.recorded.recording import NOT_STATED, Recording

MODEL = Model(name="monotone_hazard", looks_back=True, advice_if_backwards=REVERSE_THE_DIRECTION)
# A mean number at risk below this is the rounding error of exits less entries.
_NOBODY = 1e-12


def monotone_hazard(
    times: ArrayLike,
    observed: ArrayLike,
    entry: ArrayLike | None = None,
    *,
    increasing: bool = True,
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
    check_direction: bool = True,
) -> MonotoneFit:
    """A monotone hazard rate from right-censored times.

    times: of each subject's event or censoring.
    observed: 1 for an event, and 0 for a censoring.
    entry: the time from which each subject was watched, on the clock of `times`; by default 0.
    increasing: the hazard's direction.
    rounding: the width to which times were recorded; by default read from them. 0 says exact.
    rounding_mode: "nearest", "down" or "up". By default the intervals allow for each.
    check_direction: whether to warn if the data run the other way.

    It assumes independent subjects, whose censoring and entry do not depend on their lifetime.
    Times are exact, or rounded to an even grid or to significant figures; other ties of events
    raise a warning.

    Each distinct time has its events, and the time at risk since the one before. Events that have
    none, as at time 0, are counted with the next time that has some.

    >>> monotone_hazard([1, 2, 3], [1, 0, 1]).estimate
    array([0.2, 0.2, 1. ])
    >>> monotone_hazard([1, 2, 3], [1, 0, 1], entry=[0, 0, 2.5]).estimate.round(2)
    array([0.33, 0.33, 2.  ])
    """
    checks.option(increasing, "increasing", [True, False])
    t, events = checks.sample(times, "times", nonnegative=True), indicators(observed, "observed")
    checks.same_length(times=t, observed=events)
    entries = None if entry is None else checks.sample(entry, "entry", nonnegative=True)
    if entries is not None:
        checks.same_length(times=t, entry=entries)
        checks.require(entries <= t, entries, "entry", "not be later than its time")
    if not t.any():
        raise ValueError("times are all zero, so nobody was ever at risk")

    # On millions of rows each of these arrays is large, so they are dropped once they have served.
    order = np.argsort(t)
    exits, events = t[order], events[order]
    sorted_entries = None if entries is None else entries[order]
    del order
    # Tied censorings, as at the close of a study, are no sign of rounding.
    is_stated = rounding is not None or rounding_mode != NOT_STATED
    is_untied = not is_stated and np.diff(exits[events > 0]).all()
    recording = detect_recording(exits, 0 if is_untied else rounding, rounding_mode, low=0.0)
    of_events = _among_events(recording, events)
    doubts = lifetimes.tie_warnings(of_events)
    if lifetimes.is_coarse(recording if recording.grid else of_events):
        fit = _from_rounded_times(recording, events, sorted_entries, bool(increasing))
    else:
        notes = () if is_untied else notes_on(recording, KEPT)
        del recording, of_events
        fit = MonotoneFit(_from_exact_times(exits, events, entries, bool(increasing)), notes=notes)
    fit.doubts = doubts
    del exits, events
    return finished(fit, Observations(t), check_direction)


def _groups(ends: Floats, events: Floats, at_risk: Floats, n: int, increasing: bool) -> Groups:
    """Return the groups for the stretches from 0 with these ends, events and times at risk.

    A stretch with no time at risk joins the next one that has some, or else the last.
    """
    kept = at_risk > _NOBODY * lengths(ends)
    if not kept.all():
        if not kept.any():
            raise ValueError("each time is zero or equals its entry, so nobody was ever at risk")
        # This is the number, among the kept stretches, of the one that each stretch joins.
        joined = np.minimum(kept.cumsum() - kept, kept.sum() - 1)
        ends, events, at_risk = ends[kept], totals(joined, events), at_risk[kept]
    unit = 1 / ends[-1]
    return Groups(
        model=MODEL,
        family=POISSON,
        n=n,
        times=ends,
        sums=events,
        weights=at_risk * unit,
        increasing=increasing,
        unit=unit,
    )


def _from_exact_times(
    exits: Floats, events: Floats, entries: Floats | None, increasing: bool
) -> Groups:
    """Return a group for each distinct exit, with its events and the time at risk since the last.

    `exits` are sorted, and `events` are in their order. `entries` may be in any order.
    """
    n = len(exits)
    ends, deaths, leaving = pool_ties(exits, np.arange(n), events, np.ones(n))
    until_exit = TimeSpent(through=np.cumsum(leaving[::-1])[::-1], partly=0.0)
    del leaving
    return _groups(ends, deaths, exposure(ends, until_exit, entries), n, increasing)


def _from_rounded_times(
    recording: Recording, events: Floats, entries: Floats | None, increasing: bool
) -> MonotoneFit:
    """Return the fit with a version for each direction of rounding, and each way to take entries.

    A version's groups are its rounding intervals, and each subject exits in the middle of one.
    `events` and `entries` are in the order of the recording's values.
    """
    counts = recording.distinct.counts
    events_by_value = np.add.reduceat(events, counts.cumsum() - counts)
    versions = []
    for mode in recording.modes:
        ends, exits = lifetimes.rounding_intervals(recording, mode)
        deaths = totals(ends.searchsorted(exits), events_by_value, len(ends))
        until_exit = time_before(ends, exits, counts.astype(float))
        for possible in _possible_entries(recording, mode, entries):
            entered = None if possible is None else np.minimum(possible, exits.repeat(counts))
            at_risk = exposure(ends, until_exit, entered)
            at_risk /= exposure_correction(deaths, at_risk / lengths(ends))
            versions.append(_groups(ends, deaths, at_risk, len(events), increasing))
    return lifetimes.joined(versions, recording)


def _possible_entries(
    recording: Recording, mode: str, entries: Floats | None
) -> list[Floats | None]:
    """Return the arrays of true entries that the recorded ones may stand for.

    Entries that lie on the grid of the exits may be rounded as those are, and so stand for the
    midpoints of their intervals, or they may be exact. Any others are exact.
    """
    grid, step = recording.grid, recording.step
    if entries is None or not entries.any() or grid is None or step is None or mode == "nearest":
        return [entries]
    if not grid.holds(entries[entries > 0]).all():
        return [entries]
    midpoints = np.where(entries > 0, entries + (0.5 - SHARE_BELOW[mode]) * step, 0)
    if mode == "up" and (entries >= recording.values).any():  # An exact one would follow its exit.
        return [midpoints]
    return [midpoints, entries]


def _among_events(recording: Recording, events: Floats) -> Recording:
    """Return the recording of the events alone, since censorings may be tied in any way."""
    if not recording.ties or events.all():
        return recording
    return recording.with_values(recording.values[events > 0])
