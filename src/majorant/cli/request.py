"""One command's file, as the arrays that a method takes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.reading import dates
from majorant.reading.cells import is_dated
from majorant.reading.choosing import Kind, Wanted
from majorant.reading.columns import Column
from majorant.reading.events import events
from majorant.reading.notes import Notes
from majorant.reading.settings import MAX_OBSERVATIONS, Settings
from majorant.reading.suspects import doubt_codes, doubt_unlabelled
from majorant.reading.table import read_table
from majorant.reading.unread import Unread
from majorant.reading.values import numbers


@dataclass
class Request:
    """A column's key is the name of the method's argument that it fills.

    `values` are added to the answer's, for --json. `remarks` are the library's own notes.
    """

    file: str
    settings: Settings
    seed: int
    notes: Notes = field(default_factory=Notes)
    columns: dict[str, Column] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    seeded: bool = False
    unread: Unread = field(init=False)
    _origin: str | None = None

    def read(self, **wanted: Wanted) -> None:
        table = read_table(self.file, list(wanted.values()), self.settings, self.notes)
        found, self.unread = table.columns, table.unread
        self.columns = {key: found[w.option] for key, w in wanted.items() if w.option in found}
        self.unread.report(self.notes)

    def read_times(self, start: str | None, /, **wanted: Wanted) -> None:
        """Like `read`, for a command whose times may count from a column or a date."""
        key = "times" if "times" in wanted else "x"
        times = wanted[key]
        self._origin = start if start and is_dated(start) else None
        wanted[key] = replace(
            times, kind=Kind.POSITION if start else times.kind, ends_lifetime=True
        )
        column = None if self._origin else start
        self.read(**wanted, start=Wanted("start", column, Kind.POSITION, optional=True))

    def numbers(self, key: str) -> Floats:
        column = self.columns[key]
        values = numbers(column, self.notes)
        doubt_codes(column, values, self.notes)
        if column.wanted.kind is not Kind.POSITION:
            doubt_unlabelled(column, values, self.notes)
        column.cells = None  # the text of a long column outweighs all that follows
        return values

    def optional_numbers(self, key: str) -> Floats | None:
        return self.numbers(key) if key in self.columns else None

    def counts(self, key: str) -> Floats:
        values = checks.sample(self.numbers(key), key, nonnegative=True)
        checks.require(values == values.round(), values, key, "be a whole number")
        return values

    def times(self, *keys: str) -> list[Any]:
        """Lengths of time, counted from any start. A column that was not read gives None."""
        read = {key: self.columns[key] for key in (*keys, "start") if key in self.columns}
        dated = [key for key, column in read.items() if dates.holds_dates(column)]
        main, start = read[keys[0]], read.get("start")
        if dated and not (start or self._origin):
            others = [read[key].argument for key in dated[1:]] + self.unread.dates()
            advice = " or ".join(f"--start {other}" for other in others) or "--start DATE"
            raise read[dated[0]].refuse(0, f"is a date; say when each time begins, as {advice}")
        if (start or self._origin) and (keys[0] in dated) != (not start or "start" in dated):
            raise ValueError(f"--start and column {main.label} must both be dates, or both numbers")
        order = dates.date_order([read[key] for key in dated], self._origin) if dated else None
        found = {
            key: dates.days(column, order) if order and key in dated else self.numbers(key)
            for key, column in read.items()
        }
        if start or self._origin:
            origin = (
                dates.of_option(self._origin, "start", order) if self._origin else found["start"]
            )
            for key in set(dated or read) - {"start"}:
                found[key] = found[key] - origin
                if key == keys[0] and (found[key] < 0).any():
                    raise ValueError(
                        f"{main.place(int(found[key].argmin()))} comes before its --start"
                    )
            since = f"column {start.label}" if start else self._origin
            self.notes.say(f"Times are counted from {since}{', in days' * bool(dated)}.")
        return [found.get(key) for key in keys]

    def events(
        self, key: str, given: Sequence[str], sizes: Any = None, counts_advice: str = ""
    ) -> Floats:
        """1 or 0 for each row, which stands for `sizes` subjects."""
        flags, taken = events(self.columns[key], given, counts_advice, self.notes)
        self.columns[key].cells = None
        count = int(flags.sum() if sizes is None else flags @ sizes)
        self.tell_events(taken, count, len(flags) if sizes is None else int(sizes.sum()))
        return flags

    def tell_events(self, taken: str, count: int, size: int) -> None:
        self.notes.insert(0, f"{taken}: {count:,} of {size:,}.")
        self.values["events"] = count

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
        """Each row so many times, still knowing its place in the file."""
        if sizes is None:
            return list(arrays)
        rows = np.repeat(next(iter(self.columns.values())).rows, sizes)
        for column in self.columns.values():
            column.rows = rows
        return [None if array is None else np.repeat(array, sizes) for array in arrays]

    def sample(self, options: dict[str, Any], kind: Kind = Kind.TIME) -> Floats:
        """The one sample of most commands. Its options are taken out of `options`."""
        self.read_times(
            options.pop("start"),
            x=Wanted("column", options.pop("column"), kind),
            frequency=Wanted("frequency", options.pop("frequency"), optional=True),
        )
        return self.repeated(self.frequencies(), *self.times("x"))[0]

    def rng(self) -> int:
        self.seeded = True
        return self.seed

    def pass_on(self, test: Any) -> None:
        """What a test made of ties and rounding."""
        self.notes.say(f"Ties: {test.ties:,} repeated values." if test.ties else "No ties.")
        self.remarks += test.notes
        self.values |= {"ties": test.ties, "rounding": test.rounding}

    def note_ties(self, values: Floats, treatment: str) -> None:
        ties = np.count_nonzero(np.diff(np.sort(values)) == 0)
        self.notes.say(f"Ties: {ties:,} repeated values, {treatment}." if ties else "No ties.")

    def name(self, key: str) -> str:
        return self.columns[key].name or key

    def located(self, message: str) -> str:
        """Turn a method's x[3] into the file's row and column."""

        def place(match: re.Match[str]) -> str:
            column = self.columns.get(match[1])
            return f"the value in {column.place(int(match[2]))}" if column else match[0]

        return re.sub(r"\b(\w+)\[(\d+)\]", place, message)
