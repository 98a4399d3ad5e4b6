"""The quantile functions that draw from fitted densities. Each is quickest on sorted runs."""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel, vector_kernel
from majorant.densities.elementary import count_below, log1p, one_less_exp_minus
from majorant.densities.segments import segment_masses


@kernel
def _run(p: Floats, start: int, cumulative: Floats) -> tuple[int, int]:
    """The segment that holds p[start], and where the run of values in that segment stops."""
    j = count_below(cumulative[1:-1], p[start])
    low, high, rest = cumulative[j], cumulative[j + 1], p[start:]
    for i in range(1, len(rest)):
        if not low < rest[i] <= high:
            return j, start + i
    return j, len(p)


@kernel
def step_quantiles(knots: Floats, cumulative: Floats, p: Floats) -> Floats:
    x, start = np.empty(len(p)), 0
    while start < len(p):
        j, stop = _run(p, start, cumulative)
        slope = (knots[j + 1] - knots[j]) / (cumulative[j + 1] - cumulative[j])
        origin, below, run, out = knots[j], cumulative[j], p[start:stop], x[start:stop]
        for i in range(len(run)):
            out[i] = slope * (run[i] - below) + origin
        start = stop
    return x


@vector_kernel
def _along(beyond: float, rate: float, drop: float) -> float:
    """The share of a segment's width, from its higher end, that holds the mass `beyond`."""
    return min(max(log1p(max(beyond * rate, -1 + 1e-16)) / drop, 0.0), 1.0)


@kernel
def log_concave_quantiles(knots: Floats, log_density: Floats, p: Floats) -> Floats:
    """Each segment is worked from its higher end, so that exp never overflows."""
    masses, cumulative = segment_masses(knots, log_density), np.zeros(len(knots))
    for j in range(len(masses)):
        cumulative[j + 1] = cumulative[j] + masses[j]
    for j in range(len(masses)):
        masses[j] /= cumulative[-1]
        cumulative[j + 1] /= cumulative[-1]
    x, start = np.empty(len(p)), 0
    while start < len(p):
        j, stop = _run(p, start, cumulative)
        high, low = (j + 1, j) if log_density[j + 1] > log_density[j] else (j, j + 1)
        drop = min(log_density[low] - log_density[high], -1e-200)  # the limit at 0, if flat
        rate, reach = (low - high) * math.expm1(drop) / masses[j], knots[low] - knots[high]
        origin, passed, run, out = knots[high], cumulative[high], p[start:stop], x[start:stop]
        for i in range(len(run)):
            out[i] = origin + _along(run[i] - passed, rate, drop) * reach
        start = stop
    return x


@kernel
def to_mixture(exponentials: Floats, k: int, atoms: Floats, shares: Integers) -> None:
    """Turn each row into draws from the atoms in turn, as many as its row of `shares` says."""
    for row in range(len(shares)):
        x, start = exponentials[row], 0
        if k:
            for i in range(len(x)):
                x[i] = one_less_exp_minus(x[i] * (1 / k))
        for j in range(len(atoms)):
            atom, run = atoms[j], x[start : start + shares[row, j]]
            for i in range(len(run)):
                run[i] *= atom
            start += len(run)
