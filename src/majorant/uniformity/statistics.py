"""The penalized estimate of a decreasing density on (0, 1), and the statistics P, D, L and Z."""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.hull import concave_majorant

DIRECTIONS = ["decreasing", "increasing"]
VARIANTS = ["standard", "remark2"]


@kernel
def _diagram_heights(n: int, c: float, to_one: bool) -> Floats:
    """0, then each C_j. Remark 2 (`to_one`) puts the extra mass β at 1 rather than at x_n."""
    heights = np.empty(n + 1 + to_one)
    for j in range(n + 1):
        heights[j] = j / n
    heights[-1] = 1 + c / math.sqrt(n)
    return heights


@kernel
def _multiplier(x: Floats, heights: Floats, alpha: float) -> float:
    """γ̂ (Proposition 1): the least root > 0 of x_j γ² + (α − (1+β) x_j) γ + α (C_j − 1 − β)."""
    if alpha == 0:
        return 1.0
    total = heights[-1]
    last = x[-1] if len(heights) == len(x) + 1 else 1.0
    if last <= alpha / total:
        return 1 / len(x)
    gamma = total - alpha / last
    for j in range(len(heights) - 2):
        linear, constant = alpha - total * x[j], alpha * (heights[j + 1] - total)
        if (x[j] * gamma + linear) * gamma + constant > 0:
            root = math.sqrt(linear * linear - 4 * x[j] * constant)
            gamma = -2 * constant / (linear + root) if linear > 0 else (root - linear) / (2 * x[j])
    return gamma


@kernel
def _fit(x: Floats, heights: Floats, alpha: float, places: Floats) -> tuple[Integers, float]:
    """(1), as the majorant of (α + γ̂ x_j, C_j). Fills `places`; returns the vertices and γ̂."""
    gamma = _multiplier(x, heights, alpha)
    places[0], places[-1] = 0.0, alpha + gamma
    for j in range(len(x)):
        places[j + 1] = alpha + gamma * x[j]
    return concave_majorant(places, heights), gamma


@kernel
def penalized_estimate(x: Floats, c: float, to_one: bool) -> tuple[Floats, Floats, float]:
    """For sorted x: the right end of each step of f̂, its height, and γ̂."""
    n = len(x)
    heights = _diagram_heights(n, c, to_one)
    places = np.empty(len(heights))
    vertices, gamma = _fit(x, heights, c / math.sqrt(n), places)
    ends, slopes = np.ones(len(vertices) - 1), np.empty(len(vertices) - 1)
    for j in range(len(ends)):
        a, b = vertices[j], vertices[j + 1]
        slopes[j] = (heights[b] - heights[a]) / (places[b] - places[a])
        if b <= n:
            ends[j] = x[b - 1]
    return ends, slopes, gamma


@kernel
def penalized_statistics(samples: Floats, c: float, to_one: bool) -> tuple[Floats, Floats]:
    """P of (2) and D of (4), for each row of sorted values."""
    count, n = samples.shape
    alpha, heights = c / math.sqrt(n), _diagram_heights(n, c, to_one)
    places, p, d = np.empty(len(heights)), np.empty(count), np.empty(count)
    for row in range(count):
        x = samples[row]
        vertices, _ = _fit(x, heights, alpha, places)
        loglik = cdf = distance = start = 0.0
        for j in range(len(vertices) - 1):
            a, b = vertices[j], vertices[j + 1]
            mass, end = heights[b] - heights[a], x[b - 1] if b <= n else 1.0
            slope = mass / (places[b] - places[a])
            loglik += mass * math.log(slope)
            if j == 0 and alpha > 0:
                loglik -= alpha * (slope - 1)
            cdf += slope * (end - start) if alpha > 0 else mass  # unpenalized, zeros are an atom
            distance, start = max(distance, abs(cdf - end)), end
        p[row], d[row] = n * loglik, math.sqrt(n) * max(distance, abs(cdf - 1))
    return p, d


def statistics_of(samples: Floats, name: str, c: float, increasing: bool, to_one: bool) -> Floats:
    """One statistic for each sorted row; large values favour the alternative.

    P and D are defined for a decreasing alternative and L and Z for an increasing one. For the
    other direction x becomes 1 − x (Remark 1).
    """
    if increasing == (name in "PD"):
        samples = 1 - samples[:, ::-1]
    if name == "L":
        return samples.mean(axis=1)
    if name == "Z":
        with np.errstate(divide="ignore"):
            return np.log(samples).mean(axis=1)
    return penalized_statistics(samples, c, to_one)["PD".index(name)]
