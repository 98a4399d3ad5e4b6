"""The steps of `shape_test`, from a recording to a p-value."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import MOST_FOR_A_WARNING
from majorant.recorded.directions import recordings_to_test
from majorant.recorded.recording import Recording
from majorant.recorded.validity import warn_of_ties
from majorant.shape.calibrated.placement import Placement
from majorant.shape.calibrated.pvalue import by_intervals
from majorant.shape.nulls.base import Fit, Null, ShapeClass
from majorant.shape.paper import bootstrap, spacings, split
from majorant.shape.preparation import Prepared
from majorant.shape.resampling import Outcome, Resamples

# The least sample sizes. Each half of a split needs four values for its kernel estimate.
FEWEST, FEWEST_TO_SPLIT = 3, 8


class Tested(NamedTuple):
    """The `outcome` for a sorted `sample` in the standard units of `data`, with bins of `nu`."""

    outcome: Outcome
    data: Prepared
    sample: Floats
    nu: int | None


@dataclass(frozen=True, kw_only=True)
class Procedure:
    """The options of `shape_test`, under their names there."""

    null: Null
    statistic: str
    method: str
    against: str
    nu: int | None
    reselect_nu: bool
    n_resamples: int
    n_exceedances: int
    support: split.Support
    n_splits: int
    workers: int

    @property
    def is_papers_bootstrap(self) -> bool:
        return self.method == "bootstrap"

    @property
    def is_calibrated(self) -> bool:
        return self.method == "calibrated" and self.statistic != "split"

    @property
    def has_histogram(self) -> bool:
        return self.statistic == "LRT" and self.against == "any"

    def run(self, data: Prepared, rng: np.random.Generator) -> Tested:
        """Test each version of the data, and return the test with the largest p-value."""
        tests = [self._test(version, rng) for version in self._versions(data)]
        return max(tests, key=lambda test: test.outcome.pvalue)

    def _versions(self, data: Prepared) -> list[Prepared]:
        """Return the data under each direction of rounding that must be allowed for."""
        recording, is_monotone = data.recording, self.null.is_monotone
        if recording.grid is None:
            return [data]
        if self.null.is_shift_invariant and recording.step:  # The direction is then only a shift.
            return [replace(data, recording=recording.under(recording.mode_or_nearest))]
        fewest = FEWEST_TO_SPLIT if self.statistic == "split" else FEWEST
        recordings = recordings_to_test(recording, may_cut_start=is_monotone, fewest=fewest)
        return [
            replace(data, recording=each, origin=each.low if is_monotone else data.origin)
            for each in recordings
        ]

    def _test(self, data: Prepared, rng: np.random.Generator) -> Tested:
        """Test one version of the data: by splitting, by the normal limit, or by resampling."""
        z, placement = self._sample(data, rng)
        self.null.check_sample(z)
        nu = self._bin_size(z)
        # A statistic that has no histogram is given one of a single bin, which it ignores.
        statistic = bootstrap.Statistic(
            self.null, self.statistic, nu or len(z) - 1, self.against == "decreasing"
        )
        if self.statistic == "split":
            support = _standard_support(self.support, data, z)
            splits = checks.whole(self.n_splits, "n_splits", 1, checks.MAX_RESAMPLES)
            outcome = split.by_splitting(z, support, splits, rng, self.workers)
        elif self.method == "asymptotic":
            outcome = bootstrap.by_limit(z, statistic)
        else:
            fit = self.null.fit if self.is_papers_bootstrap else self.null.simplest_fit
            source = fit(z)
            resamples = self._resamples(source, data, placement, rng)
            asks_for_histogram = self.is_papers_bootstrap or self.reselect_nu or self.nu is not None
            if self.has_histogram and not asks_for_histogram:
                outcome = by_intervals(z, self.null, source, resamples, self.n_exceedances)
            else:
                outcome = bootstrap.by_bootstrap(z, statistic, resamples, self.reselect_nu)
        if data.recording.grid is not None and not self.is_calibrated:
            outcome = outcome._replace(mcse=None)  # The random places add an error of their own.
        return Tested(outcome, data, z, nu)

    def _sample(self, data: Prepared, rng: np.random.Generator) -> tuple[Floats, Placement | None]:
        """Return the sorted sample to test, and the fixed rule that placed it, if one did.

        The paper's procedures need values like those of a continuous law, so theirs are random.
        """
        if data.recording.grid is None:
            return data.without_grid(), None
        if self.is_papers_bootstrap:
            return data.spread(rng), None
        placement = Placement.under(self.null, data)
        if self.is_calibrated:
            return placement.sample(), placement
        return placement.sample(rng), None

    def _bin_size(self, z: Floats) -> int | None:
        if not self.has_histogram:
            return None
        if self.nu is None:
            return spacings.cross_validated_nu(z, spacings.largest_nu(len(z)))
        return checks.whole(self.nu, "nu", 1, len(z) - 1)

    def _resamples(
        self, source: Fit, data: Prepared, placement: Placement | None, rng: np.random.Generator
    ) -> Resamples:
        """Draw samples from the source, and put them through whatever the data went through."""
        n = len(data.recording.values)

        def draw(size: int) -> Floats:
            exact = source.sorted_samples(size, n, rng)
            if placement is not None:
                return placement.rounded_alike(exact)
            if data.recording.grid is not None:
                return np.array([data.spread_alike(resample, rng) for resample in exact])
            return exact

        return Resamples(draw, self.n_resamples, n, rng, self.workers)

    def warn_of_ties(self, data: Prepared, pvalue: float, rng: np.random.Generator) -> None:
        """Warn if the p-value may come from how the data were recorded.

        Only the calibrated test is judged by its p-value. The other methods do not hold their level
        anyway, and warn only of unexplained ties.
        """

        def retest(recording: Recording) -> float:
            if not self.null.is_monotone:
                recording = replace(recording, low=-math.inf)
            again = replace(self, n_resamples=min(self.n_resamples, MOST_FOR_A_WARNING), nu=None)
            return again.run(replace(data, recording=recording), rng).outcome.pvalue

        # Cutting off its start leaves a class as it was, but not a family.
        may_retest = isinstance(self.null, ShapeClass)
        judged = pvalue if self.is_calibrated else 1.0
        warn_of_ties(data.recording, judged, retest if may_retest else None)


def _standard_support(support: split.Support, data: Prepared, z: Floats) -> split.Support:
    """Put the split test's bounds into the standard units of the sample z."""
    if not isinstance(support, tuple | list) or len(support) != 2:
        if support != "range":
            raise ValueError(f"support must be (low, high) or 'range', not {support!r}")
        return support
    low, high = (
        None if end is None or math.isinf(end) else (end - data.origin) / data.unit
        for end in support
    )
    if not (low is None or low <= z[0]) or not (high is None or z[-1] <= high):
        raise ValueError(f"x, with any rounding undone, reaches outside the support {support}")
    return low, high
