"""Which installed package a module belongs to, and the package's version."""

import os
import re
import site
import sys
import sysconfig
from collections import defaultdict
from functools import cache
from importlib import metadata
from pathlib import Path

from majorant.provenance.digests import digest

PACKAGE = Path(__file__).parents[1]
_SITES = [*site.getsitepackages(), site.getusersitepackages()]
_INSTALLED = tuple(
    os.path.abspath(folder) + os.sep
    for folder in [*_SITES, sysconfig.get_path("stdlib"), sysconfig.get_path("platstdlib")]
)
# This is not sys.path, which a study may change, since every process must find the same packages.
_SEARCHED = [*filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)), *_SITES]


def is_installed(file: str) -> bool:
    """Return whether a file belongs to Python, or to a package copied into its environment."""
    return file.startswith(_INSTALLED)


@cache
def _providers() -> dict[str, list[metadata.Distribution]]:
    """Return the packages of each top-level module.

    `importlib.metadata.packages_distributions` is ten times as slow.
    """
    found = defaultdict(list)
    for package in metadata.distributions(path=_SEARCHED):
        files = package.read_text("RECORD") or ""
        stated = (package.read_text("top_level.txt") or "").split()
        for module in {*re.findall(r"(?m)^(\w+)[./]", files), *stated}:
            found[module].append(package)
    return found


def is_library(module: str) -> bool:
    return module in sys.stdlib_module_names or module == PACKAGE.name or module in _providers()


@cache
def packages_of(module: str) -> list[str]:
    """Return the names of the packages that provide a top-level module."""
    return [package.name for package in _providers().get(module, [])]


@cache
def version(name: str) -> str | None:
    """Return a package's version, or None if it is not installed.

    A package that was built from a folder or a repository is often reinstalled under the same
    version. So the digest of its files follows its version, after a space.
    """
    if name == "python":
        return f"{sys.version_info.major}.{sys.version_info.minor}"
    for package in metadata.distributions(name=name, path=_SEARCHED):
        if package.read_text("direct_url.json") is None:
            return package.version
        files = re.findall(
            r"(?m)^\w+(?:/.*|\.py|\.[^/]*so),sha.*", package.read_text("RECORD") or ""
        )
        return f"{package.version} {digest(sorted(files))}" if files else package.version
    return None
