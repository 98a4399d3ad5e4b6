"""A log of events, as the times, systems and windows that `trend_test` takes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from majorant.cli.periods import periods
from majorant.cli.request import Request
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.reading import dates
from majorant.reading import vocabulary as known
from majorant.reading.cells import is_dated
from majorant.reading.choosing import Kind, Wanted


def _column_in(texts: Sequence[str]) -> str | None:
    """--start and --end name a column, unless they hold a time or SYSTEM=TIME."""
    text = texts[0] if len(texts) == 1 else ""
    return text if text[:1].isalpha() and "=" not in text and not is_dated(text) else None


class _Log:
    """`who` numbers each row's system. A bound has a time for each system, or NaN for none."""

    def __init__(self, request: Request, stated: dict[str, Sequence[str]], gaps: bool) -> None:
        self.request, self.stated, self.order = request, stated, None
        column, columns = request.columns["times"], request.columns
        if not gaps and dates.holds_dates(column):
            texts = [text.rpartition("=")[2] for texts in stated.values() for text in texts]
            read = [columns[key] for key in ("times", "start", "end") if key in columns]
            self.order = dates.date_order(read, *texts)
        elif not gaps and not stated["start"] and dates.could_be_dates(column):
            raise column.refuse(0, "could be a date or a number; say --date-order ymd or --start 0")
        self.times = self._times("times")
        self.names = [""]
        self.who: Any = np.zeros(len(self.times), np.int8)
        if "systems" in columns:
            names, self.who = np.unique(
                columns["systems"].cells.astype(object), return_inverse=True
            )
            self.names = names.tolist()
        self.start, self.end = self._bound("start"), self._bound("end")

    def _times(self, key: str) -> Floats:
        column = self.request.columns[key]
        return dates.days(column, self.order) if self.order else self.request.numbers(key)

    def _bound(self, option: str) -> Floats:
        bound = np.full(len(self.names), np.nan)
        if option in self.request.columns:
            bound[self.who] = values = self._times(option)
            checks.require(bound[self.who] == values, values, option, "be one time for each system")
            return bound
        for text in sorted(self.stated[option], key=lambda text: "=" in text):
            name, is_one, time = text.rpartition("=")
            if is_one and name not in self.names:
                raise ValueError(f"--{option}: there is no system {name!r}; see --systems")
            which = self.names.index(name) if is_one else slice(None)
            bound[which] = checks.number(dates.of_option(time, option, self.order), f"--{option}")
        return bound

    def each_system(self) -> list[Any]:
        """The rows of each."""
        if len(self.names) == 1:
            return [slice(None)]
        sizes = np.bincount(self.who, minlength=len(self.names))
        return np.split(np.argsort(self.who, kind="stable"), np.cumsum(sizes)[:-1])

    def repeat(self, sizes: Any) -> None:
        self.times, self.who = self.request.repeated(sizes, self.times, self.who)

    def accumulate(self) -> None:
        checks.sample(self.times, "times", nonnegative=True)
        for rows in self.each_system():
            self.times[rows] = np.cumsum(self.times[rows])

    def new_events(self, so_far: Any, gaps: bool) -> Any:
        new = np.empty_like(so_far)
        for rows in self.each_system():
            own = np.arange(len(new))[rows]
            own = own if gaps else own[np.argsort(self.times[own], kind="stable")]
            new[own] = np.diff(so_far[own], prepend=0)
        checks.require(new >= 0, so_far, "frequency", "not fall, as it is --cumulative")
        return new

    def close_at(self, closing: Any) -> None:
        """A row that is no event ends its system's watch."""
        last = np.full(len(self.names), -np.inf)
        np.maximum.at(last, self.who, self.times)
        early = closing & (self.times < last[self.who])
        if early.any():
            raise ValueError(
                f"{self.request.columns['observed'].place(early.argmax())} is no event, so ends "
                "the watch, but later times follow; name the --systems, or leave out rows that "
                "mean nothing with --where. For lifetimes, use `majorant hazard`"
            )
        closed = self.who[closing]
        self.end[closed] = np.where(np.isnan(self.end[closed]), last[closed], self.end[closed])

    def spread(self, sizes: Any, gaps: Floats | None, options: dict[str, Any]) -> None:
        """Put each period's events at random within it, which a constant rate makes exact."""
        found = periods(self.times, gaps, bool(self.order), self.start, self.end, self.who, options)
        if found is None:
            self.request.notes.warn(
                "the times are not evenly spaced, so each count was taken for events at that time; "
                "if each time ends a period that began at the one before, say --rounding-mode up, "
                "or down if it begins one; if periods are left out, give their width as --rounding"
            )
            return self.repeat(sizes)
        for bound, edges, extreme in (
            (self.start, found.low, np.fmin),
            (self.end, found.high, np.fmax),
        ):
            own = np.full(len(bound), np.nan)
            extreme.at(own, self.who, edges)
            np.copyto(bound, own, where=np.isnan(bound))
        low, high = (
            np.fmax(found.low, self.start[self.who]),
            np.fmin(found.high, self.end[self.who]),
        )
        inside = (low < high) | (sizes == 0)
        checks.require(inside, self.times, "times", "name periods between --start and --end")
        low, high, self.who = self.request.repeated(sizes, low, high, self.who)
        self.times = np.random.default_rng([self.request.seed, 1]).uniform(low, high)
        self.request.notes.say(f"Each row is {found.what}; its events were spread at random in it.")
        options |= {"rounding": 0, "rounding_mode": None}

    def open_at_first(self) -> None:
        """Dates have no natural zero."""
        kept = np.ones(len(self.times), bool)
        for system, rows in enumerate(self.each_system()):
            own = np.arange(len(kept))[rows]
            if np.isnan(self.start[system]) and len(own):
                first = own[self.times[own].argmin()]
                self.start[system], kept[first] = self.times[first], False
                self.request.notes.say(
                    "The first event opens the window and is left out; see --start."
                )
        self.repeat(kept)

    def doubt_meaning(self) -> None:
        """Whether the column may hold gaps or counts, rather than the times of events."""
        column, times = self.request.columns["times"], self.times
        steps = [np.diff(times[rows]) for rows in self.each_system()]
        unsorted = any((each < 0).any() for each in steps)
        unsorted &= not any("--systems" in doubt for doubt in self.request.notes.warnings)
        named = known.GAP.occur_in(column.name)
        doubts = ["if they are the gaps between events, say --intervals"] * (unsorted or named)
        so_far = known.CUMULATIVE.occur_in(column.name)
        counts = (so_far or known.COUNT.occur_in(column.name)) and not known.TIME.occur_in(
            column.name
        )
        period = next(iter(self.request.unread.periods()), "PERIOD" * counts)
        if (counts or unsorted) and period and (times == times.round()).all():
            options = f"--column {period} --frequency {column.argument}{' --cumulative' * so_far}"
            doubts.insert(not counts, f"if they are counts by period, say {options}")
        if doubts:
            self.request.notes.warn(
                f"the values of column {column.label} were taken for the times of events"
                f"{', but are not in order' * unsorted}; {'; '.join(doubts)}"
            )

    def arguments(self) -> dict[str, Any]:
        starts, ends = ([None if t != t else t for t in b.tolist()] for b in (self.start, self.end))
        if None in ends:
            self.request.notes.say("The last event closes the window and is left out; see --end.")
        if "systems" not in self.request.columns:
            return {"times": self.times, "start": starts[0], "end": ends[0]}
        return {
            "times": self.times,
            "systems": np.array(self.names)[self.who],
            "start": None if set(starts) == {None} else dict(zip(self.names, starts)),
            "end": dict(zip(self.names, ends)),
        }


def read_log(request: Request, options: dict[str, Any]) -> dict[str, Any]:
    """The options that describe the log are taken out of `options`."""
    stated = {option: options.pop(option) for option in ("start", "end")}
    systems, event, gaps = options.pop("systems"), options.pop("event"), options.pop("intervals")
    status = known.STATUS | known.EITHER_WAY if systems or event else known.NOTHING
    request.read(
        times=Wanted("column", options.pop("column"), Kind.TIME if gaps else Kind.POSITION),
        frequency=Wanted("frequency", options.pop("frequency"), optional=True),
        systems=Wanted("systems", systems, Kind.LABEL, optional=True),
        observed=Wanted("observed", options.pop("observed"), Kind.FLAG, (), status, not event),
        **{o: Wanted(o, _column_in(t), Kind.POSITION, optional=True) for o, t in stated.items()},
    )
    if "frequency" in request.columns and dates.add_years(request.columns["times"]):
        request.notes.say("The months have no year, so the first was taken to be in 2001.")
    log, sizes = _Log(request, stated, gaps), request.frequencies()
    if options.pop("cumulative"):
        if sizes is None:
            raise ValueError("--cumulative describes the column of --frequency, so needs one")
        sizes = log.new_events(sizes, gaps)
    elif sizes is not None and known.CUMULATIVE.occur_in(request.name("frequency")):
        request.notes.warn(
            "each count was taken for new events; if it is of all so far, say --cumulative"
        )
    lengths = log.times.copy() if gaps and sizes is not None else None
    if gaps:
        log.accumulate()
        log.start = np.nan_to_num(log.start)
    elif not log.order:
        if not stated["start"]:
            dates.refuse_serial_dates(request.columns["times"], log.times)
        if sizes is None:
            log.doubt_meaning()
    if "observed" in request.columns:
        happened = request.events("observed", event, sizes) == 1
        log.close_at(~happened)
        log.repeat(happened if sizes is None else happened * sizes)
    elif sizes is not None:
        log.spread(sizes, lengths, options)
    if log.order:
        log.open_at_first()
    return log.arguments()
