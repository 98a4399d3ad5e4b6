"""Checks of users' input. Each raises ValueError, saying what is wrong and where."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from majorant.common.arrays import Floats

MAX_RESAMPLES = 10_000_000


def require(holds: NDArray[np.bool_], values: Floats, name: str, rule: str) -> None:
    """Name the first value for which a rule fails."""
    if np.count_nonzero(holds) < holds.size:  # quicker than all(), on small arrays
        index = int(np.argmin(holds))
        raise ValueError(f"{name} must {rule}, but {name}[{index}] is {values.flat[index]:.15g}")


def numbers(values: ArrayLike, name: str) -> Floats:
    """Finite real numbers, in an array of any shape."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values; leave them out first")
    try:
        array = np.asarray(values)
        if array.dtype.kind in "cmM":
            raise TypeError(f"its type is {array.dtype}")
        array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must hold real numbers: {error}") from None
    require(np.isfinite(array), array, name, "be finite, with no NaN")
    return array


def sample(values: ArrayLike, name: str, *, at_least: int = 1, nonnegative: bool = False) -> Floats:
    """A one-dimensional copy of finite values, which the caller may sort in place."""
    array = numbers(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, but its shape is {array.shape}")
    if array.size == 0:
        raise ValueError(f"{name} is empty")
    if array.size < at_least:
        raise ValueError(f"{name} needs at least {at_least} values, but has {array.size}")
    if nonnegative:
        require(array >= 0, array, name, "not be negative")
    return array


def same_length(**arrays: NDArray[Any]) -> None:
    if len({len(array) for array in arrays.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(array)}" for name, array in arrays.items())
        raise ValueError(f"lengths must be equal, but {lengths}")


def option(value: Any, name: str, choices: Collection[Any]) -> None:
    if not np.isscalar(value) or value not in tuple(choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def number(value: Any, name: str, *, above: float = -math.inf, least: float = -math.inf) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    if float(value) <= above:
        raise ValueError(f"{name} must be above {above:g}, not {value}")
    if float(value) < least:
        raise ValueError(f"{name} must be at least {least:g}, not {value}")
    return float(value)


def whole(value: Any, name: str, least: int, most: int) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        raise ValueError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(value)


def resamples(value: Any) -> int:
    return whole(value, "n_resamples", 1, MAX_RESAMPLES)


def level(value: Any, name: str = "confidence_level") -> float:
    if not 0 < number(value, name) < 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1, not {value}")
    return float(value)
