"""The distinct values of a sample with their counts, and how many values count as "a few"."""

import math
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers

# Both are judgements. Among under 20 values, even one exception would be a pattern.
_STRAY_SHARE = 0.02
_FEWEST_FOR_A_STRAY = 20


class Tally(NamedTuple):
    """The distinct values of a sample, as ascending `points`, and their `counts`."""

    points: Floats
    counts: Integers


def tally(values: Floats) -> Tally:
    """Count each distinct value of a sorted sample, which may be empty."""
    if len(values) == 0:
        return Tally(values, np.empty(0, np.int64))
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    stops = np.append(starts[1:], len(values))
    return Tally(points=values[starts], counts=stops - starts)


def most_strays(n: int) -> int:
    """Return how many of n values may be strays. This is what "a few" means in this package."""
    if n < _FEWEST_FOR_A_STRAY:
        return 0
    return math.ceil(_STRAY_SHARE * n)


def number_of_values(count: int) -> str:
    """Return "1 value" or "3 values", for a note."""
    return "1 value" if count == 1 else f"{count} values"
