"""The bootstrap tests' decisions alone, for a study of power, at a fraction of a p-value's work."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.shape.nulls.base import ShapeClass
from majorant.shape.paper.bootstrap import least_exceeding
from majorant.shape.paper.spacings import histogram_loglik
from majorant.shape.paper.tally import Tally
from majorant.shape.resampling import batch_sizes


class Decisions(NamedTuple):
    """The LRT's decision and statistic at each ν, the other tests' decisions, and convergence."""

    rejected: list[bool]
    statistics: list[float]
    others: dict[str, bool]
    converged: bool


def decisions(
    x: Floats,
    null: ShapeClass,
    nus: Sequence[int],
    count: int,
    level: float,
    rng: np.random.Generator,
) -> Decisions:
    """Whether each test's p-value from `count` resamples is at most `level`, for sorted x.

    The LRTs at all of `nus` and the class's other tests share their resamples and fits, and each
    stops counting once its decision is certain.
    """
    fit, distinct, other_names = null.fit(x), sorted(set(nus)), null.statistics[1:]
    ratios = [histogram_loglik(x, nu) - fit.loglik / len(x) for nu in distinct]
    others = null.paper_statistics(x, 0.0).values[1:] if other_names else ()
    observed = np.array([least_exceeding(statistic) for statistic in (*ratios, *others)])
    tally = Tally(
        nus=np.array(distinct),
        observed=observed,
        exceedances=np.zeros(len(observed), np.int64),
        allowed=math.floor(level * (count + 1) + 1e-9) - 1,
        left=np.array([count]),
        thresholds=np.empty(len(distinct)),
    )
    converged = fit.converged
    for size in batch_sizes(count, len(x)):
        converged &= null.count_exceedances(fit.sorted_samples(size, len(x), rng), fit, tally)
        least_room = tally.allowed - tally.left[0]
        if not any(least_room < each <= tally.allowed for each in tally.exceedances.tolist()):
            break

    rejected = (tally.exceedances <= tally.allowed).tolist()
    return Decisions(
        rejected=[rejected[distinct.index(nu)] for nu in nus],
        statistics=[ratios[distinct.index(nu)] for nu in nus],
        others=dict(zip(other_names, rejected[len(distinct) :])),
        converged=converged,
    )
