import numpy as np
import pytest
from scipy import special, stats

from majorant import ValidityWarning, fit_density, shape_test
from majorant.shape.nulls import CLASSES
from majorant.shape.paper import spacings


def histogram(x, nu):
    x = np.sort(x)
    bins = (len(x) - 1) // nu
    ranks = np.arange(bins + 1) * (len(x) - 1) // bins
    edges = x[ranks]
    heights = np.diff(ranks) / (len(x) - 1) / np.diff(edges)

    def pdf(t):
        return heights[max(np.searchsorted(edges, t) - 1, 0)] if x[0] <= t <= x[-1] else 0

    return pdf, heights**2 @ np.diff(edges)


@pytest.fixture
def x():
    return np.sort(np.random.default_rng(0).gamma(1.3, size=41))


@pytest.mark.filterwarnings("ignore:the normal limit")
@pytest.mark.parametrize("nu", [1, 4, 7])
@pytest.mark.parametrize("shape", [*CLASSES, 4])
def test_t_and_its_limit_match_the_definitions(x, shape, nu):
    pdf, _ = histogram(x, nu)
    t = -np.mean(np.log(fit_density(x, shape).pdf(x) / [pdf(value) for value in x]))
    score = (41 * nu / (nu**2 * special.polygamma(1, nu) - nu)) ** 0.5 * (
        t - np.log(nu) + special.digamma(nu)
    )
    result = shape_test(x, shape, nu=nu, method="asymptotic")
    assert (result.statistic, result.pvalue) == pytest.approx((t, stats.norm.sf(score)), abs=1e-6)


def test_cross_validation_matches_leaving_each_out(x):
    errors = [
        histogram(x, nu)[1]
        - 2 * np.mean([histogram(np.delete(x, i), nu)[0](x[i]) for i in range(41)])
        for nu in range(1, 9)
    ]
    assert [spacings.cross_validation_error(x, nu) for nu in range(1, 9)] == pytest.approx(errors)
    assert errors[shape_test(x, "decreasing", n_resamples=1).nu - 1] == pytest.approx(min(errors))


def test_competitors_match_their_definitions(x):
    fit, grid = fit_density(x, "decreasing"), np.linspace(0, x[-1], 2_000_001)
    between = fit.cdf(grid) - np.searchsorted(x, grid, "right") / 41
    at_data = fit.cdf(x) - np.arange(1, 42) / 41
    pdf = fit_density(x, "log-concave").pdf(grid)
    expected = {
        "L2": np.trapezoid(between**2, grid),
        "L2_empirical": np.mean(at_data**2),
        "Linf": between.max(),
        "trace": x.var(ddof=1) - np.trapezoid((grid - x.mean()) ** 2 * pdf, grid),
    }
    for name, value in expected.items():
        shape = "log-concave" if name == "trace" else "decreasing"
        assert shape_test(x, shape, statistic=name, n_resamples=1).statistic == pytest.approx(
            value, rel=1e-3
        )


def test_the_extensions_of_section_7():
    rng = np.random.default_rng(0)
    skewed, flat = rng.exponential(size=200), rng.random(200)
    options = {"n_resamples": 99, "rng": 0}
    assert shape_test(skewed, stats.norm, **options).pvalue == 0.01
    assert shape_test(skewed, stats.norm, method="bootstrap", **options).pvalue == 0.01
    assert shape_test(skewed, stats.expon, **options).pvalue > 0.05
    assert (
        shape_test(skewed, stats.expon, known={"loc": 0}, reselect_nu=True, **options).pvalue > 0.05
    )
    assert shape_test(skewed, stats.expon(scale=2), **options).pvalue == 0.01
    assert shape_test(skewed, "convex", against="decreasing", **options).pvalue > 0.05
    nested = shape_test(flat, "convex", against="decreasing", **options)
    assert nested.pvalue == 0.01
    assert 200 * nested.statistic == pytest.approx(
        fit_density(flat, 1).loglik - fit_density(flat, 2).loglik, abs=1e-4
    )


@pytest.mark.parametrize("shape", [*CLASSES, stats.norm])
def test_units_do_not_matter(x, shape):
    results = [
        shape_test(x.round(1) * unit, shape, n_resamples=49, rng=0) for unit in (1, 1e-100, 1e100)
    ]
    assert len({(result.pvalue, result.nu) for result in results}) == 1
    assert [result.statistic for result in results] == pytest.approx(
        [results[0].statistic] * 3, abs=1e-6
    )


@pytest.mark.parametrize("shape", ["decreasing", "log-concave"])
def test_the_papers_bootstrap_resamples_from_the_estimate(x, shape):
    result = shape_test(x, shape, method="bootstrap", n_resamples=20, rng=0)
    drawn = fit_density(x, shape).sorted_samples(20, 41, np.random.default_rng(0))
    resampled = [shape_test(y, shape, nu=result.nu, n_resamples=1).statistic for y in drawn]
    assert result.pvalue == (1 + sum(t >= result.statistic for t in resampled)) / 21


def test_a_rejection_by_the_normal_limit_warns():
    samples = np.random.default_rng(0).beta(1, 2, (100, 100))
    with pytest.warns(ValidityWarning, match="method='calibrated'") as caught:
        pvalues = np.array([shape_test(x, 2, method="asymptotic").pvalue for x in samples])
    assert len(caught) == np.sum(pvalues <= 0.1)
