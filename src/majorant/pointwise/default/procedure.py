"""The default's test and interval.

A trial interval shows which groups the statistic draws on at a point. Those groups decide the
statistic's mean, its dispersion and its skewness, and these make up its `LocalLaw`.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.pointwise.default.flatness import RunningTotals, running_totals
from majorant.pointwise.default.local_law import LocalLaw
from majorant.pointwise.default.local_means import TRIAL_CRITICAL, local_means
from majorant.pointwise.default.risks import Risk, no_risk
from majorant.pointwise.default.skewness import GREATEST_SKEWNESS, Skewness
from majorant.pointwise.default.windows import Dispersion, LocalDispersion, Windows
from majorant.pointwise.paper.groups import Groups, Hypothesis, Inverter
from majorant.pointwise.paper.likelihood import InfeasibleError, Places


class Tested(NamedTuple):
    """2 log λ, its p-value, and a `Risk` for each tested time, or for each side of each."""

    statistic: float
    pvalue: float
    risks: Integers

    @classmethod
    def impossible(cls, hypothesis: Hypothesis) -> "Tested":
        """The result for values that no function of the model has."""
        return cls(math.inf, 0.0, no_risk(len(hypothesis.times)))


class Limits(NamedTuple):
    """Each array has a row for the lower limits and one for the upper."""

    ends: Floats
    risks: Integers


@dataclass(frozen=True, eq=False)
class DefaultProcedure:
    """Without a `local_dispersion`, the paper's dispersion is taken as known."""

    groups: Groups
    local_dispersion: LocalDispersion | None = None
    skewness: Skewness | None = None

    def test(self, hypothesis: Hypothesis) -> Tested:
        """Compare 2 log λ with its local law, on the side of the estimate where each value is."""
        groups, t = self.groups, hypothesis.times
        try:
            statistic_for = groups.statistic(hypothesis)
        except InfeasibleError:
            return Tested.impossible(hypothesis)
        places = groups.places(t)
        law, risks = self._local_law(t, places, groups.inverter(t, places))
        statistic = statistic_for(law.dispersion)
        is_above = groups.standard(hypothesis.values) > groups.standard_estimate(t)
        return Tested(statistic.total, law.sf(statistic.shares, is_above), risks)

    def limits(self, t: Floats, level: float) -> Limits:
        """Invert 2 log λ at the critical values of its local law."""
        places = self.groups.places(t)
        inverter = self.groups.inverter(t, places)
        law, risks = self._local_law(t, places, inverter)
        return Limits(self.groups.original(inverter(law.critical(level))), risks)

    @cached_property
    def running(self) -> RunningTotals:
        return running_totals(self.groups.rising_sums, self.groups.rising_weights)

    def dispersion(self, t: Floats, windows: Windows) -> Dispersion:
        """Estimate the dispersion at each of `t`, from at least the groups of its window."""
        if self.local_dispersion is None:
            return Dispersion(self.groups.dispersion(t), freedom=np.full(len(t), math.inf))
        return Dispersion(*self.local_dispersion(*windows))

    def _local_law(
        self, t: Floats, places: Places, inverter: Inverter
    ) -> tuple[LocalLaw, Integers]:
        """Return the statistic's law at each of `t`, and the risks of each lower and upper limit.

        The law depends on which groups the limits clip, and the limits on the law. So a trial
        interval is found first, from a fixed critical value and a rough dispersion. The groups that
        it clips then give the law's mean, and a better dispersion.
        """
        groups = self.groups
        rough = self.dispersion(t, Windows.at(places)).value
        critical = TRIAL_CRITICAL * rough
        trial = inverter(np.array([critical, critical]))
        found = local_means(
            groups.family, self.running, groups.left_fits, groups.right_fits, places, trial, rough
        )
        windows = Windows(places.starts, places.stops, found.firsts, found.lasts)
        dispersion, freedom = self.dispersion(t, windows)
        if self.skewness is None:
            return LocalLaw(found.means, dispersion, freedom), found.risks

        skewness = self.skewness.of_mean(found.firsts, found.lasts)
        of_skewness = np.where(np.abs(skewness) > GREATEST_SKEWNESS, Risk.SKEWED.value, 0)
        risks = np.maximum(found.risks, of_skewness)
        return LocalLaw(found.means, dispersion, freedom, skewness), risks
