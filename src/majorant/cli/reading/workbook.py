"""The rows of an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from majorant.cli.reading.cells import Row, is_value, plain
from majorant.cli.reading.settings import MAX_BYTES


def _has_values(page: Any) -> bool:
    return any(is_value(str(cell).strip()) for row in page.values for cell in row)


def workbook_rows(content: bytes, sheet: str | None, notes: list[str]) -> Iterator[Row]:
    import openpyxl

    warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions, not of values
    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > MAX_BYTES
        ):
            raise OverflowError
        book, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)
            for values in (True, False)
        )
        for page in (*book.worksheets, *formulas.worksheets):
            page.reset_dimensions()  # some programs record too small a range
        filled = [p for p in book.worksheets if any(c is not None for row in p.values for c in row)]
        if sheet is not None:
            chosen = [page for page in filled if plain(page.title) == plain(sheet)]
        else:
            chosen = [page for page in filled if len(filled) == 1 or _has_values(page)]
        pairs = zip(chosen[0].values, formulas[chosen[0].title].values) if len(chosen) == 1 else []
        rows = [(list(values), written) for values, written in pairs]
    except OverflowError:
        raise ValueError(f"the workbook unpacks to more than {MAX_BYTES / 1e9:g} GB") from None
    except Exception as error:  # openpyxl lets those of zip, XML and its own checks through
        raise ValueError(f"the input is not a readable xlsx workbook ({error})") from None
    if len(chosen) != 1:
        names = ", ".join(repr(page.title) for page in filled)
        raise ValueError(
            f"choose a sheet with --sheet: {names}" if filled else "the workbook is empty"
        )
    if sheet is None and len(filled) > 1:
        notes.append(f"Read the sheet {chosen[0].title!r}, the only one with numbers.")
    for number, (values, written) in enumerate(rows, 1):
        # A formula that was never calculated has no value, and must not pass for a blank.
        cells = (formula if value is None else value for value, formula in zip(values, written))
        yield number, ["" if cell is None else str(cell).strip() for cell in cells]
