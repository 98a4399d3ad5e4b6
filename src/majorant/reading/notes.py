"""What a command says beside its answer."""

from collections.abc import Iterable, Sequence
from typing import Any

WARNING = "Warning: "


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

    def warn(self, doubt: str) -> None:
        self.say(f"{WARNING}{doubt.removesuffix('.')}.")

    @property
    def warnings(self) -> list[str]:
        return [note.removeprefix(WARNING) for note in self if note.startswith(WARNING)]

    @property
    def in_order(self) -> list[str]:
        """Warnings last, where they are seen."""
        return sorted(self, key=lambda note: note.startswith(WARNING))


def counted(number: Any, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def first_few(items: Sequence[Any] | Any) -> str:
    return ", ".join(map(str, items[:5])) + (", …" if len(items) > 5 else "")


def quoted(texts: Iterable[str]) -> str:
    return first_few([repr(str(text)[:40]) for text in texts])
