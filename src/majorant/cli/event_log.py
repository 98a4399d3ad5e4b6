"""A log of events, as the times, systems and windows that `trend_test` takes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from majorant.cli.log_rows import Log
from majorant.cli.periods import Periods, Windows, find_periods
from majorant.cli.request import Request
from majorant.cli.unread import logs
from majorant.cli.unread.checking import Check
from majorant.reader import dates
from majorant.reader import vocabulary as known
from majorant.reader.fields import is_dated
from majorant.reader.wanted import Kind, Wanted


def _column_in(texts: Sequence[str]) -> str | None:
    """Return the column that --start or --end names, or None if it holds a time or SYSTEM=TIME."""
    text = texts[0] if len(texts) == 1 else ""
    return text if text[:1].isalpha() and "=" not in text and not is_dated(text) else None


def _advice_for_counts(log: Log) -> str | None:
    """Return how to read the column of times as counts, if it is named as those."""
    column, times = log.request.columns["times"], log.times
    is_cumulative = known.CUMULATIVE.occur_in(column.name)
    named = is_cumulative or known.COUNT.occur_in(column.name)
    if not named or known.TIME.occur_in(column.name) or (times % 1).any() or times.min() < 0:
        return None
    if is_cumulative and (np.diff(times) < 0).any():
        return None
    option = f"--frequency {column.argument}" + (" --cumulative" if is_cumulative else "")
    for other in log.request.unread:
        held = other.profile
        named_as_time = known.TIME.occur_in(other.name) and held.holds_quantities and held.ascends
        if held.holds_dates or held.holds_months or named_as_time:
            return f"if they are counts by period, say --column {other.column.argument} {option}"
    return f"if they are counts, give a column of their periods as --column, and say {option}"


def _warn_if_no_times(log: Log) -> None:
    """Warn if the times may be gaps or counts, as their name or their disorder suggests."""
    request, column = log.request, log.request.columns["times"]
    by_system = [log.times[rows] for rows in log.rows_by_system()]
    # Several systems in one log explain the disorder, and have had a warning of their own.
    is_unsorted = any((np.diff(times) < 0).any() for times in by_system)
    if is_unsorted and any(logs.systems(unread) for unread in request.unread):
        is_unsorted = False
    sums = np.array([times.sum() for times in by_system])
    fit_as_gaps = log.times.min() >= 0 and not (sums > log.ends).any()

    clauses = []
    if counts := _advice_for_counts(log):
        clauses.append(counts)
    elif fit_as_gaps and (is_unsorted or known.GAP.occur_in(column.name)):
        clauses.append("if they are the gaps between events, say --intervals")
    if clauses and is_unsorted and "systems" not in request.columns and request.unread:
        clauses.append("if a column names several systems, give it as --systems")
    if clauses:
        taken = f"the values of column {column.label} were taken for the times of events"
        if is_unsorted:
            taken += ", but are not in order"
        request.notes.warn("; ".join([taken, *clauses]))


def _warn_of_uneven_periods(log: Log) -> None:
    ending = "--rounding-mode up"
    if log.date_order and np.isnan(log.starts).any():
        ending += " --start DATE"
    beginning = "--rounding-mode down"
    if np.isnan(log.ends).any():
        beginning += " --end TIME"
    log.request.notes.warn(
        "the times are not evenly spaced, so each count was taken for events at that time; "
        f"if each time ends a period that began at the one before, say {ending}; "
        f"if it begins one, say {beginning}; "
        "if periods of one width are left out, say --rounding WIDTH"
    )


def _warn_if_times_may_end_periods(log: Log, periods: Periods) -> None:
    """Warn if the times were taken to begin their periods, though --start is before them all."""
    if np.array_equal(periods.low, log.times) and (log.starts < log.times.min()).any():
        log.request.notes.warn(
            "each time was taken to begin its period, so no event came between --start and the "
            "first; if each ends its period, say --rounding-mode up; "
            "if it begins it, say --rounding-mode down"
        )


def _place_events(log: Log, sizes: Any, periods: Periods, is_renewal: bool) -> dict[str, Any]:
    """Turn counts by period into events, and give the rounding that their times then have.

    `trend_test` knows periods of one width. In any others the events are placed at random.
    """
    notes = log.request.notes
    log.fit_windows(sizes, periods)
    if is_renewal and periods.are_months:
        periods = log.count_time_in(periods)
        notes.say("So that their counts can change places, the months were taken as equally long.")
    if width := periods.common_width:
        log.place_at_middles(sizes, periods)
        notes.say(f"Each row is {periods.description}.")
        return {"rounding": width, "rounding_mode": "nearest"}

    log.place_at_random(sizes, periods)
    notes.say(f"Each row is {periods.description}; its events were spread at random in it.")
    if is_renewal:
        notes.warn(
            "counts of unequal periods cannot change places, so the test may reject too often "
            "if they vary more than Poisson counts; no option can mend that"
        )
    return {"rounding": 0, "rounding_mode": None}


def _read_columns(
    request: Request, options: dict[str, Any], stated: dict[str, Sequence[str]], gaps: bool
) -> None:
    systems, event = options.pop("systems"), options["event"]
    wanted = {
        "times": Wanted(
            "column",
            options.pop("column"),
            Kind.TIME if gaps else Kind.POSITION,
            prefers_dates=not gaps,
        ),
        "frequency": Wanted("frequency", options.pop("frequency"), optional=True),
        "systems": Wanted("systems", systems, Kind.LABEL, optional=True),
        "observed": Wanted(
            "observed",
            options.pop("observed"),
            Kind.FLAG,
            words=known.STATUS | known.CENSORING if systems or event else known.NOTHING,
            optional=not event,
        ),
    }
    unread_checks: list[Check] = [logs.systems, logs.event_count, logs.end_of_watch]
    if not gaps:
        unread_checks.append(logs.period_exposure)
    for option, texts in stated.items():
        wanted[option] = Wanted(option, _column_in(texts), Kind.POSITION, optional=True)
        if not texts:
            unread_checks.append(logs.window_bound(option, gaps))
    request.read(wanted, unread_checks)
    if "frequency" in request.columns and dates.add_years(request.columns["times"]):
        request.notes.say("The months have no year, so the first was taken to be in 2001.")


def _events_of_each_row(log: Log, cumulative: bool, gaps: bool) -> Any:
    """Return the counts of --frequency, or None if each row is one event."""
    request = log.request
    sizes = request.frequencies()
    if sizes is None:
        if cumulative:
            raise ValueError("--cumulative describes the column of --frequency, so needs one")
        return None
    if cumulative:
        return log.new_events(sizes, gaps)
    never_falls = all((np.diff(sizes[rows]) >= 0).all() for rows in log.rows_by_system())
    if known.CUMULATIVE.occur_in(request.name("frequency")) and never_falls:
        request.notes.warn(
            "each count was taken for new events; if it is of all so far, say --cumulative"
        )
    return sizes


def read_log(request: Request, options: dict[str, Any]) -> dict[str, Any]:
    """Return the arguments of `trend_test`, and take the log's own options out of `options`."""
    stated = {option: options.pop(option) for option in ("start", "end")}
    gaps = options.pop("intervals")
    _read_columns(request, options, stated, gaps)
    event = options.pop("event")
    log = Log(request, stated, gaps)
    sizes = _events_of_each_row(log, options.pop("cumulative"), gaps)

    periods = None
    if gaps:
        lengths = None if sizes is None else log.times.copy()
        log.add_up_gaps()
        if log.starts.any():
            request.notes.warn(
                "the first gap was counted from 0, and not from --start; "
                "if it runs from there, say --start 0, and count any --end from there too"
            )
        if lengths is not None:
            periods = Periods(log.times - lengths, log.times, "a period of its length")
    elif not log.date_order:
        if not stated["start"]:
            dates.refuse_serial_dates(request.columns["times"], log.times)
        if sizes is None:
            _warn_if_no_times(log)

    if "observed" in request.columns:
        happened = request.events("observed", event, sizes) == 1
        log.close_at(~happened)
        log.repeat(happened if sizes is None else np.where(happened, sizes, 0))
    elif sizes is not None:
        windows = Windows(log.starts, log.ends, log.system_of_row)
        periods = periods or find_periods(
            log.times, bool(log.date_order), windows, options["rounding"], options["rounding_mode"]
        )
        if periods:
            if options["rounding_mode"] is None:
                _warn_if_times_may_end_periods(log, periods)
            options |= _place_events(log, sizes, periods, options["null"] == "renewal")
        else:
            _warn_of_uneven_periods(log)
            log.repeat(sizes)
    if log.date_order:
        log.open_at_first_event()
    return log.arguments()
