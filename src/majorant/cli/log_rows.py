"""The rows of a log of events, and the steps that turn them into one row for each event."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from majorant.cli.periods import Periods
from majorant.cli.request import Request
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.reader import dates
from majorant.reader.values import labels


class Log:
    """The rows of a log, which its methods turn step by step into one row for each event.

    stated: the texts of --start and --end.
    date_order: that of the times, if they are dates.
    names: those of the systems, which `system_of_row` indexes.
    starts, ends: a time for each system, or NaN for none.
    """

    def __init__(self, request: Request, stated: dict[str, Sequence[str]], gaps: bool) -> None:
        self.request = request
        self.stated = stated
        self.date_order = None if gaps else self._find_date_order()
        self.times = self._read_times("times")
        self.names = [""]
        self.system_of_row: Any = np.zeros(len(self.times), np.int8)
        if "systems" in request.columns:
            systems = labels(request.columns["systems"]).astype(object)
            names, self.system_of_row = np.unique(systems, return_inverse=True)
            self.names = names.tolist()
        self.starts = self._read_bounds("start")
        self.ends = self._read_bounds("end")

    def _find_date_order(self) -> str | None:
        columns = self.request.columns
        if dates.holds_dates(columns["times"]):
            texts = [text.rpartition("=")[2] for texts in self.stated.values() for text in texts]
            read = [columns[key] for key in ("times", "start", "end") if key in columns]
            return dates.date_order(read, *texts)
        if not self.stated["start"] and dates.could_be_dates(columns["times"]):
            why = "could be a date or a number; say --date-order ymd or --start 0"
            raise columns["times"].refuse(0, why)
        return None

    def _read_times(self, key: str) -> Floats:
        if self.date_order:
            return dates.days(self.request.columns[key], self.date_order)
        return self.request.numbers(key)

    def _read_bounds(self, option: str) -> Floats:
        """Return each system's --start or --end, or NaN where none is given."""
        bounds = np.full(len(self.names), np.nan)
        if option in self.request.columns:
            values = self._read_times(option)
            bounds[self.system_of_row] = values
            is_constant = bounds[self.system_of_row] == values
            checks.require(is_constant, values, option, "be one time for each system")
            return bounds
        # A time for all systems is applied first, so that SYSTEM=TIME overrides it.
        for text in sorted(self.stated[option], key=lambda text: "=" in text):
            name, is_for_one, time = text.rpartition("=")
            if is_for_one and name not in self.names:
                raise ValueError(f"--{option}: there is no system {name!r}; see --systems")
            which = self.names.index(name) if is_for_one else slice(None)
            value = dates.of_option(time, option, self.date_order)
            bounds[which] = checks.number(value, f"--{option}")
        return bounds

    def rows_by_system(self) -> list[Any]:
        if len(self.names) == 1:
            return [slice(None)]
        sizes = np.bincount(self.system_of_row, minlength=len(self.names))
        return np.split(np.argsort(self.system_of_row, kind="stable"), np.cumsum(sizes)[:-1])

    def repeat(self, sizes: Any) -> None:
        """Have each row so many times. A mask keeps the rows that it marks."""
        self.times, self.system_of_row = self.request.repeated(
            sizes, self.times, self.system_of_row
        )

    def add_up_gaps(self) -> None:
        """Turn the gaps between events into times, with the first gap running from 0."""
        checks.sample(self.times, "times", nonnegative=True)
        for rows in self.rows_by_system():
            self.times[rows] = np.cumsum(self.times[rows])
        self.starts = np.nan_to_num(self.starts)

    def new_events(self, so_far: Any, gaps: bool) -> Any:
        """Return each row's own count, from cumulative ones."""
        new = np.empty_like(so_far)
        for rows in self.rows_by_system():
            places = np.arange(len(new))[rows]
            if not gaps:
                places = places[np.argsort(self.times[places], kind="stable")]
            new[places] = np.diff(so_far[places], prepend=0)
        checks.require(new >= 0, so_far, "frequency", "not fall, as it is --cumulative")
        return new

    def close_at(self, is_closing: Any) -> None:
        """End each system's watch at its row that is no event, which must be its last."""
        last = np.full(len(self.names), -np.inf)
        np.maximum.at(last, self.system_of_row, self.times)
        is_early = is_closing & (self.times < last[self.system_of_row])
        if is_early.any():
            raise ValueError(
                f"{self.request.columns['observed'].place(is_early.argmax())} is no event, so ends "
                "the watch, but later times follow; name the --systems, or leave out rows that "
                "mean nothing with --where. For lifetimes, use `majorant hazard`"
            )
        closed = self.system_of_row[is_closing]
        self.ends[closed] = np.where(np.isnan(self.ends[closed]), last[closed], self.ends[closed])

    def fit_windows(self, sizes: Any, periods: Periods) -> None:
        """Make each window that is not stated reach from its system's first period to its last."""
        earliest, latest = np.full((2, len(self.names)), np.nan)
        np.fmin.at(earliest, self.system_of_row, periods.low)
        np.fmax.at(latest, self.system_of_row, periods.high)
        self.starts = np.where(np.isnan(self.starts), earliest, self.starts)
        self.ends = np.where(np.isnan(self.ends), latest, self.ends)
        low, high = self._within_windows(periods)
        is_inside = (low < high) | (sizes == 0)
        checks.require(is_inside, self.times, "times", "name periods between --start and --end")

    def _within_windows(self, periods: Periods) -> tuple[Floats, Floats]:
        low = np.fmax(periods.low, self.starts[self.system_of_row])
        return low, np.fmin(periods.high, self.ends[self.system_of_row])

    def count_time_in(self, periods: Periods) -> Periods:
        """Change to a clock on which each period has the length 1."""
        self.starts, self.ends = periods.in_periods(self.starts), periods.in_periods(self.ends)
        low = periods.in_periods(periods.low)
        return Periods(low, low + 1, periods.description)

    def place_at_middles(self, sizes: Any, periods: Periods) -> None:
        self.times = (periods.low + periods.high) / 2
        self.repeat(sizes)

    def place_at_random(self, sizes: Any, periods: Periods) -> None:
        """Draw a time for each event within its period.

        Under a constant rate, such times are as good as exact.
        """
        low, high = self._within_windows(periods)
        low, high, self.system_of_row = self.request.repeated(sizes, low, high, self.system_of_row)
        self.times = np.random.default_rng([self.request.seed, 1]).uniform(low, high)

    def open_at_first_event(self) -> None:
        """Open each window that has no start at its first event, since dates have no zero."""
        is_kept = np.ones(len(self.times), bool)
        for system, rows in enumerate(self.rows_by_system()):
            places = np.arange(len(is_kept))[rows]
            if np.isnan(self.starts[system]) and len(places):
                first = places[self.times[places].argmin()]
                self.starts[system] = self.times[first]
                is_kept[first] = False
        if not is_kept.all():
            self.request.notes.say("The first event opens the window and is left out; see --start.")
            self.repeat(is_kept)

    def arguments(self) -> dict[str, Any]:
        """Return the arguments of `trend_test`."""
        starts = [None if math.isnan(time) else time for time in self.starts.tolist()]
        ends = [None if math.isnan(time) else time for time in self.ends.tolist()]
        if None in ends:
            self.request.notes.say("The last event closes the window and is left out; see --end.")
        if "systems" not in self.request.columns:
            return {"times": self.times, "start": starts[0], "end": ends[0]}
        return {
            "times": self.times,
            "systems": np.array(self.names)[self.system_of_row],
            "start": None if set(starts) == {None} else dict(zip(self.names, starts)),
            "end": dict(zip(self.names, ends)),
        }
