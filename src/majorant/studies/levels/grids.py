"""What each experiment's cells must be like."""

from majorant.studies.levels.experiments.trials import FAMILIES
from majorant.study import Grid, one_of

GRIDS = {family: Grid({"design": one_of(*designs)}) for family, designs in FAMILIES.items()}
