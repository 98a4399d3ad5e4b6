"""How each rule of a reading fits: on the cells that chose it, on the others, and on all."""

from dataclasses import dataclass
from statistics import fmean

from majorant.montecarlo.verdicts import AGREES, LIMIT
from majorant.report.stored import StoredStudy
from majorant.study.readings import Reading, readings_of


@dataclass
class Fit:
    """How well one rule fits some printed cells.

    `misfit` is the mean squared standardized difference, near 1 for the right rule. Each is cut off
    at LIMIT, so that a misprint does not hide the rest. `replicates` is the fewest that any of the
    cells has.
    """

    cells: int
    agree: int
    misfit: float
    replicates: int

    @property
    def is_good(self) -> bool:
        """Return whether the misfit is within LIMIT standard errors of 1.

        The mean of m independent squared normals has the standard error √(2 / m).
        """
        return self.misfit <= 1 + LIMIT * (2 / self.cells) ** 0.5


def _fit(rows: list[dict[str, str]]) -> Fit | None:
    rows = [row for row in rows if row["difference"]]
    if not rows:
        return None
    squares = [min(abs(float(row["difference"])), LIMIT) ** 2 for row in rows]
    agree = sum(row["verdict"] == AGREES for row in rows)
    return Fit(len(rows), agree, fmean(squares), min(int(row["replicates"]) for row in rows))


@dataclass
class Fits:
    """How one rule fits each set of printed cells. A fit is None if its set is empty."""

    took_part: Fit | None
    took_no_part: Fit | None
    overall: Fit | None


@dataclass
class OnASeed:
    """How each rule fits all of its cells under one seed."""

    seed: int
    fits: dict[str, Fit | None]


@dataclass
class Trial:
    """A reading in one run. `fits` has an entry for each rule. `kept` is from an earlier run, on a
    seed that took no part in the choice."""

    reading: Reading
    seed: int
    fits: dict[str, Fits]
    kept: OnASeed | None

    @property
    def seed_took_part(self) -> bool | None:
        """Return whether this run's seed was looked at, or None if about.yaml does not say."""
        seen = self.reading.seeds_seen
        return None if seen is None else self.seed in seen

    def _rivals(self, fits: dict[str, Fit | None]) -> str:
        """Return the sentence that names any other rules that fit too."""
        rivals = [
            self.reading.rules[rule]
            for rule, fit in fits.items()
            if fit and fit.is_good and rule != self.reading.adopted
        ]
        if rivals:
            return f"But they do not tell it from: {'; '.join(rivals)}."
        return "No other rule fits them."

    @property
    def on_other_cells(self) -> str:
        fits = {rule: each.took_no_part for rule, each in self.fits.items()}
        adopted = fits[self.reading.adopted]
        if adopted is None:
            return "Not confirmed: every cell that could confirm the choice took part in it."
        others = f"the cells that took no part in the choice, of which there are {adopted.cells}"
        if not adopted.is_good:
            return f"Not confirmed: it does not fit {others}."
        return f"Confirmed on {others}. {self._rivals(fits)}"

    def _on(self, trial: OnASeed, opening: str) -> str:
        adopted = trial.fits[self.reading.adopted]
        if adopted is None:
            return f"{opening} no cell could be compared."
        counts = (
            f"at {adopted.replicates:,} replicates, {adopted.agree} of {adopted.cells} agree, "
            f"with a misfit of {adopted.misfit:.1f}"
        )
        if not adopted.is_good:
            return f"{opening} the rule does not fit its cells: {counts}."
        return f"{opening} the rule fits its cells: {counts}. {self._rivals(trial.fits)}"

    @property
    def on_another_seed(self) -> str:
        if self.seed_took_part is None:
            return "Nothing says which seeds took part in the choice."
        if not self.seed_took_part:
            here = OnASeed(self.seed, {rule: each.overall for rule, each in self.fits.items()})
            return self._on(here, f"On this run's seed, {self.seed}, which took no part in it,")
        seen = f"This run's seed, {self.seed}, took part in the choice"
        if self.kept is None:
            return f"{seen}, so the rule is yet to be tried on another."
        opening = f"{seen}. In an earlier run on seed {self.kept.seed}, which did not,"
        return self._on(self.kept, opening)


def _kept(study: StoredStudy, reading: Reading) -> OnASeed | None:
    """Return the fits of an earlier run, if that tried today's rules on a seed still unseen."""
    rows = {row["rule"]: row for row in study.other_seed if row["reading"] == reading.name}
    if rows.keys() != reading.rules.keys():
        return None
    seed = int(rows[reading.adopted]["seed"])
    if seed in (reading.seeds_seen or []):
        return None
    fits: dict[str, Fit | None] = {
        rule: Fit(
            int(row["cells"]), int(row["agree"]), float(row["misfit"]), int(row["replicates"])
        )
        for rule, row in rows.items()
    }
    return OnASeed(seed, fits)


def trials(study: StoredStudy) -> list[Trial]:
    """Return how each of a study's readings fared in this run.

    A cell with a known misprint says nothing of any rule, and is left out.
    """
    found = []
    tried = [row for table in study.tables for row in table.tried if row.get("erratum") != "True"]
    for reading in readings_of(study.about):
        rows = [row for row in tried if row["reading"] == reading.name]
        fits = {}
        for rule in reading.rules:
            own = [row for row in rows if row["rule"] == rule]
            fits[rule] = Fits(
                took_part=_fit([row for row in own if row["chosen_on"] == "True"]),
                took_no_part=_fit([row for row in own if row["chosen_on"] == "False"]),
                overall=_fit(own),
            )
        if rows:
            found.append(Trial(reading, study.run["seed"], fits, _kept(study, reading)))
    return found
