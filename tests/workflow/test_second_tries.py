"""What differs or fails in a user's study is tried again on fresh replicates, once."""

import shutil
from collections import Counter

import pandas as pd
import pytest

from majorant import read_replicates
from majorant.montecarlo.shards import Shard

STUDY = {
    "coins/config.yaml": """
        coins:
          experiments:
            tosses:
              grid: {p: [0.2, 0.5, 0.8]}
              replicates: {smoke: 400, quick: 400, paper: 400}
              block: 100
              cost: {seconds: 0.00001, bytes: 3}
        """,
    "coins/rules.smk": """
        study.simulate("toss", "tosses")
        study.tabulate("count_heads", "heads", shards=["tosses"])
        study.weigh(needs=["heads"])
        """,
    "coins/experiments.py": """
        def tosses(cell, rng, count):
            return {"head": rng.random(count) < cell["p"]}
        """,
    # It errs at p = .8 on the first try alone, as bad luck would.
    "coins/tables.py": """
        from majorant.study import rate

        def heads(inputs):
            for cell, outcomes in inputs.replicates("tosses"):
                is_unlucky = cell["p"] == 0.8 and not inputs.is_second_try
                yield dict(cell), rate(~outcomes["head"] if is_unlucky else outcomes["head"])
        """,
    "coins/claims.py": """
        from majorant.study import within

        def above_a_half(results, p):
            rows = results.read("heads").query("p == @p")
            return within(rows, low=0.5, evidence=f"{rows['estimate'].item():.4f}")

        def false(results):
            return above_a_half(results, 0.2)

        def unlucky(results):
            return above_a_half(results, 0.8)
        """,
    "coins/about.yaml": """
        tables: {heads: {title: Heads., rows: [p], paper_replicates: 1000}}
        claims:
          "false": {claim: A., criterion: B., source: Section 2}
          unlucky: {claim: C., criterion: D., ours: true}
        """,
    "coins/published/heads.csv": "p;published\n0,2;40%\n0,5;50%\n0,8;80%\n0,9;90%\n0,5;55%\n",
}


@pytest.fixture(scope="module")
def project(new_project):
    project = new_project(studies="./coins")
    project.write(STUDY)
    project.output = project.run()
    project.results = project.folder / "results/smoke"
    return project


def heads(project):
    return pd.read_csv(project.results / "coins/tables/heads.csv", dtype={"p": str}).set_index("p")


def test_both_tries_of_a_cell_are_shown(project):
    table = heads(project)
    assert list(table["verdict"]) == ["differs", "agrees", "agrees", "not comparable"]
    assert list(table["second_estimate"].notna()) == [True, False, True, False]
    assert table.loc["0.8", "estimate"] < 0.3 < 0.7 < table.loc["0.8", "second_estimate"]
    assert pd.read_csv(project.results / "scorecard.csv")["second_try"].item() == 1
    assert (project.results / "report.html").read_text().count("on fresh replicates.</li>") == 2


def test_both_tries_of_a_claim_are_shown(project):
    claims = pd.read_csv(project.results / "claims.csv", dtype=str)
    assert claims[["first_verdict", "second_verdict", "verdict"]].to_numpy().tolist() == [
        ["fails", "fails", "fails"],
        ["fails", "holds", "inconclusive"],
    ]
    assert (claims["source"][0], list(claims["whose"])) == ("Section 2", ["paper", "ours"])
    assert "the papers' claims are fails: 1\n" in project.output


def test_the_closing_summary_names_the_lines_that_were_not_judged(project):
    assert "heads.csv, line 5: p=0,9 matches no cell" in project.output
    assert "heads.csv, line 6: p=0.5 repeats line 3" in project.output


def test_no_other_cell_is_simulated_again(project):
    shards = project.results.glob("coins/shards/tosses/*/*.npz")
    cells = Counter(cell["p"] for path in shards for cell in Shard(path).header["cells"])
    assert cells[0.5] == 1 < cells[0.2]


def test_a_finished_run_is_not_tried_again(project):
    assert not project.done()


def test_the_fresh_replicates_are_those_that_follow_the_first(project):
    shutil.rmtree(project.folder / "coins/published")
    project.run("coins_heads", replicate_factor=2, results_dir="longer")
    tosses = read_replicates(project.folder / "longer/smoke/coins", "tosses").query("p == 0.2")
    first, second = tosses.groupby(tosses["replicate"] >= 400)["head"].mean()
    table = heads(project)
    assert list(table.loc["0.2", ["estimate", "second_estimate"]]) == pytest.approx([first, second])
    claims = pd.read_csv(project.results / "claims.csv")
    assert list(claims.loc[0, ["evidence", "second_evidence"]]) == pytest.approx([first, second])
