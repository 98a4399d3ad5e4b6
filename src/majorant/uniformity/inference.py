"""`uniformity_test` and `trend_test`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import HypothesisTest
from majorant.common.validity import LEVEL, warn
from majorant.recorded.detection import few
from majorant.recorded.reading import read
from majorant.recorded.recording import KEPT, NOT_STATED, PLACED, Recording
from majorant.recorded.validity import warn_of_ties
from majorant.uniformity import known_law
from majorant.uniformity.estimate import PenalizedDensity as PenalizedDensity  # for old pickles
from majorant.uniformity.event_times import EventLog, warn_of_default_start
from majorant.uniformity.pvalues import Outcome, Procedure, Sample, Samples
from majorant.uniformity.windows import events_of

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


def _result(how: Procedure, outcome: Outcome, recording: Recording, **more: Any) -> UniformityTest:
    return UniformityTest(
        statistic=outcome.statistic,
        pvalue=outcome.pvalue.value,
        mcse=outcome.pvalue.mcse,
        name=how.name,
        n=len(outcome.shares),
        alternative=how.alternative,
        direction=outcome.direction,
        method=how.method,
        c=how.penalty,
        sample=outcome.shares,
        rounding=recording.rounding,
        ties=recording.ties,
        **more,
    )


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
    rounding: the width to which x was rounded. By default it is read from x; 0 takes x as exact.
        Values are placed evenly in their rounding intervals, in the null samples too.
    rounding_mode: "nearest", "down" or "up". By default the p-value holds for each.

    It assumes independent values that are exact, or rounded to an even grid or to significant
    figures, and a null law that is known in full.

    >>> uniformity_test([0.02, 0.05, 0.11, 0.13, 0.3, 0.41], rng=1).pvalue < 0.01
    True
    """
    checks.option(statistic, "statistic", _STATISTICS)
    checks.option(method, "method", _METHODS)
    how = Procedure(statistic, alternative, c, method, variant, n_resamples)
    values, generator = checks.sample(x, "x"), np.random.default_rng(rng)
    shares = np.sort(known_law.checked_shares(values, cdf))
    values.sort()
    if cdf is None:
        recording = read(values, rounding, rounding_mode, low=0.0, high=1.0)
        if not recording.digits:
            log = EventLog(events_of(values, 0.0, 1.0, None), recording)
            outcome = how.run(log.poisson_samples, generator)
            _warn_of_times(log, outcome, how, generator)
            return _result(how, outcome, recording, notes=log.notes(is_renewal=False))
    else:
        recording = read(values, rounding, rounding_mode)

    law = cdf or np.asarray
    if not _is_coarse(recording, law):
        if recording.grid:  # a value on a bound stands for one just inside it
            shares = known_law.off_the_bounds(shares, recording, law)
        outcome = how.run(lambda increasing: [Sample(shares)], generator)
        warn_of_ties(recording, outcome.pvalue.value)
        return _result(how, outcome, recording, notes=recording.notes(KEPT))

    def retest(other: Recording) -> float:
        return how.for_a_warning().run(_rounded_samples(other, law), generator).pvalue.value

    outcome = how.run(_rounded_samples(recording, law), generator)
    warn_of_ties(known_law.within_support(recording, law), outcome.pvalue.value, retest)
    notes = recording.notes(PLACED)
    if not recording.is_mode_stated:
        notes += ("The p-value allows for any direction; stating rounding_mode gives more power.",)
    return _result(how, outcome, recording, notes=notes)


def _is_coarse(recording: Recording, cdf: known_law.Cdf) -> bool:
    if recording.grid is None or recording.is_width_stated:
        return recording.grid is not None
    cells = known_law.CellChances(recording, "nearest", cdf)
    chance = np.average(cells.chances, weights=cells.counts)
    return not known_law.is_too_fine(len(recording.values), chance)


def _rounded_samples(recording: Recording, cdf: known_law.Cdf) -> Samples:
    samples = known_law.samples_by_direction(recording, cdf, few(len(recording.values)))
    return lambda increasing: known_law.not_refuted(samples, increasing)


def window_shares(times: ArrayLike, end: float | None, start: float = 0.0) -> Floats:
    """Sorted event times as shares of their window. With no `end`, the last event closes it."""
    return events_of(times, start, end, None).shares()


def _warn_of_times(
    log: EventLog, outcome: Outcome, how: Procedure, rng: np.random.Generator
) -> None:
    def retest(recording: Recording) -> float:
        samples = log.without_lowest(recording).poisson_samples
        return how.for_a_warning().run(samples, rng).pvalue.value

    # Early times that were recorded as a later one leave empty periods, which pass for a rise.
    has_empty_start = log.recording.grid is not None and log.recording.steps_below > 1
    may_be_raised = has_empty_start and outcome.direction == "increasing"
    warn_of_ties(log.recording, outcome.pvalue.value, retest if may_be_raised else None)


def _rests_on_poisson(
    log: EventLog, outcome: Outcome, how: Procedure, rng: np.random.Generator
) -> bool:
    """Whether the gaps are too variable for a Poisson process, and a rejection needs it to be."""
    if outcome.pvalue.value > LEVEL or not len(log.gaps.gap) or not log.gaps.are_too_variable():
        return False
    permutation = replace(how.for_a_warning(), method="simulation")
    return permutation.run(log.renewal_samples, rng).pvalue.value > LEVEL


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
    rounding: the length of the periods that times are recorded in. By default it is read from
        them; 0 takes them as exact. The events of a period are placed evenly in it.
    rounding_mode: a time names the middle of its period ("nearest"), its start ("down") or its
        end ("up"). By default the p-value holds for each.
    c, n_resamples, rng, method, variant: as for `uniformity_test`.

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
    how = Procedure(statistic, alternative, c, method, variant, n_resamples)
    slack = 0.0 if rounding is None else checks.number(rounding, "rounding", least=0)
    events, generator = events_of(times, start, end, systems, slack), np.random.default_rng(rng)
    log = EventLog.of(events, rounding, rounding_mode)

    outcome = how.run(log.renewal_samples if is_renewal else log.poisson_samples, generator)
    beta = (
        _crows_beta(outcome, closing=int(events.closing().sum())) if statistic == "crow" else None
    )
    may_start_late = start is None and events.times[0] > 1.01 * (log.recording.rounding or 0)
    has_warned = may_start_late and warn_of_default_start(outcome.shares, events.times[0])
    if not (has_warned or is_renewal):
        _warn_unless_poisson(log, outcome, how, generator)
    count = None if systems is None else len(events.ends)
    notes = log.notes(is_renewal)
    return _result(how, outcome, log.recording, notes=notes, beta=beta, systems=count, null=null)


def _crows_beta(outcome: Outcome, closing: int) -> float:
    """The maximum likelihood estimate, which also counts the events that close a window."""
    if outcome.shares[0] == 0:
        raise ValueError(
            "an event at the very start makes Crow's statistic infinite. Leave it out if it opened "
            "the window, or pass the width that times are recorded to as rounding=WIDTH"
        )
    return 2 * (len(outcome.shares) + closing) / outcome.statistic if outcome.statistic else np.inf


def _warn_unless_poisson(
    log: EventLog, outcome: Outcome, how: Procedure, rng: np.random.Generator
) -> None:
    if log.recording.grid is None and len(log.recording.masses):
        warn(
            "many events share one time, which those of a Poisson process never do. If they come "
            "in batches, pass null='renewal'"
        )
    elif _rests_on_poisson(log, outcome, how, rng):
        warn(
            "the gaps between events vary too much for a Poisson process, and the rejection does "
            "not stand without that assumption. Pass null='renewal' to do without it"
        )
    else:
        _warn_of_times(log, outcome, how, rng)
