"""The process that jobs are forked from."""

import ast
import os
import shutil
import subprocess
import sys

import pytest

from majorant.pipeline import handover

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a preloader")
DATA_READ_BY_PRELOADING = """
from importlib import import_module
from majorant.pipeline.preloader import _MODULES
from majorant.provenance.fingerprint import Fingerprint
from majorant.provenance.observing import Observer

with Observer(Fingerprint("", {}), []) as observer:
    for module in ["majorant.pipeline.jobs.dispatch", *sum(_MODULES.values(), [])]:
        import_module(module)
    print([name for name in observer.reads().files if name.startswith("majorant:")])
"""


def test_it_reads_none_of_our_data_which_a_job_would_then_fail_to_record():
    printed = subprocess.check_output([sys.executable, "-c", DATA_READ_BY_PRELOADING], text=True)
    assert all(name.endswith(".pyi") for name in ast.literal_eval(printed))


def test_it_passes_on_a_jobs_error_and_turns_jobs_away_after_an_edit(root, tmp_path):
    for name in "src", "config", "workflow":
        shutil.copytree(root / name, tmp_path / name)
    environment = os.environ | {
        "PYTHONPATH": str(tmp_path / "src"),
        handover.SOCKETS: '{"absent": "socket"}',
    }
    options = {"cwd": tmp_path, "env": environment, "text": True}
    ask = "from majorant.pipeline.handover import hand_over; print(hand_over(['absent']))"
    start = [sys.executable, "-m", "majorant.pipeline.preloader", "simulations", "socket"]
    with subprocess.Popen(start, stdout=subprocess.PIPE, **options) as preloader:
        try:
            preloader.stdout.readline()
            done = subprocess.run([sys.executable, "-c", ask], capture_output=True, **options)
            assert done.stdout == "1\n" and "no job for absent" in done.stderr
            (tmp_path / "src/majorant/mean/inference.py").touch()
            assert subprocess.check_output([sys.executable, "-c", ask], **options) == "None\n"
        finally:
            preloader.terminate()
