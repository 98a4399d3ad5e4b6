"""Shape-constrained and nonparametric inference.

Each name is imported on first use, so the command line starts without NumPy or numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

_HOMES = {
    "aging.inference": ["aging_test"],
    "aging.transition": ["aging_transition"],
    "common.validity": ["ValidityWarning"],
    "densities.fit": ["fit_density"],
    "mean.inference": ["mean_interval", "mean_lower_bound", "mean_test", "mean_upper_bound"],
    "pointwise.law": ["banerjee_wellner"],
    "pointwise.models": [
        "current_status",
        "monotone_density",
        "monotone_hazard",
        "monotone_regression",
        "panel_count",
    ],
    "shape.inference": ["shape_test"],
    "uniformity.estimate": ["penalized_density"],
    "uniformity.inference": ["trend_test", "uniformity_test"],
}
__all__ = [name for names in _HOMES.values() for name in names]

if TYPE_CHECKING:
    from majorant.aging.inference import aging_test as aging_test
    from majorant.aging.transition import aging_transition as aging_transition
    from majorant.common.validity import ValidityWarning as ValidityWarning
    from majorant.densities.fit import fit_density as fit_density
    from majorant.mean.inference import mean_interval as mean_interval
    from majorant.mean.inference import mean_lower_bound as mean_lower_bound
    from majorant.mean.inference import mean_test as mean_test
    from majorant.mean.inference import mean_upper_bound as mean_upper_bound
    from majorant.pointwise.law import banerjee_wellner as banerjee_wellner
    from majorant.pointwise.models import current_status as current_status
    from majorant.pointwise.models import monotone_density as monotone_density
    from majorant.pointwise.models import monotone_hazard as monotone_hazard
    from majorant.pointwise.models import monotone_regression as monotone_regression
    from majorant.pointwise.models import panel_count as panel_count
    from majorant.shape.inference import shape_test as shape_test
    from majorant.uniformity.estimate import penalized_density as penalized_density
    from majorant.uniformity.inference import trend_test as trend_test
    from majorant.uniformity.inference import uniformity_test as uniformity_test


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(f"majorant.{home}"), name)
            return globals()[name]
    raise AttributeError(f"module 'majorant' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
