"""Running a table to a stated standard error, over many seeds."""

import numpy as np
import pytest

from majorant.montecarlo.cells import key_of
from majorant.montecarlo.refining import Target, further_counts
from majorant.montecarlo.replicates import Series, View
from majorant.study import Estimate, mean, power_against, rate

FIRST = 200
LAWS = {
    "easy": lambda rng, n: rng.normal(0, 0.05, n),
    "normal": lambda rng, n: rng.normal(0, 0.5, n),
    "skewed": lambda rng, n: rng.exponential(0.7, n) - 0.7,
    "rate": lambda rng, n: rng.random(n) < 0.3,
}


def refined(table, laws, target, seed):
    """The rounds of the pipeline, on replicates that are held in memory."""
    series = {name: Series("experiment", "", key_of({"law": name})) for name in laws}
    rng = np.random.default_rng(seed)
    values = {name: law(rng, target.max_replicates) for name, law in laws.items()}
    counts = dict.fromkeys(series.values(), FIRST)

    def make(view):
        seen = {n: counts[s] // 2 if s in view.halved else counts[s] for n, s in series.items()}
        return table({name: values[name][:count] for name, count in seen.items()})

    while more := further_counts(make(View()), make, counts, target):
        counts |= more
    rows = target.noted(make(View()), counts)
    return {keys["row"]: own for keys, own in rows}, {n: counts[s] for n, s in series.items()}


def each_alone(values):
    return [({"row": name}, rate(x) if x.dtype == bool else mean(x)) for name, x in values.items()]


def test_the_error_is_as_stated_with_no_bias_and_an_easy_cell_keeps_its_count():
    runs = [refined(each_alone, LAWS, Target(0.01, 20_000), seed) for seed in range(200)]
    assert {counts["easy"] for _, counts in runs} == {FIRST}
    for name, truth in ("normal", 0), ("skewed", 0), ("rate", 0.3):
        estimates = np.array([rows[name].value for rows, _ in runs])
        assert max(rows[name].mcse for rows, _ in runs) <= 0.01
        assert estimates.std(ddof=1) == pytest.approx(0.01, rel=0.15)
        assert abs(estimates.mean() - truth) < 3 * 0.01 / 200**0.5


def test_a_rare_event_is_not_taken_for_an_impossible_one():
    laws = {"rare": lambda rng, n: rng.random(n) < 0.005}
    runs = [refined(each_alone, laws, Target(0.001, 20_000), seed) for seed in range(200)]
    assert np.mean([rows["rare"].value for rows, _ in runs]) == pytest.approx(0.005, rel=0.08)


def test_every_cell_that_a_row_rests_on_grows_and_a_limit_is_named():
    def table(values):
        power = power_against(values["shifted"], values["null"])
        return [({"row": "power"}, power), ({"row": "easy"}, mean(values["easy"]))]

    laws = {
        "null": LAWS["normal"],
        "shifted": lambda rng, n: rng.normal(1, 0.5, n),
        "easy": LAWS["easy"],
    }
    rows, counts = refined(table, laws, Target(0.02, 20_000), 0)
    assert rows["power"].mcse <= 0.02 and not rows["power"].note
    assert counts["null"] == counts["shifted"] > counts["easy"] == FIRST
    rows, counts = refined(table, laws, Target(0.005, 1000), 0)
    assert counts["null"] == 1000 and "max_replicates is 1,000" in rows["power"].note


def test_a_rate_of_one_with_no_count_of_replicates_asks_for_no_more():
    assert Target(0.01).growth(Estimate(1.0, 0.0, is_rate=True)) == 0
