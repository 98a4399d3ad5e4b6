"""Builds the wheel, installs it outside the checkout, and follows the study tutorial with it.

    ./run python scripts/check_tutorials.py               checks
    ./run python scripts/check_tutorials.py --pictures    also draws both tutorials' pictures again

Each `sh` block must succeed. Each line of a `text` block must be in the output of the `sh` block
before it, where "…" stands for any text. The other tutorial is in Python, and the tests run it.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
STUDY, ANALYSIS = ROOT / "docs/tutorials/study.md", ROOT / "docs/tutorials/analysis.md"
_BLOCK = re.compile(r"^```(sh|text)\n(.*?)^```", re.MULTILINE | re.DOTALL)
_PICTURE = re.compile(r"!\[[^\]]*\]\(([^)]+)\)")
# These would let the installed package see the checkout, or its compiled code.
_OF_THE_CHECKOUT = {"PYTHONPATH", "VIRTUAL_ENV", "NUMBA_CACHE_DIR"}


def install(folder: Path) -> dict[str, str]:
    """Returns the environment variables under which `majorant` and `python` are the new ones."""
    variables = {name: value for name, value in os.environ.items() if name not in _OF_THE_CHECKOUT}

    def uv(*arguments: str | Path) -> None:
        subprocess.run(["uv", "--quiet", *arguments], check=True, cwd=folder, env=variables)

    uv("build", "--wheel", "--out-dir", "dist", ROOT)
    uv("venv", "--python", sys.executable, "env")
    (wheel,) = folder.glob("dist/*.whl")
    shutil.copy(ROOT / "requirements.txt", folder)
    uv("pip", "install", "--python", "env/bin/python", "--constraint", "requirements.txt", wheel)
    path = f"{folder / 'env/bin'}{os.pathsep}{variables['PATH']}"
    return variables | {"PATH": path, "MAJORANT_CACHE_DIR": str(folder / "cache")}


def follow(page: Path, folder: Path, variables: dict[str, str]) -> Iterator[str]:
    """Runs the page's commands, and yields each place where it shows another output."""
    output = ""
    for kind, block in _BLOCK.findall(page.read_text(encoding="utf-8")):
        if kind == "sh":
            command = ["bash", "-ec", f"exec 2>&1\n{block}"]
            done = subprocess.run(command, cwd=folder, env=variables, capture_output=True)
            output = done.stdout.decode()
            print(f"$ {block}{output}", flush=True)
            if done.returncode:
                sys.exit(f"{page.name}: the commands above failed")
            continue
        for line in block.splitlines():
            if not re.search(".*".join(map(re.escape, line.split("…"))), output):
                yield f"{page.name} shows a line that was not printed: {line}"


def keep_pictures(page: Path, folder: Path) -> None:
    """Copies them beside the page, with a palette to keep the files small."""
    for name in _PICTURE.findall(page.read_text(encoding="utf-8")):
        with Image.open(folder / name) as picture:
            small = picture.convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
            small.save(page.parent / name, optimize=True)


def main() -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch, "home")
        home.mkdir()
        wrong = list(follow(STUDY, home, install(Path(scratch))))
        if "--pictures" in sys.argv:
            keep_pictures(STUDY, home)
            with chdir(home):
                if doctest.testfile(str(ANALYSIS), module_relative=False, encoding="utf-8").failed:
                    wrong.append(f"{ANALYSIS.name} shows results that its code does not give")
            keep_pictures(ANALYSIS, home)
    return wrong


if __name__ == "__main__":
    sys.exit("\n".join(main()) or None)
