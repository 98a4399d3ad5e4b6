"""Section 4: K under independent two-point variables of mean 1, and the search for the worst."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel
from majorant.isotonic.hull import concave_majorant
from majorant.mean.recursion import k_by_recursion

# This is more than the rounding error of a sum of 2²⁰ chances.
ROUNDING = 1e-10
# The search puts atoms of K at α itself, where rounding could push them to either side.
SLACK = 1e-9


@kernel
def _outcome(low: Floats, high: Floats, subset: int, x: Floats) -> float:
    """Fill x with the values that are high on `subset`, a bit mask; return their chance (27)."""
    chance = 1.0
    for i in range(len(low)):
        up = (1 - low[i]) / (high[i] - low[i])
        is_high = (subset >> i) & 1
        x[i] = high[i] if is_high else low[i]
        chance *= up if is_high else 1 - up
    return chance


@kernel
def _atoms(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    values, chances, x = np.empty(2 ** len(low)), np.empty(2 ** len(low)), np.empty(len(low))
    for subset in range(len(values)):
        chances[subset] = _outcome(low, high, subset, x)
        values[subset] = k_by_recursion(x, 1.0)
    return values, chances


def law_of_k(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The 2ⁿ values (26) of K in order, and the cdf at each."""
    values, chances = _atoms(low, high)
    order = np.argsort(values)
    return values[order], np.cumsum(chances[order])


def largest_excess(low: Floats, high: Floats) -> float:
    """The most by which a left side of (28) exceeds its right. A counterexample is positive."""
    values, cdf = law_of_k(low, high)
    return float((cdf - values)[:-1].max())


def rejection_chance(low: Floats, high: Floats, alpha: float) -> float:
    values, chances = _atoms(low, high)
    return float(chances[values <= alpha + SLACK].sum())


@kernel
def _threshold(x: Floats, alpha: float) -> float:
    """The least last value of x that makes K at most α. 1/K is nearly linear in it."""
    x[-1] = 0.0
    previous, previous_miss = 0.0, alpha / k_by_recursion(x, 1.0) - 1
    if previous_miss >= -SLACK:
        return 0.0
    low, high, trial = 0.0, np.inf, 2.0
    for _ in range(100):
        x[-1] = trial
        miss = alpha / k_by_recursion(x, 1.0) - 1
        if abs(miss) < 1e-13:
            break
        low, high = (trial, high) if miss < 0 else (low, trial)
        secant = trial - miss * (trial - previous) / (miss - previous_miss)
        previous, previous_miss = trial, miss
        trial = secant if low < secant < high else min((low + high) / 2, 2 * low + 1)
    return x[-1]


@kernel
def _thresholds(low: Floats, high: Floats, alpha: float) -> tuple[Floats, Floats]:
    count = 2 ** len(low)
    thresholds, chances, x = np.zeros(count), np.empty(count), np.empty(len(low) + 1)
    for subset in range(count):
        chances[subset] = _outcome(low, high, subset, x)
        if chances[subset] > 0:
            thresholds[subset] = _threshold(x, alpha)
    return thresholds, chances


def best_response(low: Floats, high: Floats, alpha: float) -> tuple[float, float]:
    """The two points of mean 1 for one more variable that make P(K ≤ α) greatest.

    That chance is a step function of the variable's value, so the best law sits on the vertices
    of its concave majorant on either side of 1.
    """
    thresholds, chances = _thresholds(low, high, alpha)
    steps, which = np.unique(np.append(thresholds, 0), return_inverse=True)
    heights = np.cumsum(np.bincount(which[:-1], chances, len(steps)), dtype=np.float64)
    vertices = steps[concave_majorant(steps, heights)]
    beyond = np.searchsorted(vertices, 1, "right")
    return (vertices[beyond - 1], vertices[beyond]) if beyond < len(vertices) else (1.0, 2.0)


def cycle(low: Floats, high: Floats, alpha: float) -> None:
    """Give each variable in turn its best law, in place."""
    for i in range(len(low)):
        low[i], high[i] = best_response(np.delete(low, i), np.delete(high, i), alpha)


def random_inputs(n: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Low values in [0, 1) and high ones above 1.

    (28) is an equality when the lows are 0 and the highs are equal, so a random share of the lows
    are 0, and the highs range from nearly equal to orders of magnitude apart.
    """
    low = rng.random(n) * (rng.random(n) < rng.random())
    spread = 10 ** rng.uniform(-2, 0.3)
    return low, 1 + np.exp(rng.normal(0.5, 1.5) + spread * rng.standard_normal(n))
