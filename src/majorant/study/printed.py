"""The entries of a printed table, from a file that is laid out long or as wide as it is printed.

A long file has a column for each key and one named `published`. A wide one has a column for each of
some keys, and the values of the others stand above its remaining columns.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from majorant.montecarlo.failures import shown_path
from majorant.reader.fields import plain
from majorant.reader.files import TextRow, read_rows

_VALUE_HEADINGS = {"published": "", "published (%)": "%", "published %": "%"}


@dataclass(frozen=True)
class Entry:
    """One printed value, as the file has it. A key is empty where the file leaves it blank.

    `column` is the value's place in its line. It is None for a line that holds only a label.
    """

    line: int
    column: int | None
    keys: dict[str, str]
    text: str


def _padded(rows: list[TextRow]) -> list[TextRow]:
    width = max(len(row.fields) for row in rows)
    return [TextRow(row.line, row.fields + [""] * (width - len(row.fields))) for row in rows]


def _entries(
    header: TextRow,
    body: list[TextRow],
    key_columns: dict[int, str],
    value_columns: dict[int, dict[str, str]],
    suffix: str = "",
) -> list[Entry]:
    """Return an entry for each value in the body of a file.

    `value_columns` has, for each column of values, the keys that stand above it.
    """
    # pandas and R put the numbers of the rows first, under no name.
    named = {0, *key_columns, *value_columns}
    entries = []
    for line, fields in body:
        if fields == header.fields:
            continue  # A table that runs over two pages repeats its header.
        if stray := [field for place, field in enumerate(fields) if field and place not in named]:
            raise ValueError(
                f"line {line}: {stray[0]!r} is under no heading. If a number or a key holds the "
                "file's delimiter, put it in quotes"
            )
        keys = {name: fields[place] for place, name in key_columns.items()}
        if len(keys) > 1 and not any(fields[1:]):
            across = {name: "" for above in value_columns.values() for name in above}
            entries.append(Entry(line, None, keys | across, ""))
            continue
        for place, above in value_columns.items():
            text = fields[place]
            if text[-1:].isdigit():
                text += suffix
            entries.append(Entry(line, place, keys | above, text))
    return entries


def _long_entries(header: TextRow, body: list[TextRow]) -> list[Entry]:
    names = {place: name for place, name in enumerate(header.fields) if name}
    values = [place for place, name in names.items() if plain(name) in _VALUE_HEADINGS]
    if len(values) > 1 or len({plain(name) for name in names.values()}) < len(names):
        raise ValueError(f"line {header.line}: two columns have the same name")
    suffix = _VALUE_HEADINGS[plain(names.pop(values[0]))]
    return _entries(header, body, names, {values[0]: {}}, suffix)


def _column_keys(
    headings: list[TextRow], names: list[str], first: int
) -> dict[int, dict[str, str]]:
    """Return the keys of each column from `first` on. A heading spans the blanks to its right."""
    found, keys = {}, dict.fromkeys(names, "")
    for place in range(first, len(headings[0].fields)):
        for name, row in zip(names, headings):
            if row.fields[place]:
                keys[name] = row.fields[place]
        if headings[-1].fields[place]:
            found[place] = dict(keys)
    return found


def _headed_below(rows: list[TextRow], header: TextRow) -> set[int]:
    """Return the columns with a further heading in the next line, which then has no first key."""
    below = rows[rows.index(header) + 1 :]
    if not below or below[0].fields[0]:
        return set()
    return {place for place, field in enumerate(below[0].fields) if field}


def _header(rows: list[TextRow], known: set[str]) -> TextRow:
    """Return the line that names the most keys. Of several in a row, it is the lowest."""
    counts = [sum(plain(field) in known for field in row.fields) for row in rows]
    place = counts.index(max(counts))
    while counts[place] and counts[place + 1 : place + 2] == [counts[place]]:
        place += 1
    return rows[place]


def _names_of(headings: list[TextRow], across: list[str], width: int) -> list[str]:
    """Return the key of each line of headings: that named at its left, or the next of `across`."""
    by_plain_name = {plain(name): name for name in across}
    stated = []
    for row in headings:
        named = [by_plain_name.get(plain(field)) for field in row.fields[:width]]
        stated.append(next(filter(None, named), None))
    others = (name for name in across if name not in stated)
    return [name or next(others) for name in stated]


def _wide_entries(rows: list[TextRow], layout: Sequence[str]) -> list[Entry]:
    known = {plain(name) for name in layout}
    header = _header(rows, known)
    # The keys' columns come first. A key's name may also stand further right, above its values.
    headed_below = _headed_below(rows, header)
    width = 0
    for place, field in enumerate(header.fields):
        if plain(field) in known and not (width and place in headed_below):
            width = place + 1
        elif width:
            break
    if not width:
        raise ValueError(
            f"line {rows[0].line}: the table needs a line with the names of its keys, and then "
            "either `published` or the values of the `columns` that about.yaml gives it"
        )

    end = rows.index(header) + 1
    while end < len(rows) and not any(rows[end].fields[:width]):
        end += 1
    if end == len(rows):
        raise ValueError(f"line {header.line}: no line below it gives a value of these keys")
    key_columns = {place: name for place, name in enumerate(header.fields[:width]) if name}
    down = {plain(name) for name in key_columns.values()}
    across = [name for name in layout if plain(name) not in down]
    headings = [row for row in rows[:end] if any(row.fields[width:])]
    if not across:
        raise ValueError(f"line {header.line}: name the column of printed values `published`")
    if len(headings) < len(across):
        raise ValueError(
            f"line {header.line}: each of {', '.join(across)} needs a column, or a line of "
            "headings above the printed values, which must be to the right of the keys' columns"
        )
    headings = headings[-len(across) :]
    value_columns = _column_keys(headings, _names_of(headings, across, width), width)
    return _entries(header, rows[end:], key_columns, value_columns)


def read_entries(path: Path, layout: Sequence[str]) -> list[Entry]:
    """Return the entries of a printed table's file.

    `layout` names the table's keys, with those of its columns last and from the top down.
    """
    rows = [row for row in read_rows(path) if not row.fields[0].startswith("# ")]
    if not rows:
        return []
    rows = _padded(rows)
    try:
        for place, row in enumerate(rows):
            if any(plain(field) in _VALUE_HEADINGS for field in row.fields):
                return _long_entries(row, rows[place + 1 :])
        return _wide_entries(rows, layout)
    except ValueError as error:
        raise ValueError(f"{shown_path(path)}, {error}") from None
