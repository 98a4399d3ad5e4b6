import json
import os
import subprocess
import sys

import pytest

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


CALLER = """
import numpy as np
import settings
from callee import inner
from majorant.study import kernel
from settings import SHIFT

@kernel
def outer(x):
    return inner(x) + SHIFT + settings.TABLE[1]

print(outer(1.0), len(outer.stats.cache_hits))
"""


@pytest.fixture
def call(tmp_path):
    (tmp_path / "caller.py").write_text(CALLER)
    (tmp_path / "settings.py").write_text(
        "import numpy\nSHIFT, TABLE = 10, numpy.array([0, 100])\n"
    )
    (tmp_path / "callee.py").write_text(
        "from majorant.study import kernel\n@kernel\ndef inner(x):\n    return 2 * x\n"
    )

    def call(before=""):
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        environment.pop("MAJORANT_CACHE_DIR", None)
        command = [sys.executable, "-B", "-c", f"{before}\nimport caller"]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        return done.stdout.strip() + done.stderr

    return call


def test_the_cache_follows_all_that_is_compiled_into_a_kernel(tmp_path, call):
    assert [call(), call()] == ["112.0 0", "112.0 1"]
    for file, old, new, expected in [
        ("settings.py", "10,", "20,", "122.0 0"),
        ("settings.py", "100", "200", "222.0 0"),
        ("callee.py", "2 *", "3 *", "223.0 0"),
    ]:
        (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
        assert call() == expected


NAMES_OF_ENTRIES = """
import gc, sys
from numba.core.dispatcher import Dispatcher
from majorant.densities import estimates
estimates.CERTIFIED_GAP *= float(sys.argv[1])
from majorant import *
for each in gc.get_objects():
    if isinstance(each, Dispatcher) and each.__module__.startswith("majorant"):
        print(each.__module__, each.__name__, each._cache._cache_file._full_key(None)[1])
"""


def test_our_own_entries_are_named_by_their_constants_and_by_nothing_accidental():
    command = [sys.executable, "-c", NAMES_OF_ENTRIES]
    first, again, edited = (
        set(subprocess.check_output([*command, factor], text=True).splitlines()) for factor in "112"
    )
    assert first == again and len(first) > 50
    changed = {line.split()[0] for line in first - edited}
    assert "majorant.shape.paper.split" in changed and "majorant.isotonic.hull" not in changed


def test_a_damaged_entry_is_compiled_again(tmp_path, call):
    def flipped(content):
        return content[:2000] + bytes(50) + content[2050:]

    call()
    for pattern, damage in (
        ("*.nbi", lambda b: b[:40]),
        ("*.nbc", lambda b: b[:99]),
        ("*.nbc", flipped),
    ):
        for path in tmp_path.rglob(pattern):
            path.write_bytes(damage(path.read_bytes()))
        assert call() == "112.0 0"
    assert call() == "112.0 1"


def test_a_numba_with_other_private_parts_is_slow_and_says_so(call):
    printed = call(
        "from numba.core.caching import Cache\nCache.__init__ = lambda self, function: None"
    )
    assert printed.startswith("112.0 0") and "compiles its kernels again" in printed


def test_compiling_is_no_input_of_a_job(call):
    """Otherwise emptying the cache would make a shard stale."""
    observed = """
from majorant.study import kernel
from majorant.provenance.fingerprint import fingerprint
from majorant.provenance.observing import Observer
with Observer(fingerprint([]), roots=[]) as observer:
    import caller
    caller.outer(1)
print(observer.reads().files)
"""
    call()  # It leaves the cache's locks behind, which the next compilation opens.
    assert call(observed).splitlines() == ["112.0 1", "{}"]
