"""Summaries of replicates, each with its Monte Carlo standard error.

NaN marks a replicate that failed. It is left out, and the estimate's note says so.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.common.arrays import Floats

_SCORES = special.ndtri((np.arange(41) + 0.5) / 41)


@dataclass(frozen=True)
class Estimate:
    """`is_rate` marks a proportion, and `level` a decision that was made from `pvalue`."""

    value: float
    mcse: float = 0.0
    replicates: int = 0
    note: str = ""
    comparable: bool = True
    is_rate: bool = False
    pvalue: float = math.nan
    level: float = math.nan

    def not_comparable(self, why: str) -> "Estimate":
        return replace(self, comparable=False, note=why)


def missing(why: str) -> Estimate:
    return Estimate(math.nan, math.nan).not_comparable(why)


def _usable(values: ArrayLike) -> tuple[Floats, str]:
    array = np.asarray(values, dtype=np.float64)
    failed = np.isnan(array)
    if failed.any():
        return array[~failed], f"{failed.sum()} failed replicates are left out"
    return array, ""


def mean(values: ArrayLike) -> Estimate:
    x, note = _usable(values)
    if len(x) < 2:
        return missing("too few replicates")
    return Estimate(x.mean(), x.std(ddof=1) / math.sqrt(len(x)), len(x), note)


def rate(events: ArrayLike) -> Estimate:
    x, note = _usable(events)
    if len(x) == 0:
        return missing("too few replicates")
    p = x.mean()
    return Estimate(p, math.sqrt(p * (1 - p) / len(x)), len(x), note, is_rate=True)


def variance(values: ArrayLike) -> Estimate:
    x, note = _usable(values)
    if len(x) < 2:
        return missing("too few replicates")
    return replace(mean((x - x.mean()) ** 2 * len(x) / (len(x) - 1)), note=note)


def standard_deviation(values: ArrayLike) -> Estimate:
    squared = variance(values)
    root = math.sqrt(squared.value)
    return replace(squared, value=root, mcse=squared.mcse / (2 * root) if root else 0.0)


def plausible_quantiles(values: ArrayLike, p: float) -> Floats:
    """Equally likely values of the p-quantile in another run of the same size.

    The rank of a quantile is binomial, so these are the sample's quantiles at normal scores
    around p. They need no density estimate, and hold for discrete laws.
    """
    x, _ = _usable(values)
    return np.quantile(x, np.clip(p + _SCORES * math.sqrt(p * (1 - p) / len(x)), 0, 1))


def quantile(values: ArrayLike, p: float) -> Estimate:
    x, note = _usable(values)
    if len(x) < 2:
        return missing("too few replicates")
    mcse = plausible_quantiles(x, p).std() / _SCORES.std()
    return Estimate(float(np.quantile(x, p)), mcse, len(x), note)


def power(statistics: ArrayLike, plausible_critical: Floats) -> Estimate:
    """The rate above a simulated critical value, whose own noise is in the standard error.

    `plausible_critical` comes from `plausible_quantiles`; the middle one is the critical value.
    """
    x, note = _usable(statistics)
    rates = 1 - np.searchsorted(np.sort(x), plausible_critical, side="right") / len(x)
    p = rates[len(rates) // 2]
    mcse = math.sqrt(p * (1 - p) / len(x) + rates.var() / _SCORES.var())
    return Estimate(p, mcse, len(x), note, is_rate=True)


def decision(pvalue: float, resamples: int, level: float) -> Estimate:
    """1 if a simulated p-value rejects at `level`, and 0 if not."""
    doubt = special.ndtr(-abs(pvalue - level) / math.sqrt(level * (1 - level) / resamples))
    mcse = math.sqrt(doubt * (1 - doubt))
    note = f"p = {pvalue:.4f}"
    return Estimate(
        float(pvalue <= level), round(mcse, 6), resamples, note, pvalue=pvalue, level=level
    )
