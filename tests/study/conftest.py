import sys

import pytest

from majorant.pipeline.starting import write_study
from majorant.study.folder import leave_studies


@pytest.fixture
def x(tmp_path, monkeypatch):
    """The folder of a new study named x, in the working directory."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.setattr("majorant.study.folder._entered", [])
    write_study(tmp_path / "x", "tests")
    (tmp_path / "x/published").mkdir()
    yield tmp_path / "x"
    leave_studies()
