"""The simulated distributions."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import integrate, optimize, special

from majorant.aging.intervals import influences
from majorant.common.arrays import Floats

LEVELS = [0.1, 0.05, 0.01]
# Multiples of the window for the curvature, as we read it from the scan.
WINDOWS = [1, 2]


@dataclass(frozen=True)
class Cubic:
    """Section 2.2.1's lifetime of mean 1, whose transform is a cubic that crosses at p₀."""

    p0: float
    s0: float

    def transform(self, u: Floats) -> Floats:
        return u + (self.s0 - 1) / self.p0 * u * (u - self.p0) * (u - 1)

    def quantile(self, u: Floats) -> Floats:
        a = (self.s0 - 1) / self.p0
        return (2 * self.p0 - 1) * a * u - 1.5 * a * u**2 - (1 + a * (1 - self.p0)) * np.log1p(-u)

    @property
    def t0(self) -> float:
        return float(self.quantile(np.array(self.p0)))

    def variances(self) -> tuple[float, float, float]:
        """Those of a lifetime, and of its influence on p̂ and on t̂, by quadrature."""
        beta = (self.s0 - 1) * (self.p0 - 1)

        def squares(u: float) -> Floats:
            x = self.quantile(np.array(u))
            return np.square([x - 1, *influences(x, 1.0, self.p0, self.t0, beta)])

        return tuple(integrate.quad_vec(squares, 0, 1, points=[self.p0], epsrel=1e-9)[0])


@cache
def lognormal_transition(sigma: float) -> float:
    """The p₀ at which a lognormal's mean residual life returns to its mean."""

    def excess(z: float) -> float:
        ratio = math.exp(special.log_ndtr(sigma - z) - special.log_ndtr(-z))
        return ratio - math.exp(sigma * z - sigma**2 / 2) - 1

    return float(special.ndtr(optimize.brentq(excess, -4, 40)))
