"""The sheets of an ods workbook.

The libraries for it either write out repeated rows before their size can be checked, or hold the
whole document as a tree, so its XML is streamed here.
"""

import re
import zipfile
from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

from majorant.reader.amounts import hours
from majorant.reader.fields import Row
from majorant.reader.formats.sheets import Merged, Sheet, as_text
from majorant.reader.settings import check_size

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "table", "text")
)
# A cell that is written out takes at least about this much XML.
_CELL_BYTES = 50


class _Run(NamedTuple):
    """Consecutive rows that all have the same cells, which ods stores once."""

    first_row: int
    repeats: int
    cells: list[str]


def _text(cell: Element) -> str:
    """Return a cell's stored value, or else the text that it shows, or else its formula."""
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " "
    shown = "\n".join("".join(line.itertext()) for line in cell.findall(f"{_TEXT}p")).strip()
    kind = cell.get(f"{_OFFICE}value-type")
    if kind == "time" and (length := hours(cell.get(f"{_OFFICE}time-value", ""))) is not None:
        return as_text(timedelta(hours=length))
    failed = re.fullmatch(r"Err:\d+|#\S+[!?A]", shown)
    name = f"{kind}-value" if kind in ("date", "boolean") else "value"
    stored = None if failed or kind == "string" else cell.get(f"{_OFFICE}{name}")
    text = stored or shown or cell.get(f"{_OFFICE}string-value", "").strip()
    return text if text or kind else cell.get(f"{_TABLE}formula", "")


def _repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _cells(element: Element, sheet: Sheet, row: int) -> list[str]:
    """Return the text of a row's cells, and note its merged cells and formulas in the sheet."""
    cells: list[str] = []
    column = 0
    for cell in element:
        text = _text(cell) if cell.tag == f"{_TABLE}table-cell" else ""
        repeats = _repeats(cell, "columns-repeated")
        if text:
            check_size((column + repeats) * _CELL_BYTES)
            cells += [""] * (column - len(cells)) + [text] * repeats
        if (span := _repeats(cell, "rows-spanned")) > 1:
            sheet.merged.append(Merged(row, row + span - 1, column))
        if formula := cell.get(f"{_TABLE}formula"):  # of:=SUM([.A2:.A9])
            sheet.see_formula(re.sub(r"^\w+:|\[\.?|\]|(?<=:)\.", "", formula), row, column)
        column += repeats
    return cells


def _written_out(runs: list[_Run]) -> Iterator[Row]:
    for first, repeats, cells in runs:
        yield from ((number, list(cells)) for number in range(first, first + repeats))


def sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    found: list[Sheet] = []
    size = 0
    for event, element in iterparse(archive.open("content.xml"), ("start", "end")):
        if (event, element.tag) == ("start", f"{_TABLE}table"):
            runs: list[_Run] = []
            sheet = Sheet(title=element.get(f"{_TABLE}name", ""), rows=partial(_written_out, runs))
            row = 1
            found.append(sheet)
        elif (event, element.tag) == ("end", f"{_TABLE}table-row"):
            cells, repeats = _cells(element, sheet, row), _repeats(element, "rows-repeated")
            size += repeats * (len(cells) * _CELL_BYTES + sum(map(len, cells)))
            check_size(size)
            # A run of empty rows counts as one: a sheet may end in a million.
            runs.append(_Run(first_row=row, repeats=repeats if cells else 1, cells=cells))
            visibility = element.get(f"{_TABLE}visibility", "visible")
            if cells and visibility != "visible":
                sheet.hidden += range(row, row + repeats)
                sheet.filtered |= visibility == "filter"
            row += repeats
            element.clear()
    return found
