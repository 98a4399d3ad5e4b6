"""One look for every figure: a text column wide, and legible without colour."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from majorant.common.files import atomically

# Okabe and Ito's colours, which stay distinct under colour blindness.
BLUE, RED, GREEN, ORANGE, PURPLE, BLACK, GREY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#222222",
    "#888888",
)
COLOURS = [BLUE, RED, GREEN, ORANGE, PURPLE, BLACK]
DASHES = ["-", "--", "-.", ":", (0, (5, 1)), (0, (3, 1, 1, 1, 1, 1))]
MARKERS = "os^Dvx"
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def styled() -> AbstractContextManager[None]:
    settings: Any = {
        "font.size": 9,
        "axes.titlesize": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.prop_cycle": cycler(color=COLOURS, linestyle=DASHES),
        "legend.fontsize": 8,
        "legend.frameon": False,
        "lines.linewidth": 1.3,
        "lines.markersize": 3.5,
        "savefig.dpi": 170,
        "pdf.fonttype": 42,
        "text.parse_math": False,  # a dollar sign in a column's name is just that
    }
    return matplotlib.rc_context(settings)


def new_figure(
    rows: int = 1, columns: int = 1, height: float = 3.6, **shared: Any
) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(6.8, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)


def series(index: int) -> dict[str, Any]:
    """The colour, dashes and marker of a figure's index-th line."""
    index %= len(COLOURS)
    return {"color": COLOURS[index], "linestyle": DASHES[index], "marker": MARKERS[index]}


def plot_estimates(axes: Axes, rows: Any, x: str, by: str, label: str = "{}", **look: Any) -> None:
    """A table's estimates against its key `x`, ±2 standard errors, a line for each `by`."""
    for index, (value, line) in enumerate(rows.groupby(by, sort=False)):
        line = line.sort_values(x) if line[x].dtype.kind in "if" else line  # added cells come last
        own = series(index) | {"label": label.format(value), "elinewidth": 0.7} | look
        axes.errorbar(line[x], line["estimate"], 2 * line["mcse"].fillna(0), **own)


def log_x(axes: Axes, ticks: Any) -> None:
    axes.set_xlim(min(ticks) / 1.2, max(ticks) * 1.2)
    axes.set_xscale("log")
    axes.set_xticks(ticks, [f"{tick:,g}" for tick in ticks])
    axes.set_xticks([], minor=True)


def legend_below(figure: Figure, axes: Axes, columns: int = 4) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)


def say_absent(axes: Axes, text: str) -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, text, ha="center", va="center", color=GREY, transform=axes.transAxes)


def say_not_downloaded(axes: Axes, data_set: str) -> None:
    say_absent(axes, f"No data set {data_set}.\n`snakemake download`\nfetches it.")


def save(figure: Figure, path: Path) -> None:
    """Save with no date inside, so that the same figure is the same bytes."""
    kind = path.suffix.removeprefix(".").lower()
    with atomically(path) as file:
        figure.savefig(file, format=kind, metadata=_UNDATED.get(kind))
