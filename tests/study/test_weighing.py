"""The rules by which a claim holds, fails or is inconclusive, and their error rates."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from majorant.study import Finding, averages, differences, mostly_positive, ratios, within
from majorant.study.claims import WRONG_FAILS, WRONG_HOLDS, after_two_tries


def rates(shares, replicates):
    shares = np.atleast_1d(shares)
    mcse = np.sqrt(shares * (1 - shares) / replicates)
    return pd.DataFrame({"estimate": shares, "mcse": mcse, "replicates": replicates, "key": 0})


def normal(estimates, mcse):
    return pd.DataFrame({"estimate": estimates, "mcse": mcse, "replicates": 10_000, "key": 0})


def at_most(rows, bound):
    return within(rows, high=bound, evidence="").verdict


@pytest.mark.parametrize(
    ("share", "replicates", "verdict"),
    [
        (0.05, 2000, "holds"),
        (0.081, 1000, "inconclusive"),
        (0.12, 1000, "fails"),
        (0.25, 40, "inconclusive"),
        (0, 40, "inconclusive"),
        (np.nan, 1000, "inconclusive"),
    ],
)
def test_a_size_of_at_most_7_percent(share, replicates, verdict):
    assert at_most(rates(share, replicates), 0.07) == verdict


@pytest.mark.parametrize(("bound", "replicates"), [(0.075, 100), (0.01, 500), (0.5, 200)])
def test_the_exact_chances_of_a_wrong_verdict_on_the_edge_of_the_margin(bound, replicates):
    chances = pd.Series(stats.binom.pmf(range(replicates + 1), replicates, bound))
    chances = chances[chances > 1e-9]
    verdicts = [at_most(rates(k / replicates, replicates), bound) for k in chances.index]
    by_verdict = chances.groupby(verdicts).sum()
    assert 0 < by_verdict["holds"] <= WRONG_HOLDS and 0 < by_verdict["fails"] <= WRONG_FAILS


def test_the_number_of_comparisons_is_allowed_for():
    assert at_most(normal([13.6], 1), 10) == "fails"
    assert at_most(normal([13.6, *[5] * 19], 1), 10) == "inconclusive"
    assert at_most(normal([14.0, *[5] * 19], 1), 10) == "fails"


def test_what_is_derived_from_few_replicates_settles_nothing():
    none, few = rates([0, 0, 0], 50), rates(0.0, 50)
    assert at_most(averages(none, ["key"]), 0.5) == "inconclusive"
    assert at_most(differences(few, rates(0.0, 5000), ["key"]), 0.5) == "inconclusive"


def test_two_rates_of_0_are_not_known_to_be_equal():
    gap = differences(rates(0.0, 200), rates(0.0, 200), ["key"])
    assert (at_most(gap, 0.01), at_most(gap, 0.05)) == ("inconclusive", "holds")


def test_the_error_of_a_ratio():
    rng = np.random.default_rng(0)
    simulated = (rng.normal(6, 0.1, 100_000) / rng.normal(4, 0.2, 100_000)).std()
    (ratio,) = ratios(normal([6.0], 0.1), normal([4.0], 0.2), ["key"]).itertuples()
    assert (ratio.estimate, ratio.mcse) == pytest.approx((1.5, simulated), rel=0.02)
    assert at_most(ratios(normal([2.0], 0.1), normal([2.0], 1), ["key"]), 100) == "inconclusive"


@pytest.mark.parametrize(
    ("gains", "verdict"),
    [
        ([9, 9, -9], "holds"),
        ([9, 2, -9], "inconclusive"),
        ([9, -9, -9], "fails"),
        ([9, -9], "fails"),
        ([], "not tested"),
    ],
)
def test_more_than_half(gains, verdict):
    assert mostly_positive(normal(np.array(gains, float), 1), evidence="").verdict == verdict


def test_a_finding_as_the_second_release_wrote_it():
    verdicts = [Finding(checks, "").verdict for checks in ([True], [True, False], True, [])]
    assert verdicts == ["holds", "fails", "holds", "not tested"]


def test_a_second_try_never_makes_a_claim_hold():
    verdicts = [after_two_tries("fails", second) for second in ("fails", "holds", "inconclusive")]
    assert verdicts == ["fails", "inconclusive", "inconclusive"]
