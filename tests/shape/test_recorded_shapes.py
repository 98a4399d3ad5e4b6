import warnings

import numpy as np
import pytest
from scipy import stats

from majorant import ValidityWarning, shape_test

pytestmark = pytest.mark.filterwarnings("error")
QUICK = {"n_resamples": 99, "rng": 0}


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize(
    ("shape", "law", "width", "method"),
    [
        ("log-concave", stats.norm(), 0.1, "bootstrap"),
        ("log-concave", stats.laplace(), 1, "calibrated"),
        ("decreasing", stats.expon(0, 10), 1, "bootstrap"),
        ("convex", stats.beta(1, 2), 0.2, "calibrated"),
    ],
)
def test_rounded_data_keep_the_level(rng, shape, law, width, method):
    samples = np.round(law.rvs((150, 250), random_state=rng) / width) * width
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ValidityWarning)
        results = [shape_test(x, shape, method=method, n_resamples=19, rng=rng) for x in samples]
    may_warn = law.dist.name == "laplace"  # its sharp peak can pass for a heap
    assert len(caught) <= may_warn * sum(result.pvalue <= 0.05 for result in results)
    assert np.mean([result.pvalue <= 0.05 for result in results]) <= 0.09
    assert [result.rounding for result in results] == pytest.approx([width] * 150)


@pytest.mark.parametrize("shape", ["decreasing", "convex", stats.expon(scale=3)])
def test_days_from_1_may_have_been_rounded_up_unless_stated(rng, shape):
    days = np.ceil(stats.expon(scale=3).ppf((np.arange(400) + 0.5) / 400))
    result = shape_test(days, shape, **QUICK)
    assert result.pvalue > 0.05 and np.array_equal(np.ceil(result.sample), np.sort(days))
    assert "any direction" in result.notes[-1]
    assert shape_test(days, shape, rounding_mode="nearest", **QUICK).pvalue == 0.01


def test_a_family_is_fitted_to_the_cells(rng):
    x = rng.exponential(2, 2000).round()
    result = shape_test(x, stats.expon, **QUICK)
    assert result.pvalue > 0.05 and abs(result.sample[0]) < 0.1
    assert shape_test(rng.gamma(1.5, 2, 2000).round(), stats.expon, **QUICK).pvalue == 0.01


def test_rounding_may_pass_a_familys_bound_but_a_cell_may_not(rng):
    angles, circle = rng.uniform(0, 2 * np.pi, 1000).round(1), stats.uniform(0, 2 * np.pi)
    result = shape_test(angles, circle, **QUICK)
    assert angles.max() > 2 * np.pi > result.sample[-1] and result.pvalue > 0.05
    with pytest.raises(ValueError, match=r"at most 6.28319 for this shape, but x\[1000\] is 6.5"):
        shape_test(np.append(angles, 6.5), circle)


def test_zeros_do_not_hide_a_rise(rng):
    x = np.append(np.zeros(60), rng.gamma(3, size=140))
    result = shape_test(x, "decreasing", **QUICK)
    assert (result.pvalue, result.n) == (0.01, 140) and "set aside" in result.notes[0]


def test_two_stray_ties_do_not_hide_two_modes(rng):
    x = np.append(rng.normal(rng.choice([87, 95], 200)), [0, 0])
    assert shape_test(x, "log-concave", **QUICK).pvalue == 0.01


def test_a_cap_and_copied_rows_warn(rng):
    x = rng.exponential(size=200)
    with pytest.warns(ValidityWarning, match="point mass at 2,"):
        shape_test(np.minimum(x, 2), "convex", **QUICK)
    with pytest.warns(ValidityWarning, match="unevenly"):
        shape_test(np.tile(x, 2), "decreasing", **QUICK)


def test_faint_heaps_seldom_mislead_without_a_warning(rng):
    x = rng.exponential(20, (200, 100))
    samples = np.where(rng.random(x.shape) < 0.3, (x / 5).round() * 5, x.round())
    with pytest.warns(ValidityWarning, match="unevenly") as caught:
        silent = 0
        for sample in samples:
            before = len(caught)
            pvalue = shape_test(sample, "log-concave", n_resamples=19, rng=rng).pvalue
            silent += pvalue <= 0.05 and len(caught) == before
    assert silent / 200 <= 0.07
