"""The calibrated test's null: the estimate, with only the knots or atoms that the data insist on.

A class's edge holds its densities with few knots or atoms, and there a fit errs most. The estimate
has more than such a truth has, so that its resamples are fitted too well and the test rejects too
often. Here they are removed one by one, while each costs less than log n in log-likelihood.
"""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.densities.classes import DECREASING, LOG_CONCAVE
from majorant.densities.elementary import mean_log
from majorant.densities.estimates import Density, LogConcaveDensity, MixtureDensity, StepDensity
from majorant.densities.grenander import grenander
from majorant.densities.log_concave import log_concave, maximise_on_knots
from majorant.densities.mixture import EXPONENTIAL, fit_mixture, mixture_density

_LONGEST_TAIL = 40.0  # a fall in log-density beyond which nothing is ever drawn


def nearest_edge(x: Floats, order: int) -> Density:
    """For sorted x. Its `gap` is NaN, since it is not the maximum."""
    penalty = math.log(len(x)) / len(x)
    if order == DECREASING:
        return _few_steps(x, penalty)
    return _few_bends(x, penalty) if order == LOG_CONCAVE else _few_atoms(x, order, penalty)


def _few_steps(x: Floats, penalty: float) -> Density:
    knots, counts, loglik = grenander(x)

    def logliks(span: int) -> Floats:
        masses = (counts[span:] - counts[:-span]) / len(x)
        return masses * np.log(masses / (knots[span:] - knots[:-span]))

    while len(knots) > 2:
        apart = logliks(1)
        costs = apart[:-1] + apart[1:] - logliks(2)
        j = costs.argmin()
        if costs[j] >= penalty:
            break
        knots, counts, loglik = np.delete(knots, j + 1), np.delete(counts, j + 1), loglik - costs[j]
    return StepDensity(len(x), len(x) * loglik, math.nan, knots, counts / len(x))


def _without_knot(
    x: Floats, knots: Integers, values: Floats, j: int
) -> tuple[float, Integers, Floats]:
    knots, values = np.delete(knots, j), np.delete(values, j)
    left, objective, _ = maximise_on_knots(x, knots, values)
    return objective + 1, knots[:left], values[:left]


def _few_bends(x: Floats, penalty: float) -> Density:
    places, values, loglik, _ = log_concave(x)
    log_range = math.log(x[-1] - x[0])  # the unit that maximise_on_knots works in
    knots, values, loglik = np.searchsorted(x, places), values + log_range, loglik + log_range
    knots[-1] = len(x) - 1
    while len(knots) > 2:
        fits = (_without_knot(x, knots, values, j) for j in range(1, len(knots) - 1))
        best = max(fits, key=lambda fit: fit[0])
        if loglik - best[0] >= penalty:
            break
        loglik, knots, values = best
    places, values = x[knots], values - log_range

    # The estimate stops at the extreme observations. A tail goes on for ever if that costs less
    # than the penalty, and otherwise for the mass of one more observation.
    for end, inner in (0, 1), (-1, -2):
        outwards, height = places[end] - places[inner], math.exp(values[end])
        slope = (values[end] - values[inner]) / abs(outwards) or 1e-200
        if height < -slope * penalty:
            further = _LONGEST_TAIL / -slope
        else:
            further = math.log1p(slope / height / len(x)) / slope
        places[end] += math.copysign(further, outwards)
        values[end] += slope * further
    return LogConcaveDensity(len(x), len(x) * (loglik - log_range), math.nan, places, values)


@kernel
def _mixture_loglik(x: Floats, k: int, atoms: Floats, weights: Floats) -> float:
    total = weights[0]
    for j in range(1, len(atoms)):
        total += weights[j]
        if atoms[j] <= atoms[j - 1]:
            return -math.inf
    return mean_log(mixture_density(k, atoms, weights, x)) - math.log(total)


@kernel
def _climb(x: Floats, k: int, mixture: Floats, enough: float) -> float:
    """Improve the rows of atoms and weights in place, by a search along each entry in turn."""
    best, steps = _mixture_loglik(x, k, mixture[0], mixture[1]), np.full(mixture.shape, 0.1)
    for _ in range(25):
        if best > enough:
            break
        for row in range(2):
            for j in range(row, mixture.shape[1]):  # the first weight sets the scale of the rest
                before = mixture[row, j]
                mixture[row, j] *= math.exp(steps[row, j])
                trial = _mixture_loglik(x, k, mixture[0], mixture[1])
                if trial > best + 1e-10:
                    best, steps[row, j] = trial, 1.5 * steps[row, j]
                else:
                    mixture[row, j], steps[row, j] = before, -0.5 * steps[row, j]
    return best


def _merged(x: Floats, k: int, mixture: Floats, j: int) -> Floats:
    """Atoms j and j + 1 become one at their mean, or as near to it as still covers the data."""
    (atoms, weights), fewer = mixture[:, j : j + 2], np.delete(mixture, j, axis=1)
    fewer[:, j] = atoms @ weights / weights.sum(), weights.sum()
    if k != EXPONENTIAL:
        fewer[0, -1] = max(fewer[0, -1], x[-1] * (1 + 1 / len(x)))
    return np.ascontiguousarray(fewer)


def _few_atoms(x: Floats, k: int, penalty: float) -> Density:
    atoms, weights, loglik, _ = fit_mixture(x, k, math.nan)
    mixture = np.array([atoms, weights])
    while mixture.shape[1] > 1:
        merges = (_merged(x, k, mixture, j) for j in range(mixture.shape[1] - 1))
        fewer = max(merges, key=lambda each: _mixture_loglik(x, k, each[0], each[1]))
        reached = _climb(x, k, fewer, loglik - penalty / 20)
        if loglik - reached >= penalty:
            break
        mixture, loglik = fewer, reached
    atoms, weights = mixture
    return MixtureDensity(len(x), len(x) * loglik, math.nan, k, atoms, weights / weights.sum())
