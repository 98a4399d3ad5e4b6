"""The skewness of the responses, which lengthens an interval on the side of their long tail.

A sample that happens to lack the rare large values has both a low mean and a low variance. So a
true mean that lies t standard errors towards the long tail is taken to have 1 + a t times the
variance seen, as it would in an exponential family, where a is the skewness of the mean.
"""

import math
from dataclasses import dataclass

import numpy as np

from majorant.common.arrays import Floats, Integers

# Beyond this skewness of a mean, the correction cannot be trusted. The skewed designs of the
# `levels` study measure it.
GREATEST_SKEWNESS = 0.5
# A sample's skewness counts only beyond this many of its standard errors under normal responses.
_STANDARD_ERRORS = 2


@dataclass(frozen=True, eq=False)
class Skewness:
    """`value` is that of one unit, which is a response or a subject.

    `running_rows` counts the rows in each number of leading groups. A mean rests on as many
    units as rows, but on no more than `units`.
    """

    value: float
    running_rows: Integers
    units: int

    def of_mean(self, firsts: Integers, lasts: Integers) -> Floats:
        """Return the skewness of the mean of the groups firsts:lasts, in rising order."""
        rows = self.running_rows[lasts] - self.running_rows[firsts]
        mean_size = self.running_rows[-1] / (len(self.running_rows) - 1)
        return self.value / np.sqrt(np.minimum(np.maximum(rows, mean_size), self.units))


def clear_skewness(residuals: Floats) -> float:
    """Return the sample skewness, less what chance would give to normal values."""
    if len(residuals) < 3 or not residuals.any():
        return 0.0
    scaled = residuals / np.abs(residuals).max()
    scaled -= scaled.mean()
    squares = scaled * scaled
    if not squares.any():
        return 0.0
    skewness = (squares * scaled).mean() / squares.mean() ** 1.5
    chance = _STANDARD_ERRORS**2 * 6 / len(residuals)
    return math.copysign(math.sqrt(max(skewness**2 - chance, 0.0)), skewness)


def standardized(residuals: Floats, fitted: Floats) -> Floats:
    """Divide the residuals by a scale that is linear in the rank of the fitted value.

    The rows are in the order in which the fit rises. Rows with the same fitted value have the same
    rank. Without this, a spread that grows with the mean would pass for a longer tail.
    """
    starts = np.flatnonzero(np.append(True, fitted[1:] != fitted[:-1]))
    if len(starts) == 1:
        return residuals
    sizes = np.diff(starts, append=len(fitted))
    ranks = (starts + sizes / 2 - len(fitted) / 2).repeat(sizes)
    spread = np.abs(residuals)
    mean = spread.mean()
    if mean == 0:
        return residuals
    # This is the least squares line of the absolute residuals on the centred ranks.
    scale = mean + ranks * (ranks @ spread) / (ranks @ ranks)
    return residuals / np.maximum(scale, mean / 2)
