"""A fingerprint of the code that a module runs, read without importing it.

It covers the syntax trees of the module and of all that it imports from this package, the data
files that they name, and the versions of the numerical libraries that they import. Comments,
docstrings, layout and the annotations of functions do not count.
"""

import ast
import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

from majorant.montecarlo.plan import digest

PACKAGE = Path(__file__).parents[1]
_NUMERICAL = {"numpy", "scipy", "numba", "pyvinecopulib"}


def file_digest(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def _source_of(module: str) -> Path:
    return PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")


@cache
def _read(module: str) -> tuple[str, frozenset[str]]:
    """A module's own digest, and the modules that it imports."""
    if module in _NUMERICAL:
        return version(module), frozenset()
    path = _source_of(module)
    tree = ast.parse(path.read_bytes())
    imported, data = set(), []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            imported |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
        elif isinstance(node, ast.Constant) and str(node.value).endswith((".csv", ".jinja")):
            data.append(file_digest(path.parent / str(node.value)))
        elif isinstance(node, ast.arg):
            node.annotation = None
        elif isinstance(node, ast.FunctionDef):
            node.returns = None
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(
            node
        ):
            del node.body[0]
    ours = {
        name for name in imported if name.startswith("majorant.") and _source_of(name).is_file()
    }
    libraries = {name.partition(".")[0] for name in imported} & _NUMERICAL
    return digest([ast.dump(tree), data]), frozenset(ours | libraries)


def fingerprint(*modules: str) -> str:
    found: dict[str, str] = {}
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if module not in found:
            found[module], imported = _read(module)
            waiting += imported
    return digest(found)
