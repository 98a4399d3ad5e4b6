"""The inputs of the rules that write outside a run's folder, which only some runs may use."""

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
    return pipeline.studies["banerjee_wellner"].stored["limit_law"].outputs[0]


def redrawn_report(pipeline: Pipeline) -> list[str]:
    if not pipeline.redrawn.studies:
        raise ValueError(f"{pipeline.reference} holds none of these studies")
    return files([pipeline.redrawn])
