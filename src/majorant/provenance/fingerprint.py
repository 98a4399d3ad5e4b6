"""A fingerprint of the code that a function can run, read without importing it.

It covers the syntax tree of the function and of every top-level definition that it reaches by name,
from file to file, in majorant and in the given folders. Comments, docstrings, layout and the
annotations of functions do not count. Where a name might be reached in some other way, more is
covered, never less. Whatever else a job uses is observed while it runs; see `observing`.
"""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from majorant.provenance.digests import Signature, digest, signature
from majorant.provenance.packages import PACKAGE, is_library
from majorant.provenance.remembering import remembered, state_of_source

# In place of a name: all that a file defines, and only what importing it does.
EVERYTHING = "*"
ON_IMPORT = ""
# Code that uses one of these may look names up while it runs.
_DYNAMIC = {
    "globals",
    "vars",
    "eval",
    "exec",
    "modules",
    "__subclasses__",
    "import_module",
    "__import__",
    "run_path",
    "run_module",
    "spec_from_file_location",
}
# Imports that lead in a circle can lengthen a name for ever, so one with so many dots is dropped.
_MOST_DOTS = 12
_Definition = ast.FunctionDef | ast.ClassDef
_Import = ast.Import | ast.ImportFrom
# A file, and a dotted name within it.
Place = tuple[Path, str]


@dataclass(frozen=True)
class Fingerprint:
    """`files` has each file that the digest answers for, with its signature when it was read."""

    digest: str
    files: dict[str, Signature]


@cache
def _is_ours(path: Path) -> bool:
    return path.is_relative_to(PACKAGE)


def _dotted(node: ast.AST) -> str:
    """Return "a.b.c" for such a chain of attributes, and "" for any other expression."""
    if isinstance(node, ast.Attribute):
        owner = _dotted(node.value)
        return owner and f"{owner}.{node.attr}"
    return node.id if isinstance(node, ast.Name) else ""


def _imported(node: _Import) -> Iterator[tuple[str, str]]:
    """Yield each name that an import binds, and the dotted name that it stands for."""
    for alias in node.names:
        if isinstance(node, ast.ImportFrom):
            source = "." * node.level + (f"{node.module}." if node.module else "")
            yield alias.asname or alias.name, source + alias.name
        else:
            top = alias.name.partition(".")[0]
            if alias.asname:
                yield alias.asname, alias.name
            else:
                yield top, top


@cache
def _fields_that_count(kind: type[ast.AST]) -> list[str]:
    """Return the fields of a kind of node that can change what the code does.

    The annotations of a function cannot. Those in a class can, since they make a dataclass.
    """
    left_out = {"ctx", "type_comment", "returns"}
    if kind is ast.arg:
        left_out.add("annotation")
    return [name for name in kind._fields if name not in left_out]


class _Reader:
    """A reader strips a syntax tree, and collects the names and imports that it meets.

    It goes through the tree once, which takes a third as long as `ast.walk` and `ast.dump`.
    """

    def __init__(self) -> None:
        self.names: set[str] = set()
        self.imports: dict[str, str] = {}

    def bare(self, node: Any) -> Any:
        """Return the tree as nested lists, without docstrings and the annotations of functions."""
        kind: Any = type(node)
        if kind is list:
            return [self.bare(item) for item in node]
        if not isinstance(node, ast.AST):
            return node
        if (kind is ast.Name or kind is ast.Attribute) and (dotted := _dotted(node)):
            self.names.add(dotted)
            return dotted
        if isinstance(node, _Definition) and ast.get_docstring(node, clean=False):
            node = copy(node)
            node.body = node.body[1:]
        elif isinstance(node, _Import):
            self.imports |= dict(_imported(node))
        return [kind.__name__, *(self.bare(getattr(node, f)) for f in _fields_that_count(kind))]


@dataclass(eq=False)
class _Statement:
    node: ast.stmt

    @cached_property
    def contents(self) -> tuple[str, set[str]]:
        """Return the digest of its bare syntax tree, and the dotted names that it uses."""
        reader = _Reader()
        tree = digest(repr(reader.bare(self.node)))
        imported = set()
        for head, dot, rest in (name.partition(".") for name in reader.names):
            if head in reader.imports:
                imported.add(f"import {reader.imports[head]}{dot}{rest}")
        return tree, reader.names | imported


class _Module:
    """What each top-level name of a file is bound to, and what counts whichever name is used."""

    def __init__(self, path: Path) -> None:
        self.imports: dict[str, list[str]] = defaultdict(list)
        self.definitions: dict[str, list[_Statement]] = defaultdict(list)
        self.effects: list[_Statement] = []
        state_of_source()  # It must be older than all that is read.
        self.signature = signature(path)
        stub = path.with_suffix(".pyi")
        source = stub if stub.is_file() and _is_ours(path) else path
        tree = ast.parse(source.read_bytes(), path)
        statements = tree.body[1:] if ast.get_docstring(tree) else tree.body
        for node in statements:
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
        """Return the names that a statement defines, or none if it may do anything else."""
        if isinstance(node, _Definition):
            return [node.name]
        if not isinstance(node, ast.Assign | ast.AnnAssign):
            return []
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        parts = [part for t in targets for part in (t.elts if isinstance(t, ast.Tuple) else [t])]
        names = [part.id for part in parts if isinstance(part, ast.Name)]
        return names if len(names) == len(parts) else []

    def _may_register(self, node: ast.stmt, path: Path) -> bool:
        """Return whether defining it calls a user's own code, which may put it in some registry."""
        if _is_ours(path):
            return False
        calls = getattr(node, "decorator_list", []) or [getattr(node, "value", None)]
        called = [call.func if isinstance(call, ast.Call) else call for call in calls if call]
        heads = [_dotted(each).partition(".")[0] for each in called]
        sources = [source for head in heads for source in self.imports.get(head, [])]
        if any(head in self.definitions for head in heads):
            return True
        return any(
            source.startswith(".") or not is_library(source.partition(".")[0]) for source in sources
        )


_module = cache(_Module)


def _find(folder: Path, parts: list[str]) -> list[Place]:
    """Return where a dotted name leads from a folder: each package on the way, and its module."""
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


@cache
def _find_ours(dotted: str) -> list[Place]:
    state_of_source()  # It must be older than all that is found.
    return _find(PACKAGE, dotted.split(".")[1:])


def _resolve(dotted: str, importer: Path, roots: Iterable[Path]) -> list[Place]:
    """Return the source behind an imported name, if it is in majorant or in one of the roots."""
    parts = dotted.lstrip(".").split(".")
    dots, top = len(dotted) - len(dotted.lstrip(".")), parts[0]
    if dots:
        return _find(importer.parents[dots - 1], parts)
    if top == PACKAGE.name:
        return _find_ours(dotted)
    if _is_ours(importer):
        return []
    for root in roots:
        if (root / f"{top}.py").is_file() or any((root / top).glob("*.py")):
            return [place for place in _find(root, parts) if place[0] != root / "__init__.py"]
    return []


def _is_dynamic(path: Path, dotted: str) -> bool:
    """Return whether a user's code looks names up while it runs."""
    return not _is_ours(path) and not _DYNAMIC.isdisjoint(dotted.split("."))


@cache
def _imported_files(path: Path, roots: tuple[Path, ...]) -> list[Place]:
    """Return the user's files that a user's module imports.

    A user's module may change another just by being imported, so that always counts.
    """
    if _is_ours(path):
        return []
    sources = (source for bound in _module(path).imports.values() for source in bound)
    files = {file for source in sources for file, _ in _resolve(source, path, roots)}
    return [(file, ON_IMPORT) for file in files if not _is_ours(file)]


def _look(path: Path, dotted: str, roots: tuple[Path, ...]) -> tuple[list[str], list[Place]]:
    """Return the facts that a name adds to a digest, and the places to which it leads.

    A name such as "import a.b" stands for what that import brings in.
    """
    if dotted.startswith("import "):
        return [], _resolve(dotted.removeprefix("import "), path, roots)
    module = _module(path)
    name, dot, rest = dotted.partition(".")
    names = {f"import {source}{dot}{rest}" for source in module.imports.get(name, [])}
    if name != ON_IMPORT:
        names |= {f"import {source[:-1]}{dotted}" for source in module.imports.get(EVERYTHING, [])}
    facts = [f"{name} is {source}" for source in module.imports.get(name, [])]
    if name == EVERYTHING or _is_dynamic(path, dotted):
        names |= {*module.definitions, *module.imports}
    for statements in module.definitions.get(name, []), module.effects:
        contents = [statement.contents for statement in statements]
        if contents:
            facts.append(digest([path.name, [tree for tree, _ in contents]]))
        for _, used in contents:
            names |= used
    further = [(path, each) for each in names if each.count(".") < _MOST_DOTS]
    return facts, further + _imported_files(path, roots)


class _Node:
    """A place in the graph of names. There is one object for each, so sets of them are quick."""

    def __init__(self, path: Path, dotted: str, roots: tuple[Path, ...]) -> None:
        self.file, self.is_ours = str(path), _is_ours(path)
        self.is_dynamic = _is_dynamic(path, dotted)
        self.facts, self._further = _look(path, dotted, roots)
        self.signature = _module(path).signature
        self._roots = roots

    @cached_property
    def neighbours(self) -> set["_Node"]:
        return {_node_at(place, self._roots) for place in self._further}


_node = cache(_Node)


def _node_at(place: Place, roots: tuple[Path, ...]) -> _Node:
    """Our own code imports nothing from a user's roots, so all studies share its nodes."""
    path, dotted = place
    return _node(path, dotted, () if _is_ours(path) else roots)


def fingerprint(places: Iterable[Place], roots: Iterable[Path] = ()) -> Fingerprint:
    """Return the fingerprint of all the code that can be reached from these places.

    `roots` are the folders in which a user's imports are looked for.
    """
    starts, folders = frozenset(places), tuple(roots)
    if starts and all(_is_ours(path) for path, _ in starts):
        return _of_our_code(starts)
    return _fingerprint_from(frozenset(_node_at(place, folders) for place in starts))


@cache
def _of_our_code(places: frozenset[Place]) -> Fingerprint:
    def compute() -> dict[str, Any]:
        return vars(_fingerprint_from(frozenset(_node_at(place, ()) for place in places)))

    return Fingerprint(**remembered(sorted([str(path), name] for path, name in places), compute))


@cache
def _fingerprint_from(starts: frozenset[_Node]) -> Fingerprint:
    seen, waiting = set(starts), list(starts)
    while waiting:
        new = waiting.pop().neighbours - seen
        seen |= new
        waiting += new

    facts = {fact for node in seen for fact in node.facts}
    dynamic_files = {node.file for node in seen if node.is_dynamic}
    if dynamic_files:  # Any name of any of the user's modules may then be in use.
        seen = {node for node in seen if node.is_ours or node.file in dynamic_files}
    return Fingerprint(digest(sorted(facts)), {node.file: node.signature for node in seen})


def fingerprint_of_import(dotted: str, roots: Iterable[Path]) -> Fingerprint:
    """Return the fingerprint of what a user's code would import by this name."""
    return fingerprint(_resolve(dotted, Path(), roots), roots)


def combined(*parts: Fingerprint) -> Fingerprint:
    files = {file: found for part in parts for file, found in part.files.items()}
    return Fingerprint(digest([part.digest for part in parts]), files)


def forget_sources() -> None:
    """Forget the files that were read, as a process that outlives an edit must."""
    state_of_source.cache_clear()
    for cached in _module, _find_ours, _imported_files, _node, _fingerprint_from, _of_our_code:
        cached.cache_clear()
