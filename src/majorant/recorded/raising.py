"""Positive values of which any under one step may have been recorded as one, as a stay of 0 days
often is. They look just like values that were rounded up."""

from collections.abc import Callable
from dataclasses import replace

from majorant.common.validity import doubt
from majorant.recorded.choice import LEVEL
from majorant.recorded.recording import Recording

_MANY = 4  # values of one step, beside which a lack of zeros needs a cause


def _lacks_zeros(recording: Recording) -> bool:
    x, step = recording.values, recording.rounding or 0.0
    is_one_step = recording.kind == "grid" and recording.low <= 0 and abs(x[0] - step) < step / 100
    return bool(is_one_step and len(x) >= _MANY and x[_MANY - 1] == x[0])


def doubt_raised(recording: Recording, pvalue: float, test: Callable[[Recording], float]) -> None:
    """Warn if a rejection would not stand had the values been raised."""
    if pvalue > LEVEL or recording.stated[1] or not _lacks_zeros(recording):
        return
    modes = ["nearest", *["down"] * bool(recording.values[-1] < recording.high)]
    if any(test(replace(recording, open_modes=(mode,), raised=True)) > LEVEL for mode in modes):
        lowest = f"{recording.values[0]:.6g}"
        doubt(
            f"the rejection may come from the many values of {lowest}. If anything less was "
            f"recorded as {lowest}, no option can mend that; if not, confirm how the values were "
            f"rounded, as with rounding_mode={recording.mode!r}"
        )
