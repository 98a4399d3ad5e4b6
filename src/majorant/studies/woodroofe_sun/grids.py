"""What each experiment's cells must be like."""

from collections.abc import Sequence
from fractions import Fraction

from majorant.study import Cell, Grid, between, one_of, single, whole

_N, _STEPS, _POSITIVE = {"n": whole(2)}, {"steps": whole(2)}, between(0, fractions=True)


def _ordered_steps(cell: Cell) -> None:
    if cell["weight"] == "w3" and Fraction(str(cell["b"])) > 0.5:
        raise ValueError("w3 has its second step at 1/2, so b cannot lie beyond that")


def _step_inside(cell: Cell) -> None:
    if "stretch" in cell and cell["stretch"] * Fraction(str(cell["b"])) >= cell["T"]:
        raise ValueError("the intensity would be zero on the whole window")


def _is_a_density(cell: Cell) -> None:
    if "n" in cell and cell["delta"] ** 2 > cell["n"]:
        raise ValueError("the density would be negative, since delta exceeds √n")


def _two_grids(cells: Sequence[Cell]) -> None:
    if len(cells) < 2:
        raise ValueError("extrapolation needs two values of steps")


def _has_the_limit(cells: Sequence[Cell]) -> None:
    if {} not in cells:
        raise ValueError("its table needs the limit, which is the cell with no keys")


_WEIGHTS = Grid(
    {"weight": one_of("w1", "w2", "w3"), "b": between(0, 1, fractions=True)} | _N,
    each=_ordered_steps,
)
GRIDS = {
    "null": Grid(_N),
    "aircraft_null": Grid(_N),
    "biased_sampling": Grid({"weight": one_of("x", "exp(x)")} | _N),
    "step_weights": _WEIGHTS,
    "larger_samples": _WEIGHTS,
    "intensities": Grid(
        {"intensity": one_of("exponential"), "T": between(0, 700)} | _N,
        {"intensity": one_of("power"), "b": _POSITIVE} | _N,
        {"intensity": one_of("step"), "T": between(0), "b": _POSITIVE, "stretch": one_of(1, 2)}
        | _N,
        each=_step_inside,
    ),
    "limit_on_grid": Grid(_STEPS, together=single),
    "limit_by_grid": Grid(_STEPS, together=_two_grids),
    "exact_limit": Grid({}),
    "both_forms": Grid(_N, {}, together=_has_the_limit),
    "local_alternatives": Grid(
        {"delta": between()} | _N, {"delta": between()} | _STEPS, each=_is_a_density
    ),
}
