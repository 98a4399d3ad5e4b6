"""What a table or summary is made from, and the rows that a table is made of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from majorant.datasets.loading import load
from majorant.montecarlo.estimates import Estimate
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import Replicates
from majorant.montecarlo.streams import stream
from majorant.studies.results import Results

Rows = Iterator[tuple[dict[str, Any], Estimate]]


def how_to_get(name: str) -> str:
    return f"the data set {name} is not in data_dir; `snakemake download --cores 1` fetches it"


@dataclass
class Inputs(Results):
    """`resamples` is the size of the resampling in analyses of real data."""

    study: str
    seed: int
    plans: Mapping[str, Plan]
    data_sets: Mapping[str, Any]
    data_dir: str
    resamples: int

    def replicates(self, experiment: str) -> Replicates:
        return Replicates(self.plans[experiment])

    def data(self, name: str) -> pd.DataFrame | None:
        """A data set, or None if it has not been downloaded."""
        return load(name, Path(self.data_dir)) if self.data_sets[name] else None

    def rng(self, analysis: str, **cell: Any) -> np.random.Generator:
        return stream(self.seed, self.study, analysis, cell, 0)
