import errno
import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from majorant import read_replicates
from majorant.montecarlo.frames import note_current
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.shards import Replicates, ShardError, write_shard


def uniform(cell, rng, count):
    return {"u": rng.random(count)}


def run(plan, simulation=uniform):
    for path, start, stop in plan.shards():
        write_shard(path, plan, simulation, start, stop)
    return Replicates(plan)


@pytest.fixture
def plan(tmp_path):
    return Plan("study", "experiment", 1, [{"n": 1}, {"n": 2}], 4, "code", 20, 8, str(tmp_path))


def test_a_replicate_depends_on_its_name_alone(plan):
    first = run(plan).of({"n": 2})["u"]
    regrouped = run(replace(plan, cells=[{"n": 2}], shard=7, replicates=30)).of({"n": 2})["u"]
    assert np.array_equal(first, regrouped[:20])
    others = [run(replace(plan, seed=2)).of({"n": 2})["u"], Replicates(plan).of({"n": 1})["u"]]
    assert len(np.unique([first, *others])) == 60


def test_a_failure_keeps_its_place_and_is_counted(plan):
    def fragile(cell, rng, count):
        outcomes = uniform(cell, rng, count)
        if outcomes["u"][0] < 0.3:
            raise FloatingPointError
        return outcomes

    whole, broken = run(plan).of({"n": 1})["u"], run(replace(plan, shard=4), fragile)
    failed = [f["replicate"] for shard in broken.shards for f in shard.failures({"n": 1})]
    assert 0 < len(failed) < 20
    whole[failed] = np.nan
    assert np.array_equal(broken.of({"n": 1})["u"], whole, equal_nan=True)


@pytest.mark.parametrize("damage", ["truncated", "flipped", "another seed", "another range"])
def test_a_bad_shard_is_refused_by_name(plan, damage):
    value = run(plan).of({"n": 1})["u"][:1].tobytes()
    path = plan.path(0, 8)
    if damage == "truncated":
        path.write_bytes(path.read_bytes()[:500])
    elif damage == "flipped":
        path.write_bytes(path.read_bytes().replace(value, bytes(8)))
    else:
        other = run(replace(plan, seed=2)).shards[0].path if "seed" in damage else plan.path(8, 16)
        shutil.copy(other, path)
    with pytest.raises(ShardError, match=str(path)):
        Replicates(plan)


def test_a_full_disk_leaves_no_shard(plan, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"0-8\.npz: No space"):
        run(plan)
    assert not list(plan.folder.iterdir())


def test_a_shard_of_format_1_opens(plan):
    plan.folder.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("format1.npz"), plan.path(0, 8))
    stored = Replicates(replace(plan, replicates=8)).of({"n": 1})["u"]
    assert np.array_equal(stored, run(plan).of({"n": 1})["u"][:8])
    frame = read_replicates(Path(__file__).with_name("format1.npz"))
    assert list(frame) == ["n", "replicate", "u", "failed"] and len(frame) == 16
    assert np.array_equal(frame.query("n == 1")["u"], stored)


def test_a_wider_grid_simulates_only_its_new_cell(plan):
    first, simulated = run(plan), set()

    def watched(cell, rng, count):
        simulated.add(cell["n"])
        return uniform(cell, rng, count)

    wider = run(replace(plan, cells=[{"n": 3}, {"n": 2}]), watched)
    assert simulated == {3}
    assert np.array_equal(wider.of({"n": 2})["u"], first.of({"n": 2})["u"])
    run(replace(plan, cells=[{"n": 2}], code="edited"), watched)
    run(replace(plan, cells=[{"n": 1}], seed=2), watched)
    assert simulated == {1, 2, 3}


def test_read_replicates_never_mixes_runs(plan, tmp_path):
    def pairs(cell, rng, count):
        return {"u": rng.random(count), "ends": rng.random((count, 2)), "n": np.ones(count)}

    first = replace(plan, root=str(tmp_path / "shards"))
    second = replace(first, seed=2)
    run(replace(first, replicates=18), pairs)  # its short last shard overlaps the next run's
    expected = [run(each, pairs).of({"n": 2}) for each in (first, second)]
    with pytest.raises(ValueError, match="different seeds or code"):
        read_replicates(tmp_path, "experiment")
    with pytest.raises(ValueError, match="one of experiment, not 'other'"):
        read_replicates(tmp_path, "other")

    (tmp_path / "summaries").mkdir()  # all that the first release left to tell them apart
    record = {"seed": 1, "experiments": [{"experiment": "experiment", "code": "code"}]}
    (tmp_path / "summaries/run.json").write_text(json.dumps(record))
    for outcomes in expected:
        frame = read_replicates(tmp_path, "experiment").query("n == 2")
        assert list(frame["replicate"]) == list(range(20)) and frame["n (outcome)"].eq(1).all()
        assert np.array_equal(np.stack(frame["ends"]), outcomes["ends"])
        note_current([second])
