"""Times every method beside its peer, at its usual n and ten times that, and prints a table.

    ./run python benchmarks/run.py [WORD]    only the cases whose name holds WORD

Each case runs in a process of its own, so that its peak memory is its own.
"""

import multiprocessing
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import baselines
import comparisons
import experiments
import numpy as np

import majorant
from majorant.common.resampling import sorted_uniforms
from majorant.shape.paper.kernel_estimate import kernel_density, kernel_estimate
from majorant.uniformity.statistics import penalized_statistics

HAS_KDE1D = find_spec("pyvinecopulib") is not None
RNG = np.random.default_rng(1)
# Our seconds, and a function for the peer's, which runs after our memory has been read.
Timing = tuple[float, Callable[[], float | None] | None]


def seconds(work: Callable[[], object]) -> float:
    """The least time of a call, over up to 200 calls or 2 s, after one that warms up."""
    work()
    times: list[float] = []
    while len(times) < 200 and sum(times) < 2:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def null_replicate(n: int) -> Timing:
    def ours() -> object:
        return penalized_statistics(sorted_uniforms(500, n, RNG), 0.2, False)

    def peer() -> object:
        return [baselines.penalized_statistics(np.sort(RNG.random(n)), 0.2) for _ in range(500)]

    x = sorted_uniforms(1, n, RNG)
    assert np.allclose(
        np.ravel(penalized_statistics(x, 0.2, False)), baselines.penalized_statistics(x[0], 0.2)
    )
    return seconds(ours) / 500, lambda: seconds(peer) / 500


def _inspections(n: int) -> tuple[np.ndarray, np.ndarray]:
    times = RNG.uniform(0, 2, n)
    return times, (RNG.exponential(size=n) < times).astype(float)


def one_interval(n: int) -> Timing:
    data = _inspections(n)
    peer = partial(
        baselines.current_status_interval, *data, 0.7, majorant.banerjee_wellner.ppf(0.95)
    )

    def ours() -> tuple[float, float]:
        return majorant.current_status(*data).confidence_interval(0.7, law="banerjee-wellner")

    assert np.allclose(ours(), peer())
    return seconds(ours), lambda: seconds(peer)


def all_intervals(n: int) -> Timing:
    times, status = _inspections(n)
    warnings.simplefilter("ignore", majorant.ValidityWarning)  # some times are at the edges
    return seconds(lambda: majorant.current_status(times, status).confidence_interval(times)), None


def fit(shape: str, n: int) -> Timing:
    draw = RNG.normal if shape == "log-concave" else RNG.exponential
    samples = draw(size=(int(np.clip(200_000 // n, 2, 20)), n))
    ours = seconds(lambda: [majorant.fit_density(x, shape) for x in samples]) / len(samples)
    has_peer = shape == "log-concave" and n < 10**6
    return ours, partial(baselines.logcondens_seconds, samples) if has_peer else None


def held_out_density(n: int) -> Timing:
    halves = np.sort(RNG.normal(size=(4, 2, n // 2)))

    def ours() -> list[np.ndarray]:
        return [kernel_density(kernel_estimate(x, -np.inf, np.inf), y) for x, y in halves]

    def peer() -> list[np.ndarray]:
        return [baselines.kde1d_density(x, y, (None, None)) for x, y in halves]

    def timed_peer() -> float:
        assert np.median(np.abs(np.subtract(ours(), peer()))) < 1e-3
        return seconds(peer) / len(halves)

    return seconds(ours) / len(halves), timed_peer if HAS_KDE1D else None


def replicate(names: list[str], replicates: int, _: int) -> Timing:
    peer = partial(experiments.release_seconds, replicates, names)
    ours = experiments.seconds(experiments.ROOT, replicates, names)
    return ours, peer if HAS_KDE1D or "split" not in names else None


def shape_test_on_two_workers(n: int) -> Timing:
    """The sample is far from decreasing, so that no stopping rule spares a resample."""
    x = RNG.gamma(2, size=n)

    def on(workers: int) -> float:
        test = partial(majorant.shape_test, x, "decreasing", n_resamples=999, rng=1)
        return seconds(partial(test, workers=workers))

    return on(2), partial(on, 1)


def aging_statistic(n: int) -> Timing:
    x = RNG.lognormal(size=n)
    return seconds(lambda: majorant.aging_test(x, method="asymptotic")), lambda: seconds(
        lambda: np.sort(x)
    )


def k_statistic(n: int) -> Timing:
    x = RNG.exponential(size=n)
    return seconds(lambda: majorant.mean_test(x, 1 - 2 / n**0.5)), None


def k_bound(n: int) -> Timing:
    x = RNG.exponential(size=n)
    peer = partial(seconds, lambda: baselines.dirichlet_bound(x, RNG))
    return seconds(lambda: majorant.mean_lower_bound(x)), peer if n <= 10_000 else None


def simulate_overhead(n: int) -> Timing:
    peer = partial(seconds, lambda: comparisons.bare_loop(n))
    return seconds(lambda: comparisons.simulated(n, 1)), peer


def simulate_on_two_cores(n: int) -> Timing:
    peer = partial(seconds, lambda: comparisons.simulated(n, 1))
    return seconds(lambda: comparisons.simulated(n, 2)), peer


def performance_measures(n: int) -> Timing:
    frame = comparisons.three_methods(n)
    return seconds(lambda: majorant.performance(frame, 0, reference="a")), None


def command(arguments: str, n: int) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        with Path(folder, "data.csv").open("w") as file:
            file.write("x\n")
            for _ in range(n // 10_000):
                file.writelines(f"{value}\n" for value in RNG.exponential(size=10_000).tolist())
        words = [sys.executable, "-m", "majorant", *arguments.split()]
        return seconds(
            lambda: subprocess.run(words, cwd=folder, check=True, capture_output=True)
        ), None


class Case(NamedTuple):
    """`sizes` maps each n to its target, if any: seconds at most, or "×" a speed-up at least."""

    name: str
    timing: Callable[[int], Timing]
    sizes: dict[int, str]
    peer: str = ""


_LARGE = dict.fromkeys([10**4, 10**5, 10**6], "")
_RELEASE = f"release {experiments.RELEASE}"
CASES = [
    Case("Null replicate of P and D", null_replicate, {100: "15×", 1000: ""}, "SciPy"),
    Case("Fit and one interval", one_interval, {10**4: "10×", 10**5: ""}, "SciPy"),
    Case("Intervals at all times", all_intervals, {10**5: "20 s", 10**6: ""}),
    Case(
        "Log-concave fit",
        partial(fit, "log-concave"),
        {100: "50×", 1000: "50×"} | _LARGE | {10**4: "50×"},
        "logcondens",
    ),
    Case("Decreasing fit", partial(fit, "decreasing"), {1000: ""} | _LARGE),
    Case("2-monotone fit", partial(fit, "convex"), {1000: "0.0005 s"} | _LARGE),
    Case(
        "Completely monotone fit", partial(fit, "completely-monotone"), {1000: "0.003 s"} | _LARGE
    ),
    Case("Kernel estimate of a split", held_out_density, {100: "", 1000: ""}, "Kde1d"),
    Case("Replicate of `split`", partial(replicate, ["split"], 4), {0: "8×"}, _RELEASE),
    Case(
        "Replicate of the four bootstraps",
        partial(replicate, ["decreasing", "convex", "completely_monotone", "log_concave"], 10),
        {0: "1.5×"},
        _RELEASE,
    ),
    Case("`shape_test` on two workers", shape_test_on_two_workers, {10**5: "1.7×"}, "one worker"),
    Case("Aging statistic", aging_statistic, {10**6: "0.334×", 10**7: ""}, "one sort"),
    Case("K", k_statistic, {10**6: "1 s", 10**7: ""}),
    Case(
        "Lower bound by K",
        k_bound,
        {1000: "25×", 10**4: "", 10**5: "1 s", 10**6: ""},
        "Dirichlet draws",
    ),
    Case("`simulate`, a method of 1 ms", simulate_overhead, {2000: "0.77×"}, "a bare loop"),
    Case("`simulate` on two cores", simulate_on_two_cores, {5000: "1.7×"}, "one core"),
    Case("`performance` of three methods", performance_measures, {10**6: ""}),
    Case("`majorant --help`", partial(command, "--help"), {0: "0.5 s"}),
    Case("`majorant mean`", partial(command, "mean data.csv"), {10**6: "", 10**7: ""}),
    Case(
        "Dry run of `precise`",
        partial(command, "reproduce --dry-run --config scale=precise"),
        {0: "60 s"},
    ),
]


def _shown(time: float) -> str:
    scale, unit = (1, "s") if time >= 1 else (1e3, "ms") if time >= 1e-3 else (1e6, "µs")
    return f"{time * scale:.3g} {unit}"


def report(case: Case, n: int) -> None:
    ours, timed_peer = case.timing(n)
    who = (
        resource.RUSAGE_CHILDREN
        if getattr(case.timing, "func", None) is command
        else resource.RUSAGE_SELF
    )
    megabytes = resource.getrusage(who).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    peer, target = timed_peer() if timed_peer else None, case.sizes[n]
    if target.endswith("×"):
        met = (
            "no peer" if peer is None else "met" if peer / ours >= float(target[:-1]) else "MISSED"
        )
        target = f"≥ {target}, {met}"
    elif target:
        limit = float(target[:-2])
        target = f"≤ {_shown(limit)}, {'met' if ours <= limit else 'MISSED'}"
    compared = [f"{_shown(peer)}, {case.peer}", f"{peer / ours:.3g}×"] if peer else ["", ""]
    fields = [
        case.name,
        f"{n:,}" if n else "",
        _shown(ours),
        *compared,
        target,
        f"{megabytes:,.0f}",
    ]
    print(f"| {' | '.join(fields)} |", flush=True)


if __name__ == "__main__":
    print(
        "| Case | n | Time | Peer | Speed-up | Target | Peak MB |\n|---|--:|--:|--:|--:|---|--:|",
        flush=True,
    )
    for case in CASES:
        for n in case.sizes if " ".join(sys.argv[1:]).lower() in case.name.lower() else []:
            process = multiprocessing.get_context("spawn").Process(target=report, args=(case, n))
            process.start()
            process.join()
            if process.exitcode:
                sys.exit(f"{case.name} failed at n = {n}")
