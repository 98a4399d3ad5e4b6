"""Lifetimes of which anything under 1 was recorded as 1."""

import warnings

import numpy as np
import pytest

from majorant import ValidityWarning, aging_test, shape_test, uniformity_test

TESTS = {
    "aging": lambda x, **options: aging_test(x, alternative="nwue-nbue", **options),
    "shape": lambda x, **options: shape_test(x, "log-concave", **options),
    "cdf": lambda x, **options: uniformity_test(x, cdf=lambda t: -np.expm1(-t / 5), **options),
}


@pytest.mark.parametrize("name", TESTS)
def test_a_false_rejection_warns(name):
    rng, silent, warned = np.random.default_rng(0), 0, 0
    for x in np.maximum(np.floor(rng.exponential(5, (40, 300))), 1):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ValidityWarning)
            rejected = TESTS[name](x, n_resamples=39, rng=rng).pvalue <= 0.05
        silent += rejected and not caught
        warned += any("recorded as 1" in str(each.message) for each in caught)
    assert silent <= 6 and warned >= 30


@pytest.mark.filterwarnings("error")
def test_values_stated_to_be_rounded_up_are_taken_at_their_word():
    x = np.ceil(5 * np.random.default_rng(0).weibull(0.8, 500))
    assert TESTS["aging"](x, n_resamples=99, rng=0, rounding_mode="up").pvalue == 0.01
