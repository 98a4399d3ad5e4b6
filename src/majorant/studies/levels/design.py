"""What a design is, and what one replicate of it records."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from majorant import ValidityWarning

LEVEL = 0.05


def to_figures(x: Any, digits: int = 2, direction: Any = np.round) -> Any:
    """Round positive values to this many significant figures."""
    unit = 10 ** (np.floor(np.log10(x)) + 1 - digits)
    return direction(x / unit) * unit


def with_one_value(x: Any, value: float) -> Any:
    """Return the sample with its first value mistyped."""
    return np.append(value, x[1:])


def days_as_months(n: int, rng: np.random.Generator) -> Any:
    """Draw exponential days of mean 15, counted from 1, and given in months to one decimal."""
    return np.round(np.ceil(rng.exponential(15, n)) / 30.44, 1)


class BandCheck(NamedTuple):
    """Whether a band missed the truth anywhere, and its mean width over the observed times."""

    missed: bool
    width: float


@dataclass(frozen=True)
class Design:
    """`draw(rng)` makes the data. `rejects(data, rng, **options)` calls a public function, and says
    whether its test rejected, or its interval missed the truth. For a band it returns a
    `BandCheck`.

    `remedy` holds the options that the warning names, if one mends this design. A `clean` design
    is continuous and away from every edge, so that it should seldom warn. A `skewed` design has
    responses so skewed or overdispersed that the manual gives its figures, and promises no level.
    """

    measures: Literal["size", "coverage", "power"]
    draw: Callable[[np.random.Generator], Any]
    rejects: Callable[..., Any]
    remedy: Mapping[str, Any] = field(default_factory=dict)
    clean: bool = False
    skewed: bool = False

    @property
    def kind_of_data(self) -> str:
        if self.skewed:
            return "skewed"
        return "clean" if self.clean else "other"

    def replicate(self, rng: np.random.Generator) -> dict[str, float]:
        """Draw one data set, and record whether the call rejected or missed, and if it warned."""
        data = self.draw(rng)
        outcomes: dict[str, float]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ValidityWarning)
            answer = self.rejects(data, rng)
            if isinstance(answer, BandCheck):
                outcomes = {"rejected": answer.missed, "width": answer.width}
            else:
                outcomes = {"rejected": bool(answer)}
            outcomes["warned"] = any(each.category is ValidityWarning for each in caught)
            if self.remedy:
                outcomes["rejected with remedy"] = bool(self.rejects(data, rng, **self.remedy))
        return outcomes
