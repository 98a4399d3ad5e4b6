"""What every method's command shares: its request, and the printing of its answer."""

from __future__ import annotations

import json
import math
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from majorant.cli.options import every_command
from majorant.common.progress import watched
from majorant.reading.settings import Settings

if TYPE_CHECKING:
    from majorant.cli.request import Request

_PICTURES = [".png", ".pdf", ".svg"]
_ARGUMENT = re.compile(r"""`?(?<![\w-])(\w+)=("[^"]*"|'[^']*'|[\w+-]+(?:\.\d[\w+-]*)?|…)`?""")


@dataclass
class Answer:
    """`lines` are for people and `values` for scripts; `draw` makes the figure when asked."""

    lines: list[str]
    values: dict[str, Any]
    draw: Callable[[], Any]


def as_flags(message: str) -> str:
    """Reword the library's advice, so that rounding_mode="up" reads --rounding-mode up."""
    options = {each.name: each for each in click.get_current_context().command.params}

    def flag(match: re.Match[str]) -> str:
        option, value = options.get(match[1]), match[2].strip("\"'")
        if option is None or match.string[: match.start()].endswith(("--where ", "--where '")):
            return match[0]
        if value in ("True", "False"):
            return (option.opts if value == "True" else option.secondary_opts or [match[0]])[0]
        return f"{option.opts[0]} {value}"

    return _ARGUMENT.sub(flag, message)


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
        extras = {
            "seed": seed,
            "columns": {key: request.name(key) for key in request.columns},
            "unread": request.unread.names,
            "notes": request.notes,
            "warnings": request.notes.warnings,
        }
        click.echo(json.dumps(_for_json({"format": 1} | answer.values | request.values | extras)))
        return
    several = len(request.columns) > 1
    read = [f"{f'{key} ' * several}from column {c.label}" for key, c in request.columns.items()]
    hypothesis, *result = answer.lines
    lines = [hypothesis, f"n = {answer.values['n']:,}, {', '.join(read)}.", *result]
    click.echo("\n".join(lines + [f"Seed: {seed}."] * request.seeded + request.notes.in_order))


def analysis(example: str) -> Callable[[Callable[..., Answer]], click.Command]:
    """Make a command of a function from a request and its own options to an answer."""

    def decorate(method: Callable[..., Answer]) -> click.Command:
        @wraps(method)
        def run(file: str, seed: int, plot: Path | None, as_json: bool, **options: Any) -> None:
            from majorant.cli.request import Request

            if plot and plot.suffix.lower() not in _PICTURES:
                raise ValueError(f"--plot must end in {', '.join(_PICTURES)}")
            settings = Settings(**{each.name: options.pop(each.name) for each in fields(Settings)})
            request = Request(file, settings, seed)
            with warnings.catch_warnings(record=True) as caught, _progress_bar():
                warnings.simplefilter("always", UserWarning)
                try:
                    answer = method(request, **options)
                except ValueError as error:
                    raise ValueError(as_flags(request.located(str(error)))) from None
            for remark in request.remarks:
                request.notes.say(as_flags(remark))
            for warning in caught:
                request.notes.warn(as_flags(request.located(str(warning.message))))
            if plot:
                from majorant.plots.style import save, styled

                with styled(), warnings.catch_warnings(action="ignore"):
                    save(answer.draw(), plot)
            _print(answer, request, as_json)

        command = click.command(epilog=f"\b\nExample:\n  {example}")(run)
        command.params += click.command()(every_command(lambda: None)).params
        return command

    return decorate
