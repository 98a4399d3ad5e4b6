"""Delayed entry, and rounded lifetimes."""

import numpy as np
import pytest
from scipy import optimize, stats

from majorant import ValidityWarning, monotone_density, monotone_hazard

pytestmark = pytest.mark.filterwarnings("error::majorant.ValidityWarning")
RECORD = {"nearest": np.round, "down": np.floor, "up": np.ceil}


def test_delayed_entry_counts_only_the_time_that_was_watched():
    rng = np.random.default_rng(0)
    entry = 5 * rng.integers(0, 2, 60) + rng.random(60)  # nobody is at risk from 3 to 5
    times, observed = entry + 2 * rng.random(60), rng.random(60) < 0.7
    order = np.argsort(times)
    ends = times[order]
    starts = np.maximum(np.append(0, ends[:-1]), entry[:, None])
    watched = np.maximum(np.minimum(ends, times[:, None]) - starts, 0).sum(axis=0)
    expected = optimize.isotonic_regression(observed[order] / watched, weights=watched).x
    fit = monotone_hazard(times, observed, entry, check_direction=False)
    assert fit.estimate == pytest.approx(expected)
    low, high = fit.confidence_interval(4)
    assert 0 < low < fit(3) <= fit(5) < high < np.inf


def test_entry_at_zero_is_no_entry_and_an_event_on_entry_is_kept():
    times, observed = [0, 1, 2.5, 4.1], [1, 0, 1, 1]
    plain = monotone_hazard(times, observed)
    assert monotone_hazard(times, observed, np.zeros(4)).estimate == pytest.approx(plain.estimate)
    assert monotone_hazard(times, observed, [0, 0, 2.5, 3]).sums.sum() == 3
    with pytest.raises(ValueError, match=r"later.*entry\[1\]"):
        monotone_hazard(times, observed, [0, 2, 0, 0])
    with pytest.raises(ValueError, match="nobody was ever at risk"):
        monotone_hazard(times, observed, times)


@pytest.mark.parametrize("stated", [True, False])
@pytest.mark.parametrize("mode", RECORD)
def test_a_huge_rounded_sample_is_not_misread(mode, stated):
    """Evenly spaced quantiles have no noise, so any bias would show."""
    at, options = np.array([1, 2.3, 4.5, 6]), {"rounding_mode": mode} if stated else {}
    for shape in 0.7, 1, 2:
        law = stats.weibull_min(shape, scale=5)
        x = RECORD[mode](law.ppf((np.arange(50_000) + 0.5) / 50_000))
        fit = monotone_hazard(x, np.ones(len(x)), increasing=shape >= 1, **options)
        fits = [(fit, law.pdf(at) / law.sf(at))]
        fits += [(monotone_density(x, **options), law.pdf(at))] if shape <= 1 else []
        for fit, truth in fits:
            low, high = fit.confidence_interval(at)
            assert (low <= truth).all() and (truth <= high).all()
            assert (high[2:] / low[2:]).max() < 2.5
            assert fit.test(at, truth.round(12)).pvalue > 0.05
            assert "recorded to 1" in fit.notes[0]


def test_the_same_data_give_the_same_answer_in_any_order_and_unit():
    rng = np.random.default_rng(0)
    x, observed = rng.weibull(2, 600) * 20, rng.random(600) < 0.8
    x = np.round(x)
    order = rng.permutation(600)
    plain = monotone_hazard(x, observed).confidence_interval([12, 15.5])
    other = monotone_hazard(x[order] / 12, observed[order]).confidence_interval([1, 15.5 / 12])
    assert np.array(other) / 12 == pytest.approx(np.array(plain))


def test_fine_rounding_and_tied_censorings_change_nothing():
    x = np.random.default_rng(0).weibull(2, 300)
    for times in np.minimum(x, 1), np.minimum(x, 1).round(4):
        exact = monotone_hazard(times, x < 1, rounding=0)
        assert np.array_equal(monotone_hazard(times, x < 1).estimate, exact.estimate)


def test_a_point_mass_warns():
    x = np.append(np.random.default_rng(0).exponential(size=200), [0.7] * 60)
    for fit in monotone_density, lambda x: monotone_hazard(x, np.ones(260)):
        with pytest.warns(ValidityWarning, match="point mass.*0.7"):
            fit(x)


def test_rounded_p_values_may_be_zero():
    x = np.random.default_rng(0).beta(0.2, 1, 300).round(3)
    low, high = monotone_density(x).confidence_interval(0.1)
    assert (x == 0).sum() > 30 and low < stats.beta(0.2, 1).pdf(0.1) < high


def test_survivors_at_the_close_of_a_study_are_no_mass_of_events():
    counts = [1, 2, 2, 3, 4, 488]
    times, observed = np.repeat(
        [[100, 200, 300, 400, 500, 500], [1, 1, 1, 1, 1, 0]], counts, axis=1
    )
    assert monotone_hazard(times, observed)(400) == pytest.approx(3 / 495 / 100, rel=0.01)
