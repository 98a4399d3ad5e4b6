"""Checks that gaps, or counts by period, vary more than those of a Poisson process.

Only neighbours in time are compared, so that a trend in the rate does not count.
"""

import numpy as np
from scipy import special

from majorant.uniformity.renewal import Gaps

# These are the levels of the two checks. A warning also needs the two nulls to disagree. With
# these, under 2% of the Poisson processes in the table `trends` of the study `levels` get one.
_GAPS_LEVEL = 0.025
_COUNTS_LEVEL = 0.01
# Gaps are compared within stretches that are short enough for a trend not to show in them: a sixth
# of the gaps, but 10 at most. Both numbers are judgements.
_FEWEST_STRETCHES = 6
_LONGEST_STRETCH = 10


def is_overdispersed(gaps: Gaps) -> bool:
    """Return whether the gaps, or the counts by period, vary too much for a Poisson process."""
    if _pvalue_of_gaps(gaps) < _GAPS_LEVEL:
        return True
    return gaps.in_periods and _pvalue_of_counts(gaps) < _COUNTS_LEVEL


def _pvalue_of_gaps(gaps: Gaps) -> float:
    """Return the p-value of Bartlett's test that gaps are exponential, summed over stretches.

    For k gaps the statistic is 2k (log of the mean − mean of the logs) / (1 + (k + 1)/(6k)), which
    is nearly χ² on k − 1 degrees of freedom. A system's first gap is left out, since a power law's
    rate changes fastest there.
    """
    is_later = np.append(False, gaps.system[1:] == gaps.system[:-1])
    gap, system = gaps.gap[is_later], gaps.system[is_later]
    length = min(max(len(gap) // _FEWEST_STRETCHES, 2), _LONGEST_STRETCH)
    rank_in_system = np.arange(len(gap)) - system.searchsorted(system)
    stretch = (rank_in_system % length == 0).cumsum() - 1

    sizes = np.bincount(stretch)
    log_means = np.log(np.bincount(stretch, weights=gap) / sizes)
    statistics = 2 * (sizes * log_means - np.bincount(stretch, weights=np.log(gap)))
    corrected = statistics / (1 + (sizes + 1) / (6 * sizes))
    degrees_of_freedom = (sizes - 1).sum()
    if degrees_of_freedom == 0:
        return 1.0
    return float(special.chdtrc(degrees_of_freedom, max(corrected.sum(), 0)))


def _pvalue_of_counts(gaps: Gaps) -> float:
    """Return the p-value of a test that the counts a and b of adjacent periods are Poisson.

    Given a + b, the count a is then binomial with the chance ½, so (a − b)² / (a + b) has the mean
    1. The sum of these squares is compared with the gamma law of the same mean and variance.
    """
    same_system = gaps.system[:-1] == gaps.system[1:]
    follows_a_batch = np.append(False, (gaps.gap[1:] == 1) & same_system)
    # Each batch is paired with the period before it, and with the next one if that is empty.
    has_previous = follows_a_batch | (gaps.gap > 1)
    previous = np.where(follows_a_batch, np.roll(gaps.size, 1), 0)
    next_is_empty = np.append(~follows_a_batch[1:] & same_system, False)
    totals = np.append((gaps.size + previous)[has_previous], gaps.size[next_is_empty])
    differences = np.append((gaps.size - previous)[has_previous], gaps.size[next_is_empty])

    is_informative = totals > 1  # The square of a single event is always 1.
    totals, differences = totals[is_informative], differences[is_informative]
    if len(totals) == 0:
        return 1.0
    squares = differences**2 / totals
    # A square has the variance 2 (1 − 1 / total), and overlapping pairs add half as much again.
    variance = 3 * (1 - 1 / totals).sum()
    scale = variance / len(squares)
    return float(special.gammaincc(len(squares) / scale, squares.sum() / scale))
