"""Maximum likelihood for k-monotone and completely monotone densities, as scale mixtures.

Each round adds atoms where the gradient D(θ) = mean K_θ(Xᵢ) / f(Xᵢ) peaks above 1, and takes a
Newton step in the weights that keeps them nonnegative. The certificate is sup D − 1: by Jensen's
inequality, no density of the class has a mean log-likelihood higher by more than that.
"""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, thin_kernel, vector_kernel
from majorant.densities import beta_mixture, exponential_mixture
from majorant.densities.elementary import count_below, mean_log

# This order stands for k = ∞, whose kernels are the exponential densities.
EXPONENTIAL = 0
# A fit ends at this gap, which is a tenth of what counts as converged, or else after these rounds.
TOLERANCE, _MOST_ROUNDS = 1e-7, 500
# log(1 + t) > t − t² for t above this, so a Newton step cut short here is sure to ascend.
_DEEPEST_FALL = -0.65


@kernel
def mixture_density(k: int, atoms: Floats, weights: Floats, x: Floats) -> Floats:
    """The mixture with increasing `atoms`, at sorted x."""
    if k == EXPONENTIAL:
        return exponential_mixture.density(atoms, weights, x)
    return beta_mixture.density(k, atoms, weights, x)


@kernel
def _ladder(k: int, x: Floats) -> tuple[Floats, Floats]:
    """Start near the data at every scale, with an atom for each factor of 4 and its share."""
    atoms, weights = np.empty(len(x)), np.empty(len(x))
    m, start = 0, 0
    while start < len(x):
        stop = count_below(x, 4 * x[start])
        atoms[m] = x[stop - 1] * (0.5 if k == EXPONENTIAL else 0.5 * k + 0.25)
        weights[m] = (stop - start) / len(x)
        m, start = m + 1, stop
    return atoms[:m], weights[:m]


@kernel
def _with_peaks(
    atoms: Floats, weights: Floats, places: Floats, heights: Floats, floor: float
) -> tuple[Floats, Floats]:
    """Add, with no weight, the highest peak above `floor` between each pair of atoms."""
    more_atoms, more_weights = np.zeros(2 * len(atoms) + 1), np.zeros(2 * len(atoms) + 1)
    m, peak = 0, 0
    for j in range(len(atoms) + 1):
        best = floor
        while peak < len(places) and (j == len(atoms) or places[peak] < atoms[j]):
            if heights[peak] > best:
                best, more_atoms[m] = heights[peak], places[peak]
            peak += 1
        m += best > floor
        if j < len(atoms):
            more_atoms[m], more_weights[m] = atoms[j], weights[j]
            m += 1
    return more_atoms[:m], more_weights[:m]


@vector_kernel
def _newton_weights(gram: Floats, weights: Floats, n: int) -> Floats:
    """Ascend the quadratic model of mean log f − Σ weights, dropping weights that reach zero.

    Each pass solves for the Newton step in the `free` weights, by a Cholesky `factor` of their Gram
    matrix that holds the reciprocals of its diagonal. It goes until a weight is `blocking`.
    """
    m = len(weights)
    target, gradient, step = weights.copy(), np.zeros(m), np.zeros(m)
    factor, free = np.zeros((m, m)), np.zeros(m, np.int64)
    for a in range(m):
        free[a] = a
        gradient[a] = -n
        for b in range(m):
            gradient[a] += gram[a, b] * weights[b]
    size, factored = m, 0
    while True:
        for i in range(factored, size):  # Only the rows from the dropped one on have changed.
            for j in range(factored, i + 1):
                rest = gram[free[i], free[j]]
                for p in range(j):
                    rest -= factor[i, p] * factor[j, p]
                if j < i:
                    factor[i, j] = rest * factor[j, j]
                else:  # The floor keeps atoms that nearly coincide from breaking it.
                    factor[i, i] = 1 / math.sqrt(max(rest, 0.0) + 1e-13 * gram[free[i], free[i]])
        for i in range(size):
            rest = gradient[free[i]]
            for p in range(i):
                rest -= factor[i, p] * step[p]
            step[i] = rest * factor[i, i]
        length, blocking = 1.0, -1
        for i in range(size - 1, -1, -1):
            step[i] *= factor[i, i]
            for p in range(i):
                step[p] -= factor[i, p] * step[i]
            if target[free[i]] + length * step[i] < 0:
                length, blocking = -target[free[i]] / step[i], i
        for i in range(size):
            target[free[i]] = max(target[free[i]] + length * step[i], 0.0)
            gradient[free[i]] *= 1 - length
        if blocking < 0:
            return target
        target[free[blocking]] = 0.0
        size, factored = size - 1, blocking
        for i in range(blocking, size):
            free[i] = free[i + 1]
            for p in range(blocking):
                factor[i, p] = factor[i + 1, p]


@vector_kernel
def _advance(f: Floats, target: Floats, inverse: Floats) -> float:
    """Move f towards `target` as far as is sure to ascend, and return the share of the way."""
    length = 1.0
    for i in range(len(f)):
        change = target[i] * inverse[i] - 1
        if length * change < _DEEPEST_FALL:
            length = _DEEPEST_FALL / change
    for i in range(len(f)):
        f[i] += length * (target[i] - f[i])
        inverse[i] = 1 / f[i]
    return length


@kernel
def settles(loglik: float, gap: float, thresholds: Floats) -> bool:
    """Say whether a fit and its gap show on which side of each threshold the maximum lies."""
    for threshold in thresholds:
        if not (threshold < loglik or threshold > loglik + math.log1p(gap)):
            return False
    return True


@kernel
def ascend(
    sample: Floats, k: int, first_atoms: Floats, first_weights: Floats, thresholds: Floats
) -> tuple[Floats, Floats, float, float]:
    """Fit sorted, positive data until the fit converges or `settles`, which none does for a NaN.

    The first mixture is positive at all the data, or is empty to start afresh. Returns atoms,
    weights, mean log-likelihood and gap.
    """
    n, unit = len(sample), math.sqrt(sample[0]) * math.sqrt(sample[-1])
    x, inverse = np.empty(n), np.empty(n)
    for i in range(n):
        x[i] = sample[i] / unit
    if len(first_atoms):
        # An atom that reaches no observation would make the Newton step singular. An exponential
        # kernel is below the rounding error of a sum at 40 times its mean.
        idle = count_below(first_atoms, sample[0] * (1 / 40 if k == EXPONENTIAL else 1.000001))
        atoms, weights = first_atoms[idle:].copy(), first_weights[idle:].copy()
        for j in range(len(atoms)):
            atoms[j] /= unit
    else:
        atoms, weights = _ladder(k, x)
    f = mixture_density(k, atoms, weights, x)
    for i in range(n):
        inverse[i] = 1 / f[i]

    rounds = 0
    while True:
        total, highest, gap = 0.0, 0.0, math.inf
        for weight in weights:
            total += weight
        loglik = mean_log(f) - math.log(total * unit)
        if settles(loglik, gap, thresholds):
            break
        if k == EXPONENTIAL:
            places, heights = exponential_mixture.peaks(x, inverse)
        else:
            places, heights = beta_mixture.peaks(k, x, inverse)
        for height in heights:
            highest = max(highest, height)
        gap = highest * total / n - 1
        rounds += 1
        if gap <= TOLERANCE or rounds == _MOST_ROUNDS or settles(loglik, gap, thresholds):
            break

        atoms, weights = _with_peaks(atoms, weights, places, heights, n * (1 + TOLERANCE / 4))
        if k == EXPONENTIAL:
            gram = exponential_mixture.gram(atoms, x, inverse)
        else:
            gram = beta_mixture.gram(k, atoms, x, inverse)
        target = _newton_weights(gram, weights, n)
        length = _advance(f, mixture_density(k, atoms, target, x), inverse)
        m = 0
        for j in range(len(atoms)):
            atoms[m], weights[m] = atoms[j], (1 - length) * weights[j] + length * target[j]
            m += weights[m] > 0
        atoms, weights = atoms[:m], weights[:m]

    for j in range(len(atoms)):
        atoms[j] *= unit
        weights[j] /= total
    return atoms, weights, loglik, gap if math.isfinite(loglik) else math.inf


@thin_kernel
def fit_mixture(sample: Floats, k: int, threshold: float) -> tuple[Floats, Floats, float, float]:
    """Fit sorted, positive data. Returns atoms, weights, mean log-likelihood and gap.

    Unless `threshold` is NaN, stop as soon as it is certain on which side of it the maximum mean
    log-likelihood lies; the value returned is then on that side too.
    """
    return ascend(sample, k, np.empty(0), np.empty(0), np.full(1, threshold))
