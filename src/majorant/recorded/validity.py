"""The warnings about ties that rounding does not explain."""

import math
from collections.abc import Callable

from majorant.common.validity import LEVEL, warn
from majorant.recorded.recording import Recording
from majorant.recorded.ties import counts_by_step, starts_with_pile

_FEWEST_IN_A_PILE = 4
_FEWEST_LEFT = 8  # values above the lowest, for every test to run on them
_CELLS_COMPARED = 4
_RAISED = 1.5  # times the hazard, for a value that also stands for half a cell below its own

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

    Uneven ties warn if the test rejects, since they can pass for an effect. If most values are tied
    and lie on no grid, no answer can be trusted, and they always warn.

    The lowest value may also stand for all below it, as when a stay of 0 days is recorded as 1. The
    counts cannot show that. So if it is frequent, `retest` gives the p-value of the values above
    it, and a rejection that does not stand there warns too.
    """
    is_mostly_ties = 2 * recording.ties >= len(recording.values) and recording.has_unexplained_ties
    if is_mostly_ties or (pvalue <= LEVEL and has_uneven_ties(recording)):
        warn(UNEVEN_TIES)
        return
    if pvalue > LEVEL or retest is None or not _lowest_is_frequent(recording):
        return
    if retest(recording.without_lowest()) > LEVEL:
        lowest = f"{recording.values[0]:.6g}"
        advice = "" if recording.is_mode_stated else "; if not, state rounding_mode"
        warn(
            f"the rejection does not stand without the many values of {lowest}. If that value "
            "stands for more than its own cell, as at a limit, the rejection cannot be trusted"
            f"{advice}"
        )


def _lowest_is_frequent(recording: Recording) -> bool:
    """Whether its hazard is enough above that of the next cells for it to hide other values.

    A zero has no room below it for any, so it must be a clear pile. A value on a bound, or one
    whose stated direction accounts for the step below it, is taken at its word.
    """
    _, counts = recording.distinct
    if recording.grid is None or counts[0] < _FEWEST_IN_A_PILE or counts[1:].sum() < _FEWEST_LEFT:
        return False
    if recording.steps_below <= (1 if recording.is_mode_stated else 0):
        is_on_bound = recording.values[0] <= recording.low or recording.is_mode_stated
        by_step = counts_by_step(recording.positions, counts)
        return not is_on_bound and starts_with_pile(by_step)
    is_near = recording.positions[1:] <= recording.positions[0] + _CELLS_COMPARED
    n, first, near = counts.sum(), counts[0], counts[1:][is_near].sum()
    first_hazard = math.log(n / (n - first))
    next_hazard = math.log((n - first + 0.5) / (n - first - near + 0.5)) / _CELLS_COMPARED
    error = math.sqrt(1 / first + 1 / (near + 0.5))  # of the logarithm of their ratio
    return first_hazard > next_hazard * max(_RAISED * math.exp(-2 * error), 1.0)
