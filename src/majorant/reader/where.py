"""`--where`, which selects rows."""

import dataclasses
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from majorant.reader.fields import Row, code
from majorant.reader.layout import Layout, column_of
from majorant.reader.notes import Notes, quoted

_code = lru_cache(10_000)(code)
_PERHAPS_THOUSANDS = re.compile(r"[12][.,]000")  # `code` takes these for 1 and 2.


class Condition(NamedTuple):
    column: str
    must_equal: bool
    value: str


def parse_condition(text: str) -> Condition:
    found = re.fullmatch(r"(.*?[^<>])(!=|==?)(.*)", text, re.DOTALL)
    if not found:
        raise ValueError(f"--where takes COLUMN=VALUE or COLUMN!=VALUE, not {text!r}")
    column, operator, value = found.groups()
    return Condition(column.strip(), operator != "!=", value)


@dataclasses.dataclass
class _Filter:
    """The values that a column must have one of, or none of.

    `typed` has them as the user gave them, and `spellings` as the rows so far have them.
    """

    index: int
    must_equal: bool
    typed: set[str] = dataclasses.field(default_factory=set)
    spellings: set[str] = dataclasses.field(default_factory=set)

    @property
    def values(self) -> set[str]:
        return set(map(code, self.typed))


class Selection:
    """The rows that --where keeps.

    A row must meet the conditions on every column. Several values for one are alternatives.
    """

    def __init__(self, conditions: Sequence[Condition], layout: Layout) -> None:
        self.layout = layout
        filters: dict[tuple[int, bool], _Filter] = {}
        for condition in conditions:
            key = layout.find(condition.column, "where"), condition.must_equal
            found = filters.setdefault(key, _Filter(*key))
            found.typed.add(condition.value.strip())
        self.filters = list(filters.values())

    @property
    def columns(self) -> list[int]:
        return [each.index for each in self.filters]

    def keep(self, rows: list[Row]) -> list[Row]:
        kept = rows
        for each in self.filters:
            index, must_equal, values = each.index, each.must_equal, each.values
            distinct = {fields[index] for _, fields in rows}
            matching = {field for field in distinct if _code(field) in values}
            each.spellings |= matching
            kept = [
                (number, fields)
                for number, fields in kept
                if (fields[index] in matching) == must_equal
            ]
        return kept

    def refuse_unseen(self) -> None:
        """Raise an error for a value that no row has, since it is most likely misspelt."""
        for each in self.filters:
            if unseen := each.values - set(map(code, each.spellings)):
                held = quoted(dict.fromkeys(column_of(self.layout.body, each.index)))
                raise ValueError(
                    f"--where: no row has {min(unseen)!r} in column "
                    f"{self.layout.label(each.index)}, which holds {held}"
                )

    def warn_of_thousands(self, notes: Notes) -> None:
        """Warn if 1 was taken to equal 1,000, which may be a thousand."""
        for each in self.filters:
            spellings = each.typed | each.spellings
            for field in sorted(filter(_PERHAPS_THOUSANDS.fullmatch, spellings)):
                alike = sorted(other for other in spellings if code(other) == code(field))
                if len(alike) > 1:
                    notes.warn(
                        f"--where took {quoted(alike)} in column {self.layout.label(each.index)} "
                        "for one value; if they differ, write the thousands with no mark"
                    )
