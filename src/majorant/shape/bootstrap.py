"""Section 4's bootstrap from the fitted density."""

from collections.abc import Iterable, Iterator

from majorant.common.arrays import Floats
from majorant.common.progress import batches
from majorant.shape import spacings
from majorant.shape.hypotheses import Hypothesis

_LARGEST_BATCH = 20


def batch_sizes(count: int, n: int) -> Iterator[int]:
    """Resamples are drawn a few at a time, so that stopping early wastes few."""
    return batches(count, max(1, min(_LARGEST_BATCH, 2**20 // n)))


def least_exceeding(statistic: float) -> float:
    """What a resample must reach to count, given that Linf has ties which rounding can split."""
    return statistic - 1e-12 * abs(statistic)


def exceedances(
    hypothesis: Hypothesis,
    name: str,
    observed: float,
    samples: Iterable[Floats],
    nu: int,
    reselect_nu: bool = False,
) -> tuple[int, int]:
    """How many samples reach the observed statistic, and how many of their fits did not converge.

    With `reselect_nu` each sample cross-validates its own ν, and the statistics are compared on
    Theorem 2.1's standard scale.
    """
    which, mark, own_nu = hypothesis.names.index(name), least_exceeding(observed), nu
    exceeded = unconverged = 0
    for x in samples:
        if reselect_nu:
            own_nu = spacings.cross_validated_nu(x, spacings.largest_nu(len(x)))
            centre, spread = spacings.centre_and_spread(len(x), nu)
            own_centre, own_spread = spacings.centre_and_spread(len(x), own_nu)
            mark = own_centre + own_spread * (observed - centre) / spread
        statistics, converged = hypothesis.measure(x, hypothesis.alternative(x, own_nu), mark)
        exceeded += statistics[which] >= mark
        unconverged += not converged
    return exceeded, unconverged
