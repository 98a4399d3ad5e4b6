"""Random streams, each a function of its name alone."""

import hashlib
import json
import math
import random
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from majorant.montecarlo.cells import Cell


class Streams:
    """The streams of one cell, one for each block. No other cell, block or process affects them.

    Nor does a list in the cell, which holds variants that share their replicates. Each `method` of
    a comparison has streams of its own, beside those of the data.
    """

    def __init__(
        self, seed: int, study: str, experiment: str, cell: Cell, method: str = ""
    ) -> None:
        keys = {key: value for key, value in cell.items() if not isinstance(value, list)}
        name = [study, experiment, keys, method] if method else [study, experiment, keys]
        self._hash = hashlib.sha256(json.dumps(name, sort_keys=True).encode()).digest()
        # NumPy would lay out a seed and a spawn key just so, but slowly and for every block: the
        # seed's 32-bit words, at least four of them, and then those of the key.
        words = max(4, math.ceil(int(seed).bit_length() / 32))
        seed_bytes = int(seed).to_bytes(4 * words, "little")
        self._entropy = np.frombuffer(seed_bytes + self._hash, dtype="<u4").astype(np.uint32)
        key = hashlib.sha256(seed_bytes + self._hash).digest()
        self._first_seed, self._odd_step = int.from_bytes(key[:16]), int.from_bytes(key[16:]) | 1

    def generator(self, block: int) -> np.random.Generator:
        sequence = np.random.SeedSequence(self._entropy, spawn_key=(block,))
        return np.random.Generator(np.random.PCG64(sequence))

    def seed_globals(self, block: int) -> None:
        """Seed `np.random` and `random`, so that they too give the block's own numbers.

        NumPy is quick only with a seed of 32 bits. Hashes so short would repeat among a cell's
        blocks, but odd steps go through all such seeds before they meet one again.
        """
        seed = self._first_seed + int(block) * self._odd_step
        np.random.seed(seed % 2**32)  # noqa: NPY002
        random.seed(seed)


def stream(seed: int, study: str, experiment: str, cell: Cell, block: int) -> np.random.Generator:
    return Streams(seed, study, experiment, cell).generator(block)


@contextmanager
def keeping_globals() -> Iterator[None]:
    """Leave the caller's global generators as they were."""
    of_numpy, of_python = np.random.get_state(), random.getstate()  # noqa: NPY002
    try:
        yield
    finally:
        np.random.set_state(of_numpy)  # noqa: NPY002
        random.setstate(of_python)
