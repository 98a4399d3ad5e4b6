"""The size and power of the paper's bootstrap under options that go beyond the paper."""

from typing import Any

import numpy as np

from majorant.shape.inference import shape_test
from majorant.studies.chan_et_al.distributions import distribution
from majorant.study import Cell, Outcomes, one_at_a_time

LEVEL = 0.05


@one_at_a_time
def reselected_nu(cell: Cell, rng: np.random.Generator) -> Outcomes:
    x = distribution(cell["distribution"]).sorted_sample(cell["n"], rng)
    options: dict[str, Any] = {"method": "bootstrap", "n_resamples": cell["resamples"], "rng": rng}
    kept, reselected = (
        shape_test(x, cell["shape"], reselect_nu=again, **options) for again in (False, True)
    )
    failed = kept.unconverged + reselected.unconverged > 0
    return {
        "kept": kept.pvalue <= LEVEL,
        "reselected": reselected.pvalue <= LEVEL,
        "failed": failed,
    }


@one_at_a_time
def rounded(cell: Cell, rng: np.random.Generator) -> Outcomes:
    x = distribution(cell["distribution"]).sorted_sample(cell["n"], rng)
    recorded = np.round(x / cell["width"]) * cell["width"]
    options: dict[str, Any] = {"method": "bootstrap", "rounding_mode": "nearest", "rng": rng}
    result = shape_test(recorded, cell["shape"], n_resamples=cell["resamples"], **options)
    return {"LRT": result.pvalue <= LEVEL, "failed": result.unconverged > 0}
