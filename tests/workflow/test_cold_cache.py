import os
import subprocess
import sys

JOB = """
from pathlib import Path
from majorant.pipeline import kernel_cache
kernel_cache.share_cache(Path())
from majorant.common.resampling import _partial_sums, np, sorted_uniforms
sorted_uniforms(1, 2, np.random.default_rng(0))
kernel_cache.restart_if_compiled()
print(len(_partial_sums.stats.cache_hits), len(_partial_sums.stats.cache_misses))
"""


def test_jobs_that_start_cold_together_all_end_on_cached_kernels(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", JOB]
    jobs = [subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) for _ in range(4)]
    assert [job.communicate()[0].split() for job in jobs] == [[b"1", b"0"]] * 4
