"""What every job runs. It plans the run again from the config, and does its own part.

python -m majorant.pipeline.job RULE [OUTPUT] [--config KEY=VALUE…]
"""

import argparse
import gc
import os
import shlex
import sys
import traceback
from pathlib import Path

from majorant.montecarlo.failures import cause
from majorant.pipeline.configuration import WORKFLOW, Settings, from_command_line
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.kernel_cache import choose_cache

# The rules that write outside the run's folder.
_EXPORTS = "download_data_set", "reference", "ship_limit_law"


def _do(pipeline: Pipeline, rule: str, output: str) -> None:
    if rule in _EXPORTS:
        from majorant.pipeline.jobs import publishing

        return getattr(publishing, rule)(pipeline, output)
    for experiment in pipeline.experiments:
        if experiment.rule == rule:
            from majorant.pipeline.jobs.simulating import simulate

            return simulate(experiment, output)
    for step in pipeline.steps:
        if step.rule == rule:
            return step.make()
    raise ValueError(f"no rule {rule!r} has a job")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rule")
    parser.add_argument("output", nargs="?", default="", help="which shard or data set")
    parser.add_argument("--config", nargs="*", default=[], metavar="KEY=VALUE")
    parser.add_argument("--workflow", type=Path, default=WORKFLOW, help="the Snakefile's folder")
    given = parser.parse_args()
    print(shlex.join(sys.orig_argv), flush=True)
    # One thread a job, also where a cluster sets none of these: BLAS rounds by its thread count.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    # A brief job would spend a quarter of its time searching the libraries' objects for garbage.
    gc.set_threshold(200_000)
    try:
        run = Settings(from_command_line(given.config), given.workflow)
        choose_cache(Path(".snakemake/numba"), run.folders)
        _do(Pipeline(run), given.rule, given.output)
    except Exception as error:
        if not isinstance(error, ValueError | OSError) or ", line " in cause(error):
            traceback.print_exception(error)
        sys.exit(f"error: {cause(error)}")
    gc.freeze()


if __name__ == "__main__":
    main()
