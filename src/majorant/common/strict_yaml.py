"""YAML, refused wherever its rules would silently give something other than a person means."""

import re
from itertools import pairwise
from typing import Any

import yaml

_Loader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_MERGE, _INTEGER = "tag:yaml.org,2002:merge", "tag:yaml.org,2002:int"


class Misread(Exception):
    """Its message is one line, which starts with the place in the file if that is known."""


def _refuse(node: yaml.Node, cause: str) -> None:
    raise Misread(f"line {node.start_mark.line + 1}: {cause}")


def _check_keys(mapping: yaml.MappingNode) -> None:
    lines: dict[str, int] = {}
    for key, _ in mapping.value:
        if isinstance(key, yaml.ScalarNode) and key.tag != _MERGE:
            if key.value in lines:
                _refuse(key, f"{key.value!r} is on line {lines[key.value]} too; give it only once")
            lines[key.value] = key.start_mark.line + 1


def _check_commas(items: list[yaml.Node]) -> None:
    """Between brackets, 1,500 is two numbers. That is surely not meant if the second starts with
    a 0, or if the commas between other items have a space after them."""
    pairs = list(pairwise(items))
    tight = [(a, b) for a, b in pairs if b.start_mark.index == a.end_mark.index + 1]
    for first, second in tight:
        if not (isinstance(first, yaml.ScalarNode) and isinstance(second, yaml.ScalarNode)):
            continue
        written = f"{first.value},{second.value}"
        is_suspect = re.match(r"0\d", second.value) or len(tight) < len(pairs)
        if is_suspect and re.fullmatch(r"-?[1-9]\d{0,2},\d{3}|-?\d+,0\d+", written):
            _refuse(
                first,
                f"{written} would be two numbers. Write a number with a decimal point and no "
                "separator of thousands, and put a space after the comma between two",
            )


def _check_integer(node: yaml.ScalarNode) -> None:
    if re.fullmatch(r"[-+]?0\d+", node.value) and abs(int(node.value)) > 7:
        _refuse(node, f"{node.value} would be read in base 8; drop its zero, or put it in quotes")
    if ":" in node.value:
        _refuse(node, f"{node.value} would be read in base 60; put it in quotes if it is text")


def _check(node: yaml.Node, seen: set[int]) -> None:
    """An anchor's node occurs several times, and may even hold itself."""
    if id(node) in seen:
        return
    seen.add(id(node))
    children = []
    if isinstance(node, yaml.MappingNode):
        for (_, value), (key, _) in pairwise(node.value):
            _check_commas([value, key])
        _check_keys(node)
        children = [value for _, value in node.value]
    elif isinstance(node, yaml.SequenceNode):
        _check_commas(node.value)
        children = node.value
    elif isinstance(node, yaml.ScalarNode) and node.tag == _INTEGER:
        _check_integer(node)
    for child in children:
        _check(child, seen)


def load(text: str) -> Any:
    try:
        loader = _Loader(text)
        root = loader.get_single_node()
        if root is None:
            return None
        _check(root, set())
        return loader.construct_document(root)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        place = f"line {mark.line + 1}: " if mark else ""
        raise Misread(f"{place}it is not valid YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        raise Misread(f"it is not valid YAML: {str(error).splitlines()[0]}") from None
