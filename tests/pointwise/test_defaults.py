"""The default's law, its warnings, and its levels on a few of the designs that strain it."""

import warnings

import numpy as np
import pytest
from scipy import optimize, special, stats

import majorant
from majorant import ValidityWarning
from majorant.pointwise.default.local_law import LocalLaw
from majorant.studies.levels.experiments.intervals import DESIGNS

pytestmark = pytest.mark.filterwarnings("error::majorant.ValidityWarning")


def law(mean, freedom=np.inf):
    return LocalLaw(np.full((2, 1), mean), np.ones(1), np.full(1, freedom))


@pytest.mark.parametrize("level", [0.8, 0.95, 0.99])
def test_the_local_law_runs_from_the_limit_to_chi2_and_t(level):
    assert law(1).critical(level) == pytest.approx(stats.chi2.ppf(level, 1))
    assert law(1, 10).critical(level) == pytest.approx(stats.f.ppf(level, 1, 10), rel=0.01)
    assert 0.97 < law(0.6).critical(level)[0, 0] / majorant.banerjee_wellner.ppf(level) < 1.1


def test_the_local_law_fits_the_statistic_on_a_plateau():
    rng, x = np.random.default_rng(0), np.arange(100)
    options = {"sigma": 1, "check_direction": False}
    fits = (majorant.monotone_regression(x, y, **options) for y in rng.normal(size=(1500, 100)))
    statistics = np.array([fit.test(4.5, 0, law="chi2").statistic for fit in fits])
    mean = special.digamma([101, 6, 96]) @ [1, -0.5, -0.5]
    assert statistics.mean() == pytest.approx(mean, abs=0.15)
    assert np.mean(statistics > law(mean).critical(0.95)[0]) == pytest.approx(0.05, abs=0.017)


def test_well_separated_doses_get_their_own_t_intervals():
    x = np.repeat([1.0, 2, 3, 4], 12)
    y = np.random.default_rng(0).normal(100 * x, x)
    for dose in 1, 3:
        expected = stats.ttest_1samp(y[x == dose], 0).confidence_interval()
        found = majorant.monotone_regression(x, y).confidence_interval(dose)
        assert np.diff(found) == pytest.approx(np.diff(expected), rel=0.01)


@pytest.mark.parametrize("positives", [0, 1, 3])
def test_few_positives_get_about_the_mid_p_limit(positives):
    def mid_p(p):
        return stats.binom.cdf([positives - 1, positives], 200, p).mean() - 0.025

    high = majorant.current_status([1], [positives], trials=[200]).confidence_interval(1).high
    assert high == pytest.approx(optimize.brentq(mid_p, 1e-9, 0.5), rel=0.04)


@pytest.mark.parametrize(
    "name",
    [
        "current status, 10 ages, n = 1000",
        "regression, spread of 30%, n = 200",
        "regression, counts, n = 200",
        "regression, binary, n = 200",
        "hazard, constant, at 0.1, n = 300",
        "hazard, Weibull(2) rounded up, stated, n = 2000",
        "panel count, 4 scheduled visits, n = 100",
    ],
)
def test_the_level_holds_without_warnings(name):
    rng = np.random.default_rng(0)
    outcomes = [DESIGNS[name].replicate(rng) for _ in range(400)]
    assert np.mean([each["rejected"] for each in outcomes]) <= 0.075
    assert np.mean([each["warned"] for each in outcomes]) <= 0.025


def test_on_clean_data_the_default_is_little_longer_than_the_papers():
    rng, ratios = np.random.default_rng(0), []
    for _ in range(100):
        fit = majorant.current_status(**DESIGNS["current status, continuous, n = 1000"].draw(rng))
        ours, papers = (
            fit.confidence_interval(0.35, law=it) for it in ("auto", "banerjee-wellner")
        )
        ratios.append((ours.high - ours.low) / (papers.high - papers.low))
    assert 1 < np.median(ratios) < 1.15


def test_edges_and_the_ends_of_plateaus_warn_once_a_call():
    x = np.linspace(0, 1, 20_000)
    fit = majorant.monotone_regression(x, np.random.default_rng(0).normal(5.0 * (x > 0.5)))
    for call, cause in [
        (lambda: fit.confidence_interval(x), "and [0-9]+ more lie near or beyond an edge"),
        (lambda: fit.test(0.9999, 5), "0.9999 lies near or beyond an edge"),
        (lambda: fit.confidence_interval(-1), "-1 lies near or beyond an edge"),
        (lambda: fit.confidence_interval(0.5001), "0.5001 lies near the end of a plateau"),
    ]:
        with pytest.warns(ValidityWarning, match=f"{cause}.*no option can mend") as caught:
            call()
        assert len(caught) == 1
    fit.confidence_interval([0.25, 0.75])
    fit.confidence_interval(x, law="banerjee-wellner")


RNG = np.random.default_rng(0)
T = RNG.random(300)


@pytest.mark.parametrize(
    ("model", "data", "advice"),
    [
        (majorant.current_status, (T, RNG.random(300) > T), "Check that status"),
        (majorant.monotone_regression, (T, RNG.normal(-2 * T)), "increasing=False"),
        (majorant.monotone_regression, (T, RNG.normal(20 * (T - 0.4) ** 2)), "may not be monotone"),
        (majorant.monotone_regression, (np.arange(300), -np.arange(300)), "increasing=False"),
        (majorant.monotone_hazard, (RNG.weibull(0.6, 300), T > 0.1), "increasing=False"),
        (majorant.monotone_density, (RNG.beta(3, 1, 300),), "data rise"),
        (majorant.panel_count, (np.arange(300), T, RNG.poisson(5 - 4 * T)), "may not be monotone"),
    ],
)
def test_data_that_run_the_other_way_warn(model, data, advice):
    with pytest.warns(ValidityWarning, match=advice):
        fit = model(*data)
    with pytest.warns(ValidityWarning, match=advice):
        fit.confidence_interval(np.median(fit.times))
    assert model(*data, check_direction=False).doubts == ()


def test_a_flat_function_seldom_seems_to_fall():
    rng = np.random.default_rng(0)
    with warnings.catch_warnings(action="ignore"):
        fits = [majorant.monotone_regression(T, rng.normal(0, 0.1 + T)) for _ in range(600)]
    assert np.mean([bool(fit.doubts) for fit in fits]) < 0.02


def test_rows_with_no_trials_are_skipped():
    fit = majorant.current_status([1, 2, 3], [1, 0, 7], trials=[10, 0, 10])
    without = majorant.current_status([1, 3], [1, 7], trials=[10, 10])
    assert fit.confidence_interval(2) == without.confidence_interval(2)
    assert fit.notes == ("Skipped 1 row whose trials are 0.",) and without.notes == ()
    assert np.array_equal(fit.observations, [[1, 3], [0.1, 0.7]])
