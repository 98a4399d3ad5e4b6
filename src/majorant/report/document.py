"""A study's tables and figures, as one LaTeX document."""

import re
from collections.abc import Iterable, Iterator, Mapping

from majorant.report.tex import escape
from majorant.study.folder import Folder

_FLOATS_AT_A_TIME = 4  # TeX can hold back only so many


def _numbered(kind: str, names: Iterable[str]) -> Iterator[tuple[str, str, str]]:
    """Yield each table's or figure's name, its number, and the command that sets that number.

    The paper's own come first, and keep their numbers. Ours are numbered A1, A2 and so on.
    """
    numbers = {}
    ours = []
    for name in names:
        if re.fullmatch(rf"{kind}\d+", name):
            numbers[name] = name.removeprefix(kind)
        else:
            ours.append(name)
    for count, name in enumerate(ours, 1):
        numbers[name] = f"A{count}"

    for place, (name, number) in enumerate(numbers.items(), 1):
        command = rf"\renewcommand{{\the{kind}}}{{{number}}}"
        if place % _FLOATS_AT_A_TIME == 0:
            command = r"\clearpage" + command
        yield name, number, command


def latex_document(study: Folder, absent: Mapping[str, str]) -> str:
    """Return a document that inputs each of a study's tables and figures.

    `absent` gives, for each figure, why it cannot be shown, or nothing if it can.
    """
    about = study.about
    lines = [
        r"\documentclass{article}",
        r"\usepackage{amsmath,amssymb,booktabs,graphicx}",
        rf"\title{{{escape(about['title'] or about['authors'])}}}\author{{}}\date{{}}",
        r"\begin{document}\sloppy\maketitle",
    ]
    lines += [rf"\noindent {escape(about[key])}\par\medskip" for key in ("citation", "claim")]
    shown = [name for name, design in about["tables"].items() if not design.get("hidden")]
    for name, _, numbering in _numbered("table", shown):
        lines.append(rf"{numbering}\input{{tables/{name}}}")
    lines.append(r"\clearpage")
    for name, number, numbering in _numbered("figure", about["figures"]):
        if absent[name]:
            lines.append(rf"\noindent Figure~{number}: {escape(absent[name])}\par\medskip")
            continue
        lines += [
            rf"{numbering}\begin{{figure}}[!htbp]\centering",
            r"\includegraphics[width=\linewidth,height=0.8\textheight,keepaspectratio]"
            rf"{{figures/{name}}}",
            rf"\caption{{{escape(about['figures'][name])}}}\label{{fig:{study.name}:{name}}}",
            r"\end{figure}",
        ]
    return "\n".join([*lines, r"\end{document}", ""])
