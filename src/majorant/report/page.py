"""report.html: one file, with its figures inside it."""

import base64
import io
from pathlib import Path

import jinja2
import numpy as np

from majorant.montecarlo.verdicts import DIFFERS, LIMIT
from majorant.plots.style import BLUE, GREY, RED, new_figure, styled
from majorant.report.layout import panels, shown
from majorant.report.scorecard import tally
from majorant.report.stored import StoredStudy, StoredTable
from majorant.study.judging import NOT_PRINTED

_TEMPLATE = "report.html.jinja"
_EDGE = 10


def _embedded(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _difference_plot(study: StoredStudy) -> str | None:
    strips = {t.name: [z for z in t.differences if z is not None] for t in study.tables if t.scored}
    strips = {name: values for name, values in strips.items() if values}
    if not strips:
        return None
    with styled():
        figure, (axes,) = new_figure(height=0.9 + 0.45 * len(strips))
        axes.axvspan(-LIMIT, LIMIT, color=GREY, alpha=0.15, linewidth=0)
        for line, values in enumerate(strips.values()):
            z = np.clip(values, -_EDGE, _EDGE)
            y = line + 0.6 * (np.arange(1, len(z) + 1) * 0.618 % 1 - 0.5)
            inside = np.abs(z) <= LIMIT
            axes.plot(z[inside], y[inside], "o", color=BLUE, markersize=2.5, alpha=0.6)
            axes.plot(z[~inside], y[~inside], "x", color=RED)
        axes.set_yticks(range(len(strips)), list(strips))
        axes.set(xlim=(-_EDGE - 0.5, _EDGE + 0.5), ylim=(len(strips) - 0.5, -0.5))
        axes.set_xlabel(f"Ours minus theirs, in standard errors (cut off at ±{_EDGE})")
        buffer = io.BytesIO()
        figure.savefig(buffer, format="png")
    return _embedded(buffer.getvalue())


def _footnotes(table: StoredTable) -> dict[str, int]:
    """A number for each note that a reader of the table needs."""
    notes = dict.fromkeys(
        row["note"]
        for row in table.rows
        if row["note"] not in ("", NOT_PRINTED) and not row["note"].startswith("p = ")
    )
    return {note: number for number, note in enumerate(notes, 1)}


def render(studies: list[StoredStudy], figures: Path) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )

    def image(study: StoredStudy, name: str) -> str:
        return _embedded((figures / study.name / "figures" / f"{name}.png").read_bytes())

    return environment.get_template(_TEMPLATE).render(
        studies=studies,
        total=tally(table for study in studies for table in study.tables),
        tally=tally,
        panels=panels,
        shown=shown,
        footnotes=_footnotes,
        difference_plot=_difference_plot,
        image=image,
        DIFFERS=DIFFERS,
        LIMIT=LIMIT,
    )
