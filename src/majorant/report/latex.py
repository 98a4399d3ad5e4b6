"""A table as LaTeX. It needs the booktabs package."""

from collections.abc import Mapping, Sequence
from typing import Any

from majorant.montecarlo.verdicts import DIFFERS
from majorant.report.layout import Panel, Row, panels, shown

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": "$<$", ">": "$>$", "–": "--", "−": "$-$", "×": r"$\times$", "≤": r"$\le$"}
    | {"∞": r"$\infty$", "ν": r"$\nu$", "λ": r"$\lambda$", "γ": r"$\gamma$", "α": r"$\alpha$"}
    | {"𝔻": r"$\mathbf{D}$", "₀": "$_0$", "ö": r"\"o"}
)


def escape(text: str) -> str:
    return text.translate(_ESCAPES)


def _cell(row: Row | None) -> str:
    if row is None:
        return ""
    return escape(shown(row)[0]) + (r"$^\dagger$" if row["verdict"] == DIFFERS else "")


def _tabular(panel: Panel) -> list[str]:
    keys, width = len(panel.row_keys), len(panel.lines[0][1])
    lines = [rf"\begin{{tabular}}{{{'l' * keys}{'r' * width}}}", r"\toprule"]
    if panel.title:
        lines.append(rf"\multicolumn{{{keys + width}}}{{c}}{{{escape(panel.title)}}} \\")
    for heading in panel.headings:
        corner = map(escape, panel.row_keys) if heading is panel.headings[-1] else [""] * keys
        spans = (rf"\multicolumn{{{span}}}{{c}}{{{escape(label)}}}" for label, span in heading)
        lines.append(" & ".join([*corner, *spans]) + r" \\")
    lines.append(r"\midrule")
    for labels, cells in panel.lines:
        lines.append(" & ".join([*map(escape, labels), *map(_cell, cells)]) + r" \\")
    return [*lines, r"\bottomrule", r"\end{tabular}\par\medskip"]


def latex_table(rows: Sequence[Row], design: Mapping[str, Any]) -> str:
    caption = escape(design["title"])
    if any(row["verdict"] == DIFFERS for row in rows):
        caption += r" A dagger marks a cell that differs from the paper."
    body = [line for panel in panels(rows, design) for line in _tabular(panel)]
    opening = [r"\begin{table}", r"\centering\small", rf"\caption{{{caption}}}"]
    return "\n".join([*opening, *body, r"\end{table}", ""])
