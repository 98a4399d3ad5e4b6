"""The null laws of the statistics, for sorted values that are uniform under the null."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import special

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import MOST_FOR_A_WARNING, PValue, in_batches, sorted_uniforms
from majorant.uniformity import limits
from majorant.uniformity.statistics import DIRECTIONS, VARIANTS, statistics_of

TWO_SIDED = "two-sided"
_TIE = 1e-9  # rounded samples give a statistic ties, which rounding errors would split


class Sample(NamedTuple):
    """Sorted `shares` in [0, 1]. `draw(count, rng)` gives rows like them under the null, if those
    are not plain uniform samples."""

    shares: Floats
    draw: Callable[[int, np.random.Generator], Floats] | None = None


# The samples that the data may stand for, given whether the alternative is an increasing density.
Samples = Callable[[bool], Sequence[Sample]]


class Outcome(NamedTuple):
    statistic: float
    pvalue: PValue
    shares: Floats
    direction: str


@dataclass
class Procedure:
    """The options that `uniformity_test` and `trend_test` share, checked."""

    name: str
    alternative: str
    c: float
    method: str
    variant: str
    count: int

    def __post_init__(self) -> None:
        checks.option(self.alternative, "alternative", [*DIRECTIONS, TWO_SIDED])
        checks.option(self.method, "method", ["simulation", "asymptotic", "exact"])
        checks.option(self.variant, "variant", VARIANTS)
        self.c, self.count = checks.number(self.c, "c", least=0), checks.resamples(self.count)

    @property
    def penalty(self) -> float | None:
        return self.c if self.name in ("P", "D") else None

    def for_a_warning(self) -> "Procedure":
        return replace(self, count=min(self.count, MOST_FOR_A_WARNING))

    def run(self, samples: Samples, rng: np.random.Generator) -> Outcome:
        """Each side has the largest p-value of its samples. Two sides double the smaller."""
        sides = []
        for direction in DIRECTIONS if self.alternative == TWO_SIDED else [self.alternative]:
            outcomes = [
                self._test(each, direction, rng) for each in samples(direction == "increasing")
            ]
            sides.append(max(outcomes, key=lambda outcome: outcome.pvalue.value))
        best = min(sides, key=lambda outcome: outcome.pvalue.value)
        pvalue = PValue(min(len(sides) * best.pvalue.value, 1.0), len(sides) * best.pvalue.mcse)
        return best._replace(pvalue=pvalue)

    def _statistics(self, rows: Floats, increasing: bool) -> Floats:
        if self.name == "crow":
            with np.errstate(divide="ignore"):
                return -2 * np.log(rows).sum(axis=1)
        return statistics_of(rows, self.name, self.c, increasing, self.variant == "remark2")

    def _test(self, sample: Sample, direction: str, rng: np.random.Generator) -> Outcome:
        n, increasing = len(sample.shares), direction == "increasing"
        statistic = float(self._statistics(sample.shares[None], increasing)[0])

        def draw(count: int) -> Floats:
            if sample.draw is not None:
                return self._statistics(sample.draw(count, rng), increasing)
            # Uniform samples look the same reflected, so take the side that reflects none.
            return self._statistics(sorted_uniforms(count, n, rng), self.name in ("L", "Z"))

        if self.method == "exact":
            tail = special.chdtr if increasing else special.chdtrc
            pvalue = PValue(float(tail(2 * n, statistic)))
        elif self.method == "asymptotic":
            pvalue = self._asymptotic_pvalue(statistic, n, rng)
        else:
            sign = -1 if self.name == "crow" and increasing else 1
            null = in_batches(draw, self.count, n)
            reached = np.count_nonzero(sign * null >= sign * statistic - _TIE)
            pvalue = PValue.from_count(reached, self.count)
        return Outcome(statistic, pvalue, sample.shares, direction)

    def _asymptotic_pvalue(self, statistic: float, n: int, rng: np.random.Generator) -> PValue:
        if self.name == "L":
            return PValue(float(special.ndtr((0.5 - statistic) * math.sqrt(12 * n))))
        if self.name == "Z":
            return PValue(float(special.ndtr((-1 - statistic) * math.sqrt(n))))
        if self.name == "D":
            return PValue(limits.d_survival(statistic, self.c))
        if self.c == 0:
            raise ValueError("P has no limit at c=0; use c above 0, or method='simulation'")

        def draw_energies(count: int) -> Floats:
            return limits.lowered_majorant(*limits.bridge_majorant(count, rng), self.c)[0]

        energies = in_batches(draw_energies, self.count, 100)
        if self.variant == "remark2":
            return PValue.from_count(np.count_nonzero(energies >= statistic), self.count)
        chances = np.exp(
            np.minimum(energies - statistic, 0)
        )  # (10), with its Exp(1) integrated out
        return PValue(float(chances.mean()), float(chances.std() / math.sqrt(self.count)))
