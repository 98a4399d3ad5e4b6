"""Totals over the observations near a point, for estimates of the dispersion there."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.densities.elementary import count_below
from majorant.pointwise.paper.likelihood import Places


class Windows(NamedTuple):
    """In rising order, the groups starts[j]:stops[j] lie at point j, and its statistic draws on the
    groups firsts[j]:lasts[j]."""

    starts: Integers
    stops: Integers
    firsts: Integers
    lasts: Integers

    @classmethod
    def at(cls, places: Places) -> "Windows":
        """The windows that hold nothing but these places."""
        return cls(places.starts, places.stops, places.starts, places.stops)


class Dispersion(NamedTuple):
    """What 2 log λ is divided by at each point, and the degrees of freedom of that estimate."""

    value: Floats
    freedom: Floats


# It is called with the four fields of `Windows` one by one, as `fit.local_dispersion` always was.
LocalDispersion = Callable[[Integers, Integers, Integers, Integers], Dispersion]


def running(*rows: Floats) -> Floats:
    """Return, for each row of values by group, the total over each number of leading groups."""
    totals = np.zeros((len(rows), len(rows[0]) + 1))
    for row, total in zip(rows, totals):
        row.cumsum(out=total[1:])
    return totals


@kernel
def window_totals(totals: Floats, half_width: float, windows: Windows) -> Floats:
    """Return, for each row of the running `totals`, its total over each window.

    The first row counts the observations, so it is the rank at which each group starts. A window is
    widened to at least `half_width` observations on either side of its point. If it then ends
    inside a group, it takes a share of that group, so the order of tied rows cannot matter.
    """
    ranks, found = totals[0], np.zeros((len(totals), len(windows.starts)))
    for j in range(len(windows.starts)):
        middle = (ranks[windows.starts[j]] + ranks[windows.stops[j]]) / 2
        # The total is the running total at the right end (side 1) less that at the left (−1).
        for side in range(-1, 2, 2):
            group = windows.firsts[j] if side < 0 else windows.lasts[j]
            rank = min(max(middle + side * half_width, 0.0), ranks[-1])
            share = 0.0
            if side * (rank - ranks[group]) > 0:  # The window must be widened to this rank.
                group = count_below(ranks, rank)
                if ranks[group] > rank or group == len(ranks) - 1:
                    group -= 1
                share = (rank - ranks[group]) / (ranks[group + 1] - ranks[group])
            for row in range(len(totals)):
                step = totals[row, group + 1] - totals[row, group] if share else 0.0
                found[row, j] += side * (totals[row, group] + share * step)
    return found
