"""Whether sorted values all lie on an even grid, to within the noise of arithmetic."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel

LAST_BITS = 1e-15  # 0.1 + 0.2 and 0.3 differ by less than this share of themselves
GREATEST_MISFIT = 0.1  # in steps; the first days of months stray nearly so far from an even grid
_MOST_STEPS = 100  # in the smallest gap between two values
_COINCIDENCE = 1e-7  # the chance that continuous values fit a grid as closely
_FINEST_STEP = 1e-12  # as a share of the range
_NOISE_RATIO = 4  # a real gap is at least this many times any gap that is only noise
_GLANCE = 24  # values, which are enough to show a grid
_VALUES_PER_ACCIDENT = 100_000  # so many continuous values may hold a pair that nearly ties


@kernel
def _gaps_between_clusters(x: Floats, noise: float) -> Floats:
    """The gaps between the middles of runs of values that are at most `noise` apart."""
    gaps = np.empty(len(x))
    count, start, last_middle = 0, 0, 0.0
    for i in range(len(x)):
        if i == len(x) - 1 or x[i + 1] - x[i] > noise:
            middle = x[start] + (x[i] - x[start]) / 2
            gaps[count] = middle - last_middle
            count, start, last_middle = count + 1, i + 1, middle
    return gaps[1:count]


@kernel
def _common_step(gaps: Floats, steps_in_first: float) -> tuple[float, float]:
    """The step of which ascending gaps are multiples, given how many steps the first one spans.

    Each gap refines the step that those before it gave. The second result is the chance that
    continuous gaps would all come as close to multiples.
    """
    length, steps, worst = gaps[0], steps_in_first, 0.0
    for gap in gaps[1:]:
        multiple = gap * steps / length
        worst = max(worst, abs(multiple - np.rint(multiple)), LAST_BITS * multiple)
        if worst > 2 * GREATEST_MISFIT:
            return 0.0, 1.0
        length, steps = length + gap, steps + np.rint(multiple)
    return length / steps, (2 * worst) ** (len(gaps) - 1.0)


@kernel
def _misfit(x: Floats, step: float) -> float:
    """Half the range of the values' distances from the grid, in steps."""
    least = most = 0.0
    for value in x:
        position = (value - x[0]) / step
        distance = position - np.rint(position)
        least, most = min(least, distance), max(most, distance)
    return (most - least) / 2


@kernel
def _widest_step(x: Floats, gaps: Floats, least_gap: float, finest: float) -> tuple[float, float]:
    """The least gap is tried as one step, as two, and so on. Returns the step and the misfit."""
    for steps in range(1, _MOST_STEPS + 1):
        if least_gap / steps <= finest:
            break
        step, chance = _common_step(gaps, float(steps))
        if steps * chance < _COINCIDENCE:
            misfit = _misfit(x, step)
            if misfit < GREATEST_MISFIT / (steps * steps):
                return step, misfit
    return 0.0, 0.0


def lattice(x: Floats) -> tuple[float, float]:
    """The widest step that three or more distinct values bear out, and their misfit; or zeros.

    Noise leaves gaps far smaller than any real one, so each jump in the sizes of the gaps is tried
    as the line between the two.
    """
    gaps = x[1:] - x[:-1]
    ascending = np.concatenate(([0.0], gaps))
    ascending.sort()
    (jumps,) = (ascending[1:-1] > _NOISE_RATIO * ascending[:-2]).nonzero()
    for jump in jumps[::-1].tolist():
        noise, least_gap = ascending[jump], ascending[jump + 1]
        real_gaps = _gaps_between_clusters(x, noise) if jump else ascending[1:]
        real_gaps.sort()
        finest = max(_NOISE_RATIO * noise, _FINEST_STEP * (x[-1] - x[0]))
        step, misfit = _widest_step(x, real_gaps, least_gap, finest)
        if step:
            return step, misfit
    return 0.0, 0.0


def looks_continuous(x: Floats) -> bool:
    """Whether sorted values have no ties, and those in the middle lie on no grid."""
    ties, near_ties = _count_ties(x)
    if ties or near_ties > len(x) // _VALUES_PER_ACCIDENT:
        return False
    start = max(0, (len(x) - _GLANCE) // 2)
    step, _ = lattice(x[start : start + _GLANCE])
    return step == 0


@kernel
def _count_ties(x: Floats) -> tuple[int, int]:
    """The neighbours that are equal, and those that differ in their last bits at most."""
    ties = near_ties = 0
    above = x[1:]
    for i in range(len(above)):
        ties += above[i] == x[i]
        near_ties += above[i] - x[i] <= LAST_BITS * abs(above[i])
    return ties, near_ties
