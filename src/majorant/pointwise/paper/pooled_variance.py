"""The one variance σ² by which the statistic of a Gaussian regression is divided."""

import math
from dataclasses import dataclass

import numpy as np

from majorant.common.arrays import Floats

# A mean square of responses in standard units is only a rounding error below this.
NO_SCATTER = 1e-28
# An isotonic fit uses about this for each level (Meyer and Woodroofe, Annals of Statistics, 2000).
_FREEDOM_OF_A_LEVEL = 1.5


@dataclass(frozen=True)
class PooledVariance:
    """`value` is None if the residuals cannot give it. A call gives it at each of some times."""

    value: float | None
    freedom: float = math.inf

    @classmethod
    def of_residuals(cls, residuals: Floats, weights: Floats, levels: int) -> "PooledVariance":
        """Divide the weighted sum of squares by what a fit with so many levels leaves free."""
        n, squares = len(residuals), float((weights * np.square(residuals)).sum())
        freedom = max(n - _FREEDOM_OF_A_LEVEL * levels, (n - levels) / 2)
        return cls(squares / freedom if squares > NO_SCATTER * weights.sum() else None, freedom)

    def __call__(self, t: Floats) -> Floats:
        if self.value is None:
            raise ValueError("y is exactly monotone, so sigma cannot be estimated; give it")
        return np.full(len(t), self.value)
