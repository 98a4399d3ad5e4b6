import json

import pytest

from majorant.cli.main import main


@pytest.fixture
def run(tmp_path, capsys):
    """Run a command on a file with this content; give its JSON, or its one line of error."""

    def run(command, content, *options):
        path = tmp_path / "input"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main([command, str(path), "--json", *options])
        out, err = capsys.readouterr()
        if status == 0:
            return json.loads(out)
        assert (status, out, err.count("\n")) == (2, "", 1)
        return err

    return run
