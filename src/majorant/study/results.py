"""A study's stored tables and summaries, which are all that a figure may read."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd


@dataclass
class Results:
    files: Mapping[str, str]

    def read(self, name: str) -> pd.DataFrame:
        if name not in self.files:
            raise ValueError(f"the rule that reads {name!r} does not list it under needs")
        return pd.read_csv(self.files[name])
