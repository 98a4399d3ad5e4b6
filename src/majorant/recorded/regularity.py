"""Whether the counts bear out the cells that a sample was given, or these are only a guess.

The signs are taken on weak evidence, since they only call for a second look or a wider interval.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.recorded import heaping
from majorant.recorded.recording import Recording
from majorant.recorded.rules import Grids, Points
from majorant.recorded.ties import has_holes

_CHANCE = 0.05  # of each sign, where the cells are right
_CLEAR = 1e-4  # of a pile that is no ripple
_DEVIATE = -special.ndtri(_CHANCE)
_FEW = 3  # tied values, which mislead no test
_LONG = 40  # steps, in which heaps recur often enough to be told from ripples
_NEAR = 6  # points at an end, from which a pile is judged
_SPARSE = 20  # steps to each point, beyond which a grid is too fine to show a pattern

Stretch = tuple[Floats, Integers, float]  # points on an even grid, their counts, and its step


def is_irregular(recording: Recording, ripples: bool = True) -> bool:
    """`ripples` says whether a small pattern on one grid could mislead. Under a flat null it does
    not, since a wrong cell is then as full as the right one."""
    rule, width = recording.rule, recording.rounding
    if not recording.has_open_ties or recording.kind == "repeats":  # that has a warning of its own
        return False
    points, counts = recording.distinct
    if rule is None or width is None:
        return bool(counts.max() > _FEW)
    if isinstance(rule, Points) and not rule.digits:
        return recording.ties > _FEW
    if recording.in_mass.any() or _has_limit(recording, ripples):
        return True
    if isinstance(rule, Points):
        below, above = rule.steps(points, None)
        alike = [(below == step) & (above == step) for step in np.unique(above)]
        stretches = [(points[at], counts[at], above[at][0]) for at in alike if at.any()]
    elif recording.kind == "mixed":
        return _belie(rule, points, counts) or bool(with_faint_heaps(recording))
    else:
        stretches = [(points, counts, width)]
    if any(has_holes(*stretch) for stretch in stretches):
        return True
    if ripples:
        return _zigzags(stretches) or bool(with_faint_heaps(recording))
    return points[-1] - points[0] > _LONG * width and bool(with_faint_heaps(recording, _CHANCE / 5))


def _has_limit(recording: Recording, ripples: bool) -> bool:
    if is_piled(recording, -1, _CHANCE if ripples else _CLEAR):
        return True
    if recording.kind != "grid" or not stands_out(recording, 1 if ripples else 1.7):
        return False
    return math.isfinite(recording.low) or is_piled(recording, 0)


def stands_out(recording: Recording, margin: float = 1) -> bool:
    """Whether the lowest value is frequent, and has room below it for those that it may hide."""
    points, (first, *others) = recording.distinct[0], recording.distinct[1][:4]
    room = points[0] - (recording.low if math.isfinite(recording.low) else 0)
    is_frequent = first >= _FEW and first * len(others) > 1.2 * margin * sum(others)
    return bool(is_frequent and room > 1.5 * margin * (recording.rounding or 0))


def is_piled(recording: Recording, end: int, chance: float = _CHANCE) -> bool:
    """Whether the count at an end, 0 or −1, is clearly over half as much again as the next few
    lead up to."""
    points, near = (row[:: 1 if end == 0 else -1][:_NEAR] for row in recording.distinct)
    if near[0] <= _FEW:
        return False
    if recording.kind == "grid":
        places = np.rint(np.abs(points - points[0]) / recording.rounding).clip(max=_NEAR)
        near = np.bincount(places.astype(np.int64), near).astype(np.int64)[:_NEAR]
    if not (half := (len(near) - 1) // 2):
        return False
    inner, outer = near[1 : 1 + half].sum(), near[-half:].sum()
    rise = max((inner - math.sqrt(inner) / 2) / (outer + 1), 1) ** (1 / (len(near) - 1 - half))
    share = 1.5 / (1.5 + (rise ** -np.arange(1.0, len(near))).sum())
    return bool(special.bdtrc(near[0] - 1, near.sum(), share) < chance)


def _at_every_step(points: Floats, counts: Integers, step: float) -> Floats:
    """The counts, with zeros for the empty steps; or none, if nearly all are empty."""
    places = np.rint((points - points[0]) / step)
    if places[-1] > _SPARSE * len(points):
        return np.empty(0)
    return np.bincount(places.astype(np.int64), counts).astype(float)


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
    if (
        len(points) < heaping.FEWEST_POINTS
        or not nested
        or not heaping.explains(rule, points, counts, 4 * _CHANCE)
    ):
        return True
    # An end's cell may be cut short.
    seen = _at_every_step(points, counts, fine)[1:-1] if fine else np.empty(0)
    if not len(seen):  # the finest values should then be tied with none
        on_coarse = rule.likelihoods(points)[:, 1:].any(axis=1)
        return bool((counts[~on_coarse] > 1).any())
    from scipy import ndimage  # slow to import, and only heaped data need it

    weights = rule.likelihoods(points[0] + fine * np.arange(1, len(seen) + 1)) @ rule.shares
    near, near_weights = ndimage.gaussian_filter1d([seen, weights], coarse / fine / 2)
    expected = weights * near / near_weights
    seen, expected = seen[expected > 0.1], expected[expected > 0.1]
    excess = (((seen - expected) ** 2 - seen) / expected).sum()
    freedom_lost = len(seen) * fine / coarse
    return bool(excess + freedom_lost > _DEVIATE * math.sqrt(2 * len(seen)))


def with_faint_heaps(recording: Recording, chance: float = _CHANCE) -> Recording | None:
    """Read as heaped on further round multiples of its step, if its counts hint at that."""
    rule = recording.rule
    if not isinstance(rule, Grids) or not rule.widths[0]:
        return None
    points, counts = recording.distinct
    further = [
        (width, anchor)
        for width, anchor in heaping.faint_grids(points, counts, rule.widths[0], chance)
        if not any(abs(ratio - round(ratio)) < 0.01 for ratio in width / rule.widths[1:])
    ]
    if not further:
        return None
    grids = sorted([*zip(rule.widths, rule.anchors), *further])
    # Zero lies on every grid, and a falling density is highest there.
    heaped = heaping.mixture(points[1:], counts[1:], grids, 0.1 * rule.widths[0])
    is_new = len(heaped.widths) > len(rule.widths)
    return replace(recording, kind="mixed", rule=heaped) if is_new else None
