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

# The recursion has a cell for each pair of values on opposite sides of the mean.
MOST_CELLS = 1_000_000


def k_statistic(x: Floats, mean: float) -> float:
    above = np.count_nonzero(x > mean)
    exact = above * (len(x) + 1 - above) <= MOST_CELLS
    return k_by_recursion(x, mean) if exact else k_by_contour(x, mean)


def r_statistic(x: Floats, mean: float) -> float:
    """(7)."""
    if x.mean() <= mean:
        return 1.0
    return min(math.exp(-log_product(x, mean, minimiser(x, mean, 0.0))), 1.0)


def w_statistic(x: Floats, mean: float) -> float:
    found, certified = w_bounds(x, mean)
    if certified > found * 1.001:
        message = f"W did not converge: it lies between {found:.6g} and {certified:.6g}"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return found


STATISTICS: dict[str, Callable[[Floats, float], float]] = {
    "K": k_statistic,
    "R": r_statistic,
    "W": w_statistic,
}


def lower_bound(x: Floats, alpha: float, statistic: str) -> float:
    """The mean at which the statistic rises to α (section 1).

    The search runs on normal scores against log mean, where the curve is nearly straight.
    """
    from scipy.optimize import brentq  # slow to import

    unit = x.max()
    if unit == 0:
        return 0.0
    x = x / unit
    goal, known = special.ndtri(alpha), dict[float, float]()

    def miss(log_mean: float) -> float:
        if log_mean not in known:
            pvalue = STATISTICS[statistic](x, math.exp(log_mean))
            known[log_mean] = min(max(special.ndtri(pvalue), -40.0), 10.0) - goal
        return known[log_mean]

    average = x.mean()
    spread = math.hypot(x.std() / average, len(x) ** -0.5) / math.sqrt(len(x))
    near = math.log(average) + goal * spread
    step = -math.copysign(spread * max(1.2 * min(abs(miss(near)), 3), 1e-3), miss(near))
    while miss(near) * miss(near + step) > 0:
        near, step = near + step, 2 * step
    return float(unit * math.exp(brentq(miss, near, near + step, xtol=1e-13)))
