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
# It has a row for each split, which is true where a value is held out.
Splits = NDArray[np.bool_]
# Splits are drawn in batches that stay in the processor's cache, and are worth a thread's while.
_VALUES_IN_A_BATCH, _SMALLEST_BATCH = 2**17, 8


class _Problem(NamedTuple):
    """`x` is the sorted sample, and `z` the same on the scale of the kernel estimate, whose bounds
    are `low` and `high`. `knots` and `log_density` are the log-concave estimate from all of x."""

    x: Floats
    z: Floats
    low: float
    high: float
    splits: Splits
    knots: Floats
    log_density: Floats


def _draw_splits(count: int, n: int, rng: np.random.Generator) -> Splits:
    ranks = np.tile(np.arange(n), (count, 1))
    return rng.permuted(ranks, axis=1, out=ranks) < n // 2


def _problem(x: Floats, support: Support, splits: Splits) -> _Problem:
    if isinstance(support, str):  # A split that holds out an extreme has a ratio of 0.
        support, splits = (x[0], x[-1]), splits[~(splits[:, 0] | splits[:, -1])]
    low, high = support
    if low is None and high is not None:  # The kernel estimate takes a lone bound to be below.
        return _problem(-x[::-1], (-high, None), splits[:, ::-1].copy())
    low = -math.inf if low is None else float(low)
    high = math.inf if high is None else float(high)
    knots, log_density, _, _ = log_concave(x)
    return _Problem(x, unbounded(x, low, high), low, high, splits, knots, log_density)


@kernel
def _half(x: Floats, split: Splits, held_out: bool) -> Floats:
    """Each value is written, and the place moves on only if it is kept, to spare a branch."""
    half, count = np.empty(len(x)), np.uint64(0)
    for i in range(len(x)):
        half[count] = x[i]
        count += np.uint64(split[i] == held_out)
    return half[:count]


@thin_kernel
def _mean_loglik(problem: _Problem, j: int, held_out: Floats) -> float:
    """Score split j's held-out half by the kernel estimate from its other half."""
    training = _half(problem.z, problem.splits[j], False)
    if not training[0] < training[-1]:
        return math.nan
    estimate = kernel_estimate(training, problem.low, problem.high)
    return mean_log(kernel_density(estimate, held_out))


@thin_kernel
def _log_ratio(problem: _Problem, held_out: Floats, kernel_loglik: float) -> tuple[float, bool]:
    """Return the logarithm of a split's likelihood ratio, and whether its fits converged."""
    _, _, loglik, gap = log_concave_from(held_out, problem.knots, problem.log_density)
    log_ratio = len(held_out) * (kernel_loglik - loglik)
    return log_ratio, gap <= CERTIFIED_GAP and not math.isnan(log_ratio)


def _log_ratios(problem: _Problem) -> tuple[Floats, bool]:
    """Return `_log_ratio` for every split, and whether all the fits converged."""
    log_ratios, converged = np.empty(len(problem.splits)), True
    for j in range(len(log_ratios)):
        held_out = _half(problem.x, problem.splits[j], True)
        loglik = _mean_loglik(problem, j, held_out)
        log_ratios[j], fitted = _log_ratio(problem, held_out, loglik)
        converged &= fitted
    return log_ratios, converged


@kernel
def _sum_reaches(problem: _Problem, goal: float) -> tuple[bool, bool]:
    """Say whether the ratios sum to `goal`, and whether the fits that this took converged.

    The whole sample's log-concave estimate bounds each ratio from above. A half is fitted only
    while the bounds could reach the goal, and the one with the highest bound goes first.
    """
    x, splits = problem.x, problem.splits
    logliks, bounds = np.empty(len(splits)), np.zeros(len(splits))
    total, converged = 0.0, True
    for j in range(len(splits)):
        held_out = _half(x, splits[j], True)
        logliks[j] = _mean_loglik(problem, j, held_out)
        converged &= not math.isnan(logliks[j])
        at_least = mean_log_density(problem.knots, problem.log_density, held_out)
        bounds[j] = math.exp(len(held_out) * (logliks[j] - at_least))
        while True:
            highest, possible = 0, total
            for k in range(j + 1):
                possible += bounds[k]
                highest = k if bounds[k] > bounds[highest] else highest
            if not possible >= goal:
                break
            held_out = _half(x, splits[highest], True)
            log_ratio, fitted = _log_ratio(problem, held_out, logliks[highest])
            total += math.exp(log_ratio)
            bounds[highest] = 0
            converged &= fitted
            if total >= goal:
                return True, converged
    return False, converged


def log_mean_ratios(
    x: Floats, supports: Sequence[Support], splits: int, rng: np.random.Generator, workers: int = 1
) -> tuple[Floats, bool]:
    """Return each support's log mean ratio, on shared splits, and whether the fits converged."""

    def of_batch(drawn: Splits) -> list[tuple[Floats, bool]]:
        return [_log_ratios(_problem(x, support, drawn)) for support in supports]

    sizes = batches(splits, max(_SMALLEST_BATCH, _VALUES_IN_A_BATCH // len(x)))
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
    """Return the mean ratio, and the p-value that Markov's inequality gives it."""
    (log_ratio,), converged = log_mean_ratios(x, [support], splits, rng, workers)
    with np.errstate(over="ignore"):
        ratio = float(np.exp(log_ratio))
    return Outcome(ratio, math.exp(-max(log_ratio, 0)), mcse=None, unconverged=int(not converged))


def mean_ratios_reach(
    x: Floats, supports: Sequence[Support], splits: int, rng: np.random.Generator, critical: float
) -> tuple[list[bool], bool]:
    """Say whether each support's mean ratio reaches `critical`, with no more work than needed."""
    drawn = _draw_splits(splits, len(x), rng)
    found = [_sum_reaches(_problem(x, each, drawn), float(critical * splits)) for each in supports]
    return [reached for reached, _ in found], all(converged for _, converged in found)
