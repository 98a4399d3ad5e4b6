"""Rows that sum up others. A label raises the suspicion, and arithmetic settles it."""

import shlex
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.reading import vocabulary as known
from majorant.reading.cells import FORMULA_TOTAL, Row, is_absent, is_quantity
from majorant.reading.choosing import Kind
from majorant.reading.columns import Column, without
from majorant.reading.layout import Layout
from majorant.reading.notes import Notes, counted, first_few, quoted
from majorant.reading.values import numbers

_LABELS = known.TOTAL | known.PERHAPS_TOTAL
_WORDS = {word.strip("*") for word in _LABELS.text.split()}
_STEMS = [word for word in _WORDS if not any(other in word for other in _WORDS - {word})]
_NO_DIGITS = str.maketrans("", "", "0123456789.,-")
_SUMMARY = known.TOTAL | known.STATISTIC
_MOST_PARTS = 60  # subtotals that a larger one may cover, short of the whole table


class Label(NamedTuple):
    row: int
    column: int
    text: str
    word: str


def summary_labels(rows: Sequence[int], columns: Sequence[Sequence[str]]) -> list[Label]:
    """Cells such as Total or Q1 subtotal. The search for stems spares most a closer look."""
    labels = {}
    for index, cells in enumerate(columns):
        text = "".join(cells).translate(_NO_DIGITS).casefold()
        stems = [stem for stem in _STEMS if stem in text]
        for row, cell in zip(rows, cells) if stems else ():
            if any(map(cell.casefold().__contains__, stems)):
                words = known.words(cell)
                word = next(
                    (w for kind in (known.TOTAL, _LABELS) for w in words if w in kind), None
                )
                if word and len(words) <= 6:
                    labels[row] = Label(row, index, cell, word)
    return sorted(labels.values())


def agrees(written: Floats, exact: Floats, terms: Any) -> Any:
    """Up to the rounding of the last of at most six decimals, in the result and in its terms."""
    decimals = np.sum([np.abs(written.round(d) - written) > 1e-9 for d in range(6)], axis=0)
    rounding = np.minimum(10.0**-decimals * np.sqrt(terms), 0.002 * np.abs(exact))
    return np.abs(written - exact) <= rounding + 1e-9 * np.abs(exact)


def _sums_up(values: Floats, marked: Any) -> Any:
    """Whether each marked value is the sum or mean of unmarked ones just above it.

    If the table opens with a marked value, those below count too.
    """
    places = np.flatnonzero(marked)
    sums = np.r_[0, np.cumsum(np.where(marked, 0, values))][np.r_[0, places, len(values)]]
    sizes = np.r_[0, places - np.arange(len(places)), len(values) - len(places)]
    own, found = np.arange(1, len(places) + 1), np.zeros(len(places), bool)
    reach = min(_MOST_PARTS, len(places))
    lags = [*range(1, reach + 1), len(sums)]
    for lag in [-lag for lag in lags] + lags * bool(marked[0]):
        other = np.clip(own + lag, 0, len(sums) - 1)
        total, size = np.sign(lag) * (sums[other] - sums[own]), np.abs(sizes[other] - sizes[own])
        mean = total / np.maximum(size, 1)
        found |= (size > 0) & (
            agrees(values[places], total, size) | agrees(values[places], mean, 1)
        )
    return found


def _confirmed(columns: list[Column], labels: list[Label], in_place: Any) -> set[int]:
    """The labelled rows that add up, if most with the same word do: others do so by chance."""
    rows: set[int] = set()
    marked = np.isin(columns[0].rows, [label.row for label in labels])
    for column in columns if marked[~in_place].any() else ():
        filled = ~in_place & ~np.isin(column.cells, ["", *column.settings.missing])
        if column.wanted.kind is not Kind.LABEL and marked[filled].any():
            with suppress(ValueError):
                agree = _sums_up(numbers(column.only(filled), Notes()), marked[filled])
                rows.update(column.rows[filled & marked][agree].tolist())
    votes: Counter[str] = Counter()
    for label in labels:
        votes[label.word] += 1 if label.row in rows else -1
    return {label.row for label in labels if label.row in rows and votes[label.word] > 0}


def _stand_in_place(columns: list[Column], labels: list[Label]) -> Any:
    """Rows that cannot be data: their label is where a number belongs, or stands by itself."""
    found = np.zeros(len(columns[0].rows), bool)
    for label, place in zip(
        labels, np.searchsorted(columns[0].rows, [each.row for each in labels])
    ):
        for column in columns:
            cell, kind = column.cells[place], column.wanted.kind
            misplaced = cell == label.text and kind not in (Kind.LABEL, Kind.FLAG)
            bare = _SUMMARY.make_up(label.text)
            found[place] |= misplaced and (bare or column is columns[0] is not columns[-1])
            found[place] |= cell == FORMULA_TOTAL or (bare and is_absent(cell))
    return found


def _check_foot(foot: Sequence[Row], dropped: set[int], column: Column, notes: Notes) -> None:
    """Last rows that are plainly labelled as summaries, and yet do not add up."""

    def heading(row: Row) -> str:
        return next((cell for cell in row[1] if cell and not is_quantity(cell)), "")

    run = list(takewhile(lambda r: r[0] in dropped or _SUMMARY.make_up(heading(r)), foot[::-1]))
    left = [row for row in run if row[0] not in dropped and row[0] in column.rows[-len(foot) :]]
    headings = list(map(heading, run))
    sure = any(map(known.TOTAL.occur_in, headings)) or len(set(headings)) > 2
    if left and len(run) < len(foot) and column.settings.skip_footer != 0:
        count = len(run) + (column.settings.skip_footer or 0)
        doubt = (
            f"row {left[-1][0]}, {heading(left[-1])!r}, looks like a summary, not data; "
            f"--skip-footer {count} leaves out the last {counted(count, 'row')}"
        )
        if sure:
            raise ValueError(doubt)
        if headings.count(heading(left[-1])) == list(map(heading, foot)).count(heading(left[-1])):
            notes.warn(doubt)


def without_totals(
    columns: list[Column], labels: list[Label], foot: Sequence[Row], layout: Layout, notes: Notes
) -> list[Column]:
    in_place = _stand_in_place(columns, labels)
    dropped = set(columns[0].rows[in_place].tolist())
    dropped |= _confirmed(columns, [each for each in labels if each.row not in dropped], in_place)
    _check_foot(foot, dropped, columns[0], notes)
    if doubtful := [
        each for each in labels if each.row not in dropped and each.word in known.TOTAL
    ]:
        first = doubtful[0]
        name = layout.name(first.column) or first.column + 1
        texts = list(dict.fromkeys(each.text for each in doubtful if each.column == first.column))
        options = " ".join(f"--where {shlex.quote(f'{name}!={text}')}" for text in texts[:5])
        notes.warn(
            f"{counted(len(doubtful), 'row')} labelled {quoted(texts)} counted as data "
            f"({first_few([each.row for each in doubtful])}); to leave out totals, say {options}"
        )
    if not dropped:
        return columns
    notes.say(f"Left out {counted(len(dropped), 'row')} of totals: {first_few(sorted(dropped))}.")
    return without(columns, np.isin(columns[0].rows, list(dropped)))
