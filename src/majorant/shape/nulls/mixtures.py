"""The k-monotone and the completely monotone densities, whose estimates are scale mixtures."""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.densities.elementary import mean_log
from majorant.densities.estimates import CERTIFIED_GAP, Density, MixtureDensity
from majorant.densities.mixture import EXPONENTIAL, ascend, fit_mixture, mixture_density, settles
from majorant.shape.calibrated.statistic import interval_statistic
from majorant.shape.nulls.base import Fit, Measured, ShapeClass, Statistics, cost_of_a_knot
from majorant.shape.paper.tally import Tally, add_resample, set_thresholds

# Thresholds for `ascend`. With none it returns its start as it stands, and with a NaN it converges.
_NO_STEP, _TO_THE_END = np.empty(0), np.full(1, math.nan)
# A resample's fit is given up after one of these rounds if its statistic is far below the data's.
# "Far" is by a margin of _MARGIN + (_SMALL_SAMPLE / n)², which halves with each round.
# test_calibrated.py checks that this changes at most one count in 500.
_SCREENED_ROUNDS, _MARGIN, _SMALL_SAMPLE = 4, 0.5, 20
# After two atoms are merged, the mixture is improved for at most this many passes. It is left as it
# is once it has regained all but this share of the cost of an atom. These only bound the time.
_MOST_PASSES, _CLOSE_ENOUGH = 25, 1 / 20


class KMonotone(ShapeClass):
    """Mixtures of k (1 − x/θ)₊^(k−1) / θ, for k ≥ 2. The order 2 is convex and decreasing."""

    support = 0.0, math.inf
    is_monotone = may_be_tested_against_decreasing = True
    is_shift_invariant = False
    # Whether a mixture is 0 beyond its last atom, which must then lie beyond the data.
    _ends_at_last_atom = True

    def __init__(self, k: int) -> None:
        self.k = k

    def fit(self, x: Floats) -> MixtureDensity:
        atoms, weights, loglik, gap = fit_mixture(x, self.k, math.nan)
        return MixtureDensity(len(x), len(x) * loglik, max(gap, 0.0), self.k, atoms, weights)

    def paper_statistics(
        self, x: Floats, alternative_loglik: float, versus: float = math.nan
    ) -> Statistics:
        threshold = alternative_loglik - versus
        _, _, loglik, gap = fit_mixture(x, self.k, threshold)
        is_settled = threshold < loglik or threshold > loglik + math.log1p(gap)
        return Statistics(
            (alternative_loglik - loglik,), converged=is_settled or gap <= CERTIFIED_GAP
        )

    def calibrated_statistic(self, x: Floats, source: Fit, versus: float = 0.0) -> Measured:
        """The fit starts from the source. It nearly always lowers the statistic as it goes, so it
        stops once the statistic is well below `versus`."""
        assert isinstance(source, MixtureDensity)
        atoms, weights = source.atoms, source.weights
        if self._ends_at_last_atom and x[-1] >= atoms[-1]:  # Rounding can carry a value past it.
            atoms = np.append(atoms[:-1], _just_beyond(x))

        thresholds, margin = _NO_STEP, _MARGIN + (_SMALL_SAMPLE / len(x)) ** 2
        for done in range(_SCREENED_ROUNDS if versus > 0 else 0):
            atoms, weights, loglik, _ = ascend(x, self.k, atoms, weights, thresholds)
            statistic = interval_statistic(_cdf_at_data(x, self.k, atoms, weights))
            if statistic * (1 + margin / 2**done) < versus:
                return Measured(statistic, converged=True)
            thresholds = np.array([loglik + 1e-9])  # One round of the fit passes this.
        atoms, weights, _, gap = ascend(x, self.k, atoms, weights, _TO_THE_END)
        statistic = interval_statistic(_cdf_at_data(x, self.k, atoms, weights))
        return Measured(statistic, converged=gap <= CERTIFIED_GAP)

    def simplest_fit(self, x: Floats) -> MixtureDensity:
        """Neighbouring atoms are merged, the cheapest pair first."""
        n, k, cost = len(x), self.k, cost_of_a_knot(len(x))
        atoms, weights, loglik, _ = fit_mixture(x, k, math.nan)
        mixture = np.array([atoms, weights])
        while mixture.shape[1] > 1:
            merges = (self._merged(x, mixture, j) for j in range(mixture.shape[1] - 1))
            simpler = max(merges, key=lambda each: _mean_loglik(x, k, *each))
            reached = _improve(x, k, simpler, loglik - cost * _CLOSE_ENOUGH)
            if loglik - reached >= cost:
                break
            mixture, loglik = simpler, reached
        atoms, weights = mixture
        return MixtureDensity(n, n * loglik, math.nan, k, atoms, weights / weights.sum())

    def count_exceedances(self, resamples: Floats, source: Density, tally: Tally) -> bool:
        return _count_exceedances(resamples, self.k, *source.parameters, tally)

    def _merged(self, x: Floats, mixture: Floats, j: int) -> Floats:
        """Atoms j and j + 1 become one at their mean, or as near to it as still covers the data."""
        atoms, weights = mixture[:, j : j + 2]
        simpler = np.concatenate((mixture[:, :j], mixture[:, j + 1 :]), axis=1)
        simpler[:, j] = atoms @ weights / weights.sum(), weights.sum()
        if self._ends_at_last_atom:
            simpler[0, -1] = max(simpler[0, -1], _just_beyond(x))
        return simpler


class CompletelyMonotone(KMonotone):
    """Mixtures of exponentials, which are k-monotone for every k."""

    _ends_at_last_atom = False

    def __init__(self) -> None:
        super().__init__(EXPONENTIAL)


def _just_beyond(x: Floats) -> float:
    return x[-1] * (1 + 1 / len(x))


@kernel
def _cdf_at_data(x: Floats, k: int, atoms: Floats, weights: Floats) -> Floats:
    """0, the mixture's cdf at x, and 1.

    The survival function of a kernel is the kernel of the next order, rescaled.
    """
    rescaled, u = np.empty(len(atoms)), np.zeros(len(x) + 2)
    for j in range(len(atoms)):
        rescaled[j] = weights[j] * atoms[j] / (k + 1)
    survival = mixture_density(k if k == EXPONENTIAL else k + 1, atoms, rescaled, x)
    for i in range(len(x)):
        u[i + 1] = 1 - survival[i]
    u[-1] = 1.0
    return u


@kernel
def _mean_loglik(x: Floats, k: int, atoms: Floats, weights: Floats) -> float:
    """Of a mixture whose weights need not sum to 1. It is −∞ if the atoms are out of order."""
    total = weights[0]
    for j in range(1, len(atoms)):
        total += weights[j]
        if atoms[j] <= atoms[j - 1]:
            return -math.inf
    return mean_log(mixture_density(k, atoms, weights, x)) - math.log(total)


@kernel
def _improve(x: Floats, k: int, mixture: Floats, enough: float) -> float:
    """Raise the likelihood of the two rows, atoms and weights, in place, and return its mean log.

    This is Rosenbrock's search along each entry's logarithm in turn. A step that gains grows by a
    half, and one that does not is halved and reversed.
    """
    best, steps = _mean_loglik(x, k, mixture[0], mixture[1]), np.full(mixture.shape, 0.1)
    for _ in range(_MOST_PASSES):
        if best > enough:
            break
        for row in range(2):
            for j in range(row, mixture.shape[1]):  # The first weight sets the scale of the rest.
                before = mixture[row, j]
                mixture[row, j] *= math.exp(steps[row, j])
                trial = _mean_loglik(x, k, mixture[0], mixture[1])
                if trial > best + 1e-10:
                    best, steps[row, j] = trial, 1.5 * steps[row, j]
                else:
                    mixture[row, j], steps[row, j] = before, -0.5 * steps[row, j]
    return best


@kernel
def _count_exceedances(
    resamples: Floats, k: int, atoms: Floats, weights: Floats, tally: Tally
) -> bool:
    """Each fit starts from the mixture that drew the resample. It stops once its certificate shows
    on which side of each threshold the maximum lies."""
    no_others, converged = np.empty(0), True
    for row in range(len(resamples)):
        x = resamples[row]
        if not set_thresholds(tally, x):
            break
        _, _, loglik, gap = ascend(x, k, atoms, weights, tally.thresholds)
        converged &= gap <= CERTIFIED_GAP or settles(loglik, gap, tally.thresholds)
        add_resample(tally, loglik, no_others)
    return converged
