"""A claim, weighed. A study's `claims.py` has a function from its results to a Finding.

Rows here are those of a table: they have an `estimate`, its `mcse` and its `replicates`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from majorant.common.arrays import Floats
from majorant.montecarlo.estimates import UNTRUSTED
from majorant.montecarlo.verdicts import LIMIT

HOLDS, FAILS, INCONCLUSIVE, NOT_TESTED = "holds", "fails", "inconclusive", "not tested"
# The chance that one try calls a true claim false is at most the first, however many comparisons it
# makes. The chance that it calls a false one true is at most the second. Both are conventions.
WRONG_FAILS = 0.001
WRONG_HOLDS = 0.01
# With fewer replicates than this, we judge a standard error too rough to settle anything.
FEWEST_REPLICATES = 100
# A rate of 0 or 1 shows no error, but its exact 99% limit is about 4.6 events away. That is 2.33
# standard errors of this many events each.
_UNSEEN_EVENTS = 2


@dataclass
class Finding:
    """`checks` says which comparisons went the claim's way, and `settled` which of them the
    evidence is strong enough to decide. With no checks, this run has not tested the claim.

    `outside` has the rows on which it fails, if they are known. A second try keeps to those.
    """

    checks: ArrayLike
    evidence: str
    settled: ArrayLike = True
    outside: pd.DataFrame | None = field(default=None, repr=False)

    def _comparisons(self) -> tuple[np.ndarray, np.ndarray]:
        checks = np.atleast_1d(np.asarray(self.checks, bool))
        return checks, np.broadcast_to(np.asarray(self.settled, bool), checks.shape)

    @property
    def verdict(self) -> str:
        checks, settled = self._comparisons()
        if not checks.size:
            return NOT_TESTED
        if (settled & ~checks).any():
            return FAILS
        return HOLDS if settled.all() else INCONCLUSIVE


def after_two_tries(first: str, second: str) -> str:
    """Return the verdict that stands.

    A claim that failed is reported to fail only if it does so again on fresh replicates.
    """
    if first == FAILS and second != FAILS:
        return INCONCLUSIVE
    return first


def is_derived(rows: pd.DataFrame) -> bool:
    """Return whether rows come from `differences`, `ratios` or `averages`, and not a table."""
    return "unseen" in rows


def _are_rates(rows: pd.DataFrame) -> pd.Series:
    """Return which estimates lie in [0, 1] and have at least the binomial error, as rates do."""
    share, count = rows["estimate"], rows["replicates"]
    if is_derived(rows):
        return pd.Series(False, rows.index)
    # A stored error is rounded, so it may fall a little short of the binomial one.
    is_binomial = rows["mcse"] ** 2 * count >= 0.999 * share * (1 - share)
    return share.between(0, 1) & (count > 0) & is_binomial


def _unseen(rows: pd.DataFrame) -> pd.Series:
    """Return what must be added to a rate's standard error, which few events understate."""
    if is_derived(rows):
        return rows["unseen"]
    return (_UNSEEN_EVENTS / rows["replicates"]).where(_are_rates(rows), 0.0)


def _can_settle(rows: pd.DataFrame) -> pd.Series:
    """Return which rows have an error that can be relied on. One with no replicates is exact."""
    count = rows["replicates"]
    enough = rows["estimate"].notna() & ((count == 0) | (count >= FEWEST_REPLICATES))
    if "can_settle" in rows:
        return enough & rows["can_settle"]
    if "note" in rows:
        return enough & ~rows["note"].astype(str).str.contains(UNTRUSTED, regex=False)
    return enough


def _limits(rows: pd.DataFrame, tail: float) -> tuple[Floats, Floats]:
    """Return confidence limits, each of which is wrong with the chance `tail`.

    They are infinite if a row can settle nothing. A rate's are Clopper and Pearson's, at the count
    of replicates that has its error.
    """
    estimate, mcse = (rows[name].to_numpy(float) for name in ("estimate", "mcse"))
    half_width = -special.ndtri(tail) * np.hypot(mcse, _unseen(rows).to_numpy(float))
    low, high = estimate - half_width, estimate + half_width
    for place in np.flatnonzero(_are_rates(rows)):
        share, count = estimate[place], rows["replicates"].iloc[place]
        if 0 < share < 1:
            count = share * (1 - share) / mcse[place] ** 2
        events, others = share * count, (1 - share) * count
        low[place] = special.betaincinv(events, others + 1, tail) if events else 0
        high[place] = special.betaincinv(events + 1, others, 1 - tail) if others else 1
    can_settle = _can_settle(rows).to_numpy(bool)
    return np.where(can_settle, low, -np.inf), np.where(can_settle, high, np.inf)


def within(
    rows: pd.DataFrame, low: ArrayLike = -math.inf, high: ArrayLike = math.inf, *, evidence: str
) -> Finding:
    """Weigh the claim that what each row estimates lies between `low` and `high`.

    The two ends may differ by row.

    The claim fails if any row's limits lie wholly outside, so those limits share WRONG_FAILS among
    all the comparisons (Bonferroni). It holds only if every row's limits lie inside. That is no
    more likely than it is for one false row, so they need no such allowance (an intersection–union
    test).
    """
    low, high = (np.broadcast_to(np.asarray(end, float), len(rows)) for end in (low, high))
    comparisons = max(np.isfinite(low).sum() + np.isfinite(high).sum(), 1)
    least, greatest = _limits(rows, WRONG_FAILS / comparisons)
    is_outside = (greatest < low) | (least > high)
    least, greatest = _limits(rows, WRONG_HOLDS)
    is_inside = (least >= low) & (greatest <= high) & _can_settle(rows).to_numpy(bool)
    return Finding(~is_outside, evidence, settled=is_inside | is_outside, outside=rows[is_outside])


def mostly_positive(rows: pd.DataFrame, *, evidence: str) -> Finding:
    """Weigh the claim that more than half of the rows estimate something positive.

    Any of the rows could tip the count, so both limits allow for the number of rows.
    """
    if rows.empty:
        return Finding([], evidence)
    least, _ = _limits(rows, WRONG_HOLDS / len(rows))
    _, greatest = _limits(rows, WRONG_FAILS / len(rows))
    surely, possibly = np.mean(least > 0) > 0.5, np.mean(greatest > 0) > 0.5
    return Finding([possibly], evidence, settled=surely or not possibly)


def differences(first: pd.DataFrame, second: pd.DataFrame, on: Sequence[str]) -> pd.DataFrame:
    """Return the first estimates less the second, in the rows that match `on` some keys.

    The error takes them as independent, and so is too large if they share samples. The second's own
    estimate and error are in the columns `estimate_` and `mcse_`.
    """
    left, right = (_with_reliability(rows.dropna(subset="estimate")) for rows in (first, second))
    measures = ["estimate", "mcse", "unseen", "can_settle"]
    # The first may be a difference itself, which still has the columns of its own second.
    left = left.drop(columns=[f"{name}_" for name in measures], errors="ignore")
    both = left.merge(right[[*on, *measures]], on=list(on), suffixes=("", "_"))
    return both.assign(
        estimate=both["estimate"] - both["estimate_"],
        mcse=np.hypot(both["mcse"], both["mcse_"]),
        unseen=np.hypot(both["unseen"], both["unseen_"]),
        can_settle=both["can_settle"] & both["can_settle_"],
    )


def ratios(first: pd.DataFrame, second: pd.DataFrame, on: Sequence[str]) -> pd.DataFrame:
    """Return the first estimates over the second, matched as in `differences`.

    The error is by the delta method, which needs a denominator that is well away from 0.
    """
    both = differences(first, second, on)
    numerator, denominator = both["estimate"] + both["estimate_"], both["estimate_"]
    ratio = numerator / denominator
    variance = both["mcse"] ** 2 + (ratio**2 - 1) * both["mcse_"] ** 2
    return both.assign(
        estimate=ratio,
        mcse=np.sqrt(variance.clip(lower=0)) / denominator.abs(),
        unseen=both["unseen"] / denominator.abs(),
        can_settle=both["can_settle"] & (denominator.abs() > LIMIT * both["mcse_"]),
    )


def averages(rows: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """Return the mean estimate for each value of some keys. The error takes them as independent."""

    def error_of_mean(errors: pd.Series) -> float:
        return math.sqrt((errors**2).sum()) / len(errors)

    groups = _with_reliability(rows).groupby(list(by), sort=False, as_index=False)
    return groups.agg(
        estimate=("estimate", "mean"),
        mcse=("mcse", error_of_mean),
        replicates=("replicates", "sum"),
        unseen=("unseen", error_of_mean),
        can_settle=("can_settle", "all"),
    )


def _with_reliability(rows: pd.DataFrame) -> pd.DataFrame:
    """Add the two columns by which a derived estimate remembers how good its parts were."""
    if "replicates" not in rows:
        rows = rows.assign(replicates=0)
    return rows.assign(unseen=_unseen(rows), can_settle=_can_settle(rows))


def above(rows: pd.DataFrame, bound: ArrayLike) -> pd.Series:
    """Return which estimates exceed a bound by more than Monte Carlo error allows."""
    return rows["estimate"] - LIMIT * rows["mcse"] > bound


def below(rows: pd.DataFrame, bound: ArrayLike) -> pd.Series:
    """Return which estimates fall short of a bound by more than Monte Carlo error allows."""
    return rows["estimate"] + LIMIT * rows["mcse"] < bound


def span(values: ArrayLike, places: int = 3) -> str:
    """Return the range of some values as "0.012 to 0.345", for a sentence of evidence."""
    array = np.asarray(values, dtype=np.float64)
    array = array[~np.isnan(array)]
    return f"{array.min():.{places}f} to {array.max():.{places}f}" if array.size else "none"
