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
from majorant.recorded.choice import weigh_direction
from majorant.recorded.limits import doubt_raised
from majorant.recorded.loosening import doubt_cells, nearest_uniform
from majorant.recorded.recording import NOT_STATED, Recording
from majorant.recorded.regularity import is_irregular
from majorant.uniformity.estimate import PenalizedDensity as PenalizedDensity  # for old pickles
from majorant.uniformity.event_times import doubt_default_start, recorded_shares
from majorant.uniformity.pvalues import Procedure
from majorant.uniformity.shares import drawn_shares, fills_an_end, reached_shares, uniform_shares
from majorant.uniformity.windows import Events, events_of

_STATISTICS = ["P", "D", "L", "Z"]


@dataclass(frozen=True, repr=False)
class UniformityTest(HypothesisTest):
    """`sample` holds the sorted values in [0, 1] that were tested.

    `rounding` is the width that the data were recorded to, `ties` counts values that repeat an
    earlier one, and `notes` says what was done about them. A trend test may also have Crow's
    `beta`, and a number of `systems`.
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


def _result(
    how: Procedure, outcome: tuple[float, float], sample: Floats, **more: Any
) -> UniformityTest:
    described = *outcome, how.name, len(sample), how.alternative, how.method, how.penalty
    return UniformityTest(*described, sample, **more)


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
    alternative: the density, relative to the null's, is "decreasing" or "increasing".
    statistic: "P", the penalized likelihood ratio; "D", the distance of the penalized estimate's
        cdf; "L", the mean; or "Z", the mean logarithm. L and Z are those of 1 − x for a decreasing
        alternative, so that a large value always speaks against the null.
    c: the penalty of P and D. At 0 they are the W-test and the one-sided Kolmogorov–Smirnov test.
    cdf: the null law's, continuous and not fitted to x.
    n_resamples: how many samples simulate the null law.
    rng: a seed or generator, for those and for spreading rounded values.
    method: "simulation" of the exact null law, or "asymptotic".
    variant: "remark2" penalizes f(1) in place of f(max x).
    rounding: the width to which x was rounded. By default it is read from x; 0 takes x as exact.
        Each rounded value is drawn from the null law within its cell.
    rounding_mode: "nearest", "down" or "up". By default, the one that fits the null law best.

    >>> uniformity_test([0.02, 0.05, 0.11, 0.13, 0.3, 0.41], rng=1).pvalue < 0.01
    True
    """
    checks.option(statistic, "statistic", _STATISTICS)
    how = Procedure(statistic, alternative, c, method, variant, n_resamples)
    values, generator = checks.sample(x, "x"), np.random.default_rng(rng)
    rows, readings, notes = uniform_shares(
        values, cdf, rounding, rounding_mode, alternative == "decreasing", generator
    )
    outcomes = how.run(rows, generator)
    if len(readings) > 1:
        pvalues = [pvalue for _, pvalue in outcomes]
        notes += weigh_direction(readings, pvalues, fills_an_end(readings[0], cdf))

    def pvalue_of(reading: Recording) -> float:
        return how.second_look(drawn_shares(reading, cdf, generator.random(len(values))), generator)

    def loosest_pvalue(reaches: Floats) -> float:
        limits = reached_shares(readings[0].values, reaches, cdf)
        return how.second_look(nearest_uniform(limits), generator)

    if not doubt_raised(readings[0], outcomes[0][1], pvalue_of):
        doubt_cells(readings[0], outcomes[0][1], loosest_pvalue, ripples=cdf is not None)
    rounding, ties = readings[0].rounding, readings[0].ties
    return _result(how, outcomes[0], rows[0], rounding=rounding, ties=ties, notes=notes)


def window_shares(times: ArrayLike, end: float | None, start: float = 0.0) -> Floats:
    """Sorted event times as shares of their window. With no `end`, the last event closes it."""
    return events_of(times, start, end, None).shares()


def _doubt_times(
    events: Events, recording: Recording, pvalue: float, how: Procedure, rng: np.random.Generator
) -> None:
    def loosest_pvalue(reaches: Floats) -> float:
        return how.second_look(nearest_uniform(events.reached(reaches)), rng)

    doubt_cells(recording, pvalue, loosest_pvalue)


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
) -> UniformityTest:
    """Test that events come at a constant rate, against a monotone trend in a Poisson process.

    times: those of the events, not the intervals between them.
    start, end: when watching began and ended: one time for all systems, or {label: time}. With no
        `start` it is 0, and events far from 0 raise a warning. With no `end`, a system's last event
        closes its window and is left out.
    systems: the label of each event's system. Each may have a rate of its own. Events are pooled
        as shares of their own windows, so a system with none adds nothing.
    alternative: the rate is "increasing" or "decreasing".
    statistic: as for `uniformity_test`; or "crow", for a rate proportional to (t − start)^(β − 1).
        That is −2 Σ log(share), exactly χ² on 2n degrees of freedom, and the result has `beta`.
    rounding: the length of the periods that times are recorded in. By default it is read from
        them; 0 takes them as exact. Each event is placed at random within its period.
    rounding_mode: a time names the middle of its period ("nearest"), its start ("down") or its
        end ("up"). By default this is read from the ends of the window.
    c, n_resamples, rng, method, variant: as for `uniformity_test`.

    >>> trend_test([40, 71, 83, 90, 95, 97, 99], end=100, rng=1).pvalue < 0.05
    True
    >>> fleet = {"systems": list("aaabb"), "end": {"a": 900, "b": 400, "c": 50}}
    >>> crow = trend_test([3, 41, 260, 8, 95], statistic="crow", alternative="decreasing", **fleet)
    >>> round(crow.beta, 2), round(crow.pvalue, 4)
    (0.33, 0.0006)
    """
    checks.option(statistic, "statistic", [*_STATISTICS, "crow"])
    how = Procedure(statistic, alternative, c, method, variant, n_resamples)
    slack = 0.0 if rounding is None else checks.number(rounding, "rounding", least=0)
    events, generator = events_of(times, start, end, systems, slack), np.random.default_rng(rng)
    shares, closers, recording, notes = recorded_shares(
        events, rounding, rounding_mode, alternative == "decreasing", generator
    )
    if start is None and events.times[0] > 1.01 * (recording.rounding or 0):
        doubt_default_start(shares, events.times[0])
    if statistic == "crow" and shares[0] == 0:
        raise ValueError(
            "an event at the very start makes Crow's statistic infinite. Leave it out if it opened "
            "the window, or pass the width that times are recorded to as rounding=WIDTH"
        )
    count = None if systems is None else len(events.ends)
    rounding, ties = recording.rounding, recording.ties
    recording = replace(recording, low=events.starts.min())
    doubtful = (events, recording) if is_irregular(recording, ripples=False) else None
    del events, recording  # they hold a copy of the times
    (outcome,) = how.run(shares[None], generator)
    if doubtful:
        _doubt_times(*doubtful, outcome[1], how, generator)
    beta = None
    if statistic == "crow":
        beta = 2 * (len(shares) + closers) / outcome[0] if outcome[0] else np.inf
    return _result(
        how, outcome, shares, rounding=rounding, ties=ties, notes=notes, beta=beta, systems=count
    )
