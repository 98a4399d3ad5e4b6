"""`majorant verify`: checking a finished run against its record, and against fresh replicates."""

import csv
import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from majorant.montecarlo.failures import cause
from majorant.montecarlo.shards import Shard, checksum
from majorant.montecarlo.store import Store
from majorant.pipeline.checking import checked
from majorant.pipeline.configuration import Config, merged
from majorant.pipeline.declaring import Study
from majorant.pipeline.extra_plans import with_added
from majorant.pipeline.graph import Pipeline
from majorant.pipeline.jobs import summarising
from majorant.pipeline.planning import Experiment
from majorant.pipeline.products import Table
from majorant.pipeline.replaying import as_in_a_job
from majorant.pipeline.rerunning import StoredSeries, Verification, rerun_for
from majorant.pipeline.steps import covers_of
from majorant.provenance.digests import file_digest

# A table shows six significant figures.
_TABLE_DIGITS = 2e-5


@dataclass
class _Recorded(Store):
    """The shards that the run recorded count, whatever has changed since."""

    paths: set[Path] = field(default_factory=set)

    def change(self, shard: Shard) -> str:
        return "" if shard.path in self.paths else "the run's list of shards"


def _is_whole(path: Path, recorded: str, found: Verification) -> bool:
    """Return whether a shard has its recorded checksum, and note the result in `found`."""
    try:
        if not path.is_file():
            raise ValueError(f"the shard {path} is missing")
        shard = Shard(path)
        if checksum([shard.batch(cell) for cell in shard.cells]) != recorded:
            raise ValueError(f"the shard {path} has changed since the run")
    except ValueError as error:
        found.faults.append(str(error).partition(". Delete")[0])
        return False
    found.shards += 1
    return True


def _same_entry(stored: str, again: Any) -> bool:
    try:
        return math.isclose(float(stored), float(again), rel_tol=_TABLE_DIGITS)
    except ValueError:
        return stored == str(again)


def _table_fault(table: Table) -> str:
    """Describe the first line that a table's shards do not give, or return "" if none."""
    details = json.loads(table.details_file.read_bytes())
    added, fresh = details.get("added", []), details.get("fresh", {})
    covers = covers_of(with_added(table.experiments, added))
    again = summarising.judged(table, summarising.inputs_of(table, covers), added, fresh).rows
    with table.main_output.open(encoding="utf-8", newline="") as file:
        stored = list(csv.DictReader(file))
    if len(stored) != len(again) or list(stored[0]) != list(again[0]):
        return "its shards give other rows or columns"
    for line, (old, new) in enumerate(zip(stored, again), 2):
        for column in old:
            if not _same_entry(old[column], new[column]):
                return f"line {line} has {column} {old[column]}, but its shards give {new[column]}"
    return ""


def other_data(table: Table, recorded: dict[str, str | None]) -> str:
    """Name a data set that a table reads and that is not as the run had it, or return "" if none.

    The record holds no absolute path, so the run's own `data_dir` may be unknown here.
    """
    folder = table.run.config["data_dir"]
    for name, found in table.sources["data_sets"].items():
        if found == recorded.get(name, found):
            continue
        if found is None:
            state = f"is not in {folder}"
        elif recorded[name] is None:
            state = f"is in {folder}, although the run lacked it"
        else:
            state = f"is not the same in {folder} as in the run"
        return (
            f"it reads the data set {name}, which {state}. "
            "Give the run's folder of data with --config data_dir=FOLDER"
        )
    return ""


def _check_tables(
    study: Study, record: Config, unsound: set[Experiment], found: Verification
) -> None:
    for name, recorded in record["files"].items():
        if file_digest(study.folder / name) != recorded:
            found.faults.append(f"{study.folder / name} has changed since the run, or is missing")
    for table in study.stored.values():
        if isinstance(table, Table) and table.experiments and not unsound & {*table.experiments}:
            try:
                fault = _table_fault(table)
            except Exception as error:
                fault = f"it cannot be made again: {cause(error)}"
            found.tables += 1
            if fault:
                fault = other_data(table, record.get("data_sets", {})) or fault
                found.faults.append(f"{table.main_output}: {fault}")


def _study_of(folder: Path, record: Config, given: Config) -> Study:
    """Plan the study again as the run did.

    It has the run's own settings, save those that held a path, which the record does not keep.
    """
    kept = {k: v for k, v in record["settings"].items() if "…" not in str(v) or k == folder.name}
    settings = merged(kept | {"studies": [record["study"]]}, given)
    if "studies" not in given and record["study"].startswith("…"):
        raise ValueError(f"give the folder of {folder.name} with --config studies=PATH")
    run = checked(settings).run
    if folder.name not in run.sources:
        return _study_of(folder, record, {k: v for k, v in given.items() if k != "studies"})
    return Pipeline(run, folder.parent).studies[folder.name]


def _verify(folder: Path, given: Config, seconds: float) -> Verification:
    record = json.loads((folder / "summaries/run.json").read_bytes())
    found = Verification(folder.name)
    if "files" not in record:
        raise ValueError(f"{folder} is of a release that recorded no checksums; run it again first")
    study = _study_of(folder, record, given)
    series = []
    unsound = set()  # These experiments have a damaged shard, so their tables cannot be made.
    for entry in record["experiments"]:
        name, method = entry["experiment"], entry.get("method") or entry.get("competitor", "")
        paths = {folder / path: recorded for path, recorded in entry["shards"].items()}
        shards = [Shard(path) for path in paths if _is_whole(path, paths[path], found)]
        experiment = study.experiments.get(name)
        if experiment is None or method not in experiment.methods:
            found.faults.append(f"the study no longer has {method or name!r}")
            continue
        if len(shards) < len(paths):
            unsound.add(experiment)
        # The experiment is now made to look as it did in the run, so that it finds those shards.
        code_now = experiment.plan_of(method).code
        experiment.plans = [
            replace(plan, code=entry["code"]) if plan.method == method else plan
            for plan in experiment.plans
        ]
        earlier: set[Path] = getattr(experiment.store, "paths", set())
        experiment.store = _Recorded(experiment.store.folder, paths=earlier | {*paths})
        series.append(StoredSeries(experiment, experiment.plan_of(method), shards))
        series[-1].check_sources(code_now, found)
    _check_tables(study, record, unsound, found)

    rerun_for(seconds, series, found)
    return found


def _verify_as_a_job(folder: Path, given: Config, seconds: float) -> Verification:
    with as_in_a_job():
        return _verify(folder, given, seconds)


def verify(folder: Path, given: Config, seconds: float) -> Iterator[Verification]:
    """Check each study of a finished run, and yield what was found.

    `folder` is a run's, or one study's within it. `seconds` is the time for fresh replicates.
    """
    from joblib import Parallel, cpu_count, delayed

    records = [*folder.glob("summaries/run.json"), *folder.glob("*/summaries/run.json")]
    studies = sorted(record.parents[1] for record in records)
    if not studies:
        raise ValueError(f"{folder} holds no finished run; give a folder such as results/quick")
    if not any((study / "shards").is_dir() for study in studies):
        raise ValueError(
            f"{folder} has no shards, so there is nothing to verify its tables against"
        )
    workers = min(cpu_count(), len(studies))
    each = seconds * workers / len(studies)
    parallel = Parallel(workers, return_as="generator_unordered", batch_size=1)
    yield from parallel(delayed(_verify_as_a_job)(study, given, each) for study in studies)
