"""The renewal null, and two-sided tests."""

from itertools import permutations

import numpy as np
import pytest

from majorant import ValidityWarning, trend_test

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("statistic", ["P", "L", "crow"])
def test_the_pvalue_is_the_share_of_the_gaps_orders_that_are_as_extreme(statistic):
    gaps, options = np.array([5.3, 9.1, 2.2, 3.7, 0.4]), {"statistic": statistic, "rounding": 0}

    def evidence(order):
        found = trend_test(np.cumsum(order), start=0, end=22, n_resamples=1, **options).statistic
        return -found if statistic == "crow" else found

    exact = np.mean([evidence(order) >= evidence(gaps) - 1e-9 for order in permutations(gaps)])
    result = trend_test(gaps.cumsum(), start=0, end=22, null="renewal", rng=0, **options)
    assert result.pvalue == pytest.approx(exact, abs=4 * result.mcse)


def test_counts_by_period_are_permuted_as_counts():
    counts = np.array([3, 9, 4, 12, 10])
    exact = np.mean([np.arange(5) @ each >= np.arange(5) @ counts for each in permutations(counts)])
    options = {"end": 5, "rounding_mode": "up", "statistic": "L", "null": "renewal", "rng": 0}
    result = trend_test(np.arange(1, 6).repeat(counts), **options)
    assert result.pvalue == pytest.approx(exact, abs=4 * result.mcse)


def test_gaps_stay_within_their_own_system():
    times = np.append(np.arange(1, 21) * np.pi, np.arange(1, 6) * 40 * np.e)
    systems = np.repeat(["a", "b"], [20, 5])
    assert trend_test(times, systems=systems, start=0, null="renewal", rounding=0).pvalue == 1


def test_a_rejection_that_rests_on_poisson_gaps_warns_and_the_advice_mends_it():
    rng, silent, mended = np.random.default_rng(0), 0, 0
    samples = rng.weibull(0.5, (200, 60)).cumsum(axis=1)
    with pytest.warns(ValidityWarning, match="null='renewal'") as caught:
        for times in samples:
            before = len(caught)
            rejects = trend_test(times, start=0, n_resamples=99, rng=rng).pvalue <= 0.05
            silent += rejects and len(caught) == before
    for times in samples:
        mended += trend_test(times, start=0, null="renewal", n_resamples=99, rng=rng).pvalue <= 0.05
    assert len(caught) > 30 and max(silent, mended) <= 18


@pytest.mark.parametrize(("power", "direction"), [(0.7, "increasing"), (1.5, "decreasing")])
def test_two_sides_double_the_smaller_pvalue(power, direction):
    times, options = np.random.default_rng(0).random(40) ** power, {"end": 1, "statistic": "crow"}
    both = trend_test(times, alternative="two-sided", **options)
    one = trend_test(times, alternative=direction, **options)
    assert (both.pvalue, both.statistic, both.direction) == (
        2 * one.pvalue,
        one.statistic,
        direction,
    )


def test_bad_options_are_named():
    with pytest.raises(ValueError, match="'weibull'"):
        trend_test([1, 2, 4], null="weibull")
    with pytest.raises(ValueError, match="needs method='simulation'"):
        trend_test([1, 2, 4], null="renewal", method="asymptotic")
