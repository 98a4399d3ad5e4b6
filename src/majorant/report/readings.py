"""How each rule of a reading fits, on the cells that chose it and on the others."""

from dataclasses import dataclass
from statistics import fmean

from majorant.montecarlo.verdicts import AGREES, LIMIT
from majorant.report.stored import StoredStudy
from majorant.study.readings import Reading, readings_of


@dataclass
class Fit:
    """`misfit` is the mean squared standardized difference, near 1 for the right rule. Each is
    cut off at LIMIT, so that a misprint does not hide the rest."""

    cells: int
    agree: int
    misfit: float

    @property
    def is_good(self) -> bool:
        return self.misfit <= 1 + LIMIT * (2 / self.cells) ** 0.5


def _fit(rows: list[dict[str, str]]) -> Fit | None:
    squares = [min(abs(float(row["difference"])), LIMIT) ** 2 for row in rows if row["difference"]]
    agree = sum(row["verdict"] == AGREES for row in rows)
    return Fit(len(squares), agree, fmean(squares)) if squares else None


@dataclass
class Trial:
    """`fits` has, for each rule, its fit on the cells that took part and on those that did not."""

    reading: Reading
    fits: dict[str, tuple[Fit | None, Fit | None]]

    @property
    def confirmation(self) -> str:
        fresh = {rule: fit for rule, (_, fit) in self.fits.items() if fit}
        adopted = fresh.pop(self.reading.adopted, None)
        if adopted is None:
            return "Not confirmed: every cell that could confirm the choice took part in it."
        others = f"the cells that took no part in the choice, of which there are {adopted.cells}"
        if not adopted.is_good:
            return f"Not confirmed: it does not fit {others}."
        rivals = "; ".join(self.reading.rules[rule] for rule, fit in fresh.items() if fit.is_good)
        also = f"But they do not tell it from: {rivals}." if rivals else "No other rule fits them."
        return f"Confirmed on {others}. {also}"


def trials(study: StoredStudy) -> list[Trial]:
    found = []
    for reading in readings_of(study.about):
        rows = [row for t in study.tables for row in t.tried if row["reading"] == reading.name]
        fits = {}
        for rule in reading.rules:
            own = [row for row in rows if row["rule"] == rule]
            looked_at, fresh = ([r for r in own if r["chosen_on"] == str(b)] for b in (True, False))
            fits[rule] = _fit(looked_at), _fit(fresh)
        found += [Trial(reading, fits)] * bool(rows)
    return found
