"""The public estimate of where aging changes, and its result, which gives intervals."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.aging.crossing import crossing_pvalue
from majorant.aging.inference import SHAPES, Curves
from majorant.aging.intervals import asymptotic_intervals, bootstrap_intervals
from majorant.aging.lifetimes import Lifetimes, checked_lifetimes, is_coarse
from majorant.aging.statistics import extremum
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import Interval, Result
from majorant.common.threads import worker_count
from majorant.common.validity import LEVEL, warn
from majorant.recorded.directions import under_each_direction
from majorant.recorded.notes import KEPT, notes_on
from majorant.recorded.recording import NOT_STATED, Recording
from majorant.recorded.validity import warn_of_ties


@dataclass(frozen=True, repr=False)
class Transition(Result, Curves):
    """The `time` t̂ at which aging changes, and the share `quantile` p̂ that fails before it.

    `found` says whether there is evidence of a crossing, and `pvalue` how much. If ψ's optimum is
    not `interior`, both estimates sit at an end of their range. `rounding`, `ties` and `notes` are
    as for `aging_test`.
    """

    quantile: float
    time: float
    found: bool
    shape: str
    n: int
    sample: Floats = field(repr=False, compare=False)
    pvalue: float | None = None
    rounding: float | None = None
    ties: int = field(default=0, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    _rounded: Recording | None = field(default=None, repr=False, compare=False)

    @property
    def interior(self) -> bool:
        """Whether the optimum of ψ lies inside (0, 1), and not at an end."""
        return 0 < self.quantile < 1

    def intervals(
        self,
        confidence_level: float = 0.95,
        *,
        method: str = "bootstrap",
        rng: Any = None,
        n_resamples: int = 999,
        workers: int = 1,
    ) -> tuple[Interval, Interval]:
        """Intervals for p₀ and for t₀, given that there is a transition.

        confidence_level: that of each interval.
        method: "bootstrap" for percentile intervals, or "asymptotic" for the paper's, which cover
            too seldom at moderate n. Both are cut off at the ends of the parameter's range.
        rng, n_resamples: the bootstrap's seed or generator, and its size.
        workers: the number of cores to use, or -1 for all. The intervals are the same for any.

        >>> change = aging_transition(np.random.default_rng(1).lognormal(size=2000))
        >>> shares, times = change.intervals(rng=2)
        >>> times.low < change.time < times.high
        True
        """
        checks.option(method, "method", ["bootstrap", "asymptotic"])
        tail = (1 - checks.level(confidence_level)) / 2
        n_resamples = checks.resamples(n_resamples)
        workers = worker_count(workers)
        if not self.interior:
            raise ValueError(
                f"no {self.shape} transition was found: ψ has its optimum at "
                f"p = {self.quantile:g}, not inside (0, 1), so there is no interval to give"
            )
        generator = np.random.default_rng(rng)
        maximum = self.shape == "nbue-nwue"
        by_direction = []
        for sample in self._samples_by_direction():
            if method == "bootstrap":
                found = bootstrap_intervals(
                    sample, maximum, tail, n_resamples=n_resamples, rng=generator, workers=workers
                )
            else:
                found = asymptotic_intervals(sample, maximum, tail)
            by_direction.append(found)

        first = by_direction[0]
        if not (math.isfinite(first.quantile.low) and math.isfinite(first.time.low)):
            raise ValueError("ψ has too few points near p̂ to give a curvature; use the bootstrap")
        if self.pvalue == 1:  # Every score of one end leans the wrong way.
            warn(
                f"the lifetimes show no sign of a {self.shape} crossing, so there may be "
                "nothing for these intervals to cover; no option can mend that"
            )
        for_quantile = _spanning([each.quantile for each in by_direction], highest=1)
        for_time = _spanning([each.time for each in by_direction], highest=math.inf)
        return for_quantile, for_time

    def _samples_by_direction(self) -> list[Floats]:
        """Return the lifetimes as placed under each direction of rounding that is possible."""
        if self._rounded is None:
            return [self.sample]
        return [each.placed_evenly() for each in under_each_direction(self._rounded)]

    def quantile_interval(
        self,
        confidence_level: float = 0.95,
        *,
        method: str = "bootstrap",
        rng: Any = None,
        n_resamples: int = 999,
        workers: int = 1,
    ) -> Interval:
        """An interval for p₀; see `intervals`."""
        for_quantile, _ = self.intervals(
            confidence_level, method=method, rng=rng, n_resamples=n_resamples, workers=workers
        )
        return for_quantile

    def time_interval(
        self,
        confidence_level: float = 0.95,
        *,
        method: str = "bootstrap",
        rng: Any = None,
        n_resamples: int = 999,
        workers: int = 1,
    ) -> Interval:
        """An interval for t₀; see `intervals`."""
        _, for_time = self.intervals(
            confidence_level, method=method, rng=rng, n_resamples=n_resamples, workers=workers
        )
        return for_time


def aging_transition(
    x: ArrayLike,
    *,
    shape: str = "nbue-nwue",
    method: str = "evidence",
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
) -> Transition:
    """Estimate where the mean residual life of uncensored lifetimes crosses their mean.

    x: independent lifetimes, none of them censored.
    shape: "nbue-nwue", if it is first below the mean and then above; or "nwue-nbue".
    method: when a transition counts as `found`. With "evidence", both sides of the crossing must
        show at the 5% level. With "paper", any optimum inside (0, 1) counts, which most
        exponential samples have. The estimates are the same.
    rounding: the width to which x was rounded. By default it is found from x; 0 takes x as exact.
        Rounded values are placed evenly in their rounding intervals.
    rounding_mode: "nearest", "down" or "up". By default the evidence and the intervals hold for
        each, and the estimates are those for "nearest".

    It assumes independent, uncensored lifetimes that are exact, or rounded to an even grid or to
    significant figures.

    >>> change = aging_transition(np.random.default_rng(1).lognormal(size=2000))
    >>> change.found, round(change.quantile, 2)
    (True, 0.33)
    """
    checks.option(shape, "shape", SHAPES)
    checks.option(method, "method", ("evidence", "paper"))
    recording = checked_lifetimes(x, rounding, rounding_mode)
    maximum = shape == "nbue-nwue"
    is_rounded = is_coarse(recording)
    if is_rounded:
        lifetimes, notes = _placed_for_estimates(recording)
    else:
        lifetimes, notes = recording.values, notes_on(recording, KEPT)

    _, quantile, time = extremum(lifetimes, maximum)
    found = 0 < quantile < 1
    pvalue = None
    if method == "evidence":
        if is_rounded:
            pvalue = _rounded_pvalue(recording, maximum)
            retest = partial(_rounded_pvalue, maximum=maximum)
        else:
            pvalue = crossing_pvalue(lifetimes, maximum)
            retest = None
        found = found and pvalue <= LEVEL
        # Only a transition that is found counts as a rejection.
        warn_of_ties(recording, pvalue if found else 1.0, retest)
    return Transition(
        quantile=quantile,
        time=time,
        found=found,
        shape=shape,
        n=len(lifetimes),
        sample=lifetimes,
        pvalue=pvalue,
        rounding=recording.rounding,
        ties=recording.ties,
        notes=notes,
        _rounded=recording if is_rounded else None,
    )


def _placed_for_estimates(recording: Recording) -> tuple[Floats, tuple[str, ...]]:
    """Return rounded lifetimes placed evenly, under the stated direction or nearest, and notes."""
    directed = recording.under(recording.mode_or_nearest)
    # The notes name a direction only if the user stated it.
    as_stated = replace(directed, mode=recording.mode)
    notes = notes_on(as_stated, "placed evenly in their rounding intervals")
    if not recording.is_mode_stated:
        notes += (
            "The estimates take them as rounded to nearest. The p-value and the intervals "
            "allow for any direction.",
        )
    return directed.placed_evenly(), notes


def _rounded_pvalue(recording: Recording, maximum: bool) -> float:
    """Return the largest p-value for a crossing, over the possible directions of rounding."""
    recordings = under_each_direction(recording)
    return max(crossing_pvalue(Lifetimes.placed(each).values, maximum) for each in recordings)


def _spanning(intervals: list[Interval], highest: float) -> Interval:
    """Return the least interval that holds these, within [0, highest]. NaN ends are passed over."""
    low = np.fmin.reduce([interval.low for interval in intervals])
    high = np.fmax.reduce([interval.high for interval in intervals])
    return Interval(float(max(low, 0)), float(min(high, highest)))
