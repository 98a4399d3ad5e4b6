import json
import shutil

import pandas as pd
import pytest

from majorant import banerjee_wellner
from majorant.report.latex import latex_table
from majorant.report.page import render
from majorant.report.scorecard import scorecard_csv
from majorant.report.stored import read_study
from majorant.study.folder import find


@pytest.fixture
def reference(root):
    return root / "results/reference"


def test_the_readme_has_the_references_scorecard(root, reference):
    scores = pd.read_csv(reference / "scorecard.csv").drop(columns="table")
    totals = scores.groupby("study", sort=False).sum()
    assert (
        scorecard_csv(read_study(find(name), reference / name) for name in totals.index)
        == (reference / "scorecard.csv").read_text()
    )
    rows = {find(name).about["authors"]: row for name, row in totals.iterrows()} | {
        "All": totals.sum()
    }
    for label, row in rows.items():
        assert (
            f"| {label} | {' | '.join(f'{count:,}' for count in row)} |"
            in (root / "README.md").read_text()
        )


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
    table.rows[0] |= {"population": r"<script>50% & \input", "note": '"><script>'}
    study.run["versions"]["<script>"] = "<script>"
    assert "<script" not in render([study], reference)
    assert r"$<$script$>$50\% \& \textbackslash{}input" in latex_table(table.rows, table.design)


def test_a_later_format_is_refused_by_name(reference, tmp_path):
    shutil.copytree(reference / "gaffke", tmp_path, dirs_exist_ok=True)
    (tmp_path / "summaries/run.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(ValueError, match=r"run\.json has format 99"):
        read_study(find("gaffke"), tmp_path)
