"""The sheets of an xls workbook."""

import io
import struct
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from typing import Any

from majorant.reader.fields import Row
from majorant.reader.formats.sheets import Merged, Sheet, as_text

_FORMULA, _FILTER_MODE, _END = 0x06, 0x9B, 0x0A  # kinds of record
_MILLISECONDS_IN_A_DAY = 24 * 60 * 60 * 1000


def _text(book: Any, cell: Any) -> str:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_DATE:
        form = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        if cell.value < 1 or "[h" in form.lower():
            return as_text(timedelta(milliseconds=round(cell.value * _MILLISECONDS_IN_A_DAY)))
        return as_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return as_text(cell.value).removesuffix(".0")
    return as_text(cell.value)


def _read_records(sheet: Sheet, book: Any, position: int) -> None:
    """Record what xlrd passes over among a sheet's records: its formulas, and a filter."""
    from xlrd.formula import FMLA_TYPE_CELL, decompile_formula

    kind = None
    while kind != _END:
        kind, length = struct.unpack_from("<HH", book.mem, position)
        start = position + 4  # A record's kind and length take two bytes each.
        position = start + length
        record = book.mem[start:position]
        sheet.filtered |= kind == _FILTER_MODE
        if kind == _FORMULA:
            with suppress(Exception):  # xlrd cannot spell every formula, and its value is known
                row, column, size = struct.unpack_from("<HH16xH", record)
                formula = decompile_formula(book, record[22:], size, FMLA_TYPE_CELL, row, column)
                sheet.see_formula(formula, row + 1, column)


def _sheet(book: Any, index: int) -> Sheet:
    page = book.sheet_by_index(index)

    def rows() -> Iterator[Row]:
        for number, cells in enumerate(page.get_rows(), 1):
            yield number, [_text(book, cell) for cell in cells]

    hidden = sorted(row + 1 for row, about in page.rowinfo_map.items() if about.hidden)
    merged = [Merged(top + 1, bottom, left) for top, bottom, left, _ in page.merged_cells]
    sheet = Sheet(page.name, rows, hidden, merged=merged)
    _read_records(sheet, book, book._sh_abs_posn[index])
    return sheet


def sheets(content: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    return [_sheet(book, index) for index in range(book.nsheets)]
