"""A column that was not read, and the running of checks on such columns."""

import re
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from majorant.common.arrays import Floats
from majorant.reader import dates
from majorant.reader import vocabulary as known
from majorant.reader.columns import Column
from majorant.reader.fields import is_absent
from majorant.reader.notes import Notes
from majorant.reader.profiles import FEWEST_TO_TELL, Profile
from majorant.reader.settings import MAX_OBSERVATIONS
from majorant.reader.table import Table
from majorant.reader.values import numbers
from majorant.reader.vocabulary import Words


def read_values(column: Column) -> Floats | None:
    """Return a column's numbers, or its dates as days, or None if a command would refuse them."""
    try:
        if dates.holds_dates(column):
            return dates.days(column, dates.date_order([column]))
        return numbers(column, Notes())
    except ValueError:
        return None


@dataclass
class Unread:
    """A column that was not read, in a sample of the table's rows."""

    column: Column
    table: Table

    @property
    def name(self) -> str:
        return self.column.name

    @cached_property
    def profile(self) -> Profile:
        return Profile(self.name, self.column.fields.tolist())

    @property
    def main(self) -> Column:
        """Return the times or values that were read."""
        sample = self.table.sample
        return next(sample[option] for option in ("column", "times", "x") if option in sample)

    @property
    def others(self) -> list["Unread"]:
        return [
            Unread(other, self.table) for other in self.table.unread if other is not self.column
        ]

    @property
    def is_alone(self) -> bool:
        """Return whether the file has no other unread column.

        Words such as weight and quantity have an everyday sense too. They are taken to describe the
        rows only in a file that has no covariates.
        """
        return len(self.table.unread) == 1

    @property
    def is_alone_but_for_ids(self) -> bool:
        return all(other.profile.identifies_rows for other in self.others)

    def is_named(self, words: Words, beside: Words = known.NOTHING) -> bool:
        """Return whether the name is made of these words, and is not one of a series, as w3 is."""
        return words.make_up_with(beside, self.name) and not re.search(r"\d", self.name)

    def was_read(self, *options: str) -> bool:
        return any(option in self.table.columns for option in options)

    @cached_property
    def is_present(self) -> Any:
        return np.array([not is_absent(field) for field in self.column.fields], bool)

    def _read(self, decimal: str | None) -> Floats | None:
        if not self.is_present.any():
            return None
        settings = replace(self.column.settings, decimal=decimal)
        origin = replace(self.column.origin, settings=settings)
        return read_values(replace(self.column, origin=origin).only(self.is_present))

    @cached_property
    def decimal(self) -> str | None:
        """Return the --decimal to read it with. Without one, 12,400 would raise a question."""
        given = self.column.settings.decimal
        if given or self._read(None) is not None:
            return given
        return "," if self.column.origin.layout.delimiter == ";" else "."

    @cached_property
    def values(self) -> Floats | None:
        """Return the numbers or days in the fields that are present."""
        return self._read(self.decimal)

    def values_beside(self, column: Column) -> Floats | None:
        """Return a read column's values in the same rows, if both hold dates or neither does."""
        if self.values is None or dates.holds_dates(column) != self.profile.holds_dates:
            return None
        return read_values(column.only(self.is_present))

    @property
    def weights(self) -> Floats | None:
        """Return the values, if they could weight the rows and would make a difference."""
        values = self.values
        if values is None or self.profile.holds_dates or values.min() < 0 or not values.any():
            return None
        return None if (values == 1).all() else values

    @property
    def counts(self) -> Floats | None:
        """Return the values, if they could be given to --frequency and would make a difference."""
        values = self.weights
        if values is None or (values % 1).any() or values.sum() > MAX_OBSERVATIONS:
            return None
        numbers_rows = self.profile.counts_up and len(values) >= FEWEST_TO_TELL
        return None if numbers_rows else values

    def option(self, name: str) -> str:
        """Return the option that reads this column, with any others that its fields need."""
        marks = set(self.column.fields[~self.is_present]) - {"", *self.column.settings.missing}
        missing = [f"--missing {shlex.quote(mark)}" for mark in sorted(marks)]
        options = [f"--{name} {self.column.argument}", *missing]
        if self.values is not None and self.decimal != self.column.settings.decimal:
            options.append(f"--decimal {self.decimal}")
        return " ".join(options)


Check = Callable[[Unread], str | None]


def report_unread(table: Table, checks: Sequence[Check], notes: Notes) -> None:
    """Name the unread columns. Each check warns of one at most, and each is warned of once."""
    if not table.unread:
        return
    labels = ", ".join(column.label for column in table.unread)
    notes.say(f"Not read: {'column' if len(table.unread) == 1 else 'columns'} {labels}.")
    left = [Unread(column, table) for column in table.unread if column.name and len(column.fields)]
    for check in checks:
        for place, unread in enumerate(left):
            if advice := check(unread):
                notes.warn(f"column {unread.column.label} was not read; {advice}")
                del left[place]
                break
