import numpy as np
import pytest
from scipy.optimize import isotonic_regression

from majorant.isotonic.hull import concave_majorant
from majorant.isotonic.pooling import blocks, isotonic, pava
from majorant.isotonic.ties import pool_indicators


@pytest.mark.parametrize("seed", range(20))
def test_pooling_and_hull_match_scipy(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 40)
    y, weights = rng.integers(-3, 4, n).astype(float), rng.uniform(0.1, 2, n)
    assert isotonic(y * weights, weights) == pytest.approx(
        isotonic_regression(y, weights=weights).x
    )

    x, heights = np.append(0, weights.cumsum()), np.append(0, (y * weights).cumsum())
    vertices = concave_majorant(x, heights)
    slopes = np.diff(np.interp(x, x[vertices], heights[vertices])) / weights
    assert slopes == pytest.approx(
        isotonic_regression(y, weights=weights, increasing=False).x, abs=1e-9
    )


def test_one_pass_holds_the_fit_to_every_prefix():
    y = np.random.default_rng(0).normal(size=30)
    fits = pava(y, np.ones(30))
    for cells in range(1, 31):
        ends, sums, weights = blocks(fits, cells)
        fitted = np.repeat(sums / weights, np.diff(ends, prepend=0))
        assert fitted == pytest.approx(isotonic_regression(y[:cells]).x)


@pytest.mark.parametrize("share_of_ones", [0, 0.4, 1])
@pytest.mark.parametrize("n", [1, 2, 200])
def test_pooling_indicators_counts_the_rows_at_each_time(n, share_of_ones):
    rng = np.random.default_rng(n)
    times, flags = rng.integers(-20, 20, n) / 4, (rng.random(n) < share_of_ones).astype(float)
    pooled = pool_indicators(times, flags)
    assert pooled.times.tolist() == sorted(set(times))
    assert pooled.sums.tolist() == [flags[times == time].sum() for time in pooled.times]
    assert pooled.weights.tolist() == [(times == time).sum() for time in pooled.times]
