"""The rows of an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator

from majorant.cli.reading.cells import Row, plain
from majorant.cli.reading.settings import MAX_BYTES


def workbook_rows(content: bytes, sheet: str | None) -> Iterator[Row]:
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
        chosen = [p for p in filled if sheet is None or plain(p.title) == plain(sheet)]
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
    for number, (values, written) in enumerate(rows, 1):
        # A formula that was never calculated has no value, and must not pass for a blank.
        cells = (formula if value is None else value for value, formula in zip(values, written))
        yield number, ["" if cell is None else str(cell).strip() for cell in cells]
