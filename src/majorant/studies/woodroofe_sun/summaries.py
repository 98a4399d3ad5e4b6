"""What the power tables and the figures need of the null distributions."""

import numpy as np
import pandas as pd

from majorant.studies.woodroofe_sun import design
from majorant.study import Inputs, plausible_quantiles


def critical_values(inputs: Inputs) -> pd.DataFrame:
    """A row for each n and test: the values that its simulated critical value might have had."""
    rows = [
        [cell.get("n", np.inf), name, *plausible_quantiles(values, 1 - design.LEVEL)]
        for experiment in ("null", "exact_limit")
        for cell, outcomes in inputs.replicates(experiment)
        for name, values in outcomes.items()
    ]
    return pd.DataFrame(rows).rename(columns={0: "n", 1: "outcome"})


def null_densities(inputs: Inputs) -> pd.DataFrame:
    frames = []
    for cell, outcomes in inputs.replicates("null"):
        for test, edges in ("D", np.linspace(0, 1.6, 33)), ("P", np.linspace(0, 8, 33)):
            values = outcomes[design.outcome(test)]
            heights = np.histogram(values, edges)[0] / len(values) / edges[1]
            bins = {"x": edges[1:] - edges[1] / 2, "density": heights}
            frames.append(pd.DataFrame({"n": cell["n"], "test": test} | bins))
    return pd.concat(frames)
