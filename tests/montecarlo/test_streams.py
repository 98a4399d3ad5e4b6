import hashlib
import json
import random

import numpy as np
import pytest
from scipy import stats

from majorant.montecarlo.streams import Streams, keeping_globals, stream


@pytest.mark.parametrize("seed", [0, 1, 2**32, 2**63 - 1, 2**130])
@pytest.mark.parametrize("block", [0, 7, 2**40])
def test_a_stream_is_numpys_for_the_seed_and_the_hash_of_its_name(seed, block):
    name = hashlib.sha256(json.dumps(["study", "experiment", {"n": 5}]).encode()).digest()
    key = (*np.frombuffer(name, "<u4").tolist(), block)
    expected = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
    ours = stream(seed, "study", "experiment", {"n": 5}, block)
    assert ours.random() == expected.random()
    assert ours.spawn(2)[1].random() == expected.spawn(2)[1].random()


@pytest.mark.parametrize("draw", [np.random.random, random.random])
def test_the_global_generators_give_each_block_and_method_independent_numbers(draw):
    def first_draws(method):
        streams, found = Streams(1, "study", "experiment", {"n": 5}, method), []
        with keeping_globals():
            for block in range(5000):
                streams.seed_globals(block)
                found.append(draw())
        return np.array(found)

    of_data, of_method = first_draws(""), first_draws("mean")
    assert len({*of_data, *of_method}) == 10_000
    assert stats.kstest(of_data, "uniform").pvalue > 0.001
    assert stats.pearsonr(of_data[1:], of_data[:-1]).pvalue > 0.001
    assert stats.pearsonr(of_data, of_method).pvalue > 0.001
