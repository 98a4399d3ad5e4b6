"""Real data made fit for a test of a density: in standard units, and without point masses."""

import math
from dataclasses import dataclass, replace

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats, Integers
from majorant.common.validity import warn
from majorant.recorded.detection import detect_recording
from majorant.recorded.recording import Recording
from majorant.shape.nulls.base import ShapeClass


@dataclass(frozen=True)
class Prepared:
    """A recording, whose standard units are (value − origin) / unit."""

    recording: Recording
    origin: float
    unit: float

    @property
    def counts(self) -> Integers:
        """The number of times that each distinct value occurs."""
        return self.recording.distinct.counts

    def standard(self, values: Floats) -> Floats:
        return (values - self.origin) / self.unit

    def original(self, x: Floats) -> Floats:
        return x * self.unit + self.origin

    def rounding_intervals(self) -> tuple[Floats, Floats]:
        """Return the ends of each distinct value's rounding interval, in standard units."""
        lower, upper = self.recording.rounding_intervals
        return self.standard(lower), self.standard(upper)

    def intervals_holding(self, x: Floats) -> tuple[Floats, Floats]:
        """Return the ends of the rounding intervals that hold exact values, in standard units."""
        recording = self.recording
        grid, mode = recording.grid, recording.mode
        assert grid is not None
        lower, upper = grid.rounding_intervals(grid.recorded_position(self.original(x), mode), mode)
        if math.isfinite(recording.low):
            np.maximum(lower, recording.low, out=lower)
        if math.isfinite(recording.high):
            np.minimum(upper, recording.high, out=upper)
        return self.standard(lower), self.standard(upper)

    def without_grid(self) -> Floats:
        """Return the sample of a recording that has no grid, with any ties parted."""
        recording = self.recording
        is_inside = recording.low < recording.values[0] and recording.values[-1] < recording.high
        if is_inside and not recording.ties:
            return self.standard(recording.values)
        return self.standard(recording.placed_evenly())

    def spread(self, rng: np.random.Generator) -> Floats:
        """Return the sorted sample, with each value drawn uniformly in its rounding interval."""
        lower, upper = (end.repeat(self.counts) for end in self.rounding_intervals())
        return np.sort(upper - (upper - lower) * rng.random(len(lower)))

    def spread_alike(self, resample: Floats, rng: np.random.Generator) -> Floats:
        """Do the same for a resample, which is first rounded as the data were."""
        lower, upper = self.intervals_holding(resample)
        return np.sort(upper - (upper - lower) * rng.random(len(lower)))


def prepare(
    values: Floats,
    shape: ShapeClass | None,
    support: tuple[float, float],
    width: float | None,
    mode: str,
    fewest: int,
) -> Prepared:
    """Check the values, find how they were recorded, and set any point masses aside.

    `shape` is None for a family. `width` and `mode` are the stated rounding. The origin is the
    support's lower bound, a shape's upper bound, or else the median. The unit is the mean distance
    from it.
    """
    x, (low, high) = np.sort(values), support
    if shape is not None:
        checks.require(values >= low, values, "x", f"be at least {low:g} for this shape")
    if x[0] == x[-1]:
        raise ValueError("x needs at least two distinct values")
    recording = detect_recording(x, width, mode, low=min(low, x[0]), high=max(high, x[-1]))
    if x[0] < low or x[-1] > high:
        recording = replace(recording, low=low, high=high)
        _check_intervals_reach_support(values, recording)
    if width == 0 and (recording.ties or (x[0] == low and shape is not None)):
        raise ValueError("x has ties or zeros, which make the statistic infinite at rounding=0")
    if len(recording.masses):
        recording = _without_masses(recording, is_monotone=bool(shape and shape.is_monotone))
    x = recording.values
    if len(x) < fewest or x[0] == x[-1]:
        raise ValueError(
            f"x needs at least {fewest} values, two of them distinct, besides any point mass"
        )
    if math.isfinite(low):
        origin = low
    elif math.isfinite(high) and shape is not None:
        origin = high
    else:
        origin = float(x[len(x) // 2])
    return Prepared(recording, origin, float((np.abs(x - origin) / len(x)).sum()))


def _check_intervals_reach_support(values: Floats, recording: Recording) -> None:
    """Rounding may carry a value just past a family's bound, but not its whole interval."""
    low, high = recording.low, recording.high
    fits = (low <= values) & (values <= high)
    if recording.grid is not None:
        reaches = np.any([recording.is_possible(mode) for mode in recording.modes], axis=0)
        rank = np.argsort(np.argsort(values))
        fits |= reaches.repeat(recording.distinct.counts)[rank]
    rule = f"be at least {low:g}" if values[fits.argmin()] < low else f"be at most {high:g}"
    checks.require(fits, values, "x", f"{rule} for this shape")


def _without_masses(recording: Recording, is_monotone: bool) -> Recording:
    """A monotone density may rise without limit at zero, so a mass there is no surprise.

    In the first rounding interval it may even be part of such a density, and stays.
    """
    masses = recording.masses
    first_interval = 1.01 * (recording.step or 0)  # The hundredth allows for rounding errors.
    is_at_start = is_monotone & (masses - recording.low <= first_interval)
    if not is_at_start.all():
        places = " and ".join(f"{place:.6g}" for place in masses[~is_at_start])
        warn(
            f"the values have a point mass at {places}, which no density has. It is set aside, so "
            "the answer is about the rest alone, and may not hold its level if it stands for other "
            "values, as at a cap; no option can mend that"
        )
    if recording.step:
        recording = replace(recording, masses=masses[~is_at_start])
    return recording.without_masses()
