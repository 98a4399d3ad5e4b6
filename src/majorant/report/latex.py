"""A table as LaTeX that fits a plain article's page."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from majorant.montecarlo.estimates import UNTRUSTED
from majorant.montecarlo.verdicts import DIFFERS
from majorant.report.layout import Digits, Label, Labels, Panel, Row, panels
from majorant.report.tex import escape, label
from majorant.study.folder import Folder

# These sizes are rough ones for \footnotesize. scripts/check_latex.py checks that the tables fit.
# The widths are in points.
_PAGE_WIDTH = 345
_CHARACTER_WIDTH = 4.2
_COLUMN_GAP = 7
# The heights are in lines.
_PAGE_HEIGHT = 56
_HEADING_HEIGHT = 1.5  # This is one line of headings, or a panel's title.
_RULES_HEIGHT = 2.5
_CAPTION_LINE_HEIGHT = 1.3
# A caption has so many characters in a line, and about so many are added to its title.
_CAPTION_LINE_LENGTH = 75
_CAPTION_ADDITIONS = 90
# A table may be shrunk by the first factor before it is cut. Cutting gains little if each block
# must repeat names that fill half of the line, so then it may be shrunk by the second.
_MOST_SHRINKING = 1.15
_MOST_BESIDE_LONG_NAMES = 1.4
_AS_NO_REJECTION = "count as no rejection"
_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"


def _length(pieces: Label) -> int:
    return sum(len(text) for text, _ in pieces)


def _aligned(number: str, decimals: int) -> str:
    """Return a number as LaTeX. Columns align right, so the decimals that it lacks are space."""
    mantissa, _, exponent = number.partition("e")
    if exponent:
        return rf"${mantissa}\cdot10^{{{int(exponent)}}}$"
    text = escape(number.replace("-", "−"))
    lacking = decimals - len(number.partition(".")[2])
    if not lacking or not number[-1:].isdigit():
        return text
    point = "" if "." in number else "."
    return text + rf"\phantom{{{point}{'0' * lacking}}}"


def _with_marks(text: str, row: Row) -> str:
    """Add the marks for failures, for a difference from the paper, and for an untrusted error."""
    if row.get("failures"):
        text = rf"{{\tiny({row['failures']})}}\,{text}"
    if row["verdict"] == DIFFERS:
        text += r"\rlap{$^\dagger$}"
    if UNTRUSTED in row["note"]:
        text = f"$^?${text}"
    return text


class _Tabulars:
    """Panels as tabulars, each cut to the width of a page and to at most its height."""

    def __init__(self, labels: Labels, digits: Digits) -> None:
        self.labels, self.digits = labels, digits

    def _numbers(self, entries: Sequence[Row | None]) -> list[str]:
        return [self.digits.shown(row).estimate if row else "" for row in entries]

    def _fits(self, panel: Panel) -> bool:
        stubs = zip(panel.down, *(line.keys for line in panel.lines))
        widths: list[float] = [
            max(_length(self.labels.of(key)) for key in column) for column in stubs
        ]
        has_long_names = _CHARACTER_WIDTH * sum(widths) > _PAGE_WIDTH / 2
        room = _PAGE_WIDTH * (_MOST_BESIDE_LONG_NAMES if has_long_names else _MOST_SHRINKING)
        heads = [_length(text) for text, _ in panel.headings(self.labels)[-1]]
        for head, column in zip(heads, zip(*(line.entries for line in panel.lines))):
            widths.append(max(head, *(len(number) - 0.4 for number in self._numbers(column))))
        return _CHARACTER_WIDTH * sum(widths) + _COLUMN_GAP * (len(widths) - 1) <= room

    def blocks(self, panel: Panel) -> list[Panel]:
        """Return the fewest blocks of columns that fit, with groups kept whole if that can be."""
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

    def _column(self, entries: Sequence[Row | None]) -> list[str]:
        """Return the LaTeX of one column's entries, with their decimal points in line."""
        numbers = self._numbers(entries)
        decimals = [len(number.partition(".")[2]) for number in numbers if "e" not in number]
        most_decimals = max(decimals, default=0)
        found = []
        for row, number in zip(entries, numbers):
            text = _aligned(number, most_decimals)
            found.append(_with_marks(text, row) if row else text)
        return found

    def _head(self, panel: Panel) -> list[str]:
        keys, lines = len(panel.down), []
        *upper, last = panel.headings(self.labels)
        for line in (line for line in upper if any(_length(text) for text, _ in line)):
            spans = [rf"\multicolumn{{{span}}}{{c}}{{{label(text)}}}" for text, span in line]
            rules, start = [], keys + 1
            for text, span in line:
                if _length(text):
                    rules.append(rf"\cmidrule(lr){{{start}-{start + span - 1}}}")
                start += span
            lines += [" & ".join([*[""] * keys, *spans]) + r" \\", "".join(rules)]
        names = [label(self.labels.of(key)) for key in panel.down]
        heads = [label(text) for text, _ in last]
        return [*filter(None, lines), " & ".join([*names, *heads]) + r" \\", r"\midrule"]

    def tabular(self, stacked: Sequence[Panel]) -> list[str]:
        """Return the lines of panels with the same columns, one below another under one head."""
        keys, width = len(stacked[0].down), len(stacked[0].columns)
        columns = zip(*(line.entries for panel in stacked for line in panel.lines))
        numbers = zip(*map(self._column, columns))
        lines = [_FIT, rf"\begin{{tabular}}{{{'l' * keys}{'r' * width}}}", r"\toprule"]
        lines += self._head(stacked[0])
        for panel in stacked:
            if panel is not stacked[0]:
                lines.append(r"\addlinespace")
            if panel.title:
                lines.append(rf"\multicolumn{{{keys + width}}}{{c}}{{{label(panel.title)}}} \\")
            for stub in panel.stubs():
                names = [label(self.labels.of(key)) for key in stub]
                lines.append(" & ".join([*names, *next(numbers)]) + r" \\")
        return [*lines, r"\bottomrule", r"\end{tabular}}\par\medskip"]


def _cut_to_height(block: Panel, room: float) -> list[Panel]:
    """Cut a block between its lines into the fewest equal parts that are no taller than `room`."""
    most_lines = max(room - 2, 5)  # Two lines are kept for a title.
    parts = math.ceil(len(block.lines) / most_lines)
    size = math.ceil(len(block.lines) / parts)
    starts = range(0, len(block.lines), size)
    return [replace(block, lines=block.lines[start : start + size]) for start in starts]


def _pages(blocks: Sequence[Panel], room: float) -> list[list[Panel]]:
    """Return the blocks of each page. One is cut only if it is taller than a page's `room`."""
    page: list[Panel] = []
    pages = [page]
    left = room
    for block in blocks:
        head = _HEADING_HEIGHT * len(block.across) + _RULES_HEIGHT
        for part in _cut_to_height(block, room - head):
            body: float = len(part.lines)
            if part.title:
                body += _HEADING_HEIGHT
            shares_head = page and page[-1].columns == part.columns
            height = body if shares_head else body + head
            if page and height > left:
                page = []
                pages.append(page)
                left = room
                height = body + head
            left -= height
            page.append(part)
    return pages


def _caption(rows: Sequence[Row], title: str, digits: Digits) -> str:
    errors = [digits.shown(row).error for row in rows]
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
    """Return a table as one float, or as several under one number.

    It needs amsmath, amssymb, booktabs and graphicx.
    """
    design, labels = study.about["tables"][name], Labels(study.about)
    digits = Digits(rows, design)
    tabulars, caption = _Tabulars(labels, digits), _caption(rows, design["title"], digits)
    blocks = [block for panel in panels(rows, design, labels) for block in tabulars.blocks(panel)]
    lines = []
    caption_length = len(design["title"]) + _CAPTION_ADDITIONS
    room = _PAGE_HEIGHT - _CAPTION_LINE_HEIGHT * caption_length / _CAPTION_LINE_LENGTH
    for number, page in enumerate(_pages(blocks, room)):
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
