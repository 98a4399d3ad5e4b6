"""Unread columns in a log of events: its systems, counts, windows and closing rows."""

import numpy as np

from majorant.cli.unread.checking import Check, Unread, read_values
from majorant.cli.unread.counts import OF_COUNT, is_exposure, is_named_as_frequency
from majorant.cli.unread.lifetimes import (
    ENTRY,
    OF_TIME,
    event_flags,
    hazard_command,
    may_flag_censoring,
)
from majorant.common.arrays import Floats, Integers
from majorant.reader import vocabulary as known
from majorant.reader.notes import quoted
from majorant.reader.vocabulary import Words

_END = Words("end stop until horizon censor* followup ende fin")
_OF_SYSTEM = known.NUMBERING | Words("id name")


def _systems_of(unread: Unread) -> Integers:
    """Return a number for each sampled row's system, where the unread column is present."""
    if "systems" not in unread.table.sample:
        return np.zeros(int(unread.is_present.sum()), np.int64)
    labels = unread.table.sample["systems"].fields[unread.is_present]
    return np.unique(labels.astype(object), return_inverse=True)[1]


def _largest_of_system(values: Floats, system_of_row: Integers) -> Floats:
    """Return, for each row, the largest value among the rows of its system."""
    largest = np.full(system_of_row.max() + 1, -np.inf)
    np.maximum.at(largest, system_of_row, values)
    return largest[system_of_row]


def systems(unread: Unread) -> str | None:
    """Advise --systems for a column that names the system of each event."""
    named = unread.is_named(known.SYSTEM | known.PERSON | Words("id serial"), _OF_SYSTEM)
    if unread.was_read("systems") or not named:
        return None
    labels = unread.profile
    if len(labels.codes) < 2 or not labels.has_repeats:
        return None
    if labels.holds_quantities and not labels.holds_whole_numbers:
        return None
    return f"if it names the system that each event belongs to, say {unread.option('systems')}"


def event_count(unread: Unread) -> str | None:
    """Advise --frequency for a column that counts events."""
    if unread.was_read("frequency") or known.COUNT.occur_in(unread.main.name):
        return None
    beside = OF_COUNT | known.CUMULATIVE | Words("new total daily weekly monthly")
    named = unread.is_named(known.EVENTS | known.FREQUENCY | Words("cfc"), beside)
    if unread.is_named(Words("failure fault defect event"), beside):
        named |= known.FREQUENCY.occur_in(unread.name)  # "Failure count" is, but not "failure no".
    if not (named or is_named_as_frequency(unread)) or unread.counts is None:
        return None
    option = unread.option("frequency")
    if not known.CUMULATIVE.occur_in(unread.name):
        if unread.profile.counts_up:
            return None  # It numbers the events.
        return f"if it counts the events of each row or period, say {option}"
    if unread.profile.counts_up or not unread.profile.ascends:
        return None
    return f"if it counts the events so far, say {option} --cumulative"


def period_exposure(unread: Unread) -> str | None:
    if not unread.was_read("frequency") or not is_exposure(unread):
        return None
    if len(unread.profile.codes) < 2:
        return None
    return (
        "if it is each period's exposure, "
        f"say --column {unread.column.argument} --intervals to count time by it"
    )


def window_bound(option: str, holds_gaps: bool) -> Check:
    """Return the check for a column that holds the start, or the end, of each system's watch."""

    def check(unread: Unread) -> str | None:
        if not unread.is_named(_END if option == "end" else ENTRY, OF_TIME):
            return None
        bounds, times = unread.values, unread.values_beside(unread.main)
        if bounds is None or times is None or (holds_gaps and option == "start"):
            return None
        system_of_row = _systems_of(unread)
        if holds_gaps:
            times = np.bincount(system_of_row, times).astype(float)[system_of_row]
        is_constant = bounds == _largest_of_system(bounds, system_of_row)
        contains = bounds >= times if option == "end" else bounds <= times
        if not (is_constant.all() and contains.all() and bounds.any()):
            return None
        return f"if it is the {option} of watching, say {unread.option(option)}"

    return check


def end_of_watch(unread: Unread) -> str | None:
    """Warn of a status, which in a log marks the rows that only end a system's watch."""
    if unread.was_read("observed") or not may_flag_censoring(unread):
        return None
    if any(map(systems, unread.others)):
        return None  # With --systems, the status is read too.
    flags = event_flags(unread.column.only(unread.is_present))
    times = read_values(unread.main.only(unread.is_present))
    if flags is not None and times is not None and 0 < flags.sum() < len(flags):
        is_last = times == _largest_of_system(times, _systems_of(unread))
        if is_last[flags == 0].all():
            return f"if it tells events from the end of watching, say {unread.option('observed')}"
    return (
        f"its {quoted(dict.fromkeys(unread.profile.present))} may mark rows that are no events, "
        "though each row counted as one; "
        f"if they are censored lifetimes, use {hazard_command(unread)}"
    )
