"""The limits (10) and (11) of P and D."""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.isotonic.hull import concave_majorant

# A bridge's majorant has infinitely many faces. Those beyond this many cover about exp(−48) of the
# unit interval.
_FACES = 48


@kernel
def lowered_majorant(widths: Floats, rises: Floats, c: float) -> tuple[Floats, Floats]:
    """Return the energy and the height of the concave majorant of each path, lowered by c.

    The energy is half the integral of the squared slope, as in (10), and the height is the maximum,
    as in (11). A path is a row of steps with these `widths` and `rises`, and one row of widths may
    serve all. It runs from 0 to 0, and stays pinned at both ends when it is lowered.
    """
    count, steps = rises.shape
    energy = np.zeros(count)
    height = np.zeros(count)
    t = np.zeros(steps + 1)
    path = np.zeros(steps + 1)
    for row in range(count):
        kept = 1
        time = 0.0
        level = -c
        for i in range(steps - 1):
            time += widths[row % len(widths), i]
            level += rises[row, i]
            if level > 0:  # No other point can be on the majorant.
                t[kept] = time
                path[kept] = level
                kept += 1
        t[kept] = 1.0
        path[kept] = 0.0
        vertices = concave_majorant(t[: kept + 1], path[: kept + 1])
        for j in range(1, len(vertices)):
            left, right = vertices[j - 1], vertices[j]
            energy[row] += (path[right] - path[left]) ** 2 / (t[right] - t[left]) / 2
            height[row] = max(height[row], path[right])
    return energy, height


def bridge_on_grid(count: int, steps: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Draw the widths and rises of the steps of Brownian bridges on an even grid."""
    rises = rng.normal(scale=1 / math.sqrt(steps), size=(count, steps))
    return np.full((1, steps), 1 / steps), rises - rises.mean(axis=1, keepdims=True)


def bridge_majorant(count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Draw the widths and rises of the faces of Brownian bridges' concave majorants, exactly.

    Their widths are the pieces of a stick broken at uniform points, and their rises are the
    bridge's increments over those widths; the majorant has them in order of falling slope.
    Lowering a bridge and lowering its majorant lead to the same majorant, so (10) needs no more.
    """
    cuts = rng.random((count, _FACES))
    widths = np.cumprod(1 - cuts, axis=1) * cuts / (1 - cuts)
    rises = np.sqrt(widths) * rng.standard_normal(widths.shape)
    rises -= widths * rises.sum(axis=1, keepdims=True)
    order = np.argsort(-rises / widths, axis=1)
    return np.take_along_axis(widths, order, 1), np.take_along_axis(rises, order, 1)


def d_survival(statistic: float, c: float) -> float:
    """Return the upper tail of the limit law of D, which has an atom at 0 (Remark 3)."""
    return math.exp(-2 * (c + statistic) ** 2) if statistic > 0 else 1.0


def d_quantile(p: float, c: float) -> float:
    """Return the quantile p of the limit law of D."""
    return max(0.0, math.sqrt(-math.log1p(-p) / 2) - c)
