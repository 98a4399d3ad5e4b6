"""The life tables, the examples, and the same analysis of other samples."""

import math

from majorant.aging.inference import aging_test
from majorant.aging.transition import aging_transition
from majorant.studies.hawkins_kochar.samples import lookalikes
from majorant.study import Estimate, Inputs, Rows, how_to_get, missing

_QUANTITIES = ["statistic", "p", "p_low", "p_high", "t", "t_low", "t_high"]


def _life_table(edges: list[float], deaths: list[int]) -> Rows:
    for j, died in enumerate(deaths):
        start, end, at_risk = edges[j], edges[j + 1], sum(deaths[j:])
        hazard = Estimate(1e4 * died / at_risk / (end - start))
        keys = {"start": start, "end": end, "at_risk": at_risk, "deaths": died}
        yield keys, hazard if math.isfinite(end) else missing("an open interval has no hazard")


def table4(inputs: Inputs) -> Rows:
    edges = [0, 10, 60, 360, 720, 1080, 1440, 1800, 2520, math.inf]
    return _life_table(edges, [10, 21, 35, 19, 16, 13, 12, 26, 22])


def table5(inputs: Inputs) -> Rows:
    return _life_table([40.0 * j for j in range(9)], [13, 50, 50, 20, 8, 6, 6, 4])


def examples(inputs: Inputs) -> Rows:
    absent = missing("the raw sample is not public; other_samples analyses samples like it")
    for data in "heart", "guinea_pigs":
        yield from (({"data": data, "quantity": quantity}, absent) for quantity in _QUANTITIES)


def other_samples(inputs: Inputs) -> Rows:
    count = inputs.resamples
    for name, shape, x in lookalikes(inputs):
        keys = {"sample": name, "shape": shape}
        if x is None:
            yield keys | {"quantity": "statistic"}, missing(how_to_get("guinea_pigs"))
            continue
        rng = inputs.rng("other_samples", sample=name)
        test = aging_test(x, alternative=shape, n_resamples=count, rng=rng, rounding=0)
        found = aging_transition(x, shape=shape, method="paper", rounding=0)
        error = math.sqrt(test.pvalue * (1 - test.pvalue) / count)
        quantities = {"n": Estimate(len(x)), "statistic": Estimate(test.statistic)}
        quantities["pvalue"] = Estimate(test.pvalue, error, count)
        if found.found:
            quantities |= {"p": Estimate(found.quantile), "t": Estimate(found.time)}
            for method in "bootstrap", "asymptotic":
                intervals = found.intervals(method=method, rng=rng, n_resamples=count)
                for parameter, interval in zip("pt", intervals):
                    for end, value in interval._asdict().items():
                        quantities[f"{parameter}_{end}, {method}"] = Estimate(value)
        else:
            quantities["p"] = missing("no transition was found")
        yield from ((keys | {"quantity": key}, value) for key, value in quantities.items())
