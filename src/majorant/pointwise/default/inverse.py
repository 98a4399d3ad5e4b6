"""The search for the first time at which a condition on the pointwise limits holds."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from majorant.common.arrays import Floats

# This many observed times are scanned. Each round then narrows the answer to one of _PARTS parts of
# the gap between two of them, and the answer is given to _DIGITS digits of that gap.
_SCANNED = 200
_PARTS, _ROUNDS, _DIGITS = 16, 8, 5


def first_time(holds: Callable[[Floats], NDArray[np.bool_]], times: Floats) -> float:
    """Find the earliest time, within the range of the sorted `times`, from which `holds` is true.

    It is −∞ if the condition holds from the start, and the last time if it never does. The limits
    are not quite monotone, so the range is scanned before the search narrows.
    """
    scanned = times[np.unique(np.linspace(0, len(times) - 1, _SCANNED).astype(np.int64))]
    found = holds(scanned)
    if found[0]:
        return -math.inf
    if not found.any():
        return float(times[-1])
    before, after = scanned[found.argmax() - 1], scanned[found.argmax()]
    decimals = _DIGITS - math.floor(math.log10(after - before))
    for _ in range(_ROUNDS):
        trials = np.linspace(before, after, _PARTS + 1)
        index = np.append(holds(trials[1:-1]), True).argmax()
        before, after = trials[index], trials[index + 1]
    # The limits of most models jump at observed times, and the answer is then one of those.
    observed = times[times.searchsorted(before)]
    return float(observed) if observed <= after else round(float(before), decimals)
