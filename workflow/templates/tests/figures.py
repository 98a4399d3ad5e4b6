from matplotlib.figure import Figure

from majorant.study import Results, style


def curves(results: Results) -> Figure:
    laws = results.read("powers").groupby("distribution", sort=False)
    figure, panels = style.new_figure(1, len(laws), height=2.8, sharey=True)
    for axes, (law, rows) in zip(panels, laws):
        style.plot_estimates(axes, rows, "n", "test")
        axes.set(title=law, xlabel="n", ylim=(0, 1))
    panels[0].set_ylabel("Power at level .05")
    style.legend_below(figure, panels[0])
    return figure
