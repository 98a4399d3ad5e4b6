"""The commands of docs/your-study.md, and then a paper's parts on top of that study."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from majorant import read_replicates

RESULTS = "results/quick/tails"


@pytest.fixture(scope="module")
def project(new_project, root):
    project = new_project(scale="quick", studies="./tails")
    script = "".join(
        re.findall(r"```sh\n(.*?)```", (root / "docs/your-study.md").read_text(), re.S)
    )
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": project.folder, "env": os.environ | {"PATH": path}, "text": True}
    done = subprocess.run(["bash", "-ec", script], capture_output=True, **options)
    assert done.returncode == 0, done.stderr
    return project


def test_the_pages_commands_do_what_it_says(project):
    assert sum(len(p.read_text().splitlines()) for p in project.folder.glob("tails/*.py")) <= 60
    powers = pd.read_csv(project.folder / RESULTS / "tables/powers.csv")
    assert set(powers["n"]) == {20, 50, 100, 200}
    sizes = powers.query("distribution == 'norm'")
    assert (abs(sizes["estimate"] - 0.05) < 3.5 * sizes["mcse"]).all()
    assert len(read_replicates(project.folder / RESULTS, "null")) == 40_000


def test_an_edit_redoes_only_what_it_touched(project):
    project.run("tails_powers")
    project.edit("tails/experiments.py", "random_state=rng)", "random_state=rng) + 1")
    expected = {"simulate_tails_alternatives", "tabulate_tails_powers"}
    assert project.done("tails_powers").keys() == expected


def test_a_failure_names_its_cause_and_loses_nothing(project):
    shards = project.times("*.npz")
    project.edit("tails/tables.py", 'cell["n"]', 'cell["m"]')
    ending = project.run("tails_powers", fails=True).splitlines()[-2:]
    assert ending[0] == "error: tails/tables.py, line 7: KeyError: 'm'"
    assert ending[1].endswith("tabulate_tails_powers.log") and project.times("*.npz") == shards
    project.edit("tails/tables.py", 'cell["m"]', 'cell["n"]')


def test_printed_cells_readings_and_claims(project):
    study = project.folder / "tails"
    (study / "published").mkdir()
    (study / "published/powers.csv").write_text(
        "distribution,n,test,published\nnorm,20,range,0.10\nnorm,50,range,0.10\nnorm,20,Geary,0.5\n"
    )
    (study / "claims.py").write_text(
        "from majorant.study import Finding\n"
        "def sure(results):\n"
        "    return Finding(results.read('powers')['estimate'] > 0.99, '<not so>')\n"
    )
    project.edit("tails/rules.smk", "study.draw", "study.weigh(['powers'])\nstudy.draw")
    project.edit("tails/tables.py", "level=0.05", "level=float(inputs.reading('level'))")
    project.edit("tails/about.yaml", "    rows:", "    paper_replicates: 1000\n    rows:")
    with (study / "about.yaml").open("a") as file:
        file.write(
            "claims: {sure: {claim: All powers are 1., criterion: Each is above .99.}}\n"
            "readings: {level: {question: Which level, cells: [{table: powers, test: range}], "
            "rules: {0.05: five, 0.1: ten}, as_printed: 0.05, adopted: 0.1, "
            "chosen_on: [{table: powers, n: 20}]}}\n"
        )
    shards = project.times("*.npz")
    project.run(figures="{width: 3.3, formats: [svg]}")
    # The new shards are those of the second tries.
    assert shards.items() < project.times("*.npz").items()
    assert project.times("tails/figures/curves.svg")

    (score,) = pd.read_csv(project.folder / "results/quick/scorecard.csv").itertuples()
    assert (score.agrees, score.inferred, score.as_printed, score.unexplained) == (2, 2, 0, 1)
    claims = pd.read_csv(project.folder / "results/quick/claims.csv")
    assert list(claims.iloc[0])[:4] == ["tails", "All powers are 1.", "<not so>", "fails"]
    tried = pd.read_csv(project.folder / RESULTS / "tables/powers_readings.csv")
    assert list(tried["verdict"]) == ["differs"] * 2 + ["agrees"] * 2
    page = (project.folder / "results/quick/report.html").read_text()
    assert "Confirmed on the cells that took no part" in page and "&lt;not so&gt;" in page
