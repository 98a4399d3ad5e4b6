"""Two estimators of a regression's slope, under normal and heavy-tailed noise."""

import numpy as np
from scipy import stats

from majorant.study import scipy_law


def draw(cell, rng):
    x = rng.normal(size=cell["n"])
    noise = scipy_law(cell["noise"]).rvs(cell["n"], random_state=rng)
    return x, 1 + cell["slope"] * x + noise


def least_squares(data):
    fit = stats.linregress(*data)
    return {"estimate": fit.slope, "se": fit.stderr}


def huber(data):
    """Huber's estimator by reweighted least squares. It fails on a few samples."""
    x, y = data
    line = np.polyfit(x, y, 1)
    for _ in range(20):
        residuals = y - np.polyval(line, x)
        bound = 1.345 * np.median(abs(residuals)) / 0.6745
        weights = bound / np.maximum(abs(residuals), bound)
        line, before = np.polyfit(x, y, 1, w=np.sqrt(weights)), line
        if abs(line - before).max() < 1e-4:
            spread = np.std(weights * residuals, ddof=2) / np.mean(weights == 1)
            return {"estimate": line[0], "se": spread / (x.std() * np.sqrt(len(x)))}
    raise RuntimeError("no convergence in 20 steps")
