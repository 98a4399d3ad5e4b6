"""Checks that the counts along a grid are more uneven than rounding a smooth density leaves them.

| Pattern | Example |
|---|---|
| zigzag | Counts go up and down, as when miles were converted to whole kilometres |
| heaps | Multiples of five are favoured |
| hole | No value falls on a weekend |
| pile | The first or the last value stands for all beyond it |
| isolated ties | Tied values have no neighbours, so the grid is not what tied them |

`positions` and `counts` are those of the sorted distinct values. `by_step` holds the counts at
successive points of the grid, with the empty ones included.
"""

import math

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers

# The level of each check. Most raise fewer false alarms, since they allow for some excess. They
# were set to find the uneven recordings of the `levels` study, and to pass 98% of its even ones.
_ZIGZAG_LEVEL = 5e-3
_HEAPS_LEVEL = 0.02
_HOLE_LEVEL = 0.04
_PILE_LEVEL = 0.04
_ISOLATION_LEVEL = 2e-3

# Successive terms of a zigzag share counts, which raises the variance of their sum by this factor.
# It was found by simulation.
_OVERLAP = 1.8
# This only bounds the memory, and changes no result.
_TERMS_AT_ONCE = 2**16

# The rest are judgements.
# An empty stretch is shortened to this many steps, since longer ones look alike to the checks.
_LONGEST_GAP = 5
# A zigzag's terms are capped, so that one real peak or step in a density does not count as one.
_LARGEST_TERM = 3.0
# People round to multiples of five, and days to weeks.
_FAVOURED_PERIODS = 5, 7
# A bend or a step in a density may favour the multiples by this ratio.
_HEAP_RATIO = 1.15
# The values must span this many periods, for heaps to be told from a bend.
_FEWEST_PERIODS = 3
# The points on both sides of a hole must each hold this many values.
_FEWEST_BESIDE_A_HOLE = 4
# A pile is at least this many times as frequent as the next points suggest.
_PILE_RATIO = 1.5
# A pile is judged from two stretches, each a sixth of the range, but of 2 to 8 points.
_STRETCHES_IN_RANGE = 6
_SHORTEST_STRETCH = 2
_LONGEST_STRETCH = 8


def counts_by_step(positions: Floats, counts: Integers) -> Floats:
    """Return the counts at successive points of the grid, with long empty stretches shortened.

    >>> counts_by_step(np.array([0.0, 1, 3]), np.array([5, 4, 2]))
    array([5., 4., 0., 2.])
    """
    steps = np.minimum(np.diff(positions), _LONGEST_GAP).astype(np.int64)
    return np.bincount(np.append(0, steps.cumsum()), weights=counts).astype(float)


def has_zigzag(by_step: Floats) -> bool:
    """Return whether counts alternate between high and low more than a smooth density's would.

    Each run of four successive counts that holds two or more values gives a standardized term. The
    sum of the terms is compared with a normal law.
    """
    totals_of_four = by_step[:-3] + by_step[1:-2] + by_step[2:-1] + by_step[3:]
    starts = np.flatnonzero(totals_of_four > 1)
    del totals_of_four  # There may be millions.
    if len(starts) == 0:
        return False
    terms = np.empty(len(starts))
    for first in range(0, len(starts), _TERMS_AT_ONCE):
        part = slice(first, first + _TERMS_AT_ONCE)
        terms[part] = _zigzag_terms(by_step, starts[part])
    critical = -special.ndtri(_ZIGZAG_LEVEL) * math.sqrt(_OVERLAP * len(terms))
    # The terms are skewed, so the largest is left out before the normal law is used.
    return bool(terms.sum() - terms.max() > critical)


def _zigzag_terms(by_step: Floats, starts: Integers) -> Floats:
    """Return a standardized measure of zigzag for the four counts a, b, c, d from each start.

    The product of the second differences, (a − 2b + c)(b − 2c + d), has the mean −2(b + c) if the
    density is linear, and more if it bends smoothly. A zigzag makes it less. Given their total t,
    four counts of equal chance are multinomial, and the shortfall has the variance 13 t (t − 1)/4.
    """
    a, b, c, d = (by_step[starts + offset] for offset in range(4))
    total = a + b + c + d
    shortfall = -(a - 2 * b + c) * (b - 2 * c + d) - 2 * (b + c)
    variance = 13 / 4 * total * (total - 1)
    return np.minimum(shortfall / np.sqrt(variance), _LARGEST_TERM)


def has_heaps(in_steps: Floats, counts: Integers) -> bool:
    """Return whether multiples of five or of seven steps are favoured.

    `in_steps` holds the distinct values as whole numbers of steps from 0.
    """
    return any(_heaps_on_multiples(in_steps, counts, period) for period in _FAVOURED_PERIODS)


def _heaps_on_multiples(in_steps: Floats, counts: Integers, period: int) -> bool:
    """Return whether multiples of `period` are more frequent than the two points on each side.

    This is the digit preference that Whipple's index measures. Of the values within two steps of a
    multiple, about a fifth should be on it, and a binomial test says whether more are.
    """
    lowest, highest = in_steps[0], in_steps[-1]
    if highest - lowest < _FEWEST_PERIODS * period:
        return False
    multiple = period * np.rint(in_steps / period)
    distance = np.abs(in_steps - multiple)
    has_both_sides = (lowest + 2 <= multiple) & (multiple <= highest - 2)
    # A density may have a real peak, so a multiple near the most frequent value is left out.
    is_away_from_peak = np.abs(multiple - in_steps[counts.argmax()]) > 2
    is_used = (distance <= 2) & has_both_sides & is_away_from_peak

    on_multiples = counts[is_used & (distance == 0)].sum()
    if on_multiples == 0:
        return False
    chance = _HEAP_RATIO / (_HEAP_RATIO + 4)
    return bool(_binomial_tail(on_multiples, counts[is_used].sum(), chance) < _HEAPS_LEVEL)


def has_hole(positions: Floats, counts: Integers) -> bool:
    """Return whether some points are empty between two that are too full for that to be chance.

    Two points s steps apart are 2 of the s + 1 from one to the other. So m values all fall on those
    two with the chance (2 / (s + 1))^m. For m we take twice the geometric mean of the two counts,
    which allows for a steady slope. The level is shared among all the gaps (Bonferroni).
    """
    steps = np.diff(positions)
    before, after = counts[:-1], counts[1:]
    log_chances = 2 * np.sqrt(before * after) * np.log(2 / (1 + steps))
    is_full = np.minimum(before, after) >= _FEWEST_BESIDE_A_HOLE
    return bool((log_chances[is_full] < math.log(_HOLE_LEVEL / len(counts))).any())


def starts_with_pile(by_step: Floats) -> bool:
    """Return whether the first count is clearly more than the next two stretches lead up to.

    A binomial test compares the first count with that of the nearer stretch. The farther stretch
    shows how steeply the density rises towards the first point.
    """
    if len(by_step) < 1 + 2 * _SHORTEST_STRETCH:
        return False
    length = min(max(len(by_step) // _STRETCHES_IN_RANGE, _SHORTEST_STRETCH), _LONGEST_STRETCH)
    first = by_step[0]
    near = by_step[1 : 1 + length].sum()
    far = by_step[1 + length : 1 + 2 * length].sum()
    # The middles of the stretches are `length` apart, and the first point is about half as far on.
    growth = max(near / (far + 1), 1) ** ((length + 1) / (2 * length))
    chance = _PILE_RATIO * growth / (_PILE_RATIO * growth + length)
    return bool(_binomial_tail(first, int(first + near), chance) < _PILE_LEVEL)


def are_mostly_isolated(positions: Floats, counts: Integers) -> bool:
    """Return whether most repeats are of values with no neighbour, as if the grid were too fine.

    On a true grid, two close values are a step apart twice as often as they are tied. So a third of
    such pairs should be tied, and a binomial test says whether more are.
    """
    is_adjacent = np.diff(positions) == 1
    has_neighbour = np.append(False, is_adjacent) | np.append(is_adjacent, False)
    repeats = counts - 1
    if repeats[~has_neighbour].sum() <= repeats[has_neighbour].sum():
        return False
    tied_pairs = (counts * repeats).sum() // 2
    adjacent_pairs = (counts[:-1] * counts[1:])[is_adjacent].sum()
    # This is the binomial tail too, in a form that takes billions of pairs.
    return bool(special.betainc(tied_pairs, adjacent_pairs + 1, 1 / 3) < _ISOLATION_LEVEL)


def _binomial_tail(successes: float, trials: int, chance: float) -> float:
    """Return the chance of at least so many successes."""
    return float(special.bdtrc(successes - 1, trials, chance))
