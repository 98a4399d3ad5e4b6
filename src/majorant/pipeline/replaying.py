"""Running one replicate again, outside Snakemake."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from majorant.common import checks
from majorant.montecarlo.batches import MARKED
from majorant.montecarlo.cells import as_value
from majorant.montecarlo.comparison import Comparison
from majorant.montecarlo.failures import cause, message_of
from majorant.montecarlo.streams import Streams, keeping_globals
from majorant.pipeline.checking import checked
from majorant.pipeline.configuration import Config, with_numbers
from majorant.pipeline.planning import Experiment
from majorant.pipeline.process import like_a_job
from majorant.pipeline.runners import load, runner_of
from majorant.provenance.fingerprint import Fingerprint, forget_sources
from majorant.provenance.observing import Observer
from majorant.study.folder import leave_studies

_LAST_REPLICATE = 10**18


@dataclass
class Replay:
    """`outcomes` has a comparison's numbers by method, and any other experiment's by name.

    `errors` and `warnings` are by method; an experiment's own function is the method "". `data` is
    the data set, if a function of its own draws it.
    """

    seed: int
    cell: dict[str, Any]
    replicate: int
    code: str
    outcomes: dict[str, Any] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)
    warnings: dict[str, list[str]] = field(default_factory=dict)
    data: Any = None


@contextmanager
def as_in_a_job() -> Iterator[None]:
    """Run with one thread, and with the study's code as it is on disk now."""
    leave_studies()
    forget_sources()
    with like_a_job(), keeping_globals(), Observer(Fingerprint("", {}), []):
        yield


def _matches(cell: Mapping[str, Any], key: str, value: Any) -> bool:
    """Return whether the value that the user gave for a key names this cell's."""
    own = cell.get(key)
    if isinstance(own, list):  # These are variants that share the cell, so any of them names it.
        return value in own or value == own
    if isinstance(own, tuple) and isinstance(value, str):  # This is a vector, given as "(1, 2)".
        value = with_numbers([part.strip() for part in value.strip("()[], ").split(",")])
    return bool(as_value(value) == own)


def _cell(experiment: Experiment, keys: Mapping[str, Any]) -> dict[str, Any]:
    """Return the one cell that has these values. A cell with no further keys is preferred."""
    wanted = with_numbers(keys)
    cells = [c for c in experiment.cells if all(_matches(c, k, v) for k, v in wanted.items())]
    cells = [cell for cell in cells if cell.keys() == wanted.keys()] or cells
    if len(cells) != 1:
        example = (cells or experiment.cells)[0]
        words = [f"--cell '{k}={v}'" for k, v in example.items() if not isinstance(v, list)]
        raise ValueError(f"{len(cells)} cells of {experiment.name} match; one is {' '.join(words)}")
    return cells[0]


def _data(experiment: Experiment, cell: dict[str, Any], replicate: int) -> Any:
    plan, draw = experiment.plans[0], load(experiment.samples, experiment.study)
    if plan.is_comparison:
        return Comparison(plan, draw, {}, [cell]).data_set(cell, replicate)
    block, place = divmod(replicate, plan.block)
    streams = Streams(plan.seed, plan.study, plan.experiment, cell)
    streams.seed_globals(block)
    return list(draw(dict(cell), streams.generator(block), plan.block))[place]


def _replay(experiment: Experiment, cell: dict[str, Any], replicate: int) -> Replay:
    found = Replay(experiment.plans[0].seed, cell, replicate, experiment.plans[0].code)
    for method in experiment.methods:
        plan = experiment.plan_of(method)
        runner = runner_of(experiment, plan)
        batch = runner.run(cell, replicate, replicate + 1)
        numbers = {name: values[0].tolist() for name, values in batch.outcomes.items()}
        if batch.warnings:
            found.warnings[method] = list(batch.warnings)
        for message in batch.errors:
            # A block's first error may be another replicate's, but then its message is too.
            error = runner.first_error
            found.errors[method] = (
                cause(error) if error and message_of(error) in message else message
            )
            # Only a replicate that was marked as failed has numbers to show.
            numbers = numbers | {"failed": True} if message == MARKED else {}
        if plan.is_comparison:
            found.outcomes[method] = numbers
        elif method in found.errors and method:
            found.outcomes[method] = f"failed: {found.errors[method]}"
        else:
            found.outcomes |= numbers
    return found


def replay(
    study: str | Path,
    experiment: str,
    cell: Mapping[str, Any],
    replicate: int,
    *,
    config: Config | None = None,
) -> Replay:
    """Run one replicate of a study again, and hand back its numbers and its data set.

    study: the name of one of ours, or the path of yours.
    experiment: its name in the study's config.
    cell: enough of its keys to single it out.
    replicate: counted from 0.
    config: the run's settings, such as {"seed": 7}.

    >>> replay("woodroofe_sun", "biased_sampling", {"weight": "x", "n": 20}, 17).data.shape
    (20,)
    """
    replicate = checks.whole(replicate, "replicate", 0, _LAST_REPLICATE)
    with as_in_a_job():
        pipeline = checked({"studies": [str(study)], **(config or {})})
        name = Path(study).resolve().name
        if name not in pipeline.studies:
            raise ValueError(f"no study {name!r}; there are {', '.join(pipeline.studies)}")
        experiments = pipeline.studies[name].experiments
        if experiment not in experiments:
            raise ValueError(f"no experiment {experiment!r}; there are {', '.join(experiments)}")
        own = experiments[experiment]
        found = _replay(own, _cell(own, cell), replicate)
        if own.samples:
            found.data = _data(own, found.cell, replicate)
    return found
