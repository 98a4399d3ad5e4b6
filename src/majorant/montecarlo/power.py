"""`power_table`."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.montecarlo.estimates import Estimate, notes, power_against
from majorant.montecarlo.pvalues import Test, pvalues, rejection_rate
from majorant.montecarlo.streams import stream

# This bound on a size or a count only catches mistakes.
MOST = 10**9
# A block has this many samples, or fewer if they are large. To change either changes the streams.
_BLOCK = 100
_VALUES_IN_A_BLOCK = 10**6


def check_law(law: Any, name: str) -> None:
    if hasattr(law, "freeze") and law.shapes:
        raise ValueError(f"{name} needs its parameters, as in {law.name}({law.shapes})")
    if not hasattr(law, "rvs") and not callable(law):
        raise ValueError(
            f"{name} must be a frozen scipy.stats distribution or a function of (n, rng), "
            f"not {law!r}"
        )


def progress(total: int | None) -> tqdm:
    """Return a bar that appears only on a terminal, and only if the call is long."""
    return tqdm(total=total, unit=" samples", delay=2, leave=False, disable=None)


@dataclass
class Trials:
    """Tests on shared samples. `causes` keeps why each test first failed."""

    tests: Mapping[Any, Test]
    seed: int
    bar: tqdm
    causes: dict[Any, str] = field(default_factory=dict)

    def run(self, purpose: str, name: Any, law: Any, n: int, count: int) -> dict[Any, Floats]:
        """Return each test's p-values, from streams that no other law, n or test affects."""
        cell = {"law": str(name), "n": n}
        size = max(1, min(_BLOCK, _VALUES_IN_A_BLOCK // n))
        found: dict[Any, list[Floats]] = {test: [] for test in self.tests}
        for block, start in enumerate(range(0, count, size)):
            rng = stream(self.seed, "", purpose, cell, block)
            wanted = min(size, count - start)
            if hasattr(law, "rvs"):
                samples = law.rvs(size=(size, n), random_state=rng)[:wanted]
            else:
                samples = [law(n, rng) for _ in range(wanted)]
            for test, function in self.tests.items():
                own = stream(self.seed, "", purpose, cell | {"test": str(test)}, block)
                values, why = pvalues(repr(test), function, samples, own)
                found[test].append(values)
                if why:
                    self.causes.setdefault(test, why)
            self.bar.update(wanted)
        return {test: np.concatenate(parts) for test, parts in found.items()}


def _as_statistics(found: Floats) -> Floats:
    """Return statistics that are larger for a smaller p-value, and least for a failure."""
    return np.nan_to_num(-found, nan=-2.0)


def _power(found: Floats, under_null: Floats | None, level: float) -> Estimate:
    """Return a test's power from its p-values: at `level`, or at its quantile under the null."""
    nominal = rejection_rate(found, level)
    if under_null is None:
        return nominal
    adjusted = power_against(_as_statistics(found), _as_statistics(under_null), level)
    of_null = rejection_rate(under_null, level).note
    if of_null:
        of_null = f"under the null, {of_null}"
    note = notes(nominal.note, of_null, adjusted.note)
    return replace(adjusted, failures=nominal.failures, note=note)


def power_table(
    tests: Mapping[str, Test],
    laws: Mapping[str, Any],
    n: Any,
    *,
    level: float = 0.05,
    null: Any = None,
    replicates: int = 1000,
    rng: Any = None,
) -> pd.DataFrame:
    """Return the rate at which each test rejects samples of each law and size.

    tests: names, and for each a function of a sample that returns a p-value or an object with
        `.pvalue`. All see the same samples. One with an argument `rng` is given a generator.
    laws: names, and for each a frozen `scipy.stats` distribution or a function of (n, rng).
    n: a sample size, or several.
    level: a test rejects when its p-value is at most this.
    null: a law, or the name of one in `laws`. Each test then rejects below the `level` quantile of
        its p-values under that law, and `mcse` includes the error of that quantile.
    replicates: the samples for each row, and for each critical value.
    rng: a seed or a generator. With the same seed, more tests, laws or sizes change no other row.

    Returns the columns test, law, n, power, mcse, replicates and failures. A test that raises, or
    gives NaN, has failed and has not rejected. A further column, note, then says so, as it does of
    a standard error that cannot be trusted, and a warning gives the first cause.

    >>> from scipy import stats
    >>> t_test = lambda x: stats.ttest_1samp(x, 0)
    >>> power_table({"t": t_test}, {"shifted": stats.norm(3)}, 10, replicates=50, rng=1)
      test      law   n  power  mcse  replicates  failures
    0    t  shifted  10    1.0   0.0          50         0
    """
    for name, named in ("tests", tests), ("laws", laws):
        if not isinstance(named, Mapping) or not named:
            raise ValueError(f"{name} must be a dict that gives at least one a name")
    for name, test in tests.items():
        if not callable(test):
            raise ValueError(f"tests[{name!r}] must be a function of a sample, not {test!r}")
    for name, law in laws.items():
        check_law(law, f"laws[{name!r}]")
    if null is not None:
        null = laws.get(null, null) if isinstance(null, str) else null
        check_law(null, "null")
    sizes = list(dict.fromkeys(checks.whole(m, "n", 1, MOST) for m in np.ravel(n).tolist()))
    if not sizes:
        raise ValueError("n is empty")
    level, count = checks.level(level, "level"), checks.whole(replicates, "replicates", 1, MOST)
    if null is not None and count * level < 1:
        raise ValueError(f"a critical value at level {level} needs {1 / level:,.0f} replicates")

    seed = int(np.random.default_rng(rng).integers(2**63))
    laws_simulated = len(laws) if null is None else len(laws) + 1
    rows = {}
    with progress(count * len(sizes) * laws_simulated) as bar:
        trials = Trials(tests, seed, bar)
        for size in sizes:
            under_null = {} if null is None else trials.run("null", "", null, size, count)
            for name, law in laws.items():
                for each, found in trials.run("power", name, law, size, count).items():
                    power = _power(found, under_null.get(each), level)
                    rows[each, name, size] = (
                        power.value,
                        power.mcse,
                        count,
                        power.failures,
                        power.note,
                    )
    for name, why in trials.causes.items():
        message = f"the test {name!r} failed on some samples, which count as no rejection: {why}"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    keys = [(test, law, m) for test in tests for law in laws for m in sizes]
    columns = ["test", "law", "n", "power", "mcse", "replicates", "failures", "note"]
    table = pd.DataFrame([(*key, *rows[key]) for key in keys], columns=columns)
    return table if (table["note"] != "").any() else table.drop(columns="note")
