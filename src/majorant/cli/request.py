"""One command's file, as the arrays that a method takes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from majorant.cli.unread import counts, lifetimes
from majorant.cli.unread.checking import Check, Unread, read_values, report_unread
from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.reader import dates
from majorant.reader.columns import Column
from majorant.reader.events import read_events
from majorant.reader.fields import is_dated
from majorant.reader.notes import Notes, counted
from majorant.reader.settings import MAX_OBSERVATIONS, Settings
from majorant.reader.suspects import warn_of_missing_value_codes, warn_of_unlabelled_totals
from majorant.reader.table import Table, read_table
from majorant.reader.values import numbers
from majorant.reader.wanted import Kind, Wanted

_CHECKS_OF_A_SAMPLE: list[Check] = [
    counts.frequency,
    counts.unusable_weight,
    lifetimes.censoring,
    lifetimes.origin,
]


@dataclass
class Request:
    """A file, the options for reading it, and what has been read and said so far.

    columns: by key, which is the name of the method's argument that the column fills.
    values: what --json prints beside the answer's own values.
    remarks: the library's own notes, which still name arguments and not options.
    rewordings: changes to the library's warnings, which make their advice fit this call.
    seeded: whether the answer depends on the seed.
    """

    file: str
    settings: Settings
    seed: int
    as_json: bool = False
    notes: Notes = field(default_factory=Notes)
    columns: dict[str, Column] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    rewordings: dict[str, str] = field(default_factory=dict)
    seeded: bool = False
    table: Table = field(init=False)
    _start_date: str | None = None

    def read(self, wanted: dict[str, Wanted], checks_of_unread: Sequence[Check]) -> None:
        """Read the wanted columns, each under its key, and warn of the unread ones."""
        self.table = read_table(self.file, list(wanted.values()), self.settings, self.notes)
        found = self.table.columns
        self.columns = {key: found[w.option] for key, w in wanted.items() if w.option in found}
        report_unread(self.table, checks_of_unread, self.notes)

    def read_lifetimes(
        self, wanted: dict[str, Wanted], start: str | None, checks_of_unread: Sequence[Check]
    ) -> None:
        """Read columns whose times may count from --start, which is a column or a date."""
        key = "times" if "times" in wanted else "x"
        kind = Kind.POSITION if start else wanted[key].kind
        times = replace(wanted[key], kind=kind, ends_lifetime=True)
        if start and is_dated(start):
            self._start_date, start = start, None
        start_column = Wanted("start", start, Kind.POSITION, optional=True)
        self.read(wanted | {key: times, "start": start_column}, checks_of_unread)

    def sample(self, options: dict[str, Any], kind: Kind = Kind.TIME) -> Floats:
        """Return the one sample of most commands. Its options are taken out of `options`."""
        wanted = {
            "x": Wanted("column", options.pop("column"), kind),
            "frequency": Wanted("frequency", options.pop("frequency"), optional=True),
        }
        self.read_lifetimes(wanted, options.pop("start"), _CHECKS_OF_A_SAMPLE)
        (x,) = self.repeated(self.frequencies(), *self.times("x"))
        return x

    @property
    def unread(self) -> list[Unread]:
        return [Unread(column, self.table) for column in self.table.unread]

    def numbers(self, key: str) -> Floats:
        """Return a column's numbers, warn of any that may be no data, and free its text."""
        column = self.columns[key]
        values = numbers(column, self.notes)
        warn_of_missing_value_codes(column, values, self.notes)
        if column.wanted.kind is not Kind.POSITION:
            warn_of_unlabelled_totals(column, values, self.notes)
        column.fields = None  # The text of a long column outweighs all that follows.
        return values

    def optional_numbers(self, key: str) -> Floats | None:
        return self.numbers(key) if key in self.columns else None

    def counts(self, key: str) -> Floats:
        values = checks.sample(self.numbers(key), key, nonnegative=True)
        checks.require(values == values.round(), values, key, "be a whole number")
        return values

    def _possible_starts(self, ends: Column) -> list[str]:
        """Return the columns of dates from which these dates could be counted."""
        ends = self.table.sample[ends.wanted.option]
        end_days, found = read_values(ends), []
        for column in [*self.table.sample.values(), *self.table.unread]:
            if column is ends or not dates.holds_dates(column):
                continue
            is_filled = column.fields != ""
            days = read_values(column.only(is_filled))
            if days is None or end_days is None or (days <= end_days[is_filled]).all():
                found.append(column.argument)
        return found

    def times(self, *keys: str) -> list[Any]:
        """Return each key's lengths of time, counted from any start, or None if it was not read.

        The first key is that of the lifetimes, and any other is that of their entry times.
        """
        columns = {key: self.columns[key] for key in (*keys, "start") if key in self.columns}
        dated = [key for key, column in columns.items() if dates.holds_dates(column)]
        main, start = columns[keys[0]], columns.get("start")
        if dated and dated[0] not in (keys[0], "start"):
            why = f"is a date, but column {main.label} holds numbers; give both in the same form"
            raise columns[dated[0]].refuse(0, why)
        if not start and not self._start_date:
            if dated:
                starts = self._possible_starts(main) or ["DATE"]
                advice = " or ".join(f"--start {each}" for each in starts)
                raise main.refuse(0, f"is a date; say when each time begins, as {advice}")
            return [self.optional_numbers(key) for key in keys]

        start_is_date = "start" in dated or not start
        if start_is_date != (keys[0] in dated):
            raise ValueError(f"--start and column {main.label} must both be dates, or both numbers")
        if dated:
            order = dates.date_order([columns[key] for key in dated], self._start_date)
            moments = {key: dates.days(columns[key], order) for key in dated}
        else:
            order, moments = None, {key: self.numbers(key) for key in columns}
        if self._start_date:
            origin: Any = dates.of_option(self._start_date, "start", order)
        else:
            origin = moments.pop("start")
        lengths = {key: moment - origin for key, moment in moments.items()}
        if (lengths[keys[0]] < 0).any():
            earliest = int(lengths[keys[0]].argmin())
            raise ValueError(f"{main.place(earliest)} comes before its --start")
        since = f"column {start.label}" if start else self._start_date
        self.notes.say(f"Times are counted from {since}{', in days' if dated else ''}.")
        # Beside dates, a column of numbers already holds lengths of time.
        return [lengths[key] if key in lengths else self.optional_numbers(key) for key in keys]

    def events(self, key: str, given: Sequence[str], sizes: Any, if_no_status: str = "") -> Floats:
        """Return 1 or 0 for each row, which stands for `sizes` subjects if those are given."""
        flags, account = read_events(self.columns[key], given, if_no_status, self.notes)
        self.columns[key].fields = None
        if sizes is None:
            self.tell_events(account, int(flags.sum()), len(flags))
        else:
            self.tell_events(account, int(flags @ sizes), int(sizes.sum()))
        return flags

    def tell_events(self, account: str, events: int, subjects: int) -> None:
        self.notes.insert(0, f"{account}: {events:,} of {subjects:,}.")
        self.values["events"] = events

    def frequencies(self) -> Integers | None:
        if "frequency" not in self.columns:
            return None
        sizes = self.counts("frequency")
        if not 0 < sizes.sum() <= MAX_OBSERVATIONS:
            raise ValueError(
                f"the frequencies must add up to between 1 and {MAX_OBSERVATIONS:,}, "
                f"not {sizes.sum():,.0f}"
            )
        return sizes.astype(np.int64)

    def repeated(self, sizes: Any, *arrays: Any) -> list[Any]:
        """Return each row so many times, still knowing its place in the file."""
        if sizes is None:
            return list(arrays)
        rows = np.repeat(next(iter(self.columns.values())).rows, sizes)
        for column in self.columns.values():
            column.rows = rows
        return [None if array is None else np.repeat(array, sizes) for array in arrays]

    def pass_on(self, test: Any) -> None:
        """Keep what a test made of ties and rounding."""
        if test.ties and "frequency" not in self.columns:
            self.notes.say(f"Ties: {counted(test.ties, 'repeated value')}.")
        self.remarks += test.notes
        self.values |= {"ties": test.ties, "rounding": test.rounding, "mcse": test.mcse}

    def name(self, key: str) -> str:
        return self.columns[key].name or key

    def located(self, message: str) -> str:
        """Turn a method's x[3] into the file's row and column."""

        def place(match: re.Match[str]) -> str:
            column = self.columns.get(match[1])
            return f"the value in {column.place(int(match[2]))}" if column else match[0]

        return re.sub(r"\b(\w+)\[(\d+)\]", place, message)
