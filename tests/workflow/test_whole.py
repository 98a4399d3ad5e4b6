"""Every rule, the config's checks, and the redrawing of the reference."""

import re
import shutil

import pandas as pd
import pytest

from majorant.studies import catalogue
from majorant.studies.judging import MEASURES


def test_the_smoke_scale_builds_everything_with_no_downloaded_data(new_project):
    project = new_project()
    project.run()
    results = project.folder / "results/smoke"
    assert pd.read_csv(results / "scorecard.csv")["cells"].sum() == 1446
    for path in catalogue.FOLDER.glob("*/published/*.csv"):
        printed = pd.read_csv(path, dtype=str)
        table = pd.read_csv(results / path.parts[-3] / "tables" / path.name, dtype=str)
        assert list(table) == [*printed.columns[:-1], *MEASURES]
        pd.testing.assert_frame_equal(table[printed.columns][: len(printed)], printed)
    page = (results / "report.html").read_text()
    assert all(
        link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="(.{5})', page)
    )
    assert len(list(results.glob("*/figures/*.png"))) == page.count("<figcaption><b>")


@pytest.mark.parametrize(
    ("arguments", "config", "name"),
    [
        ([], {"sede": 3}, "'sede'; did you mean 'seed'"),
        ([], {"scale": "papr"}, "'papr'"),
        ([], {"studies": "gafke"}, "'gafke'"),
        ([], {"gaffke": "{experiments: {bounds: {replicats: 5}}}"}, "bounds.replicats"),
        ([], {"gaffke": "{experiments: {bounds: {grid: {m: 5}}}}"}, "bounds.grid.m"),
        (["gafke"], {}, "gafke"),
    ],
)
def test_a_typo_stops_before_any_job(new_project, arguments, config, name):
    project = new_project()
    assert name in project.run(*arguments, fails=True, **config)
    assert not project.times("*.log")


def test_the_precise_scale_is_a_modest_graph_and_a_dry_run_writes_nothing(new_project):
    project = new_project()
    output = project.run("--dry-run", "--quiet", "rules", scale="precise")
    assert 100 < int(re.search(r"total +(\d+)", output)[1]) <= 5000
    assert not project.times("*")


def test_figures_are_redrawn_from_the_reference_alone(new_project, root):
    project = new_project()
    shutil.copytree(root / "results/reference", project.folder / "results/reference")
    project.run("redraw", studies="hawkins_kochar")
    assert project.times("redrawn/*/figures/figure1.pdf") and not project.times("*.npz")
