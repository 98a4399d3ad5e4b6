import os
import shutil
import subprocess
import sys

import pytest


class Project:
    """A copy of the code and the workflow, which a test may edit."""

    def __init__(self, root, folder, own_code):
        self.folder, self.root = folder, folder if own_code else root
        if own_code:
            for name in "src", "config", "workflow", "profiles":
                shutil.copytree(root / name, folder / name)
            for name in "Snakefile", "environment.yml":
                shutil.copy(root / name, folder)

    def start(self, *arguments, cores=2, **config):
        settings = [f"{key}={value}" for key, value in ({"scale": "smoke"} | config).items()]
        command = [sys.executable, "-m", "snakemake", "-s", self.root / "Snakefile", *arguments]
        return subprocess.Popen(
            [*command, "--cores", str(cores), "--config", *settings],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self.root / "src")},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, *arguments, fails=False, **options):
        process = self.start(*arguments, **options)
        output, _ = process.communicate()
        assert bool(process.returncode) == fails, output
        return output

    def times(self, pattern):
        return {path: path.stat().st_mtime_ns for path in self.folder.glob(f"results/**/{pattern}")}

    def tables(self, results="results"):
        folder = self.folder / results
        return {path.relative_to(folder): path.read_bytes() for path in folder.glob("*/*/tables/*")}

    def edit(self, name, old, new):
        path = self.folder / "src/majorant" / name
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))


@pytest.fixture(scope="session")
def new_project(root, tmp_path_factory):
    return lambda own_code=False: Project(root, tmp_path_factory.mktemp("a project's"), own_code)
