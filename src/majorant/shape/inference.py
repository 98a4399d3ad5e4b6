"""`shape_test`."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import HypothesisTest
from majorant.densities.classes import DECREASING, LOG_CONCAVE
from majorant.densities.fit import order_of
from majorant.recorded.recording import NOT_STATED
from majorant.shape import split
from majorant.shape.hypotheses import (
    Hypothesis,
    LogConcave,
    MonotoneAgainstDecreasing,
    hypothesis_of,
)
from majorant.shape.parametric import Parametric, family_and_known, known_support
from majorant.shape.preparation import Prepared, prepare
from majorant.shape.procedure import Procedure

_POWER_OF_UNIT = {"L2": 1, "trace": 2}
_FEWEST, _FEWEST_TO_SPLIT = 3, 8


@dataclass(frozen=True, repr=False)
class ShapeTest(HypothesisTest):
    """`nu` belongs to the paper's histogram, which the default statistic does not use. `rounding`
    is the width over which values were spread, if they were; `ties` counts values that repeat an
    earlier one; `unconverged` counts failed fits; `sample` is what was tested, and `notes` say how
    it was made from the data."""

    method: str
    nu: int | None
    rounding: float | None
    ties: int
    unconverged: int
    sample: Floats = field(repr=False, compare=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    shape: Any = field(default=None, repr=False, compare=False)
    known: Mapping[str, float] | None = field(default=None, repr=False, compare=False)


def shape_test(
    x: ArrayLike,
    shape: Any,
    *,
    statistic: str = "LRT",
    nu: int | None = None,
    method: str = "calibrated",
    n_resamples: int = 999,
    rng: Any = None,
    reselect_nu: bool = False,
    rounding: float | None = None,
    rounding_mode: str = NOT_STATED,
    against: str = "any",
    known: Mapping[str, float] | None = None,
    support: split.Support = (None, None),
    n_splits: int = 100,
) -> ShapeTest:
    """Test that a sample's density has a given shape. Large statistics speak against it.

    x: independent observations, at least 3.
    shape: as for `fit_density`; or a continuous `scipy.stats` family; or a frozen distribution.
    statistic: "LRT"; for a decreasing density also "L2", "L2_empirical" and "Linf"; for a
        log-concave one also "trace" and "split". The calibrated LRT sums likelihood ratios over
        intervals of many lengths. With `nu`, `reselect_nu` or another method it is the paper's T,
        which sets the fit against one histogram.
    nu: spacings in a bin of that histogram; by default cross-validated over 1 … n/5.
    method: "calibrated" resamples from the estimate without the knots that the data do not need,
        and holds its level on the edge of a class too. The paper's two do not: "bootstrap" from
        the estimate itself, and for the LRT "asymptotic". The split test needs no calibration.
    n_resamples: the number of resamples. The least p-value is 1 / (n_resamples + 1). The default
        test stops sooner once its p-value is sure to be above .05.
    rng: a seed or generator, for the resamples and for placing rounded values in their cells.
    reselect_nu: cross-validate ν again in each resample, where the paper keeps the data's.
    rounding: the width to which the data were rounded; by default read from them. 0 means exact.
    rounding_mode: "nearest", "down" or "up". If it is not stated and the data leave it open, the
        calibrated test takes the direction that suits the shape best.
    against: "decreasing" tests a k-monotone shape against decreasing densities only.
    known: the parameters of a family that are fixed, by name.
    support: for "split", the kernel estimate's bounds, each None if absent; or "range".
    n_splits: for "split", the number of random halvings.

    >>> x = np.random.default_rng(1).gamma(3, size=200)
    >>> shape_test(x, "decreasing", rng=2).pvalue
    0.001
    >>> shape_test(x.round(), "log-concave", rng=2).pvalue > 0.05
    True
    """
    checks.option(method, "method", ["calibrated", "bootstrap", "asymptotic"])
    checks.option(against, "against", ["any", "decreasing"])
    count, generator = checks.resamples(n_resamples), np.random.default_rng(rng)
    if reselect_nu and (nu is not None or method == "asymptotic"):
        raise ValueError("reselect_nu needs the bootstrap, and nu left to cross-validation")
    fewest = _FEWEST_TO_SPLIT if statistic == "split" else _FEWEST
    data, null = _data_and_null(x, shape, known, rounding, rounding_mode, fewest)
    hypothesis = _hypothesis(null, against, statistic)
    how = Procedure(null, hypothesis, statistic, method, nu, reselect_nu, count, support, n_splits)
    if not how.has_histogram and (nu is not None or reselect_nu or method == "asymptotic"):
        raise ValueError("nu and method='asymptotic' apply only to the LRT against any density")

    data, z = how.sample(data, generator)
    chosen_nu = how.bins(z)
    value, pvalue, unconverged = how.run(z, data, chosen_nu, generator)
    if statistic == "split":
        method = "universal"
    elif method == "calibrated":
        how.doubt_recording(z, data, pvalue, generator)
    read = data.recording
    if unconverged:
        warnings.warn(f"{unconverged} fits did not converge", RuntimeWarning, stacklevel=2)
    value *= data.unit ** _POWER_OF_UNIT.get(statistic, 0)
    found = read.rounding, read.ties, unconverged, data.original(z), read.notes
    return ShapeTest(value, pvalue, statistic, len(z), method, chosen_nu, *found, shape, known)


def _data_and_null(
    x: ArrayLike,
    shape: Any,
    known: Mapping[str, float] | None,
    rounding: float | None,
    mode: str,
    fewest: int,
) -> tuple[Prepared, int | Parametric]:
    """The null is a class's order, or a family in the data's standard units."""
    values = checks.sample(x, "x", at_least=fewest)
    if hasattr(shape, "rvs"):
        family, known = family_and_known(shape, known)
        data = prepare(values, None, known_support(family, known), rounding, mode, fewest)
        return data, Parametric(family, known, data.origin, data.unit)
    if known:
        raise ValueError("known applies only to a scipy.stats family")
    order = order_of(shape)
    bounds = -math.inf if order == LOG_CONCAVE else 0.0, math.inf
    return prepare(values, order, bounds, rounding, mode, fewest), order


def _hypothesis(null: int | Parametric, against: str, statistic: str) -> Hypothesis:
    hypothesis = null if isinstance(null, Parametric) else hypothesis_of(null)
    if against == "decreasing":
        if isinstance(null, Parametric) or null in (DECREASING, LOG_CONCAVE):
            raise ValueError("against='decreasing' needs a k-monotone shape with k of at least 2")
        hypothesis = MonotoneAgainstDecreasing(null)
    names = [*hypothesis.names, *(["split"] if isinstance(hypothesis, LogConcave) else [])]
    checks.option(statistic, "for this shape, statistic", names)
    return hypothesis
