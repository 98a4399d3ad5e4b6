"""The steps of `shape_test`, from a recording to a p-value."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.common.resampling import MOST_FOR_A_WARNING
from majorant.densities.classes import LOG_CONCAVE
from majorant.densities.fit import check_support
from majorant.recorded.recording import Recording
from majorant.recorded.validity import warn_of_ties
from majorant.shape import bootstrap, pvalues, spacings, split
from majorant.shape.edges import nearest_edge
from majorant.shape.hypotheses import Hypothesis, MonotoneAgainstDecreasing, Source
from majorant.shape.parametric import Parametric
from majorant.shape.placement import Placement
from majorant.shape.preparation import Prepared

FEWEST, FEWEST_TO_SPLIT = 3, 8


class Tested(NamedTuple):
    """The `outcome` for a sorted `sample` in the standard units of `data`, with bins of `nu`."""

    outcome: pvalues.Outcome
    data: Prepared
    sample: Floats
    nu: int | None


@dataclass(frozen=True)
class Procedure:
    """The options of `shape_test`. `null` is a class's order, or a family."""

    null: int | Parametric
    hypothesis: Hypothesis
    statistic: str
    method: str
    nu: int | None
    reselect_nu: bool
    count: int
    support: split.Support
    n_splits: int

    @property
    def is_papers(self) -> bool:
        return self.method == "bootstrap"

    @property
    def is_calibrated(self) -> bool:
        return self.method == "calibrated" and self.statistic != "split"

    @property
    def is_monotone(self) -> bool:
        return isinstance(self.null, int) and self.null != LOG_CONCAVE

    @property
    def has_histogram(self) -> bool:
        against_any = not isinstance(self.hypothesis, MonotoneAgainstDecreasing)
        return self.statistic == "LRT" and against_any

    def run(self, data: Prepared, rng: np.random.Generator) -> Tested:
        """The test with the largest p-value, of one for each reading of the data."""
        tests = [self._test(reading, rng) for reading in self._readings(data)]
        return max(tests, key=lambda test: test.outcome.pvalue)

    def _readings(self, data: Prepared) -> list[Prepared]:
        recording = data.recording
        if recording.grid is None:
            return [data]
        shifts = (
            "loc" in self.null.free if isinstance(self.null, Parametric) else not self.is_monotone
        )
        if shifts and recording.step:  # the direction is then only a shift, which the null absorbs
            return [replace(data, recording=recording.under(recording.mode_or_nearest))]
        fewest = FEWEST_TO_SPLIT if self.statistic == "split" else FEWEST
        readings = recording.readings(may_cut_start=self.is_monotone, fewest=fewest)
        return [
            replace(data, recording=each, origin=each.low if self.is_monotone else data.origin)
            for each in readings
        ]

    def _test(self, data: Prepared, rng: np.random.Generator) -> Tested:
        z, placement = self._sample(data, rng)
        check_support(z, LOG_CONCAVE if isinstance(self.null, Parametric) else self.null)
        if isinstance(self.null, Parametric):
            self.null.check_fits(z)
        nu = self._bins(z)
        if self.statistic == "split":
            outcome = pvalues.by_splitting(z, data, self.support, self.n_splits, rng)
        elif self.method == "asymptotic":
            outcome = pvalues.by_limit(z, self.hypothesis, nu or 1)
        else:
            source = self._source(z)
            resamples = self._resamples(source, data, placement, rng)
            if self.has_histogram and self.nu is None and not (self.is_papers or self.reselect_nu):
                outcome = pvalues.by_local_ratios(z, self.null, source, resamples, self.count)
            else:
                outcome = pvalues.by_resampling(
                    z,
                    self.hypothesis,
                    self.statistic,
                    nu or len(z) - 1,
                    self.reselect_nu,
                    resamples,
                    self.count,
                )
        if data.recording.grid is not None and not self.is_calibrated:
            outcome = outcome._replace(mcse=None)  # the random places add an error of their own
        return Tested(outcome, data, z, nu)

    def _sample(self, data: Prepared, rng: np.random.Generator) -> tuple[Floats, Placement | None]:
        """The sorted sample to test, and the fixed rule that placed it, if one did.

        The paper's procedures need values like those of a continuous law, so theirs are random.
        """
        if data.recording.grid is None:
            return data.without_grid(), None
        if self.is_papers:
            return data.spread(rng), None
        placement = Placement.under(self.null, data)
        if self.is_calibrated:
            return placement.sample(), placement
        return placement.sample(rng), None

    def _bins(self, z: Floats) -> int | None:
        if not self.has_histogram:
            return None
        if self.nu is None:
            return spacings.cross_validated_nu(z, spacings.largest_nu(len(z)))
        return checks.whole(self.nu, "nu", 1, len(z) - 1)

    def _source(self, z: Floats) -> Source:
        if isinstance(self.null, int) and not self.is_papers:
            return nearest_edge(z, self.null)
        return self.hypothesis.fit(z)

    def _resamples(
        self, source: Source, data: Prepared, placement: Placement | None, rng: np.random.Generator
    ) -> Iterator[Floats]:
        """Sorted samples from the source, which go through whatever the data went through."""
        n = len(data.recording.values)
        for size in bootstrap.batch_sizes(self.count, n):
            batch = source.sorted_samples(size, n, rng)
            if placement is not None:
                yield from placement.rounded_alike(batch)
            elif data.recording.grid is not None:
                yield from (data.spread_alike(resample, rng) for resample in batch)
            else:
                yield from batch

    def warn_of_ties(self, data: Prepared, pvalue: float, rng: np.random.Generator) -> None:
        """The other methods do not hold their level anyway, and warn only of unexplained ties."""

        def retest(recording: Recording) -> float:
            if not self.is_monotone:
                recording = replace(recording, low=-math.inf)
            again = replace(self, count=min(self.count, MOST_FOR_A_WARNING), nu=None)
            return again.run(replace(data, recording=recording), rng).outcome.pvalue

        # Cutting off its start leaves a class as it was, but not a family.
        may_retest = isinstance(self.null, int)
        judged = pvalue if self.is_calibrated else 1.0
        warn_of_ties(data.recording, judged, retest if may_retest else None)
