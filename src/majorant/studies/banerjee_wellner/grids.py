"""What each experiment's cells must be like."""

from collections.abc import Sequence

from majorant.studies.banerjee_wellner import design
from majorant.studies.banerjee_wellner.experiments.paths import COARSENINGS
from majorant.study import Cell, Grid, between, one_of, single, whole

_N, _PATH = {"n": whole(5)}, {"step": between(0, 1), "window": between(1)}


def _divisible(cell: Cell) -> None:
    if round(cell["window"] / cell["step"]) % max(COARSENINGS):
        raise ValueError(f"window / step must be a multiple of {max(COARSENINGS)}")


def _has_exponential(cells: Sequence[Cell]) -> None:
    laws = [cell["distribution"] for cell in cells]
    if "exponential" not in laws or len(set(laws)) < len(laws):
        raise ValueError("Figure 5 needs the exponential, and Table 2 one n for each law")


def _observed_at_one(cell: Cell) -> None:
    if cell["times"] % 2:
        raise ValueError("times must be even, so that the tested time 1 is among them")


GRIDS = {
    "method1": Grid({"distribution": design.constants} | _N, together=_has_exponential),
    "method2": Grid(_PATH, together=single),
    "limit": Grid(_PATH, together=single),
    "limit_bias": Grid(_PATH, each=_divisible, together=single),
    "coverage": Grid({"model": one_of(*design.MODELS)} | _N),
    "grouped": Grid({"times": whole(2)} | _N, each=_observed_at_one),
    "local_alternatives": Grid({"delta": between()} | _N, {"delta": between()} | _PATH),
    "local_estimates": Grid({"delta": between(), "n": whole(100)}, {"delta": between()} | _PATH),
    "fixed_alternatives": Grid({"theta": between(0, 0.86)} | _N),
    "several_points": Grid({"k": whole()} | _N),
}
