import hashlib
import json

import numpy as np
import pytest

from majorant.montecarlo.streams import stream


@pytest.mark.parametrize("seed", [0, 1, 2**32, 2**63 - 1, 2**130])
@pytest.mark.parametrize("block", [0, 7, 2**40])
def test_a_stream_is_numpys_for_the_seed_and_the_hash_of_its_name(seed, block):
    name = hashlib.sha256(json.dumps(["study", "experiment", {"n": 5}]).encode()).digest()
    key = (*np.frombuffer(name, "<u4").tolist(), block)
    expected = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
    ours = stream(seed, "study", "experiment", {"n": 5}, block)
    assert ours.random() == expected.random()
    assert ours.spawn(2)[1].random() == expected.spawn(2)[1].random()
