"""The template of estimators: adding a method, replaying, redrawing and verifying."""

import json
import pickle
import shutil

import numpy as np
import pandas as pd
import pytest

from majorant import performance, read_replicates
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import Shard, write_shard

RESULTS = "results/smoke/est"
TABLE = f"{RESULTS}/tables/measures.csv"
FRAGILE = """

def fragile(data):
    x, y = data
    if x[0] > 1:
        raise ValueError("x is large")
    slope, y[:] = y @ x / (x @ x), 0
    return {"estimate": slope, "se": 0.2}
"""


@pytest.fixture(scope="module")
def project(new_project):
    project = new_project(studies="./est")
    assert not project.majorant("new-study", "est", "--template", "estimators").returncode
    project.edit("est/config.yaml", "slope: 0.5", "slope: 0.5\n        beta: [[1, 2]]")
    project.run()
    return project


def test_a_new_method_runs_alone_and_changes_no_earlier_number(project):
    before, shards = pd.read_csv(project.folder / TABLE), project.times("*.npz")
    with (project.folder / "est/experiments.py").open("a") as file:
        file.write(FRAGILE)
    project.edit("est/rules.smk", '["least_squares",', '["fragile", "least_squares",')
    assert project.done()["fit_est"] == 1
    assert shards.items() < project.times("*.npz").items()
    after = pd.read_csv(project.folder / TABLE)
    pd.testing.assert_frame_equal(after.query("method != 'fragile'").reset_index(drop=True), before)
    assert set(after["beta"]) == {"(1, 2)"}

    frame = read_replicates(project.folder / RESULTS, "fits")
    again = performance(frame, true="slope", reference="least_squares")
    assert sorted(again["estimate"]) == pytest.approx(sorted(after["estimate"]), rel=1e-5)
    failures = again.query("method == 'fragile'")["failures"].iloc[0]
    assert failures > 1 and f"{failures} failed replicates" in after["note"][0]
    assert f"({failures})" in (project.folder / TABLE).with_suffix(".tex").read_text()
    assert "ValueError: x is large" in (project.folder / "results/smoke/report.html").read_text()


def test_a_replay_hands_back_the_data_set_that_failed(project):
    frame = read_replicates(project.folder / RESULTS, "fits").query("n == 20 and noise == 'norm'")
    replicate = frame.dropna(subset="error").query("method == 'fragile'")["replicate"].iloc[0]
    cell = ["--cell", "n=20", "--cell", "noise=norm", "--cell", "beta=[1,2]"]
    done = project.majorant(
        "replay", "./est", "fits", *cell, f"--replicate={replicate}", "--data=d"
    )
    printed, (x, _) = json.loads(done.stdout), pickle.loads((project.folder / "d").read_bytes())
    assert x[0] > 1 and "est/experiments.py, line" in printed["errors"]["fragile"]
    stored = frame.set_index(["replicate", "method"]).loc[(replicate, "least_squares"), "estimate"]
    assert printed["outcomes"]["least_squares"]["estimate"] == stored


def test_a_users_results_are_redrawn_without_simulating(project):
    shards = project.times("*.npz")
    project.run("redraw", figures="{formats: [svg]}")
    assert project.times("est/figures/coverage.svg") and project.times("*.npz") == shards
    assert "holds no finished run" in project.run("redraw", scale="paper", fails=True)


@pytest.fixture
def copied(project, new_project):
    other = new_project(studies="./est")
    shutil.copytree(project.folder, other.folder, dirs_exist_ok=True)
    return other


def verified(project):
    done = project.majorant("verify", "results/smoke", "--seconds", "1")
    return done.returncode, done.stdout + done.stderr


def rewrite(project, factor, processors=None):
    """Scale the estimates of Huber's shard. With `processors`, as though another had made it."""
    record_file = project.folder / RESULTS / "summaries/run.json"
    record = json.loads(record_file.read_bytes())
    (entry,) = (each for each in record["experiments"] if each["method"] == "huber")
    (name,) = entry["shards"]
    shard = Shard(project.folder / RESULTS / name)
    pieces = [shard.piece(cell, *shard.range(cell)) for cell in shard.cells]
    for piece in pieces:
        piece.batch.outcomes["estimate"] *= factor
    identity = {key: shard.header[key] for key in Plan("", "", 0, [], 0).identity}
    shard.origin.processors = processors or shard.origin.processors
    write_shard(shard.path, Plan(cells=[], replicates=0, **identity), pieces, shard.origin)
    if processors:
        entry["shards"][name] = Shard(shard.path).header["checksum"]
        record_file.write_text(json.dumps(record))
    return name


def test_verify_passes_a_moved_run_and_allows_another_processor_its_last_digits(copied):
    status, output = verified(copied)
    assert (status, output[:10]) == (0, "est passes") and "note" not in output
    rewrite(copied, np.nextafter(1, 2), ["another"])
    status, output = verified(copied)
    assert (
        status == 0 and "'huber' of the experiment 'fits' differs in its last digits only" in output
    )
    rewrite(copied, 1 + 1e-6, ["another"])
    status, output = verified(copied)
    assert status == 1 and "'huber' of the experiment 'fits' differs at" in output


def test_verify_names_a_changed_shard(copied):
    name = rewrite(copied, 1.01)
    status, output = verified(copied)
    assert status == 1 and f"{name} has changed" in output


def test_verify_names_an_edited_table_and_a_changed_method(copied):
    copied.edit(TABLE, ",50,", ",5000,")
    copied.edit("est/experiments.py", "1.345", "1.5")
    status, output = verified(copied)
    assert status == 1 and "measures.csv: line" in output and "has replicates 5000" in output
    assert (
        "'huber' of the experiment 'fits' differs at" in output and "'least_squares'" not in output
    )


def test_data_that_the_methods_would_not_share_are_noticed(copied):
    assert "two different data sets" not in copied.run("est_measures")
    copied.edit("est/experiments.py", "x = rng.normal", "x = np.random.default_rng().normal")
    assert "two different data sets from `draw`" in copied.run("est_measures")
