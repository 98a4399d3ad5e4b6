"""Whether the data run against the direction that the fit assumes."""

import numpy as np
from scipy import special

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.isotonic.pooling import isotonic
from majorant.pointwise.fit import MonotoneFit
from majorant.pointwise.likelihood import deviance

# The chance of a false alarm on a flat function: over the whole range; and at each finer scale, at
# each end, where a turn is likeliest, and in all the windows between.
_WHOLE, _EACH_END, _BETWEEN, _SCALES = 0.004, 0.0006, 0.0003, 5

_LEAST_SQUARE = special.ndtri(_WHOLE) ** 2
_LEFT_FORWARDS = 0.1  # noise at an end lets even a fit in the wrong direction explain a little
_NOISE = 1e-6  # a relative fall that differences of running totals might give

_UNKNOWN_CAUSE = (
    "The function may not be monotone, or the observations may not be independent. No option can "
    "mend that"
)


@kernel
def _falls(family: int, running: Floats) -> tuple[Integers, Floats]:
    """The windows, of all the cells and then of half as many each time, whose last third has a
    lower mean than their first. Rows of the thirds' four edges; and rows of the deviance between
    them, the first's share of the variance, and the chance allowed for a false alarm."""
    cells, count = len(running) - 1, 0
    edges, found = np.empty((4, 4 << _SCALES), np.int64), np.empty((3, 4 << _SCALES))
    for scale in range(_SCALES + 1):
        width = (cells + (1 << scale) - 1) >> scale
        if width < 2:
            break
        third, windows = (width + 1) // 3, min((2 << scale) - 1, cells - width + 1)
        for i in range(windows):
            a = i * (cells - width) // max(windows - 1, 1)
            b, c, d = a + third, a + width - third, a + width
            early, early_weight = running[b, 0] - running[a, 0], running[b, 1] - running[a, 1]
            late, late_weight = running[d, 0] - running[c, 0], running[d, 1] - running[c, 1]
            fall = early * late_weight - late * early_weight
            if min(early_weight, late_weight) > 0 and fall > _NOISE * abs(early) * late_weight:
                mean = (early + late) / (early_weight + late_weight)
                edges[0, count], edges[1, count], edges[2, count], edges[3, count] = a, b, c, d
                found[0, count] = deviance(family, early, early_weight, mean)
                found[0, count] += deviance(family, late, late_weight, mean)
                found[1, count] = late_weight / (early_weight + late_weight)
                chance = _EACH_END if a == 0 or d == cells else _BETWEEN / windows
                found[2, count] = chance if scale else _WHOLE
                count += 1
    return edges[:, :count].copy(), found[:, :count].copy()


def against_direction(fit: MonotoneFit) -> tuple[str, ...]:
    """The complaint, if there is a stretch over which the data clearly run the wrong way."""
    edges, found = _falls(fit.family, fit._running)
    is_undivided = fit.local_dispersion is None and fit.dispersion is np.ones_like
    if found.size == 0 or (is_undivided and found[0].max() < _LEAST_SQUARE):
        return ()
    (a, b, c, d), (deviances, share, allowed) = edges, found
    starts, stops = np.concatenate([a, c]), np.concatenate([b, d])
    times = fit._rising(fit.times)
    try:
        dispersion, freedom = fit._dispersion_near(times[starts], starts, stops, starts, stops)
    except ValueError:  # the data are exactly monotone, and the fall is a rounding error
        return ()
    early, late = share * dispersion[: len(a)], (1 - share) * dispersion[len(a) :]
    squares = deviances / (early + late)
    if squares.max() < _LEAST_SQUARE:
        return ()
    early_freedom, late_freedom = np.clip(freedom, 1, 1e9).reshape(2, -1)
    freedom = (early + late) ** 2 / (early**2 / early_freedom + late**2 / late_freedom)  # Welch's
    pvalues = special.stdtr(freedom, -np.sqrt(np.abs(squares)))
    clear = pvalues < allowed
    if not clear.any():
        return ()
    widest = clear.argmax()
    low, high = sorted([times[a[widest]], times[d[widest] - 1]])
    stated, seen = ("increasing", "fall") if fit.increasing else ("decreasing", "rise")
    is_whole_range = a[widest] == 0 and d[widest] == len(times)
    advice = _advice(fit, seen) if is_whole_range and _runs_backwards(fit) else _UNKNOWN_CAUSE
    return (f"the fit is {stated}, but the data {seen} between {low:g} and {high:g}. {advice}",)


def _runs_backwards(fit: MonotoneFit) -> bool:
    """Whether a fit in the other direction explains nearly all that either of the two does."""
    sums, weights = fit._cells
    mean = sums.sum() / weights.sum()
    forwards = weights @ (fit._levels - mean) ** 2
    backwards = weights @ (isotonic(-sums, weights) + mean) ** 2
    return bool(forwards < _LEFT_FORWARDS * backwards)


def _advice(fit: MonotoneFit, seen: str) -> str:
    if fit.model in ("monotone_regression", "monotone_hazard"):
        return f"If the function should {seen}, pass increasing={not fit.increasing}"
    if fit.model == "current_status":
        return "Check that status counts the subjects whose event has happened"
    return _UNKNOWN_CAUSE
