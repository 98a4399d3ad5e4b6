"""Significant figures and dilutions."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context

import numpy as np
import pytest
from scipy import stats

from majorant import monotone_hazard
from majorant.recorded.reading import read

ROUNDINGS = {"nearest": ROUND_HALF_UP, "down": ROUND_DOWN, "up": ROUND_UP}


def in_figures(x, digits, mode="nearest"):
    context = Context(prec=digits, rounding=ROUNDINGS[mode])
    return np.array([float(context.create_decimal(float(value))) for value in x])


@pytest.mark.parametrize("mode", ROUNDINGS)
@pytest.mark.parametrize("digits", [1, 2, 3])
@pytest.mark.parametrize("unit", [1, 2.54])
def test_a_cell_holds_just_the_values_that_decimal_arithmetic_rounds_to_it(mode, digits, unit):
    x = np.sort(np.random.default_rng(0).lognormal(2, 1.5, 800))
    recording = read(unit * in_figures(x, digits, mode), None, mode, low=0)
    assert f"{digits} significant figure" in recording.notes[0]
    lower, upper = (end / unit for end in recording.cells())
    assert ((lower <= x) & (x <= upper)).all()
    for inside in lower + 1e-6 * (upper - lower), upper - 1e-6 * (upper - lower):
        assert in_figures(inside, digits, mode) == pytest.approx(recording.values / unit)


def test_signs_zeros_and_a_last_decimal_place_are_allowed_for():
    x = np.sort(np.random.default_rng(1).uniform(-450, 450, 20_000))
    recording = read(in_figures(x, 1).round())
    lower, upper = recording.cells()
    assert ((lower - 0.05 <= x) & (x <= upper + 0.05)).all() and not recording.in_mass.any()
    assert stats.kstest(recording.spread(), stats.uniform(-450, 900).cdf).pvalue > 0.01


@pytest.mark.parametrize(
    "points", [np.arange(1990, 2021), np.arange(11), np.arange(10, 101, 10), [*range(1, 10), 100]]
)
def test_an_even_grid_is_taken_for_neither(points):
    assert read(np.repeat(points, 6).astype(float)).kind == "grid"


def test_dilutions_have_cells_that_meet():
    x = np.sort(np.random.default_rng(2).exponential(20, 200))
    lower, upper = read(2 ** np.floor(np.log2(x)), None, "down", low=0).cells()
    assert upper == pytest.approx(2 * lower) and ((lower <= x) & (x < upper)).all()


def test_a_wide_cells_hazard_is_that_of_its_survivors():
    times = np.repeat([10, 20, 30, 40], [500, 400, 99, 1])
    fit = monotone_hazard(times, times < 40, rounding=10, rounding_mode="up")
    assert fit([5, 15]) == pytest.approx(-np.log([0.5, 0.2]) / 10)
