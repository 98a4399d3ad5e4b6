import numpy as np
import pytest

from majorant import fit_density, shape_test
from majorant.shape.split import log_mean_ratios


def test_the_split_test_and_its_savings():
    from pyvinecopulib import Kde1d

    supports, seen = [(0.0, 1.0), (None, None), "range"], set()
    for seed in range(6):
        x, rng = (
            np.sort(np.random.default_rng(seed).beta(0.55, 10, 100)),
            np.random.default_rng(seed),
        )
        ratios = np.zeros((10, 3))
        for row in ratios:
            held = rng.permutation(100) < 50
            for j, (low, high) in enumerate([*supports[:2], x[~held][[0, -1]]]):
                kernel = Kde1d(xmin=low, xmax=high)
                kernel.fit(x[~held])
                inside = j < 2 or (low <= x[held][0] and x[held][-1] <= high)
                row[j] = inside and np.prod(
                    kernel.pdf(x[held]) / fit_density(x[held], "log-concave").pdf(x[held])
                )
        full, _ = log_mean_ratios(x, supports, 10, np.random.default_rng(seed))
        stopped, _ = log_mean_ratios(x, supports, 10, np.random.default_rng(seed), enough=20)
        assert np.exp(full) == pytest.approx(ratios.mean(axis=0), rel=1e-6)
        assert list(stopped >= np.log(20)) == list(full >= np.log(20))
        seen.add(full[0] >= np.log(20))
    assert seen == {True, False}
    result = shape_test(x**2, "log-concave", statistic="split", support=(0, 1), n_splits=5, rng=0)
    assert result.pvalue == pytest.approx(1 / result.statistic)
