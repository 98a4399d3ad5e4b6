"""The ways to record a value. Each knows the steps to the next values that it could have given."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from majorant.common.arrays import Floats

# The share of the step below a value, and of the step above it, that its cell takes.
REACH = {"nearest": (0.5, 0.5), "down": (0.0, 1.0), "up": (1.0, 0.0)}


@dataclass(frozen=True, eq=False)
class Grids:
    """A value is rounded to one of the grids `anchors` + k `widths`, with chances `shares`.

    The widths ascend, and the first is 0 if some values are not rounded at all. A value within
    `tolerance` of a grid's point lies on it.
    """

    widths: Floats
    anchors: Floats
    shares: Floats
    tolerance: float = 0.0

    @classmethod
    def single(cls, width: float, anchor: float) -> "Grids":
        return cls(np.array([width]), np.array([anchor]), np.ones(1))

    @cached_property
    def width(self) -> float:
        """That of the grid which blurs the sample most."""
        return float(self.widths[np.argmax(self.shares * self.widths)])

    def likelihoods(self, x: Floats) -> Floats:
        """A column for each grid: the length of the stretch that it would record as x."""
        lengths = np.empty((*x.shape, len(self.widths)))
        lengths[..., 0] = max(self.widths[0] / self.width, 1e-12)
        for j in range(1, len(self.widths)):
            places = (x - self.anchors[j]) / self.widths[j]
            on_grid = np.abs(places - places.round()) <= self.tolerance / self.widths[j]
            lengths[..., j] = on_grid * (self.widths[j] / self.width)
        return lengths

    def steps(self, x: Floats, chances: Floats | None) -> tuple[Floats, Floats]:
        """A value on several grids is given to one by Bayes' rule, using uniform `chances`."""
        if chances is None:
            widths = np.broadcast_to(self.width, x.shape)
        else:
            odds = np.cumsum(self.likelihoods(x) * self.shares, axis=-1)
            widths = self.widths[(odds < chances[..., None] * odds[..., -1:]).sum(axis=-1)]
        return widths, widths

    def record(self, x: Floats, mode: str, rng: np.random.Generator) -> Floats:
        grid: NDArray[np.int64] | int = 0
        if len(self.widths) > 1:
            grid = rng.choice(len(self.widths), x.shape, p=self.shares)
        width, anchor = self.widths[grid], self.anchors[grid]
        steps = np.floor((x - anchor) / np.where(width > 0, width, self.width) + REACH[mode][0])
        return np.where(width > 0, anchor + width * steps, x)


@dataclass(frozen=True, eq=False)
class Points:
    """Each of the sorted `points` has steps of its own. Values elsewhere are not rounded.

    `digits` is their number of significant figures, if that is what gives the steps.
    """

    points: Floats
    below: Floats
    above: Floats
    width: float
    digits: int = 0

    def steps(self, x: Floats, chances: Floats | None) -> tuple[Floats, Floats]:
        at = np.minimum(np.searchsorted(self.points, x), len(self.points) - 1)
        is_point = self.points[at] == x
        return self.below[at] * is_point, self.above[at] * is_point

    def record(self, x: Floats, mode: str, rng: np.random.Generator) -> Floats:
        down, up = REACH[mode]
        starts, ends = self.points - down * self.below, self.points + up * self.above
        at = np.maximum(np.searchsorted(starts, x, "right") - 1, 0)
        return np.where((starts[at] <= x) & (x <= ends[at]), self.points[at], x)
