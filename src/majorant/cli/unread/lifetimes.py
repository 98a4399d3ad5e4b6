"""Unread columns that are named as entry times or censoring flags."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from majorant.cli.unread.checking import Unread
from majorant.common.arrays import Floats
from majorant.reader import vocabulary as known
from majorant.reader.columns import Column
from majorant.reader.events import may_mark_no_event, read_events, surely_marks_no_event
from majorant.reader.notes import Notes, first_few, quoted
from majorant.reader.vocabulary import Words
from majorant.reader.wanted import Kind, Wanted

ENTRY = Words(
    "entry* enter* start* tstart begin* trunc* ltrunc enrol* recruit* eintritt* entrée entrada "
    "ingreso ingresso inicio inizio début"
)
_ENTRY_NAME = re.compile(r"(t|time|age)[ _.]?(0|in)", re.IGNORECASE)
OF_TIME = known.TIME | Words("at of left delayed study obs observation watch window")
_LEAST_SHARE_FITTING = 0.9  # A few impossible entry times are slips, and more are something else.
_CENSORING_FLAG = (
    known.FAILURE
    | known.CENSORING
    | known.ALIVE
    | Words("status fustat delta observed susp* statut estado zustand")
)


def _fits_as_entry(unread: Unread) -> Any:
    """Return whether each value of a column named as entry times lies between origin and time.

    It is None if the column is not so named, or if it would make no difference.
    """
    if not (unread.is_named(ENTRY, OF_TIME) or _ENTRY_NAME.fullmatch(unread.name)):
        return None
    entries, times = unread.values, unread.values_beside(unread.main)
    origins: Any = 0
    if "start" in unread.table.sample:
        origins = unread.values_beside(unread.table.sample["start"])
    if entries is None or times is None or origins is None:
        return None
    if not ((origins < entries).any() and (entries < times).any()):
        return None
    return (origins <= entries) & (entries <= times)


def entry(unread: Unread) -> str | None:
    """Advise --entry for a column of the times at which subjects came under watch."""
    fits = None if unread.was_read("entry") else _fits_as_entry(unread)
    if fits is None or fits.mean() < _LEAST_SHARE_FITTING:
        return None
    if fits.all():
        return f"if it is when each came under watch, say {unread.option('entry')}"
    rows = first_few(unread.column.rows[unread.is_present][~fits])
    return (
        "if it is when each came under watch, the answer is biased; "
        f"it can be read as such once the rows in which it is impossible are mended ({rows})"
    )


def _are_lifetimes(unread: Unread) -> bool:
    """Return whether, by the names, an entry time or a flag would belong to the read column."""
    if known.DURATION.occur_in(unread.main.name):
        return True
    if any(known.DURATION.occur_in(other.name) for other in unread.others):
        return False
    says_so = known.TIME.occur_in(unread.main.name) or known.CENSORING.occur_in(unread.name)
    return says_so or unread.is_alone_but_for_ids


def origin(unread: Unread) -> str | None:
    """Advise --start for a column of the times from which lifetimes run."""
    if unread.was_read("start") or unread.profile.holds_dates:
        return None
    fits = _fits_as_entry(unread)
    if fits is None or not fits.all() or not _are_lifetimes(unread):
        return None
    return (
        f"if lifetimes run from it, say {unread.option('start')}; "
        "if it is a delayed entry, only `majorant hazard` allows for that"
    )


def may_flag_censoring(unread: Unread) -> bool:
    """Return whether a column is named as a status, and could mark some rows as no event."""
    if not unread.is_named(_CENSORING_FLAG, known.BESIDE_STATUS | known.NEGATION | known.STATUS):
        return False
    codes = unread.profile.codes
    in_letters = all(len(value) == 1 and value.isalpha() for value in codes)
    if not codes or not (unread.profile.holds_flags or in_letters):
        return False
    if len(codes) > 1:
        # Only a status is coded by 1 and 2. Under a name such as failure, they number the rows.
        is_status = (known.STATUS | known.CENSORING).occur_in(unread.name)
        return is_status or not (unread.profile.holds_quantities and "0" not in codes)
    if (unread.column.fields == "").any():
        return True
    (value,) = codes
    all_censored = ("1", "yes", "true") if may_mark_no_event(unread.name) else ("0", "s")
    return value in all_censored or known.NO_EVENT.occur_in(value)


def event_flags(column: Column) -> Floats | None:
    """Return the column's events if an option named it, or None if the user would be asked."""
    named = replace(column, wanted=Wanted("observed", column.name, Kind.FLAG))
    try:
        return read_events(named, given=(), if_no_status="", notes=Notes()).flags
    except ValueError:
        return None


def hazard_command(unread: Unread) -> str:
    """Return the command that takes the values for lifetimes, and this column for their status."""
    options = [f"--times {unread.main.argument}", unread.option("observed")]
    status = unread.column.only(unread.is_present)
    if (unread.column.fields == "").any() and len(unread.profile.codes) == 1:
        options.append("--blank 0")
        status = replace(
            unread.column, fields=np.where(unread.is_present, unread.column.fields, "0")
        )
    if event_flags(status) is None:
        options.append("--event VALUE")
    for option in "start", "frequency":
        if unread.was_read(option):
            options.append(f"--{option} {unread.table.columns[option].argument}")
    return f"`majorant hazard` with {' '.join(options)}"


def censoring(unread: Unread) -> str | None:
    """Warn of a status, in a command whose method allows for no censoring."""
    if not may_flag_censoring(unread) or not _are_lifetimes(unread):
        return None
    return (
        f"its {quoted(dict.fromkeys(unread.profile.present))} may mark censored values, which bias "
        f"this answer; if they do, use {hazard_command(unread)}"
    )


def other_status(unread: Unread) -> str | None:
    """Warn of a second column named as a status, if the user did not say which to read."""
    sample = unread.table.sample
    status = sample.get("observed") or sample.get("status")
    if status is None or status.wanted.given or unread.was_read("trials", "negatives"):
        return None
    # A name that says what happened, as "positive" does, leaves no doubt which column is meant.
    if status.wanted.event_words.occur_in(status.name) and status.wanted.option == "status":
        return None
    if not may_flag_censoring(unread) or not unread.profile.is_binary:
        return None
    pairs = set(zip(status.fields, unread.column.fields))
    if len(pairs) == len(set(status.fields)) == len(set(unread.column.fields)):
        return None  # Each column only restates the other.
    option = unread.option(status.wanted.option)
    if surely_marks_no_event(unread.name) or may_mark_no_event(unread.name):
        return f"if it is the status, with 0 for an event, say {option} --event 0"
    return f"if it is the status, say {option}"
