"""Bands, inverse intervals, tables, exposure, and rounded inspection times."""

import warnings

import numpy as np
import pytest
from scipy import stats

import majorant
from majorant import ValidityWarning, current_status, monotone_regression
from majorant.pointwise.default import band

pytestmark = pytest.mark.filterwarnings("error::majorant.ValidityWarning")
RNG = np.random.default_rng(0)
T = np.sort(RNG.random(400))
STATUS = RNG.random(400) < T


@pytest.mark.parametrize("count", [1, 2, 17, 5000])
def test_the_runs_share_the_whole_error_rate_and_no_more(count):
    starts, stops, shares = band._runs(count)
    assert shares.sum() == pytest.approx(1)
    assert (starts >= 0).all() and (starts < stops).all() and (stops <= count).all()


def test_the_band_is_the_tightest_of_scipys_exact_limits():
    trials = RNG.integers(1, 30, 15)
    positives = RNG.binomial(trials, np.linspace(0.1, 0.9, 15))
    low, high = np.zeros(15), np.ones(15)
    for start, stop, share in zip(*band._runs(15)):
        test = stats.binomtest(int(positives[start:stop].sum()), int(trials[start:stop].sum()))
        exact = test.proportion_ci(1 - 0.1 * share)
        low[stop - 1 :] = np.maximum(low[stop - 1 :], exact.low)
        high[: start + 1] = np.minimum(high[: start + 1], exact.high)
    found = current_status(np.arange(15), positives, trials=trials).confidence_band(0.9)
    assert np.array(found) == pytest.approx(np.array([low, high]), abs=1e-8)


def test_one_poisson_count_has_garwoods_limits():
    low, high = monotone_regression([1], [7], exposure=[2]).confidence_band()
    assert [*low, *high] == pytest.approx(stats.chi2.ppf([0.025, 0.975], [14, 16]) / 4)


@pytest.mark.parametrize("truth", [[0.5] * 3, [0.1, 0.1, 0.9], [0.2, 0.5, 0.8]])
def test_the_exact_coverage_of_a_small_design_is_at_least_the_level(truth):
    coverage = 0
    for positives in np.ndindex(6, 6, 6):
        with warnings.catch_warnings(action="ignore"):
            low, high = current_status([1, 2, 3], positives, trials=[5] * 3).confidence_band(0.8)
        if ((low <= truth) & (truth <= high)).all():
            coverage += stats.binom.pmf(positives, 5, truth).prod()
    assert 0.8 <= coverage < 1


def test_a_decreasing_band_is_the_mirror_image():
    rising = monotone_regression(T, STATUS, family="binomial").confidence_band()
    falling = monotone_regression(-T, STATUS, increasing=False).confidence_band()
    assert np.array(falling)[:, ::-1] == pytest.approx(np.array(rising))


def test_other_models_refuse_a_band_and_overdispersed_counts_warn():
    for fit in [
        monotone_regression(T, T + RNG.normal(size=400)),
        monotone_regression(T, T / 3, family="poisson"),
        majorant.monotone_hazard(T, STATUS),
        majorant.monotone_density(RNG.exponential(size=50)),
        majorant.panel_count(np.arange(400), T, STATUS),
    ]:
        with pytest.raises(ValueError, match="a band needs whole binomial or Poisson counts"):
            fit.confidence_band()
    with pytest.warns(ValidityWarning, match="vary more than their family"):
        monotone_regression(T, 5 * RNG.poisson(3 * T), family="poisson").confidence_band()


@pytest.mark.parametrize("sign", [1, -1])
def test_the_inverse_interval_spans_the_times_that_the_test_accepts(sign):
    fit = monotone_regression(sign * T, STATUS, increasing=sign > 0)
    times = np.sort(sign * np.linspace(0.2, 0.8, 3001))
    low, high = fit.confidence_interval(times)
    accepted = times[(low <= 0.5) & (high >= 0.5)]
    assert fit.inverse_interval(0.5) == pytest.approx(accepted[[0, -1]], abs=0.006)


def test_a_value_that_may_be_reached_outside_the_data_has_an_open_end():
    fit = current_status([1, 2, 3], [10, 20, 30], trials=[100] * 3)
    assert fit.inverse_interval(0.9) == (3, np.inf) and fit.inverse_interval(0.01) == (-np.inf, 1)
    with pytest.raises(ValueError, match="probability"):
        fit.inverse_interval(50)


def test_the_table_holds_the_intervals_and_marks_the_edges():
    fit = current_status(T, STATUS)
    table = fit.to_frame(0.9)
    sound = table[~table["doubtful"]]
    assert table["doubtful"][[0, 399]].all() and len(sound) > 350
    assert np.array_equal(table["estimate"], fit.estimate)
    assert np.array_equal(sound[["low", "high"]].T, fit.confidence_interval(sound["time"], 0.9))


def test_counts_with_exposure_give_a_rate_and_counts_given_as_rates_warn():
    ages, cases, years = [45, 50, 55, 60], np.array([24, 22, 19, 0]), [9700, 7300, 5200, 0]
    fit = monotone_regression(ages, cases, exposure=years)
    assert fit(50) == pytest.approx(22 / 7300) and "Skipped 1 row" in fit.notes[0]
    with pytest.warns(ValidityWarning, match="exposure="):
        monotone_regression(ages, cases, weights=years, family="poisson")
    for y, options, complaint in [
        (cases + 1, {}, r"no exposure, but y\[3\]"),
        (cases / 7, {}, "whole number"),
        (cases, {"weights": years}, "no weights"),
        (cases, {"family": "binomial"}, "other family"),
    ]:
        with pytest.raises(ValueError, match=complaint):
            monotone_regression(ages, y, exposure=years, **options)


@pytest.mark.parametrize("unit", [1, 0.1])
@pytest.mark.parametrize("stated", [{"rounding_mode": "down"}, {}])
def test_ages_in_completed_years_are_not_misread(stated, unit):
    """Expected counts have no noise, so any bias would show."""
    cdf, ages = stats.expon(scale=3).cdf, np.arange(10)
    positives = np.rint(1e5 * cdf(ages[:, None] + np.linspace(0, 1, 101)).mean(axis=1))
    data = {"times": unit * ages, "status": positives, "trials": [1e5] * 10}
    exact, fit = current_status(**data), current_status(**data, rounding=unit, **stated)
    assert "taken as exact" in exact.notes[0] and exact.test(2 * unit, cdf(2)).pvalue < 1e-9
    at = np.array([1, 2, 2.3, 3, 7])
    low, high = fit.confidence_interval(unit * at)
    assert ((low < cdf(at)) & (cdf(at) < high)).all() and fit.test(unit * at, cdf(at)).pvalue == 1
    assert fit.test(2 * unit, 0.9).pvalue < 1e-9
    low, high = fit.confidence_band()
    assert ((low <= cdf(fit.times / unit)) & (cdf(fit.times / unit) < high)).all()
    if stated:
        assert fit.confidence_interval(3 * unit) == pytest.approx(cdf([2.5, 3.5]), abs=0.01)


def test_skewed_responses_lengthen_the_interval_towards_their_tail_and_warn_if_few():
    x, y = np.repeat([1, 2], 400), np.tile(stats.expon.ppf((np.arange(400) + 0.5) / 400), 2)
    fit = monotone_regression(x, y + 9 * x)
    low, high = fit.confidence_interval(1)
    assert high - fit(1) > 1.05 * (fit(1) - low)
    assert [fit.test(1, end).pvalue for end in (low, high)] == pytest.approx([0.05] * 2)
    with pytest.warns(ValidityWarning, match="how skewed"):
        monotone_regression(x[::10], (y**4 + 900 * x)[::10]).confidence_interval(1)


def test_a_stray_age_does_not_change_the_grid_of_inspections():
    ages = np.append(np.arange(10).repeat(30), 3.5)
    status = np.random.default_rng(0).exponential(3, 301) < ages + 0.5
    assert "a grid of 1," in current_status(ages, status).notes[0]
    stated = current_status(ages, status, rounding_mode="down")
    assert stated.notes == ("The times were taken as rounded to 1, down.",)


def test_times_on_a_grid_get_a_note_even_if_none_is_tied():
    status = np.arange(30) > 12
    assert "taken as exact" in current_status(np.arange(30), status).notes[0]
    assert not current_status(np.sqrt(np.arange(30)), status).notes
