"""The log-concave densities on the real line."""

import math
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.densities.elementary import mean_and_variance
from majorant.densities.estimates import CERTIFIED_GAP, Density, LogConcaveDensity
from majorant.densities.log_concave import EXACT, log_concave, log_concave_from, maximise_on_knots
from majorant.densities.segments import cdf_at_data, mean_log_density, second_moment
from majorant.shape.nulls.base import ShapeClass, Statistics, cost_of_a_knot
from majorant.shape.paper.tally import (
    Tally,
    add_resample,
    highest_threshold,
    needs_others,
    set_thresholds,
)

# A tail "without end" falls by this much in log-density. Nothing is ever drawn beyond that.
_LONGEST_TAIL = 40.0


class _OnKnots(NamedTuple):
    """A fit as `maximise_on_knots` has it: the knots are indices, and the data's range is 1."""

    loglik: float
    knots: Integers
    log_density: Floats


class LogConcave(ShapeClass):
    statistics = "LRT", "trace"
    has_split_test = True

    def fit(self, x: Floats) -> LogConcaveDensity:
        knots, log_density, loglik, gap = log_concave(x)
        return LogConcaveDensity(len(x), len(x) * loglik, gap, knots, log_density)

    def paper_statistics(
        self, x: Floats, alternative_loglik: float, versus: float = math.nan
    ) -> Statistics:
        knots, log_density, loglik, gap = log_concave(x)
        values = alternative_loglik - loglik, trace_statistic(x, knots, log_density)
        return Statistics(values, converged=gap <= CERTIFIED_GAP)

    def fitted_cdf(self, x: Floats) -> tuple[Floats, bool]:
        knots, log_density, _, gap = log_concave(x)
        return cdf_at_data(knots, log_density, x), gap <= CERTIFIED_GAP

    def simplest_fit(self, x: Floats) -> LogConcaveDensity:
        """Knots are removed, the cheapest first. The tails are then drawn out beyond the data."""
        n, log_range = len(x), math.log(x[-1] - x[0])
        places, log_density, loglik, _ = log_concave(x)
        knots = np.searchsorted(x, places)
        knots[-1] = n - 1
        fit = _OnKnots(loglik + log_range, knots, log_density + log_range)
        while len(fit.knots) > 2:
            simpler = (_without_knot(x, fit, j) for j in range(1, len(fit.knots) - 1))
            best = max(simpler, key=lambda each: each.loglik)
            if fit.loglik - best.loglik >= cost_of_a_knot(n):
                break
            fit = best
        places, log_density = x[fit.knots], fit.log_density - log_range
        _extend_tails(places, log_density, n)
        return LogConcaveDensity(n, n * (fit.loglik - log_range), math.nan, places, log_density)

    def count_exceedances(self, resamples: Floats, source: Density, tally: Tally) -> bool:
        return _count_exceedances(resamples, *source.parameters, tally)


def _without_knot(x: Floats, fit: _OnKnots, j: int) -> _OnKnots:
    is_kept = np.arange(len(fit.knots)) != j
    knots, log_density = fit.knots[is_kept], fit.log_density[is_kept]
    left, objective, _ = maximise_on_knots(x, knots, log_density, EXACT)
    return _OnKnots(objective + 1, knots[:left], log_density[:left])


def _extend_tails(knots: Floats, log_density: Floats, n: int) -> None:
    """The estimate stops at the extreme observations, and the truth seldom does.

    A falling tail goes on without end if that costs less than a knot. Any other goes on for the
    mass of one more observation.
    """
    for end, inner in (0, 1), (-1, -2):
        outwards, height = knots[end] - knots[inner], math.exp(log_density[end])
        # A tiny slope gives the limit of the formulas for a flat end.
        slope = (log_density[end] - log_density[inner]) / abs(outwards) or 1e-200
        if height < -slope * cost_of_a_knot(n):
            further = _LONGEST_TAIL / -slope
        else:
            further = math.log1p(slope / height / n) / slope
        knots[end] += math.copysign(further, outwards)
        log_density[end] += slope * further


@kernel
def trace_statistic(x: Floats, knots: Floats, log_density: Floats) -> float:
    """The sample's variance less that of its log-concave estimate, which has the same mean."""
    mean, variance = mean_and_variance(x)
    return variance - second_moment(knots, log_density, mean)


@kernel
def _count_exceedances(resamples: Floats, knots: Floats, log_density: Floats, tally: Tally) -> bool:
    """The density that drew a resample is in the class, so a fit does at least as well as it does.

    That can show that no likelihood ratio reaches the data's, with no fit at all.
    """
    trace, converged = np.zeros(1), True
    for row in range(len(resamples)):
        x = resamples[row]
        if not set_thresholds(tally, x):
            break
        needs_fit = needs_others(tally)  # The trace test has no bound, while it is open.
        loglik = -math.inf
        if not needs_fit:
            loglik = mean_log_density(knots, log_density, x)  # The fit's is at least this.
            needs_fit = loglik <= highest_threshold(tally)
        if needs_fit:
            own_knots, own_log_density, loglik, gap = log_concave_from(x, knots, log_density)
            trace[0] = trace_statistic(x, own_knots, own_log_density)
            converged &= gap <= CERTIFIED_GAP
        add_resample(tally, loglik, trace)
    return converged
