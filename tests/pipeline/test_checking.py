"""A mistake in a config or a study is named before any job, or by the job that meets it."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from majorant.cli.main import main
from majorant.pipeline.checking import checked
from majorant.pipeline.configuration import from_command_line


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.setattr("majorant.study.folder._entered", [])
    monkeypatch.setenv("MAJORANT_CACHE_DIR", os.environ["NUMBA_CACHE_DIR"])


@pytest.mark.parametrize(
    ("setting", "complaint"),
    [
        ("scale=papr", "'papr'"),
        ("studies=gafke", "no study 'gafke'"),
        ("gaffke.bounds={replicats: 5}", "bounds.replicats'; did you mean 'replicates'"),
        ("gaffke.bounds={grid: {m: 5}}", "bounds.grid.m"),
        ("gaffke.bounds={add: {m: 5}}", "bounds.add.m"),
        ("gaffke.bounds={add: {n: 2.5}}", "n=2.5 will not do"),
        ("gaffke.bounds={competitors: {a: 'os:getcwd'}}", "takes no competitors"),
        ("gaffke.bounds={inputs: [absent.csv]}", "input 'absent.csv' names no file"),
        ("gaffke={tables: {bound: {mcse: 1}}}", "has no table 'bound'"),
        ("gaffke={tables: {exact_level: {mcse: 1}}}", "reads no replicates"),
        ("gaffke={tables: {bounds: {max_replicates: 9}}}", "'mcse' is a required"),
        ("gaffke.ascent={add: {n: 5}}", "read one cell"),
        ("woodroofe_sun.step_weights={grid: {n: 2000}}", "keys weight, b, n.*`add`"),
        ("woodroofe_sun.step_weights={add: {weight: w4}}", "one of w1, w2, w3"),
        ("woodroofe_sun.step_weights={competitors: {L: 'os:getcwd'}}", "another name"),
        ("woodroofe_sun.step_weights={competitors: {a: 'nowhere:f'}}", "no module nowhere"),
        ("woodroofe_sun.step_weights={competitors: {a: 'os:f'}}", "defines no function 'f'"),
        ("chan_et_al.convex={add: {distribution: [norm]}}", "negative values"),
        ("chan_et_al.convex={add: {distribution: [poisson(2)]}}", "no continuous law"),
        ("chan_et_al.convex={add: {distribution: [weibull_min]}}", r"takes \(c, loc"),
        ("chan_et_al.convex={add: {distribution: [gamma(-1)]}}", "outside its range"),
        ("chan_et_al.convex={add: {distribution: [beta(1,2)]}}", "put quotes"),
        ("chan_et_al.convex={add: {distribution: [Beta(1)]}}", r"Beta\(a, b\)"),
        ("chan_et_al.convex={hypotheses: {expon: H0}}", "not a distribution of its grid"),
        ("banerjee_wellner.method1={add: {distribution: [norm(9)]}}", "its median"),
    ],
)
def test_a_mistake_in_the_config(setting, complaint):
    setting = re.sub(r"^(\w+)\.(\w+)=(.*)", r"\1={experiments: {\2: \3}}", setting)
    with pytest.raises(ValueError, match=complaint):
        checked(from_command_line([setting]))


def test_an_unquoted_null_names_the_experiment():
    pipeline = checked({"woodroofe_sun": {"experiments": {None: {"add": {"n": 7}}}}})
    assert {"n": 7} in pipeline.studies["woodroofe_sun"].experiments["null"].cells


def test_a_folder_that_looks_like_a_number_keeps_its_name():
    Path("own.yaml").write_text("data_dir: 1_000\n")
    settings = from_command_line(["results_dir=2026_12_20", "seed=3"], "own.yaml")
    config = checked(settings, thorough=False).run.config
    assert (config["results_dir"], config["data_dir"], config["seed"]) == ("2026_12_20", "1_000", 3)


def edited(file, old, new):
    assert main(["new-study", "tails"]) == 0
    path = Path("tails", file)
    path.parent.mkdir(exist_ok=True)
    text = path.read_text() if old else ""
    assert old in text
    path.write_text(text.replace(old, new, 1))


@pytest.mark.parametrize(
    ("file", "old", "new", "complaint"),
    [
        ("experiments.py", "def null", "def nul", "experiments.py defines no function 'null'"),
        ("experiments.py", "import numpy", "import nompy", "experiments.py, line 3: .*nompy"),
        ("tables.py", "-> Rows:", "-> Rows", "tables.py, line 4: expected ':'"),
        ("config.yaml", "block", "blok", "config.yaml: unknown config key .*blok"),
        ("config.yaml", "t(5)", "t(-5)", "config.yaml: .*outside its range"),
        ("config.yaml", "grid:", "grid", r"config.yaml, line \d+: it is not valid YAML"),
        ("about.yaml", "rows", "row", "about.yaml: unknown key 'tables.powers.row'"),
        ("about.yaml", "powers", "sizes", "rules.smk has 'powers'.*about.yaml does not"),
        ("rules.smk", '["powers"]', '["power"]', "rules.smk, line 5: .*no table or summary"),
        ("rules.smk", "draw_tails", "draw_minorants", "two rules are named .*rules.smk"),
        ("published/powers.csv", "", "n,published\n1,x\n", "powers.csv, line 2"),
        ("published/power.csv", "", "n,published\n", "power.csv is named for no table"),
    ],
)
def test_a_mistake_in_a_study(file, old, new, complaint):
    edited(file, old, new)
    try:
        with pytest.raises(ValueError, match=complaint):
            checked({"studies": "./tails"})
    finally:
        for name in [name for name in sys.modules if name.startswith("majorant_study_")]:
            del sys.modules[name]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        (
            '((count, cell["n"]))',
            '((3, cell["n"]))',
            "null in tails/experiments.py gave 'kurtosis' length 3",
        ),
        ('cell["n"]', 'cell["m"]', "tails/experiments.py, line 17: KeyError: 'm' .*n=20"),
    ],
)
def test_a_mistake_that_only_a_job_can_meet(old, new, complaint):
    edited("experiments.py", old, new)
    pipeline = checked({"studies": "./tails"}, thorough=False)
    shard = pipeline.studies["tails"].experiments["null"].plans[0].path(0, 100)
    job = ["majorant.pipeline.job", "simulate_tails_null", shard, "--config", "studies=./tails"]
    done = subprocess.run([sys.executable, "-m", *job], capture_output=True, text=True)
    assert done.returncode and re.match(f"error: {complaint}", done.stderr.splitlines()[-1])
