"""What reruns, and what does not. The tests share one run of a study, and leave it complete."""

import json
import shutil

import pandas as pd
import pytest

from majorant.cli.main import main
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import Replicates

STUDY = "woodroofe_sun"
TABLES = f"results/smoke/{STUDY}/tables"
TABLE1 = f"{TABLES}/table1.csv"


@pytest.fixture(scope="module")
def project(new_project):
    project = new_project(own_code=True)
    assert "snakemake download" in project.run(STUDY)
    return project


def test_a_second_run_does_nothing_even_after_a_comment(project):
    before = project.times("*")
    project.edit("isotonic/hull.py", "import numpy as np", "import numpy as np  # a comment")
    assert "Nothing to be done" in project.run(STUDY)
    assert project.times("*") == before


def test_one_core_and_two_give_the_same_bytes(project):
    project.run("tables", cores=1, results_dir="alone", studies=STUDY)
    assert project.tables("alone") == project.tables() != {}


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
    project.run("figures", studies=STUDY)
    assert figure.read_bytes() != picture
    assert project.times("*.npz") | project.times("*.csv") == others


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
    table, (shard,) = (project.folder / TABLE1).read_bytes(), project.times("null/*/0-500.npz")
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
    folder = str(project.folder / f"results/smoke/{STUDY}/shards")
    plan = Plan(STUDY, "null", 1, [{"n": 10}, {"n": 50}], 500, replayed["code"], 500, 500, folder)
    stored = Replicates(plan).of({"n": 50})
    assert replayed["outcomes"] == {name: values[321] for name, values in stored.items()}


def test_going_back_to_a_seed_without_metadata_restores_its_table(project):
    project.run(TABLE1)
    first = (project.folder / TABLE1).read_bytes()
    project.run(TABLE1, seed=2)
    assert (project.folder / TABLE1).read_bytes() != first
    shutil.rmtree(project.folder / ".snakemake")
    project.run(TABLE1)
    assert (project.folder / TABLE1).read_bytes() == first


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
