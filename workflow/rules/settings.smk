# Plans and checks the run, before any rule exists. It writes only the cache of fingerprints.

import sys
from pathlib import Path

from majorant.datasets.sources import SOURCES
from majorant.pipeline import checking, cluster, exports, narrating
from majorant.pipeline import resources as job_resources
from majorant.pipeline import rules as parts
from majorant.pipeline.configuration import as_written
from majorant.pipeline.scheduling import Scheduler

ROOT = Path(str(workflow.current_basedir)).parents[1]
# It describes the environment in which Snakemake and its jobs run. `--sdm conda` is refused.
ENVIRONMENT = str(ROOT / "environment.yml")

try:
    cluster.refuse_what_cannot_work(workflow)
    given = workflow.config_settings
    settings = as_written(config, given.config_args or [], given.configfiles)
    pipeline = checking.checked(
        settings, ROOT, thorough=workflow.is_main_process, files=given.configfiles
    )
except ValueError as error:
    sys.exit(f"error: {error}")
run, scheduler = pipeline.run, Scheduler(pipeline, workflow)


onstart:
    scheduler.start_preloaders()
    narrating.begin(pipeline, workflow.dag, scheduler.prices)


onsuccess:
    if not workflow.touch:
        narrating.conclude(pipeline, workflow.dag)
