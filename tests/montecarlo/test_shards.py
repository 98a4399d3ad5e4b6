import errno
import json
import os
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest

from majorant import read_replicates
from majorant.montecarlo.read_back import note_current
from majorant.montecarlo.shards import ShardError


def uniform(cell, rng, count):
    return {"u": rng.random(count)}


def test_a_replicate_depends_on_its_name_alone(bench):
    first = bench.run(uniform).of({"n": 2})["u"]
    regrouped = bench.run(uniform, shard=7, cells=[{"n": 2}], replicates=30, code="nothing to copy")
    assert np.array_equal(first, regrouped.of({"n": 2})["u"][:20])
    others = [bench.run(uniform, seed=2).of({"n": 2})["u"], bench.run(uniform).of({"n": 1})["u"]]
    assert len(np.unique([first, *others])) == 60


@pytest.mark.parametrize("damage", ["truncated", "flipped", "another seed", "another range"])
def test_a_bad_shard_is_refused_by_name(bench, damage):
    value = bench.run(uniform).of({"n": 1})["u"][:1].tobytes()
    path = bench.plan.path(0, 8)
    if damage == "truncated":
        path.write_bytes(path.read_bytes()[:500])
    elif damage == "flipped":
        path.write_bytes(path.read_bytes().replace(value, bytes(8)))
    elif damage == "another seed":
        shutil.copy(bench.fill(uniform, seed=2).shards[0], path)
    else:
        shutil.copy(bench.plan.path(8, 16), path)
    with pytest.raises(ShardError, match=str(path)):
        bench.run(uniform).of({"n": 1})


def test_replicates_that_were_read_can_be_sent_to_another_process(bench):
    replicates = bench.run(uniform)
    first = replicates.of({"n": 1})["u"]
    assert np.array_equal(pickle.loads(pickle.dumps(replicates)).of({"n": 1})["u"], first)


def test_a_full_disk_leaves_no_shard(bench, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"0-8\.npz: No space"):
        bench.run(uniform)
    assert not list(bench.plan.folder.iterdir())


def test_a_shard_of_format_1_opens(bench):
    frame = read_replicates(Path(__file__).with_name("format1.npz"))
    assert list(frame) == ["n", "replicate", "u", "failed"] and len(frame) == 16
    assert np.array_equal(frame.query("n == 1")["u"], bench.run(uniform).of({"n": 1})["u"][:8])


def test_a_wider_grid_simulates_only_its_new_cell(bench):
    first, simulated = bench.run(uniform), set()

    def watched(cell, rng, count):
        simulated.add(cell["n"])
        return uniform(cell, rng, count)

    wider = bench.run(watched, shard=5, cells=[{"n": 3}, {"n": 2}])
    assert simulated == {3}
    assert np.array_equal(wider.of({"n": 2})["u"], first.of({"n": 2})["u"])
    bench.run(watched, cells=[{"n": 2}], code="edited")
    bench.run(watched, cells=[{"n": 1}], seed=2)
    assert simulated == {1, 2, 3}


def test_a_job_that_is_stopped_goes_on_where_it_was(bench):
    calls = []

    def stopped_once(cell, rng, count):
        calls.append(cell["n"])
        if len(calls) == 7:
            raise SystemExit
        return uniform(cell, rng, count)

    with pytest.raises(SystemExit):
        bench.run(stopped_once, shard=20)
    resumed = bench.run(stopped_once, shard=20)
    assert calls == [1] * 5 + [2] * 6  # Only the block that was stopped is run twice.
    for (_, ours), (_, whole) in zip(resumed, bench.run(uniform, code="undisturbed")):
        assert np.array_equal(ours["u"], whole["u"])
    assert [path.name for path in bench.plan.folder.iterdir()] == ["0-20.npz"]


def test_read_replicates_never_mixes_runs(bench, tmp_path):
    def pairs(cell, rng, count):
        return {"u": rng.random(count), "ends": rng.random((count, 2)), "n": np.ones(count)}

    bench.run(pairs, replicates=18)
    expected = [bench.run(pairs, seed=seed).of({"n": 2}) for seed in (1, 2)]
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
        note_current([bench.fill(pairs, seed=2)])

    note_current([bench.fill(pairs, seed=2, replicates=10)])
    assert read_replicates(tmp_path, "experiment")["replicate"].max() == 9
