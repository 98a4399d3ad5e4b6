"""Lifetimes whose lowest or highest value stands for all beyond it."""

import warnings

import numpy as np
import pytest

from majorant import ValidityWarning, aging_test, aging_transition, shape_test, uniformity_test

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
        warned += any("values of 1" in str(each.message) for each in caught)
    assert silent <= 6 and warned >= 15


@pytest.mark.filterwarnings("error")
def test_values_stated_to_be_rounded_up_are_taken_at_their_word():
    x = np.ceil(5 * np.random.default_rng(0).weibull(0.8, 500))
    assert TESTS["aging"](x, n_resamples=99, rng=0, rounding_mode="up").pvalue == 0.01


@pytest.mark.parametrize("record", [np.asarray, np.round])
def test_a_cap_or_a_limit_of_detection_warns(record):
    x = record(20 * np.random.default_rng(0).weibull(0.8, 1000))
    with pytest.warns(ValidityWarning, match="unevenly"):
        assert aging_transition(np.minimum(x, 36), shape="nwue-nbue", rounding_mode="nearest").found
    with pytest.warns(ValidityWarning, match="unevenly|values of 4"):
        assert aging_transition(np.maximum(x, 4)).found


@pytest.mark.filterwarnings("error")
def test_a_density_that_rises_to_its_end_is_no_cap():
    x = np.ceil(10 * np.random.default_rng(0).beta(3, 1, 1000))
    assert shape_test(x, "decreasing", n_resamples=99, rng=0).pvalue == 0.01


@pytest.mark.filterwarnings("error")
def test_values_stated_to_be_exact_are_taken_at_their_word():
    x = np.minimum(np.random.default_rng(0).exponential(20, 300), 20)
    assert aging_test(x, alternative="nwue-nbue", n_resamples=99, rng=0, rounding=0).pvalue == 0.01
