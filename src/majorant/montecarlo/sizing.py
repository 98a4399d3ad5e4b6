"""`sample_size`."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.results import Interval, Result
from majorant.montecarlo.power import MOST, Trials, check_law, progress
from majorant.montecarlo.pvalues import Test, rejection_rate

# The sizes of the search are judgements, and no simulation chose them. The power that is reported
# comes from fresh samples, so it does not rest on them.
_ROUGH_SAMPLES = 400  # So many are tested at each size of the first, rough search.
_CURVE_POINTS = 20  # The curve is fitted to so many sizes, within 30% of its centre.
_MOST_MOVES = 6  # The centre moves at most so often, until the curve reaches the target.
_SMALL_SIZE = 40  # Up to this rough answer, every size is tried in place of a curve.
_Z = 2.576  # This normal quantile gives 99% confidence.


class _Bracket(NamedTuple):
    """A sample size, between the ends of its confidence interval."""

    low: int
    n: int
    high: int


@dataclass(frozen=True, repr=False)
class SampleSize(Result):
    """`power`, `mcse` and `failures` are from fresh samples of size `n`.

    `interval` holds the least size that reaches the target, with 99% confidence.
    """

    n: int
    interval: Interval
    power: float
    mcse: float
    failures: int


@dataclass
class _Power:
    """The power at any size. `jumps` keeps, for each size tried, the chance of the largest p-value
    that rejects: the height of a discrete test's saw teeth, and next to nothing for any other."""

    trials: Trials
    law: Any
    level: float
    jumps: dict[int, float] = field(default_factory=dict)

    def pvalues(self, purpose: str, n: int, count: int) -> Floats:
        return self.trials.run(purpose, "", self.law, n, count)["given"]

    def __call__(self, purpose: str, n: int, count: int) -> float:
        with warnings.catch_warnings(action="ignore"):  # the search passes through tiny n
            found = self.pvalues(purpose, n, count)
        rejecting = found[found <= self.level]
        self.jumps[n] = max(int((found == rejecting.max(initial=0)).sum()) - 1, 0) / count
        return len(rejecting) / count


def _rough_size(enough: Callable[[int], bool], largest: int) -> int | None:
    """Return a size that is just `enough`, to within a tenth, or None if `largest` is not.

    It is found by doubling, and then by bisection.
    """
    low, high = 0, 1
    while not enough(high):
        if high == largest:
            return None
        low, high = high, min(2 * high, largest)
    while high - low > max(1, high // 10):
        middle = (low + high) // 2
        if enough(middle):
            high = middle
        else:
            low = middle
    return high


def _crossings(
    sizes: Integers, rates: Floats, count: int, target: float, tooth: float
) -> list[float]:
    """Return the sizes at which the top, middle and bottom of the power's band reach the target.

    Locally the probit of the power is linear in √n. Scatter beyond the binomial makes the line less
    certain, and the height of a `tooth` widens the band around it.
    """
    # Half an event is added, so that a rate of 0 or 1 has a probit. The variances are by the delta
    # method: p (1 − p) / count, over the squared normal density at the probit.
    p = (rates * count + 0.5) / (count + 1)
    probits = special.ndtri(p)
    variances = p * (1 - p) / count * 2 * math.pi * np.exp(probits**2)
    roots, weights = np.sqrt(sizes), 1 / variances
    line = np.polyfit(roots, probits, 1, w=np.sqrt(weights))
    misfit = weights @ (probits - np.polyval(line, roots)) ** 2 - (len(sizes) - 2)
    scatter = max(misfit, 0) / weights.sum()
    line, covariance = np.polyfit(
        roots, probits, 1, w=(variances + scatter) ** -0.5, cov="unscaled"
    )

    grid = np.unique(np.geomspace(max(1, sizes[0] // 4), 4 * sizes[-1], 20_000).round())
    design = np.column_stack([np.sqrt(grid), np.ones(len(grid))])
    error = np.sqrt((design @ covariance * design).sum(axis=1))
    crossings = []
    for side in 1, 0, -1:
        power = special.ndtr(design @ line + _Z * side * error) + side * tooth / 2
        reached = power >= target
        crossings.append(grid[reached.argmax()] if reached.any() else math.inf)
    return crossings


def _margin(target: float, count: int) -> float:
    """Return the half-width of a 99% interval for a rate near the target."""
    return _Z * math.sqrt(target * (1 - target) / count)


def _by_curve(rate: _Power, centre: int, target: float, count: int) -> _Bracket:
    """Return the size and its interval, from a curve through the power at sizes near `centre`."""
    for _ in range(_MOST_MOVES):
        sizes = np.unique(
            np.linspace(0.7 * centre, 1.3 * centre, _CURVE_POINTS).round().astype(int)
        )
        rates = np.array([rate("curve", n, count) for n in sizes.tolist()])
        tooth = float(np.median([rate.jumps[n] for n in sizes.tolist()]))
        low, middle, high = _crossings(sizes, rates, count, target, tooth)
        if sizes[0] <= middle <= sizes[-1] and high < math.inf:
            n = int(middle)
            # A discrete test may be at the foot of a tooth just there.
            while n < high and rate("tooth", n, 4 * count) < target - _margin(target, 4 * count):
                n += max(1, n // 200)
            return _Bracket(low=int(low), n=n, high=max(n, int(high)))
        centre = int(np.clip(middle, max(_SMALL_SIZE, centre // 2), 2 * centre))
    raise ValueError(f"the power does not rise clearly through {target} near n = {centre:,}")


def _by_scanning(rate: _Power, centre: int, target: float, count: int) -> _Bracket:
    """Return the size and its interval by trying each size in turn.

    At small n the power of a discrete test follows no curve.
    """
    rates, margin = {}, _margin(target, 6 * count)
    for n in range(1, 3 * _SMALL_SIZE):
        if rate("search", n, _ROUGH_SAMPLES) >= target - 2 * _margin(target, _ROUGH_SAMPLES):
            rates[n] = rate("scan", n, 6 * count)
            if rates[n] >= min(target + margin, 1):
                possibly_enough = [size for size in rates if rates[size] >= target - margin]
                enough = [size for size in rates if rates[size] >= target]
                return _Bracket(low=min(possibly_enough), n=min(enough), high=n)
    return _by_curve(rate, 2 * _SMALL_SIZE, target, count)


def sample_size(
    test: Test,
    law: Any,
    *,
    power: float = 0.8,
    level: float = 0.05,
    rng: Any = None,
    replicates: int = 1000,
    largest: int = 100_000,
) -> SampleSize:
    """Return the sample size at which a test reaches a given power.

    test, law, level, rng: as for `power_table`.
    power: the target.
    replicates: the samples at each of about twenty sizes near the answer. Four times as many halve
        the interval, unless the test is discrete and its power rises in saw teeth.
    largest: the size at which the search gives up.

    >>> from scipy import special, stats
    >>> z_test = lambda x: special.ndtr(-x.sum() / len(x) ** 0.5)
    >>> low, high = sample_size(z_test, stats.norm(0.5), rng=1).interval
    >>> low <= 25 <= high
    True
    """
    if not callable(test):
        raise ValueError(f"test must be a function of a sample, not {test!r}")
    check_law(law, "law")
    target, level = checks.level(power, "power"), checks.level(level, "level")
    if target <= level:
        raise ValueError(f"power must exceed level, but they are {target} and {level}")
    count = checks.whole(replicates, "replicates", 100, MOST)
    largest = checks.whole(largest, "largest", 1, MOST)

    with progress(None) as bar:
        trials = Trials({"given": test}, int(np.random.default_rng(rng).integers(2**63)), bar)
        rate = _Power(trials, law, level)
        centre = _rough_size(lambda n: rate("search", n, _ROUGH_SAMPLES) >= target, largest)
        if centre is None:
            trials.causes.clear()
            at_largest = rate("search", largest, _ROUGH_SAMPLES)
            raise ValueError(
                f"the power is only {at_largest:.2f} at n = {largest:,}; "
                + "".join(f"the test fails ({why}); " for why in trials.causes.values())
                + "if it is still rising, pass a higher largest="
            )
        search = _by_scanning if centre <= _SMALL_SIZE else _by_curve
        low, n, high = search(rate, centre, target, count)
        trials.causes.clear()
        found = rate.pvalues("report", n, 4 * count)
        reached = rejection_rate(found, level)
    for why in trials.causes.values():
        warnings.warn(f"at n = {n}, {reached.note}: {why}", RuntimeWarning, stacklevel=2)
    interval = Interval(low, high)
    return SampleSize(n, interval, float(reached.value), reached.mcse, int(np.isnan(found).sum()))
