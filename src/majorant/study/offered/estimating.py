"""The estimates of a table, each with its Monte Carlo standard error."""

from majorant.montecarlo.estimates import (
    Estimate,
    decision,
    mean,
    missing,
    plausible_quantiles,
    power,
    power_against,
    quantile,
    rate,
    standard_deviation,
    variance,
)

__all__ = [
    "Estimate",
    "decision",
    "mean",
    "missing",
    "plausible_quantiles",
    "power",
    "power_against",
    "quantile",
    "rate",
    "standard_deviation",
    "variance",
]
