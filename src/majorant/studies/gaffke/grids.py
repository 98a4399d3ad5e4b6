"""What each experiment's cells must be like."""

from majorant.studies.gaffke.experiments.samples import POPULATIONS
from majorant.study import Cell, Grid, between, one_of, single, whole

_MOST_VARIABLES = 26


def _fits_in_memory(cell: Cell) -> None:
    if cell["n"] > _MOST_VARIABLES:
        raise ValueError(f"the law of K has 2ⁿ atoms, so n can be at most {_MOST_VARIABLES}")


_INEQUALITIES = Grid({"n": whole()}, each=_fits_in_memory)
_ASCENT = Grid(
    {"n": whole(2), "alpha": between(0, 1), "cycles": whole()},
    each=_fits_in_memory,
    together=single,
)
GRIDS = {
    "inequalities": _INEQUALITIES,
    "large_inequalities": _INEQUALITIES,
    "ascent": _ASCENT,
    "large_ascent": _ASCENT,
    "level_of_w": Grid({}),
    "asymptotics": Grid({"mean": between(0), "n": whole()}),
    "order": Grid({"n": whole()}),
    "bounds": Grid({"population": one_of(*POPULATIONS), "n": whole(2), "resamples": whole()}),
}
