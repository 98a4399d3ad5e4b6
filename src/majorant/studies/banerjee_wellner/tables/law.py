"""Tables 1 and 2, and the precision of the table of 𝔻."""

import numpy as np

from majorant.studies.banerjee_wellner import design
from majorant.studies.banerjee_wellner.summaries import exceedance_table
from majorant.study import Estimate, Inputs, Rows, mean, quantile

_PAPERS_PATHS = 30_000
_BATCHES, _BAND = 20, 0.02


def table1(inputs: Inputs) -> Rows:
    for distribution in design.WEIBULL_SHAPES:
        for quantity, value in design.constants(distribution).items():
            yield {"distribution": distribution, "quantity": quantity}, Estimate(value)


def table2(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("method1"):
        for p in design.PROBABILITIES:
            keys = {"p": p, "column": f"method1_{cell['distribution']}"}
            yield keys, quantile(outcomes["statistic"], p)
    ((_, paths),) = inputs.replicates("method2")
    for p in design.PROBABILITIES:
        point = quantile(paths["D"], p)
        yield {"p": p, "column": "method2"}, point
        # That standard error is in effect a spacing of 3.5 √(N p (1−p)) order statistics, and a
        # spacing of m has a relative error of 1/√m.
        n = point.replicates
        error, relative = (
            point.mcse * (n / _PAPERS_PATHS) ** 0.5,
            (3.5 * (n * p * (1 - p)) ** 0.5) ** -0.5,
        )
        yield {"p": p, "column": "method2_sd"}, Estimate(error, error * relative, n)


def limit_quantiles(inputs: Inputs) -> Rows:
    x, sf, paths = exceedance_table(inputs)
    for p in [*design.PROBABILITIES, 0.999]:
        spread = (p * (1 - p) / paths) ** 0.5
        low, point, high = np.interp(p + spread * np.array([-2, 0, 2]), 1 - sf, x)
        yield {"p": p}, Estimate(point, (high - low) / 4, paths)


def _near_the_critical_value(values: np.ndarray) -> np.ndarray:
    """For each batch, the mean of the quantiles around LEVEL. It is smoother than one quantile."""
    band = design.LEVEL + np.linspace(-_BAND, _BAND, 81)
    return np.array([np.quantile(batch, band).mean() for batch in np.array_split(values, _BATCHES)])


def limit_bias(inputs: Inputs) -> Rows:
    """The shift from each coarser grid, and from each narrower window on the same grid.

    An outcome is named "step window". The finest grid comes first, and each grid's widest window
    comes before its others.
    """
    ((_, outcomes),) = inputs.replicates("limit_bias")
    (_, finest), *others = outcomes.items()
    widest = {name.split()[0]: values for name, values in reversed(others)}
    for name, values in others:
        step, window = name.split()
        source, base = ("grid", finest) if values is widest[step] else ("window", widest[step])
        shift = mean(_near_the_critical_value(values) - _near_the_critical_value(base))
        yield (
            {"bias": source, "step": step, "window": window},
            Estimate(shift.value, shift.mcse, len(values)),
        )
