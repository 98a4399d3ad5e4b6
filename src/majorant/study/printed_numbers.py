"""What a printed entry's text says: its value, whether that is a bound, and how it was rounded."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from majorant.reader.fields import is_absent, is_spreadsheet_error
from majorant.study.printed import Entry

_WRITTEN = re.compile(
    r"""(?P<bound>[<>≤≥]=?)?\s*
    (?P<number>[-+]?(?:\d[\d.,'’\s]*?|[.,]\d+)(?:[eE][-+]?\d+)?)\s*
    (?P<percent>%)?
    [\s*†‡]*(?:\(\s*[\d.,]+\s*%?\)|±\s*[\d.,]+\s*%?)?[\s*†‡]*  # footnote marks, a standard error
    """,
    re.VERBOSE,
)
_DASHES = str.maketrans(dict.fromkeys("−–—‒", "-"))
_BOUNDS = {"": "", "<": "<", "≤": "<", ">": ">", "≥": ">"}
# No paper prints a rate more coarsely than in whole percents.
_COARSEST_RATE = 0.01
# Chance ends this many values all in a zero only once in a thousand times.
_ENOUGH_TO_SHOW_ROUNDING = 3


class Written(NamedTuple):
    """The parts of a printed entry's text.

    `number` still has the file's own marks for decimals and thousands.
    """

    bound: str
    number: str
    is_percent: bool


@dataclass(frozen=True)
class Printed:
    """The number of one printed cell.

    `text` is the value as our tables show it, and `unit` that to which it was rounded.

    `bound` is "<" or ">" if the paper says only that the value lies on that side. `may_be_finer`
    says that the file does not rule out a finer unit, whose zeros a spreadsheet has dropped.
    """

    text: str
    value: float
    unit: float
    bound: str = ""
    may_be_finer: bool = False


def _value_under(number: str, mark: str) -> Decimal | None:
    """Return the number's value if `mark` is the decimal mark, or None if it cannot be that."""
    other = "," if mark == "." else "."
    whole = rf"\d*|[1-9]\d{{0,2}}(?:[{other}'’\s]\d{{3}})+"
    if not re.fullmatch(rf"[-+]?(?:{whole})(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?", number):
        return None
    return Decimal(re.sub(rf"[{other}'’\s]", "", number).replace(mark, "."))


def possible_values(number: str) -> dict[str, Decimal]:
    """Return a number's value under each decimal mark that it could have. 1,000 has two."""
    values = {mark: _value_under(number, mark) for mark in ".,"}
    return {mark: value for mark, value in values.items() if value is not None}


def written(text: str) -> Written | None:
    """Return the parts of an entry, or None if it is empty, a dash or NA."""
    text = text.translate(_DASHES)
    if is_absent(text.strip("-")) and "inf" not in text.casefold():
        return None
    parts = _WRITTEN.fullmatch(text)
    if not parts or not possible_values(parts["number"]):
        raise ValueError(f"{text!r} is not a number, a percentage, a bound such as <.001 or a dash")
    bound = _BOUNDS[(parts["bound"] or "")[:1]]
    return Written(bound, parts["number"], bool(parts["percent"]))


def check_numbers(entries: Sequence[Entry]) -> None:
    for entry in entries:
        try:
            written(entry.text)
        except ValueError as error:
            raise ValueError(f"line {entry.line}: {error}") from None


def _last_place(value: Decimal) -> float:
    """Return the unit of a number's last digit, such as 0.01 for 3.25."""
    return 10.0 ** int(value.as_tuple().exponent)


def _keeps_a_zero(text: str) -> bool:
    """Return whether a bare number ends in a decimal zero, which a spreadsheet would drop.

    A spreadsheet takes <0.10 or 0.50* for text, so their zeros say nothing of the rest.
    """
    is_in_thousands = re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text)
    return bool(re.fullmatch(r"[-+]?\d*[.,]\d*0", text)) and not is_in_thousands


class PrintedNumbers:
    """The values of a table's entries. What one entry leaves open, the others may settle.

    `rates` has the entries for which our estimate is a proportion, by their places in `entries`.
    `design` is the table's part of about.yaml. `notices` says what was lost or assumed.
    """

    def __init__(
        self, entries: Sequence[Entry], rates: set[int], design: Mapping[str, Any]
    ) -> None:
        self._entries, self._rates, self._design = entries, rates, design
        self.notices = [
            f"line {entry.line}: {entry.text} is a spreadsheet's error, so its cell is not compared"
            for entry in entries
            if is_spreadsheet_error(entry.text)
        ]
        parsed = {place: written(entry.text) for place, entry in enumerate(entries)}
        self._written = {place: each for place, each in parsed.items() if each}
        self._values = self._as_shares(self._with_decimal_mark())
        self._columns_with_zeros = {each.column for each in entries if _keeps_a_zero(each.text)}

    def _with_decimal_mark(self) -> dict[int, Decimal]:
        """Return each entry's value, with a decimal mark that the other entries may settle."""
        possible = {place: possible_values(each.number) for place, each in self._written.items()}
        shown = {mark for values in possible.values() if len(values) == 1 for mark in values}
        found = {}
        for place, values in possible.items():
            entry = self._entries[place]
            if len(set(values.values())) == 1:
                found[place] = next(iter(values.values()))
            elif place in self._rates:
                found[place] = min(values.values())
            elif len(shown) == 1:
                found[place] = values[next(iter(shown))]
            else:
                found[place] = values["."]
                if "," in entry.text or shown:
                    self.notices.append(
                        f"line {entry.line}: {entry.text} is read as {found[place]}, since the "
                        "other values do not show which mark is the decimal one"
                    )
        return found

    def _as_shares(self, values: dict[int, Decimal]) -> dict[int, Decimal]:
        """Return the values with each percentage divided by 100.

        A rate cannot be above 1, so rates in percent show themselves.
        """
        stated = self._design.get("percent")
        marked = {place for place, each in self._written.items() if each.is_percent}
        bare = {place for place in self._rates & values.keys() if place not in marked}
        above_one = [values[place] > 1 for place in bare if values[place]]
        if stated is not None:
            percents = set(values) if stated else set()
        elif sum(above_one) > len(above_one) / 2:
            percents = marked | bare
            self.notices.append(
                "most of its rates are above 1, so they are read as percentages; "
                "`percent: true` in about.yaml says so"
            )
        else:
            percents = marked
        for place in sorted(bare - percents):
            if values[place] > 1:
                entry = self._entries[place]
                self.notices.append(
                    f"line {entry.line}: {entry.text} is above 1, which no rate can be; if the "
                    "table has percentages, give it `percent: true` in about.yaml"
                )
        return {
            place: value.scaleb(-2) if place in percents else value
            for place, value in values.items()
        }

    def _kind(self, place: int) -> tuple[Any, ...]:
        """Return an entry's kind. Values of one kind are taken to be printed alike."""
        keys = self._entries[place].keys
        return place in self._rates, *(keys.get(key) for key in self._design.get("digits_by", []))

    @cached_property
    def _last_places(self) -> dict[tuple[Any, ...], list[float]]:
        found = defaultdict(list)
        for place, value in self._values.items():
            found[self._kind(place)].append(_last_place(value))
        return found

    def _rounding(self, place: int) -> tuple[float, bool]:
        """Return a value's unit, and whether the paper's may have been finer.

        A spreadsheet saves 1.000 as 1. So a value's own last place is believed only if its column
        has kept a final zero somewhere. Otherwise it has the finest place of its kind.
        """
        if "rounded_to" in self._design:
            return self._design["rounded_to"], False
        alike = self._last_places[self._kind(place)]
        finest = min(alike)
        has_kept_zeros = self._entries[place].column in self._columns_with_zeros
        is_shown = has_kept_zeros or (finest < 1 and len(alike) >= _ENOUGH_TO_SHOW_ROUNDING)
        if place in self._rates:
            unit = min(finest, _COARSEST_RATE) if finest < 1 else 0.0
        else:
            unit = _last_place(self._values[place]) if has_kept_zeros else finest
        return unit, not is_shown

    def at(self, place: int) -> Printed | None:
        """Return the entry at this place, or None if it has no value."""
        if place not in self._values:
            return None
        value, bound = self._values[place], self._written[place].bound
        text = self._entries[place].text
        if not re.fullmatch(r"[-+.\deE]+", text) or text.count(".") > 1 or Decimal(text) != value:
            text = f"{bound}{value:f}"
        unit, may_be_finer = self._rounding(place)
        return Printed(text, float(value), unit, bound, may_be_finer)
