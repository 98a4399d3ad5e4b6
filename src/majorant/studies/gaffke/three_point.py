"""The level of W at n = 3, under a law of mean 1 on three points, one of them 0."""

import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np

from majorant.mean.order_probability import w_bounds

N = 3


def masses(middle: int, top: int, share: int) -> dict[Fraction, Fraction]:
    """The law on 0 and these hundredths, with `share` percent of its mean on `middle`."""
    a, b, part = Fraction(middle, 100), Fraction(top, 100), Fraction(share, 100)
    return {Fraction(0): 1 - part / a - (1 - part) / b, a: part / a, b: (1 - part) / b}


def worst_level(law: dict[Fraction, Fraction]) -> tuple[float, Fraction]:
    """The α at which P(W ≤ α) − α is greatest, and that chance.

    The chance is an exact fraction. α is a certified upper bound for W, rounded up, so the excess
    is never overstated.
    """
    samples = Counter(tuple(sorted(x)) for x in itertools.product(law, repeat=N))
    bounds = {x: math.ceil(1e6 * w_bounds(np.array(x, float), 1.0)[1]) / 1e6 for x in samples}
    chances = {x: orders * math.prod(law[value] for value in x) for x, orders in samples.items()}
    levels = [
        (alpha, sum((chances[x] for x in samples if bounds[x] <= alpha), Fraction(0)))
        for alpha in bounds.values()
    ]
    alpha, chance = max(levels, key=lambda level: level[1] - level[0])
    return alpha, Fraction(chance)
