"""Ties that rounding to one grid does not explain."""

import numpy as np
import pytest

from majorant import ValidityWarning, monotone_hazard, shape_test
from majorant.recorded.detection import detect_recording
from majorant.studies.levels.experiments.recordings import DESIGNS


def to(x, width):
    return np.round(x / width) * width


@pytest.mark.parametrize("law", ["exponential", "random", "normal", "laplace"])
@pytest.mark.parametrize(("n", "steps"), [(50, 20), (300, 5), (5000, 3)])
def test_a_true_grid_seldom_looks_uneven(law, n, steps):
    samples = np.ceil(steps * getattr(np.random.default_rng(1), law)(size=(100, n)))
    assert np.mean([detect_recording(x).has_uneven_counts for x in np.sort(samples)]) <= 0.05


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


def test_heaps_warn_and_the_advice_mends_them():
    rng = np.random.default_rng(3)
    x = to(rng.exponential(20, 2000), rng.choice([1, 5], 2000))
    with pytest.warns(ValidityWarning, match="unevenly.*rounding=WIDTH"):
        assert shape_test(x, "decreasing", n_resamples=99, rng=rng).pvalue == 0.01
    mended = shape_test(x, "decreasing", n_resamples=99, rng=rng, rounding=5)
    assert mended.pvalue > 0.05 and any("Moved" in note for note in mended.notes)


def test_an_interval_from_heaps_warns_and_the_order_of_rows_does_not_matter():
    rng = np.random.default_rng(4)
    times = to(20 * rng.weibull(2, 400), rng.choice([1, 7, 30], 400, p=[0.5, 0.3, 0.2]))
    rows = np.column_stack([times, rng.random(400) < 0.8])
    with pytest.warns(ValidityWarning, match="unevenly"):
        first, second = (
            monotone_hazard(*each.T).confidence_interval(22) for each in (rows, rows[::-1])
        )
    assert first == second


@pytest.mark.filterwarnings("error")
def test_a_step_in_the_counts_is_no_heap():
    counts = [2, 3, 5, 7, 17, 21, 26, 140, 120, 141, 129, 136, 125, 135, 130, 127, 120, 145, 106]
    times = np.repeat(np.arange(3, 25), [*counts, 89, 69, 40])
    assert monotone_hazard(times, np.ones(len(times))).doubts == ()
