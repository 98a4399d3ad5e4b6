"""A fitted cdf at sorted data, as points 0 = u₀ ≤ … ≤ uₘ = 1.

The ends of the fit's support are among the points, once only if they are observations.
"""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.densities.grenander import grenander
from majorant.densities.log_concave import log_concave
from majorant.densities.mixture import EXPONENTIAL, mixture_density
from majorant.densities.segments import segment_masses


@kernel
def decreasing_cdf(x: Floats) -> Floats:
    knots, counts, _ = grenander(x)
    u = np.zeros(len(x) + 1)
    for j in range(1, len(knots)):
        below = counts[j - 1] / len(x)
        height = (counts[j] / len(x) - below) / (knots[j] - knots[j - 1])
        for i in range(counts[j - 1], counts[j]):
            u[i + 1] = below + height * (x[i] - knots[j - 1])
    return u


@kernel
def log_concave_cdf(x: Floats) -> tuple[Floats, float]:
    """Also returns the fit's gap."""
    knots, log_density, _, gap = log_concave(x)
    masses, u = segment_masses(knots, log_density), np.ones(len(x))
    i, below = 0, 0.0
    for j in range(len(masses)):
        # Work from the segment's higher end, so that exp never overflows.
        rises = log_density[j + 1] > log_density[j]
        top, base = (knots[j + 1], below + masses[j]) if rises else (knots[j], below)
        drop = min(-abs(log_density[j + 1] - log_density[j]), -1e-200)
        rate = drop / (knots[j + 1] - knots[j])
        scale = (-masses[j] if rises else masses[j]) / math.expm1(drop)
        while x[i] < knots[j + 1]:
            u[i] = base + scale * math.expm1(rate * abs(x[i] - top))
            i += 1
        below += masses[j]
    return u, gap


@kernel
def mixture_cdf(x: Floats, k: int, atoms: Floats, weights: Floats) -> Floats:
    """A kernel's survival function is the kernel of the next order, rescaled."""
    rescaled, u = np.empty(len(atoms)), np.zeros(len(x) + 2)
    for j in range(len(atoms)):
        rescaled[j] = weights[j] * atoms[j] / (k + 1)
    survival = mixture_density(k if k == EXPONENTIAL else k + 1, atoms, rescaled, x)
    for i in range(len(x)):
        u[i + 1] = 1 - survival[i]
    u[-1] = 1.0
    return u
