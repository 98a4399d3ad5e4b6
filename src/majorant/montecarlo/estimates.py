"""Summaries of replicates, each with its Monte Carlo standard error.

NaN marks a replicate that failed. It is left out, and the estimate's note says so. `among` picks
the replicates that a summary is over.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.common.arrays import Floats, Integers

_SCORES = special.ndtri((np.arange(41) + 0.5) / 41)
BATCHES = 250


@dataclass(frozen=True)
class Estimate:
    """`is_rate` marks a proportion, and `level` a decision that was made from `pvalue`.

    `noise` is what each batch of replicates adds to its error. Two estimates are correlated as
    their noises are, so nobody need say which cells share samples.
    """

    value: float
    mcse: float = 0.0
    replicates: int = 0
    note: str = ""
    comparable: bool = True
    is_rate: bool = False
    pvalue: float = math.nan
    level: float = math.nan
    noise: Floats | None = field(default=None, compare=False, repr=False)

    def not_comparable(self, why: str) -> "Estimate":
        return replace(self, comparable=False, note=why)


def missing(why: str) -> Estimate:
    return Estimate(math.nan, math.nan).not_comparable(why)


def _usable(values: ArrayLike, among: ArrayLike | None = None) -> tuple[Floats, Integers, str]:
    """The values that count, their replicates, and a note on the rest."""
    array = np.asarray(values, dtype=np.float64)
    wanted = np.ones(len(array), bool) if among is None else np.asarray(among) == 1
    failed = np.isnan(array) & wanted
    kept = np.flatnonzero(wanted & ~failed)
    note = f"{failed.sum()} failed replicates are left out" if failed.any() else ""
    return array[kept], kept, note


def _noise(influence: ArrayLike, replicates: Integers, size: float) -> Floats:
    """Each batch's total of the replicates' influence, scaled to the length `size`."""
    values = np.asarray(influence, dtype=np.float64)
    totals = np.bincount(replicates % BATCHES, values - values.mean(), BATCHES)
    return totals * (size / (np.linalg.norm(totals) or 1))


def mean(values: ArrayLike, among: ArrayLike | None = None) -> Estimate:
    x, kept, note = _usable(values, among)
    if len(x) < 2:
        return missing("too few replicates")
    mcse = x.std(ddof=1) / math.sqrt(len(x))
    return Estimate(x.mean(), mcse, len(x), note, noise=_noise(x, kept, mcse))


def rate(events: ArrayLike, among: ArrayLike | None = None) -> Estimate:
    x, kept, note = _usable(events, among)
    if len(x) == 0:
        return missing("too few replicates")
    if not np.isin(x, [0, 1]).all():
        raise ValueError("a rate is of outcomes that are true or false; use mean for others")
    p = x.mean()
    mcse = math.sqrt(p * (1 - p) / len(x))
    return Estimate(p, mcse, len(x), note, is_rate=True, noise=_noise(x, kept, mcse))


def variance(values: ArrayLike, among: ArrayLike | None = None) -> Estimate:
    x, _, _ = _usable(values, among)
    if len(x) < 2:
        return missing("too few replicates")
    return mean((np.asarray(values) - x.mean()) ** 2 * len(x) / (len(x) - 1), among)


def standard_deviation(values: ArrayLike) -> Estimate:
    squared = variance(values)
    root = math.sqrt(squared.value)
    return replace(squared, value=root, mcse=squared.mcse / (2 * root) if root else 0.0)


def plausible_quantiles(values: ArrayLike, p: float) -> Floats:
    """Equally likely values of the p-quantile in another run of the same size.

    The rank of a quantile is binomial, so these are the sample's quantiles at normal scores
    around p. They need no density estimate, and hold for discrete laws.
    """
    x, _, _ = _usable(values)
    return np.quantile(x, np.clip(p + _SCORES * math.sqrt(p * (1 - p) / len(x)), 0, 1))


def quantile(values: ArrayLike, p: float) -> Estimate:
    x, kept, note = _usable(values)
    if len(x) < 2:
        return missing("too few replicates")
    point, mcse = float(np.quantile(x, p)), plausible_quantiles(x, p).std() / _SCORES.std()
    return Estimate(point, mcse, len(x), note, noise=_noise(x > point, kept, mcse))


def power(statistics: ArrayLike, plausible_critical: Floats) -> Estimate:
    """The rate above a simulated critical value, whose own noise is in the standard error.

    `plausible_critical` comes from `plausible_quantiles`; the middle one is the critical value.
    """
    x, kept, note = _usable(statistics)
    rates = 1 - np.searchsorted(np.sort(x), plausible_critical, side="right") / len(x)
    middle = len(rates) // 2
    binomial = rates[middle] * (1 - rates[middle]) / len(x)
    noise = _noise(x > plausible_critical[middle], kept, math.sqrt(binomial))
    mcse = math.sqrt(binomial + rates.var() / _SCORES.var())
    return Estimate(rates[middle], mcse, len(x), note, is_rate=True, noise=noise)


def power_against(statistics: ArrayLike, null: ArrayLike, level: float = 0.05) -> Estimate:
    """The power of a test that rejects above the 1 − level quantile of its `null` statistics."""
    under_null, kept, _ = _usable(null)
    plausible = plausible_quantiles(under_null, 1 - level)
    found = power(statistics, plausible)
    assert found.noise is not None
    rest = math.sqrt(max(found.mcse**2 - float(found.noise @ found.noise), 0))
    shared = _noise(under_null <= plausible[len(plausible) // 2], kept, rest)
    return replace(found, noise=found.noise + shared)


def decision(pvalue: float, resamples: int, level: float) -> Estimate:
    """1 if a simulated p-value rejects at `level`, and 0 if not."""
    doubt = special.ndtr(-abs(pvalue - level) / math.sqrt(level * (1 - level) / resamples))
    mcse = math.sqrt(doubt * (1 - doubt))
    note = f"p = {pvalue:.4f}"
    return Estimate(
        float(pvalue <= level), round(mcse, 6), resamples, note, pvalue=pvalue, level=level
    )
