"""Estimates of what 2 log λ is divided by, in the two models that have a nuisance scale."""

from collections.abc import Callable

import numpy as np

from majorant.common.arrays import Floats, Integers

_FEWEST_NEIGHBOURS = 50
# A few residuals can be small by luck, so the ratio is drawn towards 1 as if by this many visits.
_POISSON_VISITS = 4


def residual_variance(y: Floats, fitted: Floats) -> float:
    """σ². An isotonic fit uses about 1.5 degrees of freedom a level (Meyer and Woodroofe)."""
    n, levels = len(y), len(np.unique(fitted))
    return float(np.square(y - fitted).sum() / max(n - 1.5 * levels, (n - levels) / 2, 0.5))


def local_overdispersion(
    subjects: Integers, times: Floats, counts: Floats, fitted: Floats
) -> Callable[[Floats], Floats]:
    """Var N(t) / Λ(t), from the n^0.8 visits nearest to t in rank.

    A subject's residuals within one level of the fit are added up before squaring, since that
    subject's counts are correlated and enter the level together.
    """
    _, level, visits = np.unique(fitted, return_inverse=True, return_counts=True)
    _, cluster = np.unique(level * (subjects.max() + 1) + subjects, return_inverse=True)
    residuals = counts - fitted
    squares = residuals * np.bincount(cluster, residuals)[cluster]
    expected = fitted * (1 - np.bincount(cluster)[cluster] / visits[level])

    order = np.argsort(times, kind="stable")
    distinct, firsts = np.unique(times[order], return_index=True)
    edges = np.append(firsts, len(times))
    running = np.cumsum(np.array([squares, expected, fitted])[:, order], axis=1)
    running = np.column_stack([np.zeros(3), running])[:, edges]
    half = max(len(times) ** 0.8, _FEWEST_NEIGHBOURS) / 2

    def dispersion(t: Floats) -> Floats:
        rank = (
            edges[np.searchsorted(distinct, t)] + edges[np.searchsorted(distinct, t, "right")]
        ) / 2
        # Whole groups of tied visits are taken, so that their order in the data cannot matter.
        first = np.searchsorted(edges, np.maximum(rank - half, 0), "right") - 1
        last = np.searchsorted(edges, np.minimum(rank + half, len(times)))
        seen, due, total = running[:, last] - running[:, first]
        prior = _POISSON_VISITS * np.maximum(total, 1) / (edges[last] - edges[first])
        return (np.maximum(seen, 0) + prior) / (due + prior)

    return dispersion
