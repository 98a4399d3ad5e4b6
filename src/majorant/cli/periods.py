"""The stretch of time that each row of counts stands for."""

from typing import Any, NamedTuple

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats

# For each --rounding-mode: the share of a period that lies before its time, and how that is said.
_SHARE_BEFORE = {"down": 0.0, "nearest": 0.5, "up": 1.0}
_PREPOSITIONS = {"down": "from", "nearest": "around", "up": "up to"}
# Steps are equal if their relative difference is below this.
_EVEN_STEPS = 1e-6


class Periods(NamedTuple):
    """Each row's period runs from `low` to `high`. `description` completes "Each row is …"."""

    low: Floats
    high: Floats
    description: str
    are_months: bool = False

    @property
    def common_width(self) -> float | None:
        """Return the width of all the periods, if they are the steps of one even grid."""
        width = float(self.high[0] - self.low[0])
        if width <= 0 or not np.allclose(self.high - self.low, width, rtol=_EVEN_STEPS, atol=0):
            return None
        steps = (self.low - self.low[0]) / width
        return width if np.allclose(steps, steps.round(), rtol=0, atol=_EVEN_STEPS) else None

    def in_periods(self, times: Floats) -> Floats:
        """Return times on a clock that counts each period as 1, from the start of the first."""
        edges = np.union1d(self.low, self.high)
        usual = (self.high - self.low).mean()
        inside = np.interp(times, edges, ((edges - edges[0]) / usual).round())
        return inside + (times - times.clip(edges[0], edges[-1])) / usual


class Windows(NamedTuple):
    """When the watch of each system starts and ends, or NaN; and the system of each row."""

    starts: Floats
    ends: Floats
    system_of_row: Any


def _calendar_months(days: Floats, mode: str) -> Periods | None:
    """Return whole months, if the dates share a day of the month ("down") or end it ("up")."""
    boundaries = (days + 1 if mode == "up" else days).astype("datetime64[D]")
    months = boundaries.astype("datetime64[M]")
    days_into_month = np.unique(boundaries - months)
    steps = np.diff(np.unique(months))
    if len(days_into_month) > 1 or not len(steps) or (steps % steps.min()).astype(int).any():
        return None

    def as_days(months: Any) -> Floats:
        return (months.astype("datetime64[D]") + days_into_month).astype(float)

    step = steps.min()
    length = "month" if step.astype(int) == 1 else f"{step.astype(int)} months"
    description = f"the {length} {_PREPOSITIONS[mode]} its date"
    if mode == "up":
        return Periods(as_days(months - step), as_days(months), description, are_months=True)
    return Periods(as_days(months), as_days(months + step), description, are_months=True)


def _between_times(times: Floats, mode: str, windows: Windows) -> Periods:
    """Return periods of any length, each reaching from one of a system's times to the next."""
    other_ends = np.empty(len(times))
    for system, (start, end) in enumerate(zip(windows.starts, windows.ends)):
        rows = windows.system_of_row == system
        distinct, places = np.unique(times[rows], return_inverse=True)
        if mode == "up":
            other_ends[rows] = np.append(np.nan_to_num(start), distinct[:-1])[places]
        elif np.isnan(end):
            raise ValueError("say when the last period ends, with --end TIME")
        else:
            other_ends[rows] = np.append(distinct[1:], end)[places]
    if mode == "up":
        return Periods(other_ends, times, "the period from the time before to its own")
    return Periods(times, other_ends, "the period from its time to the next")


def _usual_mode(times: Floats, dated: bool, windows: Windows) -> str:
    """Return the --rounding-mode to assume if none is given.

    A date begins its period and a number ends it, unless the window shows otherwise.
    """
    if np.isin(windows.starts, times).any() or times.min() == 0:
        return "down"
    if (windows.ends > times.max()).any():
        return "down"
    return "down" if dated and not (windows.ends == times.max()).any() else "up"


def find_periods(
    times: Floats, dated: bool, windows: Windows, width: float | None, mode: str | None
) -> Periods | None:
    """Return the periods, by --rounding and --rounding-mode if those are given.

    It is None if the times are uneven, and may as well be those of the events themselves.
    """
    if dated and width is None:
        for possible in "down", "up":
            if mode in (None, possible) and (months := _calendar_months(times, possible)):
                return months

    steps = np.diff(np.unique(times))
    if width is None and len(steps) and np.allclose(steps, steps[0], rtol=_EVEN_STEPS, atol=0):
        width = steps[0]
    if width is None and mode in ("up", "down"):
        if dated and mode == "up" and np.isnan(windows.starts).any():
            raise ValueError("say when the first period begins, with --start DATE")
        return _between_times(times, mode, windows)
    if not width:
        return None

    mode = mode or _usual_mode(times, dated, windows)
    low = times - checks.number(width, "rounding", above=0) * _SHARE_BEFORE[mode]
    length = f"{width:g} days" if dated else f"{width:g}"
    return Periods(low, low + width, f"the period of {length} {_PREPOSITIONS[mode]} its time")
