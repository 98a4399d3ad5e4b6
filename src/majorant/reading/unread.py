"""The columns that were not read, and whether any would have changed the answer."""

import re
import shlex
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from majorant.reading import vocabulary as known
from majorant.reading.layout import Layout, column_of
from majorant.reading.notes import Notes, quoted
from majorant.reading.profiles import Profile


def _all_censored(column: Profile) -> bool:
    """Whether a column's one value says that there was no event."""
    (value,), inverse = column.codes, known.NO_EVENT.occur_in(column.name)
    return known.NO_EVENT.occur_in(value) or value in (
        ("1", "yes", "true") if inverse else ("0", "s")
    )


@dataclass
class Unread:
    """`rows` are some of the table's. `options` are those by which the command takes a column."""

    layout: Layout
    rows: list[list[str]]
    chosen: dict[str, int]
    selecting: list[int]
    options: set[str]

    def profile(self, index: int) -> Profile:
        return Profile(self.layout.name(index), column_of(self.rows, index))

    @cached_property
    def indices(self) -> list[int]:
        used = {*self.chosen.values(), *self.selecting}
        spare = (index for index in range(self.layout.width) if index not in used)
        return [index for index in spare if self.layout.name(index) or self.profile(index).cells]

    @property
    def names(self) -> list[str]:
        return [self.layout.name(index) or str(index + 1) for index in self.indices]

    @cached_property
    def _main(self) -> Profile:
        return self.profile(
            next(self.chosen[o] for o in ("column", "times", "x") if o in self.chosen)
        )

    def _open(self, option: str) -> bool:
        return option in self.options and option not in self.chosen

    def counts(self) -> list[str]:
        """The arguments that name the columns of whole numbers."""
        held = {self.layout.argument(index): self.profile(index) for index in self.indices}
        return [name for name, p in held.items() if p.holds_whole_numbers and not p.is_id]

    def periods(self) -> list[str]:
        """The arguments that name the columns which rise from row to row."""
        held = {self.layout.argument(index): self.profile(index) for index in self.indices}
        return [name for name, p in held.items() if p.is_calendar or (p.values and p.ascends)]

    def dates(self) -> list[str]:
        """The arguments that name the columns of dates."""
        return [self.layout.argument(i) for i in self.indices if self.profile(i).holds_dates]

    def report(self, notes: Notes) -> None:
        if self.indices:
            labels = ", ".join(map(self.layout.label, self.indices))
            notes.say(f"Not read: column{'s' * (len(self.indices) > 1)} {labels}.")
        checks: list[Callable[[Profile, str], str | None]]
        checks = [self._window, self._count, self._weight, self._flag, self._entry, self._group]
        for index in self.indices:
            column, argument = self.profile(index), self.layout.argument(index)
            if column.present and (column.name or not self.layout.names):
                found = (check(column, argument) for check in [*checks, self._unnamed_count])
                if doubt := next(filter(None, found), None):
                    notes.warn(f"column {self.layout.label(index)} was not read, but {doubt}")

    def _as_count(self, column: Profile, argument: str) -> str | None:
        frequency = f"if it says how often each row occurred, say --frequency {argument}"
        if self._open("trials") and self._open("negatives"):
            if known.NO_EVENT.occur_in(column.name):
                return f"if it counts those without the event, say --negatives {argument}"
            trials = f"if it counts those tested, say --trials {argument}"
            if max(self._main.codes.values()) == 1 or not self._open("frequency"):
                return trials
            status = self.profile(self.chosen["status"])
            counts = status.holds_whole_numbers and not known.STATUS.occur_in(status.name)
            return f"{trials}; {frequency}" if counts else f"{frequency}; {trials}"
        if {"trials", "negatives"} & self.chosen.keys():
            return "may count further subjects, who are then left out"
        if known.NO_EVENT.occur_in(column.name) and "observed" in self.options:
            return "if it counts the censored, give them rows of their own, and each row a count"
        if self._open("weights"):
            return f"if each y is a mean of so many, say --weights {argument}"
        if "systems" in self.options and self._open("frequency"):
            if known.CUMULATIVE.occur_in(column.name):
                return f"if it counts the events so far, say --frequency {argument} --cumulative"
            return f"if it counts the events of each row or period, say --frequency {argument}"
        if "counts" in self.options:
            return f"if it holds the counts, say --counts {argument}"
        return frequency if self._open("frequency") else None

    def _count(self, column: Profile, argument: str) -> str | None:
        words = known.COUNT | known.TRIALS | known.NEGATIVE if self._open("trials") else known.COUNT
        named = words.occur_in(column.name) and not (column.is_id or column.numbers_rows)
        flags = column.is_binary and known.OUTCOME.occur_in(column.name) and self._open("observed")
        if named and column.holds_whole_numbers and set(column.codes) != {"1"} and not flags:
            return self._as_count(column, argument)
        return None

    def _unnamed_count(self, column: Profile, argument: str) -> str | None:
        """Whole numbers beside values in order, or beside a status alone, or many of them 1."""
        accounted = column.is_id or column.numbers_rows or column.counts_rows
        if (
            len(column.present) < 3
            or accounted
            or known.MEASURE.occur_in(column.name)
            or set(column.codes) == {"1"}
        ):
            return None
        ordered = self._main.holds_dates or self._main.ascends or self._main.descends
        spare = sum(not self.profile(index).is_id for index in self.indices)
        alone = spare == 1 and bool({"observed", "status"} & self.chosen.keys())
        likely = ordered or alone or 3 * column.codes["1"] >= len(column.present)
        return self._as_count(column, argument) if likely and column.holds_whole_numbers else None

    def _weight(self, column: Profile, argument: str) -> str | None:
        if len(column.codes) < 2 or not column.holds_quantities:
            return None
        exposure = known.EXPOSURE.occur_in(column.name)
        if exposure and "systems" in self.options and "frequency" in self.chosen:
            return "if it is each period's exposure, give its running total as the times"
        if self._open("weights") and (known.WEIGHT.occur_in(column.name) or exposure):
            return f"if it weights the rows, say --weights {argument}"
        if self._open("weights") and known.SPREAD.occur_in(column.name):
            return "if it is the error of each y, give --weights a column of 1 / variance"
        if "weights" in self.options or not known.WEIGHT.occur_in(column.name):
            return None
        if column.holds_whole_numbers and self._open("frequency"):
            return f"if it says how often each row occurred, say --frequency {argument}"
        return "may weight the rows, and this command takes only whole counts, as --frequency"

    def _flag(self, column: Profile, argument: str) -> str | None:
        named = known.OUTCOME.occur_in(column.name) and len(column.codes) <= 4
        marks_some = len(column.present) < len(self.rows) and (named or column.holds_flags)
        if known.GROUP.occur_in(column.name):
            return None
        if len(column.codes) < 2 and not (marks_some or (named and _all_censored(column))):
            return None
        if column.holds_quantities and not column.holds_flags:
            return None
        if self._open("observed") and (named or column.holds_flags):
            return f"if it tells events from the end of watching, say --observed {argument}"
        for option in {"observed", "status"} & self.chosen.keys():
            return f"if it marks the events, say --{option} {argument}" if named else None
        # A flag of an unknown name is doubted too, unless its codes could be those of a count.
        coded = column.holds_flags and (marks_some or len(column.codes) == 2 < len(column.present))
        if {"column", "start"} <= self.options and (named or coded):
            return (
                f"its {quoted(dict.fromkeys(column.present))} may mark censored values, which only "
                f"`majorant hazard` allows for, with --observed {argument}; "
                "if they mark groups, see --where"
            )
        return None

    def _entry(self, column: Profile, argument: str) -> str | None:
        if not (self._open("entry") or self._open("start")) or self._main.holds_dates:
            return None
        values, times = column.values, self._main.values
        if not any(values) or column.is_id or column.numbers_rows or column.counts_rows:
            return None
        earlier = len(values) == len(times) and all(a <= b for a, b in zip(values, times))
        if self._open("entry"):
            varied = len(column.codes) > max(4, len(values) / 4)
            named = known.ENTRY.occur_in(column.name) or re.fullmatch(r"\D+0", column.name)  # t0
            if named or (earlier and varied):
                return f"if it is when each came under watch, say --entry {argument}"
        elif known.ENTRY.occur_in(column.name) and earlier and self._open("start"):
            return (
                f"if lifetimes run from it, say --start {argument}; "
                "only `majorant hazard` allows for a delayed --entry"
            )
        return None

    def _window(self, column: Profile, argument: str) -> str | None:
        if "systems" not in self.options or column.holds_flags:
            return None
        if column.holds_dates or column.holds_quantities:
            for option, words in ("end", known.END), ("start", known.ENTRY):
                if self._open(option) and words.occur_in(column.name):
                    return f"if it is the {option} of watching, say --{option} {argument}"
        return None

    def _group(self, column: Profile, argument: str) -> str | None:
        kinds, size = len(column.codes), len(column.present)
        if not 1 < kinds < size:
            return None
        named = known.GROUP.occur_in(column.name)
        who = column.is_id or (known.SUBJECT | known.NUMBERING).make_up(column.name)
        if column.holds_dates or (column.holds_quantities and not (named or who)):
            few = kinds <= min(6, size / 4) or (self._open("systems") and self._restarts(column))
        else:
            few = 2 * kinds <= size or ((named or who) and not column.holds_quantities)
            few |= who and column.holds_whole_numbers
        systems = self.chosen.get("systems")
        if not few or (systems is not None and kinds == len(self.profile(systems).codes)):
            return None
        where = f"--where {shlex.quote(f'{column.name or argument}={column.present[0]}')}"
        if self._open("systems"):
            return f"if it names systems, say --systems {argument}; to test one alone, {where}"
        if who and 2 * kinds > size / 5 > 4:
            return f"repeats, and rows that share a value may not be independent; see {where}"
        values = quoted(dict.fromkeys(column.present))
        return f"its groups {values} were pooled; for one of them, say {where}"

    def _restarts(self, column: Profile) -> bool:
        """Whether a column comes in runs, as the systems of a log do."""
        changes = sum(a != b for a, b in zip(column.present, column.present[1:]))
        return changes == len(column.codes) - 1 < len(column.present) / 2
