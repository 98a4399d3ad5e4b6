"""What the ends of a support say about the direction of rounding."""

import math

import numpy as np

from majorant.common.arrays import Floats

_LIKELY, _SURE = 1.5, 4.0  # values missing from a bound


def _missing(distances: Floats) -> float:
    """How many values rounding to nearest would have put on an empty bound.

    `distances` from it ascend, in steps. Counts that fall towards the bound may reach zero there.
    """
    first, second, third = np.diff(distances.searchsorted([0.99, 1.01, 1.99, 2.01, 2.99, 3.01]))[
        ::2
    ]
    expected = min((first + second + third) / 3 + 0.875 * (first - third), 1.5 * first) / 2
    falls = first < second - math.sqrt(first + second)
    return min(expected, _LIKELY) if falls else expected


def open_modes(x: Floats, low: float, high: float, width: float | None) -> tuple[str, ...]:
    """The directions that sorted x leave possible, the likeliest first; `width` if it is even."""
    modes = ["nearest", *["down"] * bool(x[-1] < high), *["up"] * bool(x[0] > low)]
    if width is None:
        return tuple(modes)
    ends = {"up": (x - low) / width, "down": (high - x[::-1]) / width}
    if any(abs(distances[0] - 0.5) < 0.01 for distances in ends.values()):
        return ("nearest",)  # these are the cells' midpoints
    missing = {mode: _missing(ends[mode]) for mode in modes[1:]}
    likely = [mode for mode in missing if missing[mode] >= _LIKELY]
    if len(likely) != 1:
        return tuple(modes)
    return tuple(likely if missing[likely[0]] >= _SURE else dict.fromkeys(likely + modes))
