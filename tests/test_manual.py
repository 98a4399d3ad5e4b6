"""The parts of the manual that repeat something in the code."""

import runpy

import yaml

import majorant


def test_the_reference_is_current(root):
    script = runpy.run_path(str(root / "scripts/write_reference.py"))
    is_current = script["page"]() == script["PAGE"].read_text(encoding="utf-8")
    assert is_current, "Run `python scripts/write_reference.py`."


def test_the_citation_has_this_version_and_the_titles_of_the_bibliography(root):
    citation = yaml.safe_load((root / "CITATION.cff").read_bytes())
    bibliography = " ".join((root / "docs/bibliography.md").read_text(encoding="utf-8").split())
    assert citation["version"] == majorant.__version__
    assert len(citation["references"]) == 5
    for paper in citation["references"]:
        assert paper["title"].strip("[]") in bibliography
