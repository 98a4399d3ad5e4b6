"""A column's text as numbers, or as labels."""

import re
import shlex
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from majorant.common.arrays import Floats
from majorant.reader.amounts import CENTS, DASHES, Amount, amount, hours, is_clock, is_dash
from majorant.reader.columns import TEXT, Column
from majorant.reader.fields import is_absent, is_dated, is_number
from majorant.reader.notes import Notes, counted
from majorant.reader.settings import SAMPLE_ROWS

_OTHER_MARK = {".": ",", ",": "."}
_OTHER_SPACES = "\xa0", "\u202f", "\t", "\r", "\n", "  "


def _pattern(decimal: str) -> re.Pattern[str]:
    """Return the pattern of a number with this decimal mark, and any other mark for thousands."""
    group = rf"[{_OTHER_MARK[decimal]}'’\s]"
    lakhs = "|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3}" if decimal == "." else ""  # as in 1,20,000
    whole = rf"([0-9]+|[1-9][0-9]{{0,2}}({group}[0-9]{{3}})+{lakhs})"
    return re.compile(rf"[-+−]?({whole}([{decimal}][0-9]*)?|[{decimal}][0-9]+)([eE][-+−]?[0-9]+)?")


_PATTERNS = {decimal: _pattern(decimal) for decimal in _OTHER_MARK}
_TO_PLAIN = {
    decimal: str.maketrans({decimal: ".", "−": "-"} | dict.fromkeys(f"{other}'’ \xa0\u202f\u2009"))
    for decimal, other in _OTHER_MARK.items()
}


def _contains(column: Column, text: str) -> bool:
    return bool((np.strings.find(column.fields, text) >= 0).any())


def _decimal_mark(column: Column, money: bool = False) -> str:
    """Return the mark of the first field that only one mark can read.

    If every field can be read both ways, as 1,234 can, only the usual mark for the file's delimiter
    is accepted, and for money neither: it seldom has three decimals.
    """
    if column.settings.decimal:
        return column.settings.decimal
    usual = "," if column.origin.layout.delimiter == ";" else "."
    unusual = ".," if money else _OTHER_MARK[usual]
    if not any(_contains(column, mark) for mark in unusual):
        return usual
    doubtful = None
    for index, field in enumerate(column.fields):
        readable = [decimal for decimal, pattern in _PATTERNS.items() if pattern.fullmatch(field)]
        if len(readable) == 1:
            return readable[0]
        if readable and doubtful is None and any(mark in field for mark in unusual):
            doubtful = index
    if doubtful is None:
        return usual
    if money:
        thousands = "," if "," in column.fields[doubtful] else "."
        decimal = _OTHER_MARK[thousands]
        why = f"could have thousands or decimals; for thousands say --decimal {decimal}"
        raise column.refuse(doubtful, why)
    raise column.refuse(
        doubtful, "could have decimals or thousands; say --decimal . or --decimal ,"
    )


def _why_no_number(field: str) -> str:
    """Return the end of the message for a field that is no number.

    Only what may well be a missing value gets the advice to leave it out.
    """
    if is_dated(field):
        return "is a date, not a number"
    if re.fullmatch(r"[\[(]?[\d.,]+\s*(-|–|to|,)\s*[\d.,]+[\])]?\D*", field):
        return "is a band, not a number; give one number for each band, such as its midpoint"
    if re.fullmatch(r"[<>≤≥]=?\s*[\d.,]+\D*|[\d.,]+\s*[+*]", field):
        return "is a bound, not a number; censored times need a column of status, and `hazard`"
    if field.startswith("="):
        return "is a formula with no value; open the workbook and save it, to calculate it"
    if field.casefold().lstrip("+-") in ("inf", "infinity"):
        return "is not a finite number"
    if is_absent(field) or not re.search(r"\d", field):
        return f"is not a number; if it marks a missing value, say --missing {shlex.quote(field)}"
    return "is not a number"


def _check_dashes(
    column: Column, dashes: list[int], digits: list[str], is_money: bool, notes: Notes
) -> None:
    """Say that dashes were read as 0, warn of it, or refuse them.

    Accounts write a dash for 0, and other tables for no value. `digits` are the other fields'.
    """
    dash = shlex.quote(column.fields[dashes[0]])
    which = f"{counted(len(dashes), 'cell')} of column {column.label} with a dash"
    beside_currency = any(column.fields[index].strip(DASHES) for index in dashes)
    in_cents = all(CENTS.fullmatch(text) and text.strip("0.,") for text in digits)
    if beside_currency:
        notes.say(f"Read {which} as 0.")
    elif is_money or in_cents:
        notes.warn(f"{which} counted as 0, as in accounts; if it is no value, say --missing {dash}")
    else:
        why = f"could be 0, as in accounts, or no value; say --zero {dash} or --missing {dash}"
        raise column.refuse(dashes[0], why)


def _same_unit(first: str, second: str) -> bool:
    """Return whether two units differ only in case or number, as hr and Hrs. do."""
    units = {unit.casefold().rstrip(".") for unit in (first, second)}
    is_milliseconds_and_m = units == {"ms", "m"}
    return len({unit.rstrip("s.") for unit in units}) == 1 and not is_milliseconds_and_m


def _without_units(column: Column, notes: Notes) -> tuple[Column, str, bool]:
    """Return the bare digits, their one unit, and whether that is money."""
    amounts = [amount(field) for field in column.fields]
    with_unit = ((index, each) for index, each in enumerate(amounts) if each and each.unit)
    first_with_unit, first = next(with_unit, (0, Amount(digits="", unit="", money=False)))

    dashes = []
    for index, (field, each) in enumerate(zip(column.fields, amounts)):
        if each is None:
            if not is_dash(field):
                raise column.refuse(index, _why_no_number(field))
            dashes.append(index)
        elif each.unit:
            if not _same_unit(each.unit, first.unit):
                raise column.refuse(index, f"is not in the unit of those above it, {first.unit!r}")
        # Accounts often show the currency in the first row alone, and 0 needs no unit.
        elif first.unit and not first.money and each.digits.strip("0.,"):
            why = f"has a unit, but the number in row {column.rows[index]} has none"
            raise column.refuse(first_with_unit, why)
    if dashes:
        _check_dashes(column, dashes, [each.digits for each in amounts if each], first.money, notes)

    if first.unit == "%":
        notes.say(f"Read column {column.label} as shares, so that 1% is 0.01.")
    elif first.unit:
        notes.say(f"Read column {column.label} in the unit {first.unit!r}.")
    if any(field.endswith(")") for field in column.fields):
        notes.say(f"Read the numbers in brackets in column {column.label} as negative.")
    digits = np.array([each.digits if each else "0" for each in amounts], TEXT)
    return replace(column, fields=digits), first.unit, first.money


def _holds_durations(column: Column) -> bool:
    """Return whether a column has clock times, or several units of time.

    A column in a single unit is kept in that unit.
    """
    units = set()
    for field in column.fields[:SAMPLE_ROWS]:
        each = amount(field)
        if (each is None or each.unit) and hours(field) is not None:
            units.add(each.unit[0].casefold() if each else "several")
    return len(units) > 1 or "several" in units


def _durations(column: Column, notes: Notes) -> Floats:
    """Return a column of durations in hours."""
    values = np.empty(len(column.fields))
    colons = set()  # One colon may be h:mm or m:ss, so it cannot stand beside two.
    for index, field in enumerate(column.fields):
        length = 0.0 if field == "0" else hours(field)
        if length is None:
            if is_number(field):
                raise column.refuse(index, "has no unit, unlike the durations beside it")
            raise column.refuse(index, _why_no_number(field))
        if is_clock(field):
            colons.add(field.count(":"))
        if len(colons) > 1:
            raise column.refuse(index, "and the durations above it are not all written as h:mm:ss")
        values[index] = length
    letters = "".join(column.fields[:SAMPLE_ROWS]).casefold()
    if re.search(r"\d ?m(?![a-z])", letters) and not re.search(r"\d ?[hs]", letters):
        raise ValueError(f"m in column {column.label} could be minutes or months; use one unit")
    unit = "hours if they are h:mm, and minutes if m:ss" if colons == {1} else "hours"
    notes.say(f"Read the durations in column {column.label} as {unit}.")
    return values


def _plain_numbers(column: Column, decimal: str) -> Floats:
    """Return the numbers of a column that has no units."""
    # NumPy reads most columns at once. It would take 1_000 for a number, and knows no thousands.
    with suppress(ValueError):
        if not _contains(column, "_") and not (decimal == "," and _contains(column, ".")):
            text = np.strings.replace(column.fields, ",", ".") if decimal == "," else column.fields
            return text.astype(np.float64)
    values = np.empty(len(column.fields))
    for index, field in enumerate(column.fields):
        if not _PATTERNS[decimal].fullmatch(field):
            mixed = _PATTERNS[_OTHER_MARK[decimal]].fullmatch(field)
            why = f"does not have the column's decimal mark, {decimal!r}"
            raise column.refuse(index, why if mixed else _why_no_number(field))
        values[index] = float("".join(field.translate(_TO_PLAIN[decimal]).split()))
    return values


def labels(column: Column) -> Any:
    """Return the fields as names of subjects or systems, with every kind of space made alike."""
    for space in _OTHER_SPACES:
        while _contains(column, space):
            column = replace(column, fields=np.strings.replace(column.fields, space, " "))
    return column.fields


def numbers(column: Column, notes: Notes) -> Floats:
    """Return a column's numbers.

    Money and other units are dropped, percentages become shares, and durations become hours.
    """
    for mark in column.settings.zero:
        column = replace(column, fields=np.where(column.fields == mark, "0", column.fields))
    try:
        unit, decimal = "", _decimal_mark(column)
        values = _plain_numbers(column, decimal)
    except ValueError:
        if all(map(is_number, column.fields)):
            raise
        if _holds_durations(column):
            return _durations(column, notes)
        column, unit, money = _without_units(column, notes)
        decimal = _decimal_mark(column, money)
        values = _plain_numbers(column, decimal)
    if not np.isfinite(values).all():
        index = int(np.isfinite(values).argmin())
        raise column.refuse(index, _why_no_number(column.fields[index]))
    if decimal == "," and _contains(column, ","):
        notes.say(f"Read column {column.label} with decimal commas.")
    return values / 100 if unit == "%" else values
