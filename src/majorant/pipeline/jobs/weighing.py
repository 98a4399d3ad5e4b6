"""The job that weighs a study's claims, a second time if they fail."""

from dataclasses import dataclass, field

import pandas as pd

from majorant.montecarlo.failures import place_of
from majorant.montecarlo.leaks import sound_rows
from majorant.pipeline.extra_plans import Added
from majorant.pipeline.jobs import summarising
from majorant.pipeline.products import Claims, Summary, Table
from majorant.provenance.observing import unobserved
from majorant.study.claims import FAILS, NOT_TESTED, Finding, after_two_tries, is_derived
from majorant.study.results import Results, as_frame


@dataclass
class _WatchedResults(Results):
    """It notes which tables a claim reads. Those in `replaced` are read from that text instead."""

    replaced: dict[str, str] = field(default_factory=dict)
    names_read: set[str] = field(default_factory=set)

    def read(self, name: str) -> pd.DataFrame:
        self.names_read.add(name)
        if name in self.replaced:
            return as_frame(self.replaced[name])
        return super().read(name)


@dataclass
class Try:
    """One weighing of a claim.

    If the claim fails, `doubted` has the rows of each table on which that may rest.
    """

    verdict: str
    evidence: str
    doubted: dict[str, pd.DataFrame]


def _doubted(finding: Finding, read: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Return the rows of each table on which a claim's failure may rest.

    These are the rows outside the margin, if each is a table's own. A row that the claim has
    derived, such as a difference, may rest on any row that it read.
    """
    outside = finding.outside
    if outside is None or is_derived(outside):
        return read
    own: dict[str, pd.DataFrame] = {}
    found = set()
    for name, table in read.items():
        for place, row in enumerate(outside.reindex(columns=table.columns).to_dict("records")):
            # A blank entry is NaN, which equals nothing.
            is_same = ((table == pd.Series(row)) | table.isna()).all(axis=1)
            if is_same.any():
                own[name] = pd.concat([own.get(name), table[is_same]])
                found.add(place)
    return own if len(found) == len(outside) else read


def _try(step: Claims, name: str, replaced: dict[str, str]) -> Try:
    function, results = step.study.function(step.KIND, name), _WatchedResults(step.files, replaced)
    finding = function(results)
    if not isinstance(finding, Finding):
        raise ValueError(f"{place_of(function)} must return a Finding, not {finding!r:.60}")
    if finding.verdict == NOT_TESTED:
        return Try(NOT_TESTED, "This run lacks the cells that would test it.", {})
    if finding.verdict != FAILS:
        return Try(finding.verdict, finding.evidence, {})
    read = {table: results.read(table) for table in sorted(results.names_read)}
    return Try(FAILS, finding.evidence, _doubted(finding, read))


def first_tries(step: Claims) -> dict[str, Try]:
    return {name: _try(step, name, {}) for name in step.study.about["claims"]}


def _made_afresh(step: Summary, fresh: Added) -> str:
    """Return the text of a table or summary, made from the fresh replicates."""
    with unobserved():
        inputs = summarising.second_inputs(step, step.first_plans(), fresh)
    if isinstance(step, Table):
        rows = sound_rows(summarising.maker(step, inputs))
        return summarising.as_csv(pd.DataFrame(summarising.beside_printed(step, rows).rows))
    return summarising.as_csv(summarising.summary_frame(step, inputs))


def weigh(step: Claims) -> None:
    with unobserved():
        fresh = step.first_try.fresh
    firsts = first_tries(step)
    doubted = {name for first in firsts.values() for name in first.doubted}
    replaced = {
        name: _made_afresh(source, fresh)
        for name, source in step.sources.items()
        if name in doubted and source.experiments
    }

    found = {}
    for name, first in firsts.items():
        found[name] = {"evidence": first.evidence, "verdict": first.verdict}
        if first.doubted.keys() & replaced.keys():
            second = _try(step, name, replaced)
            found[name] |= {
                "verdict": after_two_tries(first.verdict, second.verdict),
                "first_verdict": first.verdict,
                "second_verdict": second.verdict,
                "second_evidence": second.evidence,
            }
    summarising.write_json(step.main_output, {"claims": found})
