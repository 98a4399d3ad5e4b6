"""The likelihoods that a group's sum can have, given its weight and the function's value θ."""

import math
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.compiled import kernel


class Family(NamedTuple):
    """A family is described by plain fields, so that one compiled kernel serves them all."""

    # What users see as `fit.family`. Nothing else depends on it.
    number: int
    # Whether the sum counts events. Then θ ≥ 0, and the variance grows with θ.
    counts_events: bool = False
    # Whether the weight counts trials, so that the weight less the sum counts failures and θ ≤ 1.
    counts_trials: bool = False
    # Whether the function is a density, so that every fit is held to a total mass of 1.
    has_unit_mass: bool = False


BINOMIAL = Family(0, counts_events=True, counts_trials=True)
GAUSSIAN = Family(1)
POISSON = Family(2, counts_events=True)
MULTINOMIAL = Family(3, counts_events=True, has_unit_mass=True)


@kernel
def _poisson_deviance(observed: float, expected: float) -> float:
    if observed <= 0:
        return 2 * expected
    return 2 * (observed * math.log(observed / expected) - observed + expected)


@kernel
def deviance(family: Family, total: float, weight: float, theta: float) -> float:
    """Return twice the log-likelihood that a block loses when θ replaces its own mean."""
    if not family.counts_events:
        return (total - weight * theta) ** 2 / weight
    lost = _poisson_deviance(total, weight * theta)
    if family.counts_trials:
        lost += _poisson_deviance(weight - total, weight * (1 - theta))
    return lost


def variance_function(family: Family, means: Floats) -> Floats:
    """Return the variance of a response of weight 1, apart from any dispersion."""
    if family.counts_trials:
        return means * (1 - means)
    if family.counts_events:
        return means
    return np.ones(len(means))
