"""The public test of exponentiality against a change in aging, and its result."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.aging import limit, statistics
from majorant.aging.lifetimes import Lifetimes, checked_lifetimes, is_coarse
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import MOST_FOR_A_WARNING, PValue, in_batches
from majorant.common.results import HypothesisTest
from majorant.common.threads import worker_count
from majorant.recorded.directions import recordings_to_test
from majorant.recorded.notes import KEPT, notes_on, notes_on_test
from majorant.recorded.recording import NOT_STATED, Recording
from majorant.recorded.validity import warn_of_ties

# Rounded samples give a statistic ties. Values this close count as tied, since floating-point error
# would otherwise split them.
_TIE = 1e-12
SHAPES = ["nbue-nwue", "nwue-nbue"]


class Curves:
    """The curves behind a result, for plotting: `ttt` and `psi` at each of `p` = 0, 1/n, … 1."""

    sample: Floats

    @property
    def p(self) -> Floats:
        """The shares 0, 1/n, … 1, at which the two curves are given."""
        return np.linspace(0, 1, len(self.sample) + 1)

    @property
    def ttt(self) -> Floats:
        """The scaled total time on test at each of `p`."""
        return np.append(0, statistics.total_time_on_test(self.sample))

    @property
    def psi(self) -> Floats:
        """The paper's function ψ at each of `p`. Its optimum estimates the change."""
        return statistics.psi(self.ttt[1:], self.p)


@dataclass(frozen=True, repr=False)
class AgingTest(HypothesisTest, Curves):
    """`sample` is what was tested. `rounding` is the width that the data were recorded to, `ties`
    counts values that repeat an earlier one, and `notes` says what was done about them. `mcse` is
    the p-value's Monte Carlo standard error."""

    alternative: str
    method: str
    sample: Floats = field(repr=False, compare=False)
    rounding: float | None = None
    ties: int = field(default=0, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    mcse: float | None = field(default=None, repr=False)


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
    workers: int = 1,
) -> AgingTest:
    """Test that uncensored lifetimes are exponential, against one change in their aging.

    x: independent lifetimes, none of them censored.
    alternative: "nbue-nwue", where the mean residual life is first below the mean and then above
        it, and large statistics count; or "nwue-nbue", the reverse, where very negative ones do.
    n_resamples: how many samples simulate the null law.
    rng: a seed or generator, for those.
    method: "simulation" of the exact null law, or "asymptotic".
    p0: the share that fails before the change, if known. It makes this Klefsjö's test.
    rounding: the width to which x was rounded. By default it is found from x; 0 takes x as exact.
        A fixed rule places values in their rounding intervals, in the null samples too.
    rounding_mode: "nearest", "down" or "up". By default the p-value holds for each, and on an even
        grid that takes setting any zeros aside.
    workers: the number of cores to use, or -1 for all. The p-value is the same for any number.

    It assumes independent, uncensored lifetimes that are exact, or rounded to an even grid or to
    significant figures.

    >>> x = np.random.default_rng(1).lognormal(sigma=0.6, size=80)
    >>> aging_test(x, rng=2).pvalue < 0.01
    True
    """
    checks.option(alternative, "alternative", SHAPES)
    checks.option(method, "method", ["simulation", "asymptotic"])
    if p0 is not None and not 0 < checks.number(p0, "p0") < 1:
        raise ValueError(f"p0 must lie strictly between 0 and 1, not {p0}")
    recording = checked_lifetimes(x, rounding, rounding_mode)
    procedure = _Procedure(
        maximum=alternative == "nbue-nwue",
        p0=p0,
        method=method,
        n_resamples=checks.resamples(n_resamples),
        workers=worker_count(workers),
    )
    generator = np.random.default_rng(rng)

    def retest(other: Recording) -> float:
        return procedure.for_a_warning().run_rounded(other, generator).pvalue.value

    if is_coarse(recording):
        outcome = procedure.run_rounded(recording, generator)
        notes = notes_on_test(recording, tested=outcome.lifetimes.recording or recording)
        warn_of_ties(recording, outcome.pvalue.value, retest)
    else:
        outcome = procedure.run(Lifetimes(recording.values), generator)
        notes = notes_on(recording, KEPT)
        warn_of_ties(recording, outcome.pvalue.value)
    return AgingTest(
        statistic=outcome.statistic,
        pvalue=outcome.pvalue.value,
        mcse=outcome.pvalue.mcse,
        name="T" if p0 is None else "Klefsjö",
        n=len(outcome.lifetimes.values),
        alternative=alternative,
        method=method,
        sample=outcome.lifetimes.values,
        rounding=recording.rounding,
        ties=recording.ties,
        notes=notes,
    )


class _Outcome(NamedTuple):
    statistic: float
    pvalue: PValue
    lifetimes: Lifetimes


@dataclass(frozen=True)
class _Procedure:
    """The options of `aging_test`. `maximum` says whether large statistics count."""

    maximum: bool
    p0: float | None
    method: str
    n_resamples: int
    workers: int

    def for_a_warning(self) -> _Procedure:
        """Return a copy with fewer resamples, for a p-value that only decides whether to warn."""
        return replace(self, n_resamples=min(self.n_resamples, MOST_FOR_A_WARNING))

    def run(self, lifetimes: Lifetimes, rng: np.random.Generator) -> _Outcome:
        """Test one sample, which is exact or has been placed."""
        statistic = float(self._statistics(lifetimes.values[None])[0])
        sign = 1 if self.maximum else -1
        if self.method == "simulation":
            null = self._null_statistics(lifetimes, rng)
            as_extreme = sign * null >= sign * statistic - _TIE
            pvalue = PValue.from_count(np.count_nonzero(as_extreme), self.n_resamples)
        elif self.p0 is None:
            pvalue = PValue(limit.supremum_survival(sign * statistic))
        else:
            score = sign * statistic / limit.standard_deviation(self.p0)
            pvalue = PValue(float(special.ndtr(-score)))
        return _Outcome(statistic, pvalue, lifetimes)

    def run_rounded(self, recording: Recording, rng: np.random.Generator) -> _Outcome:
        """Test rounded lifetimes under each direction needed, and keep the largest p-value."""
        # The exponential law has no memory, so cutting off its start leaves it unchanged.
        recordings = recordings_to_test(recording, may_cut_start=True, fewest=2)
        outcomes = [self.run(Lifetimes.placed(each), rng) for each in recordings]
        return max(outcomes, key=lambda outcome: outcome.pvalue.value)

    def _statistics(self, samples: Floats) -> Floats:
        """Return T, or Klefsjö's statistic if p₀ is known, for each sorted row."""
        if self.p0 is not None:
            return statistics.klefsjo(samples, self.p0)
        t_statistics, _, _ = statistics.extrema(samples, self.maximum)
        return t_statistics

    def _null_statistics(self, lifetimes: Lifetimes, rng: np.random.Generator) -> Floats:
        """Return the statistics of `n_resamples` exponential samples, treated as the data were."""
        n = len(lifetimes.values)

        def draw(count: int) -> Floats:
            return rng.standard_exponential((count, n))

        def compute(exponentials: Floats) -> Floats:
            return self._statistics(lifetimes.null_samples(exponentials))

        return in_batches(
            draw, compute, n_resamples=self.n_resamples, n=n, rng=rng, workers=self.workers
        )
