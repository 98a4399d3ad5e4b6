"""Section 7's two further tests."""

from typing import Any

import numpy as np
from scipy import stats

from majorant.shape.inference import shape_test
from majorant.studies.chan_et_al.distributions import distribution
from majorant.study import Cell, Outcomes, one_at_a_time

TESTS: dict[str, dict[str, Any]] = {
    "exponential": {"shape": stats.expon, "known": {"loc": 0}},
    "convex against decreasing": {"shape": "convex", "against": "decreasing"},
}


@one_at_a_time
def further_tests(cell: Cell, rng: np.random.Generator) -> Outcomes:
    x = distribution(cell["distribution"]).sorted_sample(cell["n"], rng)
    options = TESTS[cell["test"]] | {"method": "bootstrap", "n_resamples": cell["resamples"]}
    result = shape_test(x, **options, rng=rng)
    return {"rejected": result.pvalue <= 0.05, "failed": result.unconverged > 0}
