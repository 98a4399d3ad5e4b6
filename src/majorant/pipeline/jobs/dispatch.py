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
from majorant.pipeline.process import like_a_job
from majorant.pipeline.products import ROUND_RULE, Table

# The rules that write outside the run's folder.
_EXPORTS = "download_data_set", "reference", "ship_limit_law"


def _do(pipeline: Pipeline, rule: str, output: Path) -> None:
    if rule in _EXPORTS:
        from majorant.pipeline.jobs import publishing

        return getattr(publishing, rule)(pipeline, str(output))
    for experiment in pipeline.experiments:
        if output.is_relative_to(experiment.store.folder):
            from majorant.pipeline.jobs import simulating

            if rule == "mark_forced_run":
                return experiment.store.mark_restart()
            job = simulating.pilot if rule == "measure_cost" else simulating.simulate
            return job(experiment, output)
    for first_try in pipeline.first_tries:
        if first_try.rule == rule:
            first_try.make()
            # With nothing to try again, this spares the run the start of another job.
            return None if first_try.fresh else first_try.of.make()
    for step in pipeline.steps:
        if step.rule == rule:
            return step.make()
        if rule == ROUND_RULE and isinstance(step, Table) and output.is_relative_to(step.folder):
            for each in step.rounds() if step.name == output.parent.name else []:
                if each.outputs[0] == output:
                    return each.make()
    raise ValueError(
        f"this run has no job for {rule}. If its code, config or data were edited, start it again"
    )


def _stop(number: int, frame: Any) -> None:
    """A scheduler sends this at a time limit, or to pre-empt. Unwinding lets the job save."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit("error: the job was told to stop. What it had simulated is kept for the next attempt")


def main(arguments: list[str]) -> None:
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
        if not isinstance(error, ValueError | OSError) or ", line " in cause(error):
            traceback.print_exception(error)
        sys.exit(f"error: {cause(error)}")
    gc.freeze()
