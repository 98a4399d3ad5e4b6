"""The log-concave maximum likelihood estimate, by an active set of knots.

It maximises mean φ(Xᵢ) − ∫ exp φ over concave, piecewise linear φ. A Newton step costs one
tridiagonal solve over the knots; only the search for new knots reads the data. Lengths enter as
differences in units of the range, so neither a shift nor a scale costs accuracy.
"""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel, thin_kernel, vector_kernel
from majorant.densities.elementary import count_below, one_less_exp_minus
from majorant.densities.segments import mean_log_density, segment_moments, sum_above

# A knot is added if it would gain more than this, in mean absolute deviations of the data.
TOLERANCE = 1e-11
# Newton's method stops after a step whose squared decrement was below this. It converges
# quadratically, so the rough bound already leaves about 1e-12, which is enough to find new knots.
ROUGH, EXACT = 1e-6, 1e-14
# A rough fit could propose the same knots for ever. Nearly every fit needs fewer rounds than this.
_MOST_ROUGH_ROUNDS = 12
# Below this fall of φ between two knots, a series is exact to the last digit.
_GENTLE_FALL = 0.15
# These only end a fit that has gone wrong, which its certificate then shows.
_MOST_ROUNDS, _MOST_NEWTON_STEPS = 200, 1000


@kernel
def _objective(width: Floats, share: Floats, value: Floats, m: int) -> float:
    """Return mean φ(Xᵢ) − ∫ exp φ, where φ has these values at m knots.

    `width` holds the distances between the knots, and `share` each knot's weight in mean φ(Xᵢ).
    """
    total = share[0] * value[0]
    for j in range(1, m):
        left, right, _, _, _ = segment_moments(value[j - 1], value[j])
        total += share[j] * value[j] - width[j - 1] * (left + right)
    return total


@kernel
def _newton_step(
    width: Floats, share: Floats, value: Floats, m: int, step: Floats, ratio: Floats
) -> float:
    """Fill `step` by Thomas's algorithm, and return the squared Newton decrement."""
    gradient, pivot, decrement = share[0], 0.0, 0.0
    for j in range(m - 1):
        left, right, left2, cross, right2 = segment_moments(value[j], value[j + 1])
        gradient -= width[j] * left
        pivot += width[j] * left2
        step[j], ratio[j] = gradient / pivot, width[j] * cross / pivot
        decrement += gradient * step[j]
        gradient = share[j + 1] - width[j] * right - ratio[j] * gradient
        pivot = width[j] * (right2 - ratio[j] * cross)
    step[m - 1] = gradient / pivot
    for j in range(m - 2, -1, -1):
        step[j] -= ratio[j] * step[j + 1]
    return decrement + gradient * step[m - 1]


@kernel
def maximise_on_knots(
    x: Floats, knots: Integers, value: Floats, precision: float
) -> tuple[int, float, float]:
    """Maximise in place, dropping each knot that straightens.

    Returns the number of knots left, the objective, and the last squared Newton decrement.
    """
    n, m = len(x), len(knots)
    width, share, step, trial = np.zeros(m), np.zeros(m), np.zeros(m), np.zeros(m)
    share[0] = 1 / n
    for j in range(m - 1):
        a, b = knots[j], knots[j + 1]
        width[j] = (x[b] - x[a]) / (x[-1] - x[0])
        share[j + 1] = sum_above(x[a + 1 : b + 1], x[a]) / (x[b] - x[a]) / n
        share[j] += (b - a) / n - share[j + 1]

    decrement = math.inf
    for _ in range(_MOST_NEWTON_STEPS):
        decrement = _newton_step(width, share, value, m, step, trial)
        length, blocking, longest = 1.0, 0, max(abs(step[0]), abs(step[m - 1]))
        for j in range(1, m - 1):
            longest = max(longest, abs(step[j]))
            closing = (step[j + 1] - step[j]) / width[j] - (step[j] - step[j - 1]) / width[j - 1]
            bend = (value[j] - value[j - 1]) / width[j - 1] - (value[j + 1] - value[j]) / width[j]
            if closing > 0 and bend < length * closing:
                length, blocking = max(bend, 0.0) / closing, j
        # A step that moves φ by under 1/2 is sure to ascend, and needs no line search.
        if length * longest > 0.5:
            current = _objective(width, share, value, m)
            while length * longest > 0.5:
                for j in range(m):
                    trial[j] = value[j] + length * step[j]
                if _objective(width, share, trial, m) >= current + 0.1 * length * decrement:
                    break
                length, blocking = length / 2, 0
        for j in range(m):
            value[j] += length * step[j]
        if blocking:
            joined = width[blocking - 1] + width[blocking]
            share[blocking - 1] += share[blocking] * width[blocking] / joined
            share[blocking + 1] += share[blocking] * width[blocking - 1] / joined
            width[blocking - 1] = joined
            m -= 1
            for j in range(blocking, m):
                knots[j], value[j] = knots[j + 1], value[j + 1]
                width[j], share[j] = width[j + 1], share[j + 1]
        elif decrement < precision:
            break
    return m, _objective(width, share, value, m), decrement


@kernel
def _integrated_ecdf(x: Floats) -> Floats:
    """∫ Fₙ up to each observation, in units of the range."""
    integral, scale = np.zeros(len(x)), 1 / (x[-1] - x[0]) / len(x)
    for i in range(1, len(x)):
        integral[i] = integral[i - 1] + i * (x[i] - x[i - 1]) * scale
    return integral


@vector_kernel
def _second_integral(s: float) -> float:
    """(exp(−s) − 1 + s) / s² for 0 ≤ s ≤ _GENTLE_FALL, where that formula would cancel."""
    tail = 1 / 720 - s * (1 / 5040 - s * (1 / 40320 - s * (1 / 362880 - s / 3628800)))
    return 1 / 2 - s * (1 / 6 - s * (1 / 24 - s * (1 / 120 - s * tail)))


@vector_kernel
def _best_knot(
    x: Floats, empirical: Floats, left: float, right: float, width: float, excess: Floats
) -> tuple[int, float]:
    """Where between two knots ∫ (F̂ − Fₙ) is greatest, and that integral: the gain from bending φ.

    φ runs from `left` to `right` over this `width`, and `empirical` is ∫ Fₙ. The integral is 0 at
    both knots, so it is enough to know it up to a linear function, and then take away its chord.
    The fit is integrated from its higher end, so that exp never overflows.
    """
    top, fall = x[0] if left > right else x[-1], abs(right - left)
    per_span, height = 1 / (x[-1] - x[0]), math.exp(max(left, right)) * width * width
    if fall < _GENTLE_FALL:
        for i in range(len(x)):
            along = abs(x[i] - top) * per_span
            excess[i] = height * along * along * _second_integral(fall * along) - empirical[i]
    else:
        rate, scale = fall * per_span, -height / (fall * fall)
        for i in range(len(x)):
            excess[i] = scale * one_less_exp_minus(rate * abs(x[i] - top)) - empirical[i]

    first, slope = excess[0], (excess[len(x) - 1] - excess[0]) * per_span
    # Positive floats have the order of their bits, and a maximum of integers runs in SIMD.
    origin, greatest = x[0], np.int64(0)
    for i in range(len(x)):
        excess[i] -= first + slope * (x[i] - origin)
        greatest = max(greatest, np.float64(excess[i]).view(np.int64))
    best, gain = 0, np.int64(greatest).view(np.float64)
    while excess[best] < gain and gain > 0:
        best += 1
    return (best, gain) if x[0] < x[best] < x[-1] else (0, 0.0)


@kernel
def _start(x: Floats, places: Floats, log_density: Floats) -> tuple[Integers, Floats]:
    """Move the knots of a guess up to the data, and return φ at them. With no guess, φ is flat."""
    knots, value = np.zeros(len(places) + 2, np.int64), np.zeros(len(places) + 2)
    m = 1
    for j in range(1, len(places) - 1):
        knots[m] = count_below(x[:-1], places[j])
        m += x[knots[m - 1]] < x[knots[m]] < x[-1]
    knots[m] = len(x) - 1
    for j in range(m + 1 if len(places) else 0):
        value[j] = mean_log_density(places, log_density, x[knots[j] : knots[j] + 1])
        value[j] += math.log(x[-1] - x[0])
    return knots[: m + 1], value[: m + 1]


@kernel
def log_concave_from(
    x: Floats, first_knots: Floats, first_log_density: Floats
) -> tuple[Floats, Floats, float, float]:
    """Do as `log_concave`, in fewer steps from a good guess.

    Each round maximises on the present knots, and then adds the best new knot between each pair.
    """
    n, span = len(x), x[-1] - x[0]
    spread = sum_above(x, x[n // 2]) / n / span
    knots, value = _start(x, first_knots, first_log_density)
    empirical, excess = _integrated_ecdf(x), np.empty(n)
    rounds, precision = 0, ROUGH
    while True:
        m, objective, decrement = maximise_on_knots(x, knots, value, precision)
        more_knots, more_value = np.zeros(2 * m, np.int64), np.zeros(2 * m)
        more_value[0] = value[0]
        count, gap = 1, decrement
        for j in range(m - 1):
            a, b = knots[j], knots[j + 1]
            width = (x[b] - x[a]) / span
            best, gain = _best_knot(
                x[a : b + 1], empirical[a : b + 1], value[j], value[j + 1], width, excess
            )
            gap = max(gap, gain / spread)
            if gain > TOLERANCE * spread:
                along = (x[a + best] - x[a]) / (x[b] - x[a])
                more_knots[count] = a + best
                more_value[count] = value[j] + along * (value[j + 1] - value[j])
                count += 1
            more_knots[count], more_value[count] = b, value[j + 1]
            count += 1
        rounds += 1
        if (count == m and decrement < EXACT) or rounds == _MOST_ROUNDS:
            break
        if count == m or rounds > _MOST_ROUGH_ROUNDS:
            precision = EXACT
        knots, value = more_knots[:count], more_value[:count]

    places, log_density = np.zeros(m), np.zeros(m)
    for j in range(m):
        places[j], log_density[j] = x[knots[j]], value[j] - math.log(span)
    return places, log_density, objective + 1 - math.log(span), gap


@thin_kernel
def log_concave(x: Floats) -> tuple[Floats, Floats, float, float]:
    """Fit sorted x with at least two distinct values.

    Returns the knots, the log-density at them, the mean log-likelihood and the certificate's gap:
    the greatest ∫ (F̂ − Fₙ), in mean absolute deviations, which is 0 at the maximum.
    """
    return log_concave_from(x, np.empty(0), np.empty(0))
