"""Section 6's p-values."""

from dataclasses import replace
from typing import Any

import numpy as np

from majorant.common.arrays import Floats
from majorant.shape.inference import shape_test
from majorant.studies.chan_et_al.samples import SAMPLES, real_sample
from majorant.study import Estimate, Inputs, Rows, how_to_get, mean, missing

_ALL_FOUR = [("decreasing", test) for test in ("LRT", "L2", "L2_empirical", "Linf")]
TESTS = {
    "coal": _ALL_FOUR,
    "stay_renal": [*_ALL_FOUR, ("log-concave", "LRT")],
    "stay_substance": [("decreasing", "LRT"), ("convex", "LRT")],
    "reliability": [("log-concave", "LRT")],
}
# Breaking ties is random, so each p-value is the mean over this many ways to break them.
REPEATS = 20


def _as_analysed(name: str, x: Floats, rng: np.random.Generator) -> Floats:
    """The paper adds U(0, 1) to each stay. Its support then starts at the shortest stay."""
    return x - x.min() + (1 - rng.random(len(x))) if name.startswith("stay") else x


def examples(inputs: Inputs) -> Rows:
    each = max(1, inputs.resamples // REPEATS)
    for name, tests in TESTS.items():
        x = real_sample(inputs, name)
        for shape, test in tests:
            keys = {"data": name, "shape": shape, "test": test}
            if x is None:
                yield keys, missing(how_to_get(SAMPLES[name][0]))
                continue
            rng = inputs.rng("examples", **keys)
            options: dict[str, Any] = {
                "method": "bootstrap",
                "rounding_mode": "nearest",
                "n_resamples": each,
            }
            results = (
                shape_test(_as_analysed(name, x, rng), shape, statistic=test, rng=rng, **options)
                for _ in range(REPEATS)
            )
            # The paper prints shares of resamples, which can be 0, and not (count + 1) / (B + 1).
            shares = [(round(result.pvalue * (each + 1)) - 1) / each for result in results]
            yield keys, replace(mean(shares), replicates=each * REPEATS, is_rate=True)


def coal_without_one(inputs: Inputs) -> Rows:
    """The same resampling serves every copy, so that the p-values differ by the data alone."""
    x = real_sample(inputs, "coal")
    for shape, test in TESTS["coal"]:
        if x is None:
            yield {"test": test, "quantity": "least"}, missing(how_to_get("coal"))
            continue
        options: dict[str, Any] = {"statistic": test, "method": "bootstrap"}
        options["rounding_mode"] = "nearest"
        options["n_resamples"] = max(1, inputs.resamples // REPEATS)
        pvalues = [
            shape_test(np.delete(x, i), shape, **options, rng=inputs.rng("coal", test=test)).pvalue
            for i in range(len(x))
        ]
        for quantity, value in ("least", min(pvalues)), ("greatest", max(pvalues)):
            yield {"test": test, "quantity": quantity}, Estimate(value, 0, options["n_resamples"])
