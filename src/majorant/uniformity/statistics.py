"""The penalized estimate of a decreasing density on (0, 1), and the statistics P, D, L and Z.

The penalty is α = β = c/√n. The estimate f̂ is the slope of the least concave majorant of a
diagram with the points (α + γ̂ x_j, C_j), where γ̂ is a Lagrange multiplier. `to_one` chooses the
variant of Remark 2, which penalizes f(1) in place of f(x_n).
"""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.hull import concave_majorant

DIRECTIONS = ["decreasing", "increasing"]
VARIANTS = ["standard", "remark2"]


@kernel
def _diagram_heights(n: int, c: float, to_one: bool) -> Floats:
    """Return 0 and then each C_j, which is j/n, with the extra mass β added to the last.

    Remark 2 puts that mass at 1 rather than at x_n, so its diagram has one more point.
    """
    heights = np.empty(n + 2 if to_one else n + 1)
    for j in range(n + 1):
        heights[j] = j / n
    heights[-1] = 1 + c / math.sqrt(n)
    return heights


@kernel
def _multiplier(x: Floats, heights: Floats, alpha: float) -> float:
    """Return γ̂ of Proposition 1.

    It is the least positive root, over j, of x_j γ² + (α − (1 + β) x_j) γ + α (C_j − 1 − β).
    """
    if alpha == 0:
        return 1.0
    total = heights[-1]
    last = x[-1] if len(heights) == len(x) + 1 else 1.0
    if last <= alpha / total:
        return 1 / len(x)
    gamma = total - alpha / last
    for j in range(len(heights) - 2):
        linear = alpha - total * x[j]
        constant = alpha * (heights[j + 1] - total)
        has_smaller_root = (x[j] * gamma + linear) * gamma + constant > 0
        if has_smaller_root:
            root = math.sqrt(linear * linear - 4 * x[j] * constant)
            # Of the two forms of the quadratic formula, this takes the one that does not cancel.
            gamma = -2 * constant / (linear + root) if linear > 0 else (root - linear) / (2 * x[j])
    return gamma


@kernel
def _fit(x: Floats, heights: Floats, alpha: float, places: Floats) -> tuple[Integers, float]:
    """Return the vertices of the majorant that gives (1), and γ̂.

    The diagram's abscissae are written into `places`.
    """
    gamma = _multiplier(x, heights, alpha)
    places[0] = 0.0
    places[-1] = alpha + gamma
    for j in range(len(x)):
        places[j + 1] = alpha + gamma * x[j]
    return concave_majorant(places, heights), gamma


@kernel
def penalized_estimate(x: Floats, c: float, to_one: bool) -> tuple[Floats, Floats, float]:
    """Return the right end of each step of f̂, the height of each, and γ̂, for sorted x."""
    n = len(x)
    heights = _diagram_heights(n, c, to_one)
    places = np.empty(len(heights))
    vertices, gamma = _fit(x, heights, c / math.sqrt(n), places)
    ends = np.ones(len(vertices) - 1)
    slopes = np.empty(len(vertices) - 1)
    for j in range(len(ends)):
        left, right = vertices[j], vertices[j + 1]
        slopes[j] = (heights[right] - heights[left]) / (places[right] - places[left])
        if right <= n:
            ends[j] = x[right - 1]
    return ends, slopes, gamma


@kernel
def penalized_statistics(samples: Floats, c: float, to_one: bool) -> tuple[Floats, Floats]:
    """Return P of (2) and D of (4), for each row of sorted values.

    P is the penalized log likelihood ratio of f̂ to the uniform density. D is √n times the greatest
    distance between their cdfs, which is reached at the end of a step.
    """
    count, n = samples.shape
    alpha = c / math.sqrt(n)
    heights = _diagram_heights(n, c, to_one)
    places = np.empty(len(heights))
    p = np.empty(count)
    d = np.empty(count)
    for row in range(count):
        x = samples[row]
        vertices, _ = _fit(x, heights, alpha, places)
        loglik = cdf = distance = start = 0.0
        for j in range(len(vertices) - 1):
            left, right = vertices[j], vertices[j + 1]
            mass = heights[right] - heights[left]
            end = x[right - 1] if right <= n else 1.0
            slope = mass / (places[right] - places[left])
            loglik += mass * math.log(slope)
            if j == 0 and alpha > 0:
                loglik -= alpha * (slope - 1)
            # With no penalty, zeros are an atom: a step of no width and of infinite height.
            cdf += slope * (end - start) if alpha > 0 else mass
            distance = max(distance, abs(cdf - end))
            start = end
        p[row] = n * loglik
        d[row] = math.sqrt(n) * max(distance, abs(cdf - 1))
    return p, d


def statistics_of(samples: Floats, name: str, c: float, increasing: bool, to_one: bool) -> Floats:
    """Return the named statistic of each sorted row. Large values favour the alternative.

    P and D are defined for a decreasing alternative and L and Z for an increasing one. For the
    other direction x becomes 1 − x (Remark 1).
    """
    if increasing != is_defined_for_increasing(name):
        samples = 1 - samples[:, ::-1]
    if name == "L":
        return samples.mean(axis=1)
    if name == "Z":
        with np.errstate(divide="ignore"):
            return np.log(samples).mean(axis=1)
    p, d = penalized_statistics(samples, c, to_one)
    return p if name == "P" else d


def is_defined_for_increasing(name: str) -> bool:
    """Return whether the statistic tests against an increasing density without reflecting x."""
    return name in ("L", "Z")
