"""Lemmas 3.1 and 3.3, and Theorem 4.1."""

import math

import numpy as np

from majorant.study import Estimate, Inputs, Rows, mean


def bounds_of_the_fit(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("bounds_of_the_fit"):
        for quantity, values in outcomes.items():
            largest = Estimate(float(values.max()), 0, int(np.ma.count(values)))
            yield {**cell, "quantity": quantity}, largest


def likelihood_ratio(inputs: Inputs) -> Rows:
    for cell, outcomes in inputs.replicates("likelihood_ratio"):
        yield {"n": cell.get("n", math.inf)}, mean(outcomes["scaled"])
