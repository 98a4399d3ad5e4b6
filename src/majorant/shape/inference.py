"""`shape_test`."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.results import HypothesisTest
from majorant.common.threads import worker_count
from majorant.recorded.notes import PLACED, SPREAD, notes_on_test
from majorant.recorded.recording import NOT_STATED
from majorant.shape.nulls import shape_class
from majorant.shape.nulls.base import Null
from majorant.shape.nulls.parametric import Parametric, family_and_known, known_support
from majorant.shape.paper import split
from majorant.shape.preparation import Prepared, prepare
from majorant.shape.procedure import FEWEST, FEWEST_TO_SPLIT, Procedure

_POWER_OF_UNIT = {"L2": 1, "trace": 2}


@dataclass(frozen=True, repr=False)
class ShapeTest(HypothesisTest):
    """`nu` belongs to the paper's histogram, which the default statistic does not use. `rounding`
    is the width that the values were recorded to; `ties` counts values that repeat an earlier one;
    `unconverged` counts failed fits; `sample` is what was tested, and `notes` say how it was made
    from the data. `mcse` is the p-value's Monte Carlo standard error. It is None where other chance
    enters too: in the split test, and in the paper's methods on rounded data."""

    method: str
    nu: int | None
    rounding: float | None
    ties: int
    unconverged: int
    sample: Floats = field(repr=False, compare=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    shape: Any = field(default=None, repr=False, compare=False)
    known: Mapping[str, float] | None = field(default=None, repr=False, compare=False)
    mcse: float | None = field(default=None, repr=False)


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
    n_exceedances: int = 50,
    workers: int = 1,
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
    rng: a seed or generator, for the resamples.
    reselect_nu: cross-validate ν again in each resample, where the paper keeps the data's.
    rounding: the width to which the data were rounded; by default read from them. 0 means exact.
    rounding_mode: "nearest", "down" or "up". By default the p-value holds for each, and for a
        monotone shape on an even grid that takes setting any zeros aside.
    against: "decreasing" tests a k-monotone shape against decreasing densities only.
    known: the parameters of a family that are fixed, by name.
    support: for "split", the kernel estimate's bounds, each None if absent; or "range".
    n_splits: for "split", the number of random halvings.
    n_exceedances: the default test stops early only once this many resamples have reached the
        data's statistic. 50 gives a large p-value to about 14% of itself. 1 is enough for a
        decision at the 5% level, and saves time if n_resamples is below 999.
    workers: the number of cores to use, or -1 for all. The p-value is the same for any number.

    It assumes independent, uncensored values that are exact, or rounded to an even grid or to
    significant figures.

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
    fewest = FEWEST_TO_SPLIT if statistic == "split" else FEWEST
    data, null = _data_and_null(x, shape, known, rounding, rounding_mode, fewest)
    _check_offered(null, against, statistic)
    how = Procedure(
        null=null,
        statistic=statistic,
        method=method,
        against=against,
        nu=nu,
        reselect_nu=reselect_nu,
        n_resamples=count,
        n_exceedances=checks.whole(n_exceedances, "n_exceedances", 1, checks.MAX_RESAMPLES),
        support=support,
        n_splits=n_splits,
        workers=worker_count(workers),
    )
    if not how.has_histogram and (nu is not None or reselect_nu or method == "asymptotic"):
        raise ValueError("nu and method='asymptotic' apply only to the LRT against any density")

    tested = how.run(data, generator)
    outcome, recording = tested.outcome, data.recording
    how.warn_of_ties(data, outcome.pvalue, generator)
    if outcome.unconverged:
        warnings.warn(f"{outcome.unconverged} fits did not converge", RuntimeWarning, stacklevel=2)
    treatment = PLACED if how.is_calibrated or not recording.grid else SPREAD
    return ShapeTest(
        statistic=outcome.statistic * data.unit ** _POWER_OF_UNIT.get(statistic, 0),
        pvalue=outcome.pvalue,
        mcse=outcome.mcse,
        name=statistic,
        n=len(tested.sample),
        method="universal" if statistic == "split" else method,
        nu=tested.nu,
        rounding=recording.rounding,
        ties=recording.ties,
        unconverged=outcome.unconverged,
        sample=tested.data.original(tested.sample),
        notes=notes_on_test(recording, tested.data.recording, treatment),
        shape=shape,
        known=known,
    )


def _data_and_null(
    x: ArrayLike,
    shape: Any,
    known: Mapping[str, float] | None,
    rounding: float | None,
    mode: str,
    fewest: int,
) -> tuple[Prepared, Null]:
    """The null is a shape class, or a family in the data's standard units."""
    values = checks.sample(x, "x", at_least=fewest)
    if hasattr(shape, "rvs"):
        family, known = family_and_known(shape, known)
        data = prepare(values, None, known_support(family, known), rounding, mode, fewest)
        return data, Parametric(family, known, data.origin, data.unit)
    if known:
        raise ValueError("known applies only to a scipy.stats family")
    null = shape_class(shape)
    return prepare(values, null, null.support, rounding, mode, fewest), null


def _check_offered(null: Null, against: str, statistic: str) -> None:
    if against == "decreasing" and not null.may_be_tested_against_decreasing:
        raise ValueError("against='decreasing' needs a k-monotone shape with k of at least 2")
    names = [*null.statistics, "split"] if null.has_split_test else list(null.statistics)
    checks.option(statistic, "for this shape, statistic", names)
