"""The critical values of the limit, and the curves of the real samples."""

import numpy as np
import pandas as pd

from majorant.aging.transition import aging_transition
from majorant.studies.hawkins_kochar.design import LEVELS
from majorant.studies.hawkins_kochar.samples import lookalikes
from majorant.study import Inputs, plausible_quantiles


def critical_values(inputs: Inputs) -> pd.DataFrame:
    """A column for each level: the values that the limit's simulated point might have had."""
    ((_, outcomes),) = inputs.replicates("limit")
    return pd.DataFrame({level: plausible_quantiles(outcomes["T"], 1 - level) for level in LEVELS})


def curves(inputs: Inputs) -> pd.DataFrame:
    rows, p = [], np.linspace(0, 1, 51)
    for name, shape, x in lookalikes(inputs):
        if x is not None:
            found = aging_transition(x, shape=shape, method="paper", rounding=0)
            ttt, psi = np.interp(p, found.p, found.ttt), np.interp(p, found.p, found.psi)
            rows += [(name, found.quantile, *point) for point in zip(p, ttt, psi)]
    return pd.DataFrame(rows, columns=["sample", "transition", "p", "ttt", "psi"])
