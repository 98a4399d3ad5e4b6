"""An end value that may stand for all beyond it too.

The lowest may be a stay of 0 days recorded as 1, which looks just like rounding up, or a limit of
detection. The highest may be a cap, or the end of a study.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from majorant.common.validity import doubt
from majorant.recorded.choice import LEVEL
from majorant.recorded.recording import Recording
from majorant.recorded.regularity import is_piled, stands_out
from majorant.recorded.ties import narrow_steps

_MANY = 4  # values of one step, beside which a lack of zeros needs a cause


def _lacks_zeros(recording: Recording) -> bool:
    """Counts that climb steeply from the first step need no zeros."""
    (points, counts), step = recording.distinct, recording.rounding or 0.0
    is_one_step = recording.kind == "grid" and abs(points[0] - step) < step / 100
    return bool(is_one_step and counts[0] >= max(_MANY, counts[:2].max() / 2))


def _raised(recording: Recording) -> list[Recording]:
    """The readings in which the lowest value stands for all below it."""
    raised = replace(recording.with_masses_spread(), raised=True)
    if recording.rounding is not None:
        modes = ["nearest", *["down"] * bool(recording.values[-1] < recording.high)]
        return [replace(raised, open_modes=(mode,)) for mode in modes]
    # Among exact values, half the limit is often written for it. It then ends at the next value.
    points, counts = recording.distinct
    rule = narrow_steps(points, counts > 1)
    rule = replace(rule, above=np.append(2 * (points[1] - points[0]), rule.above[1:]))
    return [replace(raised, rule=rule, kind="stray")]


def doubt_raised(recording: Recording, pvalue: float, test: Callable[[Recording], float]) -> bool:
    """Warn if a rejection would not stand had the values been raised, and say whether it did."""
    if pvalue > LEVEL or not recording.has_open_ties or recording.low > 0:
        return False
    may_be_rounded_up = not recording.stated[1] and _lacks_zeros(recording)
    if not (may_be_rounded_up or stands_out(recording)):
        return False
    if not any(test(reading) > LEVEL for reading in _raised(recording)):
        return False
    lowest = f"{recording.values[0]:.6g}"
    confirm = (
        f"; if not, confirm how the values were rounded, as with rounding_mode={recording.mode!r}"
    )
    doubt(
        f"the rejection may come from the many values of {lowest}. If anything less was recorded "
        f"as {lowest}, no option can mend that{confirm * may_be_rounded_up}"
    )
    return True


def doubt_capped(recording: Recording, pvalue: float) -> bool:
    """Warn of a rejection if values pile up on the highest, and say whether it did."""
    if pvalue > LEVEL or not recording.has_open_ties or not is_piled(recording, -1):
        return False
    highest = f"{recording.values[-1]:.6g}"
    doubt(
        f"the rejection may come from the many values of {highest}. If anything more was recorded "
        f"as {highest}, they are censored, and no option can mend that"
    )
    return True
