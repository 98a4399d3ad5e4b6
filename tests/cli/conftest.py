import json
import re
import shlex

import pytest

from majorant.cli.main import main


@pytest.fixture
def say(tmp_path, capsys):
    """Run a command on a file with this content; give what it prints, or its one line of error."""

    def say(command, content, *options):
        path = tmp_path / "input"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        name, *more = shlex.split(command)
        status = main([name, str(path), *more, *options])
        out, err = capsys.readouterr()
        if status == 0:
            return out
        assert (status, out, err.count("\n")) == (2, "", 1)
        return err

    return say


@pytest.fixture
def run(say):
    """The same, but a result is its JSON."""

    def run(command, content, *options):
        said = say(command, content, "--json", *options)
        return said if said.startswith("majorant: ") else json.loads(said)

    return run


@pytest.fixture
def follow(run):
    """Run a command, which must warn or refuse with this advice; then run it with the advice.

    `then` is the command to run instead, if the advice has a gap to fill or replaces an option.
    """

    def follow(command, content, advice, then=None):
        result = run(command, content)
        said = result if isinstance(result, str) else " ".join(result["warnings"])
        assert re.search(rf"{re.escape(advice)}(?!\w)", said), said
        return run(then or f"{command} {advice}", content)

    return follow


@pytest.fixture
def about_columns():
    """The warnings of a result that come from reading its file, and not from the method."""

    def about_columns(result):
        assert isinstance(result, dict), result
        return [text for text in result["warnings"] if re.search(r"\b(column|rows?)\b", text)]

    return about_columns
