"""The default's law for 2 log λ, at each end of each interval.

Where the function is flat, the statistic's mean μ is a difference of harmonic numbers, and its
variance is close to 3μ − 1. The gamma law with those moments is χ² at μ = 1, and close to 𝔻 at 0.6.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from majorant.common.arrays import Floats

# Means are rounded up to hundredths, so that a whole curve needs few quantiles.
_STEPS_IN_A_UNIT = 100
_SMALLEST = float(np.finfo(np.float64).tiny)


@dataclass(frozen=True)
class LocalLaw:
    """The law of 2 log λ at some points, each of which has a column or an entry in the fields.

    `means` has a row for values below the estimate, and one for those above. The statistic is
    divided by `dispersion`, an estimate with `freedom` degrees of freedom d. Call the result t².
    `sf` takes it to a p-value in three steps, and `critical` takes the same steps backwards.

    - On the side of the responses' long tail, t² is divided by 1 + |`skewness`| t.
    - It becomes (d − ½ + ¼ / d) log(1 + t² / d), which takes a squared Student's t to about χ².
    - That is compared with the gamma law of mean μ and variance 3μ − 1, whose scale is 3 − 1 / μ.
    """

    means: Floats
    dispersion: Floats
    freedom: Floats
    skewness: Floats | float = 0.0

    @property
    def _skewness_by_side(self) -> Floats:
        """The size of the skewness in the row of the long tail's side, and 0 in the other."""
        skewness = np.broadcast_to(self.skewness, self.dispersion.shape)
        return np.maximum([-skewness, skewness], 0.0)

    @property
    def _steps(self) -> NDArray[np.intp]:
        """The means in hundredths, rounded up."""
        return np.ceil(self.means * _STEPS_IN_A_UNIT).astype(np.intp)

    @property
    def _freedom(self) -> tuple[Floats, Floats]:
        """The degrees of freedom d, kept finite, and the factor d − ½ + ¼ / d."""
        d = np.minimum(np.maximum(self.freedom, 1.0), 1e15)
        return d, d - 0.5 + 0.25 / d

    def critical(self, level: float) -> Floats:
        """Return the critical values of the statistic before it is divided by the dispersion."""
        steps, (d, factor) = self._steps, self._freedom
        used = np.bincount(steps.ravel()).nonzero()[0]
        mean = used / _STEPS_IN_A_UNIT  # Each distinct mean needs one quantile of its gamma law.
        scale = 3 - 1 / mean
        quantiles = scale * special.gammainccinv(mean / scale, 1 - level)
        squares = d * np.expm1(quantiles[used.searchsorted(steps)] / factor)
        # The root t of t² / (1 + a t) = z² is h + √(h² + z²), where h = a z² / 2.
        half = self._skewness_by_side * squares / 2
        return (half + np.sqrt(half**2 + squares)) ** 2 * self.dispersion

    def sf(self, shares: Floats, above: NDArray[np.bool_]) -> float:
        """Return the p-value of a joint test, from each point's share of the statistic.

        `above` says which of the tested values lie above the estimate.
        """
        below_steps, above_steps = self._steps
        # The points are taken as independent, so their means add, and so do their variances.
        mean = np.where(above, above_steps, below_steps).sum() / _STEPS_IN_A_UNIT
        d, factor = self._freedom
        if not np.isfinite(shares).all():
            return 0.0
        skewness_below, skewness_above = self._skewness_by_side
        squares = np.abs(shares)
        squares /= 1 + np.where(above, skewness_above, skewness_below) * np.sqrt(squares)
        total = np.sum(np.sign(shares) * factor * np.log1p(squares / d))
        scale = 3 - len(shares) / mean
        tail = special.gammaincc(mean / scale, max(total, 0.0) / scale)
        return max(float(tail), _SMALLEST)
