"""`reproduce`, `new-study`, `replay`, `verify`, `compile` and `example`."""

import json
import os
import pickle
import shlex
import sys
from pathlib import Path

import click

from majorant.datasets.sources import SHIPPED, path_of


def _config_files(words: list[str]) -> list[Path]:
    """Return the files that follow --configfile among Snakemake's arguments."""
    files = []
    option = ""
    for word in words:
        if word.startswith("-"):
            option = word
        elif option in ("--configfile", "--configfiles"):
            files.append(Path(word))
    return files


def _with_packaged_profiles(words: list[str], folder: Path) -> list[str]:
    """Return the arguments with our profiles' paths for their names, unless the user has such."""
    given = list(words)
    for place in range(1, len(words)):
        name = words[place]
        if words[place - 1] == "--profile" and name in ("slurm", "cluster"):
            from snakemake.cli import get_profile_dir

            if get_profile_dir(name):
                click.echo(f"Using your own profile {name}. Ours is {folder / name}.", err=True)
            else:
                given[place] = str(folder / name)
    return given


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

    All arguments go to Snakemake. `--profile slurm` and `--profile cluster` name the packaged
    profiles, unless you have one of that name.
    """
    from majorant.pipeline.configuration import WORKFLOW, check_for_snakemake

    words = []
    for word in arguments:
        if word.startswith(("--profile=", "--configfile")):
            words += word.split("=", 1)
        else:
            words.append(word)
    for file in _config_files(words):
        check_for_snakemake(file)
    given = _with_packaged_profiles(words, WORKFLOW / "workflow/profiles")
    os.execv(
        sys.executable,
        [sys.executable, "-m", "snakemake", "--snakefile", str(WORKFLOW / "Snakefile"), *given],
    )


@click.command(epilog="\b\nExample:\n  majorant new-study tails")
@click.argument("name", type=click.Path(path_type=Path))
@click.option(
    "--template",
    type=click.Choice(["tests", "estimators"]),
    default="tests",
    help="The power of three tests, or the bias and coverage of two estimators.",
)
def new_study(name: Path, template: str) -> None:
    """Write a small study of your own in the new folder NAME. It runs at once."""
    from majorant.pipeline.starting import write_study

    write_study(name, template)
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
@click.option("--data", type=click.Path(path_type=Path), help="Pickle the data set to this file.")
def replay(
    study: str,
    experiment: str,
    cell: tuple[str, ...],
    replicate: int,
    config: tuple[str, ...],
    configfile: str | None,
    data: Path | None,
) -> None:
    """Run one replicate of one cell again, and print its numbers.

    STUDY is the name of one of ours, or the path of yours.
    """
    from majorant.montecarlo.batches import MARKED
    from majorant.pipeline import replaying
    from majorant.pipeline.configuration import from_command_line

    settings = from_command_line(list(config), configfile)
    found = vars(replaying.replay(study, experiment, _pairs(cell), replicate, config=settings))
    data_set = found.pop("data")
    if data:
        if data_set is None:
            raise ValueError(
                "--data needs an experiment with `generate=` or `samples=` in its rule"
            )
        data.write_bytes(pickle.dumps(data_set))
    # An experiment's own function is the method with no name.
    if found["errors"].get("", MARKED) != MARKED:
        raise ValueError(f"replicate {replicate} failed: {found['errors']['']}")
    click.echo(json.dumps(found))


@click.command(
    context_settings={"allow_extra_args": True},
    epilog="\b\nExample:\n  majorant verify results/quick",
)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--config", multiple=True, metavar="KEY=VALUE", help="Over the settings that the run recorded."
)
@click.option("--configfile", type=click.Path(exists=True, dir_okay=False), help="Likewise.")
@click.option("--seconds", type=click.FloatRange(0), default=20, help="For rerunning replicates.")
@click.pass_context
def verify(
    context: click.Context,
    folder: Path,
    config: tuple[str, ...],
    configfile: str | None,
    seconds: float,
) -> None:
    """Check a finished run: its shards, its tables, and a random sample of its replicates.

    Give this command where the run was started. It exits with 1 if anything differs.
    """
    from majorant.pipeline import verifying
    from majorant.pipeline.configuration import from_command_line

    settings = from_command_line([*config, *context.args], configfile)
    is_sound = True
    for found in verifying.verify(folder, settings, seconds):
        click.echo(
            f"{found.study} {'DIFFERS' if found.faults else 'passes'}. Checked {found.shards:,} "
            f"shards, made {found.tables} of its tables again, and reran {found.replicates:,} "
            "replicates."
        )
        for line in [*found.faults, *(f"note: {note}" for note in found.notes)]:
            click.echo(f"  {line}")
        is_sound &= not found.faults
    context.exit(0 if is_sound else 1)


@click.command("compile", epilog="\b\nExample:\n  majorant compile")
def compile_kernels() -> None:
    """Compile every method and study now, so that no later call or job waits for that.

    The machine code is for this kind of processor. MAJORANT_CACHE_DIR chooses its folder.
    """
    from majorant.pipeline.compiling import compile_all

    for part in compile_all():
        click.echo(f"Compiling {part}")


@click.command(epilog="\b\nExample:\n  majorant example heart > heart.csv")
@click.argument("name", type=click.Choice(SHIPPED))
def example(name: str) -> None:
    """Print a shipped data set as CSV."""
    click.echo(path_of(name).read_text(), nl=False)
