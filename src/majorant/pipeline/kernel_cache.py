"""A numba cache that cannot go stale.

numba keeps a compiled caller when a callee in another file changes, so the cache's folder is named
by the sources of all kernels. The choice affects a whole process: it belongs to the pipeline,
`./run` and the tests, never to `import majorant`.
"""

import hashlib
import os
import sys
from collections.abc import Iterable
from pathlib import Path

_PREFIX = "majorant-"


def choose_cache(default_parent: Path, studies: Iterable[Path] = ()) -> Path:
    """Use the folder for today's kernels, under NUMBA_CACHE_DIR if that is set. Call this before
    importing numba."""
    digest, package = hashlib.sha256(), Path(__file__).parents[1]
    theirs = [path for folder in studies for path in [*folder.glob("*.py"), *folder.glob("*/*.py")]]
    for path in sorted({*package.rglob("*.py"), *theirs}):
        source = path.read_bytes()
        if path.name == "compiled.py" or b"kernel\ndef " in source or b"cache=True" in source:
            digest.update(source)
    parent = Path(os.environ.get("NUMBA_CACHE_DIR") or default_parent).absolute()
    if parent.name.startswith(_PREFIX):
        parent = parent.parent
    folder = parent / f"{_PREFIX}{digest.hexdigest()[:16]}"
    os.environ["NUMBA_CACHE_DIR"] = str(folder)
    return folder


if __name__ == "__main__":
    print(choose_cache(Path(sys.argv[1])))
