import math

import numpy as np
import pytest
from scipy import optimize, stats

from majorant import fit_density, shape_test
from majorant.shape.paper import smoothing
from majorant.shape.paper.kernel_estimate import (
    kernel_density,
    kernel_estimate,
    log_quadratic,
    unbounded,
)
from majorant.shape.paper.split import log_mean_ratios, mean_ratios_reach

LINE, POSITIVE, UNIT = (-math.inf, math.inf), (0.0, math.inf), (0.0, 1.0)
SAMPLES = {
    "normal": (lambda rng, n: rng.normal(size=n), [LINE]),
    "Cauchy": (lambda rng, n: rng.standard_cauchy(n), [LINE]),
    "Pareto(0.2)": (lambda rng, n: rng.pareto(0.2, n), [LINE, POSITIVE]),
    "spike at 0": (lambda rng, n: rng.beta(0.1, 3, n), [LINE, POSITIVE, UNIT]),
    "spikes at both": (lambda rng, n: rng.beta(0.2, 0.2, n), [LINE, POSITIVE, UNIT]),
    "on the bounds": (lambda rng, n: np.append(rng.random(n - 2), [0, 1]), [POSITIVE, UNIT]),
    "far clusters": (lambda rng, n: rng.random(n) + 1e6 * (np.arange(n) % 2), [LINE, POSITIVE]),
    "ties": (lambda rng, n: np.append(np.full(n - 1, 0.5), 0.7), [LINE, POSITIVE, UNIT]),
}


def fitted(training, bounds):
    return kernel_estimate(unbounded(training, *bounds), *bounds)


@pytest.mark.parametrize("n", [4, 8, 50, 2000])
@pytest.mark.parametrize("name", SAMPLES)
def test_the_kernel_estimate_is_a_density(name, n):
    draw, supports = SAMPLES[name]
    nodes, weights = np.polynomial.legendre.leggauss(6)
    for seed in range(5):
        x = np.sort(draw(np.random.default_rng(seed), n))
        for bounds in [*supports, (x[0], x[-1])]:
            estimate = fitted(x, bounds)
            knots, tail = estimate[0], np.geomspace(1e-9, 10, 200) * np.ptp(estimate[0])
            edges = np.concatenate([knots[0] - tail[::-1], knots, knots[-1] + tail])
            half = np.diff(edges)[:, None] / 2
            points = (edges[:-1, None] + half * (1 + nodes)).ravel()
            f = kernel_density(estimate, points)
            assert (f >= 0).all() and not f[(points < bounds[0]) | (points > bounds[1])].any()
            assert f @ (half * weights).ravel() == pytest.approx(1, abs=1e-6)


def test_the_closed_form_maximises_the_local_likelihood():
    grid = np.linspace(-12, 12, 481)
    z = np.sort(np.random.default_rng(0).choice(grid[200:281], 60))
    estimate = log_quadratic(smoothing.binned(z, -12, 0.05, 480), 0.05)
    for j in 215, 240, 275:
        u, t = z - grid[j], np.linspace(-15, 15, 3001)

        def loss(a, u=u, t=t):
            mass = np.trapezoid(np.exp(stats.norm.logpdf(t) + np.polyval(a, t)), t)
            return mass - np.mean(stats.norm.pdf(u) * np.polyval(a, u))

        best = optimize.minimize(loss, [0, 0, -1], method="Nelder-Mead", tol=1e-9)
        assert estimate[j] == pytest.approx(np.exp(best.x[-1]), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "bounds"), [("norm", LINE), ("expon", LINE), ("expon", POSITIVE), ("arcsine", UNIT)]
)
def test_the_kernel_estimate_is_near_kde1d(name, bounds):
    peer = pytest.importorskip("pyvinecopulib").Kde1d
    law, rng, errors = getattr(stats, name), np.random.default_rng(0), []
    inside = law.ppf(np.linspace(0.05, 0.9, 50))
    for _ in range(20):
        x = np.sort(law.rvs(size=200, random_state=rng))
        theirs = peer(*(end if math.isfinite(end) else None for end in bounds))
        theirs.fit(x)
        h = smoothing.bandwidth(unbounded(x, *bounds))
        ratios = kernel_density(fitted(x, bounds), inside) / theirs.pdf(inside)
        errors.append([h / theirs.bandwidth - 1, np.abs(ratios - 1).max()])
    assert (np.median(np.abs(errors), axis=0) < 0.01).all()


def test_the_split_test_and_its_savings():
    supports, seen = [(0.0, 1.0), (0.0, None), (None, None), "range"], set()
    for seed in range(12):
        x = np.sort(np.random.default_rng(seed).beta(0.55, 10, 101))
        ratios, rng = np.zeros((20, 4)), np.random.default_rng(seed)
        for row in ratios:
            held = rng.permutation(101) < 50
            null = fit_density(x[held], "log-concave").pdf(x[held])
            for j, bounds in enumerate([UNIT, POSITIVE, LINE, x[~held][[0, -1]]]):
                row[j] = np.prod(kernel_density(fitted(x[~held], bounds), x[held]) / null)
        means = ratios.mean(axis=0)
        full, converged = log_mean_ratios(x, supports, 20, np.random.default_rng(seed))
        assert converged and np.exp(full) == pytest.approx(means, rel=1e-6)
        for critical in 20, *(means[means > 0] * 0.999), *(means[means > 0] * 1.001):
            quick = mean_ratios_reach(x, supports, 20, np.random.default_rng(seed), critical)
            assert quick == (list(means >= critical), True)
        seen.add(means[0] >= 20)
    assert seen == {True, False}
    result = shape_test(x**2, "log-concave", statistic="split", support=(0, 1), n_splits=5, rng=0)
    assert result.pvalue == pytest.approx(1 / result.statistic)


def test_an_upper_bound_mirrors_a_lower_one():
    x = np.random.default_rng(0).gamma(0.4, size=300)
    above, below = (
        shape_test(sign * x, "log-concave", statistic="split", support=support, rng=0).statistic
        for sign, support in [(1, (0, None)), (-1, (None, 0))]
    )
    assert np.log(below) == pytest.approx(np.log(above), rel=0.25) and above > 1e6


@pytest.mark.parametrize("support", [(None, None), (0, 1), "range"])
def test_the_mean_ratio_is_at_most_1_on_average_under_the_null(support):
    rng = np.random.default_rng(0)
    results = [
        log_mean_ratios(np.sort(rng.random(n)), [support], 10, rng) for n in [8, 9, 30] * 100
    ]
    assert all(converged for _, converged in results)
    assert 0 < np.exp([ratio for ratio, _ in results]).mean() < 1
