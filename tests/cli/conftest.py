import json
import re
import shlex

import pytest

from majorant.cli.main import main


@pytest.fixture
def run(tmp_path, capsys):
    """Run a command on a file with this content; give its JSON, or its one line of error."""

    def run(command, content, *options):
        path = tmp_path / "input"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        name, *more = shlex.split(command)
        status = main([name, str(path), "--json", *more, *options])
        out, err = capsys.readouterr()
        if status == 0:
            return json.loads(out)
        assert (status, out, err.count("\n")) == (2, "", 1)
        return err

    return run


@pytest.fixture
def follow(run):
    """Run a command, which must warn or refuse with this advice; then run it with the advice."""

    def follow(command, content, advice):
        result = run(command, content)
        said = result if isinstance(result, str) else " ".join(result["warnings"])
        assert re.search(rf"{re.escape(advice)}(?!\w)", said), said
        return run(f"{command} {advice}", content)

    return follow
