"""Intervals for the transition: the paper's, from Theorem 2's variances, and the bootstrap's.

The transition is the time t₀, before which the share p₀ fails. Code calls them `time` and
`quantile`.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from majorant.aging.resampled_extrema import resampled_estimates
from majorant.aging.statistics import extremum, psi, total_time_on_test
from majorant.common.arrays import Floats
from majorant.common.resampling import in_batches
from majorant.common.results import Interval


class Intervals(NamedTuple):
    """An interval for p₀ and one for t₀, not yet cut off at the ends of their ranges."""

    quantile: Interval
    time: Interval


def curvature(x: Floats, quantile: float, widening: float = 1) -> float:
    """Return β̂ of (2.14): ψ(i/n) − ψ(p̂) regressed on (i/n − p̂)², within ½ n^(−1/4) of p̂.

    That window is read from a poor scan. `widening` multiplies it, to show how much it matters. The
    result is NaN if the window holds no point but p̂.
    """
    n = len(x)
    p = np.arange(n + 1) / n
    near = p[np.abs(p - quantile) < widening * 0.5 * n**-0.25]
    squares = (near - quantile) ** 2
    if not squares.any():
        return math.nan
    values = psi(total_time_on_test(x), np.append(near, quantile))
    differences = values[:-1] - values[-1]
    return float(squares @ differences / (squares @ squares))


def influences(x: Floats, mean: float, p0: float, t0: float, beta: float) -> tuple[Floats, Floats]:
    """Return the influence of each lifetime x on p̂ and on t̂. Their variances are Theorem 2's."""
    sparsity = (1 + beta) * mean / (1 - p0)  # This is 1 / f(t₀).
    shortfall = p0 - (x <= t0)
    on_quantile = -(np.minimum(x, t0) - p0 * x + (1 - p0) * sparsity * shortfall) / (mean * beta)
    on_time = sparsity * (on_quantile + shortfall)
    return on_quantile, on_time


def standard_errors(
    x: Floats, quantile: float, time: float, widening: float = 1
) -> tuple[float, float]:
    """Return the standard errors of p̂ and t̂, by putting estimates into Theorem 2."""
    unit = x[-1]  # Dividing by the largest lifetime keeps squares from overflowing.
    scaled = x / unit
    root_n = len(x) ** 0.5
    with np.errstate(divide="ignore", invalid="ignore"):
        beta = curvature(x, quantile, widening)
        on_quantile, on_time = influences(scaled, scaled.mean(), quantile, time / unit, beta)
        return float(on_quantile.std() / root_n), float(unit * on_time.std() / root_n)


def asymptotic_intervals(x: Floats, maximum: bool, tail: float) -> Intervals:
    """Return the paper's normal intervals for sorted x, with NaN ends if an error is not finite.

    `tail` is the chance that each end may miss.
    """
    _, quantile, time = extremum(x, maximum)
    quantile_error, time_error = standard_errors(x, quantile, time)

    def around(estimate: float, error: float) -> Interval:
        half_width = -special.ndtri(tail) * error if math.isfinite(error) else math.nan
        return Interval(estimate - half_width, estimate + half_width)

    return Intervals(quantile=around(quantile, quantile_error), time=around(time, time_error))


def bootstrap_intervals(
    x: Floats,
    maximum: bool,
    tail: float,
    *,
    n_resamples: int,
    rng: np.random.Generator,
    workers: int,
) -> Intervals:
    """Return percentile intervals for sorted x, with each end moved out by one observation.

    The estimates move in steps of an observation, and without this continuity correction the
    intervals miss too often where ψ is sharply peaked. A resample with no transition counts at the
    end of the range where its optimum lies.
    """
    n = len(x)

    def draw(count: int) -> NDArray[np.int32]:
        return rng.integers(n, size=(count, n), dtype=np.int32)

    def estimate(picks: NDArray[np.int32]) -> Floats:
        picks.sort(axis=1)
        return resampled_estimates(x, picks, maximum)

    estimates = in_batches(draw, estimate, n_resamples=n_resamples, n=n, rng=rng, workers=workers)
    lows, highs = np.quantile(estimates, [tail, 1 - tail], axis=0, method="weibull")
    low_quantile, low_time = lows
    high_quantile, high_time = highs
    time_before = x[max(np.searchsorted(x, low_time) - 1, 0)]
    time_after = x[min(np.searchsorted(x, high_time, "right"), n - 1)]
    return Intervals(
        quantile=Interval(low_quantile - 1 / n, high_quantile + 1 / n),
        time=Interval(time_before, time_after),
    )
