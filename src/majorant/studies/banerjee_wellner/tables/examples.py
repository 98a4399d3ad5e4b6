"""Real current status data."""

from majorant.study import Estimate, Inputs, Rows, how_to_get, missing

_AGES = [5.5, 10.5, 20.5, 30.5, 40.5, 60.5]


def examples(inputs: Inputs) -> Rows:
    curves = inputs.read("prevalence").set_index(["data", "age"])
    for name in "hepatitis_a", "rubella":
        for age in _AGES:
            for quantity in "low", "estimate", "high":
                known = (name, age) in curves.index
                value = (
                    Estimate(curves.loc[(name, age), quantity])
                    if known
                    else missing(how_to_get(name))
                )
                yield {"data": name, "age": age, "quantity": quantity}, value
