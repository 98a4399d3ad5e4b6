"""The split likelihood ratio test of log-concavity (Dunn and others)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel, thin_kernel
from majorant.common.progress import batches
from majorant.common.threads import in_threads
from majorant.densities.elementary import mean_log
from majorant.densities.estimates import CERTIFIED_GAP
from majorant.densities.log_concave import log_concave, log_concave_from
from majorant.densities.segments import mean_log_density
from majorant.shape.paper.kernel_estimate import kernel_density, kernel_estimate, unbounded
from majorant.shape.resampling import Outcome

# Bounds for the kernel estimate, each None if absent; or "range", for those of its own half.
Support = tuple[float | None, float | None] | str
Splits = NDArray[np.bool_]  # a row for each split, true where a value is held out
_Fit = tuple[Floats, Floats]  # a log-concave estimate's knots, and its logarithm there
_VALUES_IN_A_BATCH = 2**17


class _Problem(NamedTuple):
    """A sorted sample, the same on the kernel estimate's scale, its bounds, splits and own fit."""

    x: Floats
    z: Floats
    low: float
    high: float
    splits: Splits
    whole: _Fit


def _draw_splits(count: int, n: int, rng: np.random.Generator) -> Splits:
    ranks = np.tile(np.arange(n), (count, 1))
    return rng.permuted(ranks, axis=1, out=ranks) < n // 2


def _problem(x: Floats, support: Support, splits: Splits) -> _Problem:
    if isinstance(support, str):  # a split that holds out an extreme has a ratio of 0
        support, splits = (x[0], x[-1]), splits[~(splits[:, 0] | splits[:, -1])]
    low, high = support
    if low is None and high is not None:
        return _problem(-x[::-1], (-high, None), splits[:, ::-1].copy())
    low, high = -math.inf if low is None else float(low), math.inf if high is None else float(high)
    return _Problem(x, unbounded(x, low, high), low, high, splits, log_concave(x)[:2])


@kernel
def _half(x: Floats, split: Splits, held_out: bool) -> Floats:
    half, count = np.empty(len(x)), np.uint64(0)
    for i in range(len(x)):
        half[count] = x[i]
        count += np.uint64(split[i] == held_out)
    return half[:count]


@thin_kernel
def _mean_loglik(problem: _Problem, j: int, held_out: Floats) -> float:
    """Of split j's held-out half, under the kernel estimate from the other."""
    training = _half(problem.z, problem.splits[j], False)
    if not training[0] < training[-1]:
        return math.nan
    estimate = kernel_estimate(training, problem.low, problem.high)
    return mean_log(kernel_density(estimate, held_out))


@thin_kernel
def _log_ratio(held_out: Floats, kernel_loglik: float, whole: _Fit) -> tuple[float, bool]:
    """A split's log ratio, and whether its fits converged."""
    _, _, loglik, gap = log_concave_from(held_out, whole[0], whole[1])
    log_ratio = len(held_out) * (kernel_loglik - loglik)
    return log_ratio, gap <= CERTIFIED_GAP and not math.isnan(log_ratio)


def _log_ratios(problem: _Problem) -> tuple[Floats, bool]:
    """Those of all splits, and whether their fits converged."""
    log_ratios, converged = np.empty(len(problem.splits)), True
    for j in range(len(log_ratios)):
        held_out = _half(problem.x, problem.splits[j], True)
        loglik = _mean_loglik(problem, j, held_out)
        log_ratios[j], fitted = _log_ratio(held_out, loglik, problem.whole)
        converged &= fitted
    return log_ratios, converged


@kernel
def _sum_reaches(problem: _Problem, goal: float) -> tuple[bool, bool]:
    """Whether the ratios sum to `goal`, and whether the fits that this took converged.

    The whole sample's log-concave estimate bounds each ratio from above. A half is fitted only
    while the bounds could reach the goal, and the one with the highest bound goes first.
    """
    x, splits, whole = problem.x, problem.splits, problem.whole
    logliks, bounds = np.empty(len(splits)), np.zeros(len(splits))
    total, converged = 0.0, True
    for j in range(len(splits)):
        held_out = _half(x, splits[j], True)
        logliks[j] = _mean_loglik(problem, j, held_out)
        converged &= not math.isnan(logliks[j])
        bound = len(held_out) * (logliks[j] - mean_log_density(whole[0], whole[1], held_out))
        bounds[j] = math.exp(bound)
        while True:
            highest, possible = 0, total
            for k in range(j + 1):
                possible += bounds[k]
                highest = k if bounds[k] > bounds[highest] else highest
            if not possible >= goal:
                break
            held_out = _half(x, splits[highest], True)
            log_ratio, fitted = _log_ratio(held_out, logliks[highest], whole)
            total, bounds[highest], converged = total + math.exp(log_ratio), 0, converged and fitted
            if total >= goal:
                return True, converged
    return False, converged


def log_mean_ratios(
    x: Floats, supports: Sequence[Support], splits: int, rng: np.random.Generator, workers: int = 1
) -> tuple[Floats, bool]:
    """The log of the mean ratio for each support, on shared splits, and the fits' convergence."""

    def of_batch(drawn: Splits) -> list[tuple[Floats, bool]]:
        return [_log_ratios(_problem(x, support, drawn)) for support in supports]

    sizes = batches(splits, max(8, _VALUES_IN_A_BATCH // len(x)))
    drawn = (_draw_splits(size, len(x), rng) for size in sizes)
    totals, converged = np.full(len(supports), -np.inf), True
    for found in in_threads(of_batch, drawn, rng, workers):
        for j, (log_ratios, fitted) in enumerate(found):
            totals[j] = np.logaddexp.reduce(log_ratios, initial=totals[j])
            converged &= fitted
    return totals - math.log(splits), converged


def by_splitting(
    x: Floats, support: Support, splits: int, rng: np.random.Generator, workers: int
) -> Outcome:
    """The mean ratio, and the p-value that Markov's inequality gives it."""
    (log_ratio,), converged = log_mean_ratios(x, [support], splits, rng, workers)
    with np.errstate(over="ignore"):
        ratio = float(np.exp(log_ratio))
    return Outcome(ratio, math.exp(-max(log_ratio, 0)), mcse=None, unconverged=int(not converged))


def mean_ratios_reach(
    x: Floats, supports: Sequence[Support], splits: int, rng: np.random.Generator, critical: float
) -> tuple[list[bool], bool]:
    """Whether each mean of `log_mean_ratios` reaches `critical`, doing only the work that takes."""
    drawn = _draw_splits(splits, len(x), rng)
    found = [_sum_reaches(_problem(x, each, drawn), float(critical * splits)) for each in supports]
    return [reached for reached, _ in found], all(converged for _, converged in found)
