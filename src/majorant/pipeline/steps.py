"""What all jobs after the simulations share: each knows its inputs, and whether it is current.

A step's digest covers its code, its settings and the contents of its inputs. Its job ends by
writing a stamp, with that digest, all else that it read, and the digests of its outputs. A step is
current only if its stamp says so, whatever Snakemake remembers or has touched.
"""

import json
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict, dataclass, field
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from majorant.common.files import write_text
from majorant.montecarlo.plan import Plan
from majorant.montecarlo.store import Cover
from majorant.pipeline.configuration import Settings
from majorant.pipeline.planning import Experiment
from majorant.provenance.digests import digest, file_digest, known_digest
from majorant.provenance.fingerprint import Fingerprint, fingerprint
from majorant.provenance.observing import Observer
from majorant.provenance.packages import PACKAGE
from majorant.provenance.reads import Reads

Plans = dict[Experiment, list[Plan]]
_look: ContextVar[dict["Step", bool]] = ContextVar("look")


@contextmanager
def one_look() -> Iterator[dict["Step", bool]]:
    """Judge each step only once within this block, in which no job may be done.

    It yields whether each step that has been judged is current. A block within another shares that.
    """
    judged = _look.get({})
    token = _look.set(judged)
    try:
        yield judged
    finally:
        _look.reset(token)


def covers_of(plans: Plans) -> dict[str, list[Cover]]:
    """Return the shards of each plan, by the name of its experiment."""
    return {each.name: [each.store.cover(plan) for plan in own] for each, own in plans.items()}


class Job(NamedTuple):
    """The function that does a step's work, and its module in jobs/. It is given the step."""

    module: str
    function: str


@dataclass(eq=False)
class Step(ABC):
    """One job that follows the simulations.

    rule: the name of its Snakemake rule.
    folder: the folder under which it writes.
    needs: the steps whose outputs it reads.
    experiments: the experiments whose shards it reads.
    """

    JOB: ClassVar[Job]
    rule: str
    run: Settings
    folder: Path
    needs: list["Step"] = field(default_factory=list, kw_only=True)
    experiments: list[Experiment] = field(default_factory=list, kw_only=True)

    @property
    @abstractmethod
    def outputs(self) -> list[Path]: ...

    @property
    def main_output(self) -> Path:
        return self.outputs[0]

    @abstractmethod
    def recipe(self) -> Any:
        """Return what decides the outputs, beside the code, the earlier steps and the shards."""

    @cached_property
    def code(self) -> Fingerprint:
        module, function = self.JOB
        return fingerprint([(PACKAGE / f"pipeline/jobs/{module}.py", function)])

    @property
    def roots(self) -> list[Path]:
        """Return the folders of the user's code that it runs."""
        return []

    @property
    def stated_seconds(self) -> float:
        """Return how long it is said to take, beyond starting and reading the shards."""
        return 0

    def earlier_steps(self) -> list["Step"]:
        """Return the steps that must be current first, and whose outputs enter its digest."""
        return self.needs

    def plans(self) -> Plans:
        """Return the plans whose shards it reads."""
        return {experiment: experiment.plans for experiment in self.experiments}

    def _digest(self) -> str:
        shards = [
            [cover.plan.folder.name, cover.plan.replicates, cover.checksums, cover.gaps]
            for covers in covers_of(self.plans()).values()
            for cover in covers
        ]
        files = [known_digest(path) for step in self.earlier_steps() for path in step.outputs]
        return digest([self.code.digest, self.recipe(), shards, files])

    @property
    def stamp(self) -> Path:
        return self.folder / ".stamps" / self.rule

    def stamped(self) -> dict[str, Any]:
        """Return its stamp's content, which is empty if it has none or an earlier release's."""
        try:
            content = json.loads(self.stamp.read_bytes())
        except (OSError, ValueError):
            return {}
        return content if isinstance(content, dict) else {}

    @property
    def is_current(self) -> bool:
        with one_look() as is_current:
            if self not in is_current:
                is_current[self] = self._matches_its_stamp()
            return is_current[self]

    def _matches_its_stamp(self) -> bool:
        stamp = self.stamped()
        return (
            stamp.get("outputs") == [known_digest(path) for path in self.outputs]
            and all(step.is_current for step in self.earlier_steps())
            and stamp["digest"] == self._digest()
            and not Reads(**stamp["reads"]).change(self.roots)
        )

    def make(self) -> None:
        """Do the step's job, and then write its stamp."""
        began = time.monotonic()
        with one_look():
            digest_at_start = self._digest()
            stale = [step for step in self.earlier_steps() if not step.is_current]
        if stale:
            raise ValueError(
                f"the code, config or data behind {stale[0].main_output} changed after the run "
                "began; start the run again"
            )
        self.stamp.unlink(missing_ok=True)
        module, function = self.JOB
        job = getattr(import_module(f"majorant.pipeline.jobs.{module}"), function)
        # The digest answers for the run's own files.
        with Observer(self.code, self.roots, ignored=self.own_files) as observer:
            job(self)
            reads = observer.reads()
        stamp = {
            "digest": digest_at_start,
            "reads": asdict(reads),
            "seconds": time.monotonic() - began,
            "outputs": [file_digest(path) for path in self.outputs],
        }
        write_text(self.stamp, json.dumps(stamp))

    @property
    def own_files(self) -> list[Path]:
        """Return the run's own files that it may read, which need not be observed."""
        read = [path for step in self.earlier_steps() for path in step.outputs]
        return [*read, self.folder / "shards", self.folder / ".stamps", self.folder / ".rounds"]
