"""What would go wrong under an executor: mended before the first job, or refused with a remedy."""

import shlex
import shutil
import subprocess
import sys
from typing import Any

from snakemake.logging import logger

# Snakemake's: so many jobs in so many seconds.
_DEFAULT_RATE_LIMIT = 100, 1


def refuse_what_cannot_work(workflow: Any) -> None:
    """Raise an error for an option of Snakemake's under which jobs could not run.

    A job must plan the same run as Snakemake did, and so needs the very same libraries, code and
    shards.
    """
    if "CONDA" in {method.name for method in workflow.deployment_settings.deployment_method}:
        raise ValueError(
            "--sdm conda is not offered: jobs run in Snakemake's own environment. To use conda, "
            "run `conda env create -f environment.yml && conda activate majorant` first"
        )
    storage = workflow.storage_settings
    shared = {usage.name for usage in storage.shared_fs_usage}
    needed = {"INPUT_OUTPUT", "SOURCES", "SOFTWARE_DEPLOYMENT"}
    if storage.default_storage_provider or not needed <= shared:
        raise ValueError(
            "jobs need a disk that they share, for the shards, the code and the environment. "
            "Leave out --shared-fs-usage and --default-storage-provider"
        )


def _sacct(*options: str) -> str | None:
    """Return what sacct prints, or None if the cluster keeps no accounting."""
    if not shutil.which("sacct"):
        return None
    done = subprocess.run(["sacct", "--noheader", *options], capture_output=True, text=True)
    return None if done.returncode else done.stdout


def _drop_default_rate_limit(workflow: Any) -> None:
    """Lift Snakemake's default limit on the rate at which it starts jobs.

    Under any limit, each finished job starts a timer that wakes Snakemake's scheduler every second
    from then on. After a hundred jobs that fills a core. We never submit 100 a second.
    """
    settings = workflow.scheduling_settings
    # A call that runs nothing, such as --summary, has no such settings.
    limit = settings and settings.max_jobs_per_timespan
    if limit and (limit.max_jobs, limit.timespan) == _DEFAULT_RATE_LIMIT:
        settings.max_jobs_per_timespan = None


def prepare(workflow: Any) -> None:
    _drop_default_rate_limit(workflow)
    try:
        if workflow.executor_plugin and workflow.executor_plugin.name == "slurm":
            _prepare_slurm(workflow)
    except ValueError as error:
        sys.exit(f"error: {error}")


def _prepare_slurm(workflow: Any) -> None:
    from snakemake_executor_plugin_slurm.job_status_query import get_min_job_age

    settings = workflow.executor_settings
    if shlex.quote(sys.executable) != sys.executable:
        raise ValueError(
            f"SLURM's executor does not quote the path of Python, {sys.executable}, so every job "
            "would fail. Put the environment in a folder with a plain name: with ./run, set "
            "MAJORANT_VENV to such a folder"
        )
    accounts = _sacct("--allocations", "--format=Account%256")
    recent_accounts = (accounts or "").replace("(null)", "").replace("none", "").split()
    if settings.no_account and recent_accounts:
        raise ValueError(
            "SLURM's executor ignores --slurm-no-account, and would guess one from your recent "
            "jobs. Name the account with --default-resources slurm_account=ACCOUNT"
        )
    if accounts is None:  # the executor would ask sacct for ever
        age, wait = get_min_job_age() or 0, settings.init_seconds_before_status_checks
        if age < 3 * wait and shutil.which("sacct"):
            raise ValueError(
                f"sacct does not work here, and squeue forgets a finished job after {age} s. "
                f"Pass --slurm-init-seconds-before-status-checks {max(1, age // 3)}, or ask for a "
                "higher MinJobAge"
            )
        if settings.status_command != "squeue":
            logger.warning("sacct does not work here, so jobs are followed with squeue.")
            settings.status_command = "squeue"
