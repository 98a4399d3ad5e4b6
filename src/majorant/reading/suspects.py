"""Values that may be no data, though no label says so: totals, and codes for a missing value."""

import shlex
from typing import Any

import numpy as np

from majorant.common.arrays import Floats
from majorant.reading.columns import Column
from majorant.reading.notes import Notes, first_few
from majorant.reading.totals import agrees

_LONGEST_FOOT = 4  # rows, from a total that has no label to the end
_MOST_SEARCHED = 10_000  # rows, for subtotals
_NINES = {10.0**digits - 1 for digits in range(2, 10)}


def _subtotals(values: Floats) -> list[int]:
    """The places of sums that part all the values into blocks, each followed by its own."""
    places, end = [], len(values) - 1
    while end > 0:
        sums = np.cumsum(values[end - 1 :: -1])
        agree = np.flatnonzero(agrees(values[end : end + 1], sums, 2))
        if not len(agree) or not values[end]:
            return []
        places.append(end)
        end -= agree[-1] + 2
    return places[::-1] if end < 0 and np.count_nonzero(values) >= 2 * len(places) + 2 else []


def _blocked(values: Floats, are_times: bool) -> list[int]:
    """The places of such sums, and of a grand total after them."""
    has_grand = agrees(values[-1:], values[:-1].sum() / 2, len(values) - 1).all()
    places = _subtotals(values[:-1] if has_grand else values)
    # Visits at 1, 2 and 3 add up alike for each subject. So do the same costs in each month.
    is_schedule = are_times and len(places) > 1 and np.ptp(values[places]) == 0
    return places + [len(values) - 1] * bool(has_grand) if places and not is_schedule else []


def _lone_total(values: Floats) -> int | None:
    """The place of a sum of all the other values, or of all above it, as one before a tax is."""
    largest, running = int(values.argmax()), np.cumsum(values[:_MOST_SEARCHED])
    places = np.append(largest, np.arange(4, len(running)))
    sums = np.append(values.sum() - values[largest], running[3:-1])
    # Small counts, and sums of one or two values, agree by chance.
    terms = np.append(np.count_nonzero(values) - 1, np.cumsum(values[: len(running)] != 0)[3:-1])
    fractional = sums % 1 > 0
    exact = agrees(values[places], sums, terms.clip(0) * fractional)
    found = exact & (terms > 2) & (fractional | (sums > 20))
    return int(places[found.argmax()]) if found.any() else None


def doubt_unlabelled(column: Column, values: Floats, notes: Notes) -> None:
    """Totals with no label, or with one that is not known."""
    if len(values) < 4 or column.settings.skip_footer == 0:
        return
    above, skipped = values[:-1], column.settings.skip_footer or 0
    is_sum = agrees(values[-1:], above.sum(), len(above)).all()
    is_mean = (
        values[-1] % 1
        and agrees(values[-1:], above.mean(), 0.25).all()
        and np.ptp(above) > abs(values[-1]) / 2
    )
    if np.count_nonzero(above) > 2 and (is_sum or is_mean):
        notes.warn(
            f"{column.place(-1)} counted as data, but is the {'sum' if is_sum else 'mean'} of the "
            f"rows above; --skip-footer {skipped + 1} leaves it out"
        )
        return
    for side, step in [("above", 1), ("below", -1)] * (len(values) < _MOST_SEARCHED):
        if places := _blocked(values[::step], column.wanted.option == "times"):
            at = np.sort(np.arange(len(values))[::step][places])
            notes.warn(
                f"rows {first_few(column.rows[at])} of column {column.label} counted as data, but "
                f"each is the sum of rows {side} it; {_to_leave_out(column, column.cells[at])}"
            )
            return
    if (place := _lone_total(values)) is not None:
        last = len(values) - place
        advice = _to_leave_out(column, column.cells[[place]])
        if 1 < last <= _LONGEST_FOOT < place:
            advice = f"if the data end above it, say --skip-footer {skipped + last}"
        notes.warn(f"{column.place(place)} counted as data, but is the sum of other rows; {advice}")


def _to_leave_out(column: Column, cells: Any) -> str:
    if len(cells) > 5:
        return "leave out totals with --where"
    conditions = (shlex.quote(f"{column.name or column.argument}!={cell}") for cell in cells)
    options = " ".join(f"--where {each}" for each in conditions)
    return f"to leave out totals, say --{column.wanted.option} {column.argument} {options}"


def doubt_codes(column: Column, values: Floats, notes: Notes) -> None:
    """Surveys and loggers write 999 or -9999 where they have no value."""
    for code in filter(_NINES.__contains__, np.abs([values.min(), values.max()])):
        is_code = (values == code) | (values == -code)
        others = max(-values.min(where=~is_code, initial=0), values.max(where=~is_code, initial=0))
        if 0 < others < code / 2:
            place = int(is_code.argmax())
            notes.warn(
                f"{values[place]:.0f} in {column.place(place)} counted as data, but is far from "
                f"the rest; if it marks a missing value, say --missing {column.cells[place]}"
            )
