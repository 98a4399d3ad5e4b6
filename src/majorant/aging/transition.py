"""`aging_transition`."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.aging import intervals
from majorant.aging.crossing import crossing_pvalue
from majorant.aging.inference import SHAPES, Curves
from majorant.aging.lifetimes import in_order, nearest_exponential, placed, read_lifetimes
from majorant.aging.statistics import extremum
from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import Interval, Result
from majorant.common.validity import doubt
from majorant.recorded import choice
from majorant.recorded.loosening import doubt_rejection
from majorant.recorded.recording import NOT_STATED, Recording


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
        if method == "bootstrap":
            generator = np.random.default_rng(rng)
            resampled = intervals.bootstrap(self.sample, self.shape == SHAPES[0], count, generator)
            low, high = intervals.percentile_intervals(self.sample, resampled, tail)
        else:
            errors = np.array(intervals.standard_errors(self.sample, self.quantile, self.time))
            if not math.isfinite(errors.sum()):
                raise ValueError(
                    "ψ has too few points near p̂ to give a curvature; use the bootstrap"
                )
            centre, reach = np.array([self.quantile, self.time]), -special.ndtri(tail) * errors
            low, high = centre - reach, centre + reach
        low, high = np.maximum(low, 0), np.minimum(high, [1, math.inf])
        self._doubt_intervals(high - low)
        return Interval(float(low[0]), float(high[0])), Interval(float(low[1]), float(high[1]))

    def _doubt_intervals(self, lengths: Floats) -> None:
        if self.pvalue == 1:  # one end leans the wrong way, at every reach
            doubt(
                f"the lifetimes show no sign of a {self.shape} crossing, so there may be "
                "nothing for these intervals to cover; no option can mend that"
            )
        if recording := self._rounded:
            for mode in recording.open_modes[1:]:
                other = extremum(
                    in_order(recording.with_mode(mode).evenly()), self.shape == SHAPES[0]
                )
                if (np.abs(np.subtract(other[1:], (self.quantile, self.time))) > lengths / 8).any():
                    return recording.doubt_direction()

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
        Rounded values are spread evenly over their cells.
    rounding_mode: "nearest", "down" or "up". By default the evidence must hold under each
        direction that the data leave possible.

    >>> change = aging_transition(np.random.default_rng(1).lognormal(size=2000))
    >>> change.found, round(change.quantile, 2)
    (True, 0.33)
    """
    checks.option(shape, "shape", SHAPES)
    checks.option(method, "method", ("evidence", "paper"))
    (recording, coarse), maximum = read_lifetimes(x, rounding, rounding_mode), shape == SHAPES[0]
    lifetimes = in_order(recording.evenly()) if coarse else recording.values
    notes = recording.notes if coarse else recording.notes_if_kept
    _, quantile, time = extremum(lifetimes, maximum)
    found, pvalue = 0 < quantile < 1, None
    if method == "evidence":
        pvalue = (
            _rounded_pvalue(recording, maximum) if coarse else crossing_pvalue(lifetimes, maximum)
        )
        found = found and pvalue <= choice.LEVEL
        if found and recording.ties:
            _doubt_recording(recording, pvalue, maximum)
    estimate = quantile, time, found, shape, len(lifetimes), lifetimes, pvalue
    return Transition(
        *estimate, recording.rounding, recording.ties, notes, recording if coarse else None
    )


def _doubt_recording(recording: Recording, pvalue: float, maximum: bool) -> None:
    def pvalue_of(reading: Recording) -> float:
        return crossing_pvalue(placed(reading, reading.even_places()), maximum)

    def loosest_pvalue(reaches: Floats) -> float:
        return crossing_pvalue(nearest_exponential(reaches, recording.values.mean()), maximum)

    doubt_rejection(recording, pvalue, pvalue_of, loosest_pvalue)


def _rounded_pvalue(recording: Recording, maximum: bool) -> float:
    """The largest over the directions of rounding that are possible."""
    places = recording.even_places()
    pvalues = [
        crossing_pvalue(placed(recording.with_mode(mode), places), maximum)
        for mode in recording.open_modes
    ]
    if pvalues[0] <= choice.LEVEL < max(pvalues):
        recording.doubt_direction()
    return max(pvalues)
