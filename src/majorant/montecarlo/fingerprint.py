"""A fingerprint of the code that a function can run, read without importing it.

It covers the syntax tree of the function and of every top-level definition that it reaches by name,
from file to file; the data files that those name; and the versions of the libraries that they use.
Comments, docstrings, layout and the annotations of functions do not count. Where a name might be
reached in some other way, more is covered, never less.
"""

import ast
import hashlib
import os
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import metadata
from pathlib import Path

from majorant.montecarlo.plan import digest

PACKAGE = Path(__file__).parents[1]
EVERYTHING = "*"
_NUMERICAL = {"numpy", "scipy", "numba"}
_DYNAMIC = {"globals", "vars", "eval", "exec", "modules", "__subclasses__"}
_Definition = ast.FunctionDef | ast.ClassDef
_Import = ast.Import | ast.ImportFrom
# A file, and a dotted name within it.
Place = tuple[Path, str]


def file_digest(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if os.path.isfile(path) else None


def _dotted(node: ast.AST) -> str:
    """`a.b.c` for such a chain of attributes, and nothing for any other expression."""
    if isinstance(node, ast.Attribute):
        owner = _dotted(node.value)
        return owner and f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""


def _imported(node: _Import) -> Iterator[tuple[str, str]]:
    """Each name that an import binds, and the dotted name that it stands for."""
    for alias in node.names:
        if isinstance(node, ast.ImportFrom):
            source = "." * node.level + (f"{node.module}." if node.module else "")
            yield alias.asname or alias.name, source + alias.name
        else:
            top = alias.name.partition(".")[0]
            yield (alias.asname, alias.name) if alias.asname else (top, top)


@dataclass(eq=False)
class _Statement:
    node: ast.stmt

    @cached_property
    def contents(self) -> tuple[str, set[str], set[str]]:
        """Its bare syntax tree, the dotted names that it uses, and its strings."""
        names, strings, owners = set(), set(), set()
        imports: dict[str, str] = {}
        for node in ast.walk(self.node):
            if isinstance(node, ast.arg):
                node.annotation = None
            elif isinstance(node, _Definition):
                node.body = node.body[bool(ast.get_docstring(node)) :]
                if isinstance(node, ast.FunctionDef):
                    node.returns = None
            elif isinstance(node, _Import):
                imports |= dict(_imported(node))
            elif isinstance(node, ast.Constant) and isinstance(node.value, str):
                strings.add(node.value)
            elif isinstance(node, ast.Attribute):
                owners.add(node.value)
            if node not in owners and _dotted(node):
                names.add(_dotted(node))
        heads = (name.partition(".") for name in list(names))
        names |= {f"import {imports[a]}{dot}{rest}" for a, dot, rest in heads if a in imports}
        return ast.dump(self.node), names, strings


class _Module:
    """What each top-level name of a file is bound to, and what counts whichever name is used."""

    def __init__(self, path: Path) -> None:
        self.imports: dict[str, list[str]] = defaultdict(list)
        self.definitions: dict[str, list[_Statement]] = defaultdict(list)
        self.effects: list[_Statement] = []
        stub = path.with_suffix(".pyi")
        source = stub if stub.is_file() and path.is_relative_to(PACKAGE) else path
        tree = ast.parse(source.read_bytes(), path)
        for node in tree.body[bool(ast.get_docstring(tree)) :]:
            names = [] if isinstance(node, _Import) else self._defined(node)
            statement = _Statement(node)
            for name in names:
                self.definitions[name].append(statement)
            if not names:
                for each in (each for each in ast.walk(node) if isinstance(each, _Import)):
                    for name, dotted in _imported(each):
                        self.imports[name].append(dotted)
            if not isinstance(node, _Import) and (not names or self._may_register(node, path)):
                self.effects.append(statement)

    @staticmethod
    def _defined(node: ast.stmt) -> list[str]:
        if isinstance(node, _Definition):
            return [node.name]
        if not isinstance(node, ast.Assign | ast.AnnAssign):
            return []
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        parts = [part for t in targets for part in (t.elts if isinstance(t, ast.Tuple) else [t])]
        names = [part.id for part in parts if isinstance(part, ast.Name)]
        return names if len(names) == len(parts) else []

    def _may_register(self, node: ast.stmt, path: Path) -> bool:
        """Whether defining it calls a user's own code, which may put it in some registry."""
        if path.is_relative_to(PACKAGE):
            return False
        calls = getattr(node, "decorator_list", []) or [getattr(node, "value", None)]
        called = [call.func if isinstance(call, ast.Call) else call for call in calls if call]
        heads = [_dotted(each).partition(".")[0] for each in called]
        sources = [source for head in heads for source in self.imports.get(head, [])]
        return any(head in self.definitions for head in heads) or any(
            source.startswith(".") or not _is_library(source.partition(".")[0])
            for source in sources
        )


_module = cache(_Module)


@cache
def _version(top: str) -> str | None:
    for names in lambda: [top], lambda: metadata.packages_distributions().get(top, []):
        for name in names():
            for found in metadata.distributions(name=name):
                return found.version
    return None


def _is_library(top: str) -> bool:
    return top in sys.stdlib_module_names or _version(top) is not None


def _find(folder: Path, parts: list[str]) -> list[Place]:
    """Where a dotted name leads from a folder: each package on the way, and then its module."""
    places: list[Place] = []
    for index, part in enumerate([*parts, ""]):
        if (folder / "__init__.py").is_file():
            places.append((folder / "__init__.py", ".".join(parts[index:]) or EVERYTHING))
        if not part and folder != PACKAGE:
            places += [(path, EVERYTHING) for path in sorted(folder.glob("*.py"))]
        elif (folder / f"{part}.py").is_file():
            return [*places, (folder / f"{part}.py", ".".join(parts[index + 1 :]) or EVERYTHING)]
        folder /= part
        if not folder.is_dir():
            break
    return places


def _resolve(dotted: str, importer: Path, roots: Iterable[Path]) -> tuple[list[Place], str]:
    """The source behind an imported name, or else the library that it comes from."""
    parts = dotted.lstrip(".").split(".")
    dots, top = len(dotted) - len(dotted.lstrip(".")), parts[0]
    if dots:
        return _find(importer.parents[dots - 1], parts), ""
    if top == PACKAGE.name:
        return _find(PACKAGE, parts[1:]), ""
    if top in sys.stdlib_module_names or (
        importer.is_relative_to(PACKAGE) and top not in _NUMERICAL
    ):
        return [], ""
    edited = (Path(entry) for entry in sys.path if not entry.endswith("-packages"))
    for root in [] if top in _NUMERICAL else [*roots, *edited]:
        if (root / f"{top}.py").is_file() or any((root / top).glob("*.py")):
            return [place for place in _find(root, parts) if place[0] != root / "__init__.py"], ""
    return [], f"{top} {_version(top)}"


@cache
def _look(path: Path, dotted: str, roots: tuple[Path, ...]) -> tuple[list[str], list[Place]]:
    """What a name contributes by itself, and where it leads. `import a.b` names an import."""
    if dotted.startswith("import "):
        places, library = _resolve(dotted.removeprefix("import "), path, roots)
        return [library], places
    module, (name, dot, rest) = _module(path), dotted.partition(".")
    names = {f"import {source}{dot}{rest}" for source in module.imports.get(name, [])}
    names |= {f"import {source[:-1]}{dotted}" for source in module.imports.get(EVERYTHING, [])}
    facts = [f"{name} is {source}" for source in module.imports.get(name, [])]
    if name == EVERYTHING or (_DYNAMIC & {*dotted.split(".")} and not path.is_relative_to(PACKAGE)):
        names |= {*module.definitions, *module.imports}
    for statements in module.definitions.get(name, []), module.effects:
        contents = [statement.contents for statement in statements]
        facts.append(digest([path.name, [tree for tree, _, _ in contents]]) if contents else "")
        for _, used, strings in contents:
            names |= used
            folders = [path.parent, *([] if path.is_relative_to(PACKAGE) else roots)]
            files = (folder / text for text in strings if "." in text for folder in folders)
            facts += [str(file_digest(file)) for file in files if os.path.isfile(file)]
    # Imports that lead in a circle can lengthen a name for ever.
    return facts, [(path, each) for each in names if each.count(".") < 12]


def fingerprint(places: Iterable[Place], roots: Iterable[Path] = ()) -> str:
    """`roots` are the folders, beside those of sys.path, in which a user's imports are found."""
    folders, waiting, facts = tuple(roots), list(places), set()
    seen = set(waiting)
    while waiting:
        found, further = _look(*waiting.pop(), folders)
        facts.update(found)
        waiting += set(further) - seen
        seen.update(further)
    return digest(sorted(facts - {""}))


def imported_fingerprint(dotted: str, roots: Iterable[Path]) -> str:
    """Of what a user's code would import by this name. Of an installed package, its version counts
    and the files on the way to the name, since people reinstall their own under one version."""
    places, library = _resolve(dotted, Path(), roots)
    installed = [Path(entry) for entry in sys.path if entry.endswith("-packages") and library]
    files = [file for folder in installed for file, _ in _find(folder, dotted.split("."))]
    return digest([fingerprint(places, roots), library, [*map(file_digest, files)]])
