"""Times this commit beside the last release, each in a fresh clone, and prints a table.

    ./run python benchmarks/release.py FOLDER [CASE…]

The clones and their results are left in FOLDER. The cases are `first-calls`, `default`, `redraw`,
`rerun` and `paper`; `rerun` needs `default` to have run in the same folder. With none named, all
but `paper` are run. Both versions use the libraries of the present environment.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

ROOT, RELEASE = Path(__file__).parents[1], "744bfdd"
CORES = 2

_SAMPLE = """
import numpy as np, majorant as m
from scipy import stats
x = np.random.default_rng(1).beta(1, 3, 100)
flags = np.arange(100) % 3 > 0
"""
FIRST_CALLS = [
    "m.uniformity_test(x)",
    "m.trend_test(x)",
    "m.penalized_density(x)",
    "m.current_status(x, flags).confidence_interval(0.2)",
    "m.monotone_regression(x, x[::-1]).confidence_interval(0.2)",
    "m.monotone_density(x).confidence_interval(0.2)",
    "m.monotone_hazard(x, flags).confidence_interval(0.2)",
    "m.panel_count(np.arange(100), x, flags).confidence_interval(0.2)",
    "m.fit_density(x, 'decreasing')",
    "m.shape_test(x, 'decreasing')",
    "m.shape_test(x, 'log-concave')",
    "m.shape_test(x, 'convex')",
    "m.aging_test(x)",
    "m.aging_transition(x)",
    "m.mean_test(x)",
    "m.mean_lower_bound(x)",
    "m.mean_upper_bound(x, maximum=1)",
    "m.mean_interval(x, maximum=1)",
    "m.plot(m.banerjee_wellner)",
    "m.sample_size(lambda x: m.mean_test(x, 0.2).pvalue, stats.uniform(), rng=1)",
    "m.power_table({'least': np.min}, {'uniform': stats.uniform()}, 2, replicates=9)",
]
# A name, and how to find its seconds in a clone.
Timing = tuple[str, Callable[[Path], float]]


def clone(commit: str, folder: Path) -> Path:
    if not folder.exists():
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder, check=True)
        subprocess.run([sys.executable, "-m", "compileall", "-q", "src"], cwd=folder, check=True)
    return folder


def seconds(tree: Path, arguments: list[str], cache: Path | str) -> float:
    """Run Python in a clone, with that clone's package. What it prints goes to a log there."""
    environment = os.environ | {"PYTHONPATH": str(tree / "src"), "NUMBA_CACHE_DIR": str(cache)}
    for name in "MAJORANT_CACHE_DIR", "MAJORANT_DATA_DIR":
        environment.pop(name, None)
    command = [sys.executable, *arguments]
    with (tree / "benchmark.log").open("a") as log:
        start = time.perf_counter()
        subprocess.run(command, cwd=tree, env=environment, stdout=log, stderr=log, check=True)
        return time.perf_counter() - start


def first_call(call: str) -> Timing:
    def on_an_empty_cache(tree: Path) -> float:
        with tempfile.TemporaryDirectory() as cache:
            return seconds(tree, ["-c", _SAMPLE + call], cache)

    return f"`{call.removeprefix('m.')}`", on_an_empty_cache


def workflow(name: str, *arguments: str) -> Timing:
    command = ["-m", "snakemake", "--cores", str(CORES), *arguments]
    return name, lambda tree: seconds(tree, command, tree.with_name(f"{tree.name}-cache"))


CASES = {
    "first-calls": [first_call(call) for call in FIRST_CALLS],
    "default": [workflow("The default run")],
    "redraw": [workflow("`redraw`", "redraw")],
    "rerun": [workflow("A run with nothing to do")],
    "paper": [workflow("`scale=paper`", "--config", "scale=paper")],
}


def _row(name: str, ours: float, theirs: float) -> str:
    return f"| {name} | {ours:,.1f} s | {theirs:,.1f} s | {theirs / ours:.2f}× |"


def rows(folder: Path, cases: list[str]) -> Iterator[str]:
    here = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    present, release = clone(here, folder / "present"), clone(RELEASE, folder / "release")
    yield f"| Case | Time | Release {RELEASE} | Speed-up |\n|---|--:|--:|--:|"
    for case in cases:
        total = total_of_release = 0.0
        for name, timing in CASES[case]:
            ours, theirs = timing(present), timing(release)
            yield _row(name, ours, theirs)
            total += ours
            total_of_release += theirs
        if len(CASES[case]) > 1:
            yield _row("All of these", total, total_of_release)


if __name__ == "__main__":
    if len(sys.argv) < 2 or set(sys.argv[2:]) - set(CASES):
        sys.exit(__doc__)
    named = sys.argv[2:] or [case for case in CASES if case != "paper"]
    for row in rows(Path(sys.argv[1]).resolve(), named):
        print(row, flush=True)
