"""The sheets of an xlsx workbook."""

import io
import warnings
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from majorant.reader.fields import Row
from majorant.reader.formats.sheets import Merged, Sheet, as_text


def _read_formulas(
    sheet: Sheet, element: Element, row: int, shared_totals: set[str]
) -> dict[int, str]:
    """Note which cells of a row are totals, and return its formulas that have no value, by column.

    A formula that was filled across cells is stored once, under an id. `shared_totals` has the ids
    of those that are totals, and is brought up to date.
    """
    from openpyxl.utils import coordinate_to_tuple

    uncalculated = {}
    column = -1
    for cell in element:
        place = cell.get("r")
        column = coordinate_to_tuple(place)[1] - 1 if place else column + 1
        formula = cell.find("{*}f")
        if formula is None:
            continue
        sheet.see_formula(formula.text or "", row, column)
        if shared_id := formula.get("si"):
            if shared_id in shared_totals:
                sheet.totals.add((row, column))
            elif (row, column) in sheet.totals:
                shared_totals.add(shared_id)
        if not cell.findtext("{*}v") and cell.get("t") != "str":
            uncalculated[column] = f"={formula.text or '…'}"
    return uncalculated


def _read_markup(sheet: Sheet, source: Any) -> dict[int, dict[int, str]]:
    """Note what openpyxl's streaming reader passes over: filters, merges, hidden rows, formulas.

    Returns the formulas that have no value, by row and column.
    """
    from openpyxl.utils import range_boundaries

    row = 0
    shared_totals: set[str] = set()
    uncalculated: dict[int, dict[int, str]] = {}
    for _, element in iterparse(source):
        tag = element.tag.rpartition("}")[2]
        if tag in ("autoFilter", "tablePart") or element.get("filterMode") in ("1", "true"):
            sheet.filtered = True
        elif tag == "mergeCell":
            left, top, _, bottom = range_boundaries(element.attrib["ref"])
            sheet.merged.append(Merged(top, bottom, column=left - 1))
        elif tag == "row":
            row = int(float(element.get("r", row + 1)))
            if element.get("hidden") in ("1", "true"):
                sheet.hidden.append(row)
            has_formula = element.find("*/{*}f") is not None
            if has_formula and (found := _read_formulas(sheet, element, row, shared_totals)):
                uncalculated.setdefault(row, {}).update(found)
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
        uncalculated = _read_markup(sheet, source)
    return sheet


def sheets(content: bytes) -> list[Sheet]:
    import openpyxl

    warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions, not of values
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    return [_sheet(page) for page in book.worksheets]
