"""What the ends of a support say about the direction of rounding."""

import math

from majorant.common.arrays import Floats, Integers

_LIKELY, _SURE = 1.5, 4.0  # values missing from a bound


def _missing(distances: Floats, counts: Integers) -> float:
    """How many values rounding to nearest would have put on an empty bound.

    `distances` from it ascend, in steps. Counts that fall towards the bound may reach zero there.
    """
    edges = distances.searchsorted([0.99, 1.01, 1.99, 2.01, 2.99, 3.01]).reshape(3, 2)
    first, second, third = (int(counts[start:stop].sum()) for start, stop in edges.tolist())
    expected = min((first + second + third) / 3 + 0.875 * (first - third), 1.5 * first) / 2
    falls = first < second - math.sqrt(first + second)
    return min(expected, _LIKELY) if falls else expected


def open_modes(
    x: Floats, counts: Integers, low: float, high: float, width: float | None
) -> tuple[str, ...]:
    """The directions that the points x leave possible, the likeliest first; `width` if even."""
    modes = ["nearest", *["down"] * bool(x[-1] < high), *["up"] * bool(x[0] > low)]
    if width is None:
        return tuple(modes)
    ends = {"up": ((x - low) / width, counts), "down": ((high - x[::-1]) / width, counts[::-1])}
    if any(abs(distances[0] - 0.5) < 0.01 for distances, _ in ends.values()):
        return ("nearest",)  # these are the cells' midpoints
    missing = {mode: _missing(*ends[mode]) for mode in modes[1:]}
    likely = [mode for mode in missing if missing[mode] >= _LIKELY]
    if len(likely) != 1:
        return tuple(modes)
    return tuple(likely if missing[likely[0]] >= _SURE else dict.fromkeys(likely + modes))
