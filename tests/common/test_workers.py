"""The number of workers changes no answer, nor the state in which a generator is left."""

import threading

import numpy as np
import pytest
from scipy import stats

from majorant import aging_test, aging_transition, trend_test, uniformity_test
from majorant.common.resampling import in_batches

pytestmark = pytest.mark.filterwarnings("ignore::majorant.ValidityWarning")

# With this many values, 499 resamples make more batches than three workers hold at once.
N = 2000
_rng = np.random.default_rng(0)
SHARES = _rng.random(N)
LIVES = _rng.exponential(5, N)
SYSTEMS = _rng.integers(3, size=N)
CROSSING = _rng.lognormal(size=N)
BURSTS = _rng.weibull(0.4, N).cumsum()


def pvalue_of(test, data, **options):
    return lambda **how: test(data, **options, **how).pvalue


def interval_of(x, name):
    return lambda **how: getattr(aging_transition(x), name)(**how)


CALLS = {
    "uniformity": pvalue_of(uniformity_test, SHARES, alternative="two-sided"),
    "uniformity, rounded": pvalue_of(uniformity_test, LIVES.round(), cdf=stats.expon(0, 5).cdf),
    "uniformity, limit": lambda n_resamples, **how: (
        uniformity_test(SHARES, method="asymptotic", **how).pvalue
    ),
    "trend, periods": pvalue_of(trend_test, np.ceil(30 * SHARES), end=30),
    "trend, renewal": pvalue_of(trend_test, SHARES, null="renewal"),
    "trend, systems": pvalue_of(trend_test, SHARES, null="renewal", systems=SYSTEMS),
    "trend, with a second test": pvalue_of(trend_test, BURSTS, alternative="two-sided"),
    "aging": pvalue_of(aging_test, LIVES),
    "aging, rounded": pvalue_of(aging_test, LIVES.round()),
    "aging, p0": pvalue_of(aging_test, LIVES, p0=0.4),
    "time interval": interval_of(CROSSING, "time_interval"),
    "quantile interval, rounded": interval_of(CROSSING.round(1), "quantile_interval"),
}


@pytest.mark.parametrize("name", CALLS)
def test_workers_change_neither_the_answer_nor_the_generator(name):
    def answer_and_state(workers):
        rng = np.random.default_rng(1)
        return CALLS[name](n_resamples=499, rng=rng, workers=workers), rng.bit_generator.state

    assert answer_and_state(1) == answer_and_state(3) == answer_and_state(-1)


@pytest.mark.parametrize("name", CALLS)
def test_a_bad_number_of_workers_is_refused(name):
    with pytest.raises(ValueError, match="workers"):
        CALLS[name](n_resamples=9, workers=0)


def test_batches_are_drawn_by_the_caller_and_computed_by_the_workers():
    rng = np.random.default_rng(0)
    drawing, computing = set(), set()

    def draw(count):
        drawing.add(threading.get_ident())
        return rng.random(count)

    def compute(drawn):
        computing.add(threading.get_ident())
        return -drawn

    found = in_batches(draw, compute, n_resamples=50, n=50_000, rng=rng, workers=2)
    assert np.array_equal(found, -np.random.default_rng(0).random(50))
    assert drawing == {threading.get_ident()}
    assert computing and not computing & drawing
