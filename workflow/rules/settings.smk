# Plans and checks the run, before any rule exists. It writes nothing.

import sys
from pathlib import Path

from majorant.datasets.sources import SOURCES
from majorant.pipeline import checking, cluster, exports, narrating
from majorant.pipeline import rules as parts

ROOT = Path(str(workflow.current_basedir)).parents[1]
# It describes the environment in which Snakemake and its jobs run. `--sdm conda` is refused.
ENVIRONMENT = str(ROOT / "environment.yml")

try:
    cluster.refuse_other_environments(workflow)
    pipeline = checking.checked(config, ROOT, thorough=workflow.is_main_process)
except ValueError as error:
    sys.exit(f"error: {error}")
run = pipeline.run


onstart:
    try:
        cluster.prepare_slurm(workflow)
    except ValueError as error:
        sys.exit(f"error: {error}")
    narrating.begin(workflow.dag)


onsuccess:
    if not workflow.touch:
        narrating.conclude(pipeline, workflow.dag)
