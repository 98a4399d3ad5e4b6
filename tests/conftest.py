import os
import re
import shutil
import signal
import subprocess
import sys
import textwrap
from collections import Counter

import pytest


class Project:
    """A copy of the code and the workflow, which a test may edit."""

    def __init__(self, root, folder, own_code, config):
        self.config = {"scale": "smoke"} | config
        self.environment = {}
        self.folder, self.root = folder, folder if own_code else root
        if own_code:
            for name in "src", "config", "workflow", "profiles":
                shutil.copytree(root / name, folder / name)
            for name in "Snakefile", "environment.yml":
                shutil.copy(root / name, folder)

    def start(self, *arguments, cores=2, **config):
        settings = [f"{key}={value}" for key, value in (self.config | config).items()]
        command = [sys.executable, "-m", "snakemake", "-s", self.root / "Snakefile", *arguments]
        return subprocess.Popen(
            [*command, "--cores", str(cores), "--config", *settings],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.root / "src")} | self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            # A shell's background job ignores SIGINT, and so would the run.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def run(self, *arguments, fails=False, **options):
        process = self.start(*arguments, **options)
        output, _ = process.communicate()
        assert bool(process.returncode) == fails, output
        return output

    def planned(self, *arguments, **options):
        """The rules that a dry run lists, with their counts of jobs."""
        output = self.run("--dry-run", *arguments, **options)
        return Counter(
            re.findall(
                r"^(?:local)?(?:rule|checkpoint) (\S+):\n(?:.*\n)?(?:    output|    log)",
                output,
                re.M,
            )
        )

    def done(self, *arguments, **options):
        """The rules that a real run does, with their counts of jobs."""
        return Counter(re.findall(r"^[\d:]+ +\d+% (\S+)", self.run(*arguments, **options), re.M))

    def times(self, pattern):
        return {path: path.stat().st_mtime_ns for path in self.folder.glob(f"results/**/{pattern}")}

    def tables(self, results="results"):
        folder = self.folder / results
        return {path.relative_to(folder): path.read_bytes() for path in folder.glob("*/*/tables/*")}

    def write(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(textwrap.dedent(text))

    def majorant(self, *arguments):
        command = [sys.executable, "-m", "majorant", *arguments]
        environment = os.environ | self.environment
        return subprocess.run(
            command, cwd=self.folder, env=environment, capture_output=True, text=True
        )

    def edit(self, name, old, new):
        path = self.folder / ("src/majorant" if self.root == self.folder else "") / name
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))


@pytest.fixture(scope="session")
def new_project(root, tmp_path_factory):
    def new(own_code=False, **config):
        return Project(root, tmp_path_factory.mktemp("a project's"), own_code, config)

    return new
