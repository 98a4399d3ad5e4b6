"""The jobs that gather results: the report with its CSV files, and a study's document."""

from majorant.common.files import write_text
from majorant.pipeline.gathering import Document, Report
from majorant.pipeline.products import Figure
from majorant.plots.style import why_absent
from majorant.report.document import latex_document
from majorant.report.page import render
from majorant.report.scorecard import claims_csv, readings_csv, scorecard_csv
from majorant.report.stored import read_study


def report(step: Report) -> None:
    stored = [read_study(study, folder) for study, folder in step.sources.items()]
    figures = {(f.study.name, f.name): f.png for f in step.needs if isinstance(f, Figure)}
    page, scorecard, claims, readings = step.outputs
    write_text(scorecard, scorecard_csv(stored))
    write_text(claims, claims_csv(stored))
    write_text(readings, readings_csv(stored))
    write_text(page, render(stored, figures))


def document(step: Document) -> None:
    about, formats = step.study.about, step.run.config["figures"]["formats"]
    drawn = {figure.name: figure for figure in step.needs if isinstance(figure, Figure)}
    has_usable_format = "pdf" in formats or "png" in formats
    unusable = "" if has_usable_format else "pdflatex needs it as PDF or PNG."
    figures = {name: why_absent(drawn[name].png) or unusable for name in about["figures"]}
    write_text(step.main_output, latex_document(step.study, figures))
