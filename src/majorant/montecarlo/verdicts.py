"""Whether an estimate agrees with a printed number. Nothing here feeds back into an estimate."""

import math

from majorant.montecarlo.estimates import Estimate

AGREES, DIFFERS, NOT_COMPARABLE = "agrees", "differs", "not comparable"
# Chance alone puts about one cell in 2,000 this many standard errors away.
LIMIT = 3.5
# An agreement is weak if it could have missed a difference this large: in a rate or a p-value, and
# in any other number as a share of the printed one. Both are conventions. The first is well above
# the .08 that two runs of 1,000 replicates can miss.
WEAK_IN_A_RATE = 0.2
WEAK_SHARE = 0.5
# So many halvings find a rate to nine decimals.
_BISECTIONS = 30


def _variance_ratio(ours: Estimate, their_replicates: int) -> float:
    """Return the variance of the difference, over that of our estimate alone."""
    return 1 + ours.replicates / their_replicates if their_replicates else 1.0


def _error_of_a_pvalue(ours: Estimate, their_replicates: int) -> float:
    variance = ours.level * (1 - ours.level) / ours.replicates
    return math.sqrt(variance * _variance_ratio(ours, their_replicates))


def _error_of_difference(
    ours: Estimate, theirs: float, their_replicates: int, unit: float
) -> float:
    """Return the standard error of ours less theirs. Their rounding adds a variance of unit² / 12.

    The paper's standard error is ours, scaled to its number of replicates. For a rate, the binomial
    part comes from the two rates pooled, so that 0 of 1,000 is not taken as exact.
    """
    n, variance = ours.replicates, ours.mcse**2
    if ours.is_rate:
        pooled = (ours.value * n + theirs * their_replicates) / (n + their_replicates)
        if not their_replicates and ours.value in (0, 1):
            pooled = theirs  # The printed rate is exact, and ours shows no error of its own.
        beyond_binomial = max(variance - ours.value * (1 - ours.value) / n, 0)
        variance = beyond_binomial + max(pooled * (1 - pooled), 0) / n
    return math.sqrt(variance * _variance_ratio(ours, their_replicates) + unit**2 / 12)


def standardized_difference(
    ours: Estimate, theirs: float, their_replicates: int, unit: float
) -> float:
    """Return the difference in standard errors, which count both runs and the paper's rounding.

    A decision that differs is as far off as its p-value is from the level.
    """
    if ours.value == theirs:
        return 0.0
    if not math.isnan(ours.level):
        return (ours.level - ours.pvalue) / _error_of_a_pvalue(ours, their_replicates)
    error = _error_of_difference(ours, theirs, their_replicates, unit)
    return (ours.value - theirs) / error if error else math.copysign(math.inf, ours.value - theirs)


def verdict(difference: float) -> str:
    return AGREES if abs(difference) <= LIMIT else DIFFERS


def tolerance(ours: Estimate, their_replicates: int, unit: float) -> float:
    """Return the largest difference from our estimate at which a printed value would still agree.

    For a decision it is how far our p-value would have to move for the verdict to change.
    """
    if not math.isnan(ours.level):
        return abs(ours.pvalue - ours.level) + LIMIT * _error_of_a_pvalue(ours, their_replicates)
    if not ours.is_rate:
        return LIMIT * _error_of_difference(ours, ours.value, their_replicates, unit)

    # A rate's error depends on the printed value, so each side's last agreeing one is searched for.
    distances = []
    for differing in 0.0, 1.0:
        agreeing = ours.value
        for _ in range(_BISECTIONS):
            middle = (agreeing + differing) / 2
            if verdict(standardized_difference(ours, middle, their_replicates, unit)) == AGREES:
                agreeing = middle
            else:
                differing = middle
        distances.append(abs(agreeing - ours.value))
    return max(distances)


def is_weak(ours: Estimate, theirs: float, could_miss: float) -> bool:
    """Return whether an agreement that could have missed this difference says almost nothing."""
    if ours.is_rate or not math.isnan(ours.level):
        return could_miss > WEAK_IN_A_RATE
    return could_miss > WEAK_SHARE * abs(theirs)
