import numpy as np
import pytest
from scipy import integrate

from majorant import ValidityWarning, aging_test, aging_transition
from majorant.aging import crossing, intervals, limit
from majorant.studies.hawkins_kochar.design import Cubic


def literal_psi(x, p):
    """(2.4) by quadrature of (2.1), where ∫₀ᵗ of 1 − Fₙ is mean min(x, t)."""
    n = len(x)

    def phi(u):
        return np.minimum(x, np.quantile(x, u, method="inverted_cdf")).mean() / x.mean() - u

    def area(a, b):
        return integrate.quad(phi, a, b, points=[k / n for k in range(n) if a < k / n < b] or None)[
            0
        ]

    return area(0, p) - area(p, 1)


@pytest.mark.parametrize("seed", range(9))
def test_both_statistics_match_numerical_integration(seed):
    rng = np.random.default_rng(seed)
    x = rng.lognormal(0, 1.2, rng.integers(2, 8))
    x = [x, np.ceil(x), np.append(x, [0, 0])][seed % 3]
    grid = np.union1d(np.linspace(0, 1, 16), np.linspace(0, 1, len(x) + 1))
    values = np.array([literal_psi(x, p) for p in grid])
    for shape, sign in ("nbue-nwue", 1), ("nwue-nbue", -1):
        test, found = (
            aging_test(x, alternative=shape, n_resamples=1, rounding=0),
            aging_transition(x, shape=shape, rounding=0),
        )
        extreme = test.statistic / len(x) ** 0.5
        assert extreme == pytest.approx(literal_psi(x, found.quantile), abs=1e-9)
        assert sign * extreme >= (sign * values).max() - 1e-9
        assert found.time == np.quantile(x, max(found.quantile - 1e-12, 0), method="inverted_cdf")
    assert test.psi == pytest.approx(values[np.isin(grid, test.p)], abs=1e-9)
    assert aging_test(x, p0=0.3, rounding=0).statistic == pytest.approx(
        len(x) ** 0.5 * literal_psi(x, 0.3)
    )


@pytest.mark.parametrize("options", [{}, {"alternative": "nwue-nbue"}, {"p0": 0.4}], ids=str)
def test_exact_pvalues_are_uniform_and_near_the_limit(options):
    rng = np.random.default_rng(0)
    pvalues = [
        aging_test(x, n_resamples=19, rng=rng, **options).pvalue
        for x in rng.exponential(size=(600, 9))
    ]
    assert np.mean(np.array(pvalues) <= 0.25) == pytest.approx(0.25, abs=0.06)
    x = rng.exponential(size=3000)
    exact = aging_test(x, n_resamples=3000, rng=rng, **options).pvalue
    assert aging_test(x, method="asymptotic", **options).pvalue == pytest.approx(exact, abs=0.05)


def test_the_limit_has_theorem_1s_covariance_and_tail():
    terms, p = limit.modes(400, 101), np.linspace(0, 1, 101)
    assert (terms**2).sum(axis=0) == pytest.approx(1 / 12 - p**2 + 2 * p**3 - p**4, abs=1e-8)
    bridges = np.random.default_rng(0).standard_normal((40_000, 200)).cumsum(axis=1) / 200**0.5
    areas = (bridges - bridges[:, -1:] * np.arange(1, 201) / 200).cumsum(axis=1) / 200
    suprema = np.maximum((2 * areas - areas[:, -1:]).max(axis=1), -areas[:, -1])
    for level in 0.2, 0.5, 0.7:
        share = (suprema > level).mean()
        assert limit.supremum_survival(level) == pytest.approx(
            share, abs=4 * (share / 40_000) ** 0.5
        )


def test_asymptotic_standard_errors_match_the_spread_at_large_n():
    law, rng = Cubic(0.5, 2.38), np.random.default_rng(0)
    fits = [aging_transition(law.quantile(rng.random(20_000))) for _ in range(200)]
    spread = np.std([(fit.quantile, fit.time) for fit in fits], axis=0)
    estimated = np.median(
        [intervals.standard_errors(f.sample, f.quantile, f.time) for f in fits[:40]], axis=0
    )
    assert estimated == pytest.approx(spread, rel=0.2)
    assert np.sqrt(np.array(law.variances()[1:]) / 20_000) == pytest.approx(spread, rel=0.2)


@pytest.mark.parametrize("method", ["bootstrap", "asymptotic"])
def test_intervals_follow_the_units(method):
    x = Cubic(0.5, 2.38).quantile(np.random.default_rng(1).random(300))
    plain = aging_transition(x)
    low, high = plain.time_interval(method=method, rng=0)
    assert low < plain.time < high
    for unit in 1e-100, 1e100:
        scaled = aging_transition(x * unit)
        assert np.divide(scaled.time_interval(method=method, rng=0), unit) == pytest.approx(
            [low, high]
        )
        assert scaled.quantile_interval(method=method, rng=0) == pytest.approx(
            plain.quantile_interval(method=method, rng=0)
        )


@pytest.mark.parametrize("shape", ["nbue-nwue", "nwue-nbue"])
def test_no_transition_means_no_interval(shape):
    found = aging_transition(np.linspace(9, 11, 30), shape=shape)
    assert not found.found
    with pytest.raises(ValueError, match="transition was found"):
        found.time_interval()


@pytest.mark.filterwarnings("ignore::majorant.ValidityWarning")
@pytest.mark.parametrize("record", [np.ceil, np.floor, np.round])
def test_rounded_exponentials_keep_the_level(record):
    rng = np.random.default_rng(0)
    results = [
        aging_test(record(x), n_resamples=19, rng=rng) for x in rng.exponential(2, (300, 200))
    ]
    assert 0.15 < np.mean([result.pvalue <= 0.25 for result in results]) < 0.32
    assert {result.rounding for result in results} == {1}


def test_zeros_are_set_aside_unless_the_direction_is_stated():
    x = np.floor(np.random.default_rng(0).exponential(2, 2000))
    options = {"alternative": "nwue-nbue", "n_resamples": 99, "rng": 0}
    unstated, stated = aging_test(x, **options), aging_test(x, rounding_mode="down", **options)
    assert min(unstated.pvalue, stated.pvalue) > 0.05
    assert (
        unstated.n == np.count_nonzero(x) and f"Set aside {2000 - unstated.n}" in unstated.notes[1]
    )
    assert np.array_equal(np.floor(stated.sample), np.sort(x))


@pytest.mark.parametrize("shape", ["nbue-nwue", "nwue-nbue"])
@pytest.mark.parametrize("power", [0.7, 1, 1.2])
def test_lifetimes_that_age_one_way_seldom_show_a_transition(power, shape):
    samples = np.random.default_rng(0).weibull(power, (1000, 60))
    assert np.mean([aging_transition(x, shape=shape).found for x in samples]) < 0.05


@pytest.mark.parametrize("reach", [5, 20, 40])
def test_the_score_of_an_end_is_nearly_normal_for_an_exponential_sample(reach):
    spacings = np.random.default_rng(0).dirichlet(np.ones(40), 10_000)
    scores = [crossing._score(each, reach) for each in spacings]
    assert np.quantile(scores, [0.025, 0.5, 0.975]) == pytest.approx([-1.96, 0, 1.96], abs=0.1)


def test_a_crossing_is_found_in_its_own_direction_only():
    for x in Cubic(0.5, 2.38).quantile(np.random.default_rng(0).random((20, 500))):
        assert aging_transition(x).found and not aging_transition(x, shape="nwue-nbue").found


def test_the_papers_rule_has_the_same_estimates_and_intervals():
    x = np.random.default_rng(0).weibull(0.7, 200)
    ours, papers = aging_transition(x), aging_transition(x, method="paper")
    assert papers.found and ours.interior and not ours.found
    with pytest.warns(ValidityWarning, match="no sign"):
        assert (ours.time, ours.intervals(rng=0)) == (papers.time, papers.intervals(rng=0))
