"""From a job's command line to the function that does its work."""

import argparse
import gc
import signal
import sys
import traceback
from pathlib import Path
from typing import Any

from majorant.montecarlo.failures import cause
from majorant.pipeline.configuration import WORKFLOW, Settings, from_command_line
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.planning import Experiment
from majorant.pipeline.process import like_a_job
from majorant.pipeline.products import ROUND_RULE, FirstTry, Table
from majorant.pipeline.steps import Step

# The rules that write outside the run's folder.
_EXPORTS = "download_data_set", "reference", "ship_limit_law"


def _simulate(experiment: Experiment, rule: str, output: Path) -> None:
    from majorant.pipeline.jobs import simulating

    if rule == "mark_forced_run":
        experiment.store.mark_restart()
    elif rule == "measure_cost":
        simulating.pilot(experiment, output)
    else:
        simulating.simulate(experiment, output)


def _find_step(pipeline: Pipeline, rule: str, output: Path) -> Step:
    """Return the step of a rule. All rounds share one rule, so their outputs tell them apart."""
    for step in [*pipeline.first_tries, *pipeline.steps]:
        if step.rule == rule:
            return step
        if rule != ROUND_RULE or not isinstance(step, Table):
            continue
        if output.is_relative_to(step.folder) and step.name == output.parent.name:
            for each in step.rounds():
                if each.main_output == output:
                    return each
    raise ValueError(
        f"this run has no job for {rule}. If its code, config or data were edited, start it again"
    )


def _do(pipeline: Pipeline, rule: str, output: Path) -> None:
    if rule in _EXPORTS:
        from majorant.pipeline.jobs import publishing

        getattr(publishing, rule)(pipeline, str(output))
        return
    for experiment in pipeline.experiments:
        if output.is_relative_to(experiment.store.folder):
            _simulate(experiment, rule, output)
            return
    step = _find_step(pipeline, rule, output)
    step.make()
    # With nothing to try again, this spares the run the start of another job.
    if isinstance(step, FirstTry) and not step.fresh:
        step.of.make()


def _stop(number: int, frame: Any) -> None:
    """Exit in a way that lets the job save, when a scheduler pre-empts it or its time is up."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit("error: the job was told to stop. What it had simulated is kept for the next attempt")


def main(arguments: list[str]) -> None:
    """Do one job: plan the run again from its config, and make the output of the given rule."""
    parser = argparse.ArgumentParser("python -m majorant.pipeline.job")
    parser.add_argument("rule")
    parser.add_argument("output", nargs="?", default="", help="which shard or data set")
    parser.add_argument("--config", nargs="*", default=[], metavar="KEY=VALUE")
    parser.add_argument("--workflow", type=Path, default=WORKFLOW, help="the Snakefile's folder")
    given = parser.parse_args(arguments)
    signal.signal(signal.SIGTERM, _stop)
    # A brief job would spend a quarter of its time searching the libraries' objects for garbage.
    gc.set_threshold(200_000)
    try:
        with like_a_job():
            run = Settings(from_command_line(given.config), given.workflow)
            _do(Pipeline(run), given.rule, Path(given.output))
    except Exception as error:
        # For a fault in code, `cause` names a file and a line. That earns a traceback.
        is_our_message = isinstance(error, ValueError | OSError) and ", line " not in cause(error)
        if not is_our_message:
            traceback.print_exception(error)
        sys.exit(f"error: {cause(error)}")
    gc.freeze()  # The process ends here, and this spares it a last search for garbage.
