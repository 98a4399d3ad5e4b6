"""The job that draws figures."""

from pathlib import Path

from majorant.plots.style import save, styled
from majorant.studies import catalogue
from majorant.studies.results import Results


def draw(study: str, names: list[str], files: dict[str, str], folder: str) -> None:
    with styled():
        for name in names:
            figure = catalogue.function_of(study, "figures", name)(Results(files))
            for kind in "png", "pdf":
                save(figure, Path(folder, "figures", f"{name}.{kind}"))
