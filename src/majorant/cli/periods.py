"""The stretch of time that each row of counts stands for."""

from typing import Any, NamedTuple

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats

_SHARE_BEFORE = {"down": 0.0, "nearest": 0.5, "up": 1.0}
_WORDS = {"down": "from", "nearest": "around", "up": "up to"}


class Periods(NamedTuple):
    low: Floats
    high: Floats
    what: str


def _months(days: Floats) -> Periods | None:
    """Dates on the same day of their months, or all on the last."""
    for shift in 0, 1:
        dates = (days + shift).astype("datetime64[D]")
        months = dates.astype("datetime64[M]")
        into, steps = np.unique(dates - months), np.diff(np.unique(months))
        if len(into) == 1 and len(steps) and (steps % steps.min()).astype(int).max() == 0:
            ends = (months - steps.min(), months) if shift else (months, months + steps.min())
            low, high = ((end.astype("datetime64[D]") + into).astype(float) for end in ends)
            count = int(steps.min().astype(int))
            length = "month" if count == 1 else f"{count} months"
            return Periods(low, high, f"the {length} {'up to' if shift else 'from'} its date")
    return None


def _between(times: Floats, mode: str, start: Floats, end: Floats, who: Any) -> Periods:
    """Periods of any length, each reaching from one of a system's times to the next."""
    other = np.empty(len(times))
    for system in range(len(start)):
        own = who == system
        distinct, place = np.unique(times[own], return_inverse=True)
        if mode == "down" and np.isnan(end[system]):
            raise ValueError("say when the last period ends, with --end")
        first = np.nan_to_num(start[system])
        other[own] = np.r_[first, distinct, end[system]][place + 2 * (mode == "down")]
    if mode == "down":
        return Periods(times, other, "the period from its time to the next")
    return Periods(other, times, "the period from the time before to its own")


def periods(
    times: Floats,
    gaps: Floats | None,
    dated: bool,
    start: Floats,
    end: Floats,
    who: Any,
    options: dict[str, Any],
) -> Periods | None:
    """None if the times are uneven, and may as well be those of the events themselves.

    Unless the options say otherwise, a date begins its period and a number ends it.
    """
    width, mode = options["rounding"], options["rounding_mode"]
    if gaps is not None:
        return Periods(times - gaps, times, "a period of its length")
    months = _months(times) if dated and width is None else None
    if months and (mode is None or _WORDS[mode] in months.what):
        return months
    steps = np.diff(np.unique(times))
    if width is None and len(steps) and np.allclose(steps, steps[0], 1e-6, 0):
        width = steps[0]
    if width is None and mode in ("up", "down"):
        if dated and mode == "up" and np.isnan(start).any():
            raise ValueError("say when the first period begins, with --start")
        return _between(times, mode, start, end, who)
    if not width:
        return None
    if mode is None:
        begins = np.isin(start, times).any() or (end > times.max()).any() or times.min() == 0
        mode = "down" if begins or (dated and not (end == times.max()).any()) else "up"
    low = times - checks.number(width, "rounding", above=0) * _SHARE_BEFORE[mode]
    return Periods(
        low, low + width, f"the period of {width:g}{' days' * dated} {_WORDS[mode]} its time"
    )
