"""The split likelihood ratio test of log-concavity (Dunn and others)."""

import math
from collections.abc import Sequence

import numpy as np

from majorant.common.arrays import Floats
from majorant.common.progress import batches
from majorant.densities.estimates import CERTIFIED_GAP
from majorant.densities.log_concave import log_concave

# Bounds for the kernel estimate, each None if absent; or "range", for those of its own half.
Support = tuple[float | None, float | None] | str


def _kernel_loglik(training: Floats, held_out: Floats, support: Support) -> float:
    from pyvinecopulib import Kde1d  # slow to import, and only this test needs it

    if isinstance(support, str):
        if held_out[0] < training[0] or held_out[-1] > training[-1]:
            return -math.inf
        support = training[0], training[-1]
    estimate = Kde1d(xmin=support[0], xmax=support[1])
    estimate.fit(training)
    with np.errstate(divide="ignore"):
        return float(np.log(estimate.pdf(held_out)).sum())


def log_mean_ratios(
    x: Floats,
    supports: Sequence[Support],
    splits: int,
    rng: np.random.Generator,
    enough: float = math.inf,
) -> tuple[Floats, bool]:
    """The log of the mean split ratio for each support, and whether every fit converged.

    The supports share their splits and log-concave fits. A mean stops growing once it is
    `enough`, since further terms can only add to it.
    """
    n, converged = len(x), True
    totals = np.full(len(supports), -np.inf)
    for _ in batches(splits, 1):
        growing = np.flatnonzero(totals < math.log(enough))
        if not growing.size:
            break
        chosen = rng.permutation(n) < n // 2
        training, held_out = x[~chosen], x[chosen]
        _, _, loglik, gap = log_concave(held_out)
        converged &= gap <= CERTIFIED_GAP
        for j in growing.tolist():
            log_ratio = _kernel_loglik(training, held_out, supports[j]) - len(held_out) * loglik
            totals[j] = np.logaddexp(totals[j], log_ratio - math.log(splits))
    return totals, converged and not np.isnan(totals).any()
