"""A warning if the data run against the direction that the fit assumes.

The last third of a window of groups is compared with its first third. The windows are the whole
range, and then overlapping ones of half the length each time.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import isotonic
from majorant.pointwise.default.flatness import RunningTotals
from majorant.pointwise.default.procedure import DefaultProcedure
from majorant.pointwise.default.windows import Windows
from majorant.pointwise.paper.families import Family, deviance
from majorant.pointwise.paper.groups import Groups
from majorant.pointwise.paper.likelihood import Places

_HALVINGS = 5
# These are the chances of a false alarm on a flat function, and add up to about 1%. One is for the
# whole range. Each halving has one for each end, where a turn is likeliest, and one for the rest.
_CHANCE_OF_THE_WHOLE, _CHANCE_OF_AN_END, _CHANCE_OF_THE_REST = 0.004, 0.0006, 0.0003
# No window can raise an alarm with a squared z-score below this.
_LEAST_SQUARE = special.ndtri(_CHANCE_OF_THE_WHOLE) ** 2
# Noise at an end lets even a fit in the wrong direction explain this share, as a judgement.
_EXPLAINED_BY_NOISE = 0.1
# Differences of running totals might give this relative fall by their rounding errors alone.
_ROUNDING_ERROR = 1e-6

_UNKNOWN_CAUSE = (
    "The function may not be monotone, or the observations may not be independent. No option can "
    "mend that"
)


class _Falls(NamedTuple):
    """The windows whose last third has a lower mean than their first, with the widest first."""

    starts: Integers
    stops: Integers
    thirds: Integers  # The number of groups in a third.
    deviances: Floats  # What the two thirds lose by having one mean.
    early_shares: Floats  # The first third's share of the variance of their difference.
    chances: Floats  # The chance of a false alarm that the window is allowed.


@kernel
def _falls(family: Family, running: RunningTotals) -> _Falls:
    """List the windows in which the mean falls from the first third to the last.

    After h halvings a window holds 1 / 2ʰ of the groups, and overlaps the next by about a half.
    """
    sums, weights = running.sums, running.weights
    groups, most, count = len(sums) - 1, 4 << _HALVINGS, 0
    starts, stops = np.empty(most, np.int64), np.empty(most, np.int64)
    thirds = np.empty(most, np.int64)
    deviances, early_shares, chances = np.empty(most), np.empty(most), np.empty(most)
    for halvings in range(_HALVINGS + 1):
        parts = 1 << halvings
        width = (groups + parts - 1) // parts
        if width < 2:
            break
        third, windows = (width + 1) // 3, min(2 * parts - 1, groups - width + 1)
        for i in range(windows):
            start = i * (groups - width) // max(windows - 1, 1)
            stop = start + width
            early, late = sums[start + third] - sums[start], sums[stop] - sums[stop - third]
            early_weight = weights[start + third] - weights[start]
            late_weight = weights[stop] - weights[stop - third]
            # This is the fall of the mean, times the two weights.
            fall = early * late_weight - late * early_weight
            has_weight = min(early_weight, late_weight) > 0
            if not (has_weight and fall > _ROUNDING_ERROR * abs(early) * late_weight):
                continue

            mean = (early + late) / (early_weight + late_weight)
            starts[count], stops[count], thirds[count] = start, stop, third
            deviances[count] = deviance(family, early, early_weight, mean)
            deviances[count] += deviance(family, late, late_weight, mean)
            early_shares[count] = late_weight / (early_weight + late_weight)
            if halvings == 0:
                chances[count] = _CHANCE_OF_THE_WHOLE
            elif start == 0 or stop == groups:
                chances[count] = _CHANCE_OF_AN_END
            else:
                chances[count] = _CHANCE_OF_THE_REST / windows
            count += 1
    return _Falls(
        starts[:count],
        stops[:count],
        thirds[:count],
        deviances[:count],
        early_shares[:count],
        chances[:count],
    )


def _widest_clear_fall(procedure: DefaultProcedure) -> tuple[int, int] | None:
    """Return the start and the stop of the widest window that Welch's t test finds to fall."""
    groups = procedure.groups
    falls = _falls(groups.family, procedure.running)
    count = len(falls.starts)
    has_no_dispersion = procedure.local_dispersion is None and groups.dispersion is np.ones_like
    if count == 0 or (has_no_dispersion and falls.deviances.max() < _LEAST_SQUARE):
        return None

    # All the first thirds are followed by all the last thirds.
    thirds = Places(
        starts=np.concatenate([falls.starts, falls.stops - falls.thirds]),
        stops=np.concatenate([falls.starts + falls.thirds, falls.stops]),
    )
    try:
        times = groups.rising(groups.times)[thirds.starts]
        dispersion = procedure.dispersion(times, Windows.at(thirds))
    except ValueError:  # The data are exactly monotone, and the fall is a rounding error.
        return None
    # Each third has its own dispersion, and these are its parts in that of the difference.
    early = falls.early_shares * dispersion.value[:count]
    late = (1 - falls.early_shares) * dispersion.value[count:]
    squared_t = falls.deviances / (early + late)
    if squared_t.max() < _LEAST_SQUARE:
        return None

    # The degrees of freedom are Welch and Satterthwaite's.
    early_freedom, late_freedom = np.clip(dispersion.freedom, 1, 1e9).reshape(2, -1)
    freedom = (early + late) ** 2 / (early**2 / early_freedom + late**2 / late_freedom)
    is_clear = special.stdtr(freedom, -np.sqrt(np.abs(squared_t))) < falls.chances
    if not is_clear.any():
        return None
    widest = is_clear.argmax()
    return falls.starts[widest], falls.stops[widest]


def against_direction(procedure: DefaultProcedure) -> tuple[str, ...]:
    """Return a warning if there is a stretch over which the data clearly run the wrong way."""
    window = _widest_clear_fall(procedure)
    if window is None:
        return ()
    groups, (start, stop) = procedure.groups, window
    times = groups.rising(groups.times)
    low, high = sorted([times[start], times[stop - 1]])
    stated, seen = ("increasing", "fall") if groups.increasing else ("decreasing", "rise")
    advice = _UNKNOWN_CAUSE
    is_whole_range = start == 0 and stop == len(times)
    if is_whole_range and groups.model.advice_if_backwards and _runs_backwards(groups):
        advice = groups.model.advice_if_backwards.format(seen=seen, opposite=not groups.increasing)
    return (f"the fit is {stated}, but the data {seen} between {low:g} and {high:g}. {advice}",)


def _runs_backwards(groups: Groups) -> bool:
    """Say whether a fit in the other direction explains nearly all that either of the two does."""
    sums, weights = groups.rising_sums, groups.rising_weights
    mean = sums.sum() / weights.sum()
    # These are the sums of squares that an increasing fit and a decreasing one explain.
    forwards = weights @ (groups.levels - mean) ** 2
    backwards = weights @ (isotonic(-sums, weights) + mean) ** 2
    return bool(forwards < _EXPLAINED_BY_NOISE * backwards)
