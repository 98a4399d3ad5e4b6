"""The warnings about ties that rounding does not explain."""

import math
from collections.abc import Callable

from majorant.common.validity import LEVEL, warn
from majorant.recorded.recording import Recording
from majorant.recorded.uneven_counts import counts_by_step, starts_with_pile

# A value that also stands for half a step below its rounding interval has this multiple of the
# hazard that it should have.
_RAISED_HAZARD = 1.5

# The rest are judgements.
# The lowest value is suspected only if it occurs this often.
_FEWEST_IN_A_PILE = 4
# This many values must lie above the lowest, for every test to run on them.
_FEWEST_LEFT = 8
# The lowest value's hazard is compared with the mean hazard of this many further steps.
_STEPS_COMPARED = 4
# The ratio of those hazards may fall short of _RAISED_HAZARD by this many standard errors.
_STANDARD_ERRORS = 2

UNEVEN_TIES = (
    "the values are tied more unevenly than rounding to one grid would leave them, so the answer "
    "may not hold its level. If some were rounded more coarsely than others, pass the coarsest "
    "width as rounding=WIDTH; otherwise no option can mend that"
)


def warn_of_ties(
    recording: Recording,
    pvalue: float,
    retest: Callable[[Recording], float] | None = None,
) -> None:
    """Warn at most once, if a test's answer may come from how the values were recorded.

    If most values are tied and lie on no grid, no answer can be trusted, and that always warns.
    Other uneven ties warn if the test rejects, since they can pass for an effect.

    The lowest value may also stand for all below it, as when a stay of 0 days is recorded as 1. The
    counts cannot show that. So if it is frequent, `retest` gives the p-value of the values above
    it, and a rejection that does not stand there warns too.
    """
    if recording.has_unexplained_ties and 2 * recording.ties >= len(recording.values):
        warn(UNEVEN_TIES)
        return
    if pvalue <= LEVEL and _has_uneven_ties(recording):
        warn(UNEVEN_TIES)
        return
    if pvalue > LEVEL or retest is None or not _lowest_may_hide_others(recording):
        return
    if retest(recording.without_lowest()) > LEVEL:
        lowest = f"{recording.values[0]:.6g}"
        advice = "" if recording.is_mode_stated else "; if not, state rounding_mode"
        warn(
            f"the rejection does not stand without the many values of {lowest}. If that value "
            "stands for more than its own rounding interval, as at a limit, the rejection cannot "
            f"be trusted{advice}"
        )


def _has_uneven_ties(recording: Recording) -> bool:
    """Return whether there are ties on no grid, uneven counts, or a point mass inside the bounds.

    A point mass on a bound, such as a cost of zero, belongs to the law and not to the recording.
    """
    masses = recording.masses
    has_inner_mass = ((recording.low < masses) & (masses < recording.high)).any()
    return bool(recording.has_unexplained_ties or recording.has_uneven_counts or has_inner_mass)


def _lowest_may_hide_others(recording: Recording) -> bool:
    """Return whether the lowest value is frequent enough to stand for values below it too."""
    counts = recording.distinct.counts
    if recording.grid is None or counts[0] < _FEWEST_IN_A_PILE or counts[1:].sum() < _FEWEST_LEFT:
        return False
    if recording.is_mode_stated:
        # A stated direction accounts for one step below the lowest value.
        return recording.steps_below > 1 and _has_raised_first_hazard(recording)
    if recording.steps_below > 0:
        return _has_raised_first_hazard(recording)
    if recording.values[0] <= recording.low:
        return False
    # The lowest value is a zero that is no bound. It is suspected only if it is a clear pile.
    return starts_with_pile(counts_by_step(recording.positions, counts))


def _has_raised_first_hazard(recording: Recording) -> bool:
    """Return whether the lowest value's hazard is above that of the next steps, and may be raised.

    The hazard of a stretch is the logarithm of the number of values that reach it over the number
    that pass it. Half a value is added where a count could be 0.
    """
    counts, positions = recording.distinct.counts, recording.positions
    is_near = positions[1:] <= positions[0] + _STEPS_COMPARED
    n = counts.sum()
    first = counts[0]
    near = counts[1:][is_near].sum()
    first_hazard = math.log(n / (n - first))
    next_hazard = math.log((n - first + 0.5) / (n - first - near + 0.5)) / _STEPS_COMPARED
    error_of_log_ratio = math.sqrt(1 / first + 1 / (near + 0.5))
    least_ratio = max(_RAISED_HAZARD * math.exp(-_STANDARD_ERRORS * error_of_log_ratio), 1.0)
    return first_hazard > next_hazard * least_ratio
