"""A cache of machine code that follows all that is compiled into a kernel.

numba's own looks at the kernel's file alone. So it keeps a caller whose callee has changed, or one
into which it froze an old value of an imported constant. Here an entry is named by the code and the
values that the kernel reaches when it is compiled, and is checked before it is loaded.
"""

import hashlib
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

# Libraries whose functions numba knows by name, and compiles from its own source.
_KNOWN_TO_NUMBA = {"numba", "numpy", "math", "cmath", "builtins", "operator", "random"}
# In seconds, for another process to compile a kernel. The slowest takes a third of this.
_LONGEST_WAIT = 60
_COMPILER = Path(__file__).with_name("compiled.py").read_bytes() + np.__version__.encode()


def _code_and_inner(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_and_inner(constant)


def _of_function(function: FunctionType, seen: set[Any]) -> Iterator[bytes]:
    codes = list(_code_and_inner(function.__code__))
    names = sorted({name for code in codes for name in code.co_names})
    for code in codes:
        yield code.co_code + repr([code.co_names, code.co_varnames]).encode()
        constants = [each for each in code.co_consts if not isinstance(each, CodeType)]
        yield from _contents(constants, names, seen)
    used = [function.__globals__[name] for name in names if name in function.__globals__]
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    yield from _contents([used, enclosed, function.__defaults__], names, seen)


def _contents(value: Any, names: list[str], seen: set[Any]) -> Iterator[bytes]:
    """All that numba can take from a value. `names` are the attributes that the code mentions."""
    if isinstance(value, ModuleType):
        key = value.__name__, tuple(names)
        if key not in seen and value.__name__.partition(".")[0] not in _KNOWN_TO_NUMBA:
            seen.add(key)
            yield from _contents([vars(value).get(name) for name in names], names, seen)
    elif isinstance(value, tuple | list):
        yield f"{type(value).__name__} {len(value)} {getattr(value, '_fields', '')}".encode()
        for item in value:
            yield from _contents(item, names, seen)
    elif isinstance(value, frozenset):
        yield repr(sorted(map(repr, value))).encode()
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape}".encode() + value.tobytes()
    elif hasattr(value, "py_func") or hasattr(value, "_dispatcher"):  # a kernel, or a ufunc
        dispatcher = getattr(value, "_dispatcher", value)
        for option, setting in sorted(dispatcher.targetoptions.items()):
            yield f"{option} {sorted(setting) if isinstance(setting, set) else setting}".encode()
        yield from _contents(dispatcher.py_func, names, seen)
    elif isinstance(value, FunctionType):
        yield f"{value.__module__} {value.__qualname__}".encode()
        if value not in seen and str(value.__module__).partition(".")[0] not in _KNOWN_TO_NUMBA:
            seen.add(value)
            yield from _of_function(value, seen)
    elif isinstance(value, type):
        yield f"{value} {getattr(value, '_fields', '')}".encode()
        yield repr(getattr(value, "__members__", "")).encode()
        yield from _contents(getattr(value, "_field_defaults", {}), names, seen)
    else:
        # A text that holds an address differs in each process, so that nothing stale is loaded.
        yield repr(value).encode()


class _CheckedEntries:
    """numba's files, with each entry under its full name and beside its checksum."""

    def __init__(self, files: Any, function: Callable[..., Any], folder: str) -> None:
        self.files, self.function, self.folder = files, function, folder
        self._turn: Any = None

    def _full_key(self, key: Any) -> tuple[Any, str]:
        compiled = hashlib.sha256(_COMPILER)
        for piece in _contents(self.function, [], set()):
            compiled.update(piece + b"\0")
        return key, compiled.hexdigest()

    def load(self, key: Any) -> Any:
        """None tells numba to compile. If another process is doing that, wait for its result."""
        full_key = self._full_key(key)
        if (entry := self._stored(full_key)) is not None:
            return entry
        from filelock import FileLock  # Only a first call needs it.

        name = f"{self.function.__module__}.{self.function.__name__}.nblock"
        self._turn = self._turn or FileLock(Path(self.folder, name), timeout=_LONGEST_WAIT)
        with suppress(OSError):
            self._turn.acquire()
        if (entry := self._stored(full_key)) is not None:
            self._turn.release(force=True)
        return entry

    def _stored(self, full_key: Any) -> Any:
        # Damaged bytes can make pickle raise anything. The kernel is then compiled again.
        with suppress(Exception):
            name, checksum, content = self.files.load(full_key)
            if name == full_key and checksum == hashlib.sha256(content).digest():
                return pickle.loads(content)
        return None

    def save(self, key: Any, entry: Any) -> None:
        from filelock import FileLock

        full_key, content = self._full_key(key), dumps(entry)
        checked = full_key, hashlib.sha256(content).digest(), content
        # Without a lock, two processes can each write half of an entry in the index.
        with suppress(OSError), FileLock(Path(self.folder, "index.nblock")):
            try:
                self.files.save(full_key, checked)
            except Exception:  # The index is damaged.
                self.files.flush()
                self.files.save(full_key, checked)
        if self._turn:
            self._turn.release(force=True)

    def flush(self) -> None:
        self.files.flush()


def _numbas_cache(function: Callable[..., Any]) -> Any:
    """In MAJORANT_CACHE_DIR, or else where numba would put it: beside the source, or in the home.

    If none of those can be written to, a run's own folder serves. Failing that, this is None.
    """
    config: Any = numba.config
    usual = config.CACHE_DIR
    folders = [os.environ.get("MAJORANT_CACHE_DIR", usual)]
    if os.path.isdir(".snakemake"):
        folders.append(os.path.abspath(".snakemake/numba"))
    try:
        for folder in folders:
            config.CACHE_DIR = folder
            with suppress(RuntimeError):
                return FunctionCache(function)
    finally:
        config.CACHE_DIR = usual
    return None


def keep_on_disk(kernel: Any) -> bool:
    """Give a compiled function its cache. False if numba's private parts are not as expected."""
    cache = _numbas_cache(kernel.py_func)
    if cache is None:
        return True
    if not (hasattr(kernel, "_cache") and hasattr(cache, "_cache_file")):
        return False
    cache._cache_file = _CheckedEntries(cache._cache_file, kernel, cache.cache_path)
    kernel._cache = cache
    return True
