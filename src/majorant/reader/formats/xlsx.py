"""The sheets of an xlsx workbook."""

import io
import warnings
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import iterparse

from majorant.reader.fields import Row
from majorant.reader.formats.sheets import Merged, Sheet, as_text


def _mark(sheet: Sheet, source: Any) -> dict[int, dict[int, str]]:
    """Record what openpyxl's streaming reader passes over; give the formulas with no value."""
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    row, shared_totals = 0, set()
    uncalculated: dict[int, dict[int, str]] = {}
    for _, element in iterparse(source):
        tag = element.tag.rpartition("}")[2]
        if tag in ("autoFilter", "tablePart") or element.get("filterMode") in ("1", "true"):
            sheet.filtered = True
        elif tag == "mergeCell":
            left, top, _, bottom = range_boundaries(element.attrib["ref"])
            sheet.merged.append(Merged(top, bottom, left - 1))
        elif tag == "row":
            row, column = int(float(element.get("r", row + 1))), -1
            if element.get("hidden") in ("1", "true"):
                sheet.hidden.append(row)
            for cell in element if element.find("*/{*}f") is not None else ():
                place, formula = cell.get("r"), cell.find("{*}f")
                column = coordinate_to_tuple(place)[1] - 1 if place else column + 1
                if formula is None:
                    continue
                sheet.see_formula(formula.text or "", row, column)
                if formula.get("si") in shared_totals:
                    sheet.totals.add((row, column))
                if formula.get("si") and (row, column) in sheet.totals:
                    shared_totals.add(formula.get("si"))
                if not cell.findtext("{*}v") and cell.get("t") != "str":
                    uncalculated.setdefault(row, {})[column] = f"={formula.text or '…'}"
            element.clear()
    return uncalculated


def _sheet(page: Any) -> Sheet:
    def rows() -> Iterator[Row]:
        for number, values in enumerate(page.values, 1):
            cells = list(map(as_text, values))
            for column, formula in uncalculated.get(number, {}).items():
                cells[column] = formula  # it must not pass for a blank
            yield number, cells

    page.reset_dimensions()  # some programs record too small a range
    sheet = Sheet(page.title, rows)
    with page._get_source() as source:
        uncalculated = _mark(sheet, source)
    return sheet


def sheets(content: bytes) -> list[Sheet]:
    import openpyxl

    warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions, not of values
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    return [_sheet(page) for page in book.worksheets]
