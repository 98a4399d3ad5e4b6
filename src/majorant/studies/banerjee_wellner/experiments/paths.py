"""𝔻 from paths of W(t) + t²."""

import numpy as np

from majorant.pointwise.paper.brownian import (
    discrepancies,
    grid,
    path_increments,
    slope_discrepancy,
)
from majorant.study import Cell, Outcomes

# Each coarser grid joins this many of the finest steps, and a window is this share of the widest.
COARSENINGS, WINDOW_SHARES = [1, 8, 32, 128], [0.5, 0.625, 0.75]


def limit(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    step, drift = cell["step"], np.diff(grid(cell["step"], cell["window"]) ** 2)
    return {"D": discrepancies(drift, step, count, rng)}


def method2(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    return limit(cell, rng, count)


def limit_bias(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
    """One path on several grids and windows, so that their differences have little noise."""
    step, window = cell["step"], cell["window"]
    drift = np.diff(grid(step, window) ** 2)
    outcomes: dict[str, list[float]] = {}
    for _ in range(count):
        path = path_increments(drift, step, rng)
        for joined in COARSENINGS:
            coarse = path.reshape(-1, joined).sum(axis=1) if joined > 1 else path
            value = slope_discrepancy(coarse, step * joined)
            outcomes.setdefault(f"{step * joined:g} {window:g}", []).append(value)
            for share in WINDOW_SHARES if joined == COARSENINGS[1] else []:
                cut = round(len(coarse) * (1 - share) / 2)
                value = slope_discrepancy(coarse[cut:-cut], step * joined)
                outcomes.setdefault(f"{step * joined:g} {window * share:g}", []).append(value)
    return {name: np.array(values) for name, values in outcomes.items()}
