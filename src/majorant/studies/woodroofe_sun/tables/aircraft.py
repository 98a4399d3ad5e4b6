"""Table 4: failures of air-conditioning equipment."""

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.resampling import monte_carlo_pvalue
from majorant.studies.woodroofe_sun import design
from majorant.study import Estimate, Inputs, Rows, decision
from majorant.uniformity.inference import window_shares
from majorant.uniformity.statistics import statistics_of

LEVELS = [0.05, 0.1, 0.2, 0.3]


def _failures(inputs: Inputs) -> dict[int, Floats]:
    """Each plane's failures as shares of the time to its last, if that leaves more than one."""
    frame = inputs.data("aircraft")
    if frame is None:
        return {}
    planes = frame.sort_values("failure").groupby("equipment")["interval_hours"]
    return {plane: window_shares(hours.cumsum(), None) for plane, hours in planes if len(hours) > 2}


def table4(inputs: Inputs) -> Rows:
    nulls = inputs.replicates("aircraft_null")
    for plane, shares in _failures(inputs).items():
        if {"n": len(shares)} not in nulls.cells:
            continue
        outcomes = nulls.of({"n": len(shares)})
        for test in "LZDP":
            null = outcomes[design.outcome(test)]
            (observed,) = statistics_of(shares[None], test, design.RECOMMENDED, True, False)
            pvalue = monte_carlo_pvalue(np.count_nonzero(null >= observed), len(null))
            for level in LEVELS:
                keys = {"equipment": plane, "alpha": level, "test": test}
                yield keys, decision(pvalue, len(null), level)


def table4_moeller(inputs: Inputs) -> Rows:
    for plane, shares in _failures(inputs).items():
        yield {"equipment": plane, "n": len(shares)}, Estimate(-np.log(shares).mean())
