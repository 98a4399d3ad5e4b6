"""Where a table's header is."""

import re
import shlex
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import dropwhile
from typing import NamedTuple

from majorant.reader.amounts import amount
from majorant.reader.fields import Row, is_absent, is_name, is_number, is_quantity, is_value, plain
from majorant.reader.notes import LONGEST_QUOTED, Notes, counted

_TOP_ROWS = 30  # The header is looked for among these.
# At most this many fields, the header's included, lie above a column's values.
_MOST_TITLE_FIELDS = 4
_MOST_NAMES_LISTED = 20


@dataclass
class Layout:
    """The shape of a table. `start` counts the rows before its data, and `body` has the first.

    Columns are counted from 0 here, and from 1 in options and messages.
    """

    start: int
    names: list[str]
    width: int
    body: list[list[str]]
    delimiter: str

    def name(self, index: int) -> str:
        return self.names[index] if index < len(self.names) else ""

    def label(self, index: int) -> str:
        """Return how a message names the column."""
        return repr(self.name(index)) if self.name(index) else str(index + 1)

    def reference(self, index: int) -> str:
        """Return how an option names the column: by its name if that singles it out."""
        name = self.name(index)
        if name and self.names.count(name) == 1:
            return name
        return str(index + 1)

    def argument(self, index: int) -> str:
        """Return the reference, as it is typed in a shell."""
        return shlex.quote(self.reference(index))

    def leaving_out(self, index: int, field: str) -> str:
        """Return the option that leaves out the rows with this field in this column."""
        reference = self.reference(index)
        if "=" in reference:
            reference = str(index + 1)
        return "--where " + shlex.quote(f"{reference}!={field}")

    def listing(self) -> str:
        labels = ", ".join(map(self.label, range(min(self.width, _MOST_NAMES_LISTED))))
        return f"{labels}, …" if self.width > _MOST_NAMES_LISTED else labels

    def find(self, given: str, option: str) -> int:
        """Return the column with this name, in any case, or else with this number."""
        found = [index for index, name in enumerate(self.names) if plain(name) == plain(given)]
        exact = [index for index in found if self.names[index] == given]
        if len(exact) == 1:
            return exact[0]
        if len(found) == 1:
            return found[0]
        if found:
            raise ValueError(f"{len(found)} columns are named {given!r}; give --{option} a number")
        if given.isdecimal() and 1 <= int(given) <= self.width:
            return int(given) - 1
        columns = self.listing() + ("" if self.names else " (the file has no header)")
        raise ValueError(f"--{option}: there is no column {given!r}; the columns are {columns}")


class _Start(NamedTuple):
    """How many rows come before the data, and whether the last of those is a header."""

    rows: int
    has_header: bool


def filled_width(fields: list[str]) -> int:
    return max((index + 1 for index, field in enumerate(fields) if field), default=0)


def column_of(rows: Sequence[list[str]], index: int) -> list[str]:
    """Return the fields of a column that are not blank."""
    return [fields[index] for fields in rows if index < len(fields) and fields[index]]


def _is_mostly_values(fields: list[str]) -> bool:
    """Return whether at least half of a column's fields below its titles are values."""
    body = list(dropwhile(is_name, fields))
    enough = max(len(body), len(fields) - _MOST_TITLE_FIELDS) / 2
    return bool(body) and sum(map(is_value, body)) >= enough


def _is_bad_value(sample: Sequence[Row], index: int) -> bool:
    """Return whether a lone column's seeming name is its first value, as 12.5 hrs may be."""
    number, fields = sample[index]
    field = fields[0]
    next_row = sample[index + 1 : index + 2]
    number_below = any(is_number(below[0]) for _, below in next_row)
    has_name_above = any(above == number - 1 for above, _ in sample[:index])
    if not is_quantity(field):
        garbled = is_absent(field) or re.match(r"[^\w\s]\d|[a-z. ]+\d+\.\d", field)
        return bool(garbled) and index > 0
    begins_with_year = re.match(r"(19|20)\d\d ", field)
    return not number_below or (has_name_above and not begins_with_year)


def _start_by_look(sample: Sequence[Row], width: int) -> _Start:
    """Return where the data start, which is the first row with a value in a column of values."""
    rows = [fields for _, fields in sample]
    of_values = [index for index in range(width) if _is_mostly_values(column_of(rows, index))]

    def is_data(fields: list[str]) -> bool:
        filled = (fields[index] for index in of_values if index < len(fields) and fields[index])
        return not all(map(is_name, filled))

    # A title such as "Year, 2024" looks like data, but is narrower than the header below it.
    top = rows[:_TOP_ROWS]
    full = [index for index, fields in enumerate(top) if sum(map(bool, fields)) >= width]
    if of_values and width > 1 and full and all(map(is_name, top[full[0]][:width])):
        start = full[0] + 1
    else:
        start = next((index for index, fields in enumerate(rows) if is_data(fields)), 1)
    while start and width == 1 and _is_bad_value(sample, start - 1):
        start -= 1
    if start == 0:
        return _Start(0, has_header=False)

    # One field above several columns of values is a title.
    above = rows[start - 1]
    is_title = filled_width(above) == 1 and of_values not in ([], [0])
    return _Start(start, has_header=not is_data(above) and not is_title)


def _has_pandas_header(sample: Sequence[Row], width: int, notes: Notes) -> bool:
    """Return whether the first row is the 0, 1, … that pandas writes over columns with no names."""
    number, first = sample[0]
    below = [fields for _, fields in sample[1:]]
    names = first[:width]
    has_index = names[:1] == [""]
    places = range(1 if has_index else 0, width)
    if not below or names[places.start :] != [str(count) for count in range(len(places))]:
        return False

    def written_as_floats(fields: list[str]) -> bool:
        """Return whether whole numbers end in .0, so that a value of 0 would be 0.0."""
        has_whole = any(re.fullmatch(r"-?\d+\.0", field) for field in fields)
        return has_whole and all("." in field for field in fields)

    columns = {first[index]: column_of(below, index) for index in places}
    row = f"row {number}, {','.join(names)!r},"
    if has_index or any(map(written_as_floats, columns.values())):
        notes.warn(f"{row} was taken for pandas' header; if it is data, say --header-row 0")
        return True
    # A bare 0 further down, among decimals, shows that the first one is data too.
    if not any(name in fields and "." in "".join(fields) for name, fields in columns.items()):
        notes.warn(f"{row} was read as data; if it is pandas' header, say --header-row {number}")
    return False


def _warn_of_doubtful_header(sample: Sequence[Row], start: int, notes: Notes) -> None:
    """Warn if the row that was taken for the header may be data.

    A first row of data that has gone wrong can look like names.
    """
    number, header = sample[start - 1]
    other_header = 0  # as --header-row says that there is none
    if start > 1:
        number_above, above = sample[start - 2]
        if filled_width(above) == filled_width(header):
            other_header = number_above
    _, below = sample[start] if start < len(sample) else (0, [])
    heads_its_like = any(
        is_quantity(name) and amount(name) and is_quantity(field)
        for name, field in zip(header, below)
    )
    follows_possible_header = other_header > 0 and other_header == number - 1
    if heads_its_like or follows_possible_header:
        shown = ",".join(header)[:LONGEST_QUOTED]
        notes.warn(
            f"row {number}, {shown!r}, was taken for the header; "
            f"if it is data, say --header-row {other_header}"
        )


def _start(
    sample: Sequence[Row], width: int, asked: Collection[str], header_row: int | None, notes: Notes
) -> _Start:
    """Return where the data start: by --header-row, by the names asked for, or by their look."""
    if header_row == 0:
        return _Start(0, has_header=False)
    if header_row is not None:
        numbers = [number for number, _ in sample]
        if header_row not in numbers:
            raise ValueError(f"--header-row {header_row} is empty or too far down")
        return _Start(numbers.index(header_row) + 1, has_header=True)

    rows = [fields for _, fields in sample]
    if names := {plain(name) for name in asked if not name.isdigit()}:
        for index, fields in enumerate(rows[:_TOP_ROWS]):
            if names <= set(map(plain, fields)):
                return _Start(index + 1, has_header=True)
    if _has_pandas_header(sample, width, notes):
        return _Start(1, has_header=True)
    start = _start_by_look(sample, width)
    if start.has_header:
        _warn_of_doubtful_header(sample, start.rows, notes)
    return start


def find_layout(
    sample: Sequence[Row],
    delimiter: str,
    asked: Collection[str],
    header_row: int | None,
    notes: Notes,
) -> Layout:
    """Return the layout of a table, from a sample of its first rows.

    The header is the row with the names asked for, or else the row of names above the data.
    """
    rows = [fields for _, fields in sample]
    lower_half = rows[-max(1, len(rows) // 2) :]
    width = max(map(filled_width, lower_half))
    start = _start(sample, width, asked, header_row, notes)

    titles = rows[: start.rows]
    header = titles.pop() if start.has_header else []
    if titles:
        first = next(filter(None, titles[0]))[:LONGEST_QUOTED]
        notes.say(f"Skipped {counted(len(titles), 'row')} above the table, from {first!r}.")
    return Layout(
        start=start.rows,
        names=header,
        width=filled_width(header) or width,
        body=rows[start.rows :],
        delimiter=delimiter,
    )
