"""A column's text as numbers or as yes and no."""

import re

import numpy as np

from majorant.cli.reading.cells import FLAGS
from majorant.cli.reading.columns import Column
from majorant.common.arrays import Floats

_OTHER = {".": ",", ",": "."}
_NOT_A_NUMBER = "is not a number; if it marks a missing value, name it with --missing"


def _pattern(decimal: str) -> re.Pattern[str]:
    group = rf"[{_OTHER[decimal]}'’\s]"
    whole = rf"([0-9]+|[1-9][0-9]{{0,2}}({group}[0-9]{{3}})+)"
    return re.compile(rf"[-+−]?({whole}([{decimal}][0-9]*)?|[{decimal}][0-9]+)([eE][-+−]?[0-9]+)?")


_PATTERNS = {decimal: _pattern(decimal) for decimal in _OTHER}
_TO_PLAIN = {
    decimal: str.maketrans({decimal: ".", "−": "-"} | dict.fromkeys(f"{other}'’ \xa0\u202f\u2009"))
    for decimal, other in _OTHER.items()
}


def _has(column: Column, character: str) -> bool:
    return bool((np.strings.find(column.cells, character) >= 0).any())


def _decimal_mark(column: Column) -> str:
    """The mark of the first cell that only one mark can read.

    If every cell can be read both ways, as 1,234 can, only the usual mark for the file's delimiter
    is accepted.
    """
    if column.decimal:
        return column.decimal
    usual = "," if column.delimiter == ";" else "."
    if not _has(column, _OTHER[usual]):
        return usual
    doubtful = None
    for index, cell in enumerate(column.cells):
        readable = [decimal for decimal, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
        if len(readable) == 1:
            return readable[0]
        if readable and doubtful is None and _OTHER[usual] in cell:
            doubtful = index
    if doubtful is None:
        return usual
    raise column.refuse(
        doubtful, "could have decimals or thousands; say --decimal . or --decimal ,"
    )


def numbers(column: Column, notes: list[str]) -> Floats:
    decimal = _decimal_mark(column)
    if decimal == "," and _has(column, ","):
        notes.append(f"Read column {column.label} with decimal commas.")
    try:
        if decimal == "," or _has(column, "_"):
            raise ValueError
        values = column.cells.astype(np.float64)
    except ValueError:
        values = np.empty(len(column.cells))
        for index, cell in enumerate(column.cells):
            if not _PATTERNS[decimal].fullmatch(cell):
                mixed = _PATTERNS[_OTHER[decimal]].fullmatch(cell)
                why = (
                    f"does not have the column's decimal mark, {decimal!r}"
                    if mixed
                    else _NOT_A_NUMBER
                )
                raise column.refuse(index, why) from None
            values[index] = float("".join(cell.translate(_TO_PLAIN[decimal]).split()))
    if not np.isfinite(values).all():
        raise column.refuse(int(np.isfinite(values).argmin()), _NOT_A_NUMBER)
    return values


def flags(column: Column) -> Floats:
    """1 or 0, yes or no, TRUE or FALSE."""
    values = np.empty(len(column.cells))
    for index, cell in enumerate(column.cells):
        word = re.sub(r"[.,]0*$", "", cell.casefold())
        if word not in FLAGS:
            raise column.refuse(index, "is not 1 or 0, yes or no, or TRUE or FALSE")
        values[index] = FLAGS[word]
    return values
