"""What the report says of a reading on a seed that took no part in choosing it."""

import pytest

from majorant.report.readings import trials
from majorant.report.stored import read_study
from majorant.study.folder import find
from majorant.study.readings import readings_of


@pytest.fixture
def study(root):
    return read_study(find("woodroofe_sun"), root / "results/reference/woodroofe_sun")


def said(study):
    (trial,) = trials(study)
    return trial.on_another_seed


@pytest.mark.parametrize("name", ["woodroofe_sun", "chan_et_al"])
def test_each_of_our_readings_has_been_tried_on_another_seed(root, name):
    study = read_study(find(name), root / "results/reference" / name)
    seeds = {trial.reading.name: trial.kept.seed for trial in trials(study)}
    assert all(seeds[each.name] not in each.seeds_seen for each in readings_of(study.about))


def test_a_run_on_an_unseen_seed_is_its_own_trial(study):
    assert "In an earlier run on seed 3" in said(study)
    study.run["seed"] = 7
    assert said(study).startswith("On this run's seed, 7, which took no part")


def test_a_rule_that_does_not_fit_there_is_said_not_to(study):
    for row in study.other_seed:
        row["misfit"] = "4"
    assert "the rule does not fit" in said(study)


def test_a_kept_trial_of_other_rules_is_not_shown(study):
    del study.other_seed[0]
    assert "yet to be tried" in said(study)
