"""A new format takes one module, and its name in the registry."""

from majorant.cli.main import main
from majorant.reader import formats
from majorant.reader.formats import registry

JSON_RECORDS = """
import json

from majorant.reader.formats.source import Source


def recognises(content):
    return content.startswith(b"[")


def read(content, settings, needs, notes):
    records = json.loads(content)
    rows = [list(records[0]), *([str(value) for value in each.values()] for each in records)]
    return Source(enumerate(rows, 1))
"""


def test_a_new_format_reaches_the_commands(tmp_path, monkeypatch, capsys):
    (tmp_path / "records.py").write_text(JSON_RECORDS)
    monkeypatch.setattr(formats, "__path__", [*formats.__path__, str(tmp_path)])
    monkeypatch.setattr(registry, "_FORMATS", [*registry._FORMATS, "records"])

    data = tmp_path / "costs.json"
    data.write_text('[{"id": "a", "cost": 1.5}, {"id": "b", "cost": 4.5}]')
    assert main(["mean", str(data)]) == 0
    assert "Sample mean 3;" in capsys.readouterr().out
