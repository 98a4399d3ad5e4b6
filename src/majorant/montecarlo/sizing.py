"""`sample_size`."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.results import Interval, Result
from majorant.montecarlo.power import MOST, Trials, check_law, probability, progress
from majorant.montecarlo.pvalues import Test, rejection_rate

_ROUGH, _POINTS, _FEW, _MOVES = 400, 20, 40, 6
_Z = 2.576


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
    """By doubling, and then halving the gap until it is small beside the answer."""
    low, high = 0, 1
    while not enough(high):
        if high == largest:
            return None
        low, high = high, min(2 * high, largest)
    while high - low > max(1, high // 10):
        middle = (low + high) // 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high


def _crossings(
    sizes: Integers, rates: Floats, count: int, target: float, tooth: float
) -> list[float]:
    """Where the band around the power first reaches the target: its top, middle and bottom.

    Locally the probit of the power is linear in √n. Scatter beyond the binomial makes the line less
    certain, and the height of a `tooth` widens the band around it.
    """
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
    sides = np.array([[1], [0], [-1]])
    reached = special.ndtr(design @ line + _Z * sides * error) + sides * tooth / 2 >= target
    return [grid[row.argmax()] if row.any() else math.inf for row in reached]


def _margin(target: float, count: int) -> float:
    return _Z * math.sqrt(target * (1 - target) / count)


def _by_curve(rate: _Power, centre: int, target: float, count: int) -> tuple[int, int, int]:
    """The ends of the interval, with the answer between them, from a curve through nearby sizes."""
    for _ in range(_MOVES):
        sizes = np.unique(np.linspace(0.7 * centre, 1.3 * centre, _POINTS).round().astype(int))
        rates = np.array([rate("curve", n, count) for n in sizes.tolist()])
        tooth = float(np.median([rate.jumps[n] for n in sizes.tolist()]))
        low, middle, high = _crossings(sizes, rates, count, target, tooth)
        if sizes[0] <= middle <= sizes[-1] and high < math.inf:
            n = int(middle)
            # A discrete test may be at the foot of a tooth just there.
            while n < high and rate("tooth", n, 4 * count) < target - _margin(target, 4 * count):
                n += max(1, n // 200)
            return int(low), n, max(n, int(high))
        centre = int(np.clip(middle, max(_FEW, centre // 2), 2 * centre))
    raise ValueError(f"the power does not rise clearly through {target} near n = {centre:,}")


def _by_scanning(rate: _Power, centre: int, target: float, count: int) -> tuple[int, int, int]:
    """The same from each size in turn, since at small n a discrete test follows no curve."""
    rates, margin = {}, _margin(target, 6 * count)
    for n in range(1, 3 * _FEW):
        if rate("search", n, _ROUGH) >= target - 2 * _margin(target, _ROUGH):
            rates[n] = rate("scan", n, 6 * count)
            if rates[n] >= min(target + margin, 1):
                low, middle = (
                    min(m for m in rates if rates[m] >= target - k * margin) for k in (1, 0)
                )
                return low, middle, n
    return _by_curve(rate, 2 * _FEW, target, count)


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
    """The sample size at which a test reaches a given power.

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
    target, level = probability(power, "power"), probability(level, "level")
    if target <= level:
        raise ValueError(f"power must exceed level, but they are {target} and {level}")
    count = checks.whole(replicates, "replicates", 100, MOST)
    largest = checks.whole(largest, "largest", 1, MOST)

    with progress(None) as bar:
        trials = Trials({"given": test}, int(np.random.default_rng(rng).integers(2**63)), bar)
        rate = _Power(trials, law, level)
        centre = _rough_size(lambda n: rate("search", n, _ROUGH) >= target, largest)
        if centre is None:
            trials.causes.clear()
            raise ValueError(
                f"the power is only {rate('search', largest, _ROUGH):.2f} at n = {largest:,}; "
                + "".join(f"the test fails ({why}); " for why in trials.causes.values())
                + "if it is still rising, pass a higher largest="
            )
        search = _by_scanning if centre <= _FEW else _by_curve
        low, n, high = search(rate, centre, target, count)
        trials.causes.clear()
        found = rate.pvalues("report", n, 4 * count)
        reached = rejection_rate(found, level)
    for why in trials.causes.values():
        warnings.warn(f"at n = {n}, {reached.note}: {why}", RuntimeWarning, stacklevel=2)
    interval = Interval(low, high)
    return SampleSize(n, interval, float(reached.value), reached.mcse, int(np.isnan(found).sum()))
