"""Estimates of what 2 log λ is divided by, in the two models that have a nuisance scale."""

from collections.abc import Callable

import numpy as np

from majorant.common.arrays import Floats, Integers

_FEWEST_NEIGHBOURS = 50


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
    squares, expected = (
        np.append(0, np.cumsum(part[order]))[edges] for part in (squares, expected)
    )
    overall = squares[-1] / expected[-1] if squares[-1] > 0 and expected[-1] > 0 else 1.0
    half = max(len(times) ** 0.8, _FEWEST_NEIGHBOURS) / 2

    def dispersion(t: Floats) -> Floats:
        rank = (
            edges[np.searchsorted(distinct, t)] + edges[np.searchsorted(distinct, t, "right")]
        ) / 2
        # Whole groups of tied visits are taken, so that their order in the data cannot matter.
        first = np.searchsorted(edges, np.maximum(rank - half, 0), "right") - 1
        last = np.searchsorted(edges, np.minimum(rank + half, len(times)))
        seen, due = squares[last] - squares[first], expected[last] - expected[first]
        informative = (seen > 1e-9) & (due > 1e-9)
        return np.divide(seen, due, out=np.full(len(t), overall), where=informative)

    return dispersion
