"""`uniformity_test`, `trend_test` and `penalized_density`."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import in_batches, monte_carlo_pvalue, sorted_uniforms
from majorant.common.results import HypothesisTest, Result
from majorant.uniformity import limits
from majorant.uniformity.statistics import penalized_estimate, statistics_of

_DIRECTIONS = ["decreasing", "increasing"]
_VARIANTS = ["standard", "remark2"]


@dataclass(frozen=True, repr=False)
class UniformityTest(HypothesisTest):
    """`sample` holds the sorted values in [0, 1] that were tested."""

    alternative: str
    method: str
    c: float | None
    sample: Floats = field(repr=False, compare=False)


@dataclass(frozen=True, repr=False, eq=False)
class PenalizedDensity(Result):
    """A step function with `heights` between successive `edges`, and zero outside them."""

    n: int
    alternative: str
    gamma: float
    edges: Floats = field(repr=False)
    heights: Floats = field(repr=False)

    def pdf(self, x: ArrayLike) -> Any:
        points = checks.numbers(x, "x")
        side: Any = "left" if self.alternative == "decreasing" else "right"
        heights = self.heights[np.searchsorted(self.edges[1:-1], points, side)]
        return np.where((self.edges[0] <= points) & (points <= self.edges[-1]), heights, 0.0)[()]

    __call__ = pdf


def _on_unit_interval(x: ArrayLike, cdf: Callable[[Floats], ArrayLike] | None) -> Floats:
    values, name = checks.sample(x, "x"), "x"
    if cdf is not None:
        if not callable(cdf):
            raise ValueError(f"cdf must be a function, such as scipy.stats.norm.cdf, not {cdf!r}")
        order = np.argsort(values)
        try:
            transformed = cdf(values)
        except TypeError:  # it takes one number at a time
            transformed = np.vectorize(cdf)(values)
        values, name = checks.sample(transformed, "cdf(x)"), "cdf(x)"
        checks.same_length(**{"x": order, name: values})
        if (np.diff(values[order]) < -1e-12).any():
            raise ValueError("cdf must not decrease, but does between two values of x")
    checks.require((values >= 0) & (values <= 1), values, name, "lie in [0, 1]")
    return np.sort(values)


def penalized_density(
    x: ArrayLike, *, alternative: str = "decreasing", c: float = 0.2, variant: str = "standard"
) -> PenalizedDensity:
    """The penalized maximum likelihood estimate of a monotone density on (0, 1).

    >>> penalized_density([0.1, 0.2, 0.8], c=0).pdf([0.15, 0.5, 0.9]).round(3)
    array([3.333, 0.556, 0.   ])
    """
    checks.option(alternative, "alternative", _DIRECTIONS)
    checks.option(variant, "variant", _VARIANTS)
    values, c = _on_unit_interval(x, None), checks.number(c, "c", least=0)
    increasing = alternative == "increasing"
    oriented = 1 - values[::-1] if increasing else values
    ends, heights, gamma = penalized_estimate(oriented, c, variant == "remark2")
    if not increasing:
        return PenalizedDensity(len(values), alternative, gamma, np.append(0, ends), heights)
    # 1 − (1 − x) need not be x, so the edges are looked up among the data.
    starts = np.append(values[::-1], 0)[np.searchsorted(oriented, ends, "right") - 1]
    starts[ends > oriented[-1]] = 0
    edges = np.append(starts[::-1], 1)
    return PenalizedDensity(len(values), alternative, gamma, edges, heights[::-1])


def _asymptotic_pvalue(
    name: str, value: float, n: int, c: float, to_one: bool, count: int, rng: np.random.Generator
) -> float:
    if name == "L":
        return float(special.ndtr((0.5 - value) * math.sqrt(12 * n)))
    if name == "Z":
        return float(special.ndtr((-1 - value) * math.sqrt(n)))
    if name == "D":
        return limits.d_survival(value, c)
    if c == 0:
        raise ValueError("P has no limit at c=0; use c above 0, or method='simulation'")
    energy = in_batches(
        lambda size: limits.lowered_majorant(*limits.bridge_majorant(size, rng), c)[0], count, 100
    )
    if to_one:
        return monte_carlo_pvalue(np.count_nonzero(energy >= value), count)
    return float(
        np.exp(np.minimum(energy - value, 0)).mean()
    )  # (10), with its Exp(1) integrated out


def uniformity_test(
    x: ArrayLike,
    *,
    alternative: str = "decreasing",
    statistic: str = "P",
    c: float = 0.2,
    cdf: Callable[[Floats], ArrayLike] | None = None,
    n_resamples: int = 9999,
    rng: Any = None,
    method: str = "simulation",
    variant: str = "standard",
) -> UniformityTest:
    """Test that x is uniform on (0, 1), or has the law `cdf`, against a monotone density.

    statistic: "P", the penalized likelihood ratio; "D", the distance of the penalized estimate's
        cdf; "L", the mean; or "Z", the mean logarithm. L and Z are those of 1 − x for a decreasing
        alternative, so that a large value always speaks against the null.
    c: the penalty of P and D. At 0 they are the W-test and the one-sided Kolmogorov–Smirnov test.
    method: "simulation" of the exact null law, or "asymptotic".
    variant: "remark2" penalizes f(1) in place of f(max x).

    >>> uniformity_test([0.02, 0.05, 0.11, 0.13, 0.3, 0.41], rng=1).pvalue < 0.01
    True
    """
    checks.option(alternative, "alternative", _DIRECTIONS)
    checks.option(statistic, "statistic", ["P", "D", "L", "Z"])
    checks.option(method, "method", ["simulation", "asymptotic"])
    checks.option(variant, "variant", _VARIANTS)
    c, count = checks.number(c, "c", least=0), checks.resamples(n_resamples)
    values, generator = _on_unit_interval(x, cdf), np.random.default_rng(rng)
    n, to_one = len(values), variant == "remark2"

    value = float(statistics_of(values[None], statistic, c, alternative == "increasing", to_one)[0])
    if method == "asymptotic":
        pvalue = _asymptotic_pvalue(statistic, value, n, c, to_one, count, generator)
    else:

        def null(size: int) -> Floats:  # uniforms look the same reflected, so none need be
            samples = sorted_uniforms(size, n, generator)
            return statistics_of(samples, statistic, c, statistic in "LZ", to_one)

        exceeded = np.count_nonzero(in_batches(null, count, n) >= value - 1e-12)
        pvalue = monte_carlo_pvalue(exceeded, count)
    penalty = c if statistic in "PD" else None
    return UniformityTest(value, pvalue, statistic, n, alternative, method, penalty, values)


def window_shares(times: ArrayLike, end: float | None, start: float = 0.0) -> Floats:
    """Sorted event times as shares of their window. With no `end`, the last event closes it."""
    events = checks.sample(times, "times", at_least=2 if end is None else 1)
    start = checks.number(start, "start")
    checks.require(events >= start, events, "times", f"not come before the start, {start:g}")
    if end is None:
        events.sort()
        events, end = events[:-1], events[-1]
    if checks.number(end, "end") <= start:
        raise ValueError(f"the window must end after its start, {start:g}, but ends at {end:g}")
    checks.require(events <= end, events, "times", f"not come after the end, {end:g}")
    return np.sort(events - start) / (end - start)


def trend_test(
    times: ArrayLike,
    *,
    end: float | None = None,
    alternative: str = "increasing",
    statistic: str = "P",
    c: float = 0.2,
    n_resamples: int = 9999,
    rng: Any = None,
    start: float = 0.0,
    method: str = "simulation",
    variant: str = "standard",
) -> UniformityTest:
    """Test that events come at a constant rate, against a monotone trend in a Poisson process.

    `times` are those of the events, not the intervals between them. They were watched for from
    `start` to `end`; with `end=None` the window ends at the last event, which is then left out.
    The other options are those of `uniformity_test`.

    >>> trend_test([40, 71, 83, 90, 95, 97, 99], end=100, rng=1).pvalue < 0.05
    True
    """
    return uniformity_test(
        window_shares(times, end, start),
        alternative=alternative,
        statistic=statistic,
        c=c,
        n_resamples=n_resamples,
        rng=rng,
        method=method,
        variant=variant,
    )
