"""Numbers that are written with more than digits: money, percentages, units and durations."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

DASHES = "-–—−"
_PARTS = re.compile(
    r"(\D{0,12}?)((?:\d(?:[\d.,'’\s]*\d)?|(?<![^\W\d])[.,]\d+)(?:[eE][-+−]?\d+)?)(\D{0,12})"
)
_UNIT = re.compile(r"%|°?[^\W\d_]+(/[^\W\d_]+)?\.?")
CENTS = re.compile(r".*[.,]\d\d")
_MORE_CURRENCIES = {"R", "S/", "KSh", "元", "euros"}
# A currency has at most this many characters, as US $ has.
_LONGEST_CURRENCY = 4
_CLOCK = re.compile(r"(\d+ days?,? )?\d+(:[0-5]\d){1,2}([.,]\d+)?")
_ISO_DURATION = re.compile(r"P((?:\d+[WD])*)(?:T([\d.,HMS]+))?")


class Amount(NamedTuple):
    """A number with its unit. `digits` has the sign, and the file's own marks for decimals."""

    digits: str
    unit: str
    money: bool


@lru_cache(1000)
def is_currency(mark: str) -> bool:
    """Return whether a text is a currency's sign or name, as $, US$, EUR and kr. are."""
    if any(unicodedata.category(character) == "Sc" for character in mark):
        return bool(re.fullmatch(r"[A-Z]{0,3} ?\S ?([A-Z]{3})?", mark))
    if mark in _MORE_CURRENCIES:
        return True
    if len(mark) < 2 and mark.isascii():
        return False
    from price_parser import Price

    bare = mark.rstrip(".")
    forms = mark, bare, bare.lower(), bare.upper() if len(bare) == 3 else bare
    return any(Price.fromstring(f"{form} 1").currency == form for form in forms)


def amount(field: str) -> Amount | None:
    """Split a field such as $1,200.50, (40.00), 12,- €, 7% or 3 kg into its digits and unit.

    Any other field gives None, as does a label such as P12 or a bound such as <5.
    """
    parts = _PARTS.fullmatch(field)
    if not parts:
        return None
    before, digits, after = parts.groups()
    has_cents = bool(CENTS.fullmatch(digits))
    if before[-1:].isalpha() and before.isascii() and not has_cents:
        return None
    after = re.sub(rf"^[.,][{DASHES}]+", "", after)  # The dash of 12,- stands for no cents.

    # Accounts write a negative number as -40, (40.00) or 40.00-.
    signs = sum(before.count(dash) for dash in DASHES)
    if "(" in before and ")" in after:
        signs += 1
        before = before.replace("(", "", 1)
        after = after.replace(")", "", 1)
    if has_cents and after.startswith("-"):
        signs += 1
        after = after[1:]
    if signs > 1:
        return None

    before = before.strip(f"+{DASHES} \xa0\u202f")
    after = after.strip()
    unit = f"{before} {after}".strip()
    money = bool(unit) and all(is_currency(mark) for mark in (before, after) if mark)
    # Only a currency may stand before its number.
    if unit and not money and (before or not _UNIT.fullmatch(after)):
        return None
    if before.isalpha() and signs and not has_cents:  # It is a label, such as CAD-12.
        return None
    return Amount(f"-{digits}" if signs else digits, unit, money)


def is_dash(field: str) -> bool:
    """Return whether a field is a dash, alone or beside a currency, as accounts write zero."""
    rest = re.sub(rf"[{DASHES}]+", "", field, count=1).strip()
    return rest != field and (not rest or (len(rest) <= _LONGEST_CURRENCY and is_currency(rest)))


def is_clock(field: str) -> bool:
    return bool(_CLOCK.fullmatch(field))


def hours(field: str) -> float | None:
    """Return the hours in a duration, or None if the field is no duration.

    It may be written as "40:15:00", "40:15", "1 day, 16:15:00", "2h 30m" or "PT2H30M".
    """
    from pytimeparse import parse

    if iso := _ISO_DURATION.fullmatch(field):
        field = iso[1] + (iso[2] or "")
    if ":" in field and not is_clock(field):
        return None
    seconds = parse(re.sub(r"(?<=\d),(?=\d\d?(?!\d))", ".", field), granularity="minutes")
    return None if seconds is None else seconds / 3600
