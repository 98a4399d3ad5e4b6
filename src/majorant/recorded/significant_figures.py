"""The grid of values that were rounded to some significant figures, such as 7, 20 and 300.

The unit may have been changed after rounding, as from inches to centimetres. So the values are
sought to be a `factor` times numbers of few digits. A `magnitude` is an absolute value above 0.
"""

import math

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.recorded.grid import Grid
from majorant.recorded.tally import most_strays

# This bounds the relative error of a value that was once stored in 32 bits.
_SINGLE_PRECISION = 1e-6
# That error would hide any further digits.
_MOST_DIGITS = 6

# The rest are judgements.
# A round value misses the grid by at most this share of its last digit.
_GREATEST_NOISE = 0.01
# A last digit is coarser than an even grid if it is worth more than this many of the grid's steps.
_COARSER = 1.5
# A value is taken to be round by accident with at least this chance. It is 2 × _GREATEST_NOISE.
_LEAST_CHANCE_OF_ROUND = 0.02
# Significant figures are accepted if so many round values have less than this chance by accident.
_COINCIDENCE = 2e-3
# Of more distinct values than this, an evenly spaced selection is searched, to bound the time.
_MOST_POINTS = 2000


def find_grid_of_figures(points: Floats, counts: Integers, step: float) -> Grid | None:
    """Return the grid of the fewest significant figures that nearly all values have, if any.

    points, counts: the sorted distinct values, and how often each occurs.
    step: that of an even grid which holds them, or 0 if there is none.
    """
    stride = max(len(points) // _MOST_POINTS, 1)
    is_nonzero = points[::stride] != 0
    magnitudes = np.abs(points[::stride][is_nonzero])
    their_counts = counts[::stride][is_nonzero]

    digits_by_factor = {}
    for factor in _possible_factors(points, counts, step):
        digits = _fewest_digits(magnitudes / factor, their_counts, step / factor)
        if digits is not None:
            digits_by_factor[factor] = digits
    if not digits_by_factor:
        return None
    best = min(digits_by_factor, key=lambda factor: digits_by_factor[factor])
    return _grid(np.abs(points[points != 0]), digits_by_factor[best], best, step)


def _possible_factors(points: Floats, counts: Integers, step: float) -> list[float]:
    """Return the factors by which the unit may have been changed, with the plainest first.

    Any one step of the grid is the factor times a power of ten. The gaps beside the most frequent
    value are the likeliest to be one step.
    """
    most_frequent = counts.argmax()
    gaps_beside = np.diff(points[max(most_frequent - 1, 0) : most_frequent + 2])
    # Factors that differ by a power of ten give the same grid, so only the first is kept.
    by_mantissa: dict[float, float] = {}
    for factor in [1.0, step or 1.0, *gaps_beside]:
        mantissa = round(math.log10(factor), 9) % 1
        by_mantissa.setdefault(mantissa, factor)
    return list(by_mantissa.values())


def _leading_place(magnitudes: Floats | float) -> Floats:
    """Return the power of ten of the first significant digit, such as 100 for 345."""
    return 10 ** np.floor(np.log10(np.multiply(magnitudes, 1 + _SINGLE_PRECISION)))


def _fewest_digits(magnitudes: Floats, counts: Integers, step: float) -> int | None:
    """Return the fewest digits to which nearly all values are round, beyond chance, if any.

    Only values whose last digit is coarser than the even `step` are evidence. Among whole numbers,
    7 says nothing for one significant figure, but 20 and 300 do.
    """
    leading_place = _leading_place(magnitudes)
    for digits in range(1, _MOST_DIGITS + 1):
        last_place = leading_place / 10 ** (digits - 1)
        is_evidence = last_place > _COARSER * step
        if not is_evidence.any():
            break
        multiples = magnitudes / last_place
        noise = np.minimum(_SINGLE_PRECISION * multiples, _GREATEST_NOISE)
        is_round = np.abs(multiples - np.rint(multiples)) <= noise
        total = counts[is_evidence].sum()
        strays = counts[~is_round].sum()
        if strays > most_strays(total):
            continue
        # One round value, however frequent, is more likely a cap.
        if np.count_nonzero(is_evidence & is_round) < 2:
            continue
        chance_of_round = max(step / last_place[is_evidence].min(), _LEAST_CHANCE_OF_ROUND)
        # This is the binomial chance of at least total − strays round values.
        if special.bdtrc(total - strays - 1, total, chance_of_round) < _COINCIDENCE:
            return digits
    return None


def _grid(magnitudes: Floats, digits: int, factor: float, step: float) -> Grid:
    """Return the grid of so many significant figures that reaches over these magnitudes.

    Its steps are even from 0 to the first knot, and grow tenfold at each later knot. Values may
    also have a last decimal place, as whole days do. That is then the finest step.
    """
    finest_step = _leading_place(magnitudes.min() / factor) / 10 ** (digits - 1)
    if step:
        finest_step = max(finest_step, _leading_place(step / factor))
    first_knot = finest_step * 10**digits
    decades_needed = max(math.ceil(math.log10(magnitudes.max() / factor / first_knot)), 0)
    decades = np.arange(decades_needed + 2)
    values = factor * first_knot * 10.0**decades
    # With two digits there are 100 steps up to the first knot, and 90 in each decade after it.
    positions = 10**digits + 0.9 * 10**digits * decades
    return Grid(
        knot_positions=np.concatenate([-positions[::-1], positions]),
        knot_values=np.concatenate([-values[::-1], values]),
        tolerance=min(_SINGLE_PRECISION * 10**digits, _GREATEST_NOISE),
        digits=digits,
    )
