"""Counts the split tests' decisions that differ from those made with Kde1d, over Table 4's cells.

    ./run python benchmarks/split_agreement.py [REPLICATES]    for each cell; 90 take 9 minutes

Both see the same samples and splits. Round-off decides some of Kde1d's fits, above all within the
data's range. So for Split3 it is also compared with itself, on the same data in other units.
"""

import itertools
import sys
from collections import Counter
from pathlib import Path

import baselines
import numpy as np
import yaml

from majorant.shape.paper.split import mean_ratios_reach
from majorant.studies.chan_et_al.distributions import distribution
from majorant.studies.chan_et_al.experiments.split import CRITICAL_RATIO

CONFIG = Path(__file__).parents[1] / "config/chan_et_al.yaml"
TESTS = ["Split1", "Split2", "Split3"]
ITSELF = "Split3, Kde1d against itself"


def differences(name: str, n: int, count: int, seed: list[int]) -> list[str]:
    """The comparisons that differ in one replicate."""
    law = distribution(name)
    x = law.sorted_sample(n, np.random.default_rng([0, *seed]))
    supports, rng = [law.support, (None, None), "range"], np.random.default_rng([1, *seed])
    ours, _ = mean_ratios_reach(x, supports, count, rng, CRITICAL_RATIO)
    rng = np.random.default_rng([1, *seed])
    splits = np.array([rng.permutation(n) < n // 2 for _ in range(count)])
    theirs = {
        each: baselines.kde1d_decision(x, each, splits, CRITICAL_RATIO) for each in set(supports)
    }
    found = [test for test, each, own in zip(TESTS, supports, ours) if own != theirs[each]]
    rescaled = baselines.kde1d_decision(3 * x, "range", splits, CRITICAL_RATIO)
    return found + ["Any of the three"] * bool(found) + [ITSELF] * (rescaled != theirs["range"])


if __name__ == "__main__":
    replicates = int(sys.argv[1]) if sys.argv[1:] else 90
    grid = yaml.safe_load(CONFIG.read_bytes())["chan_et_al"]["experiments"]["split"]["grid"]
    cells = list(itertools.product(grid["distribution"], grid["n"]))
    totals: Counter[str] = Counter()
    for index, (name, n) in enumerate(cells):
        runs = (differences(name, n, grid["splits"], [index, run]) for run in range(replicates))
        found = Counter(itertools.chain.from_iterable(runs))
        totals += found
        print(f"{name}, n = {n}: {dict(found) or 'none differ'}", file=sys.stderr, flush=True)

    count = replicates * len(cells)
    rows = [(name, totals[name], count) for name in [*TESTS, "Any of the three", ITSELF]]
    rows.insert(0, ("All decisions", sum(totals[test] for test in TESTS), len(TESTS) * count))
    print("| Comparison | Differ | Of | Equal |\n|---|--:|--:|--:|")
    for name, differing, among in rows:
        print(f"| {name} | {differing} | {among:,} | {1 - differing / among:.2%} |")
