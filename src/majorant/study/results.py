"""A study's stored tables and summaries, which are all that a figure may read."""

import io
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

UNMATCHED = "it matches no cell of the design"


def as_frame(text: str) -> pd.DataFrame:
    """Return a stored table, without the printed rows that belong to no cell.

    One such key, as 2O for 20, would turn its whole column into text.
    """
    if UNMATCHED in text:
        rows = pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False)
        text = rows[~rows.eq(UNMATCHED).any(axis=1)].to_csv(index=False)
    return pd.read_csv(io.StringIO(text))


@dataclass
class Results:
    """What the function of a figure or a claim is given: the stored tables and summaries."""

    files: Mapping[str, str]

    def read(self, name: str) -> pd.DataFrame:
        """Return a table or summary that the rule lists under `needs`."""
        if name not in self.files:
            raise ValueError(f"the rule that reads {name!r} does not list it under needs")
        return as_frame(Path(self.files[name]).read_text(encoding="utf-8"))
