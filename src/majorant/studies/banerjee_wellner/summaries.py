"""The table of 𝔻, and the single samples and curves that the figures show."""

import numpy as np
import pandas as pd

from majorant.common.arrays import Floats
from majorant.isotonic.pooling import isotonic
from majorant.pointwise.models.current_status import current_status
from majorant.pointwise.paper.brownian import grid, path_increments
from majorant.studies.banerjee_wellner import design
from majorant.study import Inputs

# At least this many paths lie above the table's last row.
_FEWEST_BEYOND = 100


def exceedance_table(inputs: Inputs) -> tuple[Floats, Floats, int]:
    """A grid of x, the share of paths with 𝔻 above each, and the paths. Reads a shard at a time."""
    replicates = inputs.replicates("limit")
    (cell,), paths = replicates.cells, replicates.count
    x = np.linspace(0, 5, 501) ** 2
    counts = sum(np.histogram(chunk["D"], [*x, np.inf])[0] for chunk in replicates.chunks(cell))
    return x, np.cumsum(np.flip(counts))[::-1] / paths, paths


def limit_law(inputs: Inputs) -> pd.DataFrame:
    x, sf, paths = exceedance_table(inputs)
    table = pd.DataFrame({"x": x, "sf": sf}).drop_duplicates("sf")
    return table[table["sf"] * paths >= _FEWEST_BEYOND]


def empirical_cdfs(inputs: Inputs) -> pd.DataFrame:
    x = np.linspace(0, 5**0.5, 200) ** 2
    ((_, paths),) = inputs.replicates("method2")
    samples = {cell["distribution"]: found for cell, found in inputs.replicates("method1")}
    drawn = {"Method 1": samples["exponential"]["statistic"], "Method 2": paths["D"]}
    cdfs = {name: np.searchsorted(np.sort(v), x, "right") / len(v) for name, v in drawn.items()}
    return pd.DataFrame({"x": x} | cdfs)


def small_sample(inputs: Inputs) -> pd.DataFrame:
    """Section 2.2's design: n = 30, F exponential, G uniform on (0, 3), and F(t₀) = 2/3.

    The one-sided minorants part from the whole one only if the sums at t₀ lie well above it.
    """
    rng, gap = inputs.rng("small_sample"), 0.0
    while gap < 1.5:
        times = np.sort(rng.uniform(0, 3, 30))
        status = rng.random(30) < design.weibull_cdf(times)
        gap = (status - isotonic(status.astype(float), np.ones(30)))[times <= np.log(3)].sum()
    fit = current_status(times, status, check_direction=False)
    estimates = {"free": fit(times), "constrained": fit.constrained(np.log(3), 2 / 3)(times)}
    return pd.DataFrame({"time": times, "status": status.astype(int)} | estimates)


def one_path(inputs: Inputs) -> pd.DataFrame:
    step = 0.002
    t = grid(step, 2)
    path = np.append(0, np.cumsum(path_increments(np.diff(t**2), step, inputs.rng("one_path"))))
    return pd.DataFrame({"t": t, "path": path - path[len(t) // 2]})


def profile(inputs: Inputs) -> pd.DataFrame:
    fit = design.inspected(3000, inputs.rng("profile"))
    low, high = fit.confidence_interval(design.MEDIAN, design.LEVEL, law=design.LAW)
    thetas = np.union1d(np.linspace(1.5 * low - high / 2, 1.5 * high - low / 2, 120), [low, high])
    statistics = [fit.test(design.MEDIAN, theta, law=design.LAW).statistic for theta in thetas]
    return pd.DataFrame(
        {"theta": thetas, "statistic": statistics, "accepted": (low <= thetas) & (thetas <= high)}
    )


def prevalence(inputs: Inputs) -> pd.DataFrame:
    """The estimate and its intervals half-way through each year of age."""
    rows = []
    for name in "hepatitis_a", "rubella":
        frame = inputs.data(name)
        if frame is not None:
            age, positive, tested = frame["age"], frame["positive"], frame["tested"]
            fit = current_status(age, positive, trials=tested, check_direction=False)
            ages = np.arange(0.5, frame["age"].max())
            curves = zip(
                ages, fit(ages), *fit.confidence_interval(ages, design.LEVEL, law=design.LAW)
            )
            rows += [(name, *point) for point in curves]
    return pd.DataFrame(rows, columns=["data", "age", "estimate", "low", "high"])
