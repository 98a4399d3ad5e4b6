"""What kind of fields a column holds, judged on its first rows."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from majorant.reader import vocabulary as known
from majorant.reader.amounts import amount, is_dash
from majorant.reader.fields import (
    code,
    is_absent,
    is_dated,
    is_month,
    is_plain_value,
    is_quantity,
    is_whole,
)

# In fewer rows than this, values may count up or never repeat by chance.
FEWEST_TO_TELL = 5
_FLAG_NUMBERS = "-1", "0", "1", "2", "3", "+"
_FLAG_WORDS = known.EVENT | known.NO_EVENT | known.YES | known.NO | known.Words("s c")
# A column of status has at most this many different values.
_MOST_FLAGS = 4
_SHORT_LABEL = re.compile(r"\w[-_ ]?\d\w*")  # S1 and N2 name things, whatever S and N may mean.
_ID_WORDS = known.NUMBERING | known.SUBJECT
# A few bad fields should get an error that names them, and not hide their column.
_LEAST_SHARE_WHOLE = 0.8


def _is_flag(value: str) -> bool:
    if value in _FLAG_NUMBERS:
        return True
    return _FLAG_WORDS.occur_in(value) and not _SHORT_LABEL.fullmatch(value)


@dataclass
class Profile:
    """A column's name and some of its fields, with what they suggest that it holds."""

    name: str
    fields: list[str]

    @cached_property
    def present(self) -> list[str]:
        """Return the fields that are neither blank nor a mark such as NA."""
        return [field for field in self.fields if not is_absent(field)]

    @cached_property
    def codes(self) -> Counter[str]:
        """Return how often each value occurs, however it is spelt."""
        return Counter(map(code, self.present))

    @property
    def has_repeats(self) -> bool:
        return len(self.codes) < len(self.present)

    @cached_property
    def holds_dates(self) -> bool:
        return 2 * sum(map(is_dated, self.present)) > len(self.present)

    @property
    def holds_months(self) -> bool:
        return bool(self.present) and all(map(is_month, self.present))

    @cached_property
    def holds_quantities(self) -> bool:
        """Return whether most fields are meant as numbers, readable or not.

        A word such as ND counts once, however often it stands.
        """
        meant = [is_quantity(field) or is_dash(field) for field in self.present]
        others = {field for field, quantity in zip(self.present, meant) if not quantity}
        return sum(meant) >= max(len(others), 1) and not self.holds_dates

    @property
    def holds_plain_values(self) -> bool:
        plain_values = sum(map(is_plain_value, self.present))
        return bool(self.present) and 2 * plain_values >= len(self.present)

    @cached_property
    def holds_whole_numbers(self) -> bool:
        return sum(map(is_whole, self.present)) > _LEAST_SHARE_WHOLE * len(self.present)

    @property
    def has_decimal_points(self) -> bool:
        """Return whether most fields have a point with more than zeros after it."""
        return 2 * sum(bool(re.search(r"\.0*[1-9]", c)) for c in self.present) > len(self.present)

    @cached_property
    def holds_flags(self) -> bool:
        """Return whether it has a few small codes, or words for what became of a subject."""
        are_flags = 0 < len(self.codes) <= _MOST_FLAGS and all(map(_is_flag, self.codes))
        return are_flags and not self.counts_up  # The rows 1, 2, 3 are as likely to be times.

    @property
    def is_binary(self) -> bool:
        return set(self.codes) <= {"0", "1"}

    @cached_property
    def rough_values(self) -> list[float]:
        """Return the fields that are plainly numbers, with any comma taken for a decimal mark."""
        amounts = filter(None, map(amount, self.present))
        digits = (each.digits.replace(",", ".") for each in amounts)
        return [float(d) for d in digits if d.removeprefix("-").replace(".", "", 1).isdecimal()]

    @property
    def ascends(self) -> bool:
        return all(a <= b for a, b in pairwise(self.rough_values))

    @property
    def counts_up(self) -> bool:
        """Return whether the values are 1, 2, 3, … or 0, 1, 2, …"""
        values = self.rough_values
        steps = {b - a for a, b in pairwise(values)}
        return len(values) > 2 and values[0] in (0, 1) and steps == {1}

    @cached_property
    def is_id(self) -> bool:
        """Return whether it is named as an id.

        "Patient ID" and "serial no" are, but "number of claims" and "invoice total" are not.
        """
        words = known.words(self.name)
        if not words or (self.holds_quantities and not self.holds_whole_numbers):
            return False
        if words[0] in known.ID or words[-1] in known.ID:
            return True
        return len(words) > 1 and words[-1] in known.NUMBERING and _ID_WORDS.make_up(self.name)

    @cached_property
    def is_row_number(self) -> bool:
        """Return whether it rises as an id does, under a name such as item or index."""
        words = known.words(self.name)
        named = _ID_WORDS.make_up(self.name) or (bool(words) and words[-1] in known.NUMBERING)
        return named and self.holds_whole_numbers and self.ascends and not self.has_repeats

    @property
    def identifies_rows(self) -> bool:
        return self.is_id or self.is_row_number
