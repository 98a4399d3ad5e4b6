"""`--where`, which selects rows."""

import dataclasses
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from majorant.reader.fields import Row, code
from majorant.reader.layout import Layout, column_of
from majorant.reader.notes import quoted

_code = lru_cache(10_000)(code)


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
    """The values that a column must have one of, or none of; and those that no row has had yet."""

    index: int
    must_equal: bool
    values: set[str] = dataclasses.field(default_factory=set)
    unseen: set[str] = dataclasses.field(default_factory=set)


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
            found.values.add(code(condition.value))
            found.unseen.add(code(condition.value))
        self.filters = list(filters.values())

    @property
    def columns(self) -> list[int]:
        return [each.index for each in self.filters]

    def keep(self, rows: list[Row]) -> list[Row]:
        kept = rows
        for each in self.filters:
            index, values, must_equal = each.index, each.values, each.must_equal
            if each.unseen:
                each.unseen -= {_code(fields[index]) for _, fields in rows}
            kept = [
                (number, fields)
                for number, fields in kept
                if (_code(fields[index]) in values) == must_equal
            ]
        return kept

    def refuse_unseen(self) -> None:
        """Raise an error for a value that no row has, since it is most likely misspelt."""
        for each in self.filters:
            if each.unseen:
                held = quoted(dict.fromkeys(column_of(self.layout.body, each.index)))
                raise ValueError(
                    f"--where: no row has {min(each.unseen)!r} in column "
                    f"{self.layout.label(each.index)}, which holds {held}"
                )
