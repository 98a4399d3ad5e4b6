import json
import os
import subprocess
import sys

FIT = """
import json, sys
import numpy as np
from numba.core import event
from majorant import fit_density

bits = {}
with event.install_recorder("numba:compile") as compilations:
    for shape in sys.argv[1:]:
        rng, order = np.random.default_rng(0), int(shape) if shape.isdigit() else shape
        fits = [fit_density(rng.gamma(0.9, size=n), order) for n in range(20, 2000, 97)]
        bits[shape] = [np.hstack(list(vars(fit).values())).tobytes().hex() for fit in fits]
print(json.dumps([bits, bool(compilations.buffer)]))
"""
SHAPES = ["decreasing", "convex", "3", "10", "completely-monotone", "log-concave"]


def fit_in_new_process(cache, shapes):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    command = [sys.executable, "-c", FIT, *shapes]
    return json.loads(subprocess.check_output(command, env=environment))


def test_fits_have_the_same_bits_on_a_cold_cache_and_a_warm_one(tmp_path):
    cold, compiled = fit_in_new_process(tmp_path, SHAPES)
    assert compiled
    assert fit_in_new_process(tmp_path, SHAPES[::-1]) == [cold, False]

    # Callers that are compiled against cached callees, and in another order.
    for caller in "ascend", "log_concave_from", "grenander":
        (index,) = tmp_path.rglob(f"*.{caller}-*.nbi")
        index.unlink()
    assert fit_in_new_process(tmp_path, SHAPES[::-1]) == [cold, True]


def test_processes_can_fill_one_cache_at_once(tmp_path):
    script = (
        "import sys, numpy as np; from majorant.isotonic.hull import concave_majorant as hull; "
        "x = np.arange(4, dtype=sys.argv[1]); print(hull(x, np.sqrt(x).astype(x.dtype)).tolist(), "
        "len(hull.stats.cache_hits))"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    for hits in 0, 1:
        commands = [[sys.executable, "-c", script, kind] for kind in ("f8", "f4", "i8")]
        jobs = [
            subprocess.Popen(each, env=environment, stdout=subprocess.PIPE) for each in commands
        ]
        printed = [job.communicate()[0].decode().strip() for job in jobs]
        assert printed == [f"[0, 1, 2, 3] {hits}"] * 2 + [f"[0, 1, 3] {hits}"]
