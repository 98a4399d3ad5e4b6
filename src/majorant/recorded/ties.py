"""Ties that rounding does not explain: point masses, and counts that are uneven along a grid.

Each function takes the `counts` of the sorted distinct values, and perhaps their `positions`.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import special

from majorant.common.arrays import Floats, Integers

# The chance of each false alarm on a true grid. The even grids of the `levels` study measure them.
_FALSE_MASS = 2e-3
_FALSE_PILE = 2e-3
_FALSE_ZIGZAG = 5e-3
_FALSE_HEAPING = 5e-3

_MASS_RATIO = 4  # a point mass is at least this many times as frequent as its neighbours suggest
_MOST_MASSES = 2  # more than a floor and a cap are a pattern of heaps
_MASS_WINDOW = 25  # distinct values on each side, which show how common ties are
_PILE_RATIO = 1.5  # a pile is at least this many times as frequent as the next cells suggest
_LONGEST_GAP = 5  # steps; the tests below see no difference between longer ones
_LARGEST_TERM = 3.0  # so that one real peak or step in a density does not count as a zigzag
_OVERLAP = 1.8  # simulated: the factor by which shared cells raise the variance of a zigzag's sum


def larger_neighbour(counts: Integers, distance: int = 1) -> Integers:
    padded = np.pad(counts, distance)
    return np.maximum(padded[: -2 * distance], padded[2 * distance :])


def point_masses(counts: Integers) -> NDArray[np.bool_]:
    """Which values are more frequent than chance or a steep slope would make them."""
    first, second = larger_neighbour(counts), larger_neighbour(counts, 2)
    slope = np.maximum(first / np.maximum(second, 1), 1)
    is_mass = (first > 0) & (counts >= _MASS_RATIO * np.maximum(first * slope, second))
    is_ordinary = ~is_mass
    for i in np.flatnonzero(is_mass):
        window = slice(max(i - _MASS_WINDOW, 0), i + _MASS_WINDOW + 1)
        others = counts[window][is_ordinary[window]]
        # This is the share of the values nearby that repeat another, with one more to be safe.
        repeating = 1 - len(others) / (others.sum() + 2)
        is_mass[i] = len(counts) * repeating ** (counts[i] - 1) < _FALSE_MASS
    return is_mass if is_mass.sum() <= _MOST_MASSES else np.zeros_like(is_mass)


def counts_by_step(positions: Floats, counts: Integers) -> Floats:
    """The counts at successive points of the grid, with the long empty stretches shortened."""
    steps = np.minimum(np.diff(positions), _LONGEST_GAP).astype(np.int64)
    return np.bincount(np.append(0, steps.cumsum()), counts).astype(float)


def zigzags(by_step: Floats) -> bool:
    """Whether counts alternate between high and low more than those of a smooth density would.

    For four successive counts, the product of the two second differences has the mean
    −2 × (the middle two) if the density is linear, and more if it bends smoothly. Heaps and holes
    make it less.
    """
    a, b, c, d = by_step[:-3], by_step[1:-2], by_step[2:-1], by_step[3:]
    total = a + b + c + d
    excess = -(a - 2 * b + c) * (b - 2 * c + d) - 2 * (b + c)
    has_pairs = total > 1
    if not has_pairs.any():
        return False
    # Given their total the four counts are multinomial, which gives this variance.
    deviations = np.sqrt(13 / 4 * total[has_pairs] * (total[has_pairs] - 1))
    terms = np.minimum(excess[has_pairs] / deviations, _LARGEST_TERM)
    return bool(terms.sum() > -special.ndtri(_FALSE_ZIGZAG) * math.sqrt(_OVERLAP * len(terms)))


def heaps_on_fives(multiples: Floats, counts: Integers) -> bool:
    """Whether multiples of five steps are more frequent than the points beside them.

    This is the digit preference that Whipple's index measures. A density may have a real peak, so
    the most frequent value and its neighbours are left out, and so are the ends of the range.
    """
    nearest_five = 5 * np.rint(multiples / 5)
    offsets = multiples - nearest_five
    usable = (multiples[0] < nearest_five) & (nearest_five < multiples[-1])
    usable &= nearest_five != multiples[counts.argmax()]
    before, on, after = (counts[usable & (offsets == offset)].sum() for offset in (-1, 0, 1))
    beside = 2 * max(before, after)  # the fuller side, so that a slope or a step is no heap
    return bool(on > 0 and special.bdtrc(on - 1, on + beside, 1 / 3) < _FALSE_HEAPING)


def starts_with_pile(by_step: Floats) -> bool:
    """Whether the first count is clearly more than the next four lead up to."""
    if len(by_step) < 5:
        return False
    first, near, far = by_step[0], by_step[1:3].sum(), by_step[3:5].sum()
    # The two pairs are two steps apart, and the first cell is one and a half beyond the nearer.
    growth = max(near / (far + 1), 1) ** 0.75
    share = _PILE_RATIO * growth / (_PILE_RATIO * growth + 2)
    return bool(special.bdtrc(first - 1, int(first + near), share) < _FALSE_PILE)


def are_mostly_isolated(positions: Floats, counts: Integers) -> bool:
    """Whether most repeats are of values with no neighbour, as if the grid were far too fine."""
    is_adjacent = np.diff(positions) == 1
    has_neighbour = np.append(False, is_adjacent) | np.append(is_adjacent, False)
    repeats = counts - 1
    return bool(repeats[~has_neighbour].sum() > repeats[has_neighbour].sum())
