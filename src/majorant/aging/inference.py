"""`aging_test`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.aging import limit, statistics
from majorant.aging.lifetimes import exponential_masses, nearest_exponential, placed, read_lifetimes
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import in_batches, monte_carlo_pvalue
from majorant.common.results import HypothesisTest
from majorant.recorded import choice
from majorant.recorded.loosening import doubt_rejection
from majorant.recorded.recording import NOT_STATED, Recording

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
    """`sample` is what was tested. `rounding` is the width that the data were recorded to, `ties`
    counts values that repeat an earlier one, and `notes` says what was done about them."""

    alternative: str
    method: str
    sample: Floats = field(repr=False, compare=False)
    rounding: float | None = None
    ties: int = field(default=0, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)


def aging_test(
    x: ArrayLike,
    *,
    alternative: str = "nbue-nwue",
    n_resamples: int = 9999,
    rng: Any = None,
    method: str = "simulation",
    p0: float | None = None,
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
) -> AgingTest:
    """Test that uncensored lifetimes are exponential, against one change in their aging.

    x: independent lifetimes, none of them censored.
    alternative: "nbue-nwue", where the mean residual life is first below the mean and then above
        it, and large statistics count; or "nwue-nbue", the reverse, where very negative ones do.
    n_resamples: how many samples simulate the null law.
    rng: a seed or generator, for those and for spreading rounded values.
    method: "simulation" of the exact null law, or "asymptotic".
    p0: the share that fails before the change, if known. It makes this Klefsjö's test.
    rounding: the width to which x was rounded. By default it is read from x; 0 takes x as exact.
        Each rounded value is drawn from the fitted exponential law within its cell.
    rounding_mode: "nearest", "down" or "up". By default, the one that fits that law best.

    >>> x = np.random.default_rng(1).lognormal(sigma=0.6, size=80)
    >>> aging_test(x, rng=2).pvalue < 0.01
    True
    """
    checks.option(alternative, "alternative", SHAPES)
    checks.option(method, "method", ["simulation", "asymptotic"])
    if p0 is not None and not 0 < checks.number(p0, "p0") < 1:
        raise ValueError(f"p0 must lie strictly between 0 and 1, not {p0}")
    recording, coarse = read_lifetimes(x, rounding, rounding_mode)
    count, generator = checks.resamples(n_resamples), np.random.default_rng(rng)
    n, sign = len(recording.values), 1 if alternative == SHAPES[0] else -1

    def statistic(samples: Floats) -> Floats:
        if p0 is None:
            return statistics.extrema(samples, sign > 0)[0]
        return statistics.klefsjo(samples, p0)

    readings, samples, notes = [recording], recording.values[None], recording.notes_if_kept
    if coarse:
        readings = choice.readings(recording.shuffled(generator), exponential_masses)
        places = generator.random(n)
        samples, notes = np.array([placed(each, places) for each in readings]), readings[0].notes

    values = statistic(samples)
    if method == "simulation":
        null = in_batches(
            lambda size: statistic(statistics.sorted_exponentials(size, n, generator)), count, n
        )

    def pvalue(value: float) -> float:
        if method == "simulation":
            return monte_carlo_pvalue(np.count_nonzero(sign * null >= sign * value - 1e-12), count)
        if p0 is None:
            return limit.supremum_survival(sign * value)
        return float(special.ndtr(-sign * value / limit.standard_deviation(p0)))

    def pvalue_of(reading: Recording) -> float:
        return pvalue(statistic(placed(reading, generator.random(n))[None])[0])

    def loosest_pvalue(reaches: Floats) -> float:
        return pvalue(statistic(nearest_exponential(reaches, samples.mean())[None])[0])

    pvalues = list(map(pvalue, values))
    if coarse:
        starts_at_zero = readings[0].cells()[0].min() < 1e-6 * (recording.rounding or 0)
        notes += choice.weigh_direction(readings, pvalues, bool(starts_at_zero))
    doubt_rejection(readings[0], pvalues[0], pvalue_of, loosest_pvalue)
    outcome = float(values[0]), pvalues[0], "T" if p0 is None else "Klefsjö", n
    return AgingTest(
        *outcome, alternative, method, samples[0], recording.rounding, recording.ties, notes
    )
