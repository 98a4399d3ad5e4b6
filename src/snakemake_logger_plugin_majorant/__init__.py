"""`--logger majorant`: a quiet run, with progress weighted by cost.

Snakemake finds a logger by the name of its package. The published ones count jobs, and ours last
from a second to twenty minutes. Snakemake's own log, in .snakemake/log/, stays whole.
"""

import logging
import sys
import threading
import time
from pathlib import Path
from typing import Any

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


def _failure(record: Any) -> tuple[str, str]:
    """A failed job's cause, which is the last line of its log, and that log."""
    logs = [Path(name) for name in [*record.log, *(record.aux.get("aux_logs") or [])]]
    text = logs[0].read_text(errors="replace") if logs and logs[0].is_file() else ""
    causes = [line for line in text.splitlines() if line.startswith("error: ")]
    unknown = f"error: {record.rule_name} was stopped. {record.rule_msg or ''}".strip()
    return causes[-1] if causes else unknown, ", ".join(map(str, logs))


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
        self.costs: dict[int, float] = {}
        self.running: dict[int, tuple[str, float | None]] = {}
        self.failures: dict[int, tuple[str, str]] = {}
        self.done, self.bar = 0.0, tqdm(disable=True)

    def emit(self, record: Any) -> None:
        event = getattr(record, "event", None)
        self.has_started |= event == LogEvent.WORKFLOW_STARTED
        if self.is_wordy:
            self.usual.emit(record)
        elif event == LogEvent.JOB_INFO:
            name = " ".join([record.rule_name, *list(record.wildcards.values())[-1:]])
            self.running[record.jobid] = name, time.monotonic() if record.local else None
        elif event == LogEvent.JOB_FINISHED and record.job_id in self.costs:
            self._finish(record.job_id)
        elif event == LogEvent.JOB_ERROR:
            self.running.pop(record.jobid, None)
            self.failures[record.jobid] = _failure(record)
            self._say(f"{record.rule_name} failed")
        elif hasattr(record, "is_spoken"):
            self.bar.close()
            self._say(record.msg)
            if getattr(record, "costs", None):
                self._start(record.costs)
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

    def _start(self, costs: dict[int, float]) -> None:
        self.costs = costs
        if self.stream.isatty():
            look: Any = {"bar_format": _BAR, "smoothing": 0, "leave": False, "dynamic_ncols": True}
            self.bar = tqdm(total=sum(costs.values()), file=self.stream, **look)
            threading.Thread(target=self._tick, daemon=True).start()

    def _tick(self) -> None:
        """Count most of a running job's time as progress, unless it may be waiting in a queue."""
        while not self.closing.wait(1):
            running, now = dict(self.running), time.monotonic()
            self.bar.n = self.done + sum(
                min(now - began, 0.9 * self.costs.get(job, 0))
                for job, (_, began) in running.items()
                if began
            )
            self.bar.set_postfix_str(", ".join(name for name, _ in running.values()))

    def _finish(self, job: int) -> None:
        self.done += self.costs[job]
        self.failures.pop(job, None)  # a retry has mended it
        name, _ = self.running.pop(job, ("", None))
        if not self.stream.isatty():
            share = self.done / sum(self.costs.values())
            self._say(f"{time.strftime('%H:%M:%S')} {share:4.0%} {name}")

    def close(self) -> None:
        self.closing.set()
        self.bar.close()
        for cause, log in dict(self.failures.values()).items():
            self._say(f"{cause}\n  The job's log is {log}")
        self.failures.clear()
        super().close()
