"""A sheet of any workbook, read as it is shown: its merged cells, hidden rows and totals."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, NamedTuple

from majorant.reader.fields import FORMULA_TOTAL, Row
from majorant.reader.notes import Notes, counted, first_few
from majorant.reader.settings import check_size

_SUMMING = re.compile(r"\b(SUM|SUBTOTAL|AGGREGATE|AVERAGE|MEDIAN|COUNT|MIN|MAX|STDEV|VAR)[\w.]*\(")
_CELL = re.compile(r"(?<![\w!.:])([A-Z]{1,3})(\d+)\b(?![(:])")
_TABLE_TOTAL = re.compile(r"SUBTOTAL\(\d+,\w*\[[^@#]*\]\)")


class Merged(NamedTuple):
    """Cells of one column that are merged. Rows are counted from 1, and columns from 0."""

    top: int
    bottom: int
    column: int


@dataclass
class Sheet:
    """One sheet of a workbook.

    `filtered` says that a filter hid the `hidden` rows. `totals` holds (row, column).
    """

    title: str
    rows: Callable[[], Iterator[Row]]
    hidden: list[int] = field(default_factory=list)
    filtered: bool = False
    merged: list[Merged] = field(default_factory=list)
    totals: set[tuple[int, int]] = field(default_factory=set)

    def see_formula(self, formula: str, row: int, column: int) -> None:
        """Record a cell that sums up its own column, or is made from one that does."""
        from openpyxl.utils import get_column_letter

        text = re.sub(r"[$\s]|^=", "", formula).upper()
        own = get_column_letter(column + 1)

        spans_own_column = re.search(rf"(?<![\w!.]){own}\d*:{own}(\d|\b)", text)
        numbers_rows = re.search(r"\)\+1\b", text)  # as MAX(A$1:A4)+1 does
        sums_a_range = spans_own_column and _SUMMING.search(text) and not numbers_rows
        adds_own_cells = re.fullmatch(rf"(SUM\(|\+)?{own}\d+([+,;]{own}\d+)+\)?", text)
        cells = _CELL.findall(text)
        uses_only_totals = cells and all(
            letter == own and (int(number), column) in self.totals for letter, number in cells
        )
        if sums_a_range or adds_own_cells or uses_only_totals or _TABLE_TOTAL.fullmatch(text):
            self.totals.add((row, column))


def as_text(value: Any) -> str:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        sign = "-" if value.days < 0 else ""
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return "" if value is None else str(value).strip()


def _hidden_to_skip(sheet: Sheet, hidden: str | None, notes: Notes) -> set[int]:
    skip = hidden == "skip" if hidden else sheet.filtered
    if sheet.hidden:
        rows = f"{counted(len(sheet.hidden), 'hidden row')} ({first_few(sheet.hidden)})"
        if hidden:
            notes.say(f"{'Left out' if skip else 'Read'} {rows}.")
        elif skip:
            notes.warn(
                f"the sheet is filtered, so {rows} were left out; "
                "if they are data, say --hidden keep"
            )
        else:
            notes.warn(f"{rows} were read with the rest; if they are no data, say --hidden skip")
    return set(sheet.hidden if skip else ())


class _Spanning(NamedTuple):
    """The text of a merged cell, and the last row that it covers."""

    text: str
    bottom: int


def as_shown(sheet: Sheet, hidden: str | None, notes: Notes) -> Iterator[Row]:
    """Yield the rows to read, with merged cells written in each row and summing formulas marked."""
    skipped = _hidden_to_skip(sheet, hidden, notes)
    size = 0
    waiting = sorted(sheet.merged, reverse=True)
    spanning: dict[int, _Spanning] = {}  # These are the latest merged cells, by their columns.
    for number, cells in sheet.rows():
        if sheet.totals:
            cells = [
                FORMULA_TOTAL if (number, column) in sheet.totals else cell
                for column, cell in enumerate(cells)
            ]
        while waiting and waiting[-1].top <= number:
            merged = waiting.pop()
            has_text = merged.top == number and merged.column < len(cells)
            text = cells[merged.column] if has_text else ""
            spanning[merged.column] = _Spanning(text, merged.bottom)
        for column, span in spanning.items():
            if number <= span.bottom and span.text and any(cells):
                cells = cells + [""] * (column + 1 - len(cells))
                cells[column] = span.text
        # A shared text is stored only once, so the file's size says little of this one.
        size += len(cells) + sum(map(len, cells))
        check_size(size)
        if number not in skipped:
            yield number, cells
