"""The limits (10) and (11) of P and D."""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.isotonic.hull import concave_majorant

_FACES = 48  # those left out cover about exp(−48) of the unit interval


@kernel
def lowered_majorant(widths: Floats, rises: Floats, c: float) -> tuple[Floats, Floats]:
    """Half the integrated squared slope, and the height, of each row's path lowered by c.

    A path is given by its steps, runs from 0 to 0, and stays pinned at both ends.
    """
    count, steps = rises.shape
    energy, height = np.zeros(count), np.zeros(count)
    t, path = np.zeros(steps + 1), np.zeros(steps + 1)
    for row in range(count):
        kept, time, level = 1, 0.0, -c
        for i in range(steps - 1):
            time += widths[row % len(widths), i]
            level += rises[row, i]
            if level > 0:  # no other point can be on the majorant
                t[kept], path[kept] = time, level
                kept += 1
        t[kept], path[kept] = 1.0, 0.0
        vertices = concave_majorant(t[: kept + 1], path[: kept + 1])
        for j in range(1, len(vertices)):
            a, b = vertices[j - 1], vertices[j]
            energy[row] += (path[b] - path[a]) ** 2 / (t[b] - t[a]) / 2
            height[row] = max(height[row], path[b])
    return energy, height


def bridge_on_grid(count: int, steps: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The widths and rises of Brownian bridges on an even grid."""
    rises = rng.normal(scale=1 / math.sqrt(steps), size=(count, steps))
    return np.full((1, steps), 1 / steps), rises - rises.mean(axis=1, keepdims=True)


def bridge_majorant(count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The faces of the concave majorants of Brownian bridges, drawn exactly and with no grid.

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
    """Remark 3. The limit of D has an atom at 0."""
    return math.exp(-2 * (c + statistic) ** 2) if statistic > 0 else 1.0


def d_quantile(p: float, c: float) -> float:
    return max(0.0, math.sqrt(-math.log1p(-p) / 2) - c)
