"""The masked arrays in which a table's function gets outcomes that have failures."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from majorant.common.arrays import Floats

Mask = NDArray[np.bool_]


class Masked(np.ma.MaskedArray):
    """A masked array for which `np.isnan` and `np.isfinite` give plain answers. Arithmetic and
    comparisons keep the mask.

    A `disguised` one has sound values in place of the failed ones, and no mask. Only code that asks
    about failures on purpose still sees them: `np.isnan`, `np.isfinite`, `filled`, our estimates.
    """

    @classmethod
    def disguised(cls, values: NDArray[Any], absent: Mask, fill: float) -> "Masked":
        """Return an array in which the quantile `fill` of the sound values replaces the failed."""
        ordered = np.sort(values[~absent])
        if not ordered.size:
            return cls(values, absent)
        found: Any = cls(np.where(absent, ordered[round(fill * (ordered.size - 1))], values))
        found._optinfo["absent"] = absent  # NumPy hands this on to each array that is made from it.
        return found

    @property
    def absent(self) -> Mask:
        hidden = getattr(self, "_optinfo", {}).get("absent")
        mask = np.ma.getmaskarray(self)
        return mask | hidden if hidden is not None and hidden.shape == self.shape else mask

    def filled(self, fill_value: Any = None) -> Any:
        # Filling with NaN settles nothing about the failures, so it is not on purpose.
        is_on_purpose = fill_value is not None and fill_value == fill_value
        plain = np.ma.MaskedArray(self.data, self.absent if is_on_purpose else self.mask)
        return plain.filled(fill_value)

    def __array_wrap__(self, result: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if context and context[0] is np.isnan:
            return np.asarray(result) | self.absent
        if context and context[0] is np.isfinite:
            return np.asarray(result) & ~self.absent
        return super().__array_wrap__(result, context, return_scalar)


def as_numbers(values: ArrayLike) -> Floats:
    """Return the values as floats, with NaN wherever one is masked."""
    if isinstance(values, list | tuple):
        values = [math.nan if value is np.ma.masked else value for value in values]
    try:
        numbers = np.asarray(values, dtype=np.float64)
    except ValueError:
        raise ValueError(
            'an estimate is of numbers; for a label use a rate, as in rate(outcomes["x"] == "a")'
        ) from None
    if isinstance(values, np.ma.MaskedArray):
        return np.where(getattr(values, "absent", values.mask), np.nan, numbers)
    return numbers
