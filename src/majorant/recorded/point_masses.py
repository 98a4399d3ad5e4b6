"""Values that are far more frequent than those around them, such as a cost of zero or a cap.

Each function takes the `counts` of a sample's sorted distinct values.
"""

import numpy as np
from numpy.typing import NDArray

from majorant.common.arrays import Integers

# This is the level of the check. It was set together with those in `uneven_counts`.
_MASS_LEVEL = 2e-3

# The rest are judgements.
# A point mass is at least this many times as frequent as its neighbours suggest.
_MASS_RATIO = 4
# More masses than a floor and a cap are a pattern of heaps, and none of them is reported.
_MOST_MASSES = 2
# This many distinct values on each side of a candidate show how common ties are there.
_WINDOW = 25


def larger_neighbour(counts: Integers, distance: int = 1) -> Integers:
    """Return the larger of the two counts that are `distance` places away, with 0 beyond the ends.

    >>> larger_neighbour(np.array([9, 2, 3]))
    array([2, 9, 2])
    """
    padded = np.zeros(len(counts) + 2 * distance, np.int64)
    padded[distance:-distance] = counts
    return np.maximum(padded[: -2 * distance], padded[2 * distance :])


def find_point_masses(counts: Integers) -> NDArray[np.bool_]:
    """Return which values are more frequent than a steep slope or chance would make them.

    >>> find_point_masses(np.array([40, 2, 1, 1, 2, 1]))
    array([ True, False, False, False, False, False])
    """
    is_peak = _is_far_above_neighbours(counts)
    is_mass = np.zeros_like(is_peak)
    for i in np.flatnonzero(is_peak):
        window = slice(max(i - _WINDOW, 0), i + _WINDOW + 1)
        ordinary_counts = counts[window][~is_peak[window]]
        # This is the share of the values nearby that repeat another, with two more to be safe.
        chance_of_repeat = 1 - len(ordinary_counts) / (ordinary_counts.sum() + 2)
        # If counts were geometric, this would bound the chance that any is so large (Bonferroni).
        pvalue = len(counts) * chance_of_repeat ** (counts[i] - 1)
        is_mass[i] = pvalue < _MASS_LEVEL
    if is_mass.sum() > _MOST_MASSES:
        return np.zeros_like(is_mass)
    return is_mass


def _is_far_above_neighbours(counts: Integers) -> NDArray[np.bool_]:
    """Return which counts are several times what their two nearest neighbours lead up to.

    If the counts two places and one place away are 2 and 6, a steady slope would lead up to 18.
    """
    neighbour = larger_neighbour(counts)
    is_peak = (neighbour > 0) & (counts >= _MASS_RATIO * neighbour)
    # Few values pass that first check, so the slope is worked out for those alone.
    candidates = np.flatnonzero(is_peak)
    near = neighbour[candidates]
    far = larger_neighbour(counts, distance=2)[candidates]
    growth = np.maximum(near / np.maximum(far, 1), 1)
    expected = np.maximum(near * growth, far)
    is_peak[candidates] = counts[candidates] >= _MASS_RATIO * expected
    return is_peak
