"""Tests that a sample is normal, against laws with heavier tails."""

import numpy as np
from scipy import stats

from majorant.study import Cell, Outcomes, scipy_law

# Each takes samples as rows. A large value speaks against normality.
STATISTICS = {
    "kurtosis": lambda x: stats.kurtosis(x, axis=1),
    "Geary": lambda x: 1 / np.abs(stats.zscore(x, axis=1)).mean(axis=1),
    "range": lambda x: np.ptp(x, axis=1) / x.std(axis=1),
}


def null(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    x = rng.standard_normal((count, cell["n"]))
    return {test: statistic(x) for test, statistic in STATISTICS.items()}


def alternatives(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    x = scipy_law(cell["distribution"]).rvs((count, cell["n"]), random_state=rng)
    return {test: statistic(x) for test, statistic in STATISTICS.items()}
