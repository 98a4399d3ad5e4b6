"""Whether sorted values lie on an even grid, to within the noise of arithmetic."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel

LAST_BITS = 1e-15  # 0.1 + 0.2 and 0.3 differ by less than this share of themselves
_PARTS = 100  # the smallest gap is at most this many steps of the grid
_SLACK = 0.1  # in steps; the first days of months stray nearly so far from an even grid
_CHANCE = 1e-7  # that continuous values fit a grid as closely
_FINEST = 1e-12  # of the range
_GLANCE = 24  # values


@kernel
def _between_clusters(x: Floats, noise: float) -> Floats:
    """The sorted gaps between the middles of runs of values at most `noise` apart."""
    middles, count, start = np.empty(len(x)), 0, 0
    for i in range(len(x)):
        if i == len(x) - 1 or x[i + 1] - x[i] > noise:
            middles[count], count, start = x[start] + (x[i] - x[start]) / 2, count + 1, i + 1
    return np.sort(middles[1:count] - middles[: count - 1])


@kernel
def _width(gaps: Floats, parts: int) -> tuple[float, float]:
    """The step of which ascending gaps are multiples, the first `parts` times; and the chance that
    each would come as close to a multiple of the step found from those before it."""
    length, steps, worst = gaps[0], float(parts), 0.0
    for gap in gaps[1:]:
        multiple = gap * steps / length
        worst = max(worst, abs(multiple - np.rint(multiple)), LAST_BITS * multiple)
        if worst > 2 * _SLACK:
            return 0.0, 1.0
        length, steps = length + gap, steps + np.rint(multiple)
    return length / steps, (2 * worst) ** (len(gaps) - 1)


@kernel
def _misfit(x: Floats, width: float) -> float:
    """Half the range of the values' distances from the grid, in steps."""
    least = most = 0.0
    for value in x:
        place = (value - x[0]) / width
        least, most = min(least, place - np.rint(place)), max(most, place - np.rint(place))
    return (most - least) / 2


@kernel
def lattice(x: Floats) -> tuple[float, float]:
    """The widest grid that three or more points of x bear out, and their misfit; or zeros.

    Noise leaves gaps far smaller than any real one, so each jump in the sizes of the gaps is tried
    as the line between the two.
    """
    gaps = np.sort(x[1:] - x[:-1])
    for first in range(len(gaps) - 2, -1, -1):
        noise = gaps[first - 1] if first else 0.0
        if gaps[first] <= 4 * noise:
            continue
        real = _between_clusters(x, noise) if first else gaps
        for parts in range(1, _PARTS + 1):
            if gaps[first] / parts <= max(4 * noise, _FINEST * (x[-1] - x[0])):
                break
            width, chance = _width(real, parts)
            if parts * chance < _CHANCE and _misfit(x, width) < _SLACK / parts**2:
                return width, _misfit(x, width)
    return 0.0, 0.0


@kernel
def looks_continuous(x: Floats) -> bool:
    """One pass that clears sorted values of ties, and a glance that clears them of a grid."""
    close = 0
    for i in range(1, len(x)):
        if x[i] == x[i - 1]:
            return False
        close += x[i] - x[i - 1] <= LAST_BITS * abs(x[i])
    start = max(0, (len(x) - _GLANCE) // 2)
    return close <= len(x) // 100_000 and lattice(x[start : start + _GLANCE])[0] == 0
