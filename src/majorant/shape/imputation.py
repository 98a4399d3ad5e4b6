"""Rounded values placed in their cells as the null hypothesis would have them.

Spread uniformly they would have a staircase for a density, which is in no class but the decreasing.
"""

from dataclasses import replace
from typing import Protocol

import numpy as np

from majorant.common.arrays import Floats
from majorant.densities.classes import DECREASING, LOG_CONCAVE, estimate
from majorant.shape.edges import nearest_edge
from majorant.shape.parametric import Parametric
from majorant.shape.preparation import Prepared

_ROUNDS = 4  # of fitting a class and drawing from the fit
_LEAST_MASS = 1e-9  # of a cell, for a cdf to say where in it a value lies
_CLEAR_GAIN = 0.25  # in log-likelihood, to give up the likeliest direction of rounding


class Fit(Protocol):
    def cdf(self, x: Floats) -> Floats: ...

    def logpdf(self, x: Floats) -> Floats: ...


def impute(
    data: Prepared, null: int | Parametric, rng: np.random.Generator
) -> tuple[Prepared, Floats]:
    """The data with the direction of rounding that was used, and a sorted sample in their cells."""
    modes = data.recording.open_modes
    shifts = "loc" in null.free if isinstance(null, Parametric) else null == LOG_CONCAVE
    if shifts and data.recording.kind == "grid":  # then the direction is only a shift
        modes = modes[:1]
    readings = [replace(data, recording=data.recording.with_mode(mode)) for mode in modes]
    fits = [_fit_to_cells(reading, null) for reading in readings]
    best = np.argmax([loglik - _CLEAR_GAIN * (j > 0) for j, (_, loglik) in enumerate(fits)])
    data, (fit, _) = readings[best], fits[best]

    lower, upper = data.cells(rng)
    x = upper - (upper - lower) * rng.random(len(lower))
    if isinstance(null, Parametric):
        x = _redrawn(x, lower, upper, fit, rng)
    elif null != DECREASING:
        # Stochastic EM. The estimate itself would feed on its own spikes and cut-off tails.
        for _ in range(_ROUNDS):
            x = _redrawn(x, lower, upper, nearest_edge(np.sort(x), null), rng)
    return data, np.sort(x)


def _fit_to_cells(data: Prepared, null: int | Parametric) -> tuple[Fit, float]:
    """A fit, and its log-likelihood for the cells. For a class it is a rough one."""
    lower, upper = data.cells()
    cells, counts = np.unique(lower + 1j * upper, return_counts=True)
    ends, exact = np.array([cells.real, cells.imag]), cells.real == cells.imag

    def loglik(fit: Fit) -> float:
        below, above = fit.cdf(ends)
        terms = np.log(np.fmax(above - below, 1e-300))
        if exact.any():
            terms[exact] = np.fmax(fit.logpdf(ends[0, exact]), -700)
        return float(counts @ terms)

    start = np.sort(data.standard(data.recording.evenly()))
    fit = null.fit_by(loglik, start) if isinstance(null, Parametric) else estimate(start, null)
    return fit, loglik(fit)


def _redrawn(x: Floats, lower: Floats, upper: Floats, fit: Fit, rng: np.random.Generator) -> Floats:
    """Draws from the fit within each cell, by its cdf taken as linear between the points of x."""
    grid = np.unique(np.concatenate((x, lower, upper)))
    cdf = np.maximum.accumulate(fit.cdf(grid))
    below, above = np.interp([lower, upper], grid, cdf)
    drawn = np.interp(above - (above - below) * rng.random(len(x)), cdf, grid)
    return np.where((above - below > _LEAST_MASS) & (lower < drawn) & (drawn < upper), drawn, x)
