"""A class that is added as docs/architecture.md says."""

import math

import numpy as np
import pytest

from majorant import fit_density, shape_test
from majorant.densities.estimates import StepDensity
from majorant.shape.nulls import CLASSES
from majorant.shape.nulls.base import ShapeClass


class IncreasingToZero(ShapeClass):
    support = -math.inf, 0.0
    is_shift_invariant = False

    def fit(self, x):
        mirrored = CLASSES["decreasing"].fit(-x[::-1])
        knots, cumulative = -mirrored.knots[::-1], 1 - mirrored.cumulative[::-1]
        return StepDensity(len(x), mirrored.loglik, 0.0, knots, cumulative)


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(CLASSES, "increasing", IncreasingToZero())


def test_a_class_that_ends_at_zero_has_the_statistic_of_its_mirror_image():
    x = np.random.default_rng(1).gamma(5, size=100)
    ours = shape_test(-x, "increasing", n_resamples=19, rng=1)
    mirrored = shape_test(x, "decreasing", n_resamples=19, rng=1)
    assert ours.statistic == pytest.approx(mirrored.statistic, rel=0.02)


@pytest.mark.parametrize("last", [0, 3])
def test_its_fit_refuses_values_outside_its_support(last):
    with pytest.raises(ValueError, match="lie between -inf and 0"):
        fit_density([-2, -1, last], "increasing")
