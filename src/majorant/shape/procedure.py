"""The steps of `shape_test`, from a recording to a p-value and the doubts about it."""

from dataclasses import dataclass, replace

import numpy as np

from majorant.common import checks
from majorant.common.arrays import Floats
from majorant.densities.classes import LOG_CONCAVE
from majorant.densities.fit import check_support
from majorant.recorded.choice import SECOND_LOOK
from majorant.recorded.loosening import doubt_rejection, nearest_uniform
from majorant.recorded.recording import Recording
from majorant.shape import bootstrap, pvalues, spacings, split
from majorant.shape.edges import nearest_edge
from majorant.shape.hypotheses import Hypothesis, MonotoneAgainstDecreasing, Source
from majorant.shape.imputation import impute
from majorant.shape.parametric import Parametric
from majorant.shape.preparation import Prepared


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
    def has_histogram(self) -> bool:
        against_any = not isinstance(self.hypothesis, MonotoneAgainstDecreasing)
        return self.statistic == "LRT" and against_any

    def sample(self, data: Prepared, rng: np.random.Generator) -> tuple[Prepared, Floats]:
        """The data with the direction of rounding that was used, and the sorted sample to test."""
        z = data.spread(rng)
        check_support(z, LOG_CONCAVE if isinstance(self.null, Parametric) else self.null)
        if not self.is_papers and data.recording.rounding is not None:
            data, z = impute(data, self.null, rng)
        if isinstance(self.null, Parametric):
            self.null.check_fits(z)
        return data, z

    def bins(self, z: Floats) -> int | None:
        if not self.has_histogram:
            return None
        if self.nu is None:
            return spacings.cross_validated_nu(z, spacings.largest_nu(len(z)))
        return checks.whole(self.nu, "nu", 1, len(z) - 1)

    def source(self, z: Floats) -> Source:
        if isinstance(self.null, int) and not self.is_papers:
            return nearest_edge(z, self.null)
        return self.hypothesis.fit(z)

    def run(
        self, z: Floats, data: Prepared, bins: int | None, rng: np.random.Generator
    ) -> pvalues.Outcome:
        if self.statistic == "split":
            return pvalues.by_splitting(z, data, self.support, self.n_splits, rng)
        if self.method == "asymptotic":
            return pvalues.by_limit(z, self.hypothesis, bins or 1)
        source, count, n = self.source(z), self.count, len(z)
        if self.has_histogram and self.nu is None and not (self.is_papers or self.reselect_nu):
            return pvalues.by_local_ratios(z, self.null, source, count, rng)
        drawn = bootstrap.resamples(source, count, n, rng)
        if self.is_papers:
            drawn = (data.as_recorded(sample, rng) for sample in drawn)
        return pvalues.by_resampling(
            z, self.hypothesis, self.statistic, bins or n - 1, self.reselect_nu, drawn, count
        )

    def doubt_recording(
        self, z: Floats, data: Prepared, pvalue: float, rng: np.random.Generator
    ) -> None:
        """Warn once, if a small p-value may come from how the data were recorded."""
        again, recording = replace(self, count=min(self.count, SECOND_LOOK)), data.recording

        def pvalue_of(reading: Recording) -> float:
            other, sample = self.sample(replace(data, recording=reading), rng)
            return again.run(sample, other, self.bins(sample), rng).pvalue

        def loosest_pvalue(reaches: Floats) -> float:
            sample = _nearest_to(self.source(z), z, data.standard(reaches), rng)
            return again.run(sample, data, self.bins(sample), rng).pvalue

        doubt_rejection(recording, pvalue, pvalue_of, loosest_pvalue)


def _nearest_to(source: Source, z: Floats, reaches: Floats, rng: np.random.Generator) -> Floats:
    """The sample within these reaches that is most like the fit, whose cdf is interpolated."""
    grid = np.union1d(z, source.sorted_samples(1, max(len(z), 1000), rng))
    cdf = np.maximum.accumulate(source.cdf(grid))
    cdf = (cdf - cdf[0]) / (cdf[-1] - cdf[0])
    return np.interp(nearest_uniform(np.interp(reaches, grid, cdf)), cdf, grid)
