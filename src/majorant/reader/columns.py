"""A column of text, which knows where each of its fields came from."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from majorant.reader.amounts import amount
from majorant.reader.fields import is_name
from majorant.reader.layout import Layout
from majorant.reader.notes import LONGEST_QUOTED
from majorant.reader.settings import Settings
from majorant.reader.wanted import Wanted

TEXT = np.dtypes.StringDType()


@dataclass(frozen=True)
class Origin:
    """What all the columns of one table share. `last_rows` are the numbers of the file's last."""

    layout: Layout
    settings: Settings
    last_rows: tuple[int, ...]

    def footer_from(self, row: int) -> int | None:
        """Return the --skip-footer that leaves out this row and the rest, if it is near the end."""
        if row not in self.last_rows:
            return None
        count = len(self.last_rows) - self.last_rows.index(row)
        return count + (self.settings.skip_footer or 0)


@dataclass
class Column:
    """One column of a user's file.

    `fields` is an array of text, and `rows` has the number in the file of each one's row.
    """

    wanted: Wanted
    index: int
    fields: Any
    rows: Any
    origin: Origin

    @property
    def name(self) -> str:
        return self.origin.layout.name(self.index)

    @property
    def label(self) -> str:
        """Return how a message names it."""
        return self.origin.layout.label(self.index)

    @property
    def argument(self) -> str:
        """Return how an option names it, in a shell."""
        return self.origin.layout.argument(self.index)

    @property
    def settings(self) -> Settings:
        return self.origin.settings

    def place(self, index: int) -> str:
        return f"row {self.rows[index]}, column {self.label}"

    def refuse(self, index: int, why: str) -> ValueError:
        """Return the error for one bad field."""
        field = str(self.fields[index])
        may_be_header = self.label == "1" or (self.origin.layout.width == 1 and amount(field))
        if index == 0 and may_be_header and is_name(field):
            why += f"; if it is a name, say --header-row {self.rows[0]}"
        return ValueError(f"{self.place(index)}: {field[:LONGEST_QUOTED]!r} {why}")

    def only(self, kept: Any) -> Column:
        return replace(self, fields=self.fields[kept], rows=self.rows[kept])


def without(columns: list[Column], dropped: Any) -> list[Column]:
    """Return the columns without the rows that a mask marks. They share one array of `rows`."""
    if not dropped.any():
        return columns
    kept = ~dropped
    rows = columns[0].rows[kept]
    return [replace(column, fields=column.fields[kept], rows=rows) for column in columns]
