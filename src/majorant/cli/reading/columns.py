"""Reading the columns that a command wants, with a note of all that is passed over."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from majorant.cli.reading.cells import COMMENTS, Row, is_number
from majorant.cli.reading.layout import Layout, Wanted, choose_columns, filled_width, find_layout
from majorant.cli.reading.settings import SAMPLE_ROWS, Settings
from majorant.cli.reading.sources import read_rows
from majorant.common.arrays import Integers

_TEXT = np.dtypes.StringDType()
_CHUNK = 500  # small, so that its rows die young and the garbage collector stays idle
_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|summe|mean|average|median)\b:?", re.IGNORECASE)


@dataclass
class Column:
    """Cells as text, none of them blank, with the number of each one's row."""

    label: str
    cells: Any
    rows: Integers
    delimiter: str
    decimal: str | None

    def place(self, index: int) -> str:
        return f"row {self.rows[index]}, column {self.label}"

    def refuse(self, index: int, why: str) -> ValueError:
        return ValueError(f"{self.place(index)}: {str(self.cells[index])[:60]!r} {why}")


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def _without_empty(rows: Iterable[Row], notes: list[str]) -> Iterator[Row]:
    empty = comments = pending = 0
    for row in rows:
        if not any(row[1]):
            pending += 1
        elif row[1][0].startswith(COMMENTS) and not any(map(is_number, row[1])):
            comments += 1
        else:
            empty, pending = empty + pending, 0
            yield row
    for number, thing in (empty, "empty row"), (comments, "comment line"):
        if number:
            notes.append(f"Skipped {_count(number, thing)}.")


def _gather(
    rows: Iterator[Row], layout: Layout, indices: list[int], footer: int
) -> tuple[Integers, list[Any]]:
    """The rows' numbers and the chosen columns, a chunk at a time to keep memory low."""
    numbers, parts, width = [], [], layout.width
    held = list(itertools.islice(rows, footer))
    last: list[Row] = []
    while more := list(itertools.islice(rows, _CHUNK)):
        chunk, held = (held + more)[: len(more)], (held + more)[len(more) :]
        for number, cells in chunk:
            if len(cells) > width and filled_width(cells) > width:
                raise ValueError(
                    f"row {number} has {filled_width(cells)} cells, but the table has {width}; "
                    "check --delimiter and --header-row, or use --list for a list of numbers"
                )
            if len(cells) < width:
                cells += [""] * (width - len(cells))
        numbers.append(np.array([number for number, _ in chunk]))
        parts.append([np.array([cells[i] for _, cells in chunk], _TEXT) for i in indices])
        last = chunk[-3:]
    if not numbers:
        raise ValueError("the input has no rows of data")
    for number, cells in last:
        if _SUMMARY.fullmatch(next(filter(None, cells))):
            raise ValueError(
                f"row {number} looks like a summary, not data; "
                "--skip-footer N leaves out the last N rows"
            )
    return np.concatenate(numbers), [np.concatenate(part) for part in zip(*parts)]


def _as_list(rows: Iterable[Row]) -> Iterator[Row]:
    return ((number, [cell]) for number, cells in rows for cell in cells if cell)


def read_columns(
    name: str, wanted: Sequence[Wanted], settings: Settings, notes: list[str]
) -> dict[str, Column]:
    """The wanted columns by option. Rows with a blank in any of them are left out, and noted."""
    one_column = len(wanted) == 1
    rows, delimiter = read_rows(name, settings, one_column, notes)
    rows = _without_empty(rows, notes)
    sample = list(itertools.islice(rows, SAMPLE_ROWS))
    if not sample:
        raise ValueError("the input is empty")
    one_line = (
        len(sample) == 1 and not wanted[0].given and all(map(is_number, filter(None, sample[0][1])))
    )
    if one_column and (settings.as_list or one_line):
        rows = _as_list(itertools.chain(sample, rows))
        sample = list(itertools.islice(rows, SAMPLE_ROWS))

    layout = find_layout(sample, wanted, settings.header_row)
    titles = sample[: layout.start - bool(layout.names)]
    if titles:
        first = next(filter(None, titles[0][1]))[:40]
        notes.append(f"Skipped {_count(len(titles), 'row')} above the table, from {first!r}.")
    if settings.skip_footer:
        notes.append(f"Skipped the last {_count(settings.skip_footer, 'row')}.")
    chosen = choose_columns(layout, wanted)
    body = itertools.chain(sample[layout.start :], rows)
    numbers, columns = _gather(body, layout, list(chosen.values()), settings.skip_footer)

    blank = np.logical_or.reduce(
        [cells == mark for cells in columns for mark in ("", *settings.missing)]
    )
    if blank.all():
        raise ValueError("every row has a blank cell in a chosen column")
    if blank.any():
        listed = ", ".join(map(str, numbers[blank][:5])) + (", …" if blank.sum() > 5 else "")
        notes.append(f"Left out {_count(blank.sum(), 'row')} with a blank cell: {listed}.")
        numbers, columns = numbers[~blank], [cells[~blank] for cells in columns]
    return {
        option: Column(layout.label(index), cells, numbers, delimiter, settings.decimal)
        for (option, index), cells in zip(chosen.items(), columns)
    }
