"""A column's text as days."""

import re
from datetime import UTC, datetime

import numpy as np
from dateutil import parser

from majorant.cli.reading.cells import is_date
from majorant.cli.reading.columns import Column
from majorant.common.arrays import Floats

_NUMERIC = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{2}|\d{4})((?:[ T].*)?)")
_COMPACT = re.compile(r"(18|19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def holds_dates(column: Column, order: str | None, has_start: bool) -> bool:
    if order or any(map(is_date, column.cells[:20])):
        return True
    if not has_start and all(map(_COMPACT.fullmatch, column.cells)):
        raise column.refuse(0, "could be a date or a number; say --date-order ymd or --start 0")
    return False


def refuse_serial_dates(column: Column, times: Floats) -> None:
    """Spreadsheets store 1955 to 2064 as 20,000 to 60,000, which a window from 0 would misread."""
    if times.min() >= 20_000 and times.max() <= 60_000 and len(times) > 2:
        raise ValueError(
            f"column {column.label} could hold a spreadsheet's serial dates; "
            "say when watching began with --start, or --start 0 if these are times since then"
        )


def date_order(column: Column, *others: str | None) -> str:
    """The only order in which the column's dates such as 03/04/2024 all exist.

    `others` are dates from options, which are read in the same order.
    """
    possible, doubtful = {"dmy", "mdy"}, None
    for index, cell in enumerate(column.cells):
        if parts := _NUMERIC.fullmatch(cell):
            if len(parts[3]) == 2:
                raise column.refuse(index, "has a two-digit year; say --date-order dmy, mdy or ymd")
            possible -= {
                order for order, month in (("mdy", 1), ("dmy", 2)) if int(parts[month]) > 12
            }
            if not possible:
                raise column.refuse(index, "is not a date in the order of those above it")
            if doubtful is None and int(parts[1]) != int(parts[2]):
                doubtful = index
    if len(possible) > 1 and doubtful is not None:
        raise column.refuse(doubtful, "could be day or month first; say --date-order dmy or mdy")
    for other in filter(None, others):
        if len(possible) > 1 and _NUMERIC.fullmatch(other):
            raise ValueError(f"write {other!r} as YYYY-MM-DD, or say --date-order dmy or mdy")
    return min(possible)


def parse(text: str, order: str) -> datetime:
    if parts := _NUMERIC.fullmatch(text):
        named = dict(zip(order, parts.groups()))
        year = named["y"] if len(named["y"]) == 4 else datetime.strptime(named["y"], "%y").year
        text = f"{year}-{int(named['m']):02}-{int(named['d']):02}{parts[4]}"
    elif not (is_date(text) or _COMPACT.fullmatch(text)):
        raise ValueError(text)
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        moment = parser.parse(text, yearfirst=text[:4].isdigit())
        # dateutil would take 2024-13-01 for the 13th of January.
        written = re.match(r"\d{4}[-/.](\d\d?)", text)
        if written and int(written[1]) != moment.month:
            raise
        return moment


def as_days(moment: datetime) -> float:
    return (moment.replace(tzinfo=moment.tzinfo or UTC) - _EPOCH).total_seconds() / 86400


def days(column: Column, order: str) -> Floats:
    """Days since 1970."""
    values, zoned = np.empty(len(column.cells)), set()
    for index, cell in enumerate(column.cells):
        try:
            moment = parse(cell, order)
        except (ValueError, OverflowError):
            raise column.refuse(index, "is not a date") from None
        zoned.add(moment.tzinfo is None)
        if len(zoned) > 1:
            raise column.refuse(index, "and the dates above it do not all have a time zone")
        values[index] = as_days(moment)
    return values
