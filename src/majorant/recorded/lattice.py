"""Whether sorted values all lie on an even grid, to within some noise.

This is a greatest common divisor of the gaps between the values, made tolerant of noise. The least
gap must be a whole number of steps. So it is tried as one step, as two, and so on, until the other
gaps come closer to multiples of that step than those of continuous values would by chance.
"""

from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel

# 0.1 + 0.2 and 0.3 differ by less than this share of themselves.
LAST_BITS = 1e-15
# Values may miss their grid by this many steps. The first days of months miss theirs by nearly so.
GREATEST_MISFIT = 0.1

# The rest are judgements.
# The least gap between two values may span at most this many steps.
_MOST_STEPS = 100
# A step is accepted if continuous values have less than this chance of fitting it as closely.
_COINCIDENCE = 1e-7
# A step must be more than this share of the values' range.
_FINEST_STEP = 1e-12
# A real gap is at least this many times any gap that is only noise.
_NOISE_RATIO = 4
# This many values in the middle of a sample are enough to show a grid.
_VALUES_TO_SCREEN = 24
# This many continuous values may hold one pair that differs only in its last bits.
_VALUES_PER_NEAR_TIE = 100_000


class Lattice(NamedTuple):
    """The `step` of an even grid, and the `misfit`: how far values lie from it, in steps."""

    step: float
    misfit: float


def find_lattice(x: Floats) -> Lattice | None:
    """Return the widest step that three or more sorted distinct values bear out, if there is one.

    Noise leaves gaps far smaller than any real one. So each jump in the sizes of the gaps is tried
    as the line between noise and real gaps, from the highest down to that above 0.

    >>> find_lattice(np.array([1.0, 2, 4.5, 6, 9.5]))
    Lattice(step=0.5, misfit=0.0)
    """
    gaps = np.concatenate(([0.0], x[1:] - x[:-1]))
    gaps.sort()
    (jumps,) = (gaps[1:-1] > _NOISE_RATIO * gaps[:-2]).nonzero()
    for jump in jumps[::-1].tolist():
        noise = gaps[jump]
        least_gap = gaps[jump + 1]
        real_gaps = _gaps_between_clusters(x, noise) if jump > 0 else gaps[1:]
        real_gaps.sort()
        finest = max(_NOISE_RATIO * noise, _FINEST_STEP * (x[-1] - x[0]))
        step, misfit = _widest_step(x, real_gaps, least_gap, finest)
        if step:
            return Lattice(step, misfit)
    return None


def looks_continuous(x: Floats) -> bool:
    """Return whether sorted values have no ties, and those in the middle lie on no grid.

    This quick check spares continuous data the full search for a grid.
    """
    ties, near_ties = _count_ties(x)
    if ties or near_ties > len(x) // _VALUES_PER_NEAR_TIE:
        return False
    start = max(0, (len(x) - _VALUES_TO_SCREEN) // 2)
    return find_lattice(x[start : start + _VALUES_TO_SCREEN]) is None


@kernel
def _count_ties(x: Floats) -> tuple[int, int]:
    """Count the neighbours that are equal, and those that differ in their last bits at most."""
    ties = 0
    near_ties = 0
    above = x[1:]
    for i in range(len(above)):
        ties += above[i] == x[i]
        near_ties += above[i] - x[i] <= LAST_BITS * abs(above[i])
    return ties, near_ties


@kernel
def _gaps_between_clusters(x: Floats, noise: float) -> Floats:
    """Return the gaps between the middles of runs of values that are at most `noise` apart."""
    gaps = np.empty(len(x))
    clusters = 0
    start = 0
    previous_middle = 0.0
    for i in range(len(x)):
        ends_cluster = i == len(x) - 1 or x[i + 1] - x[i] > noise
        if ends_cluster:
            middle = x[start] + (x[i] - x[start]) / 2
            gaps[clusters] = middle - previous_middle
            clusters += 1
            start = i + 1
            previous_middle = middle
    return gaps[1:clusters]  # The first cluster has no gap before it.


@kernel
def _widest_step(x: Floats, gaps: Floats, least_gap: float, finest: float) -> tuple[float, float]:
    """Return the widest step above `finest` that fits x, and its misfit; or zeros if none does.

    A finer step fits more easily by chance, so it is held to stricter limits.
    """
    for steps in range(1, _MOST_STEPS + 1):
        if least_gap / steps <= finest:
            break
        step, chance = _common_step(gaps, float(steps))
        if steps * chance < _COINCIDENCE:
            misfit = _misfit(x, step)
            if misfit < GREATEST_MISFIT / (steps * steps):
                return step, misfit
    return 0.0, 0.0


@kernel
def _common_step(gaps: Floats, steps_in_first: float) -> tuple[float, float]:
    """Return the step of which ascending gaps are multiples, if the first spans so many steps.

    The step is the total length of the gaps so far over their total number of steps, so each gap
    refines it. The second result is the chance that continuous gaps would all come as close to
    multiples: each is within e steps of one with the chance 2e. If no step fits, the step is 0.
    """
    total_length = gaps[0]
    total_steps = steps_in_first
    worst_error = 0.0
    for gap in gaps[1:]:
        multiple = gap * total_steps / total_length
        worst_error = max(worst_error, abs(multiple - np.rint(multiple)), LAST_BITS * multiple)
        if worst_error > 2 * GREATEST_MISFIT:  # A gap has the misfit of both its ends.
            return 0.0, 1.0
        total_length += gap
        total_steps += np.rint(multiple)
    return total_length / total_steps, (2 * worst_error) ** (len(gaps) - 1.0)


@kernel
def _misfit(x: Floats, step: float) -> float:
    """Return half the range of the values' signed distances from the grid, in steps."""
    least = 0.0
    most = 0.0
    for value in x:
        position = (value - x[0]) / step
        distance = position - np.rint(position)
        least = min(least, distance)
        most = max(most, distance)
    return (most - least) / 2
