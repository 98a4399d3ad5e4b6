"""The job that writes the scorecard and the report."""

from pathlib import Path

from majorant.common.files import write_text
from majorant.report.page import render
from majorant.report.scorecard import scorecard_csv
from majorant.report.stored import read_study


def report(studies: list[str], source: str, target: str) -> None:
    stored = [read_study(name, Path(source, name)) for name in studies]
    write_text(Path(target, "scorecard.csv"), scorecard_csv(stored))
    write_text(Path(target, "report.html"), render(stored, figures=Path(target)))
