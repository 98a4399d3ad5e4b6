"""The data of any model, as groups with a sum and a weight, and the monotone estimate from them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from majorant.common import checks
from majorant.common.arrays import Floats, lengths
from majorant.isotonic.pooling import Blocks, PrefixFits, blocks, pava
from majorant.pointwise.paper import likelihood
from majorant.pointwise.paper.families import Family
from majorant.pointwise.paper.inversion import invert
from majorant.pointwise.paper.likelihood import Places

# It takes a row of critical values for the lower limits and one for the upper, and gives limits.
Inverter = Callable[[Floats], Floats]


@dataclass(frozen=True, kw_only=True)
class Model:
    """All that the shared code needs to know of one kind of data."""

    name: str
    # What a plot calls the horizontal axis.
    axis_label: str = "t"
    # A hazard or a density has one value on the stretch that ends at each time, and no time is
    # negative. Any other function keeps its value from each time until the next.
    looks_back: bool = False
    # Whether the estimate is 0 before the first time, as a cdf's is. If not, the first value holds.
    starts_at_zero: bool = False
    # What a user can do if the data run the other way. It may use {seen}, which is "rise" or
    # "fall", and {opposite}, which is the other value of `increasing`.
    advice_if_backwards: str = ""


class Hypothesis(NamedTuple):
    """The function equals `values` at `times`. Both are in the order in which it rises."""

    times: Floats
    values: Floats


class Statistic(NamedTuple):
    """2 log λ, and each tested point's share of it."""

    total: float
    shares: Floats


@dataclass(eq=False, repr=False, kw_only=True)
class Groups:
    """The rows at each of the sorted `times` form a group. Its sum / weight is their mean.

    The kernels work in *standard units*, in which the function is (value − origin) / unit, and in
    *rising order*, which is the reverse of time for a function that decreases.
    """

    model: Model
    family: Family
    n: int  # The number of independent observations, such as subjects.
    times: Floats
    sums: Floats
    weights: Floats
    increasing: bool = True
    origin: float = 0.0
    unit: float = 1.0
    # It gives what 2 log λ is divided by at each of some times, as σ² in a regression.
    dispersion: Callable[[Floats], Floats] = np.ones_like

    def rising(self, by_group: Any) -> Any:
        """Turn an array from the order of time into rising order, or back."""
        return by_group if self.increasing else by_group[::-1]

    def standard(self, values: Floats) -> Floats:
        return (values - self.origin) / self.unit

    def original(self, standard_values: Floats) -> Floats:
        return standard_values * self.unit + self.origin

    @cached_property
    def rising_sums(self) -> Floats:
        return np.ascontiguousarray(self.rising(self.sums))

    @cached_property
    def rising_weights(self) -> Floats:
        return np.ascontiguousarray(self.rising(self.weights))

    @cached_property
    def left_fits(self) -> PrefixFits:
        """The isotonic fits to the first group, to the first two, and so on, in rising order."""
        return pava(self.rising_sums, self.rising_weights)

    @cached_property
    def right_fits(self) -> PrefixFits:
        """The groups are reversed and negated, so that the fit to each suffix is a prefix fit."""
        return pava(-self.rising_sums[::-1], self.rising_weights[::-1].copy())

    @cached_property
    def blocks(self) -> Blocks:
        """The blocks of the estimate, in rising order."""
        return blocks(self.left_fits, len(self.times))

    @cached_property
    def levels(self) -> Floats:
        """The estimate in each group, in standard units and rising order."""
        return (self.blocks.sums / self.blocks.weights).repeat(lengths(self.blocks.ends))

    def standard_estimate(self, t: Floats) -> Floats:
        """Return the estimate at any times, in standard units. It is a step function."""
        levels = self.rising(self.levels)
        if self.model.looks_back:
            return levels[np.minimum(self.times.searchsorted(t), len(levels) - 1)]
        latest = self.times.searchsorted(t, "right") - 1
        found = levels[np.maximum(latest, 0)]
        return np.where(latest < 0, 0.0, found) if self.model.starts_at_zero else found

    def __call__(self, t: ArrayLike) -> Any:
        return self.original(self.standard_estimate(self.checked_times(t, "t")))[()]

    def checked_times(self, at: ArrayLike, name: str) -> Floats:
        t = checks.numbers(at, name)
        if self.model.looks_back:
            checks.require(t >= 0, t, name, "not be negative")
        return t

    def hypothesis(self, at: ArrayLike, value: ArrayLike) -> Hypothesis:
        """Check that some function of the model has these values at these times."""
        t = checks.sample(np.atleast_1d(self.checked_times(at, "at")), "at")
        values = checks.sample(np.atleast_1d(checks.numbers(value, "value")), "value")
        checks.same_length(at=t, value=values)
        if self.family.counts_events:
            checks.require(values >= 0, values, "value", "not be negative")
        if self.family.counts_trials:
            checks.require(values <= 1, values, "value", "be a probability")
        if len(t) == 1:
            return Hypothesis(t, values)
        order = self.rising(np.argsort(t))
        if (np.diff(t[order]) == 0).any():
            raise ValueError("at must not hold a time twice")
        if (np.diff(values[order]) < 0).any():
            direction = "increasing" if self.increasing else "decreasing"
            raise ValueError(f"the values must be {direction} in time, as the function is")
        return Hypothesis(t[order], values[order])

    def places(self, t: Floats) -> Places:
        """Locate these times among the groups in rising order."""
        count, starts = len(self.times), self.times.searchsorted(t)
        stops = starts + (self.times.take(starts, mode="clip") == t)
        return Places(starts, stops) if self.increasing else Places(count - stops, count - starts)

    def split_at(self, t: Floats) -> tuple[Self, Floats]:
        """Return the groups that constraints at these times act on, and the estimate in them.

        They are these very groups, unless a model's groups are stretches that a time can divide.
        """
        return self, self.levels

    def _constrained_levels(self, hypothesis: Hypothesis) -> Floats:
        """Return `levels` as they are under the hypothesis."""
        return likelihood.constrained_fit(
            self.family,
            self.rising_sums,
            self.rising_weights,
            self.places(hypothesis.times),
            self.standard(hypothesis.values),
        )

    def constrained(self, hypothesis: Hypothesis) -> Self:
        """Return the estimate under the hypothesis, which can be called at any times.

        It is held as groups of weight 1, one at each observed or tested time, whose sums are the
        constrained values. Those are monotone already, so they are their own estimate.
        """
        split, _ = self.split_at(hypothesis.times)
        in_groups = split.rising(split._constrained_levels(hypothesis))
        levels = np.concatenate([self.standard(hypothesis.values), in_groups])
        # A time that is both tested and observed keeps its first value, which is the tested one.
        times, first = np.unique(np.concatenate([hypothesis.times, split.times]), return_index=True)
        return replace(self, times=times, sums=levels[first], weights=np.ones(len(times)))

    def statistic(self, hypothesis: Hypothesis) -> Callable[[Floats], Statistic]:
        """Return 2 log λ as a function of the dispersion at each tested time.

        A group's term is divided by the dispersion at the nearest of those times. A hypothesis that
        no density meets raises `InfeasibleError`.
        """
        t = hypothesis.times
        split, free = self.split_at(t)
        constrained = split._constrained_levels(hypothesis)
        # The groups are divided among the tested times, at the midpoints between those.
        halfway = split.places(t[:-1] + (t[1:] - t[:-1]) / 2)
        borders = halfway.stops if self.increasing else halfway.starts

        def divided_by(dispersions: Floats) -> Statistic:
            sums, weights = split.rising_sums, split.rising_weights
            total, shares = likelihood.likelihood_ratio(
                self.family, sums, weights, free, constrained, borders, dispersions
            )
            return Statistic(total, shares)

        return divided_by

    def inverter(self, t: Floats, places: Places, split_off: Floats | None = None) -> Inverter:
        """Return the function that turns critical values into the limits at these times.

        It takes a row of critical values for the lower limits and one for the upper, with a column
        for each time, and gives the limits in standard units. `places` are those of `t`. Only a
        density has a `split_off`, which `invert` explains.
        """
        return partial(
            invert,
            self.family,
            self.rising_sums,
            self.rising_weights,
            self.left_fits,
            self.right_fits,
            places,
            np.zeros(len(t)) if split_off is None else split_off,
            self.standard_estimate(t),
        )
