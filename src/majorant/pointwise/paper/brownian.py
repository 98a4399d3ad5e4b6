"""𝔻 = ∫ (g² − g₀²) on a grid: the likelihood ratio of a Gaussian model with known variance."""

import math

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import blocks, pava


@kernel
def _minorant(increments: Floats, step: float) -> tuple[Floats, Floats]:
    """Return the rises and the widths of the faces of a path's convex minorant.

    A vertex is lower than all before it or all after it. Few points are, so only those are pooled.
    """
    n = len(increments)
    path, kept = np.empty(n + 1), np.empty(n + 2, np.int64)
    path[0], kept[0] = 0.0, 0
    # Records from the left fill `kept` from its front, and those from the right from its back. Each
    # index is written, and the place moves on only for a record: a branch would be unpredictable.
    front, level, lowest = 1, 0.0, 0.0
    for i in range(n):
        level += increments[i]
        path[i + 1], kept[front] = level, i + 1
        front += level < lowest
        lowest = min(lowest, level)
    back, lowest = n + 1, np.inf
    for i in range(n, kept[front - 1], -1):
        kept[back] = i
        back -= path[i] < lowest
        lowest = min(lowest, path[i])

    count = front + n - back
    rises, widths, before = np.empty(count), np.empty(count), 0
    for j in range(count):
        i = kept[j + 1] if j + 1 < front else kept[back + 2 + j - front]
        rises[j], widths[j], before = path[i] - path[before], (i - before) * step, i
    faces = blocks(pava(rises, widths), count)
    return faces.sums, faces.weights


@kernel
def slope_discrepancy(increments: Floats, step: float) -> float:
    """Return 𝔻 for one path, from its increments on a grid that is symmetric about 0.

    The free minorant is the minorant of the two one-sided ones, so it costs no second pass.
    """
    half = len(increments) // 2
    left_rises, left_widths = _minorant(increments[:half], step)
    right_rises, right_widths = _minorant(increments[half:], step)
    faces = len(left_rises) + len(right_rises)
    rises, widths, total = np.empty(faces), np.empty(faces), 0.0
    for j in range(faces):
        k = j - len(left_rises)
        rises[j] = left_rises[j] if k < 0 else right_rises[k]
        widths[j] = left_widths[j] if k < 0 else right_widths[k]
        if (rises[j] < 0) == (k < 0):  # The constraint sets the other slopes to 0.
            total -= rises[j] ** 2 / widths[j]
    _, free_rises, free_widths = blocks(pava(rises, widths), faces)
    for j in range(len(free_rises)):
        total += free_rises[j] ** 2 / free_widths[j]
    return max(total, 0.0)


def grid(step: float, window: float) -> Floats:
    """Return the multiples of `step` from −window to window."""
    half = round(window / step)
    return step * np.arange(-half, half + 1, dtype=np.float64)


def path_increments(drift: Floats, step: float, rng: np.random.Generator) -> Floats:
    """The increments of W plus a function, given the function's own."""
    return rng.standard_normal(len(drift)) * math.sqrt(step) + drift


@kernel
def discrepancies(drift: Floats, step: float, count: int, rng: np.random.Generator) -> Floats:
    """`slope_discrepancy` for each of `count` calls of `path_increments`.

    numba draws the same normal numbers as NumPy, in two thirds of the time.
    """
    found, increments, deviation = np.empty(count), np.empty(len(drift)), math.sqrt(step)
    for path in range(count):
        for i in range(len(drift)):
            increments[i] = rng.standard_normal() * deviation + drift[i]
        found[path] = slope_discrepancy(increments, step)
    return found
