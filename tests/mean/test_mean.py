from fractions import Fraction
from math import comb

import numpy as np
import pytest
from scipy import optimize, stats

from majorant import mean_interval, mean_lower_bound, mean_test, mean_upper_bound
from majorant.mean.contour import k_by_contour
from majorant.mean.order_probability import w_bounds
from majorant.mean.recursion import k_by_recursion

pytestmark = pytest.mark.filterwarnings("ignore:W is not a valid")


def exact_k(x):
    """(9) in fractions: a divided difference of (t − 1)₊ⁿ at 0 and the data, which may be tied."""
    n, knots = len(x), sorted(map(Fraction, [0, *x]))
    table = [max(t - 1, 0) ** n for t in knots]
    for order in range(1, n + 1):
        table = [
            (table[i + 1] - table[i]) / (knots[i + order] - t)
            if knots[i + order] > t
            else (comb(n, order) * (t - 1) ** (n - order) if t > 1 else 0)
            for i, t in enumerate(knots[:-order])
        ]
    return float(1 - table[0])


@pytest.mark.parametrize("seed", range(24))
def test_k_matches_exact_fractions(seed):
    rng = np.random.default_rng(seed)
    x = np.round(rng.exponential(2, rng.integers(1, 45)) * 4) / 4 * [1, 1, 64, 1024][seed % 4]
    x = np.append(x, [0, 1, 1][: seed % 5])
    expected = exact_k(x)
    assert mean_test(x).pvalue == pytest.approx(expected, rel=1e-9, abs=0)
    assert k_by_contour(x, 1.0) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("n", [400, 2000, 30_000, 1_000_000])
@pytest.mark.parametrize("goal", [0.9, 0.05, 1e-20, 1e-100])
def test_k_is_the_binomial_tail_on_two_points(n, goal):
    ones = 2 * n // 5
    p = stats.beta.ppf(goal, ones, n - ones + 1)
    expected = stats.binom.sf(ones - 1, n, p)
    assert expected == pytest.approx(goal, rel=0.01, abs=0)
    assert mean_test(7.0 * (np.arange(n) < ones), 7 * p).pvalue == pytest.approx(
        expected, rel=1e-9, abs=0
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_two_methods_agree_where_they_meet(seed):
    rng, n = np.random.default_rng(seed), 2500
    x = [
        rng.exponential(size=n),
        rng.lognormal(0, 3, n),
        rng.exponential(10, n) * (rng.random(n) < 0.2),
        np.concatenate([np.zeros(n), [3.0 * n], 1 + 1e-6 * rng.random(n)]),
    ][seed % 4]
    for mean in 1.0, x.mean(), 0.65 * x.mean(), 1.1 * x.mean():
        assert k_by_contour(x, mean) == pytest.approx(k_by_recursion(x, mean), rel=1e-9, abs=1e-290)


@pytest.mark.parametrize("seed", range(30))
def test_theorem_2_1_and_the_definition_of_r(seed):
    rng = np.random.default_rng(seed)
    x = rng.lognormal(0.4, 1.2, rng.integers(1, 25)).round(seed % 3)
    w, k, r = (mean_test(x, statistic=name).pvalue for name in "WKR")
    assert w <= k * (1 + 1e-9) and k <= r * (1 + 1e-9) and r <= 1
    assert w_bounds(x, 1.0)[1] == pytest.approx(w, rel=1e-4)
    t = np.linspace(0, 1, 20_001)[:, None]
    assert r == pytest.approx(1 / np.prod(1 - t + t * x, axis=1).max(), rel=1e-5)


@pytest.mark.parametrize("x", [(0.5, 3.0), (1.2, 1.5), (2.0, 9.0), (0.9, 1.1)])
def test_w_matches_formula_4_at_n_2(x):
    def chance(u1):
        u2 = (x[1] - 1 - u1 * x[0]) / (x[1] - x[0])
        return (1 - u1) ** 2 - (u2 - u1) ** 2

    least, most = max(0, (x[0] - 1) / x[0]), (x[1] - 1) / x[1]
    best = -optimize.minimize_scalar(lambda u: -chance(u), bounds=(least, most)).fun
    assert mean_test(x, statistic="W").pvalue == pytest.approx(
        max(best, chance(least), chance(most))
    )


def test_w_is_the_binomial_tail_on_two_points_and_has_its_limits():
    with pytest.warns(UserWarning, match="not a valid p-value"):
        w = mean_test([0] * 40 + [5] * 20, statistic="W")
    assert w.pvalue == pytest.approx(stats.binom.sf(19, 60, 0.2))
    with pytest.raises(ValueError, match="up to 60"):
        mean_test(np.ones(61), statistic="W")


@pytest.mark.parametrize(("ones", "n"), [(1, 1), (0, 20), (3, 20), (20, 20), (4000, 10_000)])
def test_bounds_on_zeros_and_ones_are_clopper_and_pearsons(ones, n):
    x, binomial = (
        np.arange(n) < ones,
        lambda side: stats.binomtest(ones, n, alternative=side).proportion_ci(),
    )
    assert mean_lower_bound(x) == pytest.approx(binomial("greater").low, rel=1e-8)
    assert mean_upper_bound(x, maximum=1) == pytest.approx(binomial("less").high, rel=1e-8)
    assert mean_interval(x, maximum=1) == pytest.approx(binomial("two-sided"), rel=1e-8)


@pytest.mark.parametrize("statistic", "KRW")
def test_bounds_invert_their_tests_in_any_units(statistic):
    x = np.random.default_rng(0).lognormal(size=9) * [0, 1, 1, 0, 1, 1, 1, 1, 1]
    for level, unit in (0.95, 1), (0.2, 1e100), (0.999999, 1e-100):
        bound = mean_lower_bound(x * unit, level, statistic=statistic)
        assert mean_test(x, bound / unit, statistic=statistic).pvalue == pytest.approx(1 - level)
    assert mean_test([0, 0], statistic=statistic).pvalue == 1
    assert mean_lower_bound([0, 0], statistic=statistic) == 0
