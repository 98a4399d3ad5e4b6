"""What reruns, and what does not. The tests share one run of a study, and leave it complete."""

import json
import shutil

import pandas as pd
import pytest

from majorant import read_replicates
from majorant.cli.main import main

STUDY = "woodroofe_sun"
TABLES = f"results/smoke/{STUDY}/tables"
TABLE1 = f"{TABLES}/table1.csv"


@pytest.fixture(scope="module")
def project(new_project):
    project = new_project(own_code=True, studies=STUDY)
    assert "snakemake download" in project.run(STUDY)
    return project


def test_a_second_run_does_nothing_even_after_a_comment(project):
    before = project.times("*")
    project.edit("isotonic/hull.py", "import numpy as np", "import numpy as np  # a comment")
    assert "Nothing to be done" in project.run(STUDY)
    assert project.times("*") == before


def test_one_core_and_two_give_the_same_bytes(project):
    project.run(f"{STUDY}_table1", f"{STUDY}_table2", cores=1, results_dir="alone")
    assert len(project.tables("alone")) == 4
    assert project.tables("alone").items() <= project.tables().items()


def test_raising_the_replicates_runs_only_new_shards(project):
    project.run(TABLE1)
    before = project.times("*.npz")
    project.run(TABLE1, replicate_factor=2)
    after = project.times("*.npz")
    assert before.items() < after.items()
    assert not any(path.name.startswith("0-") for path in after.keys() - before.keys())
    assert pd.read_csv(project.folder / TABLE1)["replicates"].max() == 1000


def test_editing_a_figure_reruns_no_simulation(project):
    project.run(STUDY)
    figure = project.folder / f"results/smoke/{STUDY}/figures/figure1.png"
    picture, others = figure.read_bytes(), project.times("*.npz") | project.times("*.csv")
    project.edit(f"studies/{STUDY}/figures.py", "Penalty c", "The penalty")
    redone = {f"draw_{STUDY}_figure1", f"draw_{STUDY}_figure2", f"gather_{STUDY}"}
    assert project.done(STUDY).keys() == redone
    assert figure.read_bytes() != picture
    assert project.times("*.npz") | project.times("*.csv") == others


def test_an_added_n_simulates_only_its_cells_and_their_critical_value(project):
    table, shards = project.folder / TABLES / "table2.csv", project.times("*.npz")
    before = table.read_bytes()
    (project.folder / "more.yaml").write_text(
        "woodroofe_sun:\n  experiments:\n    step_weights:\n      add: {n: [2000]}\n"
    )
    project.run(f"{STUDY}_table2", "--configfile", "more.yaml")
    assert table.read_bytes().startswith(before)
    assert len(pd.read_csv(table).query("n == 2000").dropna(subset="estimate")) == 36
    assert shards.items() < project.times("*.npz").items()
    for path in project.times("*.npz").keys() - shards.keys():
        assert set(read_replicates(path)["n"]) == {2000}


def test_a_competitor_sees_our_samples_and_reruns_nothing_of_ours(project):
    rival = project.folder / "rival.py"
    rival.write_text("def mean(x):\n    return 1 - x.mean()\n")
    config = {STUDY: '{experiments: {biased_sampling: {competitors: {"50%": "rival:mean"}}}}'}
    shards = project.times("*.npz")
    assert project.done(f"{STUDY}_figure1", **config)["simulate_biased_sampling"] == 1
    assert shards.items() < project.times("*.npz").items()
    both = read_replicates(project.folder / f"results/smoke/{STUDY}", "biased_sampling")
    assert (1 - both["50%"]).to_numpy() == pytest.approx(both["L"].to_numpy())

    rival.write_text("def mean(x):\n    return 0 / int(x[0] > x[1])\n")
    project.run(f"{STUDY}_biased_sampling", **config)
    rows = pd.read_csv(project.folder / TABLES / "biased_sampling.csv").query("test == '50%'")
    assert rows["estimate"].between(0.4, 0.6).all() and set(rows["replicates"]) == {500}
    assert rows["note"].str.contains("failed replicates count as no rejection").all()


def test_a_data_set_is_picked_up_when_it_arrives(project, data_dir):
    table = f"{TABLES}/table4_moeller.csv"
    absent = pd.read_csv(project.folder / table)
    assert set(absent["verdict"]) == {"not comparable"} and "download" in absent["note"][0]
    (project.folder / "data").mkdir()
    shutil.copy(data_dir / "aircraft.csv", project.folder / "data")
    project.run(table)
    assert set(pd.read_csv(project.folder / table)["verdict"]) == {"agrees"}


def test_a_truncated_shard_stops_the_run_by_name(project):
    project.run(TABLE1)
    table, shards = (project.folder / TABLE1).read_bytes(), project.times("null/*/0-500.npz")
    shard = min(shards, key=shards.get)
    shard.write_bytes(shard.read_bytes()[:999])
    assert f"{shard.relative_to(project.folder)} is damaged" in project.run(TABLE1, fails=True)
    shard.unlink()
    project.run(TABLE1)
    assert (project.folder / TABLE1).read_bytes() == table


def test_a_replay_gives_the_shards_numbers(project, capsys):
    assert (
        main(f"replay {STUDY} null --cell n=50 --replicate 321 --config scale=smoke".split()) == 0
    )
    replayed = json.loads(capsys.readouterr().out)
    stored = read_replicates(project.folder / f"results/smoke/{STUDY}", "null")
    row = stored.set_index(["n", "replicate"]).drop(columns="failed").loc[50, 321]
    assert replayed["outcomes"] == row.to_dict()


def test_editing_a_kernel_reruns_with_the_new_code_even_without_metadata(project):
    """The edit is to a callee, whose cached callers numba would keep. Four jobs then start cold."""
    project.run(TABLE1)
    before = pd.read_csv(project.folder / TABLE1).dropna(subset="estimate").query("test == 'P'")
    shutil.rmtree(project.folder / ".snakemake")
    project.edit(
        "isotonic/hull.py", "return vertices[: top + 1]", "return vertices[: top + 1 : top]"
    )
    project.run(TABLE1, cores=4)
    after = pd.read_csv(project.folder / TABLE1).loc[before.index]
    assert (after["estimate"] < before["estimate"]).all()
