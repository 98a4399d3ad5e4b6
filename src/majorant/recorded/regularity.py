"""Whether the counts bear out the cells that a sample was given, or these are only a guess.

The signs are taken on weak evidence, since they only call for a second look or a wider interval.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage, special

from majorant.common.arrays import Floats, Integers
from majorant.recorded import heaping
from majorant.recorded.recording import Recording
from majorant.recorded.rules import Grids, Points
from majorant.recorded.ties import has_holes

_CHANCE = 0.05  # of each sign, where the cells are right
_DEVIATE = -special.ndtri(_CHANCE)
_FEW = 3  # tied values, which mislead no test
_SPARSE = 20  # steps to each point, beyond which a grid is too fine to show a pattern

Stretch = tuple[Floats, Integers, float]  # points on an even grid, their counts, and its step


def is_irregular(recording: Recording, ripples: bool = True) -> bool:
    """`ripples` says whether a small pattern in the counts on a grid could mislead."""
    rule, width = recording.rule, recording.rounding
    if not recording.has_open_ties or recording.kind == "repeats":  # that has a warning of its own
        return False
    points, counts = recording.distinct
    if rule is None or width is None:
        return bool(counts.max() > _FEW)
    if isinstance(rule, Points) and not rule.digits:
        return bool(counts.max() >= _FEW)
    if is_piled(counts[::-1]) or recording.in_mass.any():
        return True
    if isinstance(rule, Points):
        below, above = rule.steps(points, None)
        alike = [(below == step) & (above == step) for step in np.unique(above)]
        stretches = [(points[at], counts[at], above[at][0]) for at in alike if at.any()]
    elif recording.kind == "mixed":
        return _belie(rule, points, counts)
    elif points[0] > 1.5 * width and is_piled(counts):
        return True
    else:
        stretches = [(points, counts, width)]
    if any(has_holes(*stretch) for stretch in stretches):
        return True
    return ripples and bool(_zigzags(stretches) or with_faint_heaps(recording))


def is_piled(counts: Integers) -> bool:
    """Whether the first count is clearly over half as much again as the next few lead up to."""
    if counts[0] <= _FEW or len(counts) < 3:
        return False
    near = counts[:6]
    half = (len(near) - 1) // 2
    inner, outer = near[1 : 1 + half].sum(), near[-half:].sum()
    rise = max((inner - math.sqrt(inner) / 2) / outer, 1) ** (1 / (len(near) - 1 - half))
    share = 1.5 / (1.5 + (rise ** -np.arange(1.0, len(near))).sum())
    return bool(special.bdtrc(near[0] - 1, near.sum(), share) < _CHANCE)


def _at_every_step(points: Floats, counts: Integers, step: float) -> Floats:
    """The counts, with zeros for the empty steps; or none, if nearly all are empty."""
    places = np.rint((points - points[0]) / step).astype(np.int64)
    is_dense = places[-1] <= _SPARSE * len(points)
    return np.bincount(places, counts).astype(float) if is_dense else np.empty(0)


def _zigzags(stretches: list[Stretch]) -> bool:
    """Whether the counts go up and down in turn more than a smooth density's do.

    Each count is scored against a third of its own and its two neighbours' total. By chance alone,
    the product of adjacent scores has mean −2/3, and adds about 3.2 to the variance of their sum.
    """
    excess = terms = 0.0
    for stretch in stretches:
        counts = _at_every_step(*stretch)
        totals = counts[:-2] + counts[1:-1] + counts[2:]
        scores = (3 * counts[1:-1] - totals) / np.sqrt(2 * np.maximum(totals, 1))
        full = (totals[:-1] > 1) & (totals[1:] > 1)
        excess -= (scores[:-1] * scores[1:] + 2 / 3)[full].sum()
        terms += full.sum()
    return bool(excess > _DEVIATE * math.sqrt(3.2 * terms))


def _belie(rule: Grids, points: Floats, counts: Integers) -> bool:
    """Whether the counts stray from these grids' shares of a smooth density, by Pearson's χ²."""
    fine, coarse = rule.widths[[0, -1]]
    multiples = coarse / rule.widths[1:]
    nested = np.allclose(multiples, multiples.round(), atol=0.01)
    if not nested or not heaping.explains(rule, points, counts, 4 * _CHANCE):
        return True
    if fine == 0:
        return bool((counts[rule.likelihoods(points)[:, 1:].sum(axis=1) == 0] > 1).any())
    seen = _at_every_step(points, counts, fine)[1:-1]  # an end's cell may be cut short
    weights = rule.likelihoods(points[0] + fine * np.arange(1, len(seen) + 1)) @ rule.shares
    near, near_weights = ndimage.gaussian_filter1d([seen, weights], coarse / fine / 2)
    expected = weights * near / near_weights
    seen, expected = seen[expected > 0.1], expected[expected > 0.1]
    excess = (((seen - expected) ** 2 - seen) / expected).sum()
    freedom_lost = len(seen) * fine / coarse
    return bool(excess + freedom_lost > _DEVIATE * math.sqrt(2 * len(seen)))


def with_faint_heaps(recording: Recording) -> Recording | None:
    """A grid read as heaped on round multiples of its step, if its counts hint at that."""
    if recording.kind != "grid" or not (width := recording.rounding):
        return None
    points, counts = recording.distinct
    if not (coarser := heaping.faint_grids(points, counts, width)):
        return None
    rule = heaping.mixture(points, counts, [(width, points[0]), *coarser], 0.1 * width)
    return replace(recording, kind="mixed", rule=rule) if len(rule.widths) > 1 else None


def other_reading(recording: Recording) -> Recording | None:
    """One that the counts leave open: faint heaps on a grid, or else cells that leave no gaps."""
    if recording.kind == "grid":
        return None if recording.stated[0] else with_faint_heaps(recording)
    if not is_irregular(recording):
        return None
    points, _ = recording.distinct
    gaps = np.pad(np.diff(points), 1, mode="edge")
    rule = Points(points, gaps[:-1], gaps[1:], recording.rounding or 0.0)
    return replace(recording, kind="varying", rule=rule)
