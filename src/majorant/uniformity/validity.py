"""The warnings of a test on event times: a start left at 0, a process not Poisson, and ties."""

import math
from dataclasses import replace

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.validity import LEVEL, warn
from majorant.recorded.recording import Recording
from majorant.recorded.validity import warn_of_ties
from majorant.uniformity.event_times import EventLog
from majorant.uniformity.overdispersion import is_overdispersed
from majorant.uniformity.pvalues import Outcome, Procedure

# These three are judgements. The table `trends` of the study `levels` measures their effect.
# A first event within this many periods of 0 shows that watching began there.
_FIRST_PERIOD = 1.01
# One Poisson process in 2,000 waits so long for its first event, on the scale of `late_start`.
_RARE_WAIT = math.log(2000)
# This is the largest β of a power law that passes for a real trend.
_STEEPEST = 5.0

# A late start must beat the power law by a margin of log likelihood. The margin falls to 0 as the
# first event's share of the window rises between these two values. They were set after the design
# of `trends` with β = 3 and n = 20 had warned in 2% of calls.
_MARGIN = 4.9
_MARGIN_FADES_BETWEEN = 0.65, 0.8


def starts_long_after_zero(log: EventLog, shares: Floats) -> bool:
    """Return whether a window that was left to start at 0 seems to have started much later.

    The wait for the first event must be too long for a constant rate. And a window that opens at
    that event must fit much better than a rate proportional to t^(β − 1). Each fit is measured by
    its log likelihood ratio against a constant rate from 0.
    """
    if log.events.times[0] <= _FIRST_PERIOD * (log.recording.rounding or 0):
        return False
    n, first = len(shares), shares[0]
    late_start = -n * math.log1p(-first) if first < 1 else math.inf
    if late_start < _RARE_WAIT:
        return False
    total = -np.log(shares).sum()
    beta = n / max(total, n / _STEEPEST)
    power_law = n * math.log(beta) - (beta - 1) * total
    margin = np.interp(first, _MARGIN_FADES_BETWEEN, [_MARGIN, 0])
    return bool(late_start > power_law + margin)


def warn_of_default_start(log: EventLog) -> None:
    """Tell the user to state the start."""
    warn(
        f"the window starts at 0 by default, but no event comes before {log.events.times[0]:.10g}, "
        "and that wait counts as a rise in the rate. Pass the time when watching began as "
        "start=TIME, or start=0 if that is right"
    )


def warn_unless_poisson(
    log: EventLog, outcome: Outcome, procedure: Procedure, rng: np.random.Generator
) -> None:
    """Warn at most once, if the events come in batches, vary too much, or are tied unevenly."""
    if log.recording.grid is None and len(log.recording.masses):
        warn(
            "many events share one time, which those of a Poisson process never do. If they come "
            "in batches, pass null='renewal'"
        )
    elif _rejection_rests_on_poisson(log, outcome, procedure, rng):
        warn(
            "the gaps between events vary too much for a Poisson process, and the rejection does "
            "not stand without that assumption. Pass null='renewal' to do without it"
        )
    else:
        warn_of_tied_times(log, outcome, procedure, rng)


def warn_of_tied_times(
    log: EventLog, outcome: Outcome, procedure: Procedure, rng: np.random.Generator
) -> None:
    """Warn if the outcome may come from how the times were recorded."""

    def retest(recording: Recording) -> float:
        samples = log.without_lowest(recording).poisson_samples
        return procedure.for_a_warning().run(samples, rng).pvalue.value

    # Early times that were recorded as a later one leave empty periods, which pass for a rise.
    has_empty_start = log.recording.grid is not None and log.recording.steps_below > 1
    needs_retest = has_empty_start and outcome.direction == "increasing"
    warn_of_ties(log.recording, outcome.pvalue.value, retest if needs_retest else None)


def _rejection_rests_on_poisson(
    log: EventLog, outcome: Outcome, procedure: Procedure, rng: np.random.Generator
) -> bool:
    """Return whether the test rejects, the gaps are overdispersed, and the renewal null stands."""
    if outcome.pvalue.value > LEVEL or not len(log.gaps.gap) or not is_overdispersed(log.gaps):
        return False
    permutation = replace(procedure.for_a_warning(), method="simulation")
    return permutation.run(log.renewal_samples, rng).pvalue.value > LEVEL
