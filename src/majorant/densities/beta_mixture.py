"""Sums over sorted data for mixtures of k (1 − x/θ)₊^(k−1) / θ, the k-monotone densities.

Between neighbouring atoms θ every kernel is a polynomial in t = 1 − x/θ. So the sums need only
moments of t, and those move from one θ to the next by convex combinations, which cannot cancel.
"""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, vector_kernel
from majorant.densities.elementary import count_below

# The search for peaks looks at each observation, and between them at θ in ratios of at most this.
# A peak that it brackets is then bisected this many times, to about 1e-9 of θ.
_WIDEST_STEP, _BISECTIONS = 1.02, 24


@vector_kernel
def _move(moments: Floats, old: float, new: float) -> None:
    """Turn sums of (1 − x/old)^p into sums of (1 − x/new)^p, by de Casteljau's scheme."""
    kept, gained = old / new, (new - old) / new
    for level in range(1, len(moments)):
        for p in range(len(moments) - 1, level - 1, -1):
            moments[p] = gained * moments[p - 1] + kept * moments[p]


@vector_kernel
def density(k: int, atoms: Floats, weights: Floats, x: Floats) -> Floats:
    """Evaluate the mixture at sorted x by Horner's rule, from the last atom backwards."""
    f = np.zeros(len(x))
    coefficients = np.zeros(k)
    stop = count_below(x, atoms[-1])
    for j in range(len(atoms) - 1, -1, -1):
        atom = atoms[j]
        if j < len(atoms) - 1:  # This is the transpose of `_move`.
            kept, gained = atom / atoms[j + 1], (atoms[j + 1] - atom) / atoms[j + 1]
            for level in range(k - 1, 0, -1):
                for p in range(level, k):
                    coefficients[p - 1] += gained * coefficients[p]
                    coefficients[p] *= kept
        coefficients[k - 1] += k * weights[j] / atom
        start = count_below(x, atoms[j - 1]) if j else 0
        points, values = x[start:stop], f[start:stop]
        for p in range(k - 1, -1, -1):
            coefficient = coefficients[p]
            for i in range(len(points)):
                values[i] = values[i] * ((atom - points[i]) / atom) + coefficient
        stop = start
    return f


@vector_kernel
def gram(k: int, atoms: Floats, x: Floats, inverse: Floats) -> Floats:
    """Σᵢ K_a(xᵢ) K_b(xᵢ) inverseᵢ² for each pair of atoms."""
    m = len(atoms)
    products, moments, moved = np.zeros((m, m)), np.zeros(2 * k - 1), np.zeros(k)
    powers = np.empty(len(x))
    for i in range(len(x)):
        powers[i] = inverse[i] * inverse[i]
    start = 0
    for a in range(m):
        atom = atoms[a]
        if a:
            _move(moments, atoms[a - 1], atom)
        stop = count_below(x, atom)
        points, terms = x[start:stop], powers[start:stop]
        for p in range(2 * k - 1):
            total = 0.0
            for i in range(len(points)):
                total += terms[i]
                terms[i] *= (atom - points[i]) / atom
            moments[p] += total
        for p in range(k):
            moved[p] = moments[k - 1 + p] * k / atom
        for b in range(a, m):
            if b > a:
                _move(moved, atoms[b - 1], atoms[b])
            products[a, b] = products[b, a] = moved[k - 1] * k / atoms[b]
        start = stop
    return products


@kernel
def _convex_peaks(x: Floats, inverse: Floats) -> tuple[Floats, Floats]:
    """For k = 2 the gradient between two observations is 2 (Aθ − B) / θ², greatest at 2B / A."""
    n = len(x)
    places, heights = np.empty(n), np.empty(n)
    found, a, b = 0, 0.0, 0.0
    for i in range(n):
        a += inverse[i]
        b += inverse[i] * x[i]
        if a * x[i] < 2 * b and (i == n - 1 or 2 * b <= a * x[i + 1]):
            places[found], heights[found] = 2 * b / a, a / (2 * b) * a
            found += 1
    return places[:found], heights[:found]


@kernel
def peaks(k: int, x: Floats, inverse: Floats) -> tuple[Floats, Floats]:
    """Every local maximum of θ ↦ Σᵢ K_θ(xᵢ) inverseᵢ, and its height."""
    if k == 2:
        return _convex_peaks(x, inverse)
    n = len(x)
    places, heights = np.empty(n), np.empty(n)
    moments, before, trial = np.zeros(k), np.zeros(k), np.zeros(k)
    found, i, theta, rising = 0, 0, x[0], True
    while theta <= k * x[-1] * _WIDEST_STEP:  # Every kernel falls beyond k max(x).
        while i < n and x[i] <= theta:
            moments[0] += inverse[i]
            i += 1
        ahead = theta * _WIDEST_STEP if i == n else min(theta * _WIDEST_STEP, x[i])
        for p in range(k):
            before[p] = moments[p]
        _move(moments, theta, ahead)
        was_rising, rising = rising, (k - 1) * moments[k - 2] >= k * moments[k - 1]
        if was_rising and not rising and found < n:
            low, high = theta, ahead
            for _ in range(_BISECTIONS):
                middle = (low + high) / 2
                for p in range(k):
                    trial[p] = before[p]
                _move(trial, theta, middle)
                if (k - 1) * trial[k - 2] >= k * trial[k - 1]:
                    low = middle
                else:
                    high = middle
            places[found], heights[found] = middle, k * trial[k - 1] / middle
            found += 1
        theta = ahead
    return places[:found], heights[:found]
