"""A replicate that fails costs only itself, is counted, and enters no estimate."""

import random
import time
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from majorant.montecarlo.failures import cause
from majorant.montecarlo.leaks import sound_frame, sound_rows
from majorant.montecarlo.replicates import Holdings, Replicates
from majorant.study import Estimate, mean, one_at_a_time, power_against, quantile, rate

CELL, COUNT = {"n": 1}, 2000


@pytest.fixture
def simulated(bench):
    def simulated(simulation, **changes):
        settings = {"shard": 700, "cells": [CELL], "replicates": COUNT, "block": 100} | changes
        return Holdings([bench.fill(simulation, **settings)])

    return simulated


def estimate(holdings, function):
    ((_, found),) = sound_rows(
        lambda view: [({}, function(Replicates(holdings, view=view).of(CELL)))]
    )
    return found


def with_nan(cell, rng, count):
    v, w = rng.normal(size=(2, count))
    return {"v": np.where(rng.random(count) < 0.3, np.nan, v), "w": np.where(w > 2, np.nan, w)}


@pytest.mark.parametrize(
    "covers",
    [
        lambda v: abs(v) <= 1.96,
        lambda v: (v - 1.96 <= 0) & (v + 1.96 >= 0),
        lambda v: ~(abs(v) > 1.96),
        lambda v: np.where(abs(v) <= 1.96, 1, 0),
        lambda v: np.abs(np.asarray(v)) <= 1.96,
        lambda v: stats.norm.sf(abs(v)) >= stats.norm.sf(1.96),
        lambda v: special.ndtr(abs(v)) <= special.ndtr(1.96),
        lambda v: pd.Series(v).between(-1.96, 1.96),
        lambda v: abs(np.ma.filled(v, np.nan)) <= 1.96,
        lambda v: [abs(each) <= 1.96 for each in v],
        lambda v: np.column_stack([v >= -1.96, v <= 1.96]).all(axis=1),
        lambda v: abs(np.asarray_chkfinite(v)) <= 1.96,
    ],
)
def test_a_nan_enters_no_rate_however_it_is_compared(simulated, covers):
    holdings = simulated(lambda *given: {"v": with_nan(*given)["v"]})
    v = holdings.batch("", CELL, 0, COUNT).outcomes["v"]
    sound = v[~np.isnan(v)]
    found = estimate(holdings, lambda outcomes: rate(covers(outcomes["v"])))
    assert (found.value, found.replicates) == (np.mean(abs(sound) <= 1.96), len(sound))
    assert (
        f"{COUNT - len(sound)} failed replicates are left out" in found.note or "any" in found.note
    )


def test_one_outcomes_failures_do_not_thin_another(simulated):
    holdings = simulated(with_nan)
    v = holdings.batch("", CELL, 0, COUNT).outcomes["v"]
    found = estimate(holdings, lambda outcomes: rate(np.where(outcomes["v"] > 0, 1, 0)))
    assert (found.value, found.failures) == (np.mean(v[~np.isnan(v)] > 0), np.isnan(v).sum())


def test_what_a_table_does_with_failures_on_purpose_stays(simulated):
    holdings = simulated(with_nan)
    v = holdings.batch("", CELL, 0, COUNT).outcomes["v"]
    assert estimate(holdings, lambda o: rate(np.isnan(o["v"]))).value == np.isnan(v).mean()
    assert estimate(holdings, lambda o: rate(np.ma.filled(o["v"], 0) > 1)).value == np.mean(v > 1)
    own = estimate(holdings, lambda o: Estimate(np.median(np.asarray(o["v"]))))
    assert own.value == np.nanmedian(v) and "failed" in own.note


def test_a_summary_leaves_failures_out_too(simulated):
    holdings = simulated(lambda *given: {"v": with_nan(*given)["v"]})
    v = holdings.batch("", CELL, 0, COUNT).outcomes["v"]

    def summary(view):
        values = np.asarray(Replicates(holdings, view=view).of(CELL)["v"])
        return pd.DataFrame({"share": [np.mean(values < 0)]})

    assert sound_frame(summary)["share"][0] == np.mean(v[~np.isnan(v)] < 0)


@one_at_a_time
def fragile(cell, rng):
    v, u = rng.normal(), rng.random()
    if u < 0.01:
        raise RuntimeError("no convergence")
    return {"v": v, "u": u, "positive": v > 0}


def never_fails(cell, rng, count):
    v, u = np.transpose([(rng.normal(), rng.random()) for _ in range(count)])
    return {"v": v, "u": u}


@pytest.mark.parametrize("block", [1, 100])
def test_an_error_costs_its_own_replicate_alone(simulated, block):
    def covering(cell, rng, count):
        outcomes = fragile(cell, rng, count)
        return outcomes | {"covers": abs(outcomes["v"]) <= 1.96}

    truth = simulated(never_fails, block=block, code="whole").batch("", CELL, 0, COUNT).outcomes
    sound, holdings = truth["u"] >= 0.01, simulated(covering, block=block)
    found = estimate(holdings, lambda outcomes: rate(outcomes["covers"]))
    assert 10 < found.failures == (~sound).sum() < 35
    assert found.value == np.mean(abs(truth["v"][sound]) <= 1.96)
    assert estimate(holdings, lambda o: rate(~o["positive"])).value == np.mean(
        truth["v"][sound] <= 0
    )


def test_a_vectorised_error_costs_its_block_and_says_so(simulated):
    def vectorised(cell, rng, count):
        v = rng.normal(size=count)
        return {"v": v * (1 / int(v[0] < 1))}

    found = estimate(simulated(vectorised), lambda outcomes: mean(outcomes["v"]))
    assert found.failures and found.failures % 100 == 0 and "costs a whole block" in found.note


def test_replicates_that_are_marked_failed_are_left_out(simulated):
    def marking(cell, rng, count):
        v = rng.normal(size=count)
        return {"v": np.where(v > 0.5, 1e6, v), "failed": v > 0.5}

    holdings = simulated(marking)
    found, share = (estimate(holdings, lambda o, k=key: mean(o[k])) for key in ("v", "failed"))
    assert found.value == pytest.approx(stats.truncnorm.mean(-np.inf, 0.5), abs=3.5 * found.mcse)
    assert found.failures == round(share.value * COUNT) and share.value == pytest.approx(
        0.31, abs=0.04
    )
    assert list(Replicates(holdings).of(CELL)) == ["v"]
    against = estimate(holdings, lambda o: power_against(np.zeros(9), o["v"]))
    assert f"{found.failures} failed replicates of the null" in against.note


def test_a_librarys_error_is_counted_with_its_message(simulated):
    @one_at_a_time
    def fitting(cell, rng):
        x = rng.integers(2, size=5)
        return {"slope": stats.linregress(x, rng.normal(size=5)).slope}

    ((message, places),) = simulated(fitting).batch("", CELL, 0, COUNT).errors.items()
    assert message.startswith("ValueError: Cannot calculate a linear regression if all x")
    assert len(places) == pytest.approx(COUNT / 16, abs=40)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        (lambda u: {}["typo"] if u < 0.01 else 0, "KeyError: 'typo'"),
        (lambda u: np.mean([u], axs=0), "TypeError"),
        (lambda u: np.ones(2) + np.ones(3), "ValueError.*in each of 100 replicates"),
    ],
)
def test_a_mistake_stops_at_once_with_its_line(simulated, line, complaint):
    with pytest.raises(Exception) as raised:
        simulated(one_at_a_time(lambda cell, rng: {"v": line(rng.random())}))
    with pytest.raises(ValueError, match=rf"test_failures.py, line \d+: {complaint}"):
        raise ValueError(cause(raised.value))


def test_warnings_are_counted_by_message_and_replicate(simulated):
    @one_at_a_time
    def warning(cell, rng):
        u = rng.random()
        for _ in range(2 if u < 0.3 else 0):
            warnings.warn("did not converge", RuntimeWarning, stacklevel=1)
        warnings.warn("silenced", stacklevel=1)
        return {"u": u}

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "silenced")
        batch = simulated(warning).batch("", CELL, 0, COUNT)
    warned = np.flatnonzero(batch.outcomes["u"] < 0.3).tolist()
    assert batch.warnings == {"RuntimeWarning: did not converge": warned} and not batch.errors


def test_global_generators_give_distinct_and_repeatable_replicates(simulated):
    @one_at_a_time
    def old_style(cell, rng):
        return {"numpy": np.random.rand(), "python": random.random()}  # noqa: NPY002

    first = simulated(old_style, replicates=300, shard=100).batch("", CELL, 0, 300).outcomes
    again = simulated(old_style, replicates=300, code="again").batch("", CELL, 0, 300).outcomes
    assert len({*first["numpy"], *first["python"]}) == 600
    assert all(np.array_equal(first[name], again[name]) for name in first)


def test_a_replicate_that_hangs_fails_at_its_time_limit(simulated):
    @one_at_a_time
    def hanging(cell, rng):
        u = rng.random()
        while u < 0.2:
            try:
                time.sleep(60)
            except Exception:
                continue
        return {"u": u}

    batch = simulated(hanging, replicates=10, block=10, time_limit=0.3).batch("", CELL, 0, 10)
    assert list(batch.errors) == ["over the time limit of 0.3 s"]
    assert (batch.outcomes["u"][~batch.failed] >= 0.2).all() and not batch.failed.all()


def test_a_label_is_an_outcome(simulated):
    @one_at_a_time
    def choosing(cell, rng):
        return {"model": [None, "AR", "a longer name"][rng.integers(3)]}

    found = estimate(simulated(choosing, block=1), lambda outcomes: rate(outcomes["model"] == "AR"))
    assert found.value == pytest.approx(0.5, abs=0.05) and 550 < found.failures < 800


def test_a_standard_error_that_cannot_be_trusted_says_so():
    x = np.random.default_rng(0).normal(size=200)
    assert "cannot be trusted" in quantile(x, 0.999).note and not quantile(x, 0.9).note
    assert "cannot be trusted" in quantile(x, 0.001).note
    assert "cannot be trusted" in power_against(x, x, level=0.001).note
    assert "cannot be trusted" in mean(np.append(x, 100)).note and not mean(x).note
