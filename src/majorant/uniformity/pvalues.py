"""The null laws of the statistics, for sorted values that are uniform under the null."""

import math
from copy import copy
from dataclasses import dataclass

import numpy as np
from scipy import special

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import in_batches, monte_carlo_pvalue, sorted_uniforms
from majorant.recorded.choice import SECOND_LOOK
from majorant.uniformity import limits
from majorant.uniformity.statistics import DIRECTIONS, VARIANTS, statistics_of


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
        checks.option(self.alternative, "alternative", DIRECTIONS)
        checks.option(self.method, "method", ["simulation", "asymptotic"])
        checks.option(self.variant, "variant", VARIANTS)
        self.c, self.count = checks.number(self.c, "c", least=0), checks.resamples(self.count)
        if self.name == "crow":
            self.method = "exact"

    @property
    def penalty(self) -> float | None:
        return self.c if self.name in ("P", "D") else None

    def run(self, samples: Floats, rng: np.random.Generator) -> list[tuple[float, float]]:
        """The statistic and the p-value of each row, all from one simulation of the null law."""
        name, c, n, to_one = self.name, self.c, samples.shape[1], self.variant == "remark2"
        increasing = self.alternative == "increasing"
        if name == "crow":
            tail = special.chdtr if increasing else special.chdtrc
            return [(x, float(tail(2 * n, x))) for x in (-2 * np.log(samples).sum(axis=1)).tolist()]
        values = statistics_of(samples, name, c, increasing, to_one).tolist()
        if self.method == "asymptotic":
            return [(x, _asymptotic_pvalue(name, x, n, c, to_one, self.count, rng)) for x in values]

        def draw(size: int) -> Floats:  # uniforms look the same reflected, so none need be
            return statistics_of(sorted_uniforms(size, n, rng), name, c, name in "LZ", to_one)

        null = in_batches(draw, self.count, n)
        exceeded = [np.count_nonzero(null >= x - 1e-12) for x in values]
        return [(x, monte_carlo_pvalue(k, self.count)) for x, k in zip(values, exceeded)]

    def second_look(self, sample: Floats, rng: np.random.Generator) -> float:
        """The p-value of another reading of the data."""
        again = copy(self)
        again.count = min(self.count, SECOND_LOOK)
        return again.run(sample[None], rng)[0][1]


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
