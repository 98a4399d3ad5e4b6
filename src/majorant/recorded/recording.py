"""A sample together with how it was recorded, and the undoing of that."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel
from majorant.common.validity import doubt
from majorant.recorded.rules import REACH, Grids, Points

NOT_STATED = "not stated"
_WORDS = {"nearest": "to nearest", "down": "down", "up": "up"}


@kernel
def _even_places(lengths: Integers) -> Floats:
    places, start = np.empty(lengths.sum()), 0
    for length in lengths:
        run = places[start : start + length]
        for k in range(length):
            run[k] = (k + 0.5) / length
        start += length
    return places


@kernel
def _runs(values: Floats, marks: NDArray[Any]) -> tuple[Integers, Integers]:
    starts, count = np.empty(len(values) + 1, np.int64), 0
    for i in range(len(values)):
        if i == 0 or values[i] != values[i - 1] or marks[i] != marks[i - 1]:
            starts[count], count = i, count + 1
    starts[count] = len(values)
    return starts[:count].copy(), starts[1 : count + 1] - starts[:count]


@dataclass(frozen=True, eq=False)
class Recording:
    """`values` are sorted, with float noise merged into ties, and within [low, high].

    kind: "exact", with nothing to undo; "grid"; "mixed", for several precisions; "varying", for a
        precision that changes along the range; "stray", for a few ties or a value on a bound; or
        "repeats", for many ties that no rounding explains.
    in_mass: which values belong to a point mass. They are never moved.
    open_modes: the directions of rounding that are possible. The first is in use.
    stated: whether the user gave the width, and whether the direction.
    raised: whether the lowest value stands for all below it too.
    stream: seeds the choice among several precisions, where no generator is given.
    """

    values: Floats
    low: float
    high: float
    in_mass: NDArray[np.bool_]
    ties: int = 0
    kind: str = "exact"
    rule: Grids | Points | None = None
    open_modes: tuple[str, ...] = ("nearest",)
    stated: tuple[bool, bool] = (False, False)
    remarks: tuple[str, ...] = ()
    raised: bool = False
    stream: int = 1

    @property
    def mode(self) -> str:
        return self.open_modes[0]

    @property
    def rounding(self) -> float | None:
        """The grid's width: of several, the one that blurs most; if it varies, the median."""
        return self.rule.width if self.rule and self.kind not in ("stray", "repeats") else None

    @property
    def has_open_ties(self) -> bool:
        """Whether there are ties that the user has not declared exact."""
        return self.ties > 0 and not (self.stated[0] and self.rule is None)

    def with_mode(self, mode: str) -> "Recording":
        return replace(self, open_modes=tuple(dict.fromkeys((mode, *self.open_modes))))

    def shuffled(self, rng: np.random.Generator) -> "Recording":
        """For a test, which one fixed choice among several precisions would bias."""
        return replace(self, stream=int(rng.integers(1 << 62))) if self.kind == "mixed" else self

    def pooled(self) -> tuple["Recording", Integers]:
        """One value of each run of ties, and the runs' lengths. A point mass is a run apart."""
        x, in_mass = self.values, self.in_mass
        starts, lengths = _runs(x, in_mass)
        return replace(self, values=x[starts], in_mass=in_mass[starts]), lengths

    @cached_property
    def distinct(self) -> tuple[Floats, Integers]:
        """The values without repeats, and their counts."""
        starts, counts = _runs(self.values, np.zeros_like(self.in_mass))
        return self.values[starts], counts

    def without_masses(self) -> "Recording":
        kept = ~self.in_mass
        remarks = tuple(f"{mass}, and are set aside." for mass in self._masses())
        remarks = self.remarks + remarks
        return replace(self, values=self.values[kept], in_mass=self.in_mass[kept], remarks=remarks)

    def with_masses_spread(self) -> "Recording":
        return replace(self, in_mass=np.zeros_like(self.in_mass))

    def cells(self, rng: np.random.Generator | None = None) -> tuple[Floats, Floats]:
        """The ends of the stretch that each value stands for."""
        chances = self._uniforms(rng, self.stream) if self.kind == "mixed" else None
        lower, upper = self._cells(self.values, chances)
        if self.in_mass.any():
            lower, upper = np.where(self.in_mass, self.values, (lower, upper))
        return lower, upper

    def counted_cells(self) -> tuple[Floats, Floats, Integers]:
        """The same in runs, with their lengths. Among several precisions, each value is a run."""
        if self.kind == "mixed":
            return *self.cells(), np.ones(len(self.values), np.int64)
        runs, lengths = self.pooled()
        return *runs.cells(), lengths

    def _uniforms(self, rng: np.random.Generator | None, stream: int = 0) -> Floats:
        return (rng or np.random.default_rng(stream)).random(len(self.values))

    def spread(self, rng: np.random.Generator | None = None) -> Floats:
        """Each value at a uniform place in its cell. With no `rng`, always at the same one."""
        if self.rule is None:
            return self.values
        lower, upper = self.cells(rng)
        return upper - (upper - lower) * self._uniforms(rng)

    def even_places(self) -> Floats:
        """For the k values of a cell, ½, 1½, … k − ½ parts in k."""
        if self.kind != "mixed":
            return _even_places(_runs(self.values, self.in_mass)[1])
        widths = np.subtract(*self.cells())
        order, places = np.lexsort((widths, self.values)), np.empty(len(widths))
        places[order] = _even_places(_runs(self.values, widths[order])[1])
        return places

    def evenly(self) -> Floats:
        """The values spread with no chance. Good for an estimate; too regular for a null law."""
        if self.rule is None:
            return self.values
        lower, upper, lengths = self.counted_cells()
        return lower.repeat(lengths) + (upper - lower).repeat(lengths) * self.even_places()

    def as_recorded(self, sample: Floats, rng: np.random.Generator) -> Floats:
        """Put a resample through what the data went through, so that a test keeps its level."""
        if self.rule is None or self.rounding is None:
            return sample
        recorded = self.rule.record(sample, self.mode, rng)
        chances = rng.random(sample.shape) if self.kind == "mixed" else None
        lower, upper = self._cells(recorded, chances)
        return upper - (upper - lower) * rng.random(sample.shape)

    def _cells(self, x: Floats, chances: Floats | None) -> tuple[Floats, Floats]:
        if self.rule is None:
            return x, x
        (below, above), (down, up) = self.rule.steps(x, chances), REACH[self.mode]
        lower, upper = -down * below, up * above
        for end in lower, upper:
            end += x
            end.clip(self.low, self.high, out=end)
        if self.raised:
            lower[x == self.values[0]] = 0.0
        return lower, upper

    @property
    def notes(self) -> tuple[str, ...]:
        """What was found and done, for a method that spreads the values."""
        return self.notes_if("spread over their cells")

    def notes_if(self, treated: str) -> tuple[str, ...]:
        if self.rule is None:
            return self.notes_if_kept
        if self.rounding is None:
            done = f"{self._strays()}, and were moved apart by about the usual gap nearby."
        else:
            direction = f"{'' if self.stated[1] else 'taken as '}rounded {_WORDS[self.mode]}"
            done = f"{self._precision()}. They were {direction}, and {treated}."
        return (done, *self._other_notes())

    @property
    def notes_if_kept(self) -> tuple[str, ...]:
        """The same for a method that finds the rounding too fine to matter."""
        if self.rule is None and not self.ties:
            return self.remarks
        if self.rounding is not None:
            kept = [f"{self._precision()}, which is too fine to matter here."]
        elif self.rule is not None or (self.ties and (self.stated[0] or self.kind == "repeats")):
            kept = [f"{self._strays()}, and were kept as they are."]
        else:
            kept = []
        return (*kept, *self._other_notes())

    def _other_notes(self) -> tuple[str, ...]:
        masses = self._masses() if self.in_mass.any() else []
        return (*(f"{mass}, and were kept as they are." for mass in masses), *self.remarks)

    def _precision(self) -> str:
        if isinstance(self.rule, Points) and (digits := self.rule.digits):
            return f"The values appear to have {digits} significant figure{'s' * (digits > 1)}"
        if self.kind == "varying":
            return f"The values' precision varies, around {self.rounding:.3g}"
        if self.kind == "mixed" and isinstance(self.rule, Grids):
            parts = zip(self.rule.shares, self.rule.widths)
            shares = (f"{q:.0%} to {w:.6g}" if w else f"{q:.0%} in full" for q, w in parts)
            return f"The values are recorded about {', '.join(shares)}"
        return f"The values {'are' if self.stated[0] else 'appear'} recorded to {self.rounding:.6g}"

    def _strays(self) -> str:
        on_bound = np.isin(self.values, [self.low, self.high])
        _, which, counts = np.unique(self.values, return_inverse=True, return_counts=True)
        tied = counts[which] > 1
        causes = ["tied"] * bool(tied.any()) + ["on a bound"] * bool((on_bound & ~tied).any())
        count = np.count_nonzero((tied | on_bound) & ~self.in_mass)
        return f"{count} of {len(self.values)} values are {' or '.join(causes)}"

    def _masses(self) -> list[str]:
        points, counts = np.unique(self.values[self.in_mass], return_counts=True)
        return [f"{k} values form a point mass at {at:.6g}" for at, k in zip(points, counts)]

    def doubt_direction(self) -> None:
        choices = " or ".join(f"rounding_mode={mode!r}" for mode in self.open_modes)
        doubt(
            f"the values are rounded to {self.rounding or math.nan:.6g}, and the answer depends on "
            f"the direction, which they do not show; pass {choices}"
        )

    @property
    def repeats_warning(self) -> str | None:
        if self.kind != "repeats":
            return None
        return (
            f"{self.ties} of {len(self.values)} values repeat another, and no grid explains it. If "
            "they were rounded, pass the width as rounding=WIDTH; if they are copies or come in "
            "clusters, they are not independent and no option can mend that"
        )

    def doubt_repeats(self) -> None:
        if self.repeats_warning:
            doubt(self.repeats_warning)
