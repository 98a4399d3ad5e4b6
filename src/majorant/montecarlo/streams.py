"""Random streams, each a function of its name alone."""

import hashlib
import json
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

import numpy as np

Cell = Mapping[str, Any]
Outcomes = dict[str, Any]  # a name, and an array with one entry for each replicate
Simulation = Callable[[Cell, np.random.Generator, int], Outcomes]


def described(cell: Cell) -> str:
    return ", ".join(f"{key}={value}" for key, value in cell.items()) or "the only cell"


def stream(seed: int, study: str, experiment: str, cell: Cell, block: int) -> np.random.Generator:
    """The generator for one block of one cell. No other cell, block or process affects it.

    Nor does a list in the cell, which holds variants that share their replicates.
    """
    keys = {key: value for key, value in cell.items() if not isinstance(value, list)}
    name = json.dumps([study, experiment, keys], sort_keys=True).encode()
    words = np.frombuffer(hashlib.sha256(name).digest(), dtype="<u4").tolist()
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(*words, block)))


def one_at_a_time(replicate: Callable[[Cell, np.random.Generator], Outcomes]) -> Simulation:
    """Make an experiment of a function that returns the numbers of a single replicate."""

    @wraps(replicate)
    def simulate(cell: Cell, rng: np.random.Generator, count: int) -> Outcomes:
        rows = [replicate(cell, rng) for _ in range(count)]
        if not all(isinstance(row, Mapping) and row.keys() == rows[0].keys() for row in rows):
            raise ValueError("each replicate must return a dict, with the same names every time")
        return {name: np.array([row[name] for row in rows]) for name in rows[0]}

    return simulate
