"""Significant figures."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context

import numpy as np
import pytest
from scipy import stats

from majorant import monotone_hazard
from majorant.recorded.detection import detect_recording
from majorant.recorded.notes import notes_on

ROUNDINGS = {"nearest": ROUND_HALF_UP, "down": ROUND_DOWN, "up": ROUND_UP}


def rounding_intervals(recording):
    return (end.repeat(recording.distinct.counts) for end in recording.rounding_intervals)


def in_figures(x, digits, mode="nearest"):
    context = Context(prec=digits, rounding=ROUNDINGS[mode])
    return np.array([float(context.create_decimal(float(value))) for value in x])


@pytest.mark.parametrize("mode", ROUNDINGS)
@pytest.mark.parametrize("digits", [1, 2, 3])
@pytest.mark.parametrize("unit", [1, 2.54])
def test_a_cell_holds_just_the_values_that_decimal_arithmetic_rounds_to_it(mode, digits, unit):
    x = np.sort(np.random.default_rng(0).lognormal(2, 1.5, 800))
    recording = detect_recording(unit * in_figures(x, digits, mode), None, mode, low=0)
    assert f"{digits} significant figure" in notes_on(recording, "placed")[0]
    lower, upper = (end / unit for end in rounding_intervals(recording))
    assert ((lower <= x) & (x <= upper)).all()
    for inside in lower + 1e-6 * (upper - lower), upper - 1e-6 * (upper - lower):
        # The few smallest values may be strays from a grid with a last decimal place.
        assert in_figures(inside, digits, mode)[16:] == pytest.approx(recording.values[16:] / unit)


def test_signs_zeros_and_a_last_decimal_place_are_allowed_for():
    x = np.sort(np.random.default_rng(1).uniform(-450, 450, 20_000))
    recording = detect_recording(in_figures(x, 1).round())
    lower, upper = rounding_intervals(recording)
    assert ((lower - 0.05 <= x) & (x <= upper + 0.05)).all() and not len(recording.masses)
    assert stats.kstest(recording.placed_evenly(), stats.uniform(-450, 900).cdf).pvalue > 0.01


@pytest.mark.parametrize(
    "points", [np.arange(1990, 2021), np.arange(11), np.arange(10, 101, 10), [*range(1, 10), 100]]
)
def test_an_even_grid_is_not_taken_for_figures(points):
    assert detect_recording(np.repeat(points, 6).astype(float)).step


def test_a_wide_cells_hazard_is_that_of_its_survivors():
    times = np.repeat([10, 20, 30, 40], [500, 400, 99, 1])
    fit = monotone_hazard(times, times < 40, rounding=10, rounding_mode="up")
    assert fit([5, 15]) == pytest.approx(-np.log([0.5, 0.2]) / 10)
