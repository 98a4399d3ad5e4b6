"""A second look at a rejection, where the cells of tied values are only a guess.

Heaps, unequal classes and conversions of unit all move the sample's cdf, but by no more than the
ties nearby. The true cdf then lies in a band, and the taut string through the band is the closest
that it could be to a null.
"""

from collections.abc import Callable

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.common.validity import doubt
from majorant.recorded.choice import LEVEL
from majorant.recorded.limits import doubt_capped, doubt_raised
from majorant.recorded.recording import Recording
from majorant.recorded.regularity import is_irregular, with_faint_heaps
from majorant.recorded.rules import Grids

_LEAST_SHARE = 0.1  # of the values around it that a heap draws in


def reaches(recording: Recording) -> Floats:
    """Two rows: the least and the most that each value may have been.

    Each may lie as far off as the next point. A heap's excess over its neighbours may also put the
    values around it out by as many ranks, and by fewer the farther they are from it.
    """
    x, (_, counts) = recording.values, recording.distinct
    stops, beside = counts.cumsum(), np.pad(counts, 1, mode="reflect")
    starts = stops - counts
    excess = np.maximum(counts - (beside[:-2] + beside[2:]) / 2, 1)
    fading = _LEAST_SHARE * (starts + stops) / 2
    from_below = np.maximum.accumulate(excess + fading) - fading
    from_above = np.maximum.accumulate((excess - fading)[::-1])[::-1] + fading
    slack = np.ceil(np.maximum(from_below, from_above) - 1e-6).astype(np.int64)
    ranks = np.array([starts - slack + 1, stops + slack]).clip(0, len(x) + 1)
    return np.concatenate(([recording.low], x, [recording.high]))[ranks].repeat(counts, axis=1)


@kernel
def taut_string(places: Floats, floors: Integers, ceilings: Integers) -> Integers:
    """Rows of the indices and heights of the bends in the shortest path between floors and
    ceilings, which meet at both ends."""
    bends, count, start, height = np.empty((2, len(places)), np.int64), 1, 0, floors[0]
    bends[0, 0], bends[1, 0] = start, height
    while start < len(places) - 1:
        least, most = -np.inf, np.inf
        on_floor = on_ceiling = start
        turns_up = False
        for i in range(start + 1, len(places)):
            run = places[i] - places[start]
            low, high = (floors[i] - height) / run, (ceilings[i] - height) / run
            turns_up = low > most
            if turns_up or high < least:
                break
            if low >= least:
                least, on_floor = low, i
            if high <= most:
                most, on_ceiling = high, i
        start = on_ceiling if turns_up else on_floor
        height = ceilings[start] if turns_up else floors[start]
        bends[0, count], bends[1, count] = start, height
        count += 1
    return bends[:, :count].copy()


def nearest_uniform(limits: Floats) -> Floats:
    """The sorted sample that is as even on (0, 1) as two rows of limits on its values allow."""
    lower, upper = np.sort(limits.clip(1e-12, 1 - 1e-12))
    places = np.unique(np.concatenate(([0.0, 1.0], lower, upper)))
    floors = upper.searchsorted(places, "right")
    at, heights = taut_string(places, floors, np.maximum(lower.searchsorted(places), floors))
    return np.interp(np.arange(len(lower)) + 0.5, heights, places[at])


def doubt_cells(
    recording: Recording, pvalue: float, test: Callable[[Floats], float], ripples: bool = True
) -> None:
    """Warn if a rejection may be the recording's. `test` gives a p-value from `reaches`."""
    if pvalue > LEVEL or not is_irregular(recording, ripples) or test(reaches(recording)) <= LEVEL:
        return
    cause = "are tied unevenly, as heaps, a limit, unequal classes or a change of unit leave them"
    heaped = with_faint_heaps(recording)
    if recording.kind == "grid" and heaped and isinstance(heaped.rule, Grids):
        cause = f"seem to heap on multiples of {heaped.rule.widths[1]:.6g}"
    doubt(
        f"the values {cause}, and the rejection does not stand if each may lie anywhere among its "
        "neighbours. No option can mend that"
    )


def doubt_rejection(
    recording: Recording,
    pvalue: float,
    pvalue_of: Callable[[Recording], float],
    loosest_pvalue: Callable[[Floats], float],
) -> None:
    """Warn once, of the first cause that may explain it: a cap, a lower limit, or the cells."""
    if not (doubt_capped(recording, pvalue) or doubt_raised(recording, pvalue, pvalue_of)):
        doubt_cells(recording, pvalue, loosest_pvalue)
