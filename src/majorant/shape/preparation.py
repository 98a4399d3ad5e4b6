"""Real data made fit for a test of a density: in standard units, and without point masses."""

import math
from dataclasses import dataclass, replace

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.validity import doubt
from majorant.densities.classes import DECREASING, LOG_CONCAVE
from majorant.recorded.reading import read
from majorant.recorded.recording import Recording


@dataclass(frozen=True)
class Prepared:
    """A recording, whose standard units are (value − origin) / unit."""

    recording: Recording
    origin: float
    unit: float

    def standard(self, values: Floats) -> Floats:
        return (values - self.origin) / self.unit

    def original(self, x: Floats) -> Floats:
        return x * self.unit + self.origin

    def cells(self, rng: np.random.Generator | None = None) -> tuple[Floats, Floats]:
        lower, upper = self.recording.cells(rng)
        return self.standard(lower), self.standard(upper)

    def spread(self, rng: np.random.Generator) -> Floats:
        """The sorted sample, with each value at a uniform place in its cell."""
        return np.sort(self.standard(self.recording.spread(rng)))

    def as_recorded(self, resample: Floats, rng: np.random.Generator) -> Floats:
        if self.recording.rounding is None:
            return resample
        return np.sort(self.standard(self.recording.as_recorded(self.original(resample), rng)))


def prepare(
    values: Floats,
    order: int | None,
    support: tuple[float, float],
    width: float | None,
    mode: str,
    fewest: int,
) -> Prepared:
    """`order` is the class, or None for a family. `width` and `mode` are the stated rounding."""
    x, (low, high) = np.sort(values), support
    if order is not None:
        checks.require(values >= low, values, "x", f"be at least {low:g} for this shape")
    if x[0] == x[-1]:
        raise ValueError("x needs at least two distinct values")
    recording = read(x, width, mode, low=min(low, x[0]), high=max(high, x[-1]))
    if x[0] < low or x[-1] > high:  # rounding may carry a value just past a family's bound
        recording = replace(recording, low=low, high=high)
        lower, upper = recording.cells()
        fits = np.isin(values, x[lower < upper]) | ((low <= values) & (values <= high))
        rule = f"be at least {low:g}" if values[fits.argmin()] < low else f"be at most {high:g}"
        checks.require(fits, values, "x", f"{rule} for this shape")
    if width == 0 and (recording.ties or (x[0] == low and order is not None)):
        raise ValueError("x has ties or zeros, which make the statistic infinite at rounding=0")
    if recording.in_mass.any():
        recording = _without_masses(recording, order)
    x = recording.values
    if len(x) < fewest or x[0] == x[-1]:
        raise ValueError(
            f"x needs at least {fewest} values, two of them distinct, besides any point mass"
        )
    recording.doubt_repeats()
    origin = low if math.isfinite(low) else float(x[len(x) // 2])
    return Prepared(recording, origin, float((np.abs(x - origin) / len(x)).sum()))


def _without_masses(recording: Recording, order: int | None) -> Recording:
    """A monotone density may rise without limit at zero, so a mass there is no surprise."""
    x, in_mass = recording.values, recording.in_mass
    at_start = (x == x[0]) & (x[0] - recording.low <= 1.01 * (recording.rounding or 0))
    # What is left of a grid's first cell would be too little for a convex or steep density.
    if order != DECREASING and (at_start & ~in_mass).any():
        recording = replace(recording, in_mass=in_mass & ~at_start)
    strange = recording.in_mass & ~(at_start & (order not in (None, LOG_CONCAVE)))
    if strange.any():
        places = ", ".join(f"{place:.6g}" for place in np.unique(x[strange])[:5])
        doubt(
            f"{strange.sum()} of {len(x)} values form a point mass at {places}, which no density "
            "has. They are set aside, so the answer is about the rest alone, and may not hold its "
            "level if they stand for other values, as at a cap; no option can mend that"
        )
    return recording.without_masses()
