"""What each experiment's cells must be like."""

from typing import Any

from majorant.shape.nulls import CLASSES
from majorant.studies.chan_et_al.distributions import distribution
from majorant.studies.chan_et_al.experiments.bootstrap import largest_nu
from majorant.studies.chan_et_al.experiments.further import TESTS
from majorant.study import Cell, Grid, between, one_of, whole


def _is_positive(name: str) -> None:
    low, _ = distribution(name).support
    if low is None or low < 0:
        raise ValueError("a monotone density lives on (0, ∞), and this law takes negative values")


def _suits_the_shape(cell: Cell) -> None:
    if cell["shape"] != "log-concave":
        _is_positive(cell["distribution"])


_ANY: dict[str, Any] = {"distribution": distribution, "n": whole(8)}
_RESAMPLING: dict[str, Any] = {
    "largest_nu": lambda cap: largest_nu(cap, 100),
    "resamples": whole(19),
}
_BOOTSTRAP = _ANY | _RESAMPLING
_MONOTONE = Grid(_BOOTSTRAP | {"distribution": _is_positive})
_OPTIONS = _ANY | {"shape": one_of(*CLASSES), "resamples": whole(19)}
GRIDS = {
    "decreasing": _MONOTONE,
    "convex": _MONOTONE,
    "completely_monotone": _MONOTONE,
    "log_concave": Grid(_BOOTSTRAP),
    "split": Grid(_ANY | {"splits": whole()}),
    "split_as_printed": Grid(_ANY | {"splits": whole()}),
    "nu_ranges": _MONOTONE,
    "uniform": Grid(_RESAMPLING | {"shape": one_of("decreasing", "log-concave"), "n": whole(8)}),
    "further_tests": Grid(
        _ANY
        | {"test": one_of(*TESTS), "hypothesis": one_of("H0", "H1"), "distribution": _is_positive}
        | {"resamples": whole(19)}
    ),
    "reselected_nu": Grid(_OPTIONS, each=_suits_the_shape),
    "parametric_null": Grid({"n": whole(8)}),
    "bounds_of_the_fit": Grid({"k": whole(), "n": whole()}),
    "likelihood_ratio": Grid({"n": whole(2)}, {"step": between(0, 1), "window": between(1)}),
    "rounded": Grid(_OPTIONS | {"width": between(0)}, each=_suits_the_shape),
}
