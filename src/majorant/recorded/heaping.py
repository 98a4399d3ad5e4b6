"""Several precisions in one sample: an excess of values on every fifth or tenth point of a grid."""

from dataclasses import replace

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.recorded.rules import Grids
from majorant.recorded.ties import grid_explains

_PERIODS = (2, 3, 4, 5, 6, 7, 10, 12, 15, 20, 24, 25, 30, 50, 60, 100, 1000)
_FAVOURED = np.array([5, 7, 10, 12, 30])
FEWEST_POINTS = 12  # with fewer, a density's own peak may pass for a heap
_CHANCE = 3e-4
_LEAST_SHARE = 0.02


@kernel
def _heaps(places: Integers, counts: Integers, period: int, step: int) -> tuple[int, int, int]:
    """The fullest residue; the count on it; and twice that a step to its fuller side.

    The ends have one side only and any density has one peak, so these are left out.
    """
    totals = np.zeros(period, np.int64)
    for i in range(len(places)):
        totals[places[i] % period] += counts[i]
    phase, peak, tallest = np.argmax(totals), -1, 0
    for i in range(1, len(places) - 1):
        if places[i] % period == phase and counts[i] > tallest:
            peak, tallest = places[i], counts[i]
    before = on = after = 0
    for i in range(len(places)):
        for offset in (-step, 0, step):
            heap = places[i] + offset
            if heap % period == phase and heap != peak and step <= heap <= places[-1] - step:
                on += counts[i] * (offset == 0)
                before += counts[i] * (offset > 0)
                after += counts[i] * (offset < 0)
    return int(phase), on, 2 * max(before, after)


def coarser_grids(points: Floats, counts: Integers, width: float) -> list[tuple[float, float]]:
    """The width and anchor of each grid that holds more than its neighbours on a finer one."""
    places = np.rint((points - points[0]) / width).astype(np.int64)
    periods, grids = [1], []
    for period in _PERIODS:
        if period > places[-1] or (period > 10 and period % periods[-1]):
            continue
        step = max(finer for finer in periods if period % finer == 0)
        phase, on, beside = _heaps(places, counts, period, step)
        # Where fives are heaped, tens usually are more so, and far less evidence will do.
        chance = 0.1 if step > 1 and period == 2 * step else _CHANCE / period
        if 2 * on > beside and special.bdtrc(on - 1, on + beside, 1 / 3) < chance:
            periods.append(period)
            grids.append((period * width, points[0] + phase * width))
    return grids


@kernel
def _on_multiples(places: Integers, counts: Integers, period: int) -> tuple[int, int]:
    """The count on the multiples inside the range, and twice that on their fuller side."""
    before = on = after = 0
    for i in range(len(places)):
        offset = (places[i] + 1) % period - 1
        if offset <= 1 and places[0] < places[i] - offset < places[-1]:
            before += counts[i] * (offset < 0)
            on += counts[i] * (offset == 0)
            after += counts[i] * (offset > 0)
    return on, 2 * max(before, after)


def faint_grids(
    points: Floats, counts: Integers, width: float, chance: float
) -> list[tuple[float, float]]:
    """As `coarser_grids`, for the multiples that people favour, on evidence too weak to report."""
    steps = points / width
    if len(points) < FEWEST_POINTS or abs(steps[0] - np.rint(steps[0])) > 0.1:
        return []
    places = np.rint(steps.clip(-1e18, 1e18)).astype(np.int64)
    on, beside = np.array([_on_multiples(places, counts, period) for period in _FAVOURED]).T
    hinted = special.bdtrc(on - 1, on + beside, 1 / 3) < chance
    return [(period * width, points[0] - places[0] * width) for period in _FAVOURED[hinted]]


def mixture(
    points: Floats, counts: Integers, grids: list[tuple[float, float]], tolerance: float
) -> Grids:
    """The grids with their shares, by EM, and without the coarser ones that are not needed."""
    widths, anchors = np.array(grids).T
    rule = Grids(widths, anchors, np.full(len(grids), 1 / len(grids)), tolerance)
    patterns, which = np.unique(rule.likelihoods(points), axis=0, return_inverse=True)
    weights, shares = np.bincount(which.ravel(), counts) / counts.sum(), rule.shares
    for _ in range(100):
        shares = shares * ((weights / (patterns @ shares)) @ patterns)
    kept = np.append(True, shares[1:] >= _LEAST_SHARE)
    shares = shares[kept] / shares[kept].sum()
    return replace(rule, widths=widths[kept], anchors=anchors[kept], shares=shares)


def explains(rule: Grids, points: Floats, counts: Integers, chance: float = _CHANCE) -> bool:
    """False if ties are left over, or if a long stretch has coarse values only, as a
    precision that varies gives."""
    on_grids = rule.likelihoods(points).T > 0
    for j in np.flatnonzero(rule.widths):
        own = np.where(on_grids[j + 1 :].any(axis=0), 1, counts)[on_grids[j]]
        if not grid_explains(points[on_grids[j]], own, rule.widths[j]):
            return False
    for on_grid in on_grids[1:]:
        inside = on_grid & np.append(True, on_grid[:-1]) & np.append(on_grid[1:], True)
        inside[[0, -1]] = False
        longest = np.bincount(np.cumsum(~inside), counts * inside).max()
        others = counts[~on_grid].sum()
        if others and others * (1 - longest / counts.sum()) ** others < chance:
            return False
    return True
