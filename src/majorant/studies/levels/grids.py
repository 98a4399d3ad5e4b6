"""What each experiment's cells must be like."""

from majorant.studies.levels.experiments.shape_power import LAWS
from majorant.studies.levels.experiments.trials import FAMILIES
from majorant.studies.levels.tables.shape_power import EDGES
from majorant.study import Grid, one_of, whole

_POWER = Grid(
    {"shape": one_of(*EDGES), "law": one_of(*LAWS), "n": whole(8), "resamples": whole(19)}
)
GRIDS = {family: Grid({"design": one_of(*designs)}) for family, designs in FAMILIES.items()}
GRIDS |= {"power_decreasing": _POWER, "power_other_shapes": _POWER}
