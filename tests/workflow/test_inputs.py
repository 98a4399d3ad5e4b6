"""Whatever a job reads is watched: each way of reading a number is an experiment of one study."""

import json
import os
import sys
import time

import pandas as pd
import pytest

EXPERIMENTS = """
    import importlib, os, subprocess, sys, tempfile, time, warnings
    from pathlib import Path
    import numpy as np

    HERE = Path(__file__).parent
    sys.path.insert(0, str(HERE.parent / "elsewhere"))
    OWN = np.random.default_rng(0)

    def constant(value, count):
        return {"v": np.full(count, float(value))}

    def joined(cell, rng, count):
        return constant((HERE / "cohorts" / "site.csv").read_text(), count)

    def formatted(cell, rng, count):
        return constant(np.loadtxt(f"{HERE}/cohorts/{cell['site']}.csv"), count)

    def listed(cell, rng, count):
        return constant(len(os.listdir(HERE / "many")), count)

    def by_path(cell, rng, count):
        import tools
        return constant(tools.value(), count)

    def by_name(cell, rng, count):
        return constant(importlib.import_module("late" + "comer").VALUE, count)

    def by_version(cell, rng, count):
        import outer
        return constant(outer.VALUE, count)

    def declared(cell, rng, count):
        return constant(subprocess.check_output("cat own/hid*.txt", shell=True), count)

    def undeclared(cell, rng, count):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(f"cat own/unse*.txt > {folder}/out", shell=True)
            return constant(Path(folder, "out").read_text(), count)

    def compiled(cell, rng, count):
        from . import kernels
        return constant(kernels.ours() * kernels.plain() / kernels.plain_divisor(), count)

    def untouched(cell, rng, count):
        warnings.warn("did not <converge>")
        return constant(1 + 0 * OWN.random(), count)

    def slow(cell, rng, count):
        value = (HERE / "slow.txt").read_text()
        while os.path.exists("wait"):
            open("started", "w").close()
            time.sleep(0.02)
        return constant(value, count)
"""
KERNELS = """
    import numba
    from majorant.study import kernel
    from .constants import VALUE

    @kernel
    def ours(): return VALUE

    @numba.njit(cache=True)
    def plain(): return VALUE

    def plain_divisor(): return VALUE
"""
NAMES = [
    "joined",
    "formatted",
    "listed",
    "by_path",
    "by_name",
    "by_version",
    "declared",
    "undeclared",
    "compiled",
    "untouched",
    "slow",
]
EDITED = {
    "own/cohorts/site.csv": "1",
    "own/cohorts/north.csv": "1",
    "own/hidden.txt": "1",
    "own/unseen.txt": "1",
    "own/latecomer.py": "VALUE = 1",
    "own/constants.py": "VALUE = 1",
    "elsewhere/indirect.py": "VALUE = 1",
}


def install(project, version):
    """A package and its dependency, in the user's own site folder."""
    site = f"user/lib/python{sys.version_info.major}.{sys.version_info.minor}/site-packages"
    files = {"outer.py": "from inner import VALUE", "inner.py": f"VALUE = {version}"}
    for name, own in ("outer", 1), ("inner", version):
        files[f"{name}.dist-info/METADATA"] = f"Name: {name}\nVersion: {own}.0\n"
        files[f"{name}.dist-info/RECORD"] = f"{name}.py,,\n"
    project.write({f"{site}/{name}": text for name, text in files.items()})
    path = f"{project.root / 'src'}{os.pathsep}{project.folder / site}"
    project.environment = {"PYTHONUSERBASE": str(project.folder / "user"), "PYTHONPATH": path}


@pytest.fixture(scope="module")
def project(new_project):
    project = new_project(studies="./own")
    settings = {"grid": {"site": "north"}, "replicates": {"smoke": 2, "quick": 2, "paper": 2}}
    experiments = dict.fromkeys(NAMES, settings) | {"declared": settings | {"inputs": ["hid*.txt"]}}
    files = {
        "own/experiments.py": EXPERIMENTS,
        "own/kernels.py": KERNELS,
        "own/config.yaml": json.dumps({"own": {"experiments": experiments}}),
        "own/about.yaml": "tables: {means: {title: Means}}",
        "own/rules.smk": f"""
            for name in {NAMES}:
                study.simulate(name, name)
            study.tabulate("t", "means", shards={NAMES})
        """,
        "own/tables.py": f"""
            from majorant.study import Estimate, mean
            def means(inputs):
                for name in {NAMES}:
                    outcomes = inputs.replicates(name).of({{"site": "north"}})
                    yield {{"row": name}}, mean(outcomes["v"])
                yield {{"row": "table"}}, Estimate(float(open("own/" + "table.txt").read()))
        """,
        "own/table.txt": "1",
        "own/slow.txt": "1",
        "own/many/a": "",
        "elsewhere/tools.py": "import indirect\ndef value(): return indirect.VALUE",
    }
    project.write(files | EDITED)
    install(project, 1)
    project.output = project.run()
    return project


def means(project):
    return pd.read_csv(project.folder / "results/smoke/own/tables/means.csv", index_col="row")[
        "estimate"
    ]


def test_a_first_run_says_what_it_cannot_see(project):
    assert set(means(project)) == {1}
    assert "own's undeclared started another program (cat)" in project.output
    assert "own's declared" not in project.output
    assert "own's untouched draws from the generator `OWN`" in project.output
    page = (project.folder / "results/smoke/report.html").read_text()
    assert "<th>UserWarning: did not &lt;converge&gt;</th><td>2</td>" in page
    record = (project.folder / "results/smoke/own/summaries/run.json").read_text()
    assert json.loads(record)["versions"]["inner"] == "1.0" and str(project.folder) not in record
    assert "Nothing to be done" in project.run()


def test_each_edit_is_simulated_again_and_nothing_else(project):
    for name, text in EDITED.items():
        before = (project.folder / name).stat()
        project.write({name: text.replace("1", "2")})
        os.utime(project.folder / name, ns=(before.st_atime_ns, before.st_mtime_ns))
    project.write({"own/many/b": ""})
    install(project, 2)
    for path in project.folder.glob("user/**/*.pyc"):
        path.unlink()
    unchanged = ["undeclared", "untouched", "slow", "table"]
    assert project.done("own_means").keys() == {*NAMES, "tabulate_own_means"} - {*unchanged}
    assert means(project).to_dict() == dict.fromkeys(NAMES, 2) | dict.fromkeys(unchanged, 1)


def test_a_file_that_a_table_reads_is_watched_too(project):
    project.write({"own/table.txt": "3"})
    assert (
        project.done("own_means").keys() == {"tabulate_own_means"} and means(project)["table"] == 3
    )


def test_forcing_a_rule_copies_nothing_from_before(project):
    wider = {"own": "{experiments: {undeclared: {grid: {site: [north, south]}}}}"}
    project.run("own_means", "--forcerun", "undeclared", **wider)
    assert means(project)["undeclared"] == 2
    project.run("own_means")  # The shard of the first grid is still there, and must not count.
    assert means(project)["undeclared"] == 2
    assert "Nothing to be done" in project.run("own_means")


def test_an_edit_during_a_job_voids_it_even_if_it_is_undone(project):
    project.write({"own/slow.txt": "4", "wait": ""})
    process = project.start("own_means")
    while not (project.folder / "started").exists():
        assert process.poll() is None
        time.sleep(0.02)
    project.write({"own/slow.txt": "5"})
    project.write({"own/slow.txt": "4"})
    (project.folder / "wait").unlink()
    assert "own/slow.txt changed while the job ran" in process.communicate()[0]
    project.run("own_means")
    assert means(project)["slow"] == 4
