"""The performance measures of an estimator, each with its Monte Carlo standard error.

The definitions are those of Morris, White and Crowther (2019), "Using simulation studies to
evaluate statistical methods", Statistics in Medicine 38. Some of their standard errors assume
normal estimates. Ours are from the jackknife, and so hold for skewed ones too.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np
from scipy import special

from majorant.common.arrays import Floats
from majorant.montecarlo import estimates
from majorant.montecarlo.estimates import ONE_REPLICATE, Estimate, missing, rests_on_one

# A method's `estimate`, `se`, `lower`, `upper`, `pvalue` and `true`, of which any may be absent.
# NaN stands for a value that a replicate failed to give.
Columns = Mapping[str, Floats]
RATES = ("coverage", "bias_eliminated_coverage", "rejection")


class _Moments:
    """The mean and variance of a sample, or of each sample that leaves out one value."""

    def __init__(self, leave_one_out: bool) -> None:
        self.leave_one_out = leave_one_out

    def mean(self, x: Floats) -> Floats:
        return (x.sum() - x) / (len(x) - 1) if self.leave_one_out else x.mean()

    def variance(self, x: Floats) -> Floats:
        n, squares = len(x), (x - x.mean()) ** 2
        if not self.leave_one_out:
            return squares.sum() / (n - 1)
        return np.maximum(squares.sum() - squares * n / (n - 1), 0) / (n - 2)


def _jackknife(measure: Callable[..., Floats], *columns: Floats) -> Estimate:
    """Return a measure of some columns, on the replicates that gave all of them.

    Its squared standard error is (n − 1) / n Σ (θᵢ − θ̄)², where θᵢ leaves out replicate i.
    """
    is_sound = ~np.isnan(columns).any(axis=0)
    sound, n = [column[is_sound] for column in columns], int(is_sound.sum())
    if n < 3:
        return replace(missing("too few replicates"), replicates=n).leaving_out(len(columns[0]) - n)
    value = measure(_Moments(leave_one_out=False), *sound)
    others = measure(_Moments(leave_one_out=True), *sound)
    found = Estimate(float(value), mcse=math.sqrt((n - 1) * others.var()), replicates=n)
    found = found.leaving_out(len(columns[0]) - n)
    return found.noting(ONE_REPLICATE) if rests_on_one(others) else found


def _mean(of: _Moments, x: Floats) -> Floats:
    return of.mean(x)


def _root_mean_square(of: _Moments, x: Floats) -> Floats:
    return np.sqrt(of.mean(x**2))


def _deviation(of: _Moments, x: Floats) -> Floats:
    return np.sqrt(of.variance(x))


def _relative_error_of_se(of: _Moments, errors: Floats, se: Floats) -> Floats:
    return 100 * (_root_mean_square(of, se) / _deviation(of, errors) - 1)


def _relative_precision(of: _Moments, errors: Floats, of_reference: Floats) -> Floats:
    return 100 * (of.variance(of_reference) / of.variance(errors) - 1)


def _covers(lower: Floats, upper: Floats, point: Floats) -> Floats:
    """Return 1 where an interval holds its point, 0 where it does not, and NaN for a failure."""
    has_failed = np.isnan([lower, upper, point]).any(axis=0)
    return np.where(has_failed, np.nan, (lower <= point) & (point <= upper))


def _bias_eliminated_coverage(
    lower: Floats, upper: Floats, errors: Floats, true: Floats
) -> Estimate:
    """Return how often the interval holds the mean estimate.

    That mean has an error of its own, which moves the coverage along a slope. The standard error
    allows for it by the delta method, with the slope measured over two standard errors of the mean.
    """
    bias = estimates.mean(errors)
    if not math.isfinite(bias.value):
        return bias
    centre = np.where(np.isnan(errors), np.nan, true + bias.value)
    covered = _covers(lower, upper, centre)
    found = estimates.rate(covered)
    if found.replicates < 2 or not bias.mcse > 0:
        return found
    step = 2 * bias.mcse
    above, below = (np.nanmean(_covers(lower, upper, centre + shift)) for shift in (step, -step))
    influence = covered + (above - below) / (2 * step) * errors
    return replace(found, mcse=float(np.nanstd(influence)) / math.sqrt(found.replicates))


def interval(columns: Columns, level: float) -> tuple[Floats, Floats] | None:
    """Return the method's own interval, or else the normal one around its estimate."""
    if "lower" in columns:
        return columns["lower"], columns["upper"]
    if "se" in columns:
        reach = special.ndtri((1 + level) / 2) * columns["se"]
        return columns["estimate"] - reach, columns["estimate"] + reach
    return None


def errors_of(columns: Columns) -> Floats:
    """Return the estimates less the truth, or the estimates if that is not given.

    The spread is measured on these, so that it is right if the truth varies between replicates.
    """
    return columns["estimate"] - columns.get("true", 0)


def measures(columns: Columns, level: float) -> Iterator[tuple[str, Estimate]]:
    """Yield each measure that a method's columns allow. The relative error is in percent."""
    has_truth, ends = "true" in columns, interval(columns, level)
    if "estimate" in columns:
        errors = errors_of(columns)
        if has_truth:
            yield "bias", _jackknife(_mean, errors)
        yield "empirical_se", _jackknife(_deviation, errors)
        if has_truth:
            yield "mse", _jackknife(_mean, errors**2)
            yield "rmse", _jackknife(_root_mean_square, errors)
        if "se" in columns:
            yield "model_se", _jackknife(_root_mean_square, columns["se"])
            yield "relative_error_of_se", _jackknife(_relative_error_of_se, errors, columns["se"])
    if ends:
        lower, upper = ends
        if has_truth:
            yield "coverage", estimates.rate(_covers(lower, upper, columns["true"]))
        if "estimate" in columns:
            true = columns.get("true", np.zeros(len(lower)))
            yield "bias_eliminated_coverage", _bias_eliminated_coverage(lower, upper, errors, true)
        yield "length", _jackknife(_mean, upper - lower)
    if "pvalue" in columns:
        pvalues, alpha = columns["pvalue"], round(1 - level, 12)
        yield "rejection", estimates.rate(np.where(np.isnan(pvalues), np.nan, pvalues <= alpha))


def relative_precision(errors: Floats, of_reference: Floats) -> Estimate:
    """Return the gain in precision over a reference method, in percent, on the same data sets."""
    found = _jackknife(_relative_precision, errors, of_reference)
    both = "it rests on those in which this method and the reference both succeeded"
    return found.noting(both) if found.failures else found
