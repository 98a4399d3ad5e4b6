"""The decreasing densities on (0, ∞), whose estimate is Grenander's."""

import math

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel, vector_kernel
from majorant.densities.estimates import Density, StepDensity
from majorant.densities.grenander import grenander
from majorant.shape.nulls.base import ShapeClass, Statistics, cost_of_a_knot
from majorant.shape.paper.tally import Tally, add_resample, needs_others, set_thresholds


class Decreasing(ShapeClass):
    statistics = "LRT", "L2", "L2_empirical", "Linf"
    support = 0.0, math.inf
    is_monotone = holds_steps = True
    is_shift_invariant = False

    def fit(self, x: Floats) -> StepDensity:
        knots, counts, loglik = grenander(x)
        return StepDensity(len(x), len(x) * loglik, 0.0, knots, counts / len(x))

    def paper_statistics(
        self, x: Floats, alternative_loglik: float, versus: float = math.nan
    ) -> Statistics:
        _, counts, loglik = grenander(x)
        return Statistics(
            (alternative_loglik - loglik, *majorant_distances(x, counts)), converged=True
        )

    def fitted_cdf(self, x: Floats) -> tuple[Floats, bool]:
        knots, counts, _ = grenander(x)
        return _majorant_at_data(x, knots, counts), True

    def simplest_fit(self, x: Floats) -> StepDensity:
        """Neighbouring steps are joined, the cheapest pair first."""
        n = len(x)
        knots, counts, loglik = grenander(x)
        while len(knots) > 2:
            apart = _logliks_of_steps(knots, counts, n, span=1)
            losses = apart[:-1] + apart[1:] - _logliks_of_steps(knots, counts, n, span=2)
            cheapest = losses.argmin()
            if losses[cheapest] >= cost_of_a_knot(n):
                break
            is_kept = np.arange(len(knots)) != cheapest + 1
            knots, counts = knots[is_kept], counts[is_kept]
            loglik -= losses[cheapest]
        return StepDensity(n, n * loglik, math.nan, knots, counts / n)

    def count_exceedances(self, resamples: Floats, source: Density, tally: Tally) -> bool:
        _count_exceedances(resamples, tally)
        return True


def _logliks_of_steps(knots: Floats, counts: Integers, n: int, span: int) -> Floats:
    """What a step from each knot to the one `span` further adds to the mean log-likelihood."""
    masses = (counts[span:] - counts[:-span]) / n
    return masses * np.log(masses / (knots[span:] - knots[:-span]))


@kernel
def _majorant_at_data(x: Floats, knots: Floats, counts: Integers) -> Floats:
    """The cdf that joins the points (knots, counts / n), at 0 and at each observation."""
    u = np.zeros(len(x) + 1)
    for j in range(1, len(knots)):
        below = counts[j - 1] / len(x)
        height = (counts[j] / len(x) - below) / (knots[j] - knots[j - 1])
        origin, points, values = knots[j - 1], x[counts[j - 1] : counts[j]], u[counts[j - 1] + 1 :]
        for i in range(len(points)):
            values[i] = below + height * (points[i] - origin)
    return u


@vector_kernel
def majorant_distances(x: Floats, counts: Integers) -> tuple[float, float, float]:
    """L2, L2_empirical and Linf between the empirical cdf and its majorant, with these vertices."""
    n = len(x)
    integral = squares = largest = 0.0
    for j in range(1, len(counts)):
        origin, face = x[counts[j - 1] - 1] if j > 1 else 0.0, x[counts[j - 1] : counts[j]]
        slope = len(face) / (face[-1] - origin)
        for i in range(len(face)):
            above = slope * (face[i] - origin) - i  # n (F̂ − Fₙ), just left of the point
            squares += (above - 1) ** 2
            # Between points it rises from the last `above` − 1 at this slope, so cubes telescope.
            integral += (above * (above - 1) + 1 / 3) / slope
            if above > largest:
                largest = above
    return integral / n**2, squares / n / n**2, largest / n


@kernel
def _count_exceedances(resamples: Floats, tally: Tally) -> None:
    distances = np.zeros(3)
    for row in range(len(resamples)):
        x = resamples[row]
        if not set_thresholds(tally, x):
            break
        _, counts, loglik = grenander(x)
        if needs_others(tally):
            distances[0], distances[1], distances[2] = majorant_distances(x, counts)
        add_resample(tally, loglik, distances)
