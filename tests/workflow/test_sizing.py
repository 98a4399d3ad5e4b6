"""Pilots, targets for the standard error, jobs that are ended, and another scheduler."""

import json
import signal
import time

import pandas as pd
import psutil
import pytest

TABLE = "results/smoke/own/tables/means.csv"
FILES = {
    "own/about.yaml": "tables: {means: {title: Means}}",
    "own/rules.smk": "study.simulate('draw', 'sums')\nstudy.tabulate('t', 'means', shards='sums')",
    "own/config.yaml": """
        own:
          experiments:
            sums:
              grid: {sd: [0.1, 1, 2]}
              replicates: {smoke: 40, quick: 40, paper: 40}
              cost: {seconds: 0.000001, bytes: 24}
    """,
    "own/experiments.py": """
        import os, time
        from majorant.study import one_at_a_time

        @one_at_a_time
        def sums(cell, rng):
            with open("calls", "a") as file:
                file.write("x")
            time.sleep(float(os.environ.get("PAUSE", 0)))
            return {"v": rng.normal(0, cell["sd"])}
    """,
    "own/tables.py": """
        from majorant.study import mean
        def means(inputs):
            for cell, outcomes in inputs.replicates("sums"):
                yield cell, mean(outcomes["v"])
    """,
    # It answers as qsub does, with a job's number, and runs the script in the background.
    "qsub": """\
        #!/bin/sh
        echo "$@" >>submitted
        eval "script=\\${$#}"
        sh "$script" >>queue.log 2>&1 &
        echo $!
    """,
}
TARGET = {"own": "{tables: {means: {mcse: 0.1, max_replicates: 300}}}"}


@pytest.fixture
def project(new_project):
    project = new_project(studies="./own")
    project.write(FILES)
    return project


def calls(project):
    return len((project.folder / "calls").read_text()) if (project.folder / "calls").exists() else 0


def test_a_target_adds_replicates_where_they_are_needed_on_any_executor(project, root):
    output = project.run(**TARGET)
    easy, middling, hard = pd.read_csv(project.folder / TABLE).itertuples()
    assert easy.replicates == 40 < middling.replicates < hard.replicates == 300
    assert (
        middling.mcse <= 0.1
        and "max_replicates is 300" in hard.note
        and "still above 0.1" in output
    )
    assert calls(project) == easy.replicates + middling.replicates + hard.replicates
    (entry,) = json.loads((project.folder / "results/smoke/own/summaries/run.json").read_bytes())[
        "experiments"
    ]
    assert (entry["fewest_replicates"], entry["replicates"]) == (40, 300)
    assert "Nothing to be done" in project.run(**TARGET)
    assert project.majorant("verify", "results/smoke").returncode == 0

    (project.folder / "qsub").chmod(0o755)
    queue = [
        "--profile",
        root / "workflow/profiles/cluster",
        "--seconds-between-status-checks",
        "1",
    ]
    queue += ["--cluster-generic-submit-cmd", "./qsub -l walltime={resources.runtime}:00"]
    project.run("own_means", *queue, results_dir="queued", **TARGET)
    assert project.tables("queued") == project.tables()
    assert (project.folder / "submitted").read_text().startswith("-l walltime=8:00")


def test_jobs_are_sized_by_what_is_measured_and_not_by_the_hint(project):
    project.environment = {"PAUSE": "0.05"}
    done = project.done("own_means", job_minutes=0.05, replicate_factor=3)
    # The pilot stops at 64 replicates at the latest, and 20 of them take the 3 s of a job.
    assert done["measure_cost"] == 1 and done["draw"] >= 3
    assert calls(project) == 3 * 120
    project.environment = {}
    project.run("own_means", replicate_factor=3, results_dir="whole")
    assert project.tables("whole") == project.tables()


def test_a_job_that_is_ended_keeps_what_it_had_finished(project):
    project.environment = {"PAUSE": "0.05"}
    process = project.start("own_means")
    while calls(project) < 60:
        assert process.poll() is None
        time.sleep(0.02)
    children = psutil.Process(process.pid).children(recursive=True)
    (job,) = (child for child in children if "majorant.pipeline.job" in child.cmdline())
    job.send_signal(signal.SIGTERM)
    assert "draw failed: the job was told to stop" in process.communicate()[0]

    project.environment, before = {}, calls(project)
    project.run("own_means")
    assert calls(project) - before <= 120 - 40  # The first cell was whole, at the least.
    project.run("own_means", results_dir="whole")
    assert project.tables("whole") == project.tables()
