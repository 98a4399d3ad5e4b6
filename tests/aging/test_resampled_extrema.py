"""The bootstrap's kernel against the definition, to the last bit."""

import numpy as np
import pytest

from majorant.aging.resampled_extrema import resampled_estimates
from majorant.aging.statistics import extremum


@pytest.mark.parametrize("maximum", [True, False])
@pytest.mark.parametrize("record", [np.asarray, np.floor])
@pytest.mark.parametrize("n", [2, 3, 17, 100])
@pytest.mark.parametrize("count", [1, 16, 32, 77])
def test_each_resample_gets_the_estimates_that_it_would_alone(count, n, record, maximum):
    rng = np.random.default_rng(n)
    x = np.sort(record(rng.lognormal(size=n)))
    picks = np.sort(rng.integers(n, size=(count, n), dtype=np.int32))
    alone = [extremum(resample, maximum)[1:] for resample in x[picks]]
    assert np.array_equal(resampled_estimates(x, picks, maximum), alone)
