"""Packages that import each of their names on first use."""

import ast
from importlib import import_module
from pathlib import Path
from typing import Any


def export_stub(namespace: dict[str, Any]) -> None:
    """Give a package the names that its `__init__.pyi` imports, which type checkers read too."""
    stub = ast.parse(Path(namespace["__file__"]).with_suffix(".pyi").read_bytes())
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    homes = {alias.name: str(node.module) for node in imports for alias in node.names}

    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
        home = import_module(homes[name])
        namespace[name] = getattr(home, name, None) or import_module(f"{homes[name]}.{name}")
        return namespace[name]

    namespace.update(__all__=list(homes), __getattr__=find, __dir__=lambda: sorted(homes))
