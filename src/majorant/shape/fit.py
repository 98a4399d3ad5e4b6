"""`fit_density`."""

from __future__ import annotations

import warnings

from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.densities.estimates import Density
from majorant.shape.nulls import shape_class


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
    null = shape_class(shape)
    data = checks.sample(x, "x")
    null.check_sample(data)
    data.sort()
    fit = null.fit(data)
    if not fit.converged:
        message = f"the {shape} fit did not converge: its certificate's gap is {fit.gap:.2g}"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    return fit
