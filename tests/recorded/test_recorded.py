import numpy as np
import pytest
from scipy import stats

from majorant import ValidityWarning
from majorant.recorded import reading


def read(x, *stated, **bounds):
    return reading.read(np.sort(x), *stated, **bounds)


def figures(x, count):
    unit = 10 ** (np.floor(np.log10(x)) + 1 - count)
    return np.round(x / unit) * unit


def mixed(x, widths, rng):
    width = rng.choice(widths, len(x))
    return np.where(width > 0, np.round(x / np.maximum(width, 1e-9)) * width, x)


def differences(x, dtype):
    return np.diff((1e4 + np.append(0, x.cumsum())).round(1).astype(dtype)).astype(float)


RECORDED = {
    "clean": (lambda x, rng: x, "exact", None),
    "six decimals": (lambda x, rng: x.round(6), "exact", None),
    "one decimal": (lambda x, rng: x.round(1), "grid", 0.1),
    "single precision": (lambda x, rng: x.round(1).astype("f4").astype(float), "grid", 0.1),
    "differences": (lambda x, rng: differences(x, "f8"), "grid", 0.1),
    "differences in single precision": (lambda x, rng: differences(x, "f4"), "grid", 0.1),
    "months as years": (lambda x, rng: (np.round(12 * x) / 12).round(2), "grid", 1 / 12),
    "no ties": (lambda x, rng: np.unique(x.round()), "grid", 1),
    "two far zeros": (lambda x, rng: np.append(x + 80, [0, 0]), "stray", None),
    "many zeros": (lambda x, rng: x * (rng.random(len(x)) > 0.3), "exact", None),
    "two precisions": (lambda x, rng: mixed(x, [0.1, 1], rng), "mixed", 1),
    "half in full": (lambda x, rng: mixed(x, [0, 1], rng), "mixed", 1),
    "heaps": (lambda x, rng: mixed(4 * x, [1, 5], rng), "mixed", 5),
    "figures": (lambda x, rng: figures(x, 2), "varying", 0.1),
    "logs": (lambda x, rng: np.log(np.ceil(3 * x)), "varying", np.log(14 / 13)),
    "copies": (lambda x, rng: rng.choice(x, len(x)), "repeats", None),
}


def recorded(name, n=400):
    rng = np.random.default_rng(0)
    return RECORDED[name][0](rng.gamma(2, 2.5, n), rng)


@pytest.mark.parametrize("name", RECORDED)
def test_each_recording_is_told_from_the_others_in_any_units(name):
    x, (_, kind, width) = recorded(name), RECORDED[name]
    plain = read(x, low=0)
    assert plain.kind == kind
    assert (plain.rounding or 0) == pytest.approx(
        width or 0, rel=0.2 if kind == "varying" else 1e-3
    )
    assert bool(plain.notes) == (name not in ("clean", "six decimals"))
    lower, upper = plain.cells()
    for values in plain.spread(), plain.evenly():
        assert ((lower >= 0) & (lower <= values) & (values <= upper)).all()
    assert len(np.unique(plain.spread()[~plain.in_mass])) == np.count_nonzero(~plain.in_mass)
    for unit in 1e-100, 2.54, 1e100:
        scaled = read(x * unit, low=0)
        assert np.sort(scaled.spread()) / unit == pytest.approx(np.sort(plain.spread()))


def test_continuous_values_pass_untouched_and_draw_nothing():
    rng = np.random.default_rng(1)
    for n in [1, 2, 3, 4, 5, 8, 30, 1000] * 100:
        x = rng.choice([rng.standard_cauchy(n), rng.gamma(0.05, size=n), rng.normal(1e6, 1, n)])
        before, recording = rng.bit_generator.state, read(x)
        assert (recording.spread(rng) == np.sort(x)).all() and recording.as_recorded(x, rng) is x
        assert rng.bit_generator.state == before


def test_a_jump_in_a_histogram_is_no_heap():
    counts = np.where(np.arange(40) // 10 % 2, 300, 40)
    assert read(np.repeat(np.arange(40.0), counts)).kind == "grid"


def test_a_point_mass_is_kept_or_set_aside():
    x = np.sort(recorded("many zeros"))
    recording = read(x, low=0)
    assert np.array_equal(recording.in_mass, x == 0)
    assert np.array_equal(recording.without_masses().values, x[x > 0])
    assert "set aside" in recording.without_masses().notes[0]
    on_grid = read(x.round(1), low=0)
    assert on_grid.rounding == pytest.approx(0.1)
    assert on_grid.in_mass.sum() == pytest.approx((x == 0).sum(), abs=4)
    steep = np.floor(np.random.default_rng(0).exponential(0.5, 2000))
    assert not read(steep, low=0).in_mass.any()


@pytest.mark.parametrize(
    ("record", "mode"), [(np.ceil, "up"), (np.floor, "down"), (np.round, "nearest")]
)
def test_the_ends_give_the_direction_and_spreading_restores_a_uniform_law(record, mode):
    rng = np.random.default_rng(2)
    recording = read(record(rng.uniform(0, 6, 5000)), low=0, high=6)
    assert recording.open_modes == (mode,)
    for x in recording.spread(rng), recording.as_recorded(rng.uniform(0, 6, 5000), rng):
        assert stats.kstest(x, stats.uniform(0, 6).cdf).pvalue > 0.01


def test_spreading_restores_a_uniform_law_from_several_precisions():
    rng = np.random.default_rng(3)
    recording = read(mixed(rng.uniform(0, 20, 20_000), [0, 0.1, 1], rng), low=0, high=20)
    for x in recording.spread(rng), recording.as_recorded(rng.uniform(0, 20, 20_000), rng):
        assert stats.kstest(x % 1, "uniform").pvalue > 0.01


def test_what_the_data_cannot_settle_is_named():
    with pytest.warns(ValidityWarning, match="rounding_mode='up'"):
        read(recorded("one decimal") + 5, low=0).doubt_direction()
    with pytest.warns(ValidityWarning, match="rounding="):
        read(recorded("copies")).doubt_repeats()


def test_what_is_stated_is_obeyed_or_refused():
    x = np.array([0.0, 2, 2, 4])
    assert reading.read(x, 0).spread() is x and read(x, 0).ties == 1
    assert read(x, 1, "down").evenly() == pytest.approx([0.5, 2.25, 2.75, 4.5])
    for rounding, mode, complaint in (1, "up", "value 0"), (-1, "up", "least"), (1, "x", "'x'"):
        with pytest.raises(ValueError, match=complaint):
            read(x, rounding, mode, low=0)
