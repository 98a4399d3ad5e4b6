"""The laws of K that the figures show."""

import numpy as np
import pandas as pd

from majorant.studies.gaffke.two_point import law_of_k
from majorant.study import Inputs


def ascent_laws(inputs: Inputs) -> pd.DataFrame:
    """The cdf of K after the first and the last cycle, from the start that ended highest."""
    frames, grid = [], np.linspace(0, 1, 1001)
    for experiment in "ascent", "large_ascent":
        for cell, outcomes in inputs.replicates(experiment):
            best = outcomes["last chance"].argmax()
            for stage, cycles in ("first", 1), ("last", cell["cycles"]):
                values, cdf = law_of_k(*outcomes[stage][best])
                heights = np.append(0, cdf)[np.searchsorted(values, grid + 1e-9)]
                keys = {"experiment": experiment, **cell, "cycles": cycles}
                frames.append(pd.DataFrame(keys | {"k": grid, "cdf": heights}))
    return pd.concat(frames)


def sampling_laws(inputs: Inputs) -> pd.DataFrame:
    p = np.linspace(0, 1, 101)
    laws = inputs.replicates("asymptotics")
    return pd.concat(
        pd.DataFrame({**cell, "k": np.quantile(o["K"], p), "cdf": p}) for cell, o in laws
    )
