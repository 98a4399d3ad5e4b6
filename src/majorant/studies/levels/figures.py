"""All designs at a glance."""

from matplotlib.figure import Figure

from majorant.studies.levels.claims import designs
from majorant.study import Results, style


def silent_errors(results: Results) -> Figure:
    wrong = designs(results, "quantity == 'wrong unwarned'")
    warned = designs(results, "quantity == 'warned'")
    both = wrong.merge(warned, on=["family", "design"], suffixes=("", " warned"))
    figure, (axes,) = style.new_figure()
    for index, (family, rows) in enumerate(both.groupby("family", sort=False)):
        look = style.series(index) | {"linestyle": "", "markerfacecolor": "none"}
        axes.plot(rows["estimate warned"], rows["estimate"], label=family, **look)
    axes.axhline(0.05, color=style.GREY, linewidth=0.8, linestyle="-")
    axes.axhline(0.07, color=style.GREY, linewidth=0.8, linestyle="--")
    axes.set(xlabel="Share of calls that warn", ylabel="Wrong with no warning")
    style.legend_below(figure, axes)
    return figure
