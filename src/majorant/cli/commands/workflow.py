"""`reproduce`, `replay` and `example`."""

import json
import os
import sys
from pathlib import Path
from typing import Any

import click

from majorant.datasets.sources import SHIPPED, path_of


def workflow_folder() -> Path:
    """Where the Snakefile is: inside an installed package, or at the top of a checkout."""
    package = Path(__file__).parents[2]
    return package / "_workflow" if (package / "_workflow").is_dir() else package.parents[1]


@click.command(
    context_settings={"ignore_unknown_options": True},
    epilog="\b\nExample:\n  majorant reproduce woodroofe_sun --cores 2 --config scale=paper",
)
@click.argument(
    "arguments",
    nargs=-1,
    type=click.UNPROCESSED,
    metavar="[TARGET]... --cores N [--config KEY=VALUE]...",
)
def reproduce(arguments: tuple[str, ...]) -> None:
    """Rebuild the papers' tables and figures in the current folder.

    All arguments go to Snakemake. `--profile slurm` names the packaged cluster profile.
    """
    folder = workflow_folder()
    given = [
        str(folder / "workflow/profiles/slurm")
        if (before, word) == ("--profile", "slurm")
        else word
        for before, word in zip(("", *arguments), arguments)
    ]
    os.execv(
        sys.executable,
        [sys.executable, "-m", "snakemake", "--snakefile", str(folder / "Snakefile"), *given],
    )


def _pairs(texts: tuple[str, ...], option: str) -> dict[str, str]:
    if not all("=" in text for text in texts):
        raise ValueError(f"--{option} takes KEY=VALUE")
    return {key: value for key, _, value in (text.partition("=") for text in texts)}


@click.command(
    epilog="\b\nExample:\n  majorant replay woodroofe_sun null --cell n=100 --replicate 17"
)
@click.argument("study")
@click.argument("experiment")
@click.option(
    "--cell", multiple=True, metavar="KEY=VALUE", help="Enough keys to single out a cell."
)
@click.option("--replicate", type=click.IntRange(0), required=True, help="Counted from 0.")
@click.option("--config", multiple=True, metavar="KEY=VALUE", help="As in the run, such as seed=7.")
@click.option("--configfile", type=click.Path(exists=True, dir_okay=False), help="As in the run.")
def replay(
    study: str,
    experiment: str,
    cell: tuple[str, ...],
    replicate: int,
    config: tuple[str, ...],
    configfile: str | None,
) -> None:
    """Run one replicate of one cell again, and print its numbers."""
    from majorant.pipeline.replaying import load_config, replay_one

    settings = load_config(workflow_folder(), configfile, _pairs(config, "config"))
    found: dict[str, Any] = replay_one(settings, study, experiment, _pairs(cell, "cell"), replicate)
    click.echo(json.dumps(found))


@click.command(epilog="\b\nExample:\n  majorant example heart > heart.csv")
@click.argument("name", type=click.Choice(SHIPPED))
def example(name: str) -> None:
    """Print a shipped data set as CSV."""
    click.echo(path_of(name).read_text(), nl=False)
