"""Whether a table agrees as a whole, which it may not do even if each of its cells does."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import special

from majorant.montecarlo.estimates import BATCHES, Estimate
from majorant.montecarlo.verdicts import AGREES, DIFFERS, LIMIT

# These are conventions. Chance alone passes the first in about 3 tables of 1,000, and the second
# in 1. A table with fewer printed cells than the third is not judged as a whole.
DRIFT_LIMIT = 3.0
SPREAD_LEVEL = 0.001
_FEWEST = 5


def judge_whole(cells: Sequence[tuple[Estimate, float]]) -> dict[str, Any] | None:
    """Judge a table from each estimate and its standardized difference, or return None if few.

    `drift` is the differences' sum, in its own standard errors, and `spread` their mean square.
    Both allow for our cells' correlations, which the paper's are taken to share. Differences are
    cut off at LIMIT, so that a misprint does not condemn its table. `visible` is the shift of every
    cell, in standard errors, at which the drift reaches its limit.
    """
    # A rate of 0 or 1 on both sides has no error, and says nothing.
    used = [(each.noise, z) for each, z in cells if each.noise is not None and (z or each.mcse)]
    if len(used) < _FEWEST:
        return None
    z = np.clip([z for _, z in used], -LIMIT, LIMIT)
    m = len(used)
    directions = np.array([noise / (np.linalg.norm(noise) or 1) for noise, _ in used])
    correlations = directions @ directions.T
    varying = np.count_nonzero(np.diag(correlations))
    np.fill_diagonal(correlations, 1)

    error = math.sqrt(max(correlations.sum(), m))
    # Chance alone adds 1 / BATCHES to each squared correlation. With s the sum of those squares,
    # Satterthwaite's approximation takes Σz² for s / m times a χ² on m² / s degrees of freedom.
    squares = max((correlations**2).sum() - varying * (varying - 1) / BATCHES, m)
    pvalue = float(special.chdtrc(m * m / squares, (z @ z) * m / squares))
    drift = float(z.sum() / error)
    return {
        "cells": m,
        "drift": round(drift, 2),
        "spread": round(float(z @ z) / m, 2),
        "spread_pvalue": float(f"{pvalue:.2g}"),
        "visible": round(DRIFT_LIMIT * error / m, 2),
        "verdict": AGREES if abs(drift) <= DRIFT_LIMIT and pvalue >= SPREAD_LEVEL else DIFFERS,
    }
