"""All designs at a glance."""

from matplotlib.figure import Figure

from majorant.studies.levels.claims import MOST_WRONG, designs
from majorant.studies.levels.design import LEVEL
from majorant.study import Results, style


def silent_errors(results: Results) -> Figure:
    """Plot how often each design is wrong with no warning, against how often it warns."""
    wrong = designs(results, "quantity == 'wrong unwarned'")
    warned = designs(results, "quantity == 'warned'")
    both = wrong.merge(warned, on=["family", "design"], suffixes=("", " warned"))
    figure, (axes,) = style.new_figure()
    for index, (family, rows) in enumerate(both.groupby("family", sort=False)):
        look = style.series(index) | {"linestyle": "", "markerfacecolor": "none"}
        axes.plot(rows["estimate warned"], rows["estimate"], label=family, **look)
    axes.axhline(LEVEL, color=style.GREY, linewidth=0.8, linestyle="-")
    axes.axhline(MOST_WRONG, color=style.GREY, linewidth=0.8, linestyle="--")
    axes.set(xlabel="Share of calls that warn", ylabel="Wrong with no warning")
    style.legend_below(figure, axes)
    return figure
