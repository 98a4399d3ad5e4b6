import pandas as pd

from majorant import nested_loop_plot


def test_a_nested_loop_plot_takes_tables_that_were_stacked():
    first = pd.DataFrame(
        {"n": [5, 20], "method": "a", "measure": "bias", "estimate": [0.1, 0.2], "mcse": 0.01}
    )
    second = first.assign(method="b", estimate=[0.3, 0.4])
    steps = nested_loop_plot(pd.concat([first, second])).axes[0].patches
    assert [list(each.get_data().values) for each in steps] == [[0.1, 0.2], [0.3, 0.4]]
