"""Rows that are labelled as summing up others. A label raises the suspicion, and sums settle it."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.reader import vocabulary as known
from majorant.reader.columns import Column, without
from majorant.reader.fields import FORMULA_TOTAL, Row, is_absent, is_quantity
from majorant.reader.notes import MOST_LISTED, Notes, counted, first_few, quoted
from majorant.reader.values import numbers
from majorant.reader.wanted import Kind

_LABELS = known.TOTAL | known.PERHAPS_TOTAL
_WORDS = {word.strip("*") for word in _LABELS.text.split()}
# Each of those words holds one of these stems, so a text with no stem needs no closer look.
_STEMS = [word for word in _WORDS if not any(other in word for other in _WORDS - {word})]
_DROP_NUMBERS = str.maketrans("", "", "0123456789.,-")
_SUMMARY = known.TOTAL | known.STATISTIC
# As the first field of a last row, these are never data. Other words may be, as Soma is a name.
_SURE_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|summe|mean|average|median)\b:?", re.I)
# A label with more words than this is a remark.
_MOST_WORDS = 6
# A larger total may cover this many subtotals, unless it covers the whole table.
_MOST_SUBTOTALS = 60

# How closely a written sum must match. It may have been made from terms with more decimals.
_MOST_DECIMALS = 6
_MOST_RELATIVE_ERROR = 0.002
_FLOATING_ERROR = 1e-9


class Label(NamedTuple):
    """A field whose `text` holds a `word` for a total."""

    row: int
    column: int
    text: str
    word: str


def _word_for_total(field: str) -> str | None:
    """Return the word by which a short text may label a total. A sure one is preferred."""
    words = known.words(field)
    if len(words) > _MOST_WORDS:
        return None
    sure = [word for word in words if word in known.TOTAL]
    possible = [word for word in words if word in known.PERHAPS_TOTAL]
    return next(iter(sure + possible), None)


def summary_labels(rows: Sequence[int], columns: Sequence[Sequence[str]]) -> list[Label]:
    """Return the fields such as Total or Q1 subtotal, at most one for each row."""
    labels = {}
    for index, fields in enumerate(columns):
        text = "".join(fields).translate(_DROP_NUMBERS).casefold()
        stems = [stem for stem in _STEMS if stem in text] if text else []
        if not stems:
            continue
        for row, field in zip(rows, fields):
            folded = field.casefold()
            if any(stem in folded for stem in stems) and (word := _word_for_total(field)):
                labels[row] = Label(row=row, column=index, text=field, word=word)
    return sorted(labels.values())


def agrees(written: Floats, exact: Floats, terms: Any) -> Any:
    """Return whether written values match exact sums of so many terms, but for rounding.

    Each term may be off by a unit of the last written decimal, and such errors add in quadrature.
    """
    decimals = np.zeros(len(written))
    for places in range(_MOST_DECIMALS):
        decimals += np.abs(written.round(places) - written) > _FLOATING_ERROR
    rounding = np.minimum(10.0**-decimals * np.sqrt(terms), _MOST_RELATIVE_ERROR * np.abs(exact))
    return np.abs(written - exact) <= rounding + _FLOATING_ERROR * np.abs(exact)


def _add_up(values: Floats, is_marked: Any) -> Any:
    """Return whether each marked value is the sum or the mean of the unmarked ones just above it.

    The marked values cut the others into blocks. A total may cover the one block above it, or the
    two, and so on. If the table opens with a marked value, the blocks below are tried too.
    """
    places = np.flatnonzero(is_marked)
    written = values[places]
    # The cuts are the top, each marked value, and the bottom. Each has the sum and the count of the
    # unmarked values above it.
    running_sum = np.r_[0, np.cumsum(np.where(is_marked, 0, values))]
    sum_above = running_sum[np.r_[0, places, len(values)]]
    count_above = np.r_[0, places - np.arange(len(places)), len(values) - len(places)]
    own_cut = np.arange(1, len(places) + 1)

    block_counts = [*range(1, min(_MOST_SUBTOTALS, len(places)) + 1), len(sum_above)]
    upwards, downwards = -1, 1
    directions = [upwards, downwards] if is_marked[0] else [upwards]
    found = np.zeros(len(places), bool)
    for direction in directions:
        for blocks in block_counts:
            far_cut = np.clip(own_cut + direction * blocks, 0, len(sum_above) - 1)
            total = direction * (sum_above[far_cut] - sum_above[own_cut])
            count = direction * (count_above[far_cut] - count_above[own_cut])
            mean = total / np.maximum(count, 1)
            found |= (count > 0) & (agrees(written, total, count) | agrees(written, mean, 1))
    return found


def _cannot_be_data(columns: list[Column], labels: list[Label]) -> Any:
    """Return a mask of the rows whose label is where a number belongs, or stands by itself."""
    found = np.zeros(len(columns[0].rows), bool)
    places = np.searchsorted(columns[0].rows, [label.row for label in labels])
    for label, place in zip(labels, places):
        is_bare = _SUMMARY.make_up(label.text)  # as Total is, but not Total knee
        for column in columns:
            field = column.fields[place]
            if field == FORMULA_TOTAL or (is_bare and is_absent(field)):
                found[place] = True
            elif field == label.text and column.wanted.kind not in (Kind.LABEL, Kind.FLAG):
                heads_the_row = len(columns) > 1 and column is columns[0]
                found[place] |= is_bare or heads_the_row
    return found


def _has_two_values_at_most(values: Floats) -> bool:
    return bool(np.isin(values, [values.min(), values.max()]).all())


def _rows_that_add_up(columns: list[Column], labels: list[Label], no_data: Any) -> set[int]:
    """Return the labelled rows that add up, if most with the same word do, so not by chance."""
    if not labels:
        return set()
    is_labelled = np.isin(columns[0].rows, [label.row for label in labels])
    adding_up: set[int] = set()
    for column in columns:
        is_filled = ~no_data & ~np.isin(column.fields, ["", *column.settings.missing])
        if column.wanted.kind is Kind.LABEL or not is_labelled[is_filled].any():
            continue
        with suppress(ValueError):  # A column that holds no numbers says nothing.
            values = numbers(column.only(is_filled), Notes())
            if column.wanted.kind is Kind.FLAG and _has_two_values_at_most(values):
                continue  # A status is often the sum or the mean of those above it.
            agree = _add_up(values, is_labelled[is_filled])
            adding_up.update(column.rows[is_filled & is_labelled][agree].tolist())
    votes: Counter[str] = Counter()
    for label in labels:
        votes[label.word] += 1 if label.row in adding_up else -1
    return {label.row for label in labels if label.row in adding_up and votes[label.word] > 0}


def _check_footer(
    last_rows: Sequence[Row], dropped: set[int], column: Column, notes: Notes
) -> set[int]:
    """Refuse or warn of last rows that are labelled as summaries, and yet do not add up.

    Returns the rows of a footer that was warned of.
    """
    headings = {
        number: next((field for field in fields if field and not is_quantity(field)), "")
        for number, fields in last_rows
    }
    footer: list[int] = []
    for number in reversed(headings):
        if number not in dropped and not _SUMMARY.make_up(headings[number]):
            break
        footer.insert(0, number)
    last_read = column.rows[-len(last_rows) :]
    kept = [number for number in footer if number not in dropped and number in last_read]
    if not kept or len(footer) == len(last_rows) or column.settings.skip_footer == 0:
        return set()

    heading = headings[kept[0]]
    advice = (
        f"row {kept[0]}, {heading!r}, looks like a summary; "
        f"if it is one, say --skip-footer {column.origin.footer_from(footer[0])}"
    )
    first_fields = (next(filter(None, fields)) for number, fields in last_rows if number in footer)
    if any(map(_SURE_SUMMARY.fullmatch, first_fields)):
        raise ValueError(f"{advice}; if it is data, say --skip-footer 0")
    also_labels_data = any(text == heading for row, text in headings.items() if row not in footer)
    if also_labels_data:
        return set()
    notes.warn(advice)
    return set(footer)


def _warn_of_labels(labels: list[Label], column: Column, notes: Notes) -> None:
    index = labels[0].column
    texts = list(dict.fromkeys(label.text for label in labels if label.column == index))
    options = [column.origin.layout.leaving_out(index, text) for text in texts[:MOST_LISTED]]
    rows = first_few([label.row for label in labels])
    notes.warn(
        f"{counted(len(labels), 'row')} labelled {quoted(texts)} counted as data ({rows}); "
        f"if those are totals, say {' '.join(options)}"
    )


def without_totals(
    columns: list[Column], labels: list[Label], last_rows: Sequence[Row], notes: Notes
) -> list[Column]:
    """Leave out the labelled rows that are surely totals, and warn of the others."""
    no_data = _cannot_be_data(columns, labels)
    dropped = set(columns[0].rows[no_data].tolist())
    undecided = [label for label in labels if label.row not in dropped]
    dropped |= _rows_that_add_up(columns, undecided, no_data)

    settled = dropped | _check_footer(last_rows, dropped, columns[0], notes)
    doubtful = [label for label in labels if label.row not in settled and label.word in known.TOTAL]
    if doubtful:
        _warn_of_labels(doubtful, columns[0], notes)
    if not dropped:
        return columns
    notes.say(f"Left out {counted(len(dropped), 'row')} of totals: {first_few(sorted(dropped))}.")
    return without(columns, np.isin(columns[0].rows, list(dropped)))
