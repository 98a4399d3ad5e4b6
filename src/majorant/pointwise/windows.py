"""Totals over the observations near a point, for estimates of the dispersion there."""

import numpy as np

from majorant.common.arrays import Floats, Integers
from majorant.common.compiled import kernel


def running(*rows: Floats) -> Floats:
    """For each row of values by cell, the total of each number of leading cells."""
    totals = np.zeros((len(rows), len(rows[0]) + 1))
    for row, total in zip(rows, totals):
        row.cumsum(out=total[1:])
    return totals


@kernel
def window_totals(
    totals: Floats,
    half: float,
    starts: Integers,
    stops: Integers,
    firsts: Integers,
    lasts: Integers,
) -> Floats:
    """Each row's total over the cells firsts:lasts, and at least `half` observations to either side
    of the middle of starts:stops. The first row of the running `totals` counts the observations.

    A window takes a share of the cell that it ends in, so the order of tied rows cannot matter.
    """
    ranks, found = totals[0], np.zeros((len(totals), len(starts)))
    for j in range(len(starts)):
        middle = (ranks[starts[j]] + ranks[stops[j]]) / 2
        for side, cell in (-1, firsts[j]), (1, lasts[j]):
            rank = min(max(middle + side * half, 0.0), ranks[-1])
            share = 0.0
            if side * (rank - ranks[cell]) > 0:
                cell = min(np.searchsorted(ranks, rank, "right"), len(ranks) - 1) - 1
                share = (rank - ranks[cell]) / (ranks[cell + 1] - ranks[cell])
            for row in range(len(totals)):
                step = totals[row, cell + 1] - totals[row, cell] if share else 0.0
                found[row, j] += side * (totals[row, cell] + share * step)
    return found
