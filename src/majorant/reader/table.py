"""Reading the columns that a command wants, with a note of all that is passed over."""

import itertools
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from majorant.reader.blanks import with_empty_rows, without_blanks
from majorant.reader.choosing import choose_columns
from majorant.reader.columns import TEXT, Column, Origin, without
from majorant.reader.fields import Row, is_amount, is_number
from majorant.reader.formats.content import read_bytes
from majorant.reader.formats.registry import open_source
from majorant.reader.formats.sheets import Merged
from majorant.reader.gathering import gather, without_empty
from majorant.reader.layout import find_layout
from majorant.reader.notes import Notes, counted, first_few
from majorant.reader.settings import SAMPLE_ROWS, Needs, Settings
from majorant.reader.totals import without_totals
from majorant.reader.wanted import Kind, Wanted
from majorant.reader.where import Selection, parse_condition

_NOT_WANTED = Wanted("", None)


@dataclass
class Table:
    """What was read, and a sample of what was not.

    columns: by option. They have no blank field.
    unread: the other columns, in a sample of the rows that were kept.
    sample: `columns`, in those same rows.
    """

    columns: dict[str, Column]
    unread: list[Column]
    sample: dict[str, Column]


def _needs(needed: Sequence[Wanted], settings: Settings) -> Needs:
    if settings.where:
        return Needs.SEVERAL
    if len(needed) == 1:
        return Needs.ONE
    surely_needed = [each for each in needed if each.given or not each.if_absent]
    return Needs.ONE_AND_PERHAPS_A_STATUS if len(surely_needed) == 1 else Needs.SEVERAL


def _is_one_line_of_numbers(sample: Sequence[Row]) -> bool:
    _, fields = sample[0]
    return len(sample) == 1 and all(is_number(c) or is_amount(c) for c in filter(None, fields))


def _one_field_a_row(rows: Iterable[Row]) -> Iterator[Row]:
    return ((number, [field]) for number, fields in rows for field in fields if field)


def _unmerge(column: Column, merged: list[Merged], notes: Notes) -> None:
    """Blank the repeats of a merged measurement, and say how merged cells were read.

    A merged cell labels each row that it spans, but is a single measurement.
    """
    wanted = column.wanted
    is_measurement = wanted.kind in (Kind.MEASURE, Kind.COUNT) or wanted.option == "column"
    for span in merged:
        # These are the places of the rows that it spans, after the first.
        start, stop = np.searchsorted(column.rows, [span.top, span.bottom], "right")
        if span.column != column.index or start == stop:
            continue
        if is_measurement:
            column.fields[start:stop] = ""
        how = "count once" if is_measurement else "hold for each row that they span"
        notes.say(f"The merged cells of column {column.label} {how}.")


def _without_repeated_headers(columns: list[Column], notes: Notes) -> list[Column]:
    """Leave out the rows that repeat the header.

    Files that were joined, or printed in pages, repeat their header.
    """
    if not all(column.name and not is_number(column.name) for column in columns):
        return columns
    again = np.ones(len(columns[0].rows), bool)
    for column in columns:
        again &= column.fields == column.name
    if again.any():
        rows = first_few(columns[0].rows[again])
        notes.say(f"Left out {counted(again.sum(), 'row')} with the header again: {rows}.")
    return without(columns, again)


def _with_sample(columns: list[Column], rows: Sequence[Row], where_columns: Sequence[int]) -> Table:
    """Make the table, with those of the sampled `rows` that the columns have kept."""
    origin, kept = columns[0].origin, columns[0].rows
    numbers = np.array([number for number, _ in rows], kept.dtype)
    places = np.searchsorted(kept, numbers).clip(max=len(kept) - 1)
    is_kept = kept[places] == numbers
    fields_of_rows = [fields for _, fields in itertools.compress(rows, is_kept)]

    used = {column.index for column in columns} | set(where_columns)
    unread = []
    for index in range(origin.layout.width):
        fields = [row[index] for row in fields_of_rows]
        if index not in used and (origin.layout.name(index) or any(fields)):
            unread.append(
                Column(_NOT_WANTED, index, np.array(fields, TEXT), numbers[is_kept], origin)
            )
    return Table(
        columns={column.wanted.option: column for column in columns},
        unread=unread,
        sample={column.wanted.option: column.only(places[is_kept]) for column in columns},
    )


def read_table(name: str, wanted: Sequence[Wanted], settings: Settings, notes: Notes) -> Table:
    """Read a file, or standard input for "-"."""
    needed = [each for each in wanted if each.is_needed]
    needs = _needs(needed, settings)
    source = open_source(read_bytes(name), settings, needs, notes)
    empty_rows = array("i")
    rows = without_empty(source.rows, empty_rows, notes)
    first_rows = list(itertools.islice(rows, SAMPLE_ROWS))
    if not first_rows:
        raise ValueError("the input is empty")

    asked = [each.given for each in needed if each.given]
    may_be_list = needs is not Needs.SEVERAL
    is_list = may_be_list and (
        settings.as_list or (_is_one_line_of_numbers(first_rows) and not asked)
    )
    if is_list:
        rows = _one_field_a_row(itertools.chain(first_rows, rows))
        first_rows = list(itertools.islice(rows, SAMPLE_ROWS))

    # The first rows show where the header is, and which columns to read.
    conditions = [parse_condition(text) for text in settings.where]
    asked += [condition.column for condition in conditions]
    layout = find_layout(first_rows, source.delimiter, asked, settings.header_row, notes)
    if not layout.body:
        raise ValueError("the input has no rows of data")
    selection = Selection(conditions, layout)
    chosen = choose_columns(layout, wanted, selection.columns, notes)

    body = itertools.chain(first_rows[layout.start :], rows)
    found = gather(body, list(chosen.values()), selection, settings.skip_footer or 0, may_be_list)
    if settings.skip_footer:
        notes.say(f"Skipped the last {counted(settings.skip_footer, 'row')}.")
    if settings.where:
        kept = f"{len(found.numbers):,} of {counted(found.count, 'row')}"
        notes.say(f"Kept {kept}, where {' and '.join(settings.where)}.")
        selection.warn_of_thousands(notes)

    last_rows = tuple(number for number, _ in found.last_rows)
    origin = Origin(layout, settings, last_rows)
    by_option = {each.option: each for each in wanted}
    columns = [
        Column(by_option[option], index, fields, rows=found.numbers, origin=origin)
        for (option, index), fields in zip(chosen.items(), found.columns)
    ]

    # Rows that are no data are left out.
    if not is_list:
        for column in columns:
            _unmerge(column, source.merged, notes)
    columns = without_totals(columns, found.labels, list(found.last_rows), notes)
    columns = _without_repeated_headers(columns, notes)
    if not len(columns[0].rows):
        raise ValueError("the input has no rows of data")
    empty = np.array(empty_rows)
    empty = empty[empty < last_rows[-1]]
    if layout.width == 1 and not is_list:
        header_row = 0
        if layout.names:
            header_row, _ = first_rows[layout.start - 1]
        columns = [with_empty_rows(columns[0], empty[empty > header_row])]
        empty = empty[empty <= header_row]
    if len(empty):
        notes.say(f"Skipped {counted(len(empty), 'empty row')}.")
    columns = without_blanks(columns, notes)
    return _with_sample(columns, found.sample, selection.columns)
