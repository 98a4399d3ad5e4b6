# Reads and checks the config, before any rule exists.

import os
import sys
from pathlib import Path

from majorant.datasets.sources import SOURCES
from majorant.pipeline import configuration
from majorant.pipeline.exports import Exports
from majorant.pipeline.graph import Pipeline

ROOT = Path(workflow.basedir)
ENVIRONMENT = str(ROOT / "environment.yml")
DRY_RUN = workflow.output_settings.dryrun
# Not a param, since Snakemake would then redo every shard when the environment moves.
os.environ.update(MAJORANT_PYTHON=sys.executable)

for path in sorted(ROOT.glob("config/*.yaml")):

    configfile: str(path)


complaints = configuration.settle(config, ROOT)
if complaints:
    sys.exit("\n".join(f"error: {complaint}" for complaint in complaints))

pipeline = Pipeline(config, reference=Path("results/reference"))
