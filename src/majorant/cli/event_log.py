"""A log of events, as the times, systems and windows that `trend_test` takes."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from majorant.cli.periods import Periods, Windows, find_periods
from majorant.cli.request import Request
from majorant.cli.unread import logs
from majorant.cli.unread.checking import Check
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.reader import dates
from majorant.reader import vocabulary as known
from majorant.reader.fields import is_dated
from majorant.reader.values import labels
from majorant.reader.wanted import Kind, Wanted


def _column_in(texts: Sequence[str]) -> str | None:
    """--start and --end name a column, unless they hold a time or SYSTEM=TIME."""
    text = texts[0] if len(texts) == 1 else ""
    return text if text[:1].isalpha() and "=" not in text and not is_dated(text) else None


class _Log:
    """The rows of a log, which its methods turn step by step into one row for each event.

    stated: the texts of --start and --end.
    date_order: that of the times, if they are dates.
    names: those of the systems, which `system_of_row` indexes.
    starts, ends: a time for each system, or NaN for none.
    """

    def __init__(self, request: Request, stated: dict[str, Sequence[str]], gaps: bool) -> None:
        self.request = request
        self.stated = stated
        self.date_order = None if gaps else self._find_date_order()
        self.times = self._read_times("times")
        self.names = [""]
        self.system_of_row: Any = np.zeros(len(self.times), np.int8)
        if "systems" in request.columns:
            systems = labels(request.columns["systems"]).astype(object)
            names, self.system_of_row = np.unique(systems, return_inverse=True)
            self.names = names.tolist()
        self.starts = self._read_bounds("start")
        self.ends = self._read_bounds("end")

    def _find_date_order(self) -> str | None:
        columns = self.request.columns
        if dates.holds_dates(columns["times"]):
            texts = [text.rpartition("=")[2] for texts in self.stated.values() for text in texts]
            read = [columns[key] for key in ("times", "start", "end") if key in columns]
            return dates.date_order(read, *texts)
        if not self.stated["start"] and dates.could_be_dates(columns["times"]):
            why = "could be a date or a number; say --date-order ymd or --start 0"
            raise columns["times"].refuse(0, why)
        return None

    def _read_times(self, key: str) -> Floats:
        if self.date_order:
            return dates.days(self.request.columns[key], self.date_order)
        return self.request.numbers(key)

    def _read_bounds(self, option: str) -> Floats:
        bounds = np.full(len(self.names), np.nan)
        if option in self.request.columns:
            values = self._read_times(option)
            bounds[self.system_of_row] = values
            is_constant = bounds[self.system_of_row] == values
            checks.require(is_constant, values, option, "be one time for each system")
            return bounds
        # A time for all systems is applied first, so that SYSTEM=TIME overrides it.
        for text in sorted(self.stated[option], key=lambda text: "=" in text):
            name, is_for_one, time = text.rpartition("=")
            if is_for_one and name not in self.names:
                raise ValueError(f"--{option}: there is no system {name!r}; see --systems")
            which = self.names.index(name) if is_for_one else slice(None)
            value = dates.of_option(time, option, self.date_order)
            bounds[which] = checks.number(value, f"--{option}")
        return bounds

    def rows_by_system(self) -> list[Any]:
        if len(self.names) == 1:
            return [slice(None)]
        sizes = np.bincount(self.system_of_row, minlength=len(self.names))
        return np.split(np.argsort(self.system_of_row, kind="stable"), np.cumsum(sizes)[:-1])

    def repeat(self, sizes: Any) -> None:
        """Have each row so many times. A mask keeps the rows that it marks."""
        self.times, self.system_of_row = self.request.repeated(
            sizes, self.times, self.system_of_row
        )

    def add_up_gaps(self) -> None:
        checks.sample(self.times, "times", nonnegative=True)
        for rows in self.rows_by_system():
            self.times[rows] = np.cumsum(self.times[rows])
        self.starts = np.nan_to_num(self.starts)

    def new_events(self, so_far: Any, gaps: bool) -> Any:
        """Each row's own count, from cumulative ones."""
        new = np.empty_like(so_far)
        for rows in self.rows_by_system():
            places = np.arange(len(new))[rows]
            if not gaps:
                places = places[np.argsort(self.times[places], kind="stable")]
            new[places] = np.diff(so_far[places], prepend=0)
        checks.require(new >= 0, so_far, "frequency", "not fall, as it is --cumulative")
        return new

    def close_at(self, is_closing: Any) -> None:
        """A row that is no event ends its system's watch."""
        last = np.full(len(self.names), -np.inf)
        np.maximum.at(last, self.system_of_row, self.times)
        is_early = is_closing & (self.times < last[self.system_of_row])
        if is_early.any():
            raise ValueError(
                f"{self.request.columns['observed'].place(is_early.argmax())} is no event, so ends "
                "the watch, but later times follow; name the --systems, or leave out rows that "
                "mean nothing with --where. For lifetimes, use `majorant hazard`"
            )
        closed = self.system_of_row[is_closing]
        self.ends[closed] = np.where(np.isnan(self.ends[closed]), last[closed], self.ends[closed])

    def fit_windows(self, sizes: Any, periods: Periods) -> None:
        """A window that is not stated reaches from its system's first period to its last."""
        earliest, latest = np.full((2, len(self.names)), np.nan)
        np.fmin.at(earliest, self.system_of_row, periods.low)
        np.fmax.at(latest, self.system_of_row, periods.high)
        self.starts = np.where(np.isnan(self.starts), earliest, self.starts)
        self.ends = np.where(np.isnan(self.ends), latest, self.ends)
        low, high = self._within_windows(periods)
        is_inside = (low < high) | (sizes == 0)
        checks.require(is_inside, self.times, "times", "name periods between --start and --end")

    def _within_windows(self, periods: Periods) -> tuple[Floats, Floats]:
        low = np.fmax(periods.low, self.starts[self.system_of_row])
        return low, np.fmin(periods.high, self.ends[self.system_of_row])

    def count_time_in(self, periods: Periods) -> Periods:
        """Change to a clock on which each period has the length 1."""
        self.starts, self.ends = periods.in_periods(self.starts), periods.in_periods(self.ends)
        low = periods.in_periods(periods.low)
        return Periods(low, low + 1, periods.description)

    def place_at_middles(self, sizes: Any, periods: Periods) -> None:
        self.times = (periods.low + periods.high) / 2
        self.repeat(sizes)

    def place_at_random(self, sizes: Any, periods: Periods) -> None:
        """Under a constant rate, times that are drawn within their periods are as good as exact."""
        low, high = self._within_windows(periods)
        low, high, self.system_of_row = self.request.repeated(sizes, low, high, self.system_of_row)
        self.times = np.random.default_rng([self.request.seed, 1]).uniform(low, high)

    def open_at_first_event(self) -> None:
        """Dates have no natural zero."""
        is_kept = np.ones(len(self.times), bool)
        for system, rows in enumerate(self.rows_by_system()):
            places = np.arange(len(is_kept))[rows]
            if np.isnan(self.starts[system]) and len(places):
                first = places[self.times[places].argmin()]
                self.starts[system] = self.times[first]
                is_kept[first] = False
        if not is_kept.all():
            self.request.notes.say("The first event opens the window and is left out; see --start.")
            self.repeat(is_kept)

    def arguments(self) -> dict[str, Any]:
        """Those of `trend_test`."""
        starts = [None if math.isnan(time) else time for time in self.starts.tolist()]
        ends = [None if math.isnan(time) else time for time in self.ends.tolist()]
        if None in ends:
            self.request.notes.say("The last event closes the window and is left out; see --end.")
        if "systems" not in self.request.columns:
            return {"times": self.times, "start": starts[0], "end": ends[0]}
        return {
            "times": self.times,
            "systems": np.array(self.names)[self.system_of_row],
            "start": None if set(starts) == {None} else dict(zip(self.names, starts)),
            "end": dict(zip(self.names, ends)),
        }


def _advice_for_counts(log: _Log) -> str | None:
    """If the column that was taken for times is named as counts, how to read it as those."""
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


def _warn_if_no_times(log: _Log) -> None:
    """The column may hold gaps or counts, if its name says so or its values are out of order."""
    request, column = log.request, log.request.columns["times"]
    by_system = [log.times[rows] for rows in log.rows_by_system()]
    # Several systems in one log explain the disorder, and have had a warning of their own.
    is_unsorted = any((np.diff(times) < 0).any() for times in by_system) and not any(
        map(logs.systems, request.unread)
    )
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


def _warn_of_uneven_periods(log: _Log) -> None:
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


def _place_events(log: _Log, sizes: Any, periods: Periods, is_renewal: bool) -> dict[str, Any]:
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


def _events_of_each_row(log: _Log, cumulative: bool, gaps: bool) -> Any:
    """The counts of --frequency, or None if each row is one event."""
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
    """The arguments of `trend_test`. The options that describe the log are taken from `options`."""
    stated = {option: options.pop(option) for option in ("start", "end")}
    gaps = options.pop("intervals")
    _read_columns(request, options, stated, gaps)
    event = options.pop("event")
    log = _Log(request, stated, gaps)
    sizes = _events_of_each_row(log, options.pop("cumulative"), gaps)

    periods = None
    if gaps:
        lengths = None if sizes is None else log.times.copy()
        log.add_up_gaps()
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
            options |= _place_events(log, sizes, periods, options["null"] == "renewal")
        else:
            _warn_of_uneven_periods(log)
            log.repeat(sizes)
    if log.date_order:
        log.open_at_first_event()
    return log.arguments()
