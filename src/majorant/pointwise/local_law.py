"""The default's law for 2 log λ, at each end of each interval.

Where the function is flat, the statistic's mean μ is a difference of harmonic numbers, and its
variance is close to 3μ − 1. The gamma law with those moments is χ² at μ = 1, and close to 𝔻 at 0.6.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from majorant.common.arrays import Floats

_STEPS = 100  # means are rounded up to hundredths, so that a whole curve needs few quantiles
_SMALLEST = float(np.finfo(np.float64).tiny)


@dataclass(frozen=True)
class LocalLaw:
    """`means` has a row for values below the estimate, and one for those above. The statistic is
    divided by `dispersion`, an estimate with `freedom` degrees of freedom.

    Those enter by taking t² on d degrees of freedom to χ² as (d − ½ + ¼ / d) log(1 + t² / d).
    """

    means: Floats
    dispersion: Floats
    freedom: Floats

    @property
    def _steps(self) -> NDArray[np.intp]:
        return np.ceil(self.means * _STEPS).astype(np.intp)

    @property
    def _freedom(self) -> tuple[Floats, Floats]:
        d = np.minimum(np.maximum(self.freedom, 1.0), 1e15)
        return d, d - 0.5 + 0.25 / d

    def critical(self, level: float) -> Floats:
        """For the statistic before it is divided by the dispersion."""
        steps, (d, factor) = self._steps, self._freedom
        used = np.bincount(steps.ravel()).nonzero()[0]
        mean = used / _STEPS
        scale = 3 - 1 / mean
        quantiles = scale * special.gammainccinv(mean / scale, 1 - level)
        return d * np.expm1(quantiles[used.searchsorted(steps)] / factor) * self.dispersion

    def sf(self, shares: Floats, above: NDArray[np.bool_]) -> float:
        """The p-value of a joint test, from each point's share of the statistic."""
        below_steps, above_steps = self._steps
        mean = np.where(above, above_steps, below_steps).sum() / _STEPS
        d, factor = self._freedom
        total = np.sum(np.sign(shares) * factor * np.log1p(np.abs(shares) / d))
        scale = 3 - len(shares) / mean
        tail = special.gammaincc(mean / scale, max(total, 0.0) / scale)
        return max(float(tail), _SMALLEST) if np.isfinite(total) else 0.0
