"""`aging_test`."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.aging import limit, statistics
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import in_batches, monte_carlo_pvalue
from majorant.common.results import HypothesisTest

SHAPES = ["nbue-nwue", "nwue-nbue"]


class Curves:
    """The curves behind a result, for plotting: `ttt` and `psi` at each of `p` = 0, 1/n, … 1."""

    sample: Floats

    @property
    def p(self) -> Floats:
        return np.linspace(0, 1, len(self.sample) + 1)

    @property
    def ttt(self) -> Floats:
        return np.append(0, statistics.total_time_on_test(self.sample))

    @property
    def psi(self) -> Floats:
        return statistics.psi(self.ttt[1:], self.p)


@dataclass(frozen=True, repr=False)
class AgingTest(HypothesisTest, Curves):
    alternative: str
    method: str
    sample: Floats = field(repr=False, compare=False)


def sorted_lifetimes(x: ArrayLike) -> Floats:
    lifetimes = checks.sample(x, "x", at_least=2, nonnegative=True)
    lifetimes.sort()
    if lifetimes[-1] == 0:
        raise ValueError("x needs a positive lifetime, but all are zero")
    return lifetimes


def aging_test(
    x: ArrayLike,
    *,
    alternative: str = "nbue-nwue",
    n_resamples: int = 9999,
    rng: Any = None,
    method: str = "simulation",
    p0: float | None = None,
) -> AgingTest:
    """Test that uncensored lifetimes are exponential, against one change in their aging.

    alternative: "nbue-nwue", where the mean residual life is first below the mean and then above
        it, and large statistics count; or "nwue-nbue", the reverse, where very negative ones do.
    method: "simulation" of the exact null law, or "asymptotic".
    p0: the share that fails before the change, if known. It makes this Klefsjö's test.

    >>> x = np.random.default_rng(1).lognormal(sigma=0.6, size=80)
    >>> aging_test(x, rng=2).pvalue < 0.01
    True
    """
    checks.option(alternative, "alternative", SHAPES)
    checks.option(method, "method", ["simulation", "asymptotic"])
    if p0 is not None and not 0 < checks.number(p0, "p0") < 1:
        raise ValueError(f"p0 must lie strictly between 0 and 1, not {p0}")
    lifetimes, count = sorted_lifetimes(x), checks.resamples(n_resamples)
    n, sign = len(lifetimes), 1 if alternative == SHAPES[0] else -1

    def statistic(samples: Floats) -> Floats:
        if p0 is None:
            return statistics.extrema(samples, sign > 0)[0]
        return statistics.klefsjo(samples, p0)

    value = float(statistic(lifetimes[None])[0])
    if method == "simulation":
        generator = np.random.default_rng(rng)
        null = in_batches(
            lambda size: statistic(statistics.sorted_exponentials(size, n, generator)), count, n
        )
        pvalue = monte_carlo_pvalue(np.count_nonzero(sign * null >= sign * value - 1e-12), count)
    elif p0 is None:
        pvalue = limit.supremum_survival(sign * value)
    else:
        pvalue = float(special.ndtr(-sign * value / limit.standard_deviation(p0)))
    return AgingTest(
        value, pvalue, "T" if p0 is None else "Klefsjö", n, alternative, method, lifetimes
    )
