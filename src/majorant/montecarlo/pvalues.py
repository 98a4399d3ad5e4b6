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
from majorant.montecarlo.failures import Mistake, cause
from majorant.montecarlo.masks import as_numbers

# It takes a sample, and returns a p-value or an object with `.pvalue`.
Test = Callable[..., Any]


def _wants_generator(test: Test) -> bool:
    """Return whether a test has an argument `rng` to which it gives no seed of its own."""
    try:
        return inspect.signature(test).parameters["rng"].default in (None, inspect.Parameter.empty)
    except (KeyError, ValueError, TypeError):
        return False


def _pvalue_in(result: Any, whose: str = "") -> float:
    value = getattr(result, "pvalue", result)
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or abs(float(value) - 0.5) > 0.5 + 1e-9:
        raise Mistake(
            f"{whose}must return a p-value, or an object with .pvalue, but returned {result!r:.80}"
        )
    return float(value)


def pvalues(
    name: str, test: Test, samples: Sequence[Any], rng: np.random.Generator
) -> tuple[Floats, str]:
    """Return a p-value for each sample, NaN where the test failed, and the first cause."""
    options = {"rng": rng} if _wants_generator(test) else {}
    found, first_cause = np.full(len(samples), np.nan), ""
    for index, sample in enumerate(samples):
        try:
            result = test(copy.deepcopy(sample), **options)  # the next test needs it unchanged
        except Exception as error:
            first_cause = first_cause or cause(error)
            continue
        found[index] = _pvalue_in(result, f"the test {name} ")
        if math.isnan(found[index]) and not first_cause:
            first_cause = "its p-value is NaN"
    return found, first_cause


def as_method(name: str, test: Test) -> Callable[..., dict[str, Any]]:
    """Return a competing test as a comparison's method, with one outcome under the test's name."""
    wants_generator = _wants_generator(test)

    def method(sample: Any, rng: np.random.Generator) -> dict[str, Any]:
        pvalue = _pvalue_in(test(sample, rng=rng) if wants_generator else test(sample))
        return {name: pvalue, "failed": math.isnan(pvalue)}

    return method


def rejection_rate(pvalues: Floats, level: float) -> Estimate:
    """Return the share of p-values that are at most the level.

    A test that failed has not rejected. Leaving it out would flatter the test.
    """
    found = as_numbers(pvalues)
    failures = int(np.isnan(found).sum())
    note = f"{failures} failed replicates count as no rejection" if failures else ""
    return replace(rate(found <= level), note=note, failures=failures)
