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
_LONGEST_CURRENCY = 4  # characters, as in US $
_CLOCK = re.compile(r"(\d+ days?,? )?\d+(:[0-5]\d){1,2}([.,]\d+)?")
_ISO_DURATION = re.compile(r"P((?:\d+[WD])*)(?:T([\d.,HMS]+))?")


class Amount(NamedTuple):
    """`digits` has the sign, and is still in the file's own marks for decimals and thousands."""

    digits: str
    unit: str
    money: bool


@lru_cache(1000)
def is_currency(mark: str) -> bool:
    if any(unicodedata.category(character) == "Sc" for character in mark):
        return bool(re.fullmatch(r"[A-Z]{0,3} ?\S ?([A-Z]{3})?", mark))
    if mark in _MORE_CURRENCIES or (len(mark) < 2 and mark.isascii()):
        return mark in _MORE_CURRENCIES
    from price_parser import Price

    bare = mark.rstrip(".")
    forms = mark, bare, bare.lower(), bare.upper() if len(bare) == 3 else bare
    return any(Price.fromstring(f"{form} 1").currency == form for form in forms)


def amount(field: str) -> Amount | None:
    """$1,200.50, (40.00), 12,- €, 7% or 3 kg; but not a label such as P12, nor a bound as <5."""
    parts = _PARTS.fullmatch(field)
    if not parts:
        return None
    before, digits, after = parts.groups()
    has_cents = bool(CENTS.fullmatch(digits))
    if before[-1:].isalpha() and before.isascii() and not has_cents:
        return None
    after = re.sub(rf"^[.,][{DASHES}]+", "", after)
    signs = sum(map(before.count, DASHES))
    if "(" in before and ")" in after:
        signs, before, after = signs + 1, before.replace("(", "", 1), after.replace(")", "", 1)
    if has_cents and after.startswith("-"):
        signs, after = signs + 1, after[1:]
    before, after = before.strip(f"+{DASHES} \xa0\u202f"), after.strip()
    unit = f"{before} {after}".strip()
    money = bool(unit) and all(map(is_currency, filter(None, (before, after))))
    if signs > 1 or (unit and not money and (before or not _UNIT.fullmatch(after))):
        return None
    if before.isalpha() and signs and not has_cents:  # a label, such as CAD-12
        return None
    return Amount(f"-{digits}" if signs else digits, unit, money)


def is_dash(field: str) -> bool:
    """A dash alone or beside a currency, which is how accounts write zero."""
    rest = re.sub(rf"[{DASHES}]+", "", field, count=1).strip()
    return rest != field and (not rest or (len(rest) <= _LONGEST_CURRENCY and is_currency(rest)))


def is_clock(field: str) -> bool:
    return bool(_CLOCK.fullmatch(field))


def hours(field: str) -> float | None:
    """40:15:00, 40:15, 1 day, 16:15:00, 2h 30m or PT2H30M."""
    from pytimeparse import parse

    if iso := _ISO_DURATION.fullmatch(field):
        field = iso[1] + (iso[2] or "")
    if ":" in field and not is_clock(field):
        return None
    seconds = parse(re.sub(r"(?<=\d),(?=\d\d?(?!\d))", ".", field), granularity="minutes")
    return None if seconds is None else seconds / 3600
