import numpy as np
import pytest
from scipy import optimize, stats

from majorant import ValidityWarning, trend_test

# One Poisson process in a few hundred has gaps that look too variable.
pytestmark = pytest.mark.filterwarnings("error", "ignore:the gaps between events")


@pytest.mark.parametrize("alternative", ["increasing", "decreasing"])
@pytest.mark.parametrize(
    ("record", "window"),
    [
        (np.ceil, {"end": 12}),
        (np.floor, {"end": 12}),
        (np.round, {"end": 12}),
        (np.ceil, {"start": 1, "end": 12}),
        (np.ceil, {}),
    ],
)
def test_events_in_whole_months_keep_the_level(record, window, alternative):
    rng = np.random.default_rng(0)
    pvalues = [
        trend_test(record(t), alternative=alternative, n_resamples=19, rng=rng, **window).pvalue
        for t in rng.uniform(0, 12, (200, 120))
    ]
    # The level holds for every direction, so the test is conservative under some.
    assert 0.08 < np.mean(np.array(pvalues) <= 0.25) < 0.33


def test_a_fine_grid_is_left_alone_unless_it_is_stated():
    days = np.array([4012, 7100, 8333, 9001, 9500, 9500, 9507])
    kept = trend_test(days, end=10_000)
    assert np.array_equal(kept.sample, days / 10_000) and "too fine" in kept.notes[0]
    assert (kept.rounding, kept.ties) == (1, 1)
    assert len(set(trend_test(days, end=10_000, rounding=1).sample)) == 7


def test_systems_are_pooled_as_shares_of_their_own_windows():
    times, systems = [30, 5, 14, 10, 12, 20], ["b", 1, "b", 1, "b", "c"]
    start, end = {1: 0, "b": 10, "c": 0}, {1: 20, "b": None, "c": None, "idle": 7}
    result = trend_test(times, systems=systems, start=start, end=end, rounding=0)
    assert result.sample == pytest.approx([0.1, 0.2, 0.25, 0.5]) and result.systems == 4


@pytest.mark.parametrize("truncated", ["time", "failure"])
def test_crows_estimate_is_the_maximum_likelihood_one(truncated):
    rng = np.random.default_rng(0)
    fleet = {k: end * rng.random(n) ** 2 for k, (end, n) in enumerate([(5, 9), (80, 4)])}
    ends = {0: 5, 1: 80} if truncated == "time" else {k: t.max() for k, t in fleet.items()}

    def loglik(beta):  # with each system's scale at its best
        return sum(np.log(beta * t ** (beta - 1) / ends[k] ** beta).sum() for k, t in fleet.items())

    best = optimize.minimize_scalar(lambda beta: -loglik(beta), bounds=(0.01, 9)).x
    options = {"systems": [0] * 9 + [1] * 4, "end": ends if truncated == "time" else None}
    falling, rising = (
        trend_test(np.append(*fleet.values()), statistic="crow", alternative=side, **options)
        for side in ("decreasing", "increasing")
    )
    assert falling.beta == pytest.approx(best, abs=1e-4)
    assert falling.pvalue == pytest.approx(stats.chi2(2 * falling.n).sf(2 * 13 / best), rel=1e-3)
    assert falling.n == (13 if truncated == "time" else 11)
    assert falling.pvalue + rising.pvalue == pytest.approx(1)


def test_crows_pvalue_is_uniform_for_systems_of_different_rates():
    rng, systems = np.random.default_rng(0), np.repeat([0, 1, 2], 4)
    gaps = rng.exponential(size=(1000, 3, 4)) * np.array([[1], [30], [0.2]])
    pvalues = [
        trend_test(t.ravel(), systems=systems, start=0, statistic="crow").pvalue
        for t in gaps.cumsum(axis=2)
    ]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.01


def test_events_far_from_a_default_start_warn_and_a_real_trend_does_not():
    shares = np.random.default_rng(0).random(50)
    with pytest.warns(ValidityWarning, match="start="):
        trend_test(1990 + 30 * shares, end=2020, n_resamples=1)
    trend_test(1990 + 30 * shares, start=0, end=2020, n_resamples=1)
    assert trend_test(shares ** (1 / 3), end=1, n_resamples=99).pvalue == 0.01


def test_simultaneous_events_warn():
    times = np.random.default_rng(0).random(60)
    for batched in np.append(times, [0.9] * 15), np.repeat(times, 2):
        with pytest.warns(ValidityWarning, match="in batches|unevenly"):
            trend_test(batched, end=1, n_resamples=1)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"systems": "ab"}, "one label for each"),
        ({"systems": ["a", None, "a"]}, r"systems\[1\] is missing"),
        ({"systems": [1, 1, np.nan]}, r"systems\[2\] is missing"),
        ({"end": {"a": 9}}, "needs systems"),
        ({"systems": list("aab"), "end": {"a": 9}}, "no entry for the system 'b'"),
        ({"systems": list("aab"), "end": {"a": 9, "b": 3}}, r"system 'b', 3, but times\[2\]"),
        ({"systems": list("aab"), "end": {"a": 9, "b": 9, "c": -1}}, "'c' must end after"),
        ({"systems": list("abc")}, "only event closes"),
        ({"end": 4, "rounding": 1, "rounding_mode": "down"}, "recorded as 4"),
        ({"start": 1, "end": 5, "statistic": "crow", "rounding": 0}, "very start"),
    ],
)
def test_bad_input_names_its_cause(options, complaint):
    with pytest.raises(ValueError, match=complaint):
        trend_test([1, 2, 4], **options)
