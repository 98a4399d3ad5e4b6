"""Whatever a job reads is watched: each way of reading a number is an experiment of one study."""

import json
import os
import subprocess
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
        return constant(subprocess.check_output("cat s/hid*.txt", shell=True), count)

    def undeclared(cell, rng, count):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(f"cat s/unse*.txt > {folder}/out", shell=True)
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
    "s/cohorts/site.csv": "1",
    "s/cohorts/north.csv": "1",
    "s/hidden.txt": "1",
    "s/unseen.txt": "1",
    "s/latecomer.py": "VALUE = 1",
    "s/constants.py": "VALUE = 1",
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
    project = new_project(studies="./s")
    settings = {"grid": {"site": "north"}, "replicates": {"smoke": 2, "quick": 2, "paper": 2}}
    experiments = dict.fromkeys(NAMES, settings) | {"declared": settings | {"inputs": ["hid*.txt"]}}
    files = {
        "s/experiments.py": EXPERIMENTS,
        "s/kernels.py": KERNELS,
        "s/config.yaml": json.dumps({"s": {"experiments": experiments}}),
        "s/about.yaml": "tables: {means: {title: Means}}",
        "s/rules.smk": f"""
            for name in {NAMES}:
                study.simulate(name, name)
            study.tabulate("t", "means", shards={NAMES})
        """,
        "s/tables.py": f"""
            from majorant.study import Estimate, mean
            def means(inputs):
                for name in {NAMES}:
                    yield {{"row": name}}, mean(inputs.replicates(name).of({{"site": "north"}})["v"])
                yield {{"row": "table"}}, Estimate(float(open("s/" + "table.txt").read()))
        """,
        "s/table.txt": "1",
        "s/slow.txt": "1",
        "s/many/a": "",
        "elsewhere/tools.py": "import indirect\ndef value(): return indirect.VALUE",
    }
    project.write(files | EDITED)
    install(project, 1)
    project.output = project.run()
    return project


def means(project):
    return pd.read_csv(project.folder / "results/smoke/s/tables/means.csv", index_col="row")[
        "estimate"
    ]


def test_a_first_run_says_what_it_cannot_see(project):
    assert set(means(project)) == {1}
    assert "s's undeclared started another program (cat)" in project.output
    assert "s's declared" not in project.output
    assert "s's untouched draws from the generator `OWN`" in project.output
    page = (project.folder / "results/smoke/report.html").read_text()
    assert "<th>UserWarning: did not &lt;converge&gt;</th><td>2</td>" in page
    record = (project.folder / "results/smoke/s/summaries/run.json").read_text()
    assert json.loads(record)["versions"]["inner"] == "1.0" and str(project.folder) not in record
    assert "Nothing to be done" in project.run()


def test_each_edit_is_simulated_again_and_nothing_else(project):
    for name, text in EDITED.items():
        before = (project.folder / name).stat()
        project.write({name: text.replace("1", "2")})
        os.utime(project.folder / name, ns=(before.st_atime_ns, before.st_mtime_ns))
    project.write({"s/many/b": ""})
    install(project, 2)
    for path in project.folder.glob("user/**/*.pyc"):
        path.unlink()
    unchanged = ["undeclared", "untouched", "slow", "table"]
    assert project.done("s_means").keys() == {*NAMES, "tabulate_s_means"} - {*unchanged}
    assert means(project).to_dict() == dict.fromkeys(NAMES, 2) | dict.fromkeys(unchanged, 1)


def test_a_file_that_a_table_reads_is_watched_too(project):
    project.write({"s/table.txt": "3"})
    assert project.done("s_means").keys() == {"tabulate_s_means"} and means(project)["table"] == 3


def test_forcing_a_rule_copies_nothing_from_before(project):
    wider = {"s": "{experiments: {undeclared: {grid: {site: [north, south]}}}}"}
    project.run("s_means", "--forcerun", "undeclared", **wider)
    assert means(project)["undeclared"] == 2
    project.run("s_means")  # The shard of the first grid is still there, and must not count.
    assert means(project)["undeclared"] == 2
    assert "Nothing to be done" in project.run("s_means")


def test_an_edit_during_a_job_voids_it_even_if_it_is_undone(project):
    project.write({"s/slow.txt": "4", "wait": ""})
    process = project.start("s_means")
    while not (project.folder / "started").exists():
        assert process.poll() is None
        time.sleep(0.02)
    project.write({"s/slow.txt": "5"})
    project.write({"s/slow.txt": "4"})
    (project.folder / "wait").unlink()
    assert "s/slow.txt changed while the job ran" in process.communicate()[0]
    project.run("s_means")
    assert means(project)["slow"] == 4


def test_a_constant_of_our_own_kernels_is_compiled_in_again(new_project):
    project = new_project(own_code=True)
    script = "import numpy as np, majorant as m; print(m.fit_density(np.arange(1., 60) ** 2, 3).loglikelihood)"
    environment = os.environ | {"PYTHONPATH": str(project.folder / "src")}

    def fitted():
        return subprocess.check_output([sys.executable, "-B", "-c", script], env=environment)

    before = fitted()
    project.edit(CONSTANT_FILE, CONSTANT_OLD, CONSTANT_NEW)
    assert fitted() != before
