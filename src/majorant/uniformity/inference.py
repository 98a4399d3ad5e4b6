"""The public tests of uniformity and of trend, and their result."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import HypothesisTest
from majorant.recorded.detection import detect_recording
from majorant.recorded.notes import KEPT, PLACED, notes_on
from majorant.recorded.recording import NOT_STATED, Recording
from majorant.recorded.validity import warn_of_ties
from majorant.uniformity import known_law, validity
from majorant.uniformity.estimate import PenalizedDensity as PenalizedDensity  # for old pickles
from majorant.uniformity.event_times import EventLog
from majorant.uniformity.pvalues import Outcome, Procedure, Sample
from majorant.uniformity.windows import checked_events

_METHODS = ["simulation", "asymptotic"]
_STATISTICS = ["P", "D", "L", "Z"]


@dataclass(frozen=True, repr=False)
class UniformityTest(HypothesisTest):
    """`sample` holds the sorted values in [0, 1] that were tested.

    `rounding` is the width that the data were recorded to, `ties` counts values that repeat an
    earlier one, and `notes` says what was done about them. A trend test may also have Crow's
    `beta`, and a number of `systems`, and names its `null`.

    `mcse` is the p-value's Monte Carlo standard error. `direction` is the alternative's, or for a
    two-sided test the one with the smaller p-value, to which the statistic belongs.
    """

    alternative: str
    method: str
    c: float | None
    sample: Floats = field(repr=False, compare=False)
    rounding: float | None = None
    ties: int = field(default=0, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    beta: float | None = None
    systems: int | None = None
    null: str | None = field(default=None, repr=False)
    direction: str | None = field(default=None, repr=False)
    mcse: float | None = field(default=None, repr=False)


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
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
    workers: int = 1,
) -> UniformityTest:
    """Test that x is uniform on (0, 1), or has the law `cdf`, against a monotone density.

    x: independent values.
    alternative: the density, relative to the null's, is "decreasing" or "increasing"; or either,
        with "two-sided", which doubles the smaller p-value.
    statistic: "P", the penalized likelihood ratio; "D", the distance of the penalized estimate's
        cdf; "L", the mean; or "Z", the mean logarithm. L and Z are those of 1 − x for a decreasing
        alternative, so that a large value always speaks against the null.
    c: the penalty of P and D. At 0 they are the W-test and the one-sided Kolmogorov–Smirnov test.
    cdf: the null law's, continuous and not fitted to x.
    n_resamples: how many samples simulate the null law.
    rng: a seed or generator, for those.
    method: "simulation" of the exact null law, or "asymptotic".
    variant: "remark2" penalizes f(1) in place of f(max x).
    rounding: the width to which x was rounded. By default it is found from x; 0 takes x as exact.
        Values are placed evenly in their rounding intervals, in the null samples too.
    rounding_mode: "nearest", "down" or "up". By default the p-value holds for each.
    workers: the number of cores to use, or -1 for all. The p-value is the same for any number.

    It assumes independent values that are exact, or rounded to an even grid or to significant
    figures, and a null law that is known in full.

    >>> uniformity_test([0.02, 0.05, 0.11, 0.13, 0.3, 0.41], rng=1).pvalue < 0.01
    True
    """
    checks.option(statistic, "statistic", _STATISTICS)
    checks.option(method, "method", _METHODS)
    procedure = Procedure(
        name=statistic,
        alternative=alternative,
        c=c,
        method=method,
        variant=variant,
        n_resamples=n_resamples,
        workers=workers,
    )
    values = checks.sample(x, "x")
    generator = np.random.default_rng(rng)
    shares = np.sort(known_law.checked_shares(values, cdf))
    values.sort()

    if cdf is None:
        recording = detect_recording(values, rounding, rounding_mode, low=0.0, high=1.0)
        if not recording.digits:
            return _test_as_event_times(values, recording, procedure, generator)
        cdf = np.asarray  # The uniform cdf leaves values as they are.
    else:
        recording = detect_recording(values, rounding, rounding_mode)
    if known_law.is_coarse(recording, cdf):
        return _test_rounded(recording, cdf, procedure, generator)

    if recording.grid:
        shares = known_law.off_the_bounds(shares, recording, cdf)
    outcome = procedure.run(lambda increasing: [Sample(shares)], generator)
    warn_of_ties(recording, outcome.pvalue.value)
    return _result(procedure, outcome, recording, notes_on(recording, KEPT))


def _test_as_event_times(
    values: Floats, recording: Recording, procedure: Procedure, rng: np.random.Generator
) -> UniformityTest:
    """Test values on (0, 1) as the times of a Poisson process in that window."""
    log = EventLog(checked_events(values, start=0.0, end=1.0), recording)
    outcome = procedure.run(log.poisson_samples, rng)
    validity.warn_of_tied_times(log, outcome, procedure, rng)
    return _result(procedure, outcome, recording, log.poisson_notes())


def _test_rounded(
    recording: Recording, cdf: known_law.Cdf, procedure: Procedure, rng: np.random.Generator
) -> UniformityTest:
    """Test coarsely rounded values against a known cdf."""

    def retest(other: Recording) -> float:
        samples = known_law.rounded_samples(other, cdf)
        return procedure.for_a_warning().run(samples, rng).pvalue.value

    outcome = procedure.run(known_law.rounded_samples(recording, cdf), rng)
    warn_of_ties(known_law.within_support(recording, cdf), outcome.pvalue.value, retest)
    notes = notes_on(recording, PLACED)
    if not recording.is_mode_stated:
        notes += ("The p-value allows for any direction; stating rounding_mode gives more power.",)
    return _result(procedure, outcome, recording, notes)


def trend_test(
    times: ArrayLike,
    *,
    end: float | Mapping[Any, float | None] | None = None,
    alternative: str = "increasing",
    statistic: str = "P",
    c: float = 0.2,
    n_resamples: int = 9999,
    rng: Any = None,
    start: float | Mapping[Any, float | None] | None = None,
    method: str = "simulation",
    variant: str = "standard",
    systems: ArrayLike | None = None,
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
    null: str = "poisson",
    workers: int = 1,
) -> UniformityTest:
    """Test that events come at a constant rate, against a monotone trend.

    times: those of the events, not the intervals between them.
    start, end: when watching began and ended: one time for all systems, or {label: time}. With no
        `start` it is 0, and events far from 0 raise a warning. With no `end`, a system's last event
        closes its window and is left out.
    systems: the label of each event's system. Each may have a rate of its own. Events are pooled
        as shares of their own windows, so a system with none adds nothing.
    alternative: the rate is "increasing" or "decreasing"; or either, with "two-sided".
    null: "poisson", for a Poisson process; or "renewal", for independent gaps of any one law. That
        null is simulated by permuting the gaps, or the counts of the periods.
    statistic: as for `uniformity_test`; or "crow", for a rate proportional to (t − start)^(β − 1).
        That is −2 Σ log(share), exactly χ² on 2n degrees of freedom, and the result has `beta`.
    rounding: the length of the periods that times are recorded in. By default it is found from
        them; 0 takes them as exact. The events of a period are placed evenly in it.
    rounding_mode: a time names the middle of its period ("nearest"), its start ("down") or its
        end ("up"). By default the p-value holds for each.
    c, n_resamples, rng, method, variant, workers: as for `uniformity_test`.

    It assumes that the windows do not depend on the events, and that systems are independent. Both
    nulls rule out seasons and other cycles, which can pass for a trend.

    >>> trend_test([40, 71, 83, 90, 95, 97, 99], end=100, rng=1).pvalue < 0.05
    True
    >>> fleet = {"systems": list("aaabb"), "end": {"a": 900, "b": 400, "c": 50}}
    >>> crow = trend_test([3, 41, 260, 8, 95], statistic="crow", alternative="decreasing", **fleet)
    >>> round(crow.beta, 2), round(crow.pvalue, 4)
    (0.33, 0.0006)
    """
    checks.option(statistic, "statistic", [*_STATISTICS, "crow"])
    checks.option(null, "null", ["poisson", "renewal"])
    checks.option(method, "method", _METHODS)
    is_renewal = null == "renewal"
    if is_renewal and method == "asymptotic":
        raise ValueError("null='renewal' permutes the gaps, so it needs method='simulation'")
    if statistic == "crow" and not is_renewal:
        method = "exact"
    procedure = Procedure(
        name=statistic,
        alternative=alternative,
        c=c,
        method=method,
        variant=variant,
        n_resamples=n_resamples,
        workers=workers,
    )
    slack = 0.0 if rounding is None else checks.number(rounding, "rounding", least=0)
    events = checked_events(times, start=start, end=end, systems=systems, slack=slack)
    generator = np.random.default_rng(rng)
    log = EventLog.of(events, rounding, rounding_mode)

    outcome = procedure.run(log.renewal_samples if is_renewal else log.poisson_samples, generator)
    beta = None
    if statistic == "crow":
        beta = _crows_beta(outcome, closing_events=int(events.is_closing().sum()))
    if start is None and validity.starts_long_after_zero(log, outcome.shares):
        validity.warn_of_default_start(log)
    elif not is_renewal:
        validity.warn_unless_poisson(log, outcome, procedure, generator)

    return _result(
        procedure,
        outcome,
        log.recording,
        notes=log.renewal_notes() if is_renewal else log.poisson_notes(),
        beta=beta,
        systems=None if systems is None else len(events.ends),
        null=null,
    )


def _crows_beta(outcome: Outcome, closing_events: int) -> float:
    """Return the maximum likelihood estimate n / −Σ log(share), whose n includes closing events."""
    if outcome.shares[0] == 0:
        raise ValueError(
            "an event at the very start makes Crow's statistic infinite. Leave it out if it opened "
            "the window, or pass the width that times are recorded to as rounding=WIDTH"
        )
    if outcome.statistic == 0:
        return np.inf
    return 2 * (len(outcome.shares) + closing_events) / outcome.statistic


def window_shares(times: ArrayLike, end: float | None, start: float = 0.0) -> Floats:
    """Return event times as sorted shares of their window. With no `end`, the last closes it."""
    return checked_events(times, start=start, end=end).shares()


def _result(
    procedure: Procedure,
    outcome: Outcome,
    recording: Recording,
    notes: tuple[str, ...],
    **fields_of_a_trend: Any,
) -> UniformityTest:
    return UniformityTest(
        statistic=outcome.statistic,
        pvalue=outcome.pvalue.value,
        mcse=outcome.pvalue.mcse,
        name=procedure.name,
        n=len(outcome.shares),
        alternative=procedure.alternative,
        direction=outcome.direction,
        method=procedure.method,
        c=procedure.penalty,
        sample=outcome.shares,
        rounding=recording.rounding,
        ties=recording.ties,
        notes=notes,
        **fields_of_a_trend,
    )
