import json
import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from majorant import fit_density
from majorant.shape.nulls import mixtures

HERE = Path(__file__).parent
PEER_SAMPLES = runpy.run_path(str(HERE / "record_logcondens.py"))["samples"]()
PEER = json.loads((HERE / "logcondens.json").read_text())["mean_loglik"]
SHAPES = ["decreasing", "convex", 3, 10, "completely-monotone", "log-concave"]
SAMPLES = {
    "exponential": lambda rng: rng.exponential(size=300),
    "heavy tail": lambda rng: rng.pareto(0.5, 300),
    "squared uniform": lambda rng: rng.random(300) ** 2,
    "ties": lambda rng: np.ceil(rng.exponential(4, 300)),
    "rising": lambda rng: rng.beta(3, 1, 100),
    "one value": lambda rng: rng.random(1),
    "two values": lambda rng: rng.random(2),
    "tiny": lambda rng: rng.exponential(1e-100, 200),
    "huge": lambda rng: rng.exponential(1e100, 200),
}


def gap_on_a_grid(x, shape, points):
    """sup of mean(kernel / f̂) − 1, from the kernels' formulas and the fit's public density."""
    fit, k = fit_density(x, shape), 2 if shape == "convex" else shape
    inverse = 1 / fit.pdf(x)
    grid = np.geomspace(x.min() / 2, 12 * x.max(), points)
    near_atoms = np.outer(fit.atoms, 1 + np.linspace(-0.01, 0.01, points // 100)).ravel()

    def gradient(theta):
        if shape == "completely-monotone":
            return np.exp(-x / theta) / theta @ inverse
        return k * np.maximum(1 - x / theta, 0) ** (k - 1) / theta @ inverse

    assert fit.converged and fit.weights.sum() == pytest.approx(1) and (fit.weights > 0).all()
    assert fit.loglik == pytest.approx(-np.log(inverse).sum(), rel=1e-9)
    return max(map(gradient, np.append(grid, near_atoms))) / len(x) - 1


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("shape", ["convex", 3, 5, 10, "completely-monotone"])
def test_mixtures_meet_their_certificate(shape, sample):
    assert gap_on_a_grid(SAMPLES[sample](np.random.default_rng(0)), shape, 5000) <= 1e-6


@pytest.mark.parametrize("shape", ["convex", 10, "completely-monotone"])
def test_large_mixtures_meet_their_certificate(shape):
    assert gap_on_a_grid(np.random.default_rng(0).exponential(size=100_000), shape, 500) <= 1e-6


@pytest.mark.parametrize("name", PEER_SAMPLES)
def test_log_concave_matches_logcondens(name):
    x = PEER_SAMPLES[name]
    shifts = [(1, 1e9)] if "1e9" in name else []
    for unit, shift in [(1, 0), (1e-100, 0), (1e100, 0), *shifts]:
        fit = fit_density(x * unit + shift, "log-concave")
        assert fit.converged
        assert fit.logpdf(x * unit + shift).mean() + np.log(unit) == pytest.approx(
            PEER[name], abs=1e-7
        )
        assert fit.loglik / len(x) + np.log(unit) == pytest.approx(PEER[name], abs=1e-7)
        assert (np.diff(np.diff(fit.log_density) / np.diff(fit.knots)) <= 0).all()


def test_grenander_matches_isotonic_regression():
    x = np.ceil(np.random.default_rng(0).exponential(9, 200))
    values, counts = np.unique(x, return_counts=True)
    widths = np.diff(values, prepend=0)
    expected = optimize.isotonic_regression(
        counts / widths / 200, weights=widths, increasing=False
    ).x
    assert fit_density(x, 1).pdf(values) == pytest.approx(expected)


@pytest.mark.parametrize("shape", SHAPES)
def test_pdf_cdf_and_samples_agree(shape):
    rng = np.random.default_rng(1)
    fit = fit_density(rng.gamma(1.5, size=60), shape)
    grid = np.linspace(-1, 30, 400_001)
    area = integrate.cumulative_trapezoid(fit.pdf(grid), grid, initial=0)
    assert np.abs(fit.cdf(grid) - area).max() < 2e-4
    assert fit.cdf([-np.inf, np.inf]) == pytest.approx([0, 1])
    assert stats.kstest(fit.rvs(20_000, rng), fit.cdf).pvalue > 0.001
    samples = fit.sorted_samples(20, 1000, rng)
    assert (np.diff(samples) >= 0).all() and stats.kstest(samples.ravel(), fit.cdf).pvalue > 0.001
    assert fit.rvs((2, 3), 0).shape == (2, 3) and np.ndim(fit.pdf(1.0)) == 0


def test_a_fit_that_misses_its_certificate_says_so(monkeypatch):
    solve = mixtures.fit_mixture
    monkeypatch.setattr(mixtures, "fit_mixture", lambda x, k, _: solve(x, k, -np.inf))
    with pytest.warns(RuntimeWarning, match="did not converge"):
        assert not fit_density(np.arange(1, 50) ** 2, "convex").converged
