"""A run that is killed finishes with the documented commands, and redoes no finished shard."""

import contextlib
import os
import signal
import time

import psutil
import pytest

TABLE = "results/smoke/woodroofe_sun/tables/table1.csv"
MORE_SHARDS = {"replicate_factor": 2, "studies": "woodroofe_sun"}


@pytest.fixture(scope="module")
def undisturbed(new_project):
    project = new_project()
    project.run(TABLE, **MORE_SHARDS)
    return project.tables()


def jobs_of(process):
    jobs = []
    for child in psutil.Process(process.pid).children(recursive=True):
        with contextlib.suppress(psutil.Error):
            jobs += [child] * ("majorant.pipeline.job" in child.cmdline())
    return jobs


@pytest.mark.parametrize("how", ["ctrl-c", "kill a job", "kill snakemake"])
def test_an_interrupted_run_resumes(new_project, undisturbed, how):
    project = new_project()
    process = project.start(TABLE, **MORE_SHARDS)
    while len(project.times("*.npz")) < 2 or not (jobs := jobs_of(process)):
        assert process.poll() is None
        time.sleep(0.02)
    if how == "ctrl-c":
        os.killpg(process.pid, signal.SIGINT)
    elif how == "kill a job":
        max(jobs, key=psutil.Process.create_time).kill()
    else:
        process.kill()
    process.communicate()
    psutil.wait_procs(jobs, timeout=5)
    finished = project.times("*.npz")
    assert process.returncode != 0 and not project.tables()

    if how == "kill snakemake":
        project.run("--unlock")
    project.run(TABLE, **MORE_SHARDS)
    assert finished and finished.items() <= project.times("*.npz").items()
    assert project.tables() == undisturbed
