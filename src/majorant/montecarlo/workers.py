"""Running tasks in other processes, with the caller's code as it is in the caller's memory."""

import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from types import ModuleType
from typing import Any

from threadpoolctl import threadpool_limits

from majorant.provenance.digests import signature
from majorant.provenance.packages import PACKAGE, is_installed, is_library


def _editable_modules() -> dict[ModuleType, str]:
    """Return the loaded modules that are neither ours nor installed, with their files."""
    found = {}
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and file.endswith(".py") and module.__name__ == name:
            is_ours = name.partition(".")[0] == PACKAGE.name
            if not is_installed(file) and not is_ours:
                found[module] = file
    return found


def _pickled(work: Any) -> bytes:
    """Return the work as bytes that a worker can load.

    A user's own modules are sent whole, as a notebook's functions are. A worker that imported them
    would miss whatever the user has changed in them since.
    """
    import cloudpickle

    registered = cloudpickle.list_registry_pickle_by_value()
    own = [
        module
        for module in _editable_modules()
        if not is_library(module.__name__.partition(".")[0]) and module.__name__ not in registered
    ]
    for module in own:
        cloudpickle.register_pickle_by_value(module)
    try:
        return cloudpickle.dumps(work)
    except (TypeError, pickle.PicklingError):
        pass  # They hold something that cannot be sent, so the workers import them.
    finally:
        for module in own:
            cloudpickle.unregister_pickle_by_value(module)
    try:
        return cloudpickle.dumps(work)
    except (TypeError, pickle.PicklingError) as error:
        raise ValueError(f"these functions cannot go to workers ({error}); use workers=1") from None


_unpickled = lru_cache(maxsize=1)(pickle.loads)


def _do(work: bytes, task: tuple[Any, ...]) -> Any:
    return _unpickled(work)(*task)


def in_order(
    work: Callable[..., Any], tasks: Sequence[tuple[Any, ...]], workers: int
) -> Iterator[Any]:
    """Yield the result of `work(*task)` for each task.

    BLAS rounds by its number of threads, so it has one however many workers there are.
    """
    if workers == 1:
        with threadpool_limits(1):
            yield from (work(*task) for task in tasks)
        return
    from joblib import Parallel, delayed, parallel_config

    # joblib keeps its workers for the next call, unless their start-up differs. After an edit to a
    # module that they may have imported, it must.
    files = sorted(_editable_modules().values())
    # So the files' signatures are given to an initializer, `len`, which does nothing with them.
    start: dict[str, Any] = {"initializer": len, "initargs": ([*map(signature, files)],)}
    with parallel_config("loky", inner_max_num_threads=1, **start):
        parallel, pickled = Parallel(workers, return_as="generator", batch_size=1), _pickled(work)
        yield from parallel(delayed(_do)(pickled, task) for task in tasks)
