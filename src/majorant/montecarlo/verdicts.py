"""Whether an estimate agrees with a printed number. Nothing here feeds back into an estimate."""

import math
from decimal import Decimal

from majorant.montecarlo.estimates import Estimate

AGREES, DIFFERS, NOT_COMPARABLE = "agrees", "differs", "not comparable"
LIMIT = 3.5


def last_place(printed: str) -> float:
    """The unit to which a number was rounded: 0.01 for "3.44"."""
    return 10.0 ** int(Decimal(printed).as_tuple().exponent)


def standardized_difference(
    ours: Estimate, theirs: float, their_replicates: int, unit: float
) -> float:
    """The difference, in standard errors that count both simulations and the paper's rounding.

    The paper's standard error is ours, scaled to its number of replicates. For a rate, the
    binomial part comes from the two rates pooled, so that 0 of 1,000 is not taken as exact. A
    decision that differs is as far off as its p-value is from the level.
    """
    n = ours.replicates
    both = 1 + n / their_replicates if n and their_replicates else 1.0
    if not math.isnan(ours.level):
        if ours.value == theirs:
            return 0.0
        return (ours.level - ours.pvalue) / math.sqrt(ours.level * (1 - ours.level) / n * both)

    variance = ours.mcse**2
    if ours.is_rate:
        pooled = (ours.value * n + theirs * their_replicates) / (n + their_replicates)
        beyond_binomial = max(variance - ours.value * (1 - ours.value) / n, 0)
        variance = beyond_binomial + max(pooled * (1 - pooled), 0) / n
    return (ours.value - theirs) / math.sqrt(variance * both + unit**2 / 12)


def verdict(difference: float) -> str:
    return AGREES if abs(difference) <= LIMIT else DIFFERS
