"""The null hypotheses. To add a shape class, write a `ShapeClass` and name it in `CLASSES`."""

from numbers import Integral

from majorant.common import checks
from majorant.shape.nulls.base import ShapeClass
from majorant.shape.nulls.decreasing import Decreasing
from majorant.shape.nulls.log_concave import LogConcave
from majorant.shape.nulls.mixtures import CompletelyMonotone, KMonotone

CLASSES: dict[str, ShapeClass] = {
    "decreasing": Decreasing(),
    "convex": KMonotone(2),
    "completely-monotone": CompletelyMonotone(),
    "log-concave": LogConcave(),
}
# A fit takes time in proportion to k², and beyond this it is as good as completely monotone.
_LARGEST_ORDER = 100


def shape_class(shape: object) -> ShapeClass:
    """The class that a user means by a name, or by an order k of monotonicity."""
    if isinstance(shape, Integral):
        k = checks.whole(shape, "shape, as an order of monotonicity,", 1, _LARGEST_ORDER)
        return Decreasing() if k == 1 else KMonotone(k)
    if not isinstance(shape, str) or shape not in CLASSES:
        raise ValueError(
            f"shape must be one of {', '.join(map(repr, CLASSES))} or an integer k, not {shape!r}"
        )
    return CLASSES[shape]
