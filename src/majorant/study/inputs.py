"""What a table or summary is made from, and the rows that a table is made of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from majorant.datasets.loading import load
from majorant.montecarlo.cells import Cell
from majorant.montecarlo.estimates import Estimate
from majorant.montecarlo.pvalues import rejection_rate
from majorant.montecarlo.replicates import Holdings, Replicates, View
from majorant.montecarlo.streams import stream
from majorant.study.results import Results

Rows = Iterator[tuple[dict[str, Any], Estimate]]


@dataclass
class Inputs(Results):
    """What the function of a table or a summary is given.

    `resamples` is the size of the resampling in analyses of real data, and `hypotheses` holds what
    the config says of each experiment's laws.
    """

    study: str
    seed: int
    holdings: Mapping[str, Holdings]
    data_sets: Mapping[str, Any]
    data_dir: str
    resamples: int
    hypotheses: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    rules: Mapping[str, str] = field(default_factory=dict)
    view: View = field(default_factory=View)
    is_second_try: bool = False

    def replicates(self, experiment: str, competitor: str = "") -> Replicates:
        """Return the replicates of an experiment, or of one of its competitors or methods."""
        if experiment not in self.holdings:
            raise ValueError(f"the rule that reads {experiment!r} does not list it under shards")
        found = Replicates(self.holdings[experiment], view=self.view)
        return found.method(competitor) if competitor else found

    def competitors(self, experiment: str, cell: Cell, level: float) -> dict[str, Estimate]:
        """Return the rate at which each competing test in the config rejects a cell's samples."""
        names = self.replicates(experiment).methods
        return {
            name: rejection_rate(self.replicates(experiment, name).of(cell)[name], level)
            for name in names
        }

    def reading(self, name: str) -> str:
        """Return the rule to follow for a reading of about.yaml. A table is made under each."""
        if name not in self.rules:
            raise ValueError(f"about.yaml has no reading {name!r}")
        return self.rules[name]

    def data(self, name: str) -> pd.DataFrame | None:
        """Return a data set, or None if it has not been downloaded."""
        if name not in self.data_sets:
            raise ValueError(f"the rule that reads {name!r} does not list it under data")
        return load(name, Path(self.data_dir)) if self.data_sets[name] else None

    def rng(self, analysis: str, **cell: Any) -> np.random.Generator:
        """Return a generator for an analysis of real data. A second try gets another stream."""
        return stream(self.seed, self.study, analysis, cell, block=1 if self.is_second_try else 0)
