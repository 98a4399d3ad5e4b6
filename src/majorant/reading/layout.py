"""Where a table's header is."""

import re
import shlex
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import dropwhile, takewhile

from majorant.reading import vocabulary as known
from majorant.reading.amounts import amount
from majorant.reading.cells import (
    Row,
    is_absent,
    is_name,
    is_number,
    is_quantity,
    is_value,
    plain,
)
from majorant.reading.notes import Notes, counted

_HIGHEST_HEADER = 30


@dataclass
class Layout:
    """`start` counts the rows before the data, and `body` holds the first rows of data."""

    start: int
    names: list[str]
    width: int
    body: list[list[str]]

    def name(self, index: int) -> str:
        return "".join(self.names[index : index + 1])

    def label(self, index: int) -> str:
        return repr(self.name(index)) if self.name(index) else str(index + 1)

    def argument(self, index: int) -> str:
        """How to name the column in a shell."""
        name = self.name(index)
        return shlex.quote(name) if name and self.names.count(name) == 1 else str(index + 1)

    def listing(self) -> str:
        return ", ".join(self.label(index) for index in range(min(self.width, 20)))

    def named(self, name: str) -> list[int]:
        return [index for index, own in enumerate(self.names) if plain(own) == plain(name)]

    def find(self, given: str, option: str) -> int:
        found = self.named(given)
        exact = [index for index in found if self.names[index] == given]
        if len(found) == 1 or len(exact) == 1:
            return (exact or found)[0]
        if found:
            raise ValueError(f"{len(found)} columns are named {given!r}; give --{option} a number")
        if given.isdecimal() and 1 <= int(given) <= self.width:
            return int(given) - 1
        known = self.listing() + ("" if self.names else " (the file has no header)")
        raise ValueError(f"--{option}: there is no column {given!r}; the columns are {known}")


def filled_width(cells: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(cells) if cell), default=0)


def column_of(rows: Sequence[list[str]], index: int) -> list[str]:
    return [cells[index] for cells in rows if index < len(cells) and cells[index]]


def _is_spoilt(rows: list[list[str]], index: int) -> bool:
    """Whether what looks like the name of a lone column is its first value, as 12.5 hrs is."""
    cell, below = rows[index][0], "".join(column_of(rows[index + 1 : index + 2], 0))
    if not is_quantity(cell):
        return index > 0 and (is_absent(cell) or bool(re.match(r"[^\w\s]\d|[a-z. ]+\d+\.\d", cell)))
    if re.match(r"(19|20)\d\d ", cell) and is_number(below):
        return False
    return index > 0 or not is_number(below) or "." in cell or known.TIME.occur_in(cell)


def _guess(rows: list[list[str]], width: int) -> tuple[int, bool]:
    """Where the data start, and whether the row above them is a header."""

    def mostly_values(cells: list[str]) -> bool:
        body = list(dropwhile(is_name, cells))
        return bool(body) and 2 * sum(map(is_value, body)) >= max(len(body), len(cells) - 4)

    valued = [index for index in range(width) if mostly_values(column_of(rows, index))]

    def is_data(cells: list[str]) -> bool:
        return any(
            index < len(cells) and cells[index] and not is_name(cells[index]) for index in valued
        )

    # A title such as "Year, 2024" looks like data, but is narrower than the header below it.
    top = rows[:_HIGHEST_HEADER]
    narrow = len(list(takewhile(lambda cells: sum(map(bool, cells)) < width, top)))
    if valued and narrow < len(top) and width > 1 and all(map(is_name, top[narrow][:width])):
        start = narrow + 1
    else:
        start = next((i for i, cells in enumerate(rows) if is_data(cells)), 1)
    while start and width == 1 and _is_spoilt(rows, start - 1):
        start -= 1
    above = rows[start - 1]
    is_header = not is_data(above) and (filled_width(above) > 1 or valued in ([], [0]))
    return start, start > 0 and is_header


def _pandas_header(sample: Sequence[Row], width: int, notes: Notes) -> bool:
    """Whether the first row is the 0, 1, … that pandas writes over columns with no names."""
    (number, first), rest = sample[0], [cells for _, cells in sample[1:]]
    names = first[:width]
    indexed = names[:1] == [""]
    if not rest or names[indexed:] != [str(index) for index in range(width - indexed)]:
        return False
    columns = {first[index]: column_of(rest, index) for index in range(indexed, width)}
    row = f"row {number}, {','.join(names)!r},"
    # pandas would have written a value of 0 as 0.0, as it did the other whole numbers.
    if indexed or any(
        all("." in cell for cell in cells) and any(re.fullmatch(r"-?\d+\.0", c) for c in cells)
        for cells in columns.values()
    ):
        notes.warn(f"{row} was taken for pandas' header; if it is data, say --header-row 0")
        return True
    if not any(name in cells and "." in "".join(cells) for name, cells in columns.items()):
        notes.warn(f"{row} was read as data; if it is pandas' header, say --header-row {number}")
    return False


def _doubt_header(sample: Sequence[Row], start: int, notes: Notes) -> None:
    """A first row of data that has gone wrong can look like names."""
    (number, header), below = sample[start - 1], sample[start : start + 1]
    number_above, above = sample[start - 2] if start > 1 else (0, [])
    taken = f"row {number}, {','.join(header)[:40]!r}, was taken for the header; if it is data, say"
    if number_above == number - 1 and filled_width(above) == filled_width(header):
        notes.warn(f"{taken} --header-row {number_above}")
    elif any(
        is_quantity(name) and amount(name) and is_quantity(cell)
        for _, cells in below
        for name, cell in zip(header, cells)
    ):
        notes.warn(f"{taken} --header-row 0")


def find_layout(
    sample: Sequence[Row], asked: Collection[str], header_row: int | None, notes: Notes
) -> Layout:
    """The header is the row with the names asked for, or else the row of names above the data."""
    rows = [cells for _, cells in sample]
    width = max(map(filled_width, rows[-max(1, len(rows) // 2) :]))
    names = {plain(name) for name in asked if not name.isdigit()}
    named = (i for i, cells in enumerate(rows[:_HIGHEST_HEADER]) if names <= set(map(plain, cells)))
    if header_row is not None:
        start, has_header = sum(number <= header_row for number, _ in sample), header_row > 0
        if has_header and header_row not in dict(sample):
            raise ValueError(f"--header-row {header_row} is empty or too far down")
    elif names and (index := next(named, None)) is not None:
        start, has_header = index + 1, True
    elif _pandas_header(sample, width, notes):
        start, has_header = 1, True
    else:
        start, has_header = _guess(rows, width)
        if has_header:
            _doubt_header(sample, start, notes)
    if titles := rows[: start - has_header]:
        first = next(filter(None, titles[0]))[:40]
        notes.say(f"Skipped {counted(len(titles), 'row')} above the table, from {first!r}.")
    header = rows[start - 1] if has_header else []
    return Layout(start, header, filled_width(header) or width, rows[start:])
