"""`majorant compile`: running a little of everything, so that each kernel is in the cache."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

import majorant
from majorant.pipeline.configuration import Settings
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.runners import runner_of
from majorant.shape.nulls import CLASSES

Work = tuple[str, Callable[[], Any]]
_FEW: dict[str, Any] = {"n_resamples": 19, "rng": 0}


def _shapes(x: Any) -> None:
    for name, null in CLASSES.items():
        majorant.fit_density(x + 1, name).rvs(2, rng=0)
        statistics = list(null.statistics)
        if null.has_split_test:
            statistics.append("split")
        for statistic in statistics:
            for method in "calibrated", "bootstrap":
                majorant.shape_test(x, name, statistic=statistic, method=method, **_FEW)


def _uniformity(x: Any) -> None:
    shares = x / (x.max() + 1)
    majorant.penalized_density(shares)
    for method in "simulation", "asymptotic":
        majorant.uniformity_test(shares, method=method, **_FEW)
    majorant.trend_test(x, **_FEW)
    majorant.trend_test(x, null="renewal", **_FEW)


def _monotone_functions(x: Any) -> None:
    rng, at = np.random.default_rng(0), float(np.median(x))
    status, counts = rng.exponential(at, len(x)) < x, rng.poisson(x)
    visits = np.tile([1.0, 2.0], len(x))
    fits = [
        majorant.current_status(x, status),
        majorant.monotone_regression(x, x + rng.normal(size=len(x))),
        majorant.monotone_regression(x, counts, family="poisson"),
        majorant.monotone_hazard(x, status),
        majorant.monotone_density(x),
        majorant.panel_count(np.arange(len(x)).repeat(2), visits, counts.repeat(2) * visits),
    ]
    for fit in fits:
        low, high = fit.confidence_interval(at)
        fit.test(at, min((low + high) / 2, low + 1))
        with suppress(ValueError):  # Only some models have a band.
            fit.confidence_band()


def _aging_and_means(x: Any) -> None:
    for method in "simulation", "asymptotic":
        majorant.aging_test(x, method=method, **_FEW)
    majorant.aging_transition(x)
    for sample in x[:10], np.tile(x, 200):  # A large sample has another algorithm.
        majorant.mean_test(sample, x.mean() / 2)
        majorant.mean_lower_bound(sample)


def _on_exact_and_rounded_data(calls: Callable[[Any], None]) -> None:
    x = np.random.default_rng(0).exponential(10, 100) + 1
    calls(x)
    calls(x.round())


def _one_block_of_each_cell(pipeline: Pipeline, study: str) -> None:
    for experiment in pipeline.studies[study].experiments.values():
        runner = runner_of(experiment, experiment.plans[0])
        for cell in experiment.cells:
            runner.run(cell, 0, 1)


def compile_all() -> Iterator[str]:
    """Compile everything, and yield the name of each part before it is compiled."""
    parts: list[Work] = [
        (name, partial(_on_exact_and_rounded_data, calls))
        for name, calls in [
            ("the shape tests", _shapes),
            ("the tests of uniformity and trend", _uniformity),
            ("the monotone functions", _monotone_functions),
            ("the methods for aging and for means", _aging_and_means),
        ]
    ]
    pipeline = Pipeline(Settings({"scale": "smoke"}))
    for study in pipeline.studies:
        parts.append((f"the study {study}", partial(_one_block_of_each_cell, pipeline, study)))
    for name, work in parts:
        yield name
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            work()
