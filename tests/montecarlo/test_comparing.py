"""`simulate` and `performance`, against closed forms and against repeated runs."""

import importlib
import threading
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import majorant
from majorant import data_set, performance, simulate


def draw(cell, rng):
    return rng.normal(cell.get("mu", 0), size=cell["n"])


def average(x):
    return {"estimate": x.mean(), "se": len(x) ** -0.5}


def fragile(x):
    if x.mean() > 0.3:
        raise RuntimeError("too large")
    if x[0] > 1:
        warnings.warn("an outlier", stacklevel=1)
    return average(x)


def own(frame, method):
    return frame[frame["method"] == method].dropna(axis=1, how="all").reset_index(drop=True)


def test_a_method_changes_no_other_whatever_it_does():
    def spoiling(x, rng, cell):
        x[:], cell["n"] = rng.random() + np.random.rand(), 0  # noqa: NPY002
        return {"estimate": x[0], "label": "spoilt"}

    def noisy(x, rng):
        return {"estimate": x[0] + rng.normal() + np.random.rand()}  # noqa: NPY002

    methods, options = {"mean": average, "noisy": noisy}, {"replicates": 200, "rng": 1}
    alone = simulate(draw, methods, {"n": 10}, **options)
    more = {"spoiling": spoiling, "fragile": fragile} | methods
    beside = simulate(draw, more, {"n": [5, 10]}, **options).query("n == 10")
    for method in methods:
        pd.testing.assert_frame_equal(own(alone, method), own(beside, method))
    assert list(beside) == [
        "n",
        "replicate",
        "method",
        "estimate",
        "label",
        "se",
        "error",
        "warnings",
    ]

    means, failed = own(beside, "mean")["estimate"], own(beside, "fragile")
    assert failed["error"].notna().equals(means > 0.3) and failed["estimate"].isna().equals(
        means > 0.3
    )
    assert set(failed["warnings"].dropna()) == {"UserWarning: an outlier"}
    assert data_set(draw, {"n": 10}, 17, rng=1).mean() == means[17]


def test_two_workers_give_the_frame_of_one():
    offset = 3  # A notebook's functions are like these, which no worker can import.
    methods = {"shifted": lambda x: {"estimate": x[0] + offset}}
    methods["fragile"] = lambda x: {"estimate": 1 / int(x[0] < 1) * np.log(x[1])}
    grid = {"beta": [[1, 2], [0, 0]], "n": 4}
    frames = [
        simulate(
            lambda cell, rng: rng.normal(cell["beta"]),
            methods,
            grid,
            replicates=150,
            rng=2,
            workers=w,
        )
        for w in (1, 2)
    ]
    pd.testing.assert_frame_equal(*frames)
    assert set(frames[0]["beta"]) == {(1, 2), (0, 0)} and frames[0]["warnings"].notna().any()


def test_workers_run_the_users_module_as_it_is_now(tmp_path, monkeypatch):
    (tmp_path / "own_methods.py").write_text("SHIFT = 0\ndef fit(x): return {'estimate': SHIFT}\n")
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("own_methods")
    for module.SHIFT in 1, 2:
        frame = simulate(draw, {"fit": module.fit}, {"n": 1}, replicates=9, workers=2)
        assert set(frame["estimate"]) == {module.SHIFT}


def test_data_that_cannot_be_copied_or_made():
    def generate(cell, rng):
        return {"lock": threading.Lock(), "x": [1 / int(rng.random() < 0.8)]}

    methods = {name: lambda data: {"x": data["x"].pop()} for name in "ab"}
    frame = simulate(generate, methods, {}, replicates=50, rng=0)
    assert own(frame, "a")["x"].equals(own(frame, "b")["x"])
    assert (
        frame["error"].str.contains("in generating the data").sum() == frame["x"].isna().sum() > 0
    )


def test_a_method_may_fail_throughout_one_cell():
    methods = {"a": lambda x: average(x) | {"estimate": 1 / (len(x) - 1) + x[0]}}
    table = performance(simulate(draw, methods, {"n": [1, 2]}, replicates=120, rng=0), true=0)
    assert list(table.query("measure == 'coverage'")["failures"]) == [120, 0]


@pytest.mark.parametrize("workers", [1, 2])
def test_one_that_fails_everywhere_stops_with_its_own_error(workers):
    with pytest.raises(ZeroDivisionError, match="the method 'bad'"):
        simulate(draw, {"bad": lambda x: 1 / 0}, {"n": [2, 3]}, replicates=200, workers=workers)


def frame_of(methods, replicates=30):
    return simulate(draw, methods, {"n": 3, "law": "normal"}, replicates=replicates, rng=0)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: frame_of({"m": np.mean}), "method 'm' must return a dict"),
        (
            lambda: frame_of({"m": lambda x: {"a" if x[0] > 0 else "b": 1}}),
            "'m'.* in some replicates",
        ),
        (lambda: frame_of({"m": lambda x: {"a": {}}}), "method 'm' must give numbers for 'a'"),
        (lambda: frame_of({"m": lambda x: {"a": 1 if x[0] > 0 else "b"}}), "method 'm'.*label"),
        (lambda: performance(frame_of({"m": lambda x: {"est": 1}}), 0), "'m' gave none of"),
        (
            lambda: performance(frame_of({"a": average, "m": lambda x: {"se": 1}})),
            "'m' gave 'se', but",
        ),
        (
            lambda: performance(frame_of({"m": lambda x: {"estimate": x}})),
            "'m' must give one number",
        ),
        (lambda: performance(frame_of({"m": average}), "mu"), "true='mu' is neither.*method 'm'"),
        (lambda: performance(frame_of({"m": average}), "law"), "'m' must give one number as 'law'"),
        (lambda: performance(frame_of({"m": average}), reference="x"), "reference='x'.* are m"),
        (
            lambda: performance(pd.concat([frame_of({"m": average})] * 2)),
            "'m' has a replicate twice",
        ),
        (lambda: simulate(draw, {"m": average}, {"error": [1]}), "rename the grid's key 'error'"),
        (lambda: simulate(draw, {"m": average}, {"law": [stats.norm]}), "must hold numbers, texts"),
        (lambda: simulate(draw, [average], {"n": 3}), "methods must be a dict"),
    ],
)
def test_bad_input_names_its_cause(call, complaint):
    with pytest.raises(ValueError, match=complaint):
        call()


def stacked(count, **methods):
    parts = [
        pd.DataFrame({"replicate": range(count), "method": name} | each)
        for name, each in methods.items()
    ]
    return pd.concat(parts, ignore_index=True)


def test_the_measures_match_closed_forms():
    count, (z, extra) = 40_000, np.random.default_rng(0).normal(size=(2, 40_000))
    biased = {"estimate": 2.5 + z, "se": 0.8, "pvalue": 2 * special.ndtr(-abs(2.5 + z))}
    frame = stacked(count, biased=biased, noisy={"estimate": 2 + z + extra})
    table = performance(frame, true=2, reference="noisy").query("method == 'biased'")
    q = special.ndtri(0.975)
    exact = {
        "bias": 0.5,
        "empirical_se": 1,
        "mse": 1.25,
        "rmse": 1.25**0.5,
        "model_se": 0.8,
        "relative_error_of_se": -20,
        "coverage": special.ndtr(0.8 * q - 0.5) - special.ndtr(-0.8 * q - 0.5),
        "bias_eliminated_coverage": 2 * special.ndtr(0.8 * q) - 1,
        "length": 1.6 * q,
        "rejection": special.ndtr(2.5 - q) + special.ndtr(-2.5 - q),
        "relative_precision": 100,
    }
    assert list(table["measure"]) == list(exact)
    assert (abs(table["estimate"] - list(exact.values())) <= 3.5 * table["mcse"] + 1e-12).all()
    # For normal estimates, Morris, White and Crowther's own formulas hold.
    errors = table.set_index("measure")["mcse"]
    assert errors["empirical_se"] == pytest.approx((2 * (count - 1)) ** -0.5, rel=0.03)
    assert errors["relative_precision"] == pytest.approx(200 * 2 * (0.5 / count) ** 0.5, rel=0.03)


@pytest.mark.parametrize("law", [stats.norm(1), stats.expon(), stats.lognorm(0.8)])
def test_stated_standard_errors_are_the_true_ones(law):
    repeats, count = 400, 1000
    x = law.rvs((repeats * count, 5), random_state=np.random.default_rng(0))
    mean, se = x.mean(axis=1), x.std(axis=1, ddof=1) / 5**0.5
    fits = {"estimate": mean, "se": se, "pvalue": special.ndtr(-(mean - 0.5) / se)}
    frame = stacked(len(x), mean=fits, median={"estimate": np.median(x, axis=1), "se": se})
    frame.insert(0, "repeat", frame["replicate"] // count)
    table = performance(frame, true=law.mean(), reference="median")
    by_measure = table[table["mcse"] > 0].groupby(["method", "measure"])
    ratios = by_measure["mcse"].mean() / by_measure["estimate"].std()
    assert len(ratios) == 20 and ratios.between(0.85, 1.15).all(), ratios


def test_a_comparison_is_paired_and_says_what_it_rests_on():
    frame = simulate(draw, {"mean": average, "fragile": fragile}, {"n": 10}, replicates=500, rng=3)
    table = performance(frame, true=0, reference="mean").set_index(["method", "measure"])
    failures = frame["error"].notna().sum()
    sound, paired = table.loc["mean", "bias"], table.loc["fragile", "relative_precision"]
    assert abs(sound["estimate"]) < 3.5 * sound["mcse"] and sound["failures"] == 0
    assert (paired["estimate"], paired["replicates"], paired["failures"]) == (
        0,
        500 - failures,
        failures,
    )
    assert "both succeeded" in paired["note"]


def test_the_plots_show_what_was_measured():
    frame = simulate(
        draw,
        {"mean": average, "fragile": fragile},
        {"n": [5, 9], "mu": [0, 0.1]},
        replicates=60,
        rng=0,
    )
    table = performance(frame, true="mu")
    zips = majorant.zip_plot(frame, true="mu").axes
    misses = [len(axes.collections[1].get_segments()) for axes in zips]
    coverage = table.query("measure == 'coverage'")
    assert misses == list(((1 - coverage["estimate"]) * coverage["replicates"]).round())

    bias = table.query("measure == 'bias' and method == 'mean'")["estimate"]
    sticks = majorant.lollipop_plot(table, "bias").axes[0].containers[:4]
    assert [each[0].get_xdata()[0] for each in sticks] == list(bias)
    steps = majorant.nested_loop_plot(table, "bias").axes[0].patches[0]
    assert list(steps.get_data().values) == list(bias)
