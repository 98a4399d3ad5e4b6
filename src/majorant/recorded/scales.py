"""Steps that grow with the value by a rule: significant figures, and series of dilutions."""

from typing import Any

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel, thin_kernel
from majorant.recorded.lattice import lattice
from majorant.recorded.rules import Points
from majorant.recorded.ties import grid_explains, has_holes

_MOST_DIGITS = 6
_NOISE = 1e-6  # of a value, which allows for single precision
_CHANCE = 2e-3  # that values on an even grid are as round


@thin_kernel
def _units(sizes: Any, digits: int) -> Any:
    """The place of the last significant digit."""
    return 10 ** (np.floor(np.log10(sizes * (1 + _NOISE))) + 1 - digits)


@kernel
def _digits(points: Floats, factor: float) -> int:
    """The fewest significant figures that all of these have in this unit, or 0."""
    digits = 1
    for point in points:
        size = abs(point) / factor
        while size:
            place = size / _units(size, digits)
            if abs(place - np.rint(place)) <= min(_NOISE * place, 0.01):
                break
            if digits == _MOST_DIGITS:
                return 0
            digits += 1
    return digits


def significant_figures(points: Floats, counts: Integers, width: float) -> Points | None:
    """`width` is that of an even grid which the points lie on, or 0.

    The unit may have been changed after rounding. Any one step then gives the factor, up to a power
    of ten, and the gaps beside the fullest point are likeliest to be one.
    """
    fullest, largest = counts.argmax(), max(-points[0], points[-1])
    beside = np.diff(points[max(fullest - 1, 0) : fullest + 2]).tolist()
    for factor in 1.0, width or min(beside), max(beside):
        digits = _digits(points, factor)
        widens = digits and _units(largest / factor, digits) * factor > 1.5 * width
        if widens and (rule := _figures(points, counts, digits, factor, width)):
            return rule
    return None


def _figures(
    points: Floats, counts: Integers, digits: int, factor: float, width: float
) -> Points | None:
    sizes = np.abs(points) / factor
    sizes[sizes == 0] = sizes[sizes > 0].min()
    outer, inner = _units(sizes, digits), _units(sizes * (1 - 3 * _NOISE), digits)
    # Values may also have a last decimal place, as whole days do.
    finest = max(outer.min(), 10 ** np.floor(np.log10(width / factor or 1e-300) + _NOISE))
    outer, inner = (np.maximum(units, finest) * factor for units in (outer, inner))
    even = max(width, outer.min())
    is_lone = np.count_nonzero(outer > 1.5 * even) < 2  # one round value is likelier a cap
    if is_lone or counts @ np.log(np.minimum(even / outer, 1)) > np.log(_CHANCE):
        return None
    places = np.append(0, np.diff(points) / np.minimum(outer[:-1], outer[1:])).cumsum()
    # A power of ten may take in a wider cell than the point before it.
    plain = np.where(inner < outer, np.minimum(counts, np.roll(counts, 1)), counts)
    if has_holes(places, plain, 1.0) or not grid_explains(places, plain, 1.0):
        return None
    below, above = np.where(points < 0, (outer, inner), (inner, outer))
    return Points(points, below, above, float(np.median(above.repeat(counts))), digits)


def geometric(points: Floats, counts: Integers, width: float) -> Points | None:
    """Each value that could be recorded is a fixed multiple of the one before."""
    if points[0] <= 0 or not 4 <= len(points) <= 0.9 * counts.sum():
        return None
    if width and not has_holes(points, counts, width):
        return None
    logs = np.log(points)
    step, _ = lattice(logs)
    if not step or not grid_explains(logs, counts, step):
        return None
    below, above = -points * np.expm1(-step), points * np.expm1(step)
    return Points(points, below, above, float(np.median(above.repeat(counts))))
