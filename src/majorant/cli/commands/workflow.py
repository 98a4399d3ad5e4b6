"""`reproduce`, `new-study`, `replay` and `example`."""

import json
import os
import shlex
import sys
from pathlib import Path

import click

from majorant.datasets.sources import SHIPPED, path_of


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
    from majorant.pipeline.configuration import WORKFLOW

    given = [
        str(WORKFLOW / "workflow/profiles/slurm")
        if (before, word) == ("--profile", "slurm")
        else word
        for before, word in zip(("", *arguments), arguments)
    ]
    os.execv(
        sys.executable,
        [sys.executable, "-m", "snakemake", "--snakefile", str(WORKFLOW / "Snakefile"), *given],
    )


@click.command(epilog="\b\nExample:\n  majorant new-study tails")
@click.argument("name", type=click.Path(path_type=Path))
def new_study(name: Path) -> None:
    """Write a small study of your own in the new folder NAME. It runs at once."""
    from majorant.pipeline.starting import write_study

    write_study(name)
    entry = shlex.quote(f"studies={name if name.is_absolute() else f'./{name}'}")
    click.echo(f"Wrote {name}. Run it with\n  majorant reproduce --cores 2 --config {entry}")


def _pairs(texts: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in text for text in texts):
        raise ValueError("--cell takes KEY=VALUE")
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
    """Run one replicate of one cell again, and print its numbers.

    STUDY is the name of one of ours, or the path of yours.
    """
    from majorant.pipeline.checking import checked
    from majorant.pipeline.configuration import from_command_line
    from majorant.pipeline.replaying import replay_one

    settings = from_command_line(list(config), configfile)
    pipeline = checked({"studies": [study]} | settings)
    name = Path(study).resolve().name
    click.echo(json.dumps(replay_one(pipeline, name, experiment, _pairs(cell), replicate)))


@click.command(epilog="\b\nExample:\n  majorant example heart > heart.csv")
@click.argument("name", type=click.Choice(SHIPPED))
def example(name: str) -> None:
    """Print a shipped data set as CSV."""
    click.echo(path_of(name).read_text(), nl=False)
