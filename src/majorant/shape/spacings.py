"""The histogram whose bins each hold ν spacings, the choice of ν, and the limit of T."""

import math

from scipy import special

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel


@kernel
def histogram_loglik(x: Floats, nu: int) -> float:
    """mean log f^H(Xᵢ) for sorted x, with the n − 1 spacings shared out as evenly as possible."""
    spacings = len(x) - 1
    bins = spacings // nu
    total, start = 0.0, 0
    for j in range(1, bins + 1):
        stop = j * spacings // bins
        log_height = -math.log((x[stop] - x[start]) * spacings / (stop - start))
        total += (stop - start + (j == 1)) * log_height
        start = stop
    return total / len(x)


@kernel
def cross_validation_error(x: Floats, nu: int) -> float:
    """∫ (f^H)² − (2/n) Σ f^H₋ᵢ(Xᵢ), in time proportional to the number of bins.

    Without Xᵢ, the bin that would hold it runs from x[start] to x[stop + 1], whichever of its
    points was left out. The two extremes fall outside the histogram of the rest.
    """
    n = len(x)
    total = 0.0
    for left_out in range(2):
        spacings = n - 1 - left_out
        bins, start = spacings // nu, 0
        for j in range(1, bins + 1):
            stop = j * spacings // bins
            mass = (stop - start) / spacings
            height = mass / (x[stop + left_out] - x[start])
            total += -2 * (stop - start) * height / n if left_out else mass * height
            start = stop
    return total


@kernel
def cross_validated_nu(x: Floats, largest: int) -> int:
    """The best ν up to `largest`; of those that give the same bins, the nearest to their size."""
    best, least = 1, math.inf
    for nu in range(1, largest + 1):
        error = cross_validation_error(x, nu)
        if error <= least:
            best, least = nu, error
    return best


def largest_nu(n: int) -> int:
    return max(1, n // 5)


def centre_and_spread(n: int, nu: int) -> tuple[float, float]:
    """The mean and standard deviation of T in Theorem 2.1."""
    trigamma = special.zeta(2, nu)
    return math.log(nu) - special.digamma(nu), math.sqrt((nu * trigamma - 1) / n)


def asymptotic_pvalue(statistic: float, n: int, nu: int) -> float:
    centre, spread = centre_and_spread(n, nu)
    return float(special.ndtr((centre - statistic) / spread))
