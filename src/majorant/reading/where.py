"""`--where`, which selects rows."""

import re
from collections.abc import Sequence
from functools import lru_cache

from majorant.reading.cells import Row, code
from majorant.reading.layout import Layout, column_of
from majorant.reading.notes import quoted

_code = lru_cache(10_000)(code)


def parts(condition: str) -> tuple[str, bool, str]:
    """The column, whether it must equal the value, and the value."""
    found = re.fullmatch(r"(.*?[^<>])(!=|==?)(.*)", condition, re.DOTALL)
    if not found:
        raise ValueError(f"--where takes COLUMN=VALUE or COLUMN!=VALUE, not {condition!r}")
    return found[1].strip(), found[2] != "!=", found[3]


class Selection:
    """A row must meet the conditions on every column. Several values for one are alternatives."""

    def __init__(self, conditions: Sequence[str], layout: Layout) -> None:
        self.layout = layout
        self.values: dict[tuple[int, bool], set[str]] = {}
        for name, equal, value in map(parts, conditions):
            self.values.setdefault((layout.find(name, "where"), equal), set()).add(code(value))
        self.unseen = {key: set(values) for key, values in self.values.items()}

    @property
    def columns(self) -> list[int]:
        return [index for index, _ in self.values]

    def __call__(self, rows: list[Row]) -> list[Row]:
        selected = rows
        for (index, equal), values in self.values.items():
            if unseen := self.unseen[index, equal]:
                unseen -= {_code(cells[index]) for _, cells in rows}
            selected = [row for row in selected if (_code(row[1][index]) in values) == equal]
        return selected

    def refuse_unseen(self) -> None:
        """A value that no row has is most likely misspelt."""
        for (index, _), values in self.unseen.items():
            if values:
                seen = quoted(dict.fromkeys(column_of(self.layout.body, index)))
                raise ValueError(
                    f"--where: no row has {min(values)!r} in column {self.layout.label(index)}, "
                    f"which holds {seen}"
                )
