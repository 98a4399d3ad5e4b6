"""The histogram whose bins each hold ν spacings, the choice of ν, and the limit of T."""

import math
from functools import cache

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel, thin_kernel


@kernel
def _next_edge(start: int, carried: int, spacings: int, bins: int, size: int) -> tuple[int, int]:
    """Step from edge j − 1 to edge j = ⌊j spacings / bins⌋ with no division, carrying the rest."""
    carried += spacings - size * bins
    longer = carried >= bins
    return start + size + longer, carried - longer * bins


@kernel
def histogram_loglik(x: Floats, nu: int) -> float:
    """mean log f^H(Xᵢ) for sorted x, with the n − 1 spacings shared out as evenly as possible.

    Bins have only two sizes, and the widths of each are multiplied while a float can hold them.
    """
    spacings = len(x) - 1
    bins = spacings // nu
    size, extra = divmod(spacings, bins)
    total = math.log(size / spacings) - math.log(x[size] - x[0])  # X₍₁₎ is in the first bin too
    total += (bins - extra) * size * math.log(size / spacings)
    total += extra * (size + 1) * math.log((size + 1) / spacings)
    start, carried, short, long = 0, 0, 1.0, 1.0
    for _ in range(bins):
        stop, carried = _next_edge(start, carried, spacings, bins, size)
        width, is_short = x[stop] - x[start], stop - start == size
        short_next, long_next = (short * width, long) if is_short else (short, long * width)
        if 1e-290 < short_next < 1e290 and 1e-290 < long_next < 1e290:
            short, long = short_next, long_next
        else:
            total -= size * math.log(short) + (size + 1) * math.log(long)
            total -= (stop - start) * math.log(width)
            short = long = 1.0
        start = stop
    return (total - size * math.log(short) - (size + 1) * math.log(long)) / len(x)


@kernel
def _crowding(x: Floats, nu: int, left_out: int) -> float:
    """Σ size² / width over the bins, as a share of the spacings."""
    spacings = len(x) - 1 - left_out
    bins = spacings // nu
    total, start, carried, size = 0.0, 0, 0, spacings // bins
    for _ in range(bins):
        stop, carried = _next_edge(start, carried, spacings, bins, size)
        total += (stop - start) ** 2 / (x[stop + left_out] - x[start])
        start = stop
    return total / spacings


@kernel
def cross_validation_error(x: Floats, nu: int) -> float:
    """∫ (f^H)² − (2/n) Σ f^H₋ᵢ(Xᵢ), in time proportional to the number of bins.

    Without Xᵢ, the bin that would hold it runs from x[start] to x[stop + 1], whichever of its
    points was left out. The two extremes fall outside the histogram of the rest.
    """
    return _crowding(x, nu, 0) / (len(x) - 1) - 2 * _crowding(x, nu, 1) / len(x)


@kernel
def cross_validated_nus(x: Floats, largest: int) -> Integers:
    """The best ν up to each of 0 … `largest`; of those with equal bins, nearest their size."""
    best, least = np.ones(largest + 1, np.int64), math.inf
    for nu in range(1, largest + 1):
        error, best[nu] = cross_validation_error(x, nu), best[nu - 1]
        if error <= least:
            best[nu], least = nu, error
    return best


@thin_kernel
def cross_validated_nu(x: Floats, largest: int) -> int:
    return int(cross_validated_nus(x, largest)[-1])


def largest_nu(n: int) -> int:
    return max(1, n // 5)


@cache
def centre_and_spread(n: int, nu: int) -> tuple[float, float]:
    """The mean and standard deviation of T in Theorem 2.1."""
    trigamma = special.zeta(2, nu)
    return math.log(nu) - special.digamma(nu), math.sqrt((nu * trigamma - 1) / n)


def asymptotic_pvalue(statistic: float, n: int, nu: int) -> float:
    centre, spread = centre_and_spread(n, nu)
    return float(special.ndtr((centre - statistic) / spread))
