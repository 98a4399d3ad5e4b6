"""The settings of a process that runs a study's code, whether for a job, a replay or a check."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

from majorant.common.files import cache_folder


@contextmanager
def like_a_job() -> Iterator[None]:
    """Enter this before numba is imported.

    BLAS rounds by its number of threads, so it gets one. numba's own `cache=True` can go stale, so
    it gets an empty folder. The cache of `@kernel` cannot, and keeps its place.
    """
    from threadpoolctl import threadpool_limits

    before = dict(os.environ)
    with tempfile.TemporaryDirectory(prefix="majorant-") as scratch, threadpool_limits(1):
        settings = dict.fromkeys(
            ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"
        )
        settings |= {"MAJORANT_CACHE_DIR": cache_folder(), "NUMBA_CACHE_DIR": scratch}
        os.environ.update(settings)
        try:
            yield
        finally:
            for name in settings:
                del os.environ[name]
                if name in before:
                    os.environ[name] = before[name]
