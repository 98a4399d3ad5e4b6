"""The one pass over a table's rows, a chunk at a time to keep memory low."""

import itertools
from array import array
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

import numpy as np

from majorant.reading.cells import COMMENTS, Row, is_number
from majorant.reading.columns import TEXT
from majorant.reading.layout import filled_width
from majorant.reading.notes import Notes, counted
from majorant.reading.settings import CHUNK_ROWS, SAMPLE_ROWS
from majorant.reading.totals import Label, summary_labels
from majorant.reading.where import Selection

_FEW_VALUES = 50
_FOOT = 20
_CHUNKS_IN_A_PART = 500


@dataclass
class Gathered:
    """`witnesses` are the first rows, and later ones with a new value in a column of few.

    `foot` holds the file's last rows, and `count` is of all rows, whether selected or not.
    """

    numbers: Any = None
    columns: list[Any] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    witnesses: list[Row] = field(default_factory=list)
    foot: deque[Row] = field(default_factory=lambda: deque(maxlen=_FOOT))
    count: int = 0


def without_empty(rows: Iterator[Row], empty: "array[int]", notes: Notes) -> Iterator[Row]:
    """Rows that are neither empty nor comments. The empty ones' numbers are added to `empty`."""
    comments = 0

    def is_kept(row: Row) -> bool:
        nonlocal comments
        if not any(row[1]):
            empty.append(row[0])
            return False
        is_comment = row[1][0].startswith(COMMENTS) and not any(map(is_number, row[1]))
        comments += is_comment
        return not is_comment

    while chunk := list(itertools.islice(rows, CHUNK_ROWS)):
        cells = list(map(itemgetter(1), chunk))
        firsts = "".join(map(itemgetter(0), cells)) if all(map(any, cells)) else None
        suspect = firsts is None or any(mark in firsts for mark in COMMENTS)
        yield from filter(is_kept, chunk) if suspect else chunk
    if comments:
        notes.say(f"Skipped {counted(comments, 'comment line')}.")


def _chunks(rows: Iterator[Row], width: int, footer: int) -> Iterator[list[Row]]:
    held = list(itertools.islice(rows, footer))
    while more := list(itertools.islice(rows, CHUNK_ROWS)):
        chunk, held = (held + more)[: len(more)], (held + more)[len(more) :]
        for number, cells in [row for row in chunk if len(row[1]) != width]:
            if filled_width(cells) > width:
                raise ValueError(
                    f"row {number} has {filled_width(cells)} cells, but the table has {width}; "
                    "check --delimiter and --header-row, or use --list for a list of numbers"
                )
            cells[:] = (cells + [""] * width)[:width]
        yield chunk


def _joined(parts: list[list[Any]]) -> list[Any]:
    return [np.concatenate(pieces) for pieces in zip(*parts)]


def gather(
    rows: Iterator[Row], width: int, indices: list[int], select: Selection, footer: int
) -> Gathered:
    found = Gathered()
    parts: list[list[Any]] = []  # each has its rows' numbers, and then its columns
    recent: list[list[Any]] = []
    watched: dict[int, set[str]] = {i: set() for i in range(width) if i not in indices}
    for every in _chunks(rows, width, footer):
        found.count += len(every)
        found.foot.extend(every[-_FOOT:])
        if not (chunk := select(every)):
            continue
        own_numbers = [number for number, _ in chunk]
        cells = list(itertools.chain.from_iterable(map(itemgetter(1), chunk)))
        columns = [cells[index::width] for index in range(width)]
        texts = [np.array(columns[index], TEXT) for index in indices]
        recent.append([np.array(own_numbers, np.int32), *texts])
        if len(recent) == _CHUNKS_IN_A_PART:  # the memory of small arrays is never handed back
            parts, recent = [*parts, _joined(recent)], []
        found.labels += summary_labels(own_numbers, columns)
        places = set(range(len(chunk)) if len(found.witnesses) < SAMPLE_ROWS else ())
        for index, seen in watched.items():
            if len(seen) < _FEW_VALUES:
                new = set(columns[index]) - seen
                places.update(map(columns[index].index, new))
                seen |= new
        found.witnesses += [chunk[place] for place in sorted(places)]
    if not found.count:
        raise ValueError("the input has no rows of data")
    select.refuse_unseen()
    if not parts + recent:
        raise ValueError("no row meets every --where")
    found.numbers, *found.columns = _joined(parts + recent)
    return found
