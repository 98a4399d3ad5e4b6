import numpy as np
import pytest
from scipy.optimize import isotonic_regression

from majorant import banerjee_wellner as law
from majorant.pointwise.paper.brownian import (
    discrepancies,
    grid,
    path_increments,
    slope_discrepancy,
)


@pytest.mark.parametrize("seed", range(10))
def test_the_path_functional_matches_its_definition(seed):
    increments = path_increments(np.diff(grid(0.05, 2) ** 2), 0.05, np.random.default_rng(seed))
    slopes = increments / 0.05
    left, right = (isotonic_regression(half).x for half in np.split(slopes, 2))
    held = np.append(np.minimum(left, 0), np.maximum(right, 0))
    expected = 0.05 * (isotonic_regression(slopes).x ** 2 - held**2).sum()
    assert slope_discrepancy(increments, 0.05) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("k", [1, 2, 7])
def test_the_law_is_monotone_positive_and_invertible(k):
    summed, x = law.sum_of(k), np.geomspace(0.2, 1000, 300)
    sf = summed.sf(x)
    assert (np.diff(sf) < 0).all() and summed.sf(1e6) > 0
    assert summed.isf(sf) == pytest.approx(x)
    assert summed.cdf(summed.ppf([0, 0.3, 0.95, 1])) == pytest.approx([0, 0.3, 0.95, 1])


def test_a_sum_of_copies_matches_sampling():
    sums = law.ppf(np.random.default_rng(0).random((400_000, 3))).sum(axis=1)
    for x in 0.3, 1.5, 4, 8:
        share = (sums > x).mean()
        assert law.sum_of(3).sf(x) == pytest.approx(share, abs=4 * (share / len(sums)) ** 0.5)


def test_compiled_paths_are_those_that_numpy_draws():
    drift, rng = np.diff(grid(0.01, 2) ** 2), np.random.default_rng(0)
    expected = [slope_discrepancy(path_increments(drift, 0.01, rng), 0.01) for _ in range(50)]
    assert discrepancies(drift, 0.01, 50, np.random.default_rng(0)).tolist() == expected
