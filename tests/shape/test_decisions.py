import numpy as np
import pytest

from majorant.densities.classes import ORDERS
from majorant.shape import bootstrap
from majorant.shape.hypotheses import hypothesis_of


@pytest.mark.parametrize("shape", ORDERS)
def test_the_savings_change_no_decision(shape):
    hypothesis, seen = hypothesis_of(ORDERS[shape]), set()
    for seed in range(40):
        x = np.sort(np.random.default_rng(seed).lognormal(0, 0.5 + seed / 30, 60))
        quick, _, _ = bootstrap.decisions(hypothesis, x, 5, 59, 0.1, np.random.default_rng(seed))
        drawn = bootstrap.resamples(hypothesis.fit(x), 59, 60, np.random.default_rng(seed))
        observed, *resampled = (
            hypothesis.measure(y, hypothesis.alternative(y, 5))[0] for y in [x, *drawn]
        )
        pvalues = (1 + (np.array(resampled) >= observed).sum(axis=0)) / 60
        assert list(quick.values()) == list(pvalues <= 0.1)
        seen.add(quick["LRT"])
    assert seen == {True, False}
