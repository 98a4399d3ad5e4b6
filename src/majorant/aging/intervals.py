"""What intervals for the transition are made of: Theorem 2's variances, and the bootstrap."""

import math

import numpy as np

from majorant.aging.statistics import extrema, psi, total_time_on_test
from majorant.common.arrays import Floats
from majorant.common.resampling import in_batches


def curvature(x: Floats, quantile: float, widening: float = 1) -> float:
    """β̂ of (2.14): ψ(i/n) − ψ(p̂) regressed on (i/n − p̂)², within ½ n^(−1/4) of p̂.

    That window is read from a poor scan. `widening` multiplies it, to show how much it matters.
    """
    n, transform = len(x), total_time_on_test(x)
    p = np.arange(n + 1) / n
    near = p[np.abs(p - quantile) < widening * 0.5 * n**-0.25]
    squares, fall = (
        (near - quantile) ** 2,
        psi(transform, near) - psi(transform, np.array([quantile])),
    )
    return float(squares @ fall / (squares @ squares)) if squares.any() else math.nan


def influences(x: Floats, mean: float, p0: float, t0: float, beta: float) -> tuple[Floats, Floats]:
    """The influence of a lifetime x on p̂ and on t̂, whose variances are those of Theorem 2."""
    sparsity = (1 + beta) * mean / (1 - p0)
    short = p0 - (x <= t0)
    on_quantile = -(np.minimum(x, t0) - p0 * x + (1 - p0) * sparsity * short) / (mean * beta)
    return on_quantile, sparsity * (on_quantile + short)


def standard_errors(
    x: Floats, quantile: float, time: float, widening: float = 1
) -> tuple[float, float]:
    """Of p̂ and t̂, by putting estimates into Theorem 2."""
    unit = x[-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        on_p, on_t = influences(
            x / unit, (x / unit).mean(), quantile, time / unit, curvature(x, quantile, widening)
        )
        return float(on_p.std() / len(x) ** 0.5), float(unit * on_t.std() / len(x) ** 0.5)


def bootstrap(x: Floats, maximum: bool, count: int, rng: np.random.Generator) -> Floats:
    """Columns p̂* and t̂*. A resample with no transition counts at its end point."""
    n = len(x)

    def draw(size: int) -> Floats:
        picks = rng.integers(n, size=(size, n), dtype=np.int32)
        picks.sort(axis=1)
        return extrema(x[picks], maximum)[1:].T

    return in_batches(draw, count, n)


def percentile_intervals(x: Floats, resampled: Floats, tail: float) -> tuple[Floats, Floats]:
    """The low and the high ends for (p₀, t₀), each moved out by one observation.

    The estimates move in steps of an observation, and without this continuity correction the
    intervals miss too often where ψ is sharply peaked.
    """
    low, high = np.quantile(resampled, [tail, 1 - tail], axis=0, method="weibull")
    before = x[max(np.searchsorted(x, low[1]) - 1, 0)]
    after = x[min(np.searchsorted(x, high[1], "right"), len(x) - 1)]
    return np.array([low[0] - 1 / len(x), before]), np.array([high[0] + 1 / len(x), after])
