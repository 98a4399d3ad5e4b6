"""The histograms of Figures 3 to 5."""

import numpy as np
import pandas as pd

from majorant.studies.chan_et_al.samples import real_sample
from majorant.study import Inputs

_BIN_WIDTHS = {"coal": 100, "stay_renal": 1, "stay_substance": 1}


def histograms(inputs: Inputs) -> pd.DataFrame:
    rows = []
    for name, width in _BIN_WIDTHS.items():
        x = real_sample(inputs, name)
        if x is not None:
            counts = np.bincount((x // width).astype(int))
            rows += [(name, j * width, width, count) for j, count in enumerate(counts)]
    return pd.DataFrame(rows, columns=["sample", "left", "width", "count"])
