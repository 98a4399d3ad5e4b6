"""`fit_density`, and the checks that it shares with `shape_test`."""

from __future__ import annotations

import math
import warnings
from numbers import Integral

from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.densities.classes import LOG_CONCAVE, ORDERS, estimate
from majorant.densities.estimates import Density

MAX_ORDER = 100


def order_of(shape: object) -> int:
    if isinstance(shape, Integral):
        return checks.whole(shape, "shape, as an order of monotonicity,", 1, MAX_ORDER)
    if not isinstance(shape, str) or shape not in ORDERS:
        raise ValueError(
            f"shape must be one of {', '.join(map(repr, ORDERS))} or an integer k, not {shape!r}"
        )
    return ORDERS[shape]


def check_support(x: Floats, order: int) -> None:
    """Refuse data, in their own order, for which the class has no maximum likelihood estimate."""
    low, high = float(x.min()), float(x.max())
    if order == LOG_CONCAVE:
        if low == high:
            raise ValueError(
                "a log-concave fit needs at least two distinct values: with one, the likelihood "
                "is unbounded"
            )
        if math.isinf(len(x) * (high - low)):
            raise ValueError("the range of x overflows a float; change its units")
    elif low < 0:
        checks.require(x >= 0, x, "x", "not be negative for a monotone density")
    elif low == 0:
        raise ValueError(
            f"x[{x.argmin()}] is zero, which makes the likelihood unbounded: a monotone density "
            "can put an ever higher spike there. If the data are rounded, replace the zeros by "
            "values inside their rounding interval"
        )
    elif high > 1e200 * low:
        raise ValueError("x spans more than 200 orders of magnitude")


def fit_density(x: ArrayLike, shape: str | int) -> Density:
    """The maximum likelihood estimate of a density of a given shape.

    x: independent observations. A tied value counts once for each time that it occurs.
    shape: "decreasing", "convex" (and decreasing), an integer k for k-monotone,
        "completely-monotone" or "log-concave". All but the last live on (0, ∞).

    It assumes uncensored values, and takes them as exact. A fit that misses its certificate warns,
    and has `converged` false.

    >>> fit = fit_density([1, 2, 6], "decreasing")
    >>> fit.pdf([0.5, 4]).round(4), fit.converged
    (array([0.3333, 0.0833]), True)
    """
    order = order_of(shape)
    data = checks.sample(x, "x")
    check_support(data, order)
    data.sort()
    fit = estimate(data, order)
    if not fit.converged:
        message = f"the {shape} fit did not converge: its certificate's gap is {fit.gap:.2g}"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return fit
