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
_RESTARTS, _MOST_RESTARTS = "MAJORANT_RESTARTS", 20
_compiled: list[object] = []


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

    class NoteCompilation(event.Listener):
        def on_start(self, _: event.Event) -> None:
            pass

        def on_end(self, compilation: event.Event) -> None:
            _compiled.append(compilation)

    event.register("numba:compiler_lock", TakeTurns())
    event.register("numba:compile", NoteCompilation())


def restart_if_compiled() -> None:
    """Start this job again if it has compiled a kernel, so that its numbers come from the cache.

    A kernel that was just compiled can round differently from the same kernel loaded from disk,
    and a bootstrap can turn that last bit into another decision.
    """
    if _compiled:
        restarts = int(os.environ.get(_RESTARTS, 0)) + 1
        if restarts > _MOST_RESTARTS:
            raise OSError(f"compiled kernels are not being kept in {os.environ['NUMBA_CACHE_DIR']}")
        os.execve(sys.executable, sys.orig_argv, os.environ | {_RESTARTS: str(restarts)})


if __name__ == "__main__":
    print(cache_folder(Path(sys.argv[1])))
