"""The inputs of the rules that write outside a run's folder, which only some runs may use."""

import sys
from pathlib import Path

from majorant.pipeline.graph import Pipeline
from majorant.pipeline.rules import files
from majorant.study.folder import shipped


def reference_files(pipeline: Pipeline) -> list[str]:
    if pipeline.run.config["scale"] != "paper" or sorted(pipeline.run.chosen) != shipped():
        raise ValueError("the reference is a run of all our studies with --config scale=paper")
    return files([pipeline.report, *pipeline.report.needs])


def limit_law_file(pipeline: Pipeline) -> Path:
    if pipeline.run.config["scale"] not in ("paper", "precise"):
        raise ValueError("the shipped law needs --config scale=paper, or scale=precise")
    return pipeline.studies["banerjee_wellner"].stored["limit_law"].main_output


def redrawn_report(pipeline: Pipeline) -> list[str]:
    redrawn = pipeline.redrawn.sources
    absent = [study for study in pipeline.chosen if study.source.folder not in redrawn]
    # The reference may lack one of our studies, so long as it has something to redraw.
    for study in absent:
        if len(absent) == len(pipeline.chosen) or not study.source.folder.is_ours:
            folder = pipeline.stored_results(study)
            sys.exit(
                f"error: {folder} holds no finished run to redraw; run the study, or give its scale"
            )
    return files([pipeline.redrawn])
