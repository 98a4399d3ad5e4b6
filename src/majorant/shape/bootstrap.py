"""Section 4's bootstrap from the fitted density: for a p-value, or just for a decision."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.progress import batches
from majorant.shape import spacings
from majorant.shape.hypotheses import Hypothesis, Source

_LARGEST_BATCH = 20


def resamples(source: Source, count: int, n: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Sorted samples, drawn a few at a time so that stopping early wastes few."""
    for size in batches(count, max(1, min(_LARGEST_BATCH, 2**20 // n))):
        yield from source.sorted_samples(size, n, rng)


def least_exceeding(statistic: float) -> float:
    """What a resample must reach to count, given that Linf has ties which rounding can split."""
    return statistic - 1e-12 * abs(statistic)


def exceedances(
    hypothesis: Hypothesis,
    name: str,
    observed: float,
    samples: Iterable[Floats],
    nu: int,
    reselect_nu: bool = False,
) -> tuple[int, int]:
    """How many samples reach the observed statistic, and how many of their fits did not converge.

    With `reselect_nu` each sample cross-validates its own ν, and the statistics are compared on
    Theorem 2.1's standard scale.
    """
    which, mark, own_nu = hypothesis.names.index(name), least_exceeding(observed), nu
    exceeded = unconverged = 0
    for x in samples:
        if reselect_nu:
            own_nu = spacings.cross_validated_nu(x, spacings.largest_nu(len(x)))
            centre, spread = spacings.centre_and_spread(len(x), nu)
            own_centre, own_spread = spacings.centre_and_spread(len(x), own_nu)
            mark = own_centre + own_spread * (observed - centre) / spread
        statistics, converged = hypothesis.measure(x, hypothesis.alternative(x, own_nu), mark)
        exceeded += statistics[which] >= mark
        unconverged += not converged
    return exceeded, unconverged


def decisions(
    hypothesis: Hypothesis, x: Floats, nu: int, count: int, level: float, rng: np.random.Generator
) -> tuple[dict[str, bool], float, bool]:
    """Whether each test's bootstrap p-value is at most `level`, doing only the work that takes.

    Also returns the LRT statistic, and whether every fit converged. The tests share resamples and
    fits, and each stops counting once its decision is certain. When only the LRT is open, a
    resample is skipped if the density that drew it already shows T* < T, and otherwise fitted only
    until the side of T is known.
    """
    statistics, converged = hypothesis.measure(x, hypothesis.alternative(x, nu))
    marks = [least_exceeding(statistic) for statistic in statistics]
    allowed = math.floor(level * (count + 1) + 1e-9) - 1
    exceeded = [0] * len(marks)
    source = hypothesis.fit(x)
    for done, resample in enumerate(resamples(source, count, len(x), rng)):
        undecided = [j for j, seen in enumerate(exceeded) if seen <= allowed < seen + count - done]
        if not undecided:
            break
        alternative, versus = hypothesis.alternative(resample, nu), math.nan
        if undecided == [0]:
            versus = marks[0]
            if alternative - source.mean_loglik(resample) < versus:
                continue
        resampled, fitted = hypothesis.measure(resample, alternative, versus)
        converged &= fitted
        for j in undecided:
            exceeded[j] += resampled[j] >= marks[j]
    rejected = {name: seen <= allowed for name, seen in zip(hypothesis.names, exceeded)}
    return rejected, statistics[0], converged
