"""A user's test, run on samples."""

import copy
import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from majorant.common.arrays import Floats
from majorant.montecarlo.estimates import Estimate, rate
from majorant.montecarlo.failures import cause

# It takes a sample, and returns a p-value or an object with `.pvalue`.
Test = Callable[..., Any]


def _wants_generator(test: Test) -> bool:
    try:
        return inspect.signature(test).parameters["rng"].default in (None, inspect.Parameter.empty)
    except (KeyError, ValueError, TypeError):
        return False


def pvalues(
    name: str, test: Test, samples: Sequence[Any], rng: np.random.Generator
) -> tuple[Floats, str]:
    """A p-value for each sample, NaN where the test failed; and the cause of the first failure."""
    options = {"rng": rng} if _wants_generator(test) else {}
    found, first_cause = np.full(len(samples), np.nan), ""
    for index, sample in enumerate(samples):
        try:
            result = test(copy.deepcopy(sample), **options)  # the next test needs it unchanged
        except Exception as error:
            first_cause = first_cause or cause(error)
            continue
        value = getattr(result, "pvalue", result)
        value = value.item() if isinstance(value, np.ndarray) and value.size == 1 else value
        if (
            isinstance(value, bool)
            or not isinstance(value, Real)
            or abs(float(value) - 0.5) > 0.5 + 1e-9
        ):
            raise ValueError(
                f"the test {name} must return a p-value, or an object with .pvalue, "
                f"but returned {result!r:.80}"
            )
        found[index] = value
        first_cause = first_cause or ("its p-value is NaN" if math.isnan(value) else "")
    return found, first_cause


def rejection_rate(found: Floats, level: float) -> Estimate:
    """A test that failed has not rejected. Leaving it out would flatter the test."""
    failures = int(np.isnan(found).sum())
    note = f"{failures} failed replicates count as no rejection" if failures else ""
    return replace(rate(found <= level), note=note)
