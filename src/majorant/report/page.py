"""report.html: one file, with its figures inside it."""

import base64
import io
import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from markupsafe import Markup, escape

from majorant.montecarlo import verdicts, wholes
from majorant.montecarlo.cells import described
from majorant.montecarlo.verdicts import AGREES, DIFFERS, LIMIT
from majorant.plots.style import BLUE, GREY, RED, new_figure, styled, why_absent
from majorant.report import layout
from majorant.report.readings import trials
from majorant.report.scorecard import tally
from majorant.report.stored import OURS, THE_PAPERS, StoredStudy, StoredTable
from majorant.study.judging import NOT_PRINTED, UNEXPLAINED, is_unexplained
from majorant.study.keys import matches

# A difference of more standard errors than this is drawn at the edge of its plot.
_EDGE = 10
_ON_THE_SECOND_TRY = "They differed at first, but agree on fresh replicates."


def _embedded(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _difference_plot(study: StoredStudy) -> str | None:
    """Return a picture of each table's standardized differences, if the study has any."""
    scored = [table for table in study.tables if table.scored]
    strips = {t.heading: [z for z in t.differences if z is not None] for t in scored}
    strips = {name: values for name, values in strips.items() if values}
    if not strips:
        return None
    with styled():
        figure, (axes,) = new_figure(height=0.7 + 0.3 * len(strips))
        axes.axvspan(-LIMIT, LIMIT, color=GREY, alpha=0.15, linewidth=0)
        for line, values in enumerate(strips.values()):
            z = np.clip(values, -_EDGE, _EDGE)
            # Steps of the golden ratio spread the points evenly, and alike in every run.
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
    """Return a number for each note that a reader of the table needs."""
    notes = dict.fromkeys(
        row["note"]
        for row in table.rows
        if row["note"] not in ("", NOT_PRINTED) and not row["note"].startswith("p = ")
    )
    return {note: number for number, note in enumerate(notes, 1)}


def _by_cause(studies: list[StoredStudy]) -> list[tuple[str, list[Any]]]:
    """Return the cells that differ, each with its study and table. The unexplained come first."""
    causes = defaultdict(list)
    for study in studies:
        for table in study.tables:
            for row in table.scored:
                if row["verdict"] == DIFFERS:
                    cause = UNEXPLAINED if is_unexplained(row["note"]) else row["note"]
                    causes[cause].append((study, table, row))
    return sorted(causes.items(), key=lambda cause: cause[0] != UNEXPLAINED)


def _agreeing_but_noted(studies: list[StoredStudy]) -> list[tuple[str, list[Any]]]:
    """Return the printed cells that agree only on the second try, or in spite of an erratum."""
    noted = defaultdict(list)
    for study in studies:
        for table in study.tables:
            errata = [each for each in study.errata if each["table"] == table.name]
            for row in (row for row in table.scored if row["verdict"] == AGREES):
                if row.get("second_estimate"):
                    noted[_ON_THE_SECOND_TRY].append((study, table, row))
                for erratum in errata:
                    if erratum.get("even_if_it_agrees") and matches(row, erratum["where"]):
                        noted[erratum["note"]].append((study, table, row))
    return list(noted.items())


def _claims_of(studies: list[StoredStudy], whose: str) -> list[tuple[StoredStudy, list[Any]]]:
    found = [(study, [each for each in study.claims if each.whose == whose]) for study in studies]
    return [(study, own) for study, own in found if own]


def _label(pieces: layout.Label) -> Markup:
    """Return a label as HTML, with subscripts, superscripts and single letters in italics."""

    def mathematics(text: str) -> str:
        lowered = re.sub(r"_(?:\{([^}]*)\}|(.))", r"<sub>\1\2</sub>", str(escape(text)))
        lowered = re.sub(r"\^(?:\{([^}]*)\}|(.))", r"<sup>\1\2</sup>", lowered)
        return re.sub(r"(?<![&<\w/])([A-Za-z]\u0302?)(?![A-Za-z])", r"<var>\1</var>", lowered)

    return Markup(
        "".join(mathematics(text) if is_math else escape(text) for text, is_math in pieces)
    )


def _as_printed(study: StoredStudy, table: StoredTable) -> dict[str, dict[str, str]]:
    """Return each cell's row under the rule that the paper prints, by the cell's anchor."""
    printed = {name: str(each.get("as_printed")) for name, each in study.about["readings"].items()}
    rows = [row for row in table.tried if row["rule"] == printed.get(row["reading"])]
    return {_anchor(study, table, row): row for row in rows} if table.inferred else {}


def _anchor(study: StoredStudy, table: StoredTable, row: Mapping[str, str]) -> str:
    """Return the id by which the page links to one row of a table."""
    keys = [row[key] for key in layout.key_names(table.rows[0])]
    return "-".join([study.name, table.name, *(key.encode().hex() for key in keys)])


def _is_printed(study: StoredStudy, name: str) -> bool:
    """Return whether a table or figure is named as one of the paper's own, if there is a paper."""
    has_paper = study.about["citation"] or any(table.scored for table in study.tables)
    return bool(has_paper and re.fullmatch(r"(table|figure)\d+", name))


def _tables_of(study: StoredStudy, printed: bool) -> list[StoredTable]:
    """Return the tables to show that the paper prints, or those that it does not."""
    shown = [table for table in study.tables if not table.design.get("hidden")]
    return [each for each in shown if bool(each.scored or _is_printed(study, each.name)) == printed]


def render(studies: list[StoredStudy], figures: Mapping[tuple[str, str], Path]) -> str:
    """Return the report as HTML.

    `figures` has a PNG for each study's name and figure's name.
    """
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )

    def pictures(study: StoredStudy, printed: bool) -> list[dict[str, str]]:
        return [
            {"heading": layout.heading(name), "caption": caption, "absent": why_absent(path)}
            | {"source": _embedded(path.read_bytes())}
            for name, caption in study.about["figures"].items()
            if (path := figures.get((study.name, name))) and _is_printed(study, name) == printed
        ]

    environment.filters["label"] = _label
    environment.globals.update(
        layout=layout,
        wholes=wholes,
        verdicts=verdicts,
        tally=tally,
        described=described,
        trials=trials,
        anchor=_anchor,
        as_printed=_as_printed,
        footnotes=_footnotes,
        difference_plot=_difference_plot,
        pictures=pictures,
        tables_of=_tables_of,
        # A report on papers is long, so it starts with more of its tables and figures folded.
        has_papers=any(study.about["citation"] for study in studies),
        DIFFERS=DIFFERS,
        LIMIT=LIMIT,
        UNEXPLAINED=UNEXPLAINED,
    )
    return environment.get_template("report.html.jinja").render(
        studies=studies,
        total=tally(table for study in studies for table in study.tables),
        causes=_by_cause(studies),
        noted=_agreeing_but_noted(studies),
        their_claims=_claims_of(studies, THE_PAPERS),
        our_claims=_claims_of(studies, OURS),
    )
