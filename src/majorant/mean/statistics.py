"""K, R and W as functions of the hypothesised mean, and the lower bounds that invert them."""

import math
import warnings
from collections.abc import Callable

import numpy as np
from scipy import special

from majorant.common.arrays import Floats
from majorant.mean.contour import k_by_contour, log_product, minimiser
from majorant.mean.order_probability import w_bounds
from majorant.mean.recursion import k_by_recursion

# The recursion takes a step for each pair of values on opposite sides of the mean. Beyond this many
# the contour integral is used. The two agree, so this is a judgement about speed alone.
_MOST_PAIRS = 1_000_000
# W warns if its certified upper bound is more than this multiple of the value found. A judgement.
_W_TOLERANCE = 1.001

# These steer the search for a bound, and are judgements about speed.
# Normal scores are kept within these limits, since a p-value of 0 or 1 has an infinite one.
_LEAST_SCORE = -40.0
_GREATEST_SCORE = 10.0
# The first step goes this multiple of the way to the expected root, so as to bracket it. It counts
# on at most so many standard errors, and is at least so many long.
_OVERSHOOT = 1.2
_LONGEST_FIRST_STEP = 3
_SHORTEST_FIRST_STEP = 1e-3


def k_statistic(x: Floats, mean: float) -> float:
    """Return Gaffke's K of (10), by whichever method is quicker."""
    above = np.count_nonzero(x > mean)
    pairs = above * (len(x) + 1 - above)
    return k_by_recursion(x, mean) if pairs <= _MOST_PAIRS else k_by_contour(x, mean)


def r_statistic(x: Floats, mean: float) -> float:
    """Return the nonparametric likelihood ratio R of (7): the least 1 / Π(1 + s (xᵢ/μ − 1))."""
    if x.mean() <= mean:
        return 1.0
    return min(math.exp(-log_product(x, mean, minimiser(x, mean, 0.0))), 1.0)


def w_statistic(x: Floats, mean: float) -> float:
    """Return W of (3), with a warning if its optimization did not converge."""
    found, certified = w_bounds(x, mean)
    if certified > found * _W_TOLERANCE:
        message = f"W did not converge: it lies between {found:.6g} and {certified:.6g}"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return found


STATISTICS: dict[str, Callable[[Floats, float], float]] = {
    "K": k_statistic,
    "R": r_statistic,
    "W": w_statistic,
}


def lower_bound(x: Floats, alpha: float, statistic: str) -> float:
    """Return the mean at which the statistic rises to α (section 1).

    The search runs on normal scores against log mean, where the curve is nearly straight.
    """
    from scipy.optimize import brentq  # It is slow to import.

    unit = x.max()
    if unit == 0:
        return 0.0
    x = x / unit
    goal = special.ndtri(alpha)
    known: dict[float, float] = {}

    def excess(log_mean: float) -> float:
        """Return how far the statistic's normal score is above that of α."""
        if log_mean not in known:
            score = special.ndtri(STATISTICS[statistic](x, math.exp(log_mean)))
            known[log_mean] = min(max(score, _LEAST_SCORE), _GREATEST_SCORE) - goal
        return known[log_mean]

    # The search starts at the normal approximation. The term 1/√n keeps the standard error of the
    # log mean positive when all values are equal.
    average = x.mean()
    standard_error = math.hypot(x.std() / average, len(x) ** -0.5) / math.sqrt(len(x))
    start = math.log(average) + goal * standard_error
    distance = min(abs(excess(start)), _LONGEST_FIRST_STEP)
    length = standard_error * max(_OVERSHOOT * distance, _SHORTEST_FIRST_STEP)
    step = -math.copysign(length, excess(start))
    while excess(start) * excess(start + step) > 0:
        start += step
        step *= 2
    return float(unit * math.exp(brentq(excess, start, start + step, xtol=1e-13)))
