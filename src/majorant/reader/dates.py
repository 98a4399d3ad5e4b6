"""A column's text as days."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

import numpy as np
from dateutil import parser

from majorant.common.arrays import Floats
from majorant.reader.columns import TEXT, Column
from majorant.reader.fields import is_dated, is_month

_NUMERIC = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{2}|\d{4})((?:[ T].*)?)")
_COMPACT = re.compile(r"(18|19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
_SECONDS_IN_A_DAY = 24 * 60 * 60
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_FIRST_SERIAL_DATE, _LAST_SERIAL_DATE = 20_000, 60_000  # 1954 and 2064
_FIRST_FIELDS = 20  # One date among these makes a column one of dates.


def holds_dates(column: Column) -> bool:
    """Return whether a column is one of dates. With --date-order, 20240304 is a date too."""
    order, first = column.settings.date_order, column.fields[:_FIRST_FIELDS]
    return any(map(is_dated, first)) or (order is not None and could_be_dates(column))


def add_years(column: Column) -> bool:
    """Give years from 2001 on to a column of consecutive months, and return whether it was one."""
    if not all(map(is_month, column.fields)):
        return False
    first, *others = (parser.parserinfo().month(field[:3]) or 0 for field in column.fields)
    for index, month in enumerate(others, 1):
        if month % 12 != (first + index) % 12:
            raise column.refuse(index, "does not follow the month above it; add each one's year")
    months = np.datetime64("2000-12") + first + np.arange(len(column.fields))
    column.fields = months.astype(str).astype(TEXT)
    return True


def could_be_dates(column: Column) -> bool:
    """Return whether every field is a number such as 20240304."""
    return all(map(_COMPACT.fullmatch, column.fields))


def refuse_serial_dates(column: Column, times: Floats) -> None:
    """Raise an error if the times could all be a spreadsheet's serial dates.

    A spreadsheet stores a date as days since 1900, which a window from 0 would misread.
    """
    if times.min() >= _FIRST_SERIAL_DATE and times.max() <= _LAST_SERIAL_DATE and len(times) > 2:
        raise ValueError(
            f"column {column.label} could hold a spreadsheet's serial dates; "
            "say when watching began with --start, or --start 0 if these are times since then"
        )


def date_order(columns: Sequence[Column], *others: str | None) -> str:
    """Return the only order in which all the columns' dates such as 03/04/2024 exist.

    `others` are dates from options, which are read in the same order.
    """
    if given := columns[0].settings.date_order:
        return given
    possible, doubtful = {"dmy", "mdy"}, None
    for column in columns:
        for index, field in enumerate(column.fields):
            parts = _NUMERIC.fullmatch(field)
            if not parts:
                continue
            first, second, year, _ = parts.groups()
            if len(year) == 2:
                raise column.refuse(index, "has a two-digit year; say --date-order dmy, mdy or ymd")
            if int(first) > 12:
                possible.discard("mdy")
            if int(second) > 12:
                possible.discard("dmy")
            if not possible:
                raise column.refuse(index, "is not a date in the order of those above it")
            if doubtful is None and int(first) != int(second):
                doubtful = column.refuse(
                    index, "could be day or month first; say --date-order dmy or mdy"
                )
    if len(possible) > 1 and doubtful is not None:
        raise doubtful
    for other in filter(None, others):
        if len(possible) > 1 and _NUMERIC.fullmatch(other):
            raise ValueError(f"write {other!r} as YYYY-MM-DD, or say --date-order dmy or mdy")
    return min(possible)


def parse(text: str, order: str) -> datetime:
    """Return the moment at which a date or a period begins. `order` is "dmy", "mdy" or "ymd"."""
    if parts := _NUMERIC.fullmatch(text):
        named = dict(zip(order, parts.groups()))
        year = named["y"] if len(named["y"]) == 4 else datetime.strptime(named["y"], "%y").year
        text = f"{year}-{int(named['m']):02}-{int(named['d']):02}{parts[4]}"
    elif not (is_dated(text) or _COMPACT.fullmatch(text)):
        raise ValueError(text)
    elif quarter := re.fullmatch(r"(\d{4})?\W?Q(\d)\W?(\d{4})?", text, re.IGNORECASE):
        return datetime(int(quarter[1] or quarter[3]), 3 * int(quarter[2]) - 2, 1)
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        moment = parser.parse(text, default=datetime(2000, 1, 1), yearfirst=text[:4].isdigit())
        # dateutil would take 2024-13-01 for the 13th of January.
        written = re.match(r"\d{4}[-/.](\d\d?)", text)
        if written and int(written[1]) != moment.month:
            raise
        return moment


def as_days(moment: datetime) -> float:
    """Return the days since 1970. A moment with no time zone is taken to be in UTC."""
    zoned = moment.replace(tzinfo=moment.tzinfo or UTC)
    return (zoned - _EPOCH).total_seconds() / _SECONDS_IN_A_DAY


def written(days: float) -> str:
    moment = _EPOCH + timedelta(seconds=round(days * _SECONDS_IN_A_DAY))
    return f"{moment:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00")


def of_option(text: str, option: str, order: str | None) -> float:
    """Return an option's value: as days if the times are dates in `order`, or else as a number."""
    try:
        return as_days(parse(text, order)) if order else float(text)
    except (ValueError, OverflowError):
        raise ValueError(
            f"--{option} {text!r} is not a {'date' if order else 'number'}, as the times are"
        ) from None


def days(column: Column, order: str) -> Floats:
    """Return a column's dates as days since 1970."""
    values, zoned = np.empty(len(column.fields)), set()
    for index, field in enumerate(column.fields):
        try:
            moment = parse(field, order)
        except (ValueError, OverflowError):
            raise column.refuse(index, "is not a date") from None
        zoned.add(moment.tzinfo is None)
        if len(zoned) > 1:
            raise column.refuse(index, "and the dates above it do not all have a time zone")
        values[index] = as_days(moment)
    return values
