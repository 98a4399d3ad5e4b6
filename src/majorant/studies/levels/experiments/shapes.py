"""`shape_test`: the edges of each class, its other statistics, families, and recorded data."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import numpy as np
from scipy import stats

from majorant import shape_test
from majorant.studies.levels.design import LEVEL, Design, days_as_months, to_figures, with_one_value

Law = Callable[[int, np.random.Generator], Any]
DESIGNS: dict[str, Design] = {}


def _scaled(law: Law, *scales: float) -> Law:
    """Return the law whose values are each multiplied by one of these scales, chosen at random."""
    return lambda n, rng: law(n, rng) * rng.choice(scales, n)


def _rounded(law: Law, width: float, direction: Callable[..., Any] = np.round) -> Law:
    return lambda n, rng: direction(law(n, rng) / width) * width


def _mixed(first: Law, share: float, second: Law) -> Law:
    """Return the mixture that takes this share of its values from the first law."""
    return lambda n, rng: np.where(rng.random(n) < share, first(n, rng), second(n, rng))


def _numpy(name: str, *parameters: float) -> Law:
    """Return the law that the method of this name draws from, in NumPy's generator."""
    return lambda n, rng: getattr(rng, name)(*parameters, size=n)


_uniform = _numpy("random")
_normal = _numpy("normal")
_laplace = _numpy("laplace")
_exponential = _numpy("exponential")
_days = _numpy("exponential", 10)
_triangular = _numpy("beta", 1, 2)
_gamma = _numpy("gamma", 3)
_two_steps = _scaled(_uniform, 1, 3)
_zero = _numpy("uniform", 0, 0)


def _gaps_of_rounded_times(n: int, rng: np.random.Generator) -> Any:
    return np.diff(np.cumsum(_exponential(n + 1, rng)).round(1))


def _logs_of_integers(n: int, rng: np.random.Generator) -> Any:
    return np.log(np.maximum(rng.lognormal(3, 0.7, n).round(), 1))


def _two_modes_and_two_zeros(n: int, rng: np.random.Generator) -> Any:
    return np.append(rng.normal(rng.choice([87, 95], n - 2)), [0, 0])


def _stays_and_one(value: float) -> Law:
    return lambda n, rng: with_one_value(np.ceil(rng.exponential(5, n)), value)


def _rejects(
    shape: Any, options: dict[str, Any], x: Any, rng: np.random.Generator, **remedy: Any
) -> bool:
    return shape_test(x, shape, rng=rng, **(options | remedy)).pvalue <= LEVEL


def _add(
    name: str,
    law: Law,
    shape: Any,
    *,
    sizes: list[int],
    measures: Literal["size", "power"] = "size",
    clean: bool = False,
    remedy: dict[str, Any] | None = None,
    **options: Any,
) -> None:
    """Add to DESIGNS a test of `shape` on samples from `law`, for each of the sample sizes."""
    for n in sizes:
        # A Monte Carlo test has the same level with few resamples, and these fits are slow.
        is_slow = shape not in ("decreasing", "log-concave") or n > 500
        n_resamples = 39 if is_slow and measures == "size" else 99
        # Only the decision is kept, so resampling may stop as soon as that is certain.
        all_options = {"n_resamples": n_resamples, "n_exceedances": 1} | options
        DESIGNS[f"{name}, n = {n:,}"] = Design(
            measures,
            draw=partial(law, n),
            rejects=partial(_rejects, shape, all_options),
            remedy=remedy or {},
            clean=clean,
        )


# The edges
_add("uniform as decreasing", _uniform, "decreasing", sizes=[10, 50, 100, 500, 2000])
_add("two steps as decreasing", _two_steps, "decreasing", sizes=[100, 500])
_add("triangular as convex", _triangular, "convex", sizes=[10, 50, 500, 2000])
_add("two triangles as convex", _scaled(_triangular, 1, 4), "convex", sizes=[200])
_add("Beta(1, 4) as 4-monotone", _numpy("beta", 1, 4), 4, sizes=[100])
_add(
    "exponential as completely monotone",
    _exponential,
    "completely-monotone",
    sizes=[10, 50, 500, 2000],
)
_add(
    "two exponentials as completely monotone",
    _scaled(_exponential, 1, 5),
    "completely-monotone",
    sizes=[200],
)
_add("uniform as log-concave", _uniform, "log-concave", sizes=[10, 50, 300, 2000])
_add("exponential as log-concave", _exponential, "log-concave", sizes=[50, 500, 2000])
_add("Laplace as log-concave", _laplace, "log-concave", sizes=[50, 500])

# Inside the classes
_add("exponential as decreasing", _exponential, "decreasing", sizes=[200], clean=True)
_add("exponential as convex", _exponential, "convex", sizes=[200], clean=True)
_add("normal as log-concave", _normal, "log-concave", sizes=[200], clean=True)

# Other statistics and options
for _statistic in "L2", "L2_empirical", "Linf":
    _add(
        f"uniform as decreasing by {_statistic}",
        _uniform,
        "decreasing",
        sizes=[200],
        statistic=_statistic,
    )
_add("uniform as decreasing with nu=20", _uniform, "decreasing", sizes=[200], nu=20)
_add(
    "uniform as decreasing with reselect_nu", _uniform, "decreasing", sizes=[200], reselect_nu=True
)
_add(
    "exponential as log-concave by trace",
    _exponential,
    "log-concave",
    sizes=[100],
    statistic="trace",
)
_add("Laplace as log-concave by trace", _laplace, "log-concave", sizes=[100], statistic="trace")
_add(
    "exponential as log-concave by split",
    _exponential,
    "log-concave",
    sizes=[100],
    statistic="split",
    n_splits=10,
)
_add(
    "triangular as convex against decreasing",
    _triangular,
    "convex",
    sizes=[100],
    against="decreasing",
)
_add(
    "triangular as convex by the normal limit",
    _triangular,
    "convex",
    sizes=[100],
    method="asymptotic",
    remedy={"method": "calibrated"},
)

# Families
_add("normal against stats.norm", _normal, stats.norm, sizes=[100], clean=True)
_add("exponential against stats.expon", _exponential, stats.expon, sizes=[100], clean=True)
_add("uniform against stats.uniform()", _uniform, stats.uniform(), sizes=[500], clean=True)
_add("gamma against stats.gamma", _gamma, stats.gamma, sizes=[50], clean=True, known={"loc": 0})

# Recorded data
_add("gaps of times to 0.1 as decreasing", _gaps_of_rounded_times, "decreasing", sizes=[100, 300])
_add(
    "days from 1 as decreasing",
    _rounded(_days, width=1, direction=np.ceil),
    "decreasing",
    sizes=[300],
)
_add("days from 1 as convex", _rounded(_days, width=1, direction=np.ceil), "convex", sizes=[300])
_add(
    "uniform months from 1 as decreasing",
    _rounded(_uniform, width=1 / 12, direction=np.ceil),
    "decreasing",
    sizes=[200],
)
_add(
    "two significant figures as decreasing",
    lambda n, rng: to_figures(_days(n, rng)),
    "decreasing",
    sizes=[300],
)
_add(
    "mixed precision as decreasing",
    _mixed(_rounded(_days, width=1), 0.5, _rounded(_days, width=0.1)),
    "decreasing",
    sizes=[300],
    remedy={"rounding": 1},
)
_add(
    "exponential with 30% zeros as decreasing", _mixed(_zero, 0.3, _days), "decreasing", sizes=[200]
)
_add(
    "exponential to its mean as completely monotone",
    _rounded(_exponential, width=1),
    "completely-monotone",
    sizes=[200],
)
_add(
    "whole days as log-concave",
    _rounded(_days, width=1, direction=np.floor),
    "log-concave",
    sizes=[200],
)
_add(
    "under a day recorded as 1, as log-concave",
    _rounded(_days, width=1, direction=lambda x: np.maximum(np.floor(x), 1)),
    "log-concave",
    sizes=[100],
)
_add(
    "days with heaps on fives as log-concave",
    _mixed(
        _rounded(_numpy("exponential", 20), width=5),
        0.3,
        _rounded(_numpy("exponential", 20), width=1),
    ),
    "log-concave",
    sizes=[100],
)
_add("normal to its sd as log-concave", _rounded(_normal, width=1), "log-concave", sizes=[300])
_add("logs of integers as log-concave", _logs_of_integers, "log-concave", sizes=[300])
_add("rounded exponential against stats.expon", _rounded(_days, width=2), stats.expon, sizes=[200])
_add(
    "rounded uniform against stats.uniform()",
    _rounded(_uniform, width=0.1),
    stats.uniform(),
    sizes=[200],
)
for _stray in 0, 0.5:
    _add(
        f"days from 1 and one {_stray} as decreasing",
        _stays_and_one(_stray),
        "decreasing",
        sizes=[300],
    )
_add("days from 1 as months to 0.1, as convex", days_as_months, "convex", sizes=[1000])

# Power
_add("Gamma(3) as decreasing", _gamma, "decreasing", sizes=[50], measures="power", clean=True)
_add(
    "Gamma(3) with 30% zeros as decreasing",
    _mixed(_zero, 0.3, _gamma),
    "decreasing",
    sizes=[100],
    measures="power",
)
_add(
    "whole Gamma(3) as decreasing",
    _rounded(_gamma, width=1),
    "decreasing",
    sizes=[200],
    measures="power",
)
_add(
    "whole Gamma(3) as decreasing, direction stated",
    _rounded(_gamma, width=1),
    "decreasing",
    sizes=[200],
    measures="power",
    rounding_mode="nearest",
)
_add(
    "two modes and two zeros as log-concave",
    _two_modes_and_two_zeros,
    "log-concave",
    sizes=[200],
    measures="power",
)
