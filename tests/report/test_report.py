import json
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from majorant import banerjee_wellner
from majorant.report.latex import latex_table
from majorant.report.layout import Digits
from majorant.report.page import render
from majorant.report.scorecard import scorecard_csv
from majorant.report.stored import read_study
from majorant.study.folder import find, shipped


@pytest.fixture
def reference(root):
    return root / "results/reference"


def test_the_report_and_the_scorecard_give_the_same_counts(reference):
    scores = pd.read_csv(reference / "scorecard.csv")
    columns = ["cells", "as_printed", "inferred", "weak", "explained", "unexplained"]
    columns.append("not_comparable")
    totals = scores.groupby("study", sort=False)[columns].sum()
    assert (totals["cells"] == totals[columns[1:]].sum(axis=1)).all()
    stored = [read_study(find(name), reference / name) for name in totals.index]
    assert scorecard_csv(stored) == (reference / "scorecard.csv").read_text()

    page = (reference / "report.html").read_text()
    for row in [*totals.to_numpy(), totals.sum()]:
        assert "".join(f"<td>{count:,}</td>" for count in row) in page
    decisions = f"{scores['decisions'].sum()} of these cells are only decisions"
    assert decisions in page
    targets = set(re.findall(r' id="([^"]+)"', page))
    assert set(re.findall(r'href="#([^"]+)"', page)) <= targets


def test_the_shipped_law_is_the_references(reference):
    table = pd.read_csv(reference / "banerjee_wellner/summaries/limit_law.csv")
    assert banerjee_wellner.sf(table["x"]) == pytest.approx(table["sf"].to_numpy())
    quantiles = pd.read_csv(
        reference / "banerjee_wellner/tables/limit_quantiles.csv", index_col="p"
    )
    assert quantiles.loc[0.95, "mcse"] <= 0.003


def test_text_stays_text(reference):
    study = read_study(find("gaffke"), reference / "gaffke")
    table = next(table for table in study.tables if table.name == "bounds")
    table.rows[0] |= {"population": r"[<script>$50% & \input é漢", "note": '"><script>'}
    study.run["versions"]["<script>"] = "<script>"
    assert "<script" not in render([study], {})
    expected = r"{[}\textless{}script\textgreater{}\$50\% \& \textbackslash{}input \'{e}{[}U+6F22]"
    assert expected in latex_table(table.rows, find("gaffke"), "bounds")


def test_latex_loses_no_cell(reference):
    for name in shipped():
        for table in read_study(find(name), reference / name).tables:
            rows = [
                row | {"estimate": str(7000 + i), "mcse": ""} for i, row in enumerate(table.rows)
            ]
            shown = re.findall(
                r"(?m)(?:^|& )(?:\$\^\?\$)?(7\d{3})\b", latex_table(rows, find(name), table.name)
            )
            assert sorted(shown) == [row["estimate"] for row in rows], table.name


def test_results_of_format_1_open_whole():
    study = read_study(find("hawkins_kochar"), Path(__file__).with_name("format1"))
    assert [(table.name, len(table.rows)) for table in study.tables] == [("size", 6), ("table4", 9)]
    assert scorecard_csv([study]).splitlines()[2].startswith("hawkins_kochar,table4,9,5,1,0,3,0,5")
    assert "57.5" in render([study], {})


def test_a_later_format_is_refused_by_name(reference, tmp_path):
    shutil.copytree(reference / "gaffke", tmp_path, dirs_exist_ok=True)
    (tmp_path / "summaries/run.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(ValueError, match=r"run\.json has format 99"):
        read_study(find("gaffke"), tmp_path)


def test_an_estimate_with_no_decimals_keeps_its_standard_error():
    row = {"estimate": "78.016", "mcse": "16.887", "published": ""}
    assert Digits([row], {}).shown(row) == ("78", "17")


@pytest.mark.parametrize(("mcse", "shown"), [("1e-06", "3.1e-05"), ("3e-05", "0.0000")])
def test_a_small_estimate_that_is_well_known_does_not_show_as_0(mcse, shown):
    row = {"estimate": "3.1e-05", "mcse": mcse, "published": ""}
    assert Digits([row], {}).shown(row).estimate == shown


def test_a_study_with_no_paper_speaks_of_none(root):
    stored = root / "tests/released/744bfdd"
    folder = find(str(stored / "tails"))
    study = read_study(folder, stored / "results")
    (table,) = study.tables
    assert "paper" not in latex_table(table.rows, folder, table.name)
    table.name = "table1"
    assert "paper" not in render([study], {})
