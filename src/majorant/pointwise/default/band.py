"""A simultaneous band for an increasing binomial or Poisson mean, which holds at every sample size.

The total of a run of neighbouring observations has an exact confidence limit for their mean. The
function is at most the upper limit at the start of the run, and so everywhere before it; and at
least the lower limit from the end of the run on. Bonferroni's inequality makes all the limits hold
together. This is the construction of Dimitriadis, Dümbgen, Henzi, Puke and Ziegel (Biometrika 110,
2023), on runs of geometric lengths in place of all runs.
"""

import math

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.pointwise.paper.families import Family

# These set the band's width and its cost, and cannot change its guarantee.
_GROWTH = 1.5  # the ratio between successive lengths of runs
_STARTS_PER_LENGTH = 6  # runs of one length start a sixth of that length apart
_SHORTEST_SHARE = 1 / 2000  # of the times, in the shortest run


def _runs(count: int) -> tuple[Integers, Integers, Floats]:
    """Return the starts and stops of the runs among `count` times, and their shares of the error.

    Each length has the same share, which its runs divide equally.
    """
    shortest = math.ceil(_SHORTEST_SHARE * count)
    number = math.ceil(math.log(count / shortest, _GROWTH)) + 1
    lengths = np.unique(np.rint(np.geomspace(shortest, count, number))).astype(np.int64)
    starts, stops, shares = [], [], []
    for length in lengths:
        spacing = max(length // _STARTS_PER_LENGTH, 1)
        own = np.union1d(np.arange(0, count - length, spacing), [count - length])
        starts.append(own)
        stops.append(own + length)
        shares.append(np.full(len(own), 1 / (len(own) * len(lengths))))
    return np.concatenate(starts), np.concatenate(stops), np.concatenate(shares)


def _clopper_pearson(successes: Floats, trials: Floats, tail: Floats) -> tuple[Floats, Floats]:
    """Return the exact limits for binomial chances. Each misses with at most the chance `tail`."""
    failures = trials - successes
    low = special.betaincinv(np.maximum(successes, 1), failures + 1, tail)
    high = special.betainccinv(successes + 1, np.maximum(failures, 1), tail)
    return np.where(successes > 0, low, 0.0), np.where(failures > 0, high, 1.0)


def _garwood(events: Floats, exposure: Floats, tail: Floats) -> tuple[Floats, Floats]:
    """Return the exact limits for Poisson rates. Each misses with at most the chance `tail`."""
    low = special.gammaincinv(np.maximum(events, 1), tail) / exposure
    high = special.gammainccinv(events + 1, tail) / exposure
    return np.where(events > 0, low, 0.0), high


def simultaneous_band(
    family: Family, counts: Floats, weights: Floats, level: float
) -> tuple[Floats, Floats]:
    """Return the two limits at each time, from its count and its trials or exposure."""
    starts, stops, shares = _runs(len(counts))
    running_counts = np.append(0, np.rint(counts).cumsum())
    running_weights = np.append(0, weights.cumsum())
    run_counts = running_counts[stops] - running_counts[starts]
    run_weights = running_weights[stops] - running_weights[starts]
    tails = (1 - level) / 2 * shares
    if family.counts_trials:
        run_low, run_high = _clopper_pearson(run_counts, np.rint(run_weights), tails)
    else:
        run_low, run_high = _garwood(run_counts, run_weights, tails)

    # A run's lower limit holds from its last time on, and its upper limit up to its first time.
    low, high = np.zeros(len(counts)), np.full(len(counts), np.inf)
    np.maximum.at(low, stops - 1, run_low)
    np.minimum.at(high, starts, run_high)
    high = np.minimum.accumulate(high[::-1])[::-1]
    if family.counts_trials:
        high = np.minimum(high, 1.0)
    return np.maximum.accumulate(low), high
