"""Values that may be no data, though no label says so: totals, and codes for a missing value.

Nothing is left out on such evidence. It only gets a warning.
"""

import shlex
from collections.abc import Sequence

import numpy as np

from majorant.common.arrays import Floats
from majorant.reader.columns import Column
from majorant.reader.notes import MOST_LISTED, Notes, first_few
from majorant.reader.totals import agrees

# A total that is not the last row is sought among this many rows.
_MOST_SEARCHED = 10_000
# A total with no label may be this many rows from the end.
_LONGEST_FOOTER = 4
# Sums of fewer values, and small whole sums, agree with another value too often by chance.
_FEWEST_TERMS = 3
_LARGEST_CHANCE_SUM = 20
# A total in the middle of a column needs this many rows above it.
_FEWEST_ROWS_ABOVE = 4
# With this as its number of terms, `agrees` allows for the rounding of one value.
_HALF_A_UNIT = 0.25
_NINES = {10.0**digits - 1 for digits in range(2, 10)}


def _last_value_as_summary(values: Floats) -> str | None:
    """Return the word "sum" or "mean", if the last value is that of all the others."""
    above, last = values[:-1], values[-1:]
    if np.count_nonzero(above) < _FEWEST_TERMS:
        return None
    if agrees(last, above.sum(), len(above)).all():
        return "sum"
    # A whole number, or one of values that hardly vary, is near their mean by chance.
    is_telling = last[0] % 1 and np.ptp(above) > abs(last[0]) / 2
    if is_telling and agrees(last, above.mean(), terms=_HALF_A_UNIT).all():
        return "mean"
    return None


def _subtotals(values: Floats) -> list[int]:
    """Return the places of sums that part all the values into blocks, each followed by its own."""
    places = []
    place = len(values) - 1
    while place > 0:
        sums_upwards = np.cumsum(values[place - 1 :: -1])
        block_sizes = 1 + np.flatnonzero(agrees(values[place : place + 1], sums_upwards, terms=2))
        if not len(block_sizes) or values[place] == 0:
            return []
        places.append(place)
        place -= block_sizes[-1] + 1
    covers_all = place < 0
    # If nearly every block had one value, the "sums" would only be repeats.
    has_real_sums = np.count_nonzero(values) >= 2 * len(places) + 2
    return places[::-1] if covers_all and has_real_sums else []


def _subtotals_and_total(values: Floats, are_times: bool) -> list[int]:
    """Return the places of subtotals below their blocks, and of any grand total after them."""
    has_total = agrees(values[-1:], values[:-1].sum() / 2, len(values) - 1).all()
    places = _subtotals(values[:-1] if has_total else values)
    # Visits at 1, 2 and 3 add up alike for each subject, and are no subtotals.
    is_schedule = are_times and len(places) > 1 and np.ptp(values[places]) == 0
    if not places or is_schedule:
        return []
    return [*places, len(values) - 1] if has_total else places


def _are_telling_sums(written: Floats, sums: Floats, terms: np.ndarray) -> np.ndarray:
    """Return whether each written value is its sum, and would hardly be so by chance."""
    has_decimals = sums % 1 > 0
    equal = agrees(written, sums, np.where(has_decimals, terms.clip(0), 0))
    return equal & (terms >= _FEWEST_TERMS) & (has_decimals | (sums > _LARGEST_CHANCE_SUM))


def _lone_total(values: Floats) -> int | None:
    """Return the place of a value that is the sum of all the others, or of all above it."""
    place_of_largest = int(values.argmax())
    largest = values[[place_of_largest]]
    other_terms = np.array([np.count_nonzero(values) - 1])
    if _are_telling_sums(largest, values.sum() - largest, other_terms).all():
        return place_of_largest

    first = values[:_MOST_SEARCHED]
    places = np.arange(_FEWEST_ROWS_ABOVE, len(first))
    sums_above, terms_above = np.cumsum(first)[places - 1], np.cumsum(first != 0)[places - 1]
    found = places[_are_telling_sums(first[places], sums_above, terms_above)]
    return int(found[0]) if len(found) else None


def _how_to_leave_out(column: Column, places: Sequence[int]) -> str:
    """Return the advice on leaving out these rows: by their values, if no other row has one."""
    fields = list(dict.fromkeys(column.fields[places]))
    if len(fields) > MOST_LISTED or np.isin(column.fields, fields).sum() > len(places):
        return "delete those rows from the file"
    conditions = " ".join(column.origin.layout.leaving_out(column.index, field) for field in fields)
    return f"say --{column.wanted.option} {column.argument} {conditions}"


def warn_of_unlabelled_totals(column: Column, values: Floats, notes: Notes) -> None:
    """Warn of totals that have no label, or one that is not known."""
    if len(values) <= _FEWEST_TERMS or column.settings.skip_footer == 0:
        return

    if summary := _last_value_as_summary(values):
        footer = column.origin.footer_from(column.rows[-1])
        remedy = f"say --skip-footer {footer}" if footer else _how_to_leave_out(column, [-1])
        notes.warn(
            f"{column.place(-1)} counted as data, but is the {summary} of the rows above; "
            f"if it is a summary, {remedy}"
        )
        return

    if len(values) < _MOST_SEARCHED:
        are_times = column.wanted.option == "times"
        side, places = "above", _subtotals_and_total(values, are_times)
        if not places:
            from_bottom = _subtotals_and_total(values[::-1], are_times)
            side, places = "below", sorted(len(values) - 1 - place for place in from_bottom)
        if places:
            notes.warn(
                f"rows {first_few(column.rows[places])} of column {column.label} counted as data, "
                f"but each is the sum of rows {side} it; "
                f"if they are totals, {_how_to_leave_out(column, places)}"
            )
            return

    if (place := _lone_total(values)) is not None:
        footer = column.origin.footer_from(column.rows[place])
        advice = f"if it is a total, {_how_to_leave_out(column, [place])}"
        rows_to_end = len(values) - place
        if footer and 1 < rows_to_end <= _LONGEST_FOOTER and place > _LONGEST_FOOTER:
            advice = f"if the data end above it, say --skip-footer {footer}"
        notes.warn(f"{column.place(place)} counted as data, but is the sum of other rows; {advice}")


def warn_of_missing_value_codes(column: Column, values: Floats, notes: Notes) -> None:
    """Warn of a far-off 999 or -9999, which surveys and loggers write for no value."""
    for extreme in np.abs([values.min(), values.max()]):
        if extreme not in _NINES:
            continue
        is_code = (values == extreme) | (values == -extreme)
        lowest = values.min(where=~is_code, initial=0)
        highest = values.max(where=~is_code, initial=0)
        if 0 < max(-lowest, highest) < extreme / 2:
            place = int(is_code.argmax())
            notes.warn(
                f"{values[place]:.0f} in {column.place(place)} counted as data, but is far from "
                "the rest; if it marks a missing value, "
                f"say --missing {shlex.quote(column.fields[place])}"
            )
