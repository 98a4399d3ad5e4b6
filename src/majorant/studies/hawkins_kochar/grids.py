"""What each experiment's cells must be like."""

import numpy as np

from majorant.studies.hawkins_kochar.design import Cubic, lognormal_transition
from majorant.study import Cell, Grid, between, single, whole

_N, _SHARE = {"n": whole(2)}, between(0, 1)


def _has_a_transition(cell: Cell) -> None:
    if "sigma" in cell:
        try:
            lognormal_transition(cell["sigma"])
        except (ValueError, OverflowError):
            raise ValueError("this lognormal's transition lies too far out to compute") from None


def _is_a_law(cell: Cell) -> None:
    quantiles = Cubic(cell["p0"], cell["s0"]).quantile(np.linspace(0, 1, 1000, endpoint=False))
    if (np.diff(quantiles) < 0).any():
        raise ValueError("no lifetime has this transform, since its quantiles would fall")


GRIDS = {
    "null": Grid(_N),
    "limit": Grid({"modes": whole(), "points": whole(2)}, together=single),
    "power": Grid({"sigma": between(0)} | _N, {"p0": _SHARE} | _N, each=_has_a_transition),
    "lognormal": Grid({"sigma": between(0)} | _N),
    "large_samples": Grid({"p0": _SHARE, "s0": between(1), "n": whole(10)}, each=_is_a_law),
    "transition": Grid(
        {"p0": _SHARE, "s0": between(1), "n": whole(10), "resamples": whole()}, each=_is_a_law
    ),
}
