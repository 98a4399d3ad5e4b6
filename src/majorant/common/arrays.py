"""Names for the array types in signatures."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def lengths(ends: NDArray[Any]) -> NDArray[Any]:
    """Return the lengths of the consecutive stretches from 0 that have these ends."""
    found = ends.copy()
    found[1:] -= ends[:-1]
    return found
