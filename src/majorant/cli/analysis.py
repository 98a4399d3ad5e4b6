"""What every method's command shares: its options, its file, and the printing of its answer."""

import ast
import json
import math
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from majorant.cli.reading.layout import Wanted
from majorant.cli.reading.settings import Settings
from majorant.common.progress import watched

if TYPE_CHECKING:
    from majorant.cli.reading.columns import Column
    from majorant.common.arrays import Floats

_PICTURES = [".png", ".pdf", ".svg"]


@dataclass
class Answer:
    """`lines` are for people and `values` for scripts; `draw` makes the figure when asked."""

    lines: list[str]
    values: dict[str, Any]
    draw: Callable[[], Any]


@dataclass
class Request:
    """One command's file. A column's key is the name of the method's argument that it fills."""

    file: str
    settings: Settings
    seed: int
    notes: list[str] = field(default_factory=list)
    columns: dict[str, "Column"] = field(default_factory=dict)
    seeded: bool = False

    def read(self, **wanted: Wanted) -> None:
        from majorant.cli.reading.columns import read_columns

        found = read_columns(self.file, list(wanted.values()), self.settings, self.notes)
        self.columns = {key: found[w.option] for key, w in wanted.items() if w.option in found}

    def numbers(self, key: str) -> "Floats":
        from majorant.cli.reading.values import numbers

        column = self.columns[key]
        values = numbers(column, self.notes)
        column.cells = None  # the text of a long column outweighs all that follows
        return values

    def flags(self, key: str) -> "Floats":
        from majorant.cli.reading.values import flags

        return flags(self.columns[key])

    def sample(self, column: str | None) -> "Floats":
        self.read(x=Wanted("column", column))
        return self.numbers("x")

    def rng(self) -> int:
        self.seeded = True
        return self.seed

    def note_ties(self, values: "Floats", treatment: str) -> None:
        import numpy as np

        ties = np.count_nonzero(np.diff(np.sort(values)) == 0)
        self.notes.append(f"Ties: {ties:,} repeated values, {treatment}." if ties else "No ties.")

    def name(self, key: str) -> str:
        label = self.columns[key].label
        return key if label.isdigit() else ast.literal_eval(label)

    def located(self, message: str) -> str:
        """Turn a method's x[3] into the file's row and column."""

        def place(match: re.Match[str]) -> str:
            column = self.columns.get(match[1])
            return f"the value in {column.place(int(match[2]))}" if column else match[0]

        return re.sub(r"\b(\w+)\[(\d+)\]", place, message)


@contextmanager
def _progress_bar() -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    from tqdm import tqdm

    with tqdm(desc="Resampling", unit="", delay=1, leave=False) as bar:

        def advance(done: int, total: int) -> None:
            if done < bar.n:
                bar.reset()
            bar.total = total
            bar.update(done - bar.n)

        with watched(advance):
            yield


def _for_json(value: Any) -> Any:
    """JSON has no infinity, so one is written as the text "inf" or "-inf"."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _for_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_for_json(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _print(answer: Answer, request: Request, as_json: bool) -> None:
    seed = request.seed if request.seeded else None
    if as_json:
        columns = {key: request.name(key) for key in request.columns}
        extras = {"seed": seed, "columns": columns, "notes": request.notes}
        click.echo(json.dumps(_for_json({"format": 1} | answer.values | extras)))
        return
    several = len(request.columns) > 1
    read = [f"{f'{key} ' * several}from column {c.label}" for key, c in request.columns.items()]
    hypothesis, *result = answer.lines
    lines = [hypothesis, f"n = {answer.values['n']:,}, {', '.join(read)}.", *result]
    click.echo("\n".join(lines + [f"Seed: {seed}."] * request.seeded + request.notes))


_SHARED = [
    click.argument("file"),
    click.option("--seed", type=click.IntRange(0), default=1, help="Seeds any resampling."),
    click.option(
        "--plot", type=Path, metavar="FILE", help="Draw the result, as .png, .pdf or .svg."
    ),
    click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts."),
    click.option("--delimiter", help="Between cells: a character, tab, space or none."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option("--encoding", help="Of the text, such as cp1251."),
    click.option("--sheet", help="Of an xlsx workbook."),
    click.option("--header-row", type=click.IntRange(0), help="The row of names; 0 for none."),
    click.option(
        "--skip-footer", type=click.IntRange(0), default=0, help="Last rows to leave out."
    ),
    click.option("--missing", multiple=True, help="Text that counts as a blank cell, such as NA."),
    click.option("--list", "as_list", is_flag=True, help="Read all cells as one list of numbers."),
]
column_option = click.option("--column", help="Its name or number, if the file has several.")
level_option = click.option("--confidence-level", "--level", type=float, default=0.95)


def choice(name: str, *values: str, help: str | None = None) -> Any:
    """An option whose first value is its default."""
    return click.option(name, type=click.Choice(values), default=values[0], help=help)


def resamples_option(default: int) -> Any:
    return click.option("--n-resamples", "--resamples", default=default, help="At most 10,000,000.")


def analysis(example: str) -> Callable[[Callable[..., Answer]], click.Command]:
    """Make a command of a function from a request and its own options to an answer."""

    def decorate(method: Callable[..., Answer]) -> click.Command:
        @wraps(method)
        def run(file: str, seed: int, plot: Path | None, as_json: bool, **options: Any) -> None:
            if plot and plot.suffix.lower() not in _PICTURES:
                raise ValueError(f"--plot must end in {', '.join(_PICTURES)}")
            settings = Settings(**{each.name: options.pop(each.name) for each in fields(Settings)})
            request = Request(file, settings, seed)
            with warnings.catch_warnings(record=True) as caught, _progress_bar():
                try:
                    answer = method(request, **options)
                except ValueError as error:
                    raise ValueError(request.located(str(error))) from None
            request.notes += dict.fromkeys(f"Warning: {warning.message}." for warning in caught)
            if plot:
                from majorant.plots.style import save, styled

                with styled(), warnings.catch_warnings(action="ignore"):
                    save(answer.draw(), plot)
            _print(answer, request, as_json)

        command = click.command(epilog=f"\b\nExample:\n  {example}")(run)
        command.params += click.command()(_with_shared_options(lambda: None)).params
        return command

    return decorate


def _with_shared_options(function: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_SHARED):
        function = option(function)
    return function
