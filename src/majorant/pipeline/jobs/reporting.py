"""The job that writes the scorecard and the report."""

from majorant.common.files import write_text
from majorant.pipeline.steps import Report
from majorant.report.page import render
from majorant.report.scorecard import scorecard_csv
from majorant.report.stored import read_study


def report(step: Report) -> None:
    stored = [read_study(study, step.source / study.name) for study in step.studies]
    page, scorecard = step.outputs
    write_text(scorecard, scorecard_csv(stored))
    write_text(page, render(stored, figures=step.folder))
