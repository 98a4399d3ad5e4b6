"""`./run` with a stand-in for Python's installer, and the packages that the source imports."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest

# It makes a folder like an environment, whose installer fails if the file `offline` exists.
PYTHON = """#!/bin/sh
[ "$2" = venv ] || exit 0
mkdir -p "$3/bin" && touch "$3/pyvenv.cfg"
printf '#!/bin/sh\\n[ ! -e %s/offline ]\\n' "$(dirname "$0")" | tee "$3/bin/python" >"$3/bin/uv"
chmod +x "$3"/bin/*
"""


@pytest.fixture
def run(root, tmp_path):
    (tmp_path / "project").mkdir()
    for name in "run", "requirements.txt", "pyproject.toml":
        shutil.copy(root / name, tmp_path / "project")
    (tmp_path / "python").write_text(PYTHON)
    (tmp_path / "python").chmod(0o755)
    environment = os.environ | {"PYTHON": str(tmp_path / "python"), "MAJORANT_VENV": ""}

    def run(script="project/run"):
        command = [tmp_path / script, "printenv", "VIRTUAL_ENV"]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    return run


def test_a_link_finds_the_same_environment(run, tmp_path):
    first = run().stdout
    (tmp_path / "folder").symlink_to("project")
    (tmp_path / "script").symlink_to("folder/run")
    (tmp_path / "offline").touch()
    assert (
        first == run("folder/run").stdout == run("script").stdout == f"{tmp_path}/project/.venv\n"
    )


def test_new_pins_leave_the_old_environment_as_it_was(run, tmp_path):
    def state():
        return {path: path.stat().st_mtime_ns for path in tmp_path.glob("project/.venv/bin/*")}

    first, before = run().stdout, state()
    with (tmp_path / "project/requirements.txt").open("a") as file:
        file.write("another==1\n")
    (tmp_path / "offline").touch()
    assert run().returncode == 1 and "could not build" in run().stderr
    (tmp_path / "offline").unlink()
    assert run().stdout not in ("", first) and state() == before != {}


def test_every_package_that_we_import_is_declared(root):
    def plain(name):
        return re.match(r"[\w-]+", name)[0].lower().replace("_", "-")

    declared = set(
        map(plain, tomllib.loads((root / "pyproject.toml").read_text())["project"]["dependencies"])
    )
    imported = set()
    for path in (root / "src").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    providers = packages_distributions()
    for module in imported - {*sys.stdlib_module_names, "majorant"}:
        assert declared & {*map(plain, providers.get(module, [module]))}, module
