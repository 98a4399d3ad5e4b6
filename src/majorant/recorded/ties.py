"""Ties that rounding does not explain: point masses, and counts that are uneven along a grid.

Each function takes the `counts` of the sorted distinct values, and perhaps their `positions`.
"""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import special

from majorant.common.arrays import Floats, Integers

# The level of each check. Most raise fewer false alarms, since they allow for some excess. They
# were set to find the uneven recordings of the `levels` study, and to pass 98% of its even ones.
_FALSE_MASS = 2e-3
_FALSE_PILE = 0.04
_FALSE_ISOLATION = 2e-3
_FALSE_ZIGZAG = 5e-3
_FALSE_HEAPS = 0.02
_FALSE_HOLE = 0.04

_MASS_RATIO = 4  # a point mass is at least this many times as frequent as its neighbours suggest
_MOST_MASSES = 2  # more than a floor and a cap are a pattern of heaps
_MASS_WINDOW = 25  # distinct values on each side, which show how common ties are
_PILE_RATIO = 1.5  # a pile is at least this many times as frequent as the next cells suggest
_LONGEST_STRETCH = 8  # cells, from which a pile is judged
_FEWEST_BESIDE_A_HOLE = 4
_HEAP_RATIO = 1.15  # a bend or a step in a density may favour the multiples by so much
_FEWEST_PERIODS = 3  # in the range of the values, for heaps to be told from a bend
_LONGEST_GAP = 5  # steps; the tests below see little difference between longer ones
_LARGEST_TERM = 3.0  # so that one real peak or step in a density does not count as a zigzag
_TERMS_AT_ONCE = 2**16  # This only bounds the memory.
_OVERLAP = 1.8  # simulated: the factor by which shared cells raise the variance of a zigzag's sum


def larger_neighbour(counts: Integers, distance: int = 1) -> Integers:
    padded = np.zeros(len(counts) + 2 * distance, np.int64)
    padded[distance:-distance] = counts
    return np.maximum(padded[: -2 * distance], padded[2 * distance :])


def point_masses(counts: Integers) -> NDArray[np.bool_]:
    """Which values are more frequent than chance or a steep slope would make them."""
    first = larger_neighbour(counts)
    is_mass = (first > 0) & (counts >= _MASS_RATIO * first)
    first, second = first[is_mass], larger_neighbour(counts, 2)[is_mass]
    slope = np.maximum(first / np.maximum(second, 1), 1)
    is_mass[np.flatnonzero(is_mass)] = counts[is_mass] >= _MASS_RATIO * np.maximum(
        first * slope, second
    )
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
    starts = np.flatnonzero(by_step[:-3] + by_step[1:-2] + by_step[2:-1] + by_step[3:] > 1)
    if not len(starts):
        return False
    terms = np.empty(len(starts))
    for first in range(0, len(starts), _TERMS_AT_ONCE):
        part = slice(first, first + _TERMS_AT_ONCE)
        terms[part] = _zigzag_terms(*(by_step[starts[part] + k] for k in range(4)))
    # The terms are skewed, so the largest is left out before the normal law is used.
    critical = -special.ndtri(_FALSE_ZIGZAG) * math.sqrt(_OVERLAP * len(terms))
    return bool(terms.sum() - terms.max() > critical)


def _zigzag_terms(a: Floats, b: Floats, c: Floats, d: Floats) -> Floats:
    """Given their total the four counts are multinomial, which gives the variance of each term."""
    total = a + b + c + d
    excess = -(a - 2 * b + c) * (b - 2 * c + d) - 2 * (b + c)
    return np.minimum(excess / np.sqrt(13 / 4 * total * (total - 1)), _LARGEST_TERM)


def heaps_on_multiples(multiples: Floats, counts: Integers, period: int) -> bool:
    """Whether every `period`-th point is more frequent than the two on each side of it.

    `multiples` are the values in steps. This is the digit preference that Whipple's index measures.
    A density may have a real peak, so the points around the most frequent value are left out.
    """
    if multiples[-1] - multiples[0] < _FEWEST_PERIODS * period:
        return False
    nearest = period * np.rint(multiples / period)
    distance = np.abs(multiples - nearest)
    is_used = (multiples[0] + 2 <= nearest) & (nearest <= multiples[-1] - 2)
    is_used &= (distance <= 2) & (np.abs(nearest - multiples[counts.argmax()]) > 2)
    on, total = counts[is_used & (distance == 0)].sum(), counts[is_used].sum()
    share = _HEAP_RATIO / (_HEAP_RATIO + 4)
    return bool(on > 0 and special.bdtrc(on - 1, total, share) < _FALSE_HEAPS)


def has_hole(positions: Floats, counts: Integers) -> bool:
    """Whether some cells are empty between two that are too full for that to be chance."""
    steps = np.diff(positions)
    smaller = np.minimum(counts[:-1], counts[1:])
    # This is the chance that so many values all miss the cells between, on a steady slope.
    log_chances = 2 * np.sqrt(counts[:-1] * counts[1:]) * np.log(2 / (1 + steps))
    is_full = smaller >= _FEWEST_BESIDE_A_HOLE
    return bool((log_chances[is_full] < math.log(_FALSE_HOLE / len(counts))).any())


def starts_with_pile(by_step: Floats) -> bool:
    """Whether the first count is clearly more than the next two stretches of cells lead up to."""
    if len(by_step) < 5:
        return False
    length = min(max(len(by_step) // 6, 2), _LONGEST_STRETCH)
    first = by_step[0]
    near, far = by_step[1 : 1 + length].sum(), by_step[1 + length : 1 + 2 * length].sum()
    # The middles of the stretches are `length` apart, and the first cell is about half as far on.
    growth = max(near / (far + 1), 1) ** ((length + 1) / (2 * length))
    share = _PILE_RATIO * growth / (_PILE_RATIO * growth + length)
    return bool(special.bdtrc(first - 1, int(first + near), share) < _FALSE_PILE)


def are_mostly_isolated(positions: Floats, counts: Integers) -> bool:
    """Whether most repeats are of values with no neighbour, as if the grid were far too fine.

    On a true grid, two close values are a step apart twice as often as they are tied.
    """
    is_adjacent = np.diff(positions) == 1
    has_neighbour = np.append(False, is_adjacent) | np.append(is_adjacent, False)
    repeats = counts - 1
    if repeats[~has_neighbour].sum() <= repeats[has_neighbour].sum():
        return False
    tied, adjacent = (counts * repeats).sum() // 2, (counts[:-1] * counts[1:])[is_adjacent].sum()
    return bool(special.betainc(tied, adjacent + 1, 1 / 3) < _FALSE_ISOLATION)
