"""The one pass over a table's rows, a chunk at a time to keep memory low."""

import dataclasses
import itertools
from array import array
from collections import deque
from collections.abc import Iterator
from operator import itemgetter
from typing import Any

import numpy as np

from majorant.reader.columns import TEXT
from majorant.reader.fields import COMMENTS, Row, is_number
from majorant.reader.layout import filled_width
from majorant.reader.notes import Notes, counted
from majorant.reader.settings import CHUNK_ROWS, SAMPLE_ROWS
from majorant.reader.totals import Label, summary_labels
from majorant.reader.where import Selection

# The unread columns are judged on this many fields of the first rows.
_SAMPLE_FIELDS = 50_000
_FEW_VALUES = 50  # A column with more is no flag, so its later values are not watched for.
_LAST_ROWS = 20  # A footer is looked for among these.
_CHUNKS_IN_A_PART = 500  # They are joined so often, as the memory of small arrays is never freed.


@dataclasses.dataclass
class Gathered:
    """What one pass collects.

    numbers: those of the selected rows.
    columns: the fields of each chosen column, in those rows.
    labels: the fields that may mark a total.
    sample: the first selected rows, and any later one with a new value in an unread column of few.
    last_rows: the file's last rows, whether selected or not.
    count: of all rows, whether selected or not.
    """

    numbers: Any = None
    columns: list[Any] = dataclasses.field(default_factory=list)
    labels: list[Label] = dataclasses.field(default_factory=list)
    sample: list[Row] = dataclasses.field(default_factory=list)
    last_rows: deque[Row] = dataclasses.field(default_factory=lambda: deque(maxlen=_LAST_ROWS))
    count: int = 0


def without_empty(rows: Iterator[Row], empty: "array[int]", notes: Notes) -> Iterator[Row]:
    """Yield the rows that are neither empty nor comments, and add the empty ones to `empty`."""
    comments = 0
    while chunk := list(itertools.islice(rows, CHUNK_ROWS)):
        # Most chunks have neither, which shows without a look at each row.
        fields_of_rows = list(map(itemgetter(1), chunk))
        if all(map(any, fields_of_rows)):
            first_fields = "".join(map(itemgetter(0), fields_of_rows))
            if not any(mark in first_fields for mark in COMMENTS):
                yield from chunk
                continue
        for number, fields in chunk:
            if not any(fields):
                empty.append(number)
            elif fields[0].startswith(COMMENTS) and not any(map(is_number, fields)):
                comments += 1
            else:
                yield number, fields
    if comments:
        notes.say(f"Skipped {counted(comments, 'comment line')}.")


def _chunks(rows: Iterator[Row], width: int, footer: int, if_too_wide: str) -> Iterator[list[Row]]:
    """Yield all rows but the last `footer`, each padded to `width` fields."""
    held_back = list(itertools.islice(rows, footer))
    while more := list(itertools.islice(rows, CHUNK_ROWS)):
        waiting = held_back + more
        chunk, held_back = waiting[: len(more)], waiting[len(more) :]
        for number, fields in [row for row in chunk if len(row[1]) != width]:
            if filled_width(fields) > width:
                raise ValueError(
                    f"row {number} has {filled_width(fields)} cells, but the table has {width}; "
                    + if_too_wide
                )
            fields[:] = (fields + [""] * width)[:width]
        yield chunk


def _places_of_new_values(columns: list[list[str]], seen: dict[int, set[str]]) -> list[int]:
    """Return where a chunk first has each value that is not in `seen`, and add it to that."""
    places: set[int] = set()
    for index, values in seen.items():
        if len(values) < _FEW_VALUES:
            new = set(columns[index]) - values
            places.update(map(columns[index].index, new))
            values |= new
    return sorted(places)


def _joined(parts: list[list[Any]]) -> list[Any]:
    """Join the parts, column by column. The list is emptied on the way, to free their memory."""
    stop = sum(len(part[0]) for part in parts)
    joined = [np.empty(stop, piece.dtype) for piece in parts[0]]
    while parts:
        part = parts.pop()
        start = stop - len(part[0])
        for whole, piece in zip(joined, part):
            whole[start:stop] = piece
        stop = start
    return joined


def gather(
    rows: Iterator[Row], indices: list[int], selection: Selection, footer: int, may_be_list: bool
) -> Gathered:
    """Collect the columns at `indices`, from the rows that `selection` keeps."""
    width = selection.layout.width
    if_too_wide = "check --delimiter and --header-row"
    if may_be_list:
        if_too_wide += "; if the file is one list of numbers, say --list"
    seen: dict[int, set[str]] = {index: set() for index in range(width) if index not in indices}
    sample_size = max(SAMPLE_ROWS, _SAMPLE_FIELDS // width) if seen else 0

    found = Gathered()
    parts: list[list[Any]] = []  # Each has its rows' numbers, and then its columns.
    recent_parts: list[list[Any]] = []
    for all_rows in _chunks(rows, width, footer, if_too_wide):
        found.count += len(all_rows)
        found.last_rows.extend(all_rows[-_LAST_ROWS:])
        chunk = selection.keep(all_rows)
        if not chunk:
            continue
        numbers = list(map(itemgetter(0), chunk))
        fields = list(itertools.chain.from_iterable(map(itemgetter(1), chunk)))
        columns = [fields[index::width] for index in range(width)]

        chosen = [np.array(columns[index], TEXT) for index in indices]
        recent_parts.append([np.array(numbers, np.int32), *chosen])
        if len(recent_parts) == _CHUNKS_IN_A_PART:
            parts.append(_joined(recent_parts))

        found.labels += summary_labels(numbers, columns)
        new_places = _places_of_new_values(columns, seen)
        if len(found.sample) < sample_size:
            found.sample += chunk
        else:
            found.sample += [chunk[place] for place in new_places]

    if not found.count:
        raise ValueError("the input has no rows of data")
    selection.refuse_unseen()
    if recent_parts:
        parts.append(_joined(recent_parts))
    if not parts:
        raise ValueError("no row meets every --where")
    found.numbers, *found.columns = _joined(parts)
    return found
