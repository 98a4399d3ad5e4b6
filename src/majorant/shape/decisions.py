"""The bootstrap tests' decisions alone, for a study of power, at a fraction of a p-value's work."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.densities.classes import DECREASING, LOG_CONCAVE, estimate
from majorant.densities.estimates import CERTIFIED_GAP
from majorant.densities.grenander import grenander
from majorant.densities.log_concave import log_concave_from
from majorant.densities.mixture import ascend, settles
from majorant.densities.segments import mean_log_density
from majorant.shape.bootstrap import batch_sizes, least_exceeding
from majorant.shape.hypotheses import hypothesis_of, majorant_distances, trace_statistic
from majorant.shape.spacings import histogram_loglik


class Decisions(NamedTuple):
    """The LRT's decision and statistic at each ν, the other tests' decisions, and convergence."""

    rejected: list[bool]
    statistics: list[float]
    others: dict[str, bool]
    converged: bool


@kernel
def _tally(
    samples: Floats,
    source: tuple[int, Floats, Floats],
    nus: Integers,
    marks: Floats,
    exceeded: Integers,
    allowed: int,
    left: int,
) -> tuple[bool, bool]:
    """Count the samples that reach each open test's mark, of `left` that are still to come.

    The LRTs' marks come first. Returns whether any test is still open, and whether the fits
    converged.
    """
    order, places, values = source
    lrts, converged = len(nus), True
    # T* reaches T where the fit's mean log-likelihood is at most the test's threshold.
    thresholds, others = np.empty(lrts), np.empty(3)
    for row in range(len(samples) + 1):
        any_open = others_open = False
        for j in range(len(marks)):
            if exceeded[j] <= allowed < exceeded[j] + left - row:
                any_open, others_open = True, j >= lrts
        if row == len(samples) or not any_open:
            break
        x, highest = samples[row], -math.inf
        for j in range(lrts):
            is_open = exceeded[j] <= allowed < exceeded[j] + left - row
            thresholds[j] = histogram_loglik(x, nus[j]) - marks[j] if is_open else -math.inf
            highest = max(highest, thresholds[j])

        if order == DECREASING:
            _, counts, loglik = grenander(x)
            if others_open:
                others[0], others[1], others[2] = majorant_distances(x, counts)
        elif order == LOG_CONCAVE:
            if not others_open and mean_log_density(places, values, x) > highest:
                continue
            knots, log_density, loglik, gap = log_concave_from(x, places, values)
            others[0] = trace_statistic(x, knots, log_density)
            converged &= gap <= CERTIFIED_GAP
        else:
            _, _, loglik, gap = ascend(x, order, places, values, thresholds)
            converged &= gap <= CERTIFIED_GAP or settles(loglik, gap, thresholds)

        for j in range(lrts):
            exceeded[j] += loglik <= thresholds[j]
        for j in range(lrts, len(marks) if others_open else 0):
            exceeded[j] += others[j - lrts] >= marks[j]
    return any_open, converged


def decisions(
    x: Floats, order: int, nus: Sequence[int], count: int, level: float, rng: np.random.Generator
) -> Decisions:
    """Whether each test's p-value from `count` resamples is at most `level`, for sorted x.

    The LRTs at all of `nus` and the class's other tests share resamples and fits, and each stops
    counting once its decision is certain. The density that drew a resample is in the class, so its
    likelihood can show T* < T with no fit. A fit starts from that density, and a mixture's stops
    once its certificate shows on which side of T each T* lies.
    """
    hypothesis, fit = hypothesis_of(order), estimate(x, order)
    others = hypothesis.measure(x, 0.0)[0][1:] if hypothesis.names[1:] else ()
    distinct = sorted(set(nus))
    statistics = [histogram_loglik(x, nu) - fit.loglik / len(x) for nu in distinct]
    marks = np.array([least_exceeding(statistic) for statistic in (*statistics, *others)])
    allowed = math.floor(level * (count + 1) + 1e-9) - 1
    exceeded, left, converged = np.zeros(len(marks), np.int64), count, fit.converged
    source, bin_sizes = (order, *fit.parameters), np.array(distinct)
    for size in batch_sizes(count, len(x)):
        samples = fit.sorted_samples(size, len(x), rng)
        any_open, fitted = _tally(samples, source, bin_sizes, marks, exceeded, allowed, left)
        converged, left = converged and fitted, left - size
        if not any_open:
            break
    rejected = (exceeded <= allowed).tolist()
    return Decisions(
        [rejected[distinct.index(nu)] for nu in nus],
        [statistics[distinct.index(nu)] for nu in nus],
        dict(zip(hypothesis.names[1:], rejected[len(distinct) :])),
        converged,
    )
