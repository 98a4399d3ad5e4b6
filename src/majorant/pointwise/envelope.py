"""A hazard or density from rounded values, which show only its average over each cell.

A monotone function at t lies between its values at the two ends of t's cell, and the cells to
either side bound those. So the level holds however coarse the cells. Where the direction of
rounding is open, each is allowed for.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common.arrays import Floats, Integers
from majorant.pointwise import geometry
from majorant.pointwise.cells import lengths
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.likelihood import DENSITY

_HAIR = 1e-6  # the share of a cell within which a time is on its end


@dataclass(eq=False, repr=False)
class RoundedFit(MonotoneFit):
    """`readings` are the fits under each way in which the values may have been recorded. The first
    gives the estimate, and `times` are the upper ends of its cells."""

    readings: tuple[MonotoneFit, ...] = ()

    @property
    def _versions(self) -> tuple[MonotoneFit, ...]:
        return self.readings

    def _standard_estimate(self, t: Floats) -> Floats:
        return self.readings[0]._standard_estimate(t * (1 - 1e-12))

    def constrained(self, at: ArrayLike, value: ArrayLike) -> Callable[[ArrayLike], Any]:
        return self.readings[0].constrained(at, value)

    def _limits(self, t: Floats, level: float, law: str) -> tuple[Floats, Integers]:
        ends, risks, m = np.array([self(t)] * 2), geometry.no_risk((2, len(t))), len(t)
        for fit in self.readings:
            places, back = np.unique(_ends_of_cells(fit, t), return_inverse=True)
            found, seen = fit._limits(places, level, law)
            picked = [[0], [1]], back.reshape(2, m)
            low, high = found[picked]
            ends = np.array([np.minimum(ends[0], low), np.maximum(ends[1], high)])
            risks = np.maximum(risks, seen[picked])
        if self.family == DENSITY:
            ends[1] = np.minimum(ends[1], 1 / np.maximum(t, 1e-300))
        return ends, risks

    def _test(self, t: Floats, values: Floats, law: str) -> tuple[float, float, Integers]:
        """That of the reading, and of the end of each cell, which the values suit best."""
        if self.family == DENSITY and values[::-1] @ lengths(t[::-1]) > 1 + 1e-12:
            return np.inf, 0.0, geometry.no_risk(len(t))
        results = []
        for fit in self.readings:
            excess = values - fit(t * (1 - 1e-12))
            lower, higher = _ends_of_cells(fit, t)
            places = np.where(excess > 0, higher, lower)
            # Of points that come to share an end, the one furthest from the estimate is tested.
            order = np.argsort(-np.abs(excess), kind="stable")
            kept = np.sort(order[np.unique(places[order], return_index=True)[1]])
            results.append(fit._test(places[kept], values[kept], law)[:2])
        statistic, pvalue = max(results, key=lambda result: (result[1], -result[0]))
        return statistic, pvalue, self._limits(t, 0.95, law)[1]


def _ends_of_cells(fit: MonotoneFit, t: Floats) -> Floats:
    """Two rows: just past the end of each time's cell where the function is lower, and higher."""
    edges = np.append(0, fit.times)
    cell = np.clip(edges.searchsorted(t), 1, len(edges) - 1)
    start, stop = edges[cell - 1], edges[cell]
    hair = _HAIR * (stop - start)
    ends = np.array(
        [np.where(t < stop - hair, start, stop), np.where(t > start + hair, stop, start)]
    )
    ends = np.maximum(ends * (1 + 1e-14), 1e-9 * edges[1])
    return fit._rising(np.where(t > stop + hair, t, ends))
