import doctest
import inspect
import io
import os
import shlex
import subprocess
import sys

import pytest

import majorant
from majorant.cli.main import main
from majorant.cli.main import majorant as group
from majorant.common.progress import watched
from majorant.datasets.loading import load
from majorant.datasets.sources import path_of
from majorant.study.folder import shipped

METHODS = sorted(
    name for name, each in group.commands.items() if "file" in [p.name for p in each.params]
)


def run_line(line, monkeypatch, *more):
    """A line `PRODUCER | majorant …`, with the second half run in this process."""
    producer, _, consumer = line.partition("|")
    monkeypatch.setattr(
        "sys.stdin", io.TextIOWrapper(io.BytesIO(subprocess.check_output(producer, shell=True)))
    )
    return main([*shlex.split(consumer, comments=True)[1:], *more])


@pytest.mark.parametrize("name", METHODS)
def test_the_example_in_each_help_runs_and_draws(name, monkeypatch, tmp_path, capsys):
    example = group.commands[name].epilog.splitlines()[-1]
    assert run_line(example, monkeypatch, "--plot", str(tmp_path / "plot.png")) == 0
    finding, figures, *_ = capsys.readouterr().out.split("\n\n")
    assert finding.endswith(".") and "\n" not in finding and figures.startswith("n = ")
    assert "warning" not in finding or name == "shape"  # Its data are tied unevenly.
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_the_examples_in_the_manual_run(root, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for page in [root / "README.md", *root.glob("docs/**/*.md")]:
        failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
        lines = [
            line for line in page.read_text().splitlines() if line.startswith("majorant example")
        ]
        assert not failed and all(run_line(line, monkeypatch) == 0 for line in lines)
        assert page.name != "README.md" or (tried and lines)


def test_commands_give_the_librarys_numbers(run):
    heart, text = load("heart"), path_of("heart").read_text()
    options = "--column", "time", "--seed", "5", "--n-resamples", "99"
    same = {"rng": 5, "n_resamples": 99}
    assert (
        run("shape", text, "--shape", "3", *options)["pvalue"]
        == majorant.shape_test(heart["time"], 3, **same).pvalue
    )
    assert (
        run("aging", text, *options)["pvalue"] == majorant.aging_test(heart["time"], **same).pvalue
    )
    assert (
        run("trend", text, *options)["statistic"]
        == majorant.trend_test(heart["time"], **same).statistic
    )
    (point,) = run("hazard", text, "--decreasing", "--at", "90")["points"]
    fit = majorant.monotone_hazard(heart["time"], heart["status"], increasing=False)
    assert (point["low"], point["high"]) == fit.confidence_interval(90)


def test_a_name_stays_text_in_a_plot(run, tmp_path):
    result = run("mean", "$\\frac{cost$\n1\n2\n", "--plot", str(tmp_path / "plot.svg"))
    assert result["columns"] == {"x": "$\\frac{cost$"}


def test_resampling_reports_progress():
    seen = []
    with watched(lambda done, total: seen.append((done, total))):
        majorant.shape_test([1, 2, 4, 8], "decreasing", n_resamples=50)
    assert seen == [(20, 50), (40, 50), (50, 50)]


def test_help_loads_no_numerical_library():
    script = "import sys; from majorant.cli.main import main; "
    script += "main(['shape', '--help']); sys.exit('numpy' in sys.modules)"
    assert "Example:" in subprocess.check_output([sys.executable, "-c", script], text=True)


@pytest.mark.parametrize(
    "arguments", ["shape --shape convex --column time", "hazard", "mean --column age"]
)
def test_a_second_call_compiles_nothing(arguments):
    command = [sys.executable, "-m", "majorant", *arguments.split(), path_of("heart")]
    main([*arguments.split(), str(path_of("heart"))])
    log = subprocess.check_output(command, text=True, env=os.environ | {"NUMBA_DEBUG_CACHE": "1"})
    assert "data loaded" in log and "data saved" not in log


@pytest.mark.parametrize(
    ("command", "function", "elsewhere"),
    [
        ("uniformity", majorant.uniformity_test, {"x"}),
        ("trend", majorant.trend_test, {"times"}),
        ("shape", majorant.shape_test, {"x", "support", "n_splits"}),
        ("aging", majorant.aging_test, {"x"}),
        ("current-status", majorant.current_status, set()),
        ("regression", majorant.monotone_regression, set()),
        ("hazard", majorant.monotone_hazard, set()),
        ("panel-count", majorant.panel_count, set()),
        ("density", majorant.monotone_density, {"x"}),
    ],
)
def test_each_argument_has_a_flag(command, function, elsewhere):
    flags = {each.name for each in group.commands[command].params}
    assert set(inspect.signature(function).parameters) - flags - {"rng"} == elsewhere


@pytest.mark.parametrize("command", ["mean", "shape --family expon --resamples 9"])
def test_json_holds_results_and_not_the_data(run, command):
    assert "sample" not in run(command, "x\n1.5\n2.25\n8\n4.125\n")


def test_compile_goes_through_every_method_and_study(capsys):
    assert main(["compile"]) == 0
    printed = capsys.readouterr().out
    assert "the shape tests" in printed and all(
        f"the study {name}" in printed for name in shipped()
    )
