"""A paper's claims, weighed. A study's `claims.py` has a function from its results to a Finding."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from majorant.montecarlo.verdicts import LIMIT

HOLDS, FAILS, NOT_TESTED = "holds", "fails", "not tested"


@dataclass
class Finding:
    """The claim holds if all of `checks` are true. With none, this run has not tested it."""

    checks: ArrayLike
    evidence: str

    @property
    def verdict(self) -> str:
        return NOT_TESTED if not np.size(self.checks) else HOLDS if np.all(self.checks) else FAILS


def above(rows: pd.DataFrame, bound: ArrayLike) -> pd.Series:
    """Which estimates exceed a bound by more than Monte Carlo error allows."""
    return rows["estimate"] - LIMIT * rows["mcse"] > bound


def below(rows: pd.DataFrame, bound: ArrayLike) -> pd.Series:
    return rows["estimate"] + LIMIT * rows["mcse"] < bound


def differences(first: pd.DataFrame, second: pd.DataFrame, on: Sequence[str]) -> pd.DataFrame:
    """First less second, in the rows that match `on` some keys. The error takes them as
    independent, and so is too large if they share samples."""
    both = first.dropna(subset="estimate").merge(
        second.dropna(subset="estimate")[[*on, "estimate", "mcse"]], on=list(on), suffixes=("", "_")
    )
    return both.assign(
        estimate=both["estimate"] - both["estimate_"], mcse=np.hypot(both["mcse"], both["mcse_"])
    )


def span(values: ArrayLike, places: int = 3) -> str:
    """ "0.012 to 0.345", for a sentence of evidence."""
    array = np.asarray(values, dtype=np.float64)
    return f"{array.min():.{places}f} to {array.max():.{places}f}" if array.size else "none"
