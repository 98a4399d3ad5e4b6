"""One look for every figure: as wide as a page or a column, and legible without colour."""

import math
import textwrap
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from majorant.common.files import atomically

# Okabe and Ito's colours, which stay distinct under colour blindness.
BLUE = "#0072B2"
RED = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
PURPLE = "#CC79A7"
BLACK = "#222222"
GREY = "#888888"
COLOURS = [BLUE, RED, GREEN, ORANGE, PURPLE, BLACK]
DASHES = ["-", "--", "-.", ":", (0, (5, 1)), (0, (3, 1, 1, 1, 1, 1))]
MARKERS = "os^Dvx"
_PAGE = 6.8  # This is the width of a page's text, in inches.
_FALLBACK_FONT = "DejaVu Sans"
# A panel is at least this many inches wide for each point of the font's size.
_NARROWEST_PANEL = 0.15
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def styled(
    width: float = _PAGE, font: str = _FALLBACK_FONT, font_size: float = 9, dpi: float = 170
) -> AbstractContextManager[None]:
    settings: Any = {
        "figure.figsize": (width, width),
        "font.family": [font, _FALLBACK_FONT],
        "font.size": font_size,
        "axes.titlesize": "medium",
        "figure.titlesize": "medium",
        "figure.labelsize": "medium",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.prop_cycle": cycler(color=COLOURS, linestyle=DASHES),
        "xtick.labelsize": 0.9 * font_size,
        "ytick.labelsize": 0.9 * font_size,
        "legend.fontsize": 0.9 * font_size,
        "legend.frameon": False,
        "lines.linewidth": 1.3,
        "lines.markersize": 3.5,
        "savefig.dpi": dpi,
        "pdf.fonttype": 42,
        "svg.hashsalt": "majorant",
        "text.parse_math": False,  # a dollar sign in a column's name is just that
    }
    return matplotlib.rc_context(settings)


def unless_styled() -> AbstractContextManager[None]:
    """Return our look, unless it is in force already with the width and font of a run's config."""
    return nullcontext() if matplotlib.rcParams["svg.hashsalt"] == "majorant" else styled()


def new_figure(
    rows: int = 1,
    columns: int = 1,
    height: float = 3.6,
    sharey: bool | str = False,
    in_order: bool = False,
) -> tuple[Figure, list[Axes]]:
    """Return a figure and its panels, row by row. `height` is for the full width of a page.

    In a narrower figure the columns that do not fit move below the others, so that text keeps its
    size; or `in_order`, the panels flow like words. `sharey` is true for all panels, or "row".
    """
    width, size = matplotlib.rcParams["figure.figsize"][0], matplotlib.rcParams["font.size"]
    across = max(1, min(columns, int(width / (_NARROWEST_PANEL * size) + 1e-9)))
    bands = math.ceil(columns / across)
    across = math.ceil(columns / bands)
    # Narrower panels are made lower too, but by less. The power and the 0.8 are matters of taste.
    narrowing = width / across / (_PAGE / columns)
    shrinking = narrowing**0.4 * (1 if bands == 1 else 0.8)
    lines = math.ceil(rows * columns / across) if in_order else rows * bands
    figure = Figure(figsize=(width, height * lines / rows * shrinking), layout="constrained")
    grid = figure.add_gridspec(lines, across)
    panels: list[Axes] = []
    for row in range(rows):
        for column in range(columns):
            if in_order:
                line, place = divmod(len(panels), across)
            else:
                band, place = divmod(column, across)
                line = band * rows + row
            first = row * columns if sharey == "row" else 0
            shared = panels[first] if sharey and len(panels) > first else None
            panels.append(figure.add_subplot(grid[line, place], sharey=shared))
            panels[-1].tick_params(labelleft=not (sharey and place))
    return figure, panels


def series(index: int) -> dict[str, Any]:
    """Return the colour, dashes and marker of a figure's index-th line."""
    own, turn = index % len(COLOURS), (index + index // len(COLOURS)) % len(COLOURS)
    return {"color": COLOURS[own], "linestyle": DASHES[turn], "marker": MARKERS[turn]}


def plot_estimates(axes: Axes, rows: Any, x: str, by: str, label: str = "{}", **look: Any) -> None:
    """Draw estimates ±2 standard errors against the key `x`, with a line for each `by`."""
    for index, (value, line) in enumerate(rows.groupby(by, sort=False)):
        line = line.sort_values(x) if line[x].dtype.kind in "if" else line  # added cells come last
        own = series(index) | {"label": label.format(value), "elinewidth": 0.7} | look
        axes.errorbar(line[x], line["estimate"], 2 * line["mcse"].fillna(0), **own)


def log_x(axes: Axes, ticks: Any) -> None:
    axes.set_xscale("log")
    axes.set_xticks(ticks, [f"{tick:,g}" for tick in ticks])
    axes.set_xticks([], minor=True)


def legend_below(figure: Figure, axes: Axes, columns: int = 4) -> None:
    """Put a legend below the figure, in as many of these columns as fit."""
    for count in range(columns, 0, -1):
        legend = figure.legend(
            *axes.get_legend_handles_labels(), loc="outside lower center", ncols=count
        )
        if count == 1 or legend.get_window_extent().width <= 0.98 * figure.bbox.width:
            return
        legend.remove()


def legend_inside(axes: Axes, corner: Any) -> None:
    """Put a tight legend inside a small panel."""
    axes.legend(loc=corner, fontsize="small", labelspacing=0.1, borderaxespad=0, handlelength=1.4)


def sentence(text: str) -> Figure:
    """Return a figure of text alone, which stands for one that cannot be drawn."""
    width, size = matplotlib.rcParams["figure.figsize"][0], matplotlib.rcParams["font.size"]
    lines = textwrap.wrap(text, int(115 * width / size))
    figure = Figure(figsize=(width, (len(lines) + 1) * size / 55))
    figure.text(0.5, 0.5, "\n".join(lines), ha="center", va="center")
    return figure


def settle_layout(figure: Figure, dpi: float) -> None:
    """Lay a figure out once. Otherwise each save does so again, and draws it twice."""
    engine = figure.get_layout_engine()
    if engine is not None:
        figure.set_dpi(dpi)
        engine.execute(figure)
        figure.set_layout_engine(None)


def save(figure: Figure, path: Path, absent: str = "") -> None:
    """Save with no date inside, so that the same figure is the same bytes."""
    kind = path.suffix.removeprefix(".").lower()
    metadata = {"Warning": absent} if absent and kind == "png" else _UNDATED.get(kind)
    with atomically(path) as file:
        figure.savefig(file, format=kind, metadata=metadata)


def why_absent(png: Path) -> str:
    """Return the sentence that was saved in place of a figure, if one was."""
    with Image.open(png) as image:
        return str(image.info.get("Warning", ""))
