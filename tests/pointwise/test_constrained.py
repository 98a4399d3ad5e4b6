"""Constrained fits and 2 log λ against a general-purpose optimiser, on likelihoods written out."""

import numpy as np
import pytest
from scipy import optimize, special

import majorant

pytestmark = pytest.mark.filterwarnings("ignore::majorant.ValidityWarning")


def current_status(rng, t):
    trials = rng.integers(1, 5, len(t))
    status = rng.binomial(trials, t / 7)
    fit = majorant.current_status(t, status, trials=trials)
    return fit, lambda f: (
        special.xlogy(status, f(t)) + special.xlog1py(trials - status, -f(t))
    ).sum()


def regression(rng, t, sign=1):
    y = sign * t / 7 + (sign < 0) + rng.normal(0, 0.3, len(t))
    fit = majorant.monotone_regression(t, y, increasing=sign > 0, sigma=0.3)
    return fit, lambda f: -((y - f(t)) ** 2).sum() / 2 / 0.09


def hazard(rng, t, increasing=True):
    observed, ends = rng.random(len(t)) < 0.7, np.unique(t)
    exposure = np.clip(t[:, None] - np.append(0, ends[:-1]), 0, np.diff(ends, prepend=0))
    fit = majorant.monotone_hazard(t, observed, increasing=increasing, rounding=0)
    return fit, lambda f: special.xlogy(observed, f(t)).sum() - (exposure @ f(ends)).sum()


def panel(rng, t):
    counts = rng.poisson(t / 5)
    fit = majorant.panel_count(np.arange(len(t)), t, counts)
    return fit, lambda f: (special.xlogy(counts, f(t)) - f(t)).sum()


def density(rng, t):
    return majorant.monotone_density(t, rounding=0), lambda f: np.log(f(t)).sum()


MODELS = {
    "current status": current_status,
    "regression": regression,
    "falling regression": lambda rng, t: regression(rng, t, -1),
    "hazard": hazard,
    "falling hazard": lambda rng, t: hazard(rng, t, False),
    "panel": panel,
    "density": density,
}


def optimum(model, fit, loglik, grid, fixed):
    sign = 1 if fit.increasing else -1
    constraints = [{"type": "ineq", "fun": lambda v: sign * np.diff(v)}]
    if fixed:
        where = np.searchsorted(grid, list(fixed))
        constraints.append({"type": "eq", "fun": lambda v: v[where] - list(fixed.values())})
    if model == "density":
        constraints.append({"type": "ineq", "fun": lambda v: 1 - v @ np.diff(grid, prepend=0)})
    bound = (
        (-9, 9)
        if "regression" in model
        else (1e-10, 1 - 1e-10 if model == "current status" else 99)
    )
    found = optimize.minimize(
        lambda v: -loglik(lambda t: v[np.searchsorted(grid, t)]),
        np.interp(grid, list(fixed), list(fixed.values())) if fixed else np.full(len(grid), 0.1),
        method="SLSQP",
        bounds=[bound] * len(grid),
        constraints=constraints,
        options={"ftol": 1e-12, "maxiter": 500},
    )
    return -found.fun


@pytest.mark.parametrize("at", [[3.5], [3.0], [0.5], [6.5], [2.0, 4.5]], ids=str)
@pytest.mark.parametrize("model", MODELS)
def test_fits_match_an_optimiser(model, at):
    for seed in range(4):
        rng = np.random.default_rng(seed)
        t = rng.integers(1, 7, 12).astype(float)
        fit, loglik = MODELS[model](rng, t)
        values = np.sort(rng.uniform(0.03, 0.15 if model == "density" else 0.9, len(at)))
        values = values if fit.increasing else values[::-1]
        grid = np.union1d(t, at)
        free = optimum(model, fit, loglik, grid, {})
        held = optimum(model, fit, loglik, grid, dict(zip(at, values)))

        constrained = fit.constrained(at, values)
        assert loglik(fit) == pytest.approx(free, abs=1e-5)
        assert loglik(constrained) == pytest.approx(held, abs=1e-5)
        assert constrained(at) == pytest.approx(values)
        if model != "panel" or len(at) == 1:
            scale = fit.dispersion(np.array(at))[0] if model == "panel" else 1
            assert fit.test(at, values, law="banerjee-wellner").statistic * scale == pytest.approx(
                2 * (free - held), abs=1e-4
            )


def test_the_worked_example_of_section_2_2():
    """The paper prints the blocks and not the data; these data have those blocks."""
    status = [1, 1, 0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1, 0, 0, 0, 1, 1, 1, 1, 0, *[1] * 9]
    times = np.arange(1, 31)
    fit = majorant.current_status(times, status)
    assert fit(times) == pytest.approx(np.repeat([2 / 5, 5 / 11, 4 / 5, 1], [5, 11, 5, 9]))
    held = np.repeat([2 / 5, 1 / 2, 2 / 3, 4 / 5, 1], [5, 6, 5, 5, 9])
    assert fit.constrained(13.5, 2 / 3)(times) == pytest.approx(held)
