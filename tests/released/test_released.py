"""Nothing that was released is lost."""

import json
import runpy
import shutil
from pathlib import Path

import pandas as pd
import yaml

from majorant import read_replicates
from majorant.pipeline.checking import checked

HERE = Path(__file__).parent
RELEASES = [json.loads((HERE / f"{commit}.json").read_bytes()) for commit in ("9cef7ae", "744bfdd")]
surface = runpy.run_path(str(HERE / "surface.py"))


def released(part):
    lines = {line for release in RELEASES for line in release.get(part, [])}
    assert lines, f"no release has recorded its {part}"
    return lines


def lost(**offered):
    return sorted(line for part in offered for line in released(part) - set(offered[part]))


def test_the_library():
    """No program can use the name of a starred argument, so that one was free to change."""
    missing = lost(**surface["library"]())
    assert not [line for line in missing if ".local_dispersion(cells" not in line]


def test_what_a_study_imports():
    """A run makes each `Inputs` from private objects, so its constructor is no part of this."""
    missing = lost(**surface["study_names"]())
    assert not [line for line in missing if not line.startswith("Inputs(")]


def test_the_commands():
    assert not lost(**surface["commands"]())


def test_the_imports_that_the_manual_showed():
    from majorant.datasets.loading import load

    assert load("heart", "anywhere").shape == (184, 5)


def test_the_rules(new_project):
    assert not lost(rules=new_project().run("--list-rules").split())


def test_the_config_keys_and_the_whole_of_the_first_config(root):
    assert not lost(config=surface["config_keys"](root), schemas=surface["schema_keys"](root))
    pipeline = checked(yaml.safe_load((HERE / "config1.yaml").read_bytes()))
    (cell, *_) = pipeline.studies["chan_et_al"].experiments["decreasing"].cells
    assert cell["largest_nu"] == ["n/5", 50]


def test_a_study_of_the_second_release_gives_its_numbers_and_its_results_open(new_project):
    """The folder has what `new-study` wrote at 744bfdd, and what that release made of it."""
    project, second = new_project(studies="./tails"), HERE / "744bfdd"
    results = project.folder / "results/smoke/tails"
    shutil.copytree(second / "tails", project.folder / "tails")
    shutil.copytree(second / "results", results)
    stored = read_replicates(results, "alternatives")
    assert len(stored) == 12 * 200 and not stored.isna().any(axis=None)
    project.run("redraw")
    assert "0.05" in (project.folder / "results/redrawn/report.html").read_text()

    project.run("tails_powers")
    for name in "powers.csv", "powers.tex":
        assert (results / "tables" / name).read_text() == (
            second / "results/tables" / name
        ).read_text()
    pd.testing.assert_frame_equal(read_replicates(results, "alternatives"), stored)


def test_a_competitor_gets_the_samples_and_the_stream_of_the_second_release(new_project):
    project = new_project()
    shutil.copy(HERE / "744bfdd/rival.py", project.folder)
    competitor = '{experiments: {biased_sampling: {competitors: {noisy: "rival:noisy"}}}}'
    project.run("woodroofe_sun_biased_sampling", woodroofe_sun=competitor)
    table = project.folder / "results/smoke/woodroofe_sun/tables/biased_sampling.csv"
    rows = (HERE / "744bfdd/competitor.csv").read_text().splitlines()
    assert len(rows) > 1 and {*rows} <= {*table.read_text().splitlines()}


def test_the_files_and_their_columns(root):
    """The reference has what is planned, and the plan has a PDF for each figure."""
    reference, pipeline = root / "results/reference", checked({}, thorough=False)
    planned = {
        str(p.relative_to(pipeline.folder))
        for s in pipeline.steps
        for p in s.outputs
        if p.is_relative_to(pipeline.folder)
    }
    assert not lost(files=surface["files"](reference))
    names = {line.split()[0] for line in released("files")}
    assert names | {name.replace(".png", ".pdf") for name in names} <= planned
