"""The calibrated test's statistic: likelihood ratios of a fit against changes on one interval.

The fitted cdf turns a sample into points 0 = u₀ ≤ … ≤ uₘ = 1, which are about evenly spaced if the
fit is right. An interval holds j of the m spacings, and the fit gives it the mass p.
"""

import math
from functools import lru_cache

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.densities.classes import DECREASING
from majorant.densities.estimates import CERTIFIED_GAP, MixtureDensity
from majorant.densities.mixture import EXPONENTIAL, ascend
from majorant.shape.fitted import decreasing_cdf, log_concave_cdf, mixture_cdf
from majorant.shape.hypotheses import Source
from majorant.shape.parametric import Parametric

_LEAST_MASS = 1e-12  # a cdf's rounding error would decide anything smaller
_SCREENED_ROUNDS = 4


@lru_cache(maxsize=16)
def intervals(m: int) -> tuple[Integers, Floats]:
    """Each interval's first and last point; and its weight, and its greatest log-likelihood."""
    reach = np.geomspace(1, m / 2, max(2, int(3 * math.log2(m / 2)) + 1))
    sizes = np.unique(np.rint(reach))
    # Each doubling of the reach from an end has the same weight.
    shares = np.diff(np.log(np.append(0, sizes) + 0.5))
    shares /= 2 * shares.sum()
    groups = [(0 * sizes, sizes, shares), (m - sizes, sizes, shares)]
    for parts in 4, 8, 16, 32, 64, 128:
        if (size := round(m / parts)) >= 3:
            starts = np.unique(np.rint(np.linspace(0, m - size, 3 * parts - 2)))
            groups.append((starts, 0 * starts + size, 0 * starts + 1 / (3 * len(starts))))
    starts, sizes, weights = map(np.concatenate, zip(*groups))
    greatest = sizes * np.log(sizes / m) + (m - sizes) * np.log1p(-sizes / m)
    return np.array([starts, starts + sizes], np.int64), np.array([weights, greatest])


@kernel
def _loglik(j: int, m: int, mass: float) -> float:
    p = min(max(mass, _LEAST_MASS), 1 - _LEAST_MASS)
    return j * math.log(p) + (m - j) * math.log(1 - p)


@kernel
def _root_sum_of_squares(u: Floats, ends: Integers, constants: Floats) -> float:
    m, total, widest = len(u) - 1, 0.0, 0.0
    for i in range(ends.shape[1]):
        a, b = ends[0, i], ends[1, i]
        total += constants[0, i] * (constants[1, i] - _loglik(b - a, m, u[b] - u[a])) ** 2
    for i in range(m):
        widest = max(widest, u[i + 1] - u[i])
    hole = _loglik(1, m, 1 / m) - _loglik(1, m, widest) - math.log(m)
    return math.sqrt(total + max(hole, 0.0) ** 2 / 2)


def local_statistic(u: Floats) -> float:
    """The root of a weighted sum of the squared log-likelihood ratios of j / m against p."""
    return _root_sum_of_squares(u, *intervals(len(u) - 1))


@kernel
def _screened(
    x: Floats,
    k: int,
    atoms: Floats,
    weights: Floats,
    versus: float,
    ends: Integers,
    constants: Floats,
) -> tuple[float, float]:
    """The statistic and the gap, from a fit that starts at a mixture.

    Fitting nearly always lowers the statistic, so it stops once that is well below `versus`.
    """
    thresholds = np.empty(0)  # the start as it stands, and then one round at a time
    margin = 0.5 + (20 / len(x)) ** 2
    for done in range(_SCREENED_ROUNDS if versus > 0 else 0):
        atoms, weights, loglik, _ = ascend(x, k, atoms, weights, thresholds)
        statistic = _root_sum_of_squares(mixture_cdf(x, k, atoms, weights), ends, constants)
        if statistic * (1 + margin / 2**done) < versus:
            return statistic, 0.0
        thresholds = np.full(1, loglik + 1e-9)
    atoms, weights, _, gap = ascend(x, k, atoms, weights, np.full(1, math.nan))
    return _root_sum_of_squares(mixture_cdf(x, k, atoms, weights), ends, constants), gap


def measure(
    x: Floats, null: int | Parametric, source: Source, versus: float = 0.0
) -> tuple[float, bool]:
    """The statistic of sorted x, and whether the fit converged.

    `source` is a member of the null that could have given x. A statistic below `versus` is rough.
    """
    if isinstance(null, Parametric):
        u, converged = null.fitted_cdf(x)
        return local_statistic(u), converged
    if isinstance(source, MixtureDensity):
        atoms = source.atoms
        if null != EXPONENTIAL and x[-1] >= atoms[-1]:  # rounding can carry a value past the source
            atoms = np.append(atoms[:-1], x[-1] * (1 + 1 / len(x)))
        statistic, gap = _screened(x, null, atoms, source.weights, versus, *intervals(len(x) + 1))
    else:
        u, gap = (decreasing_cdf(x), 0.0) if null == DECREASING else log_concave_cdf(x)
        statistic = local_statistic(u)
    return statistic, gap <= CERTIFIED_GAP
