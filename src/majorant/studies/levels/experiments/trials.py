"""An experiment for each family of methods, whose cells are its designs."""

import numpy as np

from majorant.studies.levels.experiments.aging import DESIGNS as AGING
from majorant.studies.levels.experiments.held_out import DESIGNS as HELD_OUT
from majorant.studies.levels.experiments.intervals import DESIGNS as INTERVALS
from majorant.studies.levels.experiments.recordings import DESIGNS as RECORDINGS
from majorant.studies.levels.experiments.shapes import DESIGNS as SHAPES
from majorant.studies.levels.experiments.trends import DESIGNS as TRENDS
from majorant.study import Cell, Outcomes, one_at_a_time

FAMILIES = {
    "trends": TRENDS,
    "aging": AGING,
    "intervals": INTERVALS,
    "shapes": SHAPES,
    "recordings": RECORDINGS,
    "held_out": HELD_OUT,
}


@one_at_a_time
def trends(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return TRENDS[cell["design"]].replicate(rng)


@one_at_a_time
def aging(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return AGING[cell["design"]].replicate(rng)


@one_at_a_time
def intervals(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return INTERVALS[cell["design"]].replicate(rng)


@one_at_a_time
def shapes(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return SHAPES[cell["design"]].replicate(rng)


@one_at_a_time
def recordings(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return RECORDINGS[cell["design"]].replicate(rng)


@one_at_a_time
def held_out(cell: Cell, rng: np.random.Generator) -> Outcomes:
    return HELD_OUT[cell["design"]].replicate(rng)
