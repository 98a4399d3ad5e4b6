"""A numba cache that cannot go stale, and that many jobs can fill at once.

numba keeps a compiled caller when a callee in another file changes, so the cache's folder is named
by the sources of all kernels. The choice affects a whole process: it belongs to the pipeline,
`./run` and the tests, never to `import majorant`.
"""

import hashlib
import os
import sys
from pathlib import Path

_PREFIX = "majorant-"


def cache_folder(default_parent: Path) -> Path:
    """The folder for today's kernels, under NUMBA_CACHE_DIR if that is set."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        source = path.read_bytes()
        if path.name == "compiled.py" or b"kernel\ndef " in source:
            digest.update(source)
    parent = Path(os.environ.get("NUMBA_CACHE_DIR") or default_parent).absolute()
    if parent.name.startswith(_PREFIX):
        parent = parent.parent
    return parent / f"{_PREFIX}{digest.hexdigest()[:16]}"


def share_cache(default_parent: Path) -> None:
    """Use that folder, and take turns to compile. Call this before importing numba.

    Without the lock, two processes can each write half of an entry in numba's index.
    """
    folder = cache_folder(default_parent)
    folder.mkdir(parents=True, exist_ok=True)
    os.environ["NUMBA_CACHE_DIR"] = str(folder)

    from filelock import FileLock
    from numba.core import event

    lock = FileLock(folder / "lock")

    class TakeTurns(event.Listener):
        def on_start(self, _: event.Event) -> None:
            lock.acquire()

        def on_end(self, _: event.Event) -> None:
            lock.release()

    event.register("numba:compiler_lock", TakeTurns())


if __name__ == "__main__":
    print(cache_folder(Path(sys.argv[1])))
