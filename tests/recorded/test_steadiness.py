"""No one value and no seed decides."""

import numpy as np
import pytest
from scipy import stats

import majorant
from majorant.recorded.detection import detect_recording
from majorant.recorded.directions import recordings_to_test

pytestmark = pytest.mark.filterwarnings("ignore::majorant.ValidityWarning")
DIRECTIONS = [np.ceil, np.floor, np.round]


def with_one_changed(x, step, rng):
    """Copies in which one value has moved by a step, by a part of one, or to 0."""
    for i in [x.argmin(), x.argmax(), *rng.integers(len(x), size=3)]:
        for value in x[i] + step, max(x[i] - step, 0), x[i] + step / 3, x[i] + step / 2, 0:
            yield np.append(np.delete(x, i), value), np.delete(x, i)


def intervals_of(recording, values):
    """The rounding intervals that a test of a monotone shape gives to the positive values."""
    (tested,) = recordings_to_test(recording, may_cut_start=True)
    at = tested.distinct.points.searchsorted(values[values > 0] * (1 - 1e-9))
    return np.array(tested.rounding_intervals)[:, at]


@pytest.mark.parametrize("record", DIRECTIONS)
@pytest.mark.parametrize("step", [1, 0.1, 7])
@pytest.mark.parametrize(("shape", "mean"), [(1, 1), (1, 5), (1, 50), (3, 10), (0.6, 20)])
def test_one_value_of_300_does_not_change_how_the_rest_are_read(record, step, shape, mean):
    rng = np.random.default_rng(0)
    x = step * record(rng.gamma(shape, mean / shape, 300))
    before = detect_recording(np.sort(x), low=0)
    for changed, rest in with_one_changed(x, step, rng):
        after = detect_recording(np.sort(changed), low=0)
        assert after.step == pytest.approx(step) and after.modes == before.modes
        assert intervals_of(after, rest) == pytest.approx(intervals_of(before, rest), abs=1e-9)


def test_one_value_does_not_change_the_significant_figures():
    rng = np.random.default_rng(0)
    x = np.array([float(f"{value:.2g}") for value in rng.lognormal(3, 1, 300)])
    for changed, _ in with_one_changed(x, 1, rng):
        assert detect_recording(np.sort(changed), low=0).digits == 2


# Each call, with a sample for which its p-value is neither very small nor large.
CALLS = {
    "decreasing": (
        lambda x, **options: majorant.shape_test(x, "decreasing", **options),
        lambda rng: 4 * rng.gamma(1.7, size=300),
    ),
    "log-concave": (
        lambda x, **options: majorant.shape_test(x, "log-concave", **options),
        lambda rng: 20 + 2 * rng.normal(rng.choice([0, 2.7], 300)),
    ),
    "aging": (majorant.aging_test, lambda rng: 5 * rng.gamma(1.15, size=300)),
    "trend": (
        lambda x, **options: majorant.trend_test(x, start=0, end=12, **options),
        lambda rng: 12 * rng.random(300) ** 0.9,
    ),
    "renewal": (
        lambda x, **options: majorant.trend_test(x, start=0, end=40, null="renewal", **options),
        lambda rng: 40 * rng.random(300) ** 0.9,
    ),
    "cdf": (
        lambda x, **options: majorant.uniformity_test(x, cdf=stats.norm(20, 4).cdf, **options),
        lambda rng: rng.normal(19.1, 4, 300),
    ),
}


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("record", DIRECTIONS)
def test_among_ten_seeds_a_pvalue_varies_no_more_than_its_stated_error_allows(name, record):
    call, law = CALLS[name]
    x = record(law(np.random.default_rng(1)))
    results = [call(x, n_resamples=399, rng=seed) for seed in range(10)]
    assert all(np.array_equal(each.sample, results[0].sample) for each in results) or name == "cdf"
    pvalues, errors = np.array([(each.pvalue, each.mcse) for each in results]).T
    greatest_ratio = stats.chi2(9).isf(1e-4) / 9
    assert pvalues.var(ddof=1) <= greatest_ratio * np.mean(errors**2)


@pytest.mark.parametrize("name", ["decreasing", "aging", "trend"])
def test_a_pvalue_settles_as_resamples_grow(name):
    call, law = CALLS[name]
    x = np.ceil(law(np.random.default_rng(1)))
    first, second = (call(x, n_resamples=9999, rng=seed) for seed in (1, 2))
    assert abs(first.pvalue - second.pvalue) < 5 * first.mcse < 0.08


@pytest.mark.parametrize("name", ["decreasing", "aging"])
@pytest.mark.parametrize("stray", [0, 0.5])
def test_a_stray_among_stays_does_not_reject_a_true_null(name, stray):
    stays = np.ceil(stats.expon(scale=5).ppf((np.arange(300) + 0.5) / 300))
    assert CALLS[name][0](np.append(stays, stray), n_resamples=199, rng=0).pvalue > 0.5


def test_a_least_response_of_zero_does_not_choose_the_variance():
    rng = np.random.default_rng(0)
    x = rng.random(200)
    y = (1 + 2 * x) * rng.lognormal(size=200)
    lengths = [
        np.diff(majorant.monotone_regression(x, y - y.min() + least).confidence_interval(0.5))[0]
        for least in (0, 1e-6, -1e-6, 100)
    ]
    assert lengths == pytest.approx([lengths[0]] * 4)
