"""What a table or summary is made from, and the rows that a table is made of."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from majorant.datasets.loading import load
from majorant.montecarlo.estimates import Estimate
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.pvalues import rejection_rate
from majorant.montecarlo.shards import Replicates
from majorant.montecarlo.streams import Cell, stream
from majorant.study.results import Results

Rows = Iterator[tuple[dict[str, Any], Estimate]]


@dataclass
class Inputs(Results):
    """`resamples` is the size of the resampling in analyses of real data, and `hypotheses` holds
    what the config says of each experiment's laws."""

    study: str
    seed: int
    plans: Mapping[str, Sequence[Plan]]
    data_sets: Mapping[str, Any]
    data_dir: str
    resamples: int
    hypotheses: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    rules: Mapping[str, str] = field(default_factory=dict)
    _opened: dict[tuple[str, str], Replicates] = field(default_factory=dict)

    def replicates(self, experiment: str, competitor: str = "") -> Replicates:
        if experiment not in self.plans:
            raise ValueError(f"the rule that reads {experiment!r} does not list it under shards")
        if (experiment, competitor) not in self._opened:
            plans = [plan for plan in self.plans[experiment] if plan.test == competitor]
            self._opened[experiment, competitor] = Replicates(*plans)
        return self._opened[experiment, competitor]

    def competitors(self, experiment: str, cell: Cell, level: float) -> dict[str, Estimate]:
        """The rate at which each competing test in the config rejects a cell's samples."""
        names = dict.fromkeys(plan.test for plan in self.plans[experiment] if plan.test)
        return {
            name: rejection_rate(self.replicates(experiment, name).of(cell)[name], level)
            for name in names
        }

    def reading(self, name: str) -> str:
        """The rule to follow for one of about.yaml's `readings`. A table is made under each."""
        if name not in self.rules:
            raise ValueError(f"about.yaml has no reading {name!r}")
        return self.rules[name]

    def data(self, name: str) -> pd.DataFrame | None:
        """A data set, or None if it has not been downloaded."""
        if name not in self.data_sets:
            raise ValueError(f"the rule that reads {name!r} does not list it under data")
        return load(name, Path(self.data_dir)) if self.data_sets[name] else None

    def rng(self, analysis: str, **cell: Any) -> np.random.Generator:
        return stream(self.seed, self.study, analysis, cell, 0)
