"""Section 7's two further tests."""

import math
import warnings
from typing import Any

import numpy as np
from scipy import stats

from majorant.common.validity import ValidityWarning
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


@one_at_a_time
def parametric_null(cell: Cell, rng: np.random.Generator) -> Outcomes:
    """The exponential family again, by the normal limit (3), with ν = n^(1/3) / log n rounded up.

    That is the order to which Theorem 2.1 confines ν.
    """
    n = cell["n"]
    nu = math.ceil(n ** (1 / 3) / math.log(n))
    options = TESTS["exponential"] | {"method": "asymptotic", "nu": nu}
    with warnings.catch_warnings():
        # The library warns that this limit is rough, and how rough is what this measures.
        warnings.simplefilter("ignore", ValidityWarning)
        result = shape_test(rng.standard_exponential(n), **options, rng=rng)
    return {"rejected": result.pvalue <= 0.05}
