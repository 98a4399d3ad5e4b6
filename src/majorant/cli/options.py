"""The options that commands share. One that is not given leaves the choice to the library."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click


def together(*options: Any) -> Callable[[Any], Any]:
    """Return several options as one decorator."""

    def decorate(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def choice(name: str, *values: str, help: str | None = None) -> Any:
    return click.option(name, type=click.Choice(values), help=help)


def given(options: dict[str, Any], *names: str) -> dict[str, Any]:
    """Return the options that the user gave, among the named ones or else among all."""
    return {name: options[name] for name in names or options if options[name] is not None}


every_command = together(
    click.argument("file"),
    click.option(
        "--where",
        multiple=True,
        metavar="COLUMN=VALUE",
        help="Read only these rows, or with != all others; may be repeated.",
    ),
    click.option("--seed", type=click.IntRange(0), default=1, help="Seeds any resampling."),
    click.option(
        "--plot", type=Path, metavar="FILE", help="Draw the result, as .png, .pdf or .svg."
    ),
    click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts."),
    click.option("--delimiter", help="Between cells: a character, tab, space or none."),
    choice("--decimal", ".", ",", help="The decimal mark."),
    choice("--date-order", "dmy", "mdy", "ymd", help="Of dates like 03/04/24."),
    click.option("--encoding", help="Of the text, such as cp1251."),
    click.option("--sheet", help="Of a workbook."),
    choice("--hidden", "keep", "skip", help="A sheet's hidden rows; skipped if it is filtered."),
    click.option("--header-row", type=click.IntRange(0), help="The row of names; 0 for none."),
    click.option("--skip-footer", type=click.IntRange(0), help="Last rows to leave out."),
    click.option("--missing", multiple=True, help="Text that marks a missing value, such as NA."),
    click.option("--zero", multiple=True, help="Text that stands for 0, such as a dash."),
    click.option("--blank", multiple=True, help="What a blank cell means: 0, a date, or above."),
    click.option("--list", "as_list", is_flag=True, help="Read all cells as one list of numbers."),
)
column = click.option("--column", help="Its name or number, if the file has several.")
times = click.option("--times", "--time", help="The column of times.")
frequency = click.option(
    "--frequency", metavar="COLUMN", help="The column that says how often each row occurred."
)
start = click.option(
    "--start", metavar="COLUMN", help="Count times from this column, or from one date, in days."
)
sample = together(column, frequency, start)
event = click.option(
    "--event", multiple=True, metavar="VALUE", help="The status of an event; may be repeated."
)
direction = click.option("--increasing/--decreasing", default=True)
level = click.option("--confidence-level", "--level", type=float, default=0.95)
resamples = click.option("--n-resamples", "--resamples", type=int, help="At most 10,000,000.")
workers = click.option(
    "--workers", type=int, help="Cores to use, or -1 for all. It changes no result."
)
rounding = together(
    click.option(
        "--rounding",
        type=float,
        help="The width to which values were rounded; 0 if they are exact.",
    ),
    choice("--rounding-mode", "nearest", "down", "up", help="Which way values were rounded."),
)
