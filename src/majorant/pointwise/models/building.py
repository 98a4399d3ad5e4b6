"""The first and the last steps of every model's public function."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.validity import warn
from majorant.pointwise.fit import MonotoneFit, Observations

# For a model whose direction is the user's choice.
REVERSE_THE_DIRECTION = "If the function should {seen}, pass increasing={opposite}"


def indicators(values: ArrayLike, name: str) -> Floats:
    flags = checks.sample(values, name)
    checks.require((flags == 0) | (flags == 1), flags, name, "be 0 or 1")
    return flags


def whole_counts(values: ArrayLike, name: str) -> Floats:
    counts = checks.sample(values, name, nonnegative=True)
    checks.require(counts == np.round(counts), counts, name, "be a whole number")
    return counts


def rows_with_weight(weights: Floats, name: str) -> tuple[NDArray[np.bool_], tuple[str, ...]]:
    """Return which rows to keep, and a note of any others."""
    kept = weights > 0
    if not kept.any():
        raise ValueError(f"{name} are all zero")
    skipped = len(kept) - int(kept.sum())
    if not skipped:
        return kept, ()
    return kept, (f"Skipped {skipped} {'row' if skipped == 1 else 'rows'} whose {name} are 0.",)


def finished(
    fit: MonotoneFit,
    observations: Observations,
    check_direction: bool,
    notes: tuple[str, ...] = (),
) -> MonotoneFit:
    """Give the fit its data and its first notes, check its direction, and raise its warnings."""
    checks.option(check_direction, "check_direction", [True, False])
    fit.observations = observations
    fit.notes = notes + fit.notes
    if check_direction and not fit.doubts:
        fit.doubts = fit._against_direction()
    if fit.doubts:
        warn(*fit.doubts)
    return fit
