"""What an experiment is written with."""

from majorant.datasets.sources import how_to_get
from majorant.montecarlo.cells import Cell, Outcomes
from majorant.montecarlo.experiments import one_at_a_time
from majorant.montecarlo.laws import name_and_arguments, scipy_law

__all__ = ["Cell", "Outcomes", "how_to_get", "name_and_arguments", "one_at_a_time", "scipy_law"]
