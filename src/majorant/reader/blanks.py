"""Blank fields, which may mean no value, zero, the same as above, or not yet."""

import shlex
from dataclasses import replace
from typing import Any

import numpy as np

from majorant.reader.amounts import is_dash
from majorant.reader.columns import Column, without
from majorant.reader.fields import is_dated
from majorant.reader.notes import Notes, counted, first_few
from majorant.reader.wanted import Kind

# Each value of --blank, and what it says that a blank means.
_MEANINGS = {
    "above": "the same as above",
    "DATE": "still running on some date, and the status shows no event",
    "0": "0",
    "1": "once",
}
_USUAL_SHARE_MISSING = 0.1  # So many blanks among numbers need a note, and more a warning.


def _possible_meaning(column: Column, is_blank: Any) -> str | None:
    """Return what a blank could mean in this kind of column, other than a missing value."""
    kind = column.wanted.kind
    if kind is Kind.LABEL:
        return "above"
    if column.wanted.option == "frequency" and not (column.fields == "1").any():
        return "1"
    if kind in (Kind.MEASURE, Kind.COUNT, Kind.FLAG):
        return "0"
    first_filled = column.fields[is_blank.argmin()]
    return "DATE" if column.wanted.ends_lifetime and is_dated(first_filled) else None


def _applies(given: str, meaning: str | None) -> bool:
    """Return whether a value of --blank is meant for blanks that may have this meaning."""
    if given == "above":
        return meaning == "above"
    if is_dated(given):
        return meaning == "DATE"
    return meaning in ("0", "1")


def _are_missing_values(column: Column, is_blank: Any) -> bool:
    """Return whether blanks that could stand for 0 are, as usual, just values that are missing.

    They are if they are few, or if the column writes its zeros out and is mostly filled.
    """
    filled, blanks = column.fields[~is_blank], is_blank.sum()
    if blanks > len(filled):
        return False
    if column.wanted.kind is Kind.FLAG:
        return bool((filled != filled[0]).any())
    writes_zeros = (np.strings.strip(filled, "0.,") == "").any()
    return bool(writes_zeros or blanks <= max(1, _USUAL_SHARE_MISSING * len(is_blank)))


def _filled(column: Column, is_blank: Any, notes: Notes) -> Column:
    """Return the column with its blanks filled as --blank says, or warn if that is needed."""
    meaning, blanks = _possible_meaning(column, is_blank), int(is_blank.sum())
    for given in column.settings.blank:
        if not _applies(given, meaning):
            continue
        if given == "above":
            last_filled = np.maximum.accumulate(np.where(is_blank, 0, np.arange(len(is_blank))))
            fields, read_as = column.fields[last_filled], "the cell above"
        else:
            fields, read_as = np.where(is_blank, given, column.fields), given
        notes.say(f"Read {counted(blanks, 'blank cell')} of column {column.label} as {read_as}.")
        return replace(column, fields=fields)

    if meaning and not (meaning == "0" and _are_missing_values(column, is_blank)):
        notes.warn(
            f"column {column.label} is blank in {blanks:,} of {counted(len(is_blank), 'row')}, "
            f"which were left out; if a blank means {_MEANINGS[meaning]}, say --blank {meaning}"
        )
    return column


def with_empty_rows(column: Column, empty: Any) -> Column:
    """Return the only column of a table, with a blank field for each empty row.

    `empty` has those rows' numbers.
    """
    if not len(empty):
        return column
    rows = np.concatenate([column.rows, empty])
    fields = np.concatenate([column.fields, np.full(len(empty), "", column.fields.dtype)])
    order = np.argsort(rows, kind="stable")
    return replace(column, fields=fields[order], rows=rows[order])


def without_blanks(columns: list[Column], notes: Notes) -> list[Column]:
    """Leave out the rows with a field that stays blank, or that --missing names."""
    settled = []
    dropped = np.zeros(len(columns[0].rows), bool)
    for column in columns:
        is_blank = column.fields == ""
        if is_blank.any():
            column = _filled(column, is_blank, notes)
            dropped |= column.fields == ""
        for mark in column.settings.missing:
            is_marked = column.fields == mark
            dropped |= is_marked
            if is_dash(mark) and is_marked.any() and column.wanted.kind is Kind.MEASURE:
                notes.warn(
                    "in accounts a dash is 0, not a missing value; "
                    f"if it is so here, say --zero {shlex.quote(mark)} in place of --missing"
                )
        settled.append(column)
    if dropped.all():
        raise ValueError("every row has a blank cell in a chosen column; see --blank")
    if dropped.any():
        rows = first_few(columns[0].rows[dropped])
        notes.say(f"Left out {counted(dropped.sum(), 'row')} with a blank cell: {rows}.")
    return without(settled, dropped)
