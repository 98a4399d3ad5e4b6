"""A table as LaTeX that fits a plain article's page."""

import math
from collections.abc import Sequence
from itertools import groupby

from majorant.montecarlo.estimates import UNTRUSTED
from majorant.montecarlo.verdicts import DIFFERS
from majorant.report.layout import Digits, Label, Labels, Panel, Row, panels
from majorant.report.tex import escape, label
from majorant.study.folder import Folder

# In \footnotesize: the points in a line, in a character and between columns; the lines on a page.
_WIDTH, _CHARACTER, _GAP, _LINES = 345, 4.2, 7, 56
# Cutting a table gains little if each block must repeat names that fill half of the line.
_MOST_SHRINKING, _MOST_BESIDE_LONG_NAMES = 1.15, 1.4
_AS_NO_REJECTION = "count as no rejection"
_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"


def _length(pieces: Label) -> int:
    return sum(len(text) for text, _ in pieces)


class _Tabulars:
    """Panels as tabulars, each cut to the width of a page and to at most its height."""

    def __init__(self, labels: Labels, digits: Digits) -> None:
        self.labels, self.digits = labels, digits

    def _numbers(self, cells: Sequence[Row | None]) -> list[str]:
        return [self.digits.shown(cell)[0] if cell else "" for cell in cells]

    def _fits(self, panel: Panel) -> bool:
        stubs = zip(panel.down, *(keys for keys, _ in panel.lines))
        widths: list[float] = [
            max(_length(self.labels.of(key)) for key in column) for column in stubs
        ]
        has_long_names = _CHARACTER * sum(widths) > _WIDTH / 2
        room = _WIDTH * (_MOST_BESIDE_LONG_NAMES if has_long_names else _MOST_SHRINKING)
        heads = [_length(text) for text, _ in panel.headings(self.labels)[-1]]
        for head, column in zip(heads, zip(*(cells for _, cells in panel.lines))):
            widths.append(max(head, *(len(number) - 0.4 for number in self._numbers(column))))
        return _CHARACTER * sum(widths) + _GAP * (len(widths) - 1) <= room

    def blocks(self, panel: Panel) -> list[Panel]:
        """The fewest blocks of columns that fit, keeping groups of columns whole if that can be."""
        for depth in range(1, max(len(panel.across), 1) + 1):
            prefixes = [column[:depth] for column in panel.columns]
            groups = [list(run) for _, run in groupby(range(len(prefixes)), prefixes.__getitem__)]
            for count in range(1, len(groups) + 1):
                size = math.ceil(len(groups) / count)
                chosen = [groups[start : start + size] for start in range(0, len(groups), size)]
                parts = [panel.part([i for group in each for i in group]) for each in chosen]
                if all(map(self._fits, parts)):
                    return parts
        return parts

    def _column(self, cells: Sequence[Row | None]) -> list[str]:
        """Right-aligned, so decimals that a number lacks are kept as space."""
        numbers = self._numbers(cells)
        places = max([len(n.partition(".")[2]) for n in numbers if "e" not in n], default=0)
        found = []
        for cell, number in zip(cells, numbers):
            mantissa, _, exponent = number.partition("e")
            if exponent:
                text = rf"${mantissa}\cdot10^{{{int(exponent)}}}$"
            else:
                text = escape(number.replace("-", "−"))
                if number[-1:].isdigit() and (lacking := places - len(number.partition(".")[2])):
                    text += rf"\phantom{{{'.' * ('.' not in number)}{'0' * lacking}}}"
            if cell and cell.get("failures"):
                text = rf"{{\tiny({cell['failures']})}}\,{text}"
            if cell and cell["verdict"] == DIFFERS:
                text += r"\rlap{$^\dagger$}"
            if cell and UNTRUSTED in cell["note"]:
                text = f"$^?${text}"
            found.append(text)
        return found

    def _head(self, panel: Panel) -> list[str]:
        keys, lines = len(panel.down), []
        *upper, last = panel.headings(self.labels)
        for line in (line for line in upper if any(_length(text) for text, _ in line)):
            spans = [rf"\multicolumn{{{span}}}{{c}}{{{label(text)}}}" for text, span in line]
            rules, start = [], keys + 1
            for text, span in line:
                rules += [rf"\cmidrule(lr){{{start}-{start + span - 1}}}"] * bool(_length(text))
                start += span
            lines += [" & ".join([*[""] * keys, *spans]) + r" \\", "".join(rules)]
        names = [label(self.labels.of(key)) for key in panel.down]
        heads = [label(text) for text, _ in last]
        return [*filter(None, lines), " & ".join([*names, *heads]) + r" \\", r"\midrule"]

    def tabular(self, stacked: Sequence[Panel]) -> list[str]:
        """Panels with the same columns, one below another under one head."""
        keys, width = len(stacked[0].down), len(stacked[0].columns)
        columns = zip(*(cells for panel in stacked for _, cells in panel.lines))
        numbers = zip(*map(self._column, columns))
        lines = [_FIT, rf"\begin{{tabular}}{{{'l' * keys}{'r' * width}}}", r"\toprule"]
        lines += self._head(stacked[0])
        for panel in stacked:
            lines += [r"\addlinespace"] * (panel is not stacked[0])
            if panel.title:
                lines.append(rf"\multicolumn{{{keys + width}}}{{c}}{{{label(panel.title)}}} \\")
            for stub in panel.stubs():
                names = [label(self.labels.of(key)) for key in stub]
                lines.append(" & ".join([*names, *next(numbers)]) + r" \\")
        return [*lines, r"\bottomrule", r"\end{tabular}}\par\medskip"]


def _pages(blocks: Sequence[Panel], room: float) -> list[list[Panel]]:
    """Blocks in order, cut between lines only if one is taller than a page."""
    pages: list[list[Panel]] = [[]]
    left = room
    for block in blocks:
        head = 1.5 * len(block.across) + 2.5
        size = math.ceil(len(block.lines) / math.ceil(len(block.lines) / max(room - head - 2, 5)))
        for start in range(0, len(block.lines), size):
            part = Panel(**vars(block) | {"lines": block.lines[start : start + size]})
            body = len(part.lines) + 1.5 * bool(part.title)
            shares_head = pages[-1] and pages[-1][-1].columns == part.columns
            if pages[-1] and body + head * (not shares_head) > left:
                pages.append([])
                left, shares_head = room, False
            left -= body + head * (not shares_head)
            pages[-1].append(part)
    return pages


def _caption(rows: Sequence[Row], title: str, digits: Digits) -> str:
    errors = [digits.shown(row)[1] for row in rows]
    if any(errors) and not digits.by:
        title += f" Standard errors are at most {max(filter(None, errors), key=float)}."
    if any(row["verdict"] == DIFFERS for row in rows):
        title += " A dagger marks a cell that differs from the paper."
    if any(row.get("failures") for row in rows):
        notes = [row["note"] for row in rows if row.get("failures")]
        ways = {_AS_NO_REJECTION if _AS_NO_REJECTION in note else "are left out" for note in notes}
        treated = " or, for a competing test, ".join(sorted(ways))
        title += f" In brackets are the failed replicates, which {treated}."
    if any(UNTRUSTED in row["note"] for row in rows):
        title += f" A question mark says that {UNTRUSTED}."
    return escape(title)


def latex_table(rows: Sequence[Row], study: Folder, name: str) -> str:
    """One float, or several under one number. It needs amsmath, amssymb, booktabs and graphicx."""
    design, labels = study.about["tables"][name], Labels(study.about)
    digits = Digits(rows, design)
    tabulars, caption = _Tabulars(labels, digits), _caption(rows, design["title"], digits)
    blocks = [block for panel in panels(rows, design, labels) for block in tabulars.blocks(panel)]
    lines = []
    for number, page in enumerate(_pages(blocks, _LINES - 1.3 * (len(design["title"]) + 90) / 75)):
        lines += [r"\begin{table}[!htbp]", r"\centering"]
        if number:
            lines.append(rf"Table~\ref{{tab:{study.name}:{name}}}, continued.\par\medskip")
        else:
            lines.append(rf"\caption{{{caption}}}\label{{tab:{study.name}:{name}}}\medskip")
        lines.append(r"\footnotesize\setlength{\tabcolsep}{3.5pt}")
        for _, stacked in groupby(page, lambda block: block.columns):
            lines += tabulars.tabular(list(stacked))
        lines.append(r"\end{table}")
    return "\n".join([*lines, ""])
