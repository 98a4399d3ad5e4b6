"""A column of text, which knows where each of its cells came from."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from majorant.reading.cells import is_name
from majorant.reading.choosing import Wanted
from majorant.reading.settings import Settings

TEXT = np.dtypes.StringDType()


@dataclass
class Column:
    """`label` is for messages and `argument` for options. `rows` are numbered as in the file."""

    wanted: Wanted
    name: str
    label: str
    argument: str
    cells: Any
    rows: Any
    delimiter: str
    settings: Settings

    def place(self, index: int) -> str:
        return f"row {self.rows[index]}, column {self.label}"

    def refuse(self, index: int, why: str) -> ValueError:
        cell = str(self.cells[index])
        if index == 0 and self.label == "1" and is_name(cell):
            why += f"; if it is a name, say --header-row {self.rows[0]}"
        return ValueError(f"{self.place(index)}: {cell[:60]!r} {why}")

    def only(self, kept: Any) -> "Column":
        return replace(self, cells=self.cells[kept], rows=self.rows[kept])


def without(columns: list[Column], dropped: Any) -> list[Column]:
    if not dropped.any():
        return columns
    kept = ~dropped
    rows = columns[0].rows[kept]
    return [replace(column, cells=column.cells[kept], rows=rows) for column in columns]
