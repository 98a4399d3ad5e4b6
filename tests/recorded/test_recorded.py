import numpy as np
import pytest
from scipy import stats

from majorant.recorded.detection import detect_recording
from majorant.recorded.directions import as_rounded_up
from majorant.recorded.notes import notes_on


def recording_of(x, *stated, **bounds):
    return detect_recording(np.sort(x), *stated, **bounds)


def figures(x, count):
    unit = 10 ** (np.floor(np.log10(x)) + 1 - count)
    return np.round(x / unit) * unit


def differences(x, dtype):
    return np.diff((1e4 + np.append(0, x.cumsum())).round(1).astype(dtype)).astype(float)


# How each sample is made, the width that is read, and whether its ties are uneven.
RECORDED = {
    "clean": (lambda x, rng: x, None, False),
    "six decimals": (lambda x, rng: x.round(6), None, False),
    "one decimal": (lambda x, rng: x.round(1), 0.1, False),
    "single precision": (lambda x, rng: x.round(1).astype("f4").astype(float), 0.1, False),
    "differences": (lambda x, rng: differences(x, "f8"), 0.1, False),
    "differences in single precision": (lambda x, rng: differences(x, "f4"), 0.1, False),
    "months as years": (lambda x, rng: (np.round(12 * x) / 12).round(2), 1 / 12, False),
    "no ties": (lambda x, rng: np.unique(x.round()), 1, False),
    "three strays": (lambda x, rng: np.append(x.round(), [0.5, 2.25, np.pi]), 1, False),
    "two far zeros": (lambda x, rng: np.append(x + 80, [0, 0]), None, False),
    "many zeros": (lambda x, rng: x * (rng.random(len(x)) > 0.3), None, False),
    "figures": (lambda x, rng: figures(x, 2), 0.1, False),
    "two precisions": (lambda x, rng: np.append(x[:200].round(), x[200:].round(1)), 0.1, True),
    "logs": (lambda x, rng: np.log(np.ceil(3 * x)), None, True),
    "copies": (lambda x, rng: rng.choice(x, len(x)), None, True),
}


def recorded(name, n=400):
    rng = np.random.default_rng(0)
    return RECORDED[name][0](rng.gamma(2, 2.5, n), rng)


@pytest.mark.parametrize("name", RECORDED)
def test_each_recording_is_read_alike_in_any_units(name):
    x, (_, width, is_uneven) = recorded(name), RECORDED[name]
    plain = recording_of(x, low=0)
    assert (plain.rounding or 0) == pytest.approx(width or 0, rel=1e-3)
    assert (plain.has_uneven_counts or plain.has_unexplained_ties) == is_uneven
    assert bool(notes_on(plain, "placed")) == (name not in ("clean", "six decimals"))
    placed = plain.placed_evenly()
    assert placed[0] > 0 and (np.diff(placed) > 0).all()
    for unit in 1e-100, 2.54, 1e100:
        assert recording_of(x * unit, low=0).placed_evenly() / unit == pytest.approx(placed)


def test_continuous_values_pass_untouched():
    rng = np.random.default_rng(1)
    for n in [1, 2, 3, 4, 5, 8, 30, 1000] * 100:
        x = rng.choice([rng.standard_cauchy(n), rng.gamma(0.05, size=n), rng.normal(1e6, 1, n)])
        recording = recording_of(x)
        assert recording.grid is None and np.array_equal(recording.values, np.sort(x))


def test_a_point_mass_is_found_and_can_be_set_aside():
    x = np.sort(recorded("many zeros"))
    recording = recording_of(x, low=0)
    assert list(recording.masses) == [0]
    assert np.array_equal(recording.without_masses().values, x[x > 0])
    assert "set aside" in recording.without_masses().remarks[0]
    on_grid = recording_of(x.round(1), low=0)
    assert on_grid.rounding == pytest.approx(0.1)
    assert len(on_grid.without_masses().values) == pytest.approx((x > 0).sum(), abs=4)
    steep = np.floor(np.random.default_rng(0).exponential(0.5, 2000))
    assert not len(recording_of(steep, low=0).masses)


@pytest.mark.parametrize("record", [np.ceil, np.floor, np.round])
def test_counting_from_the_bound_gives_the_same_law_whichever_way_values_were_rounded(record):
    x = record(np.random.default_rng(2).exponential(3, 20_000))
    counted = as_rounded_up(recording_of(x, low=0))
    assert len(counted.values) == np.count_nonzero(x)
    seen = np.bincount(np.minimum(counted.values, 10).astype(int))[1:]
    chances = np.diff(stats.expon(scale=3).cdf([*range(10), np.inf]))
    assert stats.chisquare(seen, seen.sum() * chances).pvalue > 0.01


def test_what_is_stated_is_obeyed_or_refused():
    x = np.array([0.0, 2, 2, 4])
    assert detect_recording(x, 0).values is x and recording_of(x, 0).ties == 1
    assert recording_of(x, 1, "down").placed_evenly() == pytest.approx([0.5, 2.25, 2.75, 4.5])
    assert list(recording_of([3, 4, 7, 11.0], 5, "down").values) == [0, 0, 5, 10]
    for rounding, mode, complaint in (1, "up", "value 0"), (-1, "up", "least"), (1, "x", "'x'"):
        with pytest.raises(ValueError, match=complaint):
            recording_of(x, rounding, mode, low=0)
