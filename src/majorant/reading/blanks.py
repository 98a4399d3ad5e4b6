"""Blank cells, which may mean no value, zero, the same as above, or not yet."""

from dataclasses import replace
from typing import Any

import numpy as np

from majorant.reading.amounts import is_dash
from majorant.reading.cells import is_dated
from majorant.reading.choosing import Kind
from majorant.reading.columns import Column, without
from majorant.reading.notes import Notes, counted, first_few

_MEANINGS = {
    "above": "the same as above",
    "DATE": "still running on some date, and the status shows no event",
    "0": "0",
    "1": "once",
}


def _likely_meaning(column: Column) -> str | None:
    kind = column.wanted.kind
    if kind is Kind.LABEL:
        return "above"
    if column.wanted.option == "frequency" and not (column.cells == "1").any():
        return "1"
    if kind in (Kind.MEASURE, Kind.COUNT, Kind.FLAG):
        return "0"
    first = column.cells[(column.cells != "").argmax()]
    return "DATE" if column.wanted.ends_lifetime and is_dated(first) else None


def _filled(column: Column, blank: Any, notes: Notes) -> Column:
    meaning = _likely_meaning(column)
    for given in column.settings.blank:
        kinds = ["above"] if given == "above" else ["DATE"] if is_dated(given) else ["0", "1"]
        if meaning in kinds:
            above = np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
            cells = (
                column.cells[above] if given == "above" else np.where(blank, given, column.cells)
            )
            read = "as the cell above" if given == "above" else f"as {given}"
            notes.say(f"Read {counted(blank.sum(), 'blank cell')} of column {column.label} {read}.")
            return replace(column, cells=cells)
    if meaning and (meaning != "0" or blank.sum() > max(1, len(blank) / 10) or _is_flag(column)):
        notes.warn(
            f"column {column.label} is blank in {blank.sum():,} of {counted(len(blank), 'row')}, "
            f"which were left out; if a blank means {_MEANINGS[meaning]}, say --blank {meaning}"
        )
    return column


def _is_flag(column: Column) -> bool:
    return column.wanted.kind is Kind.FLAG


def with_empty_rows(column: Column, empty: Any) -> Column:
    """In a table of one column, an empty row is a blank cell."""
    places = np.searchsorted(column.rows, empty)
    order = np.argsort(np.r_[np.arange(len(column.rows)), places - 0.5], kind="stable")
    cells = np.concatenate([column.cells, np.full(len(empty), "", column.cells.dtype)])
    return replace(column, cells=cells[order], rows=np.r_[column.rows, empty][order])


def without_blanks(columns: list[Column], notes: Notes) -> list[Column]:
    settled, dropped = [], np.zeros(len(columns[0].rows), bool)
    for column in columns:
        if (blank := column.cells == "").any():
            column = _filled(column, blank, notes)
            dropped |= column.cells == ""
        for mark in column.settings.missing:
            dropped |= (marked := column.cells == mark)
            if is_dash(mark) and marked.any() and column.wanted.kind is Kind.MEASURE:
                notes.warn(f"in accounts a dash is 0, not a missing value; --zero {mark} says so")
        settled.append(column)
    if dropped.all():
        raise ValueError("every row has a blank cell in a chosen column; see --blank")
    if dropped.any():
        rows = first_few(columns[0].rows[dropped])
        notes.say(f"Left out {counted(dropped.sum(), 'row')} with a blank cell: {rows}.")
    return without(settled, dropped)
