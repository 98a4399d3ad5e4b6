"""The system, the processor and the commit, described without anything private."""

import platform
import re
import subprocess
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any


def _output(*command: str | Path) -> str | None:
    try:
        done = subprocess.run(command, capture_output=True, text=True)
    except OSError:
        return None
    return None if done.returncode else done.stdout.strip()


@cache
def processor() -> str:
    """Return the processor's model, which decides the last digits of a sum by its SIMD code."""
    name = None
    if sys.platform == "darwin":
        name = _output("sysctl", "-n", "machdep.cpu.brand_string")
    elif Path("/proc/cpuinfo").is_file():
        first = Path("/proc/cpuinfo").read_text().partition("\n\n")[0]
        fields = dict(re.findall(r"(?m)^(.*?)\s*: (.*)$", first))
        models = [f"{key} {fields[key]}" for key in ("model", "CPU part") if key in fields]
        name = ", ".join(filter(None, [fields.get("model name"), *models]))
    return f"{name or 'unknown'} ({platform.machine()})"


def system() -> str:
    """Return the operating system and its C library.

    The kernel's release is left out, since a site's own build can carry its name.
    """
    if sys.platform == "darwin":
        return f"macOS {platform.mac_ver()[0]}"
    return ", ".join([platform.system(), " ".join(platform.libc_ver()).strip()]).rstrip(", ")


def commit(folder: Path, outputs: Iterable[Path]) -> dict[str, Any] | None:
    """Return the commit of the repository that tracks a folder, and whether it is clean.

    It is None if no repository does. Files under `outputs` do not make it unclean.
    """
    head = _output("git", "-C", folder, "rev-parse", "HEAD")
    if head is None or not _output("git", "-C", folder, "ls-files"):
        return None
    top = Path(_output("git", "-C", folder, "rev-parse", "--show-toplevel") or folder)
    inside = [path.resolve() for path in outputs if top in path.resolve().parents]
    others = [f":(exclude){path}" for path in inside] + [":(exclude,glob)**/__pycache__/**"]
    status = _output("git", "--no-optional-locks", "-C", top, "status", "--porcelain", ".", *others)
    return {"commit": head, "clean": status == ""}


def without_paths(value: Any) -> Any:
    """Return a copy in which each absolute path is cut to its last part, and each URL loses its
    host.

    >>> without_paths({"data_dir": "/home/ann/data", "error": ["no file '/tmp/x/a.csv'", "1/3"]})
    {'data_dir': '…/data', 'error': ["no file '…/a.csv'", '1/3']}
    """
    if isinstance(value, dict):
        return {without_paths(key): without_paths(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [without_paths(item) for item in value]
    if not isinstance(value, str):
        return value
    text = re.sub(r"\w+://[^/\s]+", "…", value.replace(str(Path.home()) + "/", "/…/"))
    return re.sub(r"(?<![\w.)\]…])(?:\.\.)?(?:/[^/\n'\",:]+)+/", "…/", text)
