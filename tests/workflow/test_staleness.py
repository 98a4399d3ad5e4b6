"""No command makes another seed's table pass as current, or a current one as stale."""

import shutil
import time

import pytest

from majorant.cli.main import main

TABLE = "results/smoke/tails/tables/powers.csv"


@pytest.fixture(scope="module")
def project(new_project):
    project = new_project(studies="./tails")
    assert main(["new-study", str(project.folder / "tails")]) == 0
    project.of_seed = {}
    for seed in 9, 7:
        project.run(TABLE, seed=seed)
        project.of_seed[seed] = project.tables()
    assert project.of_seed[7] != project.of_seed[9]
    return project


@pytest.mark.parametrize("target", [TABLE, "tails_powers"])
def test_touching_with_another_seed(project, target):
    project.run(target, "--touch", seed=9)
    assert project.planned(target, seed=9) == project.done(target, seed=9) != {}
    assert project.tables() == project.of_seed[9]
    shutil.rmtree(project.folder / ".snakemake")
    project.run(target, seed=7)
    assert project.tables() == project.of_seed[7]


def test_reading_the_snakefile_writes_nothing(project):
    def state():
        paths = (path for top in ("results", "tails") for path in (project.folder / top).rglob("*"))
        return {path: path.stat().st_mtime_ns for path in paths}

    before = state()
    project.run("--summary", seed=9)
    project.run("--dry-run", seed=11)
    assert state() == before
    assert "Nothing to be done" in project.run(TABLE, seed=7)


def test_a_run_that_the_lock_refuses(project):
    """The first run holds the lock until the second has been refused."""
    project.edit(
        "tails/tables.py",
        '    null = inputs.replicates("null")',
        '    import os, time\n    open("started", "w").close()\n'
        '    while not os.path.exists("go"):\n        time.sleep(0.1)\n'
        '    null = inputs.replicates("null")',
    )
    first = project.start(TABLE, seed=7)
    try:
        while not (project.folder / "started").exists():
            assert first.poll() is None
            time.sleep(0.05)
        assert "lock" in project.run(TABLE, seed=9, fails=True)
    finally:
        (project.folder / "go").touch()
        first.communicate()
    shutil.rmtree(project.folder / ".snakemake")
    project.run(TABLE, seed=9)
    assert project.tables() == project.of_seed[9]
