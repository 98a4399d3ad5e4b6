import numpy as np
import pytest
from scipy import stats

import majorant
from majorant import banerjee_wellner
from majorant.studies.banerjee_wellner.design import MODELS

pytestmark = pytest.mark.filterwarnings("ignore::majorant.ValidityWarning")
PAPER = "banerjee-wellner"


def falling_hazard(n, rng, rounding=0):
    return majorant.monotone_hazard(
        np.ceil(10 * rng.weibull(0.7, n)), rng.random(n) < 0.8, increasing=False, rounding=rounding
    )


FITS = {name: model.fit for name, model in MODELS.items()} | {"falling hazard": falling_hazard}
FITS["flat density"] = lambda n, rng: majorant.monotone_density(
    np.ceil(9 * rng.random(n)), rounding=0
)
FITS["rounded hazard"] = lambda n, rng: falling_hazard(n, rng, 1)
FITS["rounded density"] = lambda n, rng: majorant.monotone_density(
    np.round(rng.exponential(3, n)) + 1, rounding=1
)
FITS["regression, counts"] = lambda n, rng: majorant.monotone_regression(
    np.arange(1, n + 1), np.append(rng.poisson(np.linspace(4, 1, n - 2)), [3, 0]), increasing=False
)
FITS["regression, local"] = lambda n, rng: majorant.monotone_regression(
    rng.random(n), rng.normal(size=n)
)


@pytest.mark.parametrize("law", ["auto", PAPER])
@pytest.mark.parametrize("n", [3, 12, 200])
@pytest.mark.parametrize("name", FITS)
def test_an_interval_is_the_set_that_the_test_accepts(name, n, law):
    for seed in range(4):
        fit = FITS[name](n, np.random.default_rng(seed))
        if "regression" in name and np.allclose(fit(fit.observations.times), fit.observations[1]):
            continue
        t = fit.times
        at = np.concatenate(
            [t[:: 1 + n // 6], (t[1:] + t[:-1])[:: 1 + n // 6] / 2, t[[0, -1, -1]] * [0.5, 1, 1.1]]
        )
        lows, highs = fit.confidence_interval(at, 0.9, law=law)
        assert (lows <= fit(at) + 1e-12).all() and (fit(at) <= highs + 1e-12).all()
        for time, low, high in zip(at, lows, highs):
            assert fit.confidence_interval(time, 0.9, law=law) == (low, high)
            floor = 0
            if "regression" in name and (law != "auto" or fit.observations.responses.min() < 0):
                floor = -np.inf
            ceiling = 1 if name == "current status" else 1 / time if "density" in name else np.inf
            if law == "auto" and "binomial" in "".join(fit.notes):
                ceiling = fit.observations.responses.max()
            for end, limit in (low, floor), (high, ceiling):
                pvalue = fit.test(time, np.clip(end, -1e6, 1e6), law=law).pvalue
                if end == pytest.approx(limit, rel=1e-12, abs=1e-200):
                    assert pvalue >= 0.1 - 1e-6
                else:
                    assert pvalue == pytest.approx(0.1, abs=1e-6)


def test_constant_responses_and_times_outside_give_one_sided_intervals():
    times, edge = np.arange(1.0, 11), np.exp(-banerjee_wellner.ppf(0.95) / 2 / 5)
    none, every = (majorant.current_status(times, np.full(10, status)) for status in (0, 1))
    assert none.confidence_interval(5.5, law=PAPER) == pytest.approx((0, 1 - edge))
    assert every.confidence_interval(5.5, law=PAPER) == pytest.approx((edge, 1))
    assert none.confidence_interval(99) == (0, 1) == every.confidence_interval(-1)
    assert none.test(5.5, 1).pvalue == 0


def test_one_group_under_chi2_is_the_binomial_likelihood_ratio():
    test = majorant.current_status([1], [3], trials=[20]).test(1, 0.4, law="chi2")
    expected = stats.power_divergence([3, 17], [8, 12], lambda_="log-likelihood")
    assert (test.statistic, test.pvalue) == pytest.approx(tuple(expected))


@pytest.mark.parametrize("unit", [1e-100, 1e100])
def test_units_and_order_do_not_matter(unit):
    rng = np.random.default_rng(0)
    t, noise, seen = (
        rng.exponential(size=80).round(1) + 0.1,
        rng.normal(size=80),
        rng.random(80) < 0.6,
    )
    counts = rng.poisson(3 * t)
    cases = [
        (lambda s, o: majorant.current_status(t[o] * s, seen[o]), 0),
        (lambda s, o: majorant.monotone_regression(t[o] * s, (t + noise)[o] * s), 1),
        (lambda s, o: majorant.monotone_density(t[o] * s), -1),
        (lambda s, o: majorant.monotone_hazard(t[o] * s, seen[o]), -1),
        (lambda s, o: majorant.panel_count(o, t[o] * s, counts[o]), 0),
    ]
    for make, power in cases:
        plain, scaled = make(1, np.arange(80)), make(unit, rng.permutation(80))
        interval = np.array(scaled.confidence_interval(0.75 * unit)) / unit**power
        assert interval == pytest.approx(plain.confidence_interval(0.75), rel=1e-8)
        assert scaled.test(0.75 * unit, interval[1] * unit**power).pvalue == pytest.approx(0.05)


def test_the_nuisance_scales_are_estimated():
    rng, at = np.random.default_rng(0), np.array([5.0])
    assert MODELS["panel, Poisson"].fit(8000, rng).dispersion(at) == pytest.approx(1, rel=0.15)
    assert MODELS["panel, overdispersed"].fit(8000, rng).dispersion(at) == pytest.approx(
        3.5, rel=0.2
    )
    fit = MODELS["regression"].fit(8000, rng)
    assert fit.dispersion(at) * fit.unit**2 == pytest.approx(0.09, rel=0.05)
