"""Summaries of replicates, each with its Monte Carlo standard error.

A replicate that failed is masked, or NaN. It is left out, and the estimate's note says so. `among`
picks the replicates that a summary is over.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.montecarlo.masks import as_numbers

# These are equally likely values of a standard normal. Their number is odd, so the middle one is 0;
# otherwise it is a judgement.
_SCORES = special.ndtri((np.arange(41) + 0.5) / 41)
# Replicates are dealt into so many batches, for `Estimate.noise`. The number is a judgement: chance
# adds about its inverse to a squared correlation.
BATCHES = 250
UNTRUSTED = "the standard error cannot be trusted"
BEYOND_REACH = f"{UNTRUSTED}: too few replicates lie beyond the quantile"
ONE_REPLICATE = f"{UNTRUSTED}: one replicate makes over half of its square"


@dataclass(frozen=True)
class Estimate:
    """One entry of a table: a `value`, its Monte Carlo standard error `mcse`, and a `note`.

    `is_rate` marks a proportion, and `level` a decision that was made from `pvalue`. `failures`
    counts the failed replicates that the note speaks of.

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
    failures: int = 0

    def not_comparable(self, why: str) -> "Estimate":
        """Return a copy that is not judged against a printed cell, with the reason as its note."""
        return replace(self, comparable=False, note=notes(why, self.note if self.failures else ""))

    def noting(self, note: str) -> "Estimate":
        """Return a copy with this added to its note."""
        return replace(self, note=notes(self.note, note))

    def leaving_out(self, failures: int, whose: str = "") -> "Estimate":
        if not failures:
            return self
        counted = replace(self, failures=self.failures + failures)
        if failures == 1:
            return counted.noting(f"1 failed replicate{whose} is left out")
        return counted.noting(f"{failures} failed replicates{whose} are left out")


def notes(*parts: str) -> str:
    return "; ".join(part for part in parts if part)


def missing(why: str) -> Estimate:
    """Return an entry that has no value, with the reason as its note."""
    return Estimate(math.nan, math.nan).not_comparable(why)


def _usable(values: ArrayLike, among: ArrayLike | None = None) -> tuple[Floats, Integers, int]:
    """Return the values that count, their replicates, and the number that failed."""
    array = as_numbers(values)
    chosen = np.ones(len(array)) if among is None else as_numbers(among)
    failed = np.isnan(chosen) | (np.isnan(array) & (chosen == 1))
    kept = np.flatnonzero((chosen == 1) & ~failed)
    return array[kept], kept, int(failed.sum())


def _too_few(failures: int) -> Estimate:
    return missing("too few replicates").leaving_out(failures)


def rests_on_one(influence: Floats) -> bool:
    """Return whether one replicate gives most of an estimate's variance, as in a heavy tail."""
    squares = (influence - influence.mean()) ** 2
    return bool(squares.max() > squares.sum() / 2)


def _noise(influence: ArrayLike, replicates: Integers, size: float) -> Floats:
    """Return each batch's total of the replicates' influence, scaled to the length `size`."""
    values = np.asarray(influence, dtype=np.float64)
    totals = np.bincount(replicates % BATCHES, values - values.mean(), BATCHES)
    return totals * (size / (np.linalg.norm(totals) or 1))


def mean(values: ArrayLike, among: ArrayLike | None = None) -> Estimate:
    """Return the mean over the replicates, or over those for which `among` is true."""
    x, kept, failures = _usable(values, among)
    if len(x) < 2:
        return _too_few(failures)
    mcse = x.std(ddof=1) / math.sqrt(len(x))
    found = Estimate(x.mean(), mcse, len(x), noise=_noise(x, kept, mcse)).leaving_out(failures)
    return found.noting(ONE_REPLICATE) if rests_on_one(x) else found


def rate(events: ArrayLike, among: ArrayLike | None = None) -> Estimate:
    """Return the share of replicates in which an event happened. `among` is as for `mean`."""
    x, kept, failures = _usable(events, among)
    if len(x) == 0:
        return _too_few(failures)
    if not np.isin(x, [0, 1]).all():
        raise ValueError("a rate is of outcomes that are true or false; use mean for others")
    p = x.mean()
    mcse = math.sqrt(p * (1 - p) / len(x))
    found = Estimate(p, mcse, len(x), is_rate=True, noise=_noise(x, kept, mcse))
    return found.leaving_out(failures)


def variance(values: ArrayLike, among: ArrayLike | None = None) -> Estimate:
    """Return the sample variance over the replicates. `among` is as for `mean`."""
    x, _, failures = _usable(values, among)
    if len(x) < 2:
        return _too_few(failures)
    return mean((as_numbers(values) - x.mean()) ** 2 * len(x) / (len(x) - 1), among)


def standard_deviation(values: ArrayLike) -> Estimate:
    """Return the sample standard deviation over the replicates."""
    squared = variance(values)
    root = math.sqrt(squared.value)
    return replace(squared, value=root, mcse=squared.mcse / (2 * root) if root else 0.0)


def _plausible_shares(p: float, count: int) -> Floats:
    """Return equally likely values of the share of `count` replicates below the p-quantile."""
    return p + _SCORES * math.sqrt(p * (1 - p) / count)


def _is_beyond_reach(p: float, count: int) -> bool:
    """Return whether another run's quantile could well lie past the extreme value of this one."""
    shares = _plausible_shares(p, count)
    return bool(shares[0] < 1 / count or shares[-1] > 1 - 1 / count)


def plausible_quantiles(values: ArrayLike, p: float) -> Floats:
    """Return equally likely values of the p-quantile in another run of the same size.

    The rank of a quantile is binomial, so these are the sample's quantiles at normal scores around
    p. They need no density estimate, and hold for discrete laws.
    """
    x, _, _ = _usable(values)
    return np.quantile(x, np.clip(_plausible_shares(p, len(x)), 0, 1))


def quantile(values: ArrayLike, p: float) -> Estimate:
    """Return the p-quantile over the replicates. Its note says if too few of them lie beyond it."""
    x, kept, failures = _usable(values)
    if len(x) < 2:
        return _too_few(failures)
    point, mcse = float(np.quantile(x, p)), plausible_quantiles(x, p).std() / _SCORES.std()
    found = Estimate(point, mcse, len(x), noise=_noise(x > point, kept, mcse)).leaving_out(failures)
    return found.noting(BEYOND_REACH) if _is_beyond_reach(p, len(x)) else found


def power(statistics: ArrayLike, plausible_critical: Floats) -> Estimate:
    """Return the rate above a simulated critical value, whose own noise is in the standard error.

    `plausible_critical` comes from `plausible_quantiles`; the middle one is the critical value.
    """
    x, kept, failures = _usable(statistics)
    if len(x) == 0:
        return _too_few(failures)
    rates = 1 - np.searchsorted(np.sort(x), plausible_critical, side="right") / len(x)
    middle = len(rates) // 2
    binomial = rates[middle] * (1 - rates[middle]) / len(x)
    noise = _noise(x > plausible_critical[middle], kept, math.sqrt(binomial))
    mcse = math.sqrt(binomial + rates.var() / _SCORES.var())
    found = Estimate(rates[middle], mcse, replicates=len(x), is_rate=True, noise=noise)
    return found.leaving_out(failures)


def power_against(statistics: ArrayLike, null: ArrayLike, level: float = 0.05) -> Estimate:
    """Return the power of a test that rejects above the 1 − level quantile of `null`."""
    under_null, kept, failures = _usable(null)
    if len(under_null) == 0:
        return _too_few(failures)
    plausible = plausible_quantiles(under_null, 1 - level)
    found = power(statistics, plausible).leaving_out(failures, " of the null")
    if found.noise is None:
        return found
    # The rest of the error comes from the critical value, and is shared by all that use it.
    rest = math.sqrt(max(found.mcse**2 - float(found.noise @ found.noise), 0))
    shared = _noise(under_null <= plausible[len(plausible) // 2], kept, rest)
    found = replace(found, noise=found.noise + shared)
    return found.noting(BEYOND_REACH) if _is_beyond_reach(1 - level, len(under_null)) else found


def decision(pvalue: float, resamples: int, level: float) -> Estimate:
    """Return 1 if a simulated p-value rejects at `level`, and 0 if not."""
    # This is the chance that another run would put the p-value on the other side of the level.
    flip = special.ndtr(-abs(pvalue - level) / math.sqrt(level * (1 - level) / resamples))
    return Estimate(
        value=float(pvalue <= level),
        mcse=round(math.sqrt(flip * (1 - flip)), 6),
        replicates=resamples,
        note=f"p = {pvalue:.4f}",
        pvalue=pvalue,
        level=level,
    )
