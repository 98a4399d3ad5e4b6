"""What `simulate` and `performance` cost beyond the user's own methods."""

import time

import numpy as np
import pandas as pd

import majorant


def draw(cell: dict, rng: np.random.Generator) -> np.ndarray:
    return rng.normal(size=cell["n"])


def busy_mean(x: np.ndarray) -> dict:
    """A method that computes for a millisecond."""
    end = time.process_time() + 0.001
    while time.process_time() < end:
        pass
    return {"estimate": x.mean(), "se": x.std() / np.sqrt(len(x))}


def simulated(replicates: int, workers: int) -> pd.DataFrame:
    methods = {"mean": busy_mean}
    return majorant.simulate(draw, methods, {"n": 50}, replicates=replicates, workers=workers)


def bare_loop(replicates: int) -> pd.DataFrame:
    rng = np.random.default_rng(1)
    return pd.DataFrame([busy_mean(draw({"n": 50}, rng)) for _ in range(replicates)])


def three_methods(replicates: int) -> pd.DataFrame:
    """A frame as `simulate` would give it."""
    rng = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "replicate": np.repeat(np.arange(replicates), 3),
            "method": np.tile(np.array(["a", "b", "c"], object), replicates),
            "estimate": rng.normal(size=3 * replicates),
            "se": rng.uniform(0.9, 1.1, 3 * replicates),
            "pvalue": rng.random(3 * replicates),
        }
    )
