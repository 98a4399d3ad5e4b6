"""The steps from shares, which are sorted values that are uniform under the null, to a p-value."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import MOST_FOR_A_WARNING, PValue, in_batches, sorted_uniforms
from majorant.common.threads import worker_count
from majorant.uniformity import limits
from majorant.uniformity.statistics import (
    DIRECTIONS,
    VARIANTS,
    is_defined_for_increasing,
    statistics_of,
)

TWO_SIDED = "two-sided"
# Rounded samples give a statistic ties. Values this close count as tied, since floating-point error
# would otherwise split them.
_TIE = 1e-9
# A bridge's majorant takes about this many random numbers, which sets the size of a batch. Changing
# it would change the numbers that a seed gives.
_VALUES_IN_A_BRIDGE = 100


class NullSampler(NamedTuple):
    """How to make samples under the null, in two steps, of which the second can run in any thread.

    `draw(count, rng)` takes the random numbers for so many samples, and `to_shares` turns those
    into rows of sorted shares.
    """

    draw: Callable[[int, np.random.Generator], Any]
    to_shares: Callable[[Any], Floats]


class Sample(NamedTuple):
    """Sorted `shares` in [0, 1], with a `null` sampler unless they are plain uniform values."""

    shares: Floats
    null: NullSampler | None = None


# Rounded data may stand for several samples, one for each direction of rounding. A function of this
# type returns them, given whether the alternative is an increasing density.
Samples = Callable[[bool], Sequence[Sample]]


class Outcome(NamedTuple):
    """The test of some `shares` against a density that is monotone in one `direction`."""

    statistic: float
    pvalue: PValue
    shares: Floats
    direction: str


@dataclass(kw_only=True)
class Procedure:
    """The options that `uniformity_test` and `trend_test` share. `name` is the statistic's."""

    name: str
    alternative: str
    c: float
    method: str
    variant: str
    n_resamples: int
    workers: int

    def __post_init__(self) -> None:
        checks.option(self.alternative, "alternative", [*DIRECTIONS, TWO_SIDED])
        checks.option(self.method, "method", ["simulation", "asymptotic", "exact"])
        checks.option(self.variant, "variant", VARIANTS)
        self.c = checks.number(self.c, "c", least=0)
        self.n_resamples = checks.resamples(self.n_resamples)
        self.workers = worker_count(self.workers)

    @property
    def penalty(self) -> float | None:
        """The constant c, if the statistic uses it."""
        return self.c if self.name in ("P", "D") else None

    def for_a_warning(self) -> "Procedure":
        """Return a copy with fewer resamples, for a p-value that only decides whether to warn."""
        return replace(self, n_resamples=min(self.n_resamples, MOST_FOR_A_WARNING))

    def run(self, samples: Samples, rng: np.random.Generator) -> Outcome:
        """Test against the alternative. A two-sided test doubles the smaller of two p-values."""
        if self.alternative != TWO_SIDED:
            return self._one_sided(samples, self.alternative, rng)
        sides = [self._one_sided(samples, direction, rng) for direction in DIRECTIONS]
        smaller = min(sides, key=lambda outcome: outcome.pvalue.value)
        doubled = PValue(value=min(2 * smaller.pvalue.value, 1.0), mcse=2 * smaller.pvalue.mcse)
        return smaller._replace(pvalue=doubled)

    def _one_sided(self, samples: Samples, direction: str, rng: np.random.Generator) -> Outcome:
        """Test each sample that the data may stand for, and keep the largest p-value."""
        outcomes = [self._test(each, direction, rng) for each in samples(direction == "increasing")]
        return max(outcomes, key=lambda outcome: outcome.pvalue.value)

    def _test(self, sample: Sample, direction: str, rng: np.random.Generator) -> Outcome:
        n = len(sample.shares)
        increasing = direction == "increasing"
        statistic = float(self._statistics(sample.shares[None], increasing)[0])
        if self.method == "exact":
            # Crow's statistic is χ² on 2n degrees of freedom, and is small if the rate rises.
            tail = special.chdtr if increasing else special.chdtrc
            pvalue = PValue(float(tail(2 * n, statistic)))
        elif self.method == "asymptotic":
            pvalue = self._asymptotic_pvalue(statistic, n, rng)
        else:
            null = self._null_statistics(sample, increasing, rng)
            if self.name == "crow" and increasing:
                as_extreme = null <= statistic + _TIE
            else:
                as_extreme = null >= statistic - _TIE
            pvalue = PValue.from_count(np.count_nonzero(as_extreme), self.n_resamples)
        return Outcome(statistic, pvalue, sample.shares, direction)

    def _statistics(self, rows: Floats, increasing: bool) -> Floats:
        """Return the statistic of each row of shares."""
        if self.name == "crow":
            with np.errstate(divide="ignore"):
                return -2 * np.log(rows).sum(axis=1)
        return statistics_of(rows, self.name, self.c, increasing, to_one=self.variant == "remark2")

    def _null_statistics(
        self, sample: Sample, increasing: bool, rng: np.random.Generator
    ) -> Floats:
        """Return the statistics of `n_resamples` samples that are drawn under the null."""
        n, null = len(sample.shares), sample.null

        def draw(count: int) -> Any:
            if null is None:
                return sorted_uniforms(count, n, rng)
            return null.draw(count, rng)

        def compute(drawn: Any) -> Floats:
            if null is None:
                # Uniform samples have the same law when reflected, so none need be reflected.
                return self._statistics(drawn, is_defined_for_increasing(self.name))
            return self._statistics(null.to_shares(drawn), increasing)

        return in_batches(
            draw, compute, n_resamples=self.n_resamples, n=n, rng=rng, workers=self.workers
        )

    def _asymptotic_pvalue(self, statistic: float, n: int, rng: np.random.Generator) -> PValue:
        if self.name == "L":  # A uniform value has the mean ½ and the variance 1/12.
            return PValue(float(special.ndtr((0.5 - statistic) * math.sqrt(12 * n))))
        if self.name == "Z":  # Its logarithm has the mean −1 and the variance 1.
            return PValue(float(special.ndtr((-1 - statistic) * math.sqrt(n))))
        if self.name == "D":
            return PValue(limits.d_survival(statistic, self.c))
        return self._limit_pvalue_of_p(statistic, rng)

    def _limit_pvalue_of_p(self, statistic: float, rng: np.random.Generator) -> PValue:
        """Simulate the limit (10) of P, which is a bridge's energy plus an Exp(1) variable.

        The limit for the variant of Remark 2 is the energy alone.
        """
        if self.c == 0:
            raise ValueError("P has no limit at c=0; use c above 0, or method='simulation'")

        def energies_of(faces: tuple[Floats, Floats]) -> Floats:
            widths, rises = faces
            energies, _ = limits.lowered_majorant(widths, rises, self.c)
            return energies

        energies = in_batches(
            lambda count: limits.bridge_majorant(count, rng),
            energies_of,
            n_resamples=self.n_resamples,
            n=_VALUES_IN_A_BRIDGE,
            rng=rng,
            workers=self.workers,
        )
        if self.variant == "remark2":
            return PValue.from_count(np.count_nonzero(energies >= statistic), self.n_resamples)
        # Given the energy, this is the chance that the Exp(1) variable makes up the rest.
        chances = np.exp(np.minimum(energies - statistic, 0))
        return PValue(float(chances.mean()), float(chances.std() / math.sqrt(self.n_resamples)))
