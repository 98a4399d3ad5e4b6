"""What tests and intervals return."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple


@dataclass(frozen=True, repr=False)
class Result:
    """A record whose repr is short: rounded numbers, and no field that is unset or bulky."""

    def __repr__(self) -> str:
        shown = {f.name: getattr(self, f.name) for f in fields(self) if f.repr}
        items = ", ".join(
            f"{name}={value:.6g}" if isinstance(value, float) else f"{name}={value!r}"
            for name, value in shown.items()
            if value is not None
        )
        return f"{type(self).__name__}({items})"


@dataclass(frozen=True, repr=False)
class HypothesisTest(Result):
    """What every test returns: its `statistic` and `pvalue`.

    `name` says which statistic was used, and `n` on how many observations.
    """

    statistic: float
    pvalue: float
    name: str
    n: int


class Interval(NamedTuple):
    """The ends `low` and `high`, which are two floats or two arrays."""

    low: Any
    high: Any
