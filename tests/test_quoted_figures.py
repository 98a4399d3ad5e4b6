"""The figures that the README and the findings quote are those of the reference's tables."""

import runpy

import pytest


@pytest.fixture(scope="module")
def script(root):
    return runpy.run_path(str(root / "scripts/quoted_figures.py"))


def test_each_figure_is_its_tables(script):
    wrong = script["check"]()
    assert not wrong, "\n".join(["Run `python scripts/quoted_figures.py --write`.", *wrong])


def test_a_stale_figure_and_one_with_no_table_are_found(script, tmp_path):
    (tmp_path / "sizes.csv").write_text("n,estimate\n10,0.0512\n20,-0.25\n")
    text = """At c = .2 it is [.049 and +.1][both], at most [5.1%][most], and once 72%.
[both]: sizes.csv "estimate"
[most]: sizes.csv "greatest of estimate where n <= 20"
"""
    page = script["Page"](tmp_path / "page.md", text)
    assert page.changes == ["page.md, line 1: [.049 and +.1][both] should be .051 and −.2"]
    assert page.problems == ["page.md, line 1: 72% is linked to no table"]
    assert page.mended == text.replace(".049 and +.1", ".051 and −.2")


def test_findings_that_leave_out_a_differing_cell_are_found(script):
    silent = script["Page"](script["FINDINGS"], "")
    assert any("hawkins_kochar/tables/table4.csv" in line for line in script["unreported"](silent))
