"""Reading the columns that a command wants, with a note of all that is passed over."""

import itertools
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from majorant.reading import where
from majorant.reading.blanks import with_empty_rows, without_blanks
from majorant.reading.cells import Row, is_amount, is_number
from majorant.reading.choosing import Kind, Wanted, choose_columns
from majorant.reading.columns import Column, without
from majorant.reading.gathering import gather, without_empty
from majorant.reading.layout import find_layout
from majorant.reading.notes import Notes, counted, first_few
from majorant.reading.settings import SAMPLE_ROWS, Settings
from majorant.reading.sheets import Merged
from majorant.reading.sources import open_source, read_bytes
from majorant.reading.totals import without_totals
from majorant.reading.unread import Unread


@dataclass
class Table:
    """`columns` are by option, and have no blank cell."""

    columns: dict[str, Column]
    unread: Unread


def _as_list(rows: Iterable[Row]) -> Iterator[Row]:
    return ((number, [cell]) for number, cells in rows for cell in cells if cell)


def _unmerge(column: Column, spans: list[Merged], several: bool, notes: Notes) -> None:
    """A merged cell labels each row that it spans, but is a single measurement."""
    is_sample = column.wanted.kind in (Kind.MEASURE, Kind.COUNT) or not several
    ends = np.searchsorted(column.rows, [span[:2] for span in spans], "right")
    if spans := [span for span, (first, last) in zip(spans, ends) if last > first]:
        for first, last in ends if is_sample else ():
            column.cells[first:last] = ""
        read = "count once" if is_sample else "hold for each row that they span"
        notes.say(f"The merged cells of column {column.label} {read}.")


def _without_headers(columns: list[Column], notes: Notes) -> list[Column]:
    """Files that were joined, or printed in pages, repeat their header."""
    again = np.ones(len(columns[0].rows), bool)
    for column in columns:
        again &= bool(column.name) and not is_number(column.name) and column.cells == column.name
    if again.any():
        rows = first_few(columns[0].rows[again])
        notes.say(f"Left out {counted(again.sum(), 'row')} with the header again: {rows}.")
    return without(columns, again)


def read_table(name: str, wanted: Sequence[Wanted], settings: Settings, notes: Notes) -> Table:
    needed = [each for each in wanted if each.given or not each.optional]
    one_column = len(needed) == 1 and not settings.where
    source = open_source(read_bytes(name), settings, notes, one_column=one_column)
    empty = array("i")
    rows = without_empty(source.rows, empty, notes)
    sample = list(itertools.islice(rows, SAMPLE_ROWS))
    if not sample:
        raise ValueError("the input is empty")
    first = filter(None, sample[0][1])
    one_line = len(sample) == 1 and all(is_number(cell) or is_amount(cell) for cell in first)
    as_list = one_column and (settings.as_list or (one_line and not needed[0].given))
    if as_list:
        rows = _as_list(itertools.chain(sample, rows))
        sample = list(itertools.islice(rows, SAMPLE_ROWS))

    asked = [each.given for each in needed if each.given]
    asked += [where.parts(condition)[0] for condition in settings.where]
    layout = find_layout(sample, asked, settings.header_row, notes)
    if not layout.body:
        raise ValueError("the input has no rows of data")
    select = where.Selection(settings.where, layout)
    chosen = choose_columns(layout, wanted, select.columns, notes)
    body = itertools.chain(sample[layout.start :], rows)
    found = gather(body, layout.width, list(chosen.values()), select, settings.skip_footer or 0)
    if settings.skip_footer:
        notes.say(f"Skipped the last {counted(settings.skip_footer, 'row')}.")
    if settings.where:
        kept = f"{len(found.numbers):,} of {counted(found.count, 'row')}"
        notes.say(f"Kept {kept}, where {' and '.join(settings.where)}.")

    columns = []
    for (option, index), cells in zip(chosen.items(), found.columns):
        each = next(each for each in wanted if each.option == option)
        names = layout.name(index), layout.label(index), layout.argument(index)
        columns.append(Column(each, *names, cells, found.numbers, source.delimiter, settings))
        spans = [span for span in source.merged if span.column == index and not as_list]
        _unmerge(columns[-1], spans, each.option != "column", notes)
    columns = without_totals(columns, found.labels, list(found.foot), layout, notes)
    columns = _without_headers(columns, notes)

    skipped = np.array(empty)
    skipped = skipped[skipped < found.foot[-1][0]]
    if layout.width == 1 and not as_list:
        inside = skipped > (sample[layout.start - 1][0] if layout.names else 0)
        if inside.any():
            columns, skipped = [with_empty_rows(columns[0], skipped[inside])], skipped[~inside]
    if len(skipped):
        notes.say(f"Skipped {counted(len(skipped), 'empty row')}.")
    columns = without_blanks(columns, notes)

    summaries = {label.row for label in found.labels} - set(columns[0].rows[:SAMPLE_ROWS].tolist())
    witnesses = [cells for number, cells in found.witnesses if number not in summaries]
    unread = Unread(layout, witnesses, chosen, select.columns, {each.option for each in wanted})
    return Table(dict(zip(chosen, columns)), unread)
