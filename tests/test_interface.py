"""What holds for every public function."""

import inspect
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import majorant as m

GOOD = np.array([0.9, 0.2, 0.5, 0.1, 0.7, 0.3])
FLAGS = np.array([1, 0, 1, 0, 1, 1])
CALLS = {
    "uniformity_test": lambda x: m.uniformity_test(x, n_resamples=9),
    "trend_test": lambda x: m.trend_test(x, n_resamples=9),
    "penalized_density": m.penalized_density,
    "current_status": lambda x: m.current_status(x, FLAGS),
    "monotone_regression": lambda x: m.monotone_regression(x, FLAGS),
    "monotone_density": m.monotone_density,
    "monotone_hazard": lambda x: m.monotone_hazard(x, FLAGS),
    "panel_count": lambda x: m.panel_count(list("abcdef"), x, FLAGS),
    "fit_density": lambda x: m.fit_density(x, "convex"),
    "shape_test": lambda x: m.shape_test(x, "log-concave", n_resamples=9),
    "aging_test": lambda x: m.aging_test(x, n_resamples=9),
    "aging_transition": m.aging_transition,
    "mean_test": m.mean_test,
    "mean_lower_bound": m.mean_lower_bound,
}


@pytest.mark.parametrize("name", CALLS)
def test_input_is_checked_and_left_alone(name):
    x = GOOD.copy()
    x.flags.writeable = False
    assert "object at" not in repr(pickle.loads(pickle.dumps(CALLS[name](x))))
    for bad, complaint in [
        ([], "empty"),
        (np.where(GOOD == 0.5, np.nan, GOOD), r"\[2\] is nan"),
        (np.where(GOOD == 0.5, np.inf, GOOD), r"\[2\] is inf"),
        (GOOD.reshape(2, 3), "one-dimensional"),
        (["a"] * 6, "real numbers"),
        (np.ma.masked_less(GOOD, 0.2), "masked"),
    ]:
        with pytest.raises(ValueError, match=complaint):
            CALLS[name](bad)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: m.uniformity_test([0.5, 1.5]), r"x\[1\] is 1.5"),
        (lambda: m.uniformity_test(GOOD, statistic="Q"), "'Q'"),
        (lambda: m.uniformity_test(GOOD, c=-1), "c must be at least 0"),
        (lambda: m.uniformity_test(GOOD, cdf=stats.norm.sf), "must not decrease"),
        (lambda: m.uniformity_test(GOOD, c=0, method="asymptotic"), "no limit"),
        (lambda: m.uniformity_test(GOOD, n_resamples=10**9), "10,000,000"),
        (lambda: m.trend_test(GOOD, end=0.8), r"times\[0\]"),
        (lambda: m.current_status(GOOD, FLAGS[:5]), "lengths"),
        (lambda: m.current_status([1], [3], trials=[2]), "exceed trials"),
        (lambda: m.current_status(GOOD, FLAGS).test([0.2, 0.6], [0.7, 0.3]), "increasing"),
        (lambda: m.current_status(GOOD, FLAGS).confidence_interval(0.5, 95), "between 0 and 1"),
        (lambda: m.monotone_regression([1, 2], [1, 2]).confidence_interval(1.5), "sigma"),
        (lambda: m.panel_count(["a", "b", "a"], [1, 1, 2], [3, 0, 2]), "subject a .* cumulative"),
        (lambda: m.monotone_density([0, 1]), "unbounded"),
        (lambda: m.fit_density([1, 0], 3), r"x\[1\] is zero.*unbounded"),
        (lambda: m.fit_density([2, 2], "log-concave"), "unbounded"),
        (lambda: m.fit_density(GOOD, "bumpy"), "'bumpy'"),
        (lambda: m.shape_test(GOOD, "convex", statistic="trace"), "'trace'"),
        (lambda: m.shape_test(GOOD, 1, nu=6), "nu must"),
        (lambda: m.shape_test([1, 1, 2, 3], 1, rounding=0), "ties"),
        (lambda: m.shape_test(GOOD, stats.poisson), "continuous"),
        (lambda: m.aging_test([0, 0]), "all are zero"),
        (lambda: m.mean_test([1, -1]), r"x\[1\] is -1"),
        (lambda: m.mean_interval([1, 3], maximum=2), "maximum"),
    ],
)
def test_bad_input_names_its_cause(call, complaint):
    with pytest.raises(ValueError, match=complaint):
        call()


def test_the_library_loads_neither_snakemake_nor_matplotlib():
    script = "from majorant import *; import sys; "
    script += "print(*{'snakemake', 'matplotlib', 'numba'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["numba"]


@pytest.mark.filterwarnings("ignore::majorant.ValidityWarning")
def test_every_result_can_be_plotted():
    from matplotlib.figure import Figure

    results = [call(GOOD) for name, call in CALLS.items() if name != "mean_lower_bound"]
    results += [m.fit_density(GOOD, shape) for shape in ("decreasing", "log-concave")]
    shapes = [(stats.norm, None), (stats.expon, {"loc": 0}), (stats.uniform(), None), (3, None)]
    results += [m.shape_test(GOOD, shape, known=known, n_resamples=9) for shape, known in shapes]
    results += [m.trend_test(GOOD, statistic="crow"), m.current_status(GOOD, FLAGS).test(0.4, 0.5)]
    results += [m.monotone_regression([1, 2], [1, 2]), m.mean_interval(GOOD, maximum=1)]
    results += [m.banerjee_wellner, m.power_table({"a": np.min}, {"b": stats.uniform()}, [2, 3])]
    results.append(m.sample_size(np.min, stats.uniform(0, 0.1), replicates=100, rng=0))
    for result in results:
        axes = Figure().subplots()
        assert m.plot(result, axes) is axes and axes.has_data() and axes.get_ylabel(), result
    with pytest.raises(ValueError, match="not a float"):
        m.plot(0.5)


@pytest.mark.parametrize(
    "name", [name for name in m.__all__ if inspect.isfunction(getattr(m, name))]
)
def test_help_is_readable_and_describes_each_argument(name):
    function = getattr(m, name)
    described = re.findall(r"^([\w, ]+): ", inspect.getdoc(function), re.MULTILINE)
    assert set(inspect.signature(function).parameters) <= set(", ".join(described).split(", "))
    assert ">>>" in function.__doc__ and "_SupportsArray" not in str(inspect.signature(function))
