"""What a command says beside its answer."""

from collections.abc import Iterable, Sequence
from typing import Any

WARNING = "Warning: "
# One message lists at most this many rows or values.
MOST_LISTED = 5
# A message quotes at most this many characters of a field.
LONGEST_QUOTED = 40


class Unclear(ValueError):
    """An error in the input, with advice on which option of a command would settle it."""

    def __init__(self, cause: str, advice: str) -> None:
        super().__init__(f"{cause}; {advice}")
        self.cause = cause


class Notes(list[str]):
    """Sentences, each said once. A warning is one that may make the answer wrong."""

    def say(self, sentence: str) -> None:
        if sentence not in self:
            self.append(sentence)

    def warn(self, text: str) -> None:
        self.say(f"{WARNING}{text.removesuffix('.')}.")

    @property
    def warnings(self) -> list[str]:
        return [note.removeprefix(WARNING) for note in self if note.startswith(WARNING)]

    @property
    def warnings_last(self) -> list[str]:
        return sorted(self, key=lambda note: note.startswith(WARNING))


def counted(number: Any, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def first_few(items: Sequence[Any] | Any) -> str:
    listed = ", ".join(map(str, items[:MOST_LISTED]))
    return f"{listed}, …" if len(items) > MOST_LISTED else listed


def quoted(texts: Iterable[str]) -> str:
    return first_few([repr(str(text)[:LONGEST_QUOTED]) for text in texts])
