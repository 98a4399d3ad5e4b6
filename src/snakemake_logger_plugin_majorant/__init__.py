"""`--logger majorant`: a quiet run, with progress weighted by cost.

Snakemake finds a logger by the name of its package. The published ones count jobs, and ours last
from a second to twenty minutes. Snakemake's own log, in .snakemake/log/, stays whole.
"""

import logging
import re
import sys
import threading
import time
from pathlib import Path
from typing import Any, NamedTuple

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from tqdm import tqdm

_BAR = "{percentage:3.0f}%|{bar:24}| {elapsed}, about {remaining} left{postfix}"
_CHATTER = (
    "Using ",
    "Assuming ",
    "Exiting because",
    "RuleException",
    "WorkflowError:\nAt least one job",
)
_SECONDS_BETWEEN_LINES = 60
_READ_ONLY = (
    " If the nodes cannot write to your home, set XDG_CACHE_HOME to a folder where they can."
)


def _failure(record: Any) -> tuple[str, str]:
    """A failed job's cause, and the log that has it.

    A job's own log ends with its error. If it never started, the cause is in the scheduler's log.
    """
    logs = [Path(name) for name in [*record.log, *(record.aux.get("aux_logs") or [])]]
    texts = {log: log.read_text(errors="replace") for log in logs if log.is_file()}
    for pattern in r"error: .*", r".*(?:CANCELLED|oom.kill).*", r"(?:\w+\.)*\w*Error: .*":
        for log, text in texts.items():
            if lines := re.findall(f"(?m)^{pattern}$", text):
                cause = "error: " + lines[-1].removeprefix("error: ")
                is_read_only = "Read-only file system" in cause or "Permission denied" in cause
                return cause + (_READ_ONLY if is_read_only and ".cache" in cause else ""), str(log)
    unknown = f"error: {record.rule_name} was stopped. {record.rule_msg or ''}".strip()
    return unknown, ", ".join(map(str, [log for log in texts if texts[log]] or logs))


class _Job(NamedTuple):
    """`began` is None for one that may be waiting in a queue."""

    name: str
    output: str
    began: float | None


class LogHandler(LogHandlerBase):
    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        from snakemake.logging import ColorizingTextHandler, DefaultFormatter

        settings = self.common_settings
        self.stream = sys.stdout if settings.stdout else sys.stderr
        self.usual = ColorizingTextHandler(settings.nocolor, self.stream, DefaultFormatter())
        self.is_wordy = settings.dryrun or settings.verbose or settings.printshellcmds
        self.has_started, self.closing = False, threading.Event()
        self.costs: dict[str, float] = {}  # by each job's first output
        self.running: dict[int, _Job] = {}
        self.failures: dict[int, tuple[str, str]] = {}
        self.done, self.bar = 0.0, tqdm(disable=True)
        self.last_spoke = time.monotonic()

    def emit(self, record: Any) -> None:
        event = getattr(record, "event", None)
        self.has_started |= event == LogEvent.WORKFLOW_STARTED
        if self.is_wordy:
            self.usual.emit(record)
        elif event == LogEvent.JOB_INFO:
            values = list(record.wildcards.values())
            name = " ".join([record.rule_name, *(values[-1:] if len(values) < 3 else values[:2])])
            output = str(record.output[0]) if record.output else ""
            self.running[record.jobid] = _Job(
                name, output, time.monotonic() if record.local else None
            )
        elif event == LogEvent.JOB_FINISHED:
            self._finish(record.job_id)
        elif event == LogEvent.JOB_ERROR:
            self.running.pop(record.jobid, None)
            self.failures[record.jobid] = cause, _ = _failure(record)
            self._say(f"{record.rule_name} failed: {cause.removeprefix('error: ')}")
        elif hasattr(record, "is_spoken"):
            if record.costs is None:
                self.closing.set()
                self.bar.close()
            self._say(record.msg)
            if record.costs:
                self._expect(record.costs)
        elif self._matters(record):
            with tqdm.external_write_mode(self.stream):
                self.usual.emit(record)

    def _matters(self, record: logging.LogRecord) -> bool:
        text = str(record.msg)
        if text.startswith(_CHATTER):
            return False
        is_news = record.levelno >= logging.WARNING or text.startswith(("Nothing", "Terminating"))
        return is_news or not self.has_started

    def _say(self, text: str) -> None:
        if text:
            tqdm.write(text, self.stream)
            self.stream.flush()
            self.last_spoke = time.monotonic()

    def _expect(self, costs: dict[str, float]) -> None:
        is_first, self.costs = not self.costs, self.costs | costs
        if is_first:
            look: Any = {"bar_format": _BAR, "smoothing": 0, "leave": False, "dynamic_ncols": True}
            self.bar = tqdm(total=1, file=self.stream, disable=not self.stream.isatty(), **look)
            threading.Thread(target=self._tick, daemon=True).start()

    def _tick(self) -> None:
        """Count most of a running job's time as progress. A log gets a line each quiet minute."""
        while not self.closing.wait(1):
            running, now = list(self.running.values()), time.monotonic()
            names = ", ".join(job.name for job in running[:4]) + (", …" if running[4:] else "")
            if self.stream.isatty():
                self.bar.total = sum(self.costs.values())
                self.bar.n = self.done + sum(
                    min(now - job.began, 0.9 * self.costs.get(job.output, 0))
                    for job in running
                    if job.began
                )
                self.bar.set_postfix_str(names)
            elif running and now - self.last_spoke > _SECONDS_BETWEEN_LINES:
                self._say(f"{time.strftime('%H:%M:%S')} still running: {names}")

    def _finish(self, number: int) -> None:
        self.failures.pop(number, None)  # a retry has mended it
        job = self.running.pop(number, None)
        if job and job.output and self.costs:
            self.done += self.costs.setdefault(job.output, 0)
            if not self.stream.isatty():
                share = self.done / sum(self.costs.values())
                self._say(f"{time.strftime('%H:%M:%S')} {share:4.0%} {job.name}")

    def close(self) -> None:
        self.closing.set()
        self.bar.close()
        for cause, log in dict(self.failures.values()).items():
            self._say(f"{cause}\n  The job's log is {log}")
        self.failures.clear()
        super().close()
