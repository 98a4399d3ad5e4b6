"""The process to which jobs are handed over, and how a run starts it. See `handover`.

python -m majorant.pipeline.preloader KIND SOCKET [STUDY…]
"""

import atexit
import gc
import json
import os
import shutil
import signal
import socket
import socketserver
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib import import_module

from majorant.pipeline.handover import SOCKETS
from majorant.pipeline.process import like_a_job
from majorant.provenance.digests import Signature, signature
from majorant.provenance.packages import packages_of, version
from majorant.provenance.remembering import source_signatures

SIMULATIONS, STEPS = "simulations", "steps"
# A shard depends on each package that its job has loaded, so simulations get only what ours need.
_MODULES = {
    SIMULATIONS: ["scipy.special", "majorant.pipeline.jobs.simulating"],
    STEPS: [
        "scipy.stats",
        "matplotlib.backends.backend_agg",
        "matplotlib.backends.backend_pdf",
        "majorant.pipeline.jobs.drawing",
        "majorant.pipeline.jobs.summarising",
    ],
}
# Starting a preloader costs as much as starting this many jobs.
_FEWEST_JOBS = 3


def start(kind: str, rules: Mapping[str, int], studies: Sequence[str]) -> None:
    """Serve these rules, each with its count of jobs. `studies` are those of ours among them."""
    # On macOS a process that has loaded the system's libraries cannot safely fork.
    if sys.platform != "linux" or sum(rules.values()) < _FEWEST_JOBS:
        return
    folder = tempfile.mkdtemp(prefix="majorant-")
    path = os.path.join(folder, kind)
    process = subprocess.Popen(
        [sys.executable, "-m", __name__, kind, path, *studies],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # If it fails, the jobs run by themselves and show the cause.
    )
    assert process.stdout
    process.stdout.readline()
    known = json.loads(os.environ.get(SOCKETS, "{}"))
    os.environ[SOCKETS] = json.dumps(known | dict.fromkeys(rules, path))

    @atexit.register
    def stop() -> None:
        process.terminate()
        process.wait()
        shutil.rmtree(folder, ignore_errors=True)


def _state_of_code() -> dict[str, Signature]:
    """Return a mark of the code on disk.

    It differs after any edit to majorant, and after a package is installed or removed.
    """
    installed = {entry: signature(entry) for entry in sys.path if entry.endswith("-packages")}
    return source_signatures() | installed


def _preload(kind: str, studies: list[str]) -> None:
    """Load the libraries and fingerprint our code. None of a user's code is touched."""
    from majorant.pipeline.configuration import Settings
    from majorant.pipeline.graph import Pipeline
    from majorant.study.folder import forget_folders

    for module in ["majorant.pipeline.jobs.dispatch", *_MODULES[kind]]:
        import_module(module)
    if studies:
        from numba.core.registry import cpu_target

        import_module("majorant.common.compiled")
        cpu_target.target_context.refresh()  # numba does this at the first call of a kernel.
    pipeline = Pipeline(Settings({}))
    for study in (pipeline.studies[name] for name in studies):
        for experiment in study.experiments.values():
            experiment.code("")
        if kind == STEPS:
            for step in study.steps:
                _ = step.code  # This fills the caches of `fingerprint`.
    forget_folders()  # Each job reads the studies' YAML files for itself.
    for module in list(sys.modules):
        for package in packages_of(module):
            version(package)


class _Job(socketserver.StreamRequestHandler):
    """One job, which runs in the forked process."""

    def handle(self) -> None:
        from majorant.pipeline.jobs import dispatch

        _, files, _, _ = socket.recv_fds(self.request, 1, 2)
        arguments = json.loads(self.rfile.readline())
        for number, file in enumerate(files, 1):
            os.dup2(file, number)
        self.wfile.write(b"%d\n" % os.getpid())
        threading.Thread(target=self._stop_if_abandoned, daemon=True).start()
        status = 0
        try:
            dispatch.main(arguments)
        except SystemExit as ending:
            print(ending.code, file=sys.stderr)
            status = 1
        sys.stdout.flush()
        sys.stderr.flush()
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        self.wfile.write(b"%d\n" % status)

    def _stop_if_abandoned(self) -> None:
        """Stop if the connection closes, as it does when Snakemake's own job is killed."""
        self.request.recv(1)
        os.kill(os.getpid(), signal.SIGTERM)


class _Preloader(socketserver.ForkingMixIn, socketserver.UnixStreamServer):
    max_children = request_queue_size = 4096
    block_on_close = False

    def __init__(self, path: str) -> None:
        super().__init__(path, _Job)
        self.snakemake, self.code = os.getppid(), _state_of_code()

    def verify_request(self, request: object, address: object) -> bool:
        """Accept a job only if the code that was loaded is still what is on disk."""
        return _state_of_code() == self.code

    def service_actions(self) -> None:
        super().service_actions()
        if os.getppid() != self.snakemake:
            sys.exit()


def _serve(kind: str, path: str, *studies: str) -> None:
    # Ctrl-C reaches each job through the process that handed it over.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with _Preloader(path) as preloader, like_a_job(), suppress(SystemExit):
        print("Listening.", flush=True)  # Jobs that come early wait in the socket's queue.
        gc.disable()
        _preload(kind, list(studies))
        gc.freeze()
        gc.enable()
        preloader.serve_forever()
    preloader.collect_children()


if __name__ == "__main__":
    _serve(*sys.argv[1:])
