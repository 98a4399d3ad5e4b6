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
from majorant.reader.settings import Settings

if TYPE_CHECKING:
    from majorant.cli.request import Request

_PICTURES = [".png", ".pdf", ".svg"]
# An argument with its value, as the library writes one in advice: rounding_mode="up".
_ARGUMENT = re.compile(r"""`?(?<![\w-])(\w+)=("[^"]*"|'[^']*'|[\w+-]+(?:\.\d[\w+-]*)?|…)`?""")


@dataclass
class Answer:
    """What a command found.

    finding: a sentence or two that can stand in a report.
    figures: the lines that back it up.
    values: the same for scripts, under the keys of --json.
    draw: makes the figure, if one is asked for.
    """

    finding: str
    figures: list[str]
    values: dict[str, Any]
    draw: Callable[[], Any]


def as_flags(message: str) -> str:
    """Reword the library's advice, so that rounding_mode="up" reads --rounding-mode up."""
    options = {each.name: each for each in click.get_current_context().command.params}

    def flag(match: re.Match[str]) -> str:
        option, value = options.get(match[1]), match[2].strip("\"'")
        is_condition = message[: match.start()].endswith(("--where ", "--where '"))
        if option is None or is_condition:
            return match[0]
        if value == "True":
            return option.opts[0]
        if value == "False":
            return option.secondary_opts[0] if option.secondary_opts else match[0]
        return f"{option.opts[0]} {value}"

    message = _ARGUMENT.sub(flag, message)
    if "rounding_mode" in options:  # Advice also names this argument with no value.
        message = message.replace("rounding_mode", "--rounding-mode")
    return message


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
    """Return a value in the types that JSON has.

    JSON has no infinity, so one is written as the text "inf" or "-inf".
    """
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _for_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_for_json(item) for item in value]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _as_json(answer: Answer, request: Request) -> str:
    about = {
        "seed": request.seed if request.seeded else None,
        "columns": {key: request.name(key) for key in request.columns},
        "unread": [column.name or str(column.index + 1) for column in request.table.unread],
        "notes": request.notes,
        "warnings": request.notes.warnings,
    }
    head = {"format": 1, "finding": answer.finding}
    return json.dumps(_for_json(head | answer.values | request.values | about))


def _as_text(answer: Answer, request: Request) -> str:
    """Return three paragraphs: the finding, the figures, and the notes."""
    finding = answer.finding
    if count := len(request.notes.warnings):
        finding += " See the warning below." if count == 1 else " See the warnings below."

    sources = [f"from column {column.label}" for column in request.columns.values()]
    if len(sources) > 1:
        sources = [f"{key} {source}" for key, source in zip(request.columns, sources)]
    figures = [f"n = {answer.values['n']:,}, {', '.join(sources)}.", *answer.figures]
    if request.seeded:
        figures.append(f"Seed: {request.seed}.")
    paragraphs = [finding, "\n".join(figures), "\n".join(request.notes.warnings_last)]
    return "\n\n".join(filter(None, paragraphs))


def _answer(method: Callable[..., Answer], request: Request, options: dict[str, Any]) -> Answer:
    """Run a method, and turn what the library says into the words of the command line."""
    with warnings.catch_warnings(record=True) as caught, _progress_bar():
        warnings.simplefilter("always", UserWarning)
        try:
            answer = method(request, **options)
        except ValueError as error:
            raise ValueError(as_flags(request.located(str(error)))) from None
    for remark in request.remarks:
        request.notes.say(as_flags(remark))
    for warning in caught:
        text = as_flags(request.located(str(warning.message)))
        for general, particular in request.rewordings.items():
            text = text.replace(general, particular)
        request.notes.warn(text)
    return answer


def analysis(example: str) -> Callable[[Callable[..., Answer]], click.Command]:
    """Make a command of a function from a request and its own options to an answer."""

    def decorate(method: Callable[..., Answer]) -> click.Command:
        @wraps(method)
        def run(file: str, seed: int, plot: Path | None, as_json: bool, **options: Any) -> None:
            from majorant.cli.request import Request

            if plot and plot.suffix.lower() not in _PICTURES:
                raise ValueError(f"--plot must end in {', '.join(_PICTURES)}")
            settings = Settings(**{each.name: options.pop(each.name) for each in fields(Settings)})
            request = Request(file, settings, seed, as_json)
            answer = _answer(method, request, options)
            if plot:
                from majorant.plots.style import save, styled

                with styled(), warnings.catch_warnings(action="ignore"):
                    save(answer.draw(), plot)
            click.echo(_as_json(answer, request) if as_json else _as_text(answer, request))

        command = click.command(epilog=f"\b\nExample:\n  {example}")(run)
        # The shared options are added last, so that --help lists the command's own first.
        command.params += click.command()(every_command(lambda: None)).params
        return command

    return decorate
