"""What a column seems to hold, from its name and some of its cells."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from majorant.reading import vocabulary as known
from majorant.reading.amounts import amount, is_currency, is_dash
from majorant.reading.cells import code, is_absent, is_dated, is_month, is_quantity, is_whole

_FLAG_WORDS = known.EVENT | known.NO_EVENT | known.YES | known.NO | known.Words("s c")
_LABEL = re.compile(r"([^\W\d]+|#)[-_ ]?\d[\w-]*")
_SHORT_LABEL = re.compile(r"\w[-_ ]?\d\w*")  # S1 and N2 name things, whatever S and N may mean
_ID_WORDS = known.NUMBERING | known.SUBJECT


@dataclass
class Profile:
    name: str
    cells: list[str]

    @cached_property
    def present(self) -> list[str]:
        return [cell for cell in self.cells if not is_absent(cell)]

    @cached_property
    def codes(self) -> Counter[str]:
        return Counter(map(code, self.present))

    @cached_property
    def holds_dates(self) -> bool:
        return 2 * sum(map(is_dated, self.present)) > len(self.present)

    @property
    def is_calendar(self) -> bool:
        return self.holds_dates or (bool(self.present) and all(map(is_month, self.present)))

    @cached_property
    def holds_quantities(self) -> bool:
        """Many a repeated word, such as ND, leaves a column one of numbers."""
        meant = [is_quantity(cell) or is_dash(cell) for cell in self.present]
        others = {cell for cell, quantity in zip(self.present, meant) if not quantity}
        return sum(meant) >= max(len(others), 1) and not self.holds_dates

    @cached_property
    def may_hold_quantities(self) -> bool:
        """Text with digits that is no plain label such as P-12, or text under a measure's name."""
        if self.holds_quantities or self.holds_dates or self.is_id or _ID_WORDS.occur_in(self.name):
            return False
        labels = (_LABEL.fullmatch(cell) for cell in self.present if re.search(r"\d", cell))
        odd = sum(not label or is_currency(label[1]) for label in labels)
        named = known.MEASURE.make_up(self.name) and not known.TIME.occur_in(self.name)
        return named or 2 * odd > len(self.present)

    @cached_property
    def holds_whole_numbers(self) -> bool:
        return bool(self.present) and 10 * sum(map(is_whole, self.present)) > 8 * len(self.present)

    @cached_property
    def holds_flags(self) -> bool:
        """Up to four small codes, or words for what became of a subject."""
        return 0 < len(self.codes) <= 4 and all(
            value in ("-1", "0", "1", "2", "3", "+")
            or (_FLAG_WORDS.occur_in(value) and not _SHORT_LABEL.fullmatch(value))
            for value in self.codes
        )

    @property
    def is_binary(self) -> bool:
        return set(self.codes) <= {"0", "1"}

    @cached_property
    def values(self) -> list[float]:
        """Roughly, and only those that are plainly numbers."""
        found = (amount(cell) for cell in self.present)
        digits = (each.digits.replace(",", ".") for each in found if each)
        return [float(d) for d in digits if d.removeprefix("-").replace(".", "", 1).isdecimal()]

    @property
    def ascends(self) -> bool:
        return all(a <= b for a, b in pairwise(self.values))

    @property
    def descends(self) -> bool:
        return all(a >= b for a, b in pairwise(self.values))

    @property
    def counts_rows(self) -> bool:
        values = self.values
        return (
            len(values) > 2 and values[0] in (0, 1) and {b - a for a, b in pairwise(values)} == {1}
        )

    @cached_property
    def is_id(self) -> bool:
        """Named as one: id, Patient ID or serial no; not number of claims, nor invoice total."""
        words = known.words(self.name)
        if self.holds_quantities and not self.holds_whole_numbers:
            return False
        numbered = len(words) > 1 and words[-1] in known.NUMBERING and _ID_WORDS.make_up(self.name)
        return numbered or (bool(words) and (words[0] in known.ID or words[-1] in known.ID))

    @cached_property
    def numbers_rows(self) -> bool:
        """Named as item or index are, which may also be measures, and rising as an id does."""
        words = known.words(self.name)
        named = _ID_WORDS.make_up(self.name) or (bool(words) and words[-1] in known.NUMBERING)
        rising = self.ascends and len(self.codes) == len(self.present)
        return named and self.holds_whole_numbers and rising
