"""Every rule, the config's checks, and the redrawing of the reference."""

import re

import pandas as pd
import pytest

from majorant.study.folder import OURS
from majorant.study.judging import COMPARISONS, MEASURES


def test_the_smoke_scale_builds_everything_with_no_downloaded_data(new_project):
    project = new_project()
    output = project.run()
    assert "Missing data" in output and output.endswith("results/smoke/report.html\n")
    results = project.folder / "results/smoke"
    assert pd.read_csv(results / "scorecard.csv")["cells"].sum() == 1448
    for path in OURS.glob("*/published/*.csv"):
        printed = pd.read_csv(path, dtype=str)
        table = pd.read_csv(results / path.parts[-3] / "tables" / path.name, dtype=str)
        assert list(table) == [*printed.columns[:-1], *MEASURES, *COMPARISONS]
        pd.testing.assert_frame_equal(table[printed.columns][: len(printed)], printed)
    page = (results / "report.html").read_text()
    assert all(
        link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="(.{5})', page)
    )
    assert len(list(results.glob("*/figures/*.png"))) == page.count(
        "</figure></details>"
    ) + page.count("Not drawn")


@pytest.mark.parametrize(
    ("arguments", "config", "name"),
    [
        ([], {"sede": 3}, "'sede'; did you mean 'seed'"),
        (["--sdm", "conda"], {}, "not offered"),
        (["--shared-fs-usage", "none"], {}, "a disk that they share"),
        (["gafke"], {}, "gafke"),
    ],
)
def test_a_typo_stops_before_any_job(new_project, arguments, config, name):
    project = new_project()
    assert name in project.run(*arguments, fails=True, **config)
    assert not project.times("*.log")


def test_a_folder_that_looks_like_a_number_keeps_its_name(new_project):
    assert "2026_12_20/smoke/" in new_project().run(
        "gaffke_exact_level", "-n", results_dir="2026_12_20"
    )


def test_the_precise_scale_is_a_modest_graph_and_a_dry_run_writes_nothing(new_project):
    project = new_project()
    output = project.run("--dry-run", "--quiet", "rules", scale="precise")
    assert 100 < int(re.search(r"total +(\d+)", output)[1]) <= 5000
    assert not project.times("*")


def test_figures_are_redrawn_from_the_reference_alone(new_project):
    project = new_project()
    project.run("redraw", "--directory", "elsewhere", studies="hawkins_kochar")
    assert (
        project.folder / "elsewhere/results/redrawn/hawkins_kochar/figures/figure1.pdf"
    ).exists()
    assert not list(project.folder.rglob("*.npz"))


def test_a_target_plans_only_what_it_reads(new_project):
    project = new_project(studies="chan_et_al")
    assert project.planned("chan_et_al_figure1").keys() == {"draw_chan_et_al_figure1"}
    own = {"bootstrap_completely_monotone", "tabulate_chan_et_al_table3"}
    own.add("try_chan_et_al_table3_first")
    assert project.planned("chan_et_al_table3").keys() == own


def test_the_workflow_serves_as_a_module(new_project, root):
    project = new_project()
    project.root = project.folder
    (project.folder / "Snakefile").write_text(
        f"module papers:\n    snakefile: {str(root / 'Snakefile')!r}\n"
        "    config: {'studies': 'hawkins_kochar', 'results_dir': 'out'}\n"
        "use rule * from papers as papers_*\n"
    )
    project.run("papers_hawkins_kochar_table5")
    assert (project.folder / "out/quick/hawkins_kochar/tables/table5.csv").exists()
