"""The second look at a rejection, where ties are uneven."""

import numpy as np
import pytest
from scipy import optimize, stats

from majorant import ValidityWarning, monotone_hazard, shape_test, trend_test
from majorant.recorded.loosening import nearest_uniform, reaches, taut_string
from majorant.recorded.reading import read
from majorant.recorded.regularity import is_irregular
from majorant.studies.levels.experiments.recordings import DESIGNS


def to(x, width):
    return np.round(x / width) * width


@pytest.mark.parametrize("seed", range(10))
def test_the_string_has_the_least_energy_in_its_band(seed):
    rng = np.random.default_rng(seed)
    places, middle = np.sort(rng.random(25)), rng.integers(0, 9, 25).cumsum()
    slack = np.pad(rng.integers(1, 6, 23), 1)
    at, heights = taut_string(places, middle - slack, middle + slack)
    slopes = np.diff(np.eye(25), axis=0) / np.sqrt(np.diff(places))[:, None]
    bounds = (middle - slack)[1:-1], (middle + slack)[1:-1]
    least = optimize.lsq_linear(
        slopes[:, 1:-1], -slopes[:, [0, -1]] @ middle[[0, -1]], bounds, "bvls"
    )
    assert np.interp(places, places[at], heights)[1:-1] == pytest.approx(least.x)


def test_the_evenest_sample_keeps_within_its_limits():
    assert nearest_uniform(np.array([[0.0] * 4, [1.0] * 4])) == pytest.approx(
        [1 / 8, 3 / 8, 5 / 8, 7 / 8]
    )
    x = np.sort(to(np.random.default_rng(0).beta(2, 5, 300), 0.05))
    lower, upper = limits = reaches(read(x, low=0, high=1))
    sample = nearest_uniform(limits)
    assert ((lower <= sample) & (sample <= upper)).all()
    assert stats.kstest(sample, "uniform").statistic < stats.kstest(x, "uniform").statistic - 0.04


def test_a_true_grid_or_mixture_seldom_looks_irregular():
    rng = np.random.default_rng(1)
    for widths in [1], [0.1, 1], [1, 5]:
        samples = to(rng.exponential(20, (100, 400)), rng.choice(widths, (100, 400)))
        assert np.mean([is_irregular(read(x, low=0)) for x in np.sort(samples)]) < 0.3


@pytest.mark.parametrize(
    "name",
    [
        "one figure: log-concave, n = 50",
        "one figure, cut: aging, n = 50",
        "dilutions: falling trend, n = 50",
        "class midpoints: hazard, n = 50",
        "class midpoints: trend, n = 400",
        "heaps that grow: decreasing, n = 400",
        "miles to whole km: cdf, rising, n = 400",
        "days, weeks or months: log-concave, n = 400",
        "under 4 as 2: cdf, rising, n = 50",
        "under 4 as 4: trend, n = 400",
        "over 36 as 36: aging, n = 50",
    ],
)
def test_an_uneven_recording_seldom_misleads_without_a_warning(name):
    rng = np.random.default_rng(2)
    outcomes = [DESIGNS[name].replicate(rng) for _ in range(150)]
    assert np.mean([each["rejected"] and not each["warned"] for each in outcomes]) <= 0.09


@pytest.mark.filterwarnings("error")
def test_a_clear_effect_stands_without_a_warning():
    rng = np.random.default_rng(3)
    x = to(rng.gamma(3, 7, 1000), 1.609).round()
    assert is_irregular(read(np.sort(x), low=0))
    assert shape_test(x, "decreasing", n_resamples=99, rng=rng).pvalue == 0.01
    times = to(100 * rng.random(300) ** 0.5, 1.609).round()
    assert trend_test(times, start=0, end=100, statistic="crow", rng=rng).pvalue < 1e-6


def test_heaps_too_wide_to_undo_warn_and_the_order_of_rows_does_not_matter():
    rng = np.random.default_rng(4)
    times = to(20 * rng.weibull(2, 400), rng.choice([1, 7, 30], 400, p=[0.5, 0.3, 0.2]))
    rows = np.column_stack([times, rng.random(400) < 0.8])
    with pytest.warns(ValidityWarning, match="multiples of 30, which is too coarse"):
        first, second = (
            monotone_hazard(*each.T).confidence_interval(22) for each in (rows, rows[::-1])
        )
    assert first == second


@pytest.mark.filterwarnings("error")
def test_censoring_that_starts_at_a_round_number_is_no_wide_heap():
    counts = [2, 3, 5, 7, 17, 21, 26, 140, 120, 141, 129, 136, 125, 135, 130, 127, 120, 145, 106]
    times = np.repeat(np.arange(3, 25), [*counts, 89, 69, 40])
    fit = monotone_hazard(times, np.ones(len(times)))
    assert "allow for heaps" in fit.notes[-1]
