"""How each rule of a reading fits, on the cells that chose it and on the others."""

from dataclasses import dataclass
from statistics import fmean

from majorant.montecarlo.verdicts import AGREES
from majorant.report.stored import StoredStudy
from majorant.study.readings import Reading, readings_of


@dataclass
class Fit:
    """`misfit` is the mean squared standardized difference, near 1 for the right rule."""

    cells: int
    agree: int
    misfit: float


def _fit(rows: list[dict[str, str]]) -> Fit | None:
    squares = [float(row["difference"]) ** 2 for row in rows if row["difference"]]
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
        adopted = fresh.get(self.reading.adopted)
        if adopted is None:
            return "Not confirmed: every cell that could confirm the choice took part in it."
        best = min(fresh, key=lambda rule: fresh[rule].misfit)
        others = f"the {adopted.cells} cells that took no part in the choice"
        if fresh[best].misfit < adopted.misfit:
            return f"Not confirmed: on {others}, “{self.reading.rules[best]}” fits better."
        return f"Confirmed: on {others}, no rule fits better."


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
