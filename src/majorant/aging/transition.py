"""`aging_transition`."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.aging import intervals
from majorant.aging.crossing import crossing_pvalue
from majorant.aging.inference import SHAPES, Curves
from majorant.aging.lifetimes import Lifetimes, is_coarse, read_lifetimes
from majorant.aging.statistics import extremum
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import Interval, Result
from majorant.common.validity import LEVEL, warn
from majorant.recorded.recording import KEPT, NOT_STATED, Recording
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
    ) -> tuple[Interval, Interval]:
        """Intervals for p₀ and for t₀, given that there is a transition.

        confidence_level: that of each interval.
        method: "bootstrap" for percentile intervals, or "asymptotic" for the paper's, which cover
            too seldom at moderate n. Both are cut off at the ends of the parameter's range.
        rng, n_resamples: the bootstrap's seed or generator, and its size.

        >>> change = aging_transition(np.random.default_rng(1).lognormal(size=2000))
        >>> shares, times = change.intervals(rng=2)
        >>> times.low < change.time < times.high
        True
        """
        checks.option(method, "method", ["bootstrap", "asymptotic"])
        tail, count = (1 - checks.level(confidence_level)) / 2, checks.resamples(n_resamples)
        if not self.interior:
            raise ValueError(
                f"no {self.shape} transition was found: ψ has its optimum at "
                f"p = {self.quantile:g}, not inside (0, 1), so there is no interval to give"
            )
        generator, maximum = np.random.default_rng(rng), self.shape == SHAPES[0]
        lows, highs = [], []
        for sample in self._samples_by_direction():
            if method == "bootstrap":
                resampled = intervals.bootstrap(sample, maximum, count, generator)
                low, high = intervals.percentile_intervals(sample, resampled, tail)
            else:
                low, high = _asymptotic_intervals(sample, maximum, tail)
            lows.append(low)
            highs.append(high)
        if not np.isfinite(lows[0]).all():
            raise ValueError("ψ has too few points near p̂ to give a curvature; use the bootstrap")
        low = np.maximum(np.fmin.reduce(lows), 0)
        high = np.minimum(np.fmax.reduce(highs), [1, math.inf])
        if self.pvalue == 1:  # one end leans the wrong way, at every reach
            warn(
                f"the lifetimes show no sign of a {self.shape} crossing, so there may be "
                "nothing for these intervals to cover; no option can mend that"
            )
        return Interval(float(low[0]), float(high[0])), Interval(float(low[1]), float(high[1]))

    def _samples_by_direction(self) -> list[Floats]:
        """The intervals span those from each direction of rounding that is possible."""
        if self._rounded is None:
            return [self.sample]
        return [each.placed_evenly() for each in self._rounded.under_each_mode()]

    def quantile_interval(
        self,
        confidence_level: float = 0.95,
        *,
        method: str = "bootstrap",
        rng: Any = None,
        n_resamples: int = 999,
    ) -> Interval:
        """An interval for p₀; see `intervals`."""
        return self.intervals(confidence_level, method=method, rng=rng, n_resamples=n_resamples)[0]

    def time_interval(
        self,
        confidence_level: float = 0.95,
        *,
        method: str = "bootstrap",
        rng: Any = None,
        n_resamples: int = 999,
    ) -> Interval:
        """An interval for t₀; see `intervals`."""
        return self.intervals(confidence_level, method=method, rng=rng, n_resamples=n_resamples)[1]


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
    rounding: the width to which x was rounded. By default it is read from x; 0 takes x as exact.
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
    recording, maximum = read_lifetimes(x, rounding, rounding_mode), shape == SHAPES[0]
    is_rounded = is_coarse(recording)
    lifetimes, notes = recording.values, recording.notes(KEPT)
    if is_rounded:
        usual = recording.under(recording.mode_or_nearest)
        lifetimes = usual.placed_evenly()
        notes = replace(usual, mode=recording.mode).notes("placed evenly in their cells")
        if not recording.is_mode_stated:
            notes += (
                "The estimates take them as rounded to nearest. The p-value and the intervals "
                "allow for any direction.",
            )
    _, quantile, time = extremum(lifetimes, maximum)
    found, pvalue = 0 < quantile < 1, None
    if method == "evidence":
        retest = partial(_rounded_pvalue, maximum=maximum)
        pvalue = retest(recording) if is_rounded else crossing_pvalue(lifetimes, maximum)
        found = found and pvalue <= LEVEL
        warn_of_ties(recording, pvalue if found else 1.0, retest if is_rounded else None)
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


def _rounded_pvalue(recording: Recording, maximum: bool) -> float:
    """The largest over the directions of rounding that are possible."""
    readings = recording.under_each_mode()
    return max(crossing_pvalue(Lifetimes.placed(each).values, maximum) for each in readings)


def _asymptotic_intervals(x: Floats, maximum: bool, tail: float) -> tuple[Floats, Floats]:
    """The low and the high ends for (p₀, t₀) by Theorem 2, which are NaN if it does not apply."""
    _, quantile, time = extremum(x, maximum)
    errors = np.array(intervals.standard_errors(x, quantile, time))
    reach = np.where(np.isfinite(errors), -special.ndtri(tail) * errors, np.nan)
    centre = np.array([quantile, time])
    return centre - reach, centre + reach
