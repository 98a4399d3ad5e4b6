"""The warnings about ties that rounding does not explain."""

import math
from collections.abc import Callable

from majorant.common.validity import LEVEL, warn
from majorant.recorded.recording import Recording

_FEWEST_IN_A_PILE = 4
_CELLS_COMPARED = 4
# A value that also stands for half a cell below it has 1.5 times the hazard. This is about halfway.
_EXCESS = 1.2

UNEVEN_TIES = (
    "the values are tied more unevenly than rounding to one grid would leave them, so the answer "
    "may not hold its level. If some were rounded more coarsely than others, pass the coarsest "
    "width as rounding=WIDTH; otherwise no option can mend that"
)


def has_uneven_ties(recording: Recording) -> bool:
    """Of any kind. A point mass on a bound is no fault of the recording, but a feature."""
    masses = recording.masses
    has_inner_mass = ((recording.low < masses) & (masses < recording.high)).any()
    return bool(recording.has_unexplained_ties or recording.has_uneven_counts or has_inner_mass)


def warn_of_ties(
    recording: Recording,
    pvalue: float,
    retest: Callable[[Recording], float] | None = None,
) -> None:
    """Warn at most once, if a test's answer may come from how the values were recorded.

    Ties that no grid explains always warn. Uneven counts on a grid can only make a test reject, so
    they warn if it does.

    The lowest value may also stand for all below it, as when a stay of 0 days is recorded as 1. The
    counts cannot show that. So if it is frequent, `retest` gives the p-value of the values above
    it, and a rejection that does not stand there warns too.
    """
    if recording.has_unexplained_ties or (pvalue <= LEVEL and has_uneven_ties(recording)):
        warn(UNEVEN_TIES)
        return
    if pvalue > LEVEL or retest is None or not _lowest_is_frequent(recording):
        return
    if retest(recording.without_lowest()) > LEVEL:
        lowest = f"{recording.values[0]:.6g}"
        advice = "" if recording.is_mode_stated else "; if not, state rounding_mode"
        warn(
            f"the rejection does not stand without the many values of {lowest}. If anything less "
            f"was recorded as {lowest}, it cannot be trusted{advice}"
        )


def _lowest_is_frequent(recording: Recording) -> bool:
    """Whether its hazard is above that of the next cells, and it has room below to hide others.

    A stated direction accounts for the first step above the bound.
    """
    _, counts = recording.distinct
    if recording.grid is None or len(counts) <= _CELLS_COMPARED or counts[0] < _FEWEST_IN_A_PILE:
        return False
    room = recording.positions[0] - recording.grid.denoised_position(recording.low)
    if room <= (1 if recording.is_mode_stated else 0):
        return False
    n, is_near = counts.sum(), recording.positions <= recording.positions[0] + _CELLS_COMPARED
    after_first, after_near = n - counts[0], n - counts[is_near].sum()
    first_hazard = math.log(n / after_first)
    next_hazard = math.log((after_first + 0.5) / (after_near + 0.5)) / _CELLS_COMPARED
    return first_hazard > _EXCESS * next_hazard
