"""What is printed: the finding, then the figures, then the notes."""

import re

import numpy as np
import pandas as pd
import pytest

import majorant
from majorant.datasets.sources import path_of

COAL = path_of("coal_corrected").read_text()
AGES, POSITIVES, TESTED = [5, 15, 25, 35], [2, 9, 14, 19], [20] * 4
SURVEY = "age,positive,tested\n" + "".join(f"{a},{k},20\n" for a, k in zip(AGES, POSITIVES))
FIT = majorant.current_status(AGES, POSITIVES, trials=TESTED)


def column(values):
    return "v\n" + "".join(f"{value}\n" for value in values)


def finding(text):
    return text.partition("\n\n")[0]


def test_the_order_of_the_parts(say):
    said, figures, notes = say("mean --column v", "v,count\n1,3\n2,1\n6,2\n").split("\n\n")
    bound = majorant.mean_lower_bound([1, 2, 6])
    assert said == (
        f"The mean of v is at least {bound:.6g}, with 95% confidence. See the warning below."
    )
    assert figures.startswith("n = 3, from column 'v'.\nSample mean 3;")
    assert re.fullmatch(r"Not read: column 'count'\.\nWarning: .*\n", notes)


def test_mean_tests_only_when_asked_but_json_keeps_its_keys(say, run):
    text = column([1, 2, 6])
    assert "p =" not in say("mean", text)
    assert "no evidence at the 5% level that it is above 2.5" in finding(
        say("mean --popmean 2.5", text)
    )
    assert run("mean", text)["pvalue"] == majorant.mean_test([1, 2, 6], 1).pvalue


@pytest.mark.parametrize("advice", ["--alternative two-sided", "--alternative decreasing"])
def test_a_falling_rate_gets_a_hint(say, advice):
    command = "trend --intervals --resamples 999"
    said = finding(say(command, COAL))
    assert "It appears to be decreasing" in said and advice in said
    assert "is evidence that the rate of events is decreasing" in say(f"{command} {advice}", COAL)


def test_a_density_that_leans_the_other_way_gets_a_hint(say):
    text = column(np.random.default_rng(1).beta(3, 1, 60))
    assert "--alternative increasing" in finding(say("uniformity --resamples 99", text))
    assert "is evidence" in say("uniformity --resamples 99 --alternative increasing", text)


def test_a_constant_rate_gets_no_hint(say):
    assert "--alternative" not in say("trend --resamples 99", column(np.arange(1, 40) ** 1.001))


def test_the_note_on_crows_test(say, run):
    command, text = "trend --end 100 --alternative decreasing", column([1.5, 4.25, 9.1, 30.7])
    assert "--statistic crow" in say(f"{command} --statistic Z", text)
    expected = -2 * np.log(np.array([1.5, 4.25, 9.1, 30.7]) / 100).sum()
    assert run(f"{command} --statistic crow", text)["statistic"] == pytest.approx(expected)


def test_aging_locates_only_a_change_that_it_found_or_is_asked_for(say, run):
    command = "aging --alternative nwue-nbue --resamples 99"
    said = say(command, COAL)
    assert "not exponential" in said and "do not show that aging changes direction" in said
    assert "at time" not in said and "Warning" not in said and "--interval bootstrap" in said
    time = run(command, COAL)["time"]
    asked = say(f"{command} --interval bootstrap", COAL)
    assert f"If there is a change, it is at time {time:.5g}" in asked and "intervals" in asked

    lifetimes = np.random.default_rng(1).lognormal(size=2000)
    time = majorant.aging_transition(lifetimes).time
    said = say("aging --resamples 99", column(lifetimes))
    assert f"aging changes at about time {time:.5g}" in finding(said) and "intervals" in said


def test_aging_hints_at_the_other_alternative(say):
    rng = np.random.default_rng(1)
    text = column(rng.gamma(4, size=500) * np.repeat([1, 8], [400, 100]))
    command = "aging --p0 0.5 --resamples 99 --interval none"
    assert "--alternative nbue-nwue" in finding(say(f"{command} --alternative nwue-nbue", text))
    assert "is evidence" in say(f"{command} --alternative nbue-nwue", text)


def test_the_band(run, tmp_path):
    low, high = FIT.confidence_band(0.9)
    plot = str(tmp_path / "band.png")
    result = run(
        "current-status --band --level 0.9 --at 1 --at 15 --at 20 --at 50", SURVEY, "--plot", plot
    )
    assert result["band"] == {"times": AGES, "low": low.tolist(), "high": high.tolist()}
    at_points = [(point["band_low"], point["band_high"]) for point in result["points"]]
    assert at_points == [(0, high[0]), (low[1], high[1]), (low[1], high[2]), (low[3], 1)]
    assert "--band needs binomial or Poisson counts" in run("hazard --band", COAL)


def test_the_band_of_a_falling_rate(run):
    result = run("regression --exposure e --decreasing --band --at 1.5", "x,y,e\n1,30,9\n2,4,7\n")
    fit = majorant.monotone_regression([1, 2], [30, 4], exposure=[9, 7], increasing=False)
    low, high = fit.confidence_band()
    (point,) = result["points"]
    assert (point["band_low"], point["band_high"]) == (low[1], high[0])


def test_inverse_intervals(run):
    result = run("current-status --inverse 0.5 --inverse 0.99", SURVEY)
    low, high = FIT.inverse_interval(0.5)
    assert result["inverse"][0] == {"value": 0.5, "low": low, "high": high}
    assert result["inverse"][1]["high"] == "inf"
    assert f"reaches 0.5 between age = {low:g} and {high:g}" in result["finding"]


def test_the_table(run, tmp_path):
    run("current-status", SURVEY, "--table", str(tmp_path / "fit.csv"))
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "fit.csv"), FIT.to_frame())
    assert "overwrite" in run("current-status", SURVEY, "--table", str(tmp_path / "input"))
    assert (tmp_path / "input").read_text() == SURVEY


def test_the_note_on_rounded_ages(run):
    assert re.search(
        "--rounding 10.*--rounding-mode down", str(run("current-status", SURVEY)["notes"])
    )
    result = run("current-status --rounding 10 --rounding-mode down --at 22", SURVEY)
    fit = majorant.current_status(AGES, POSITIVES, trials=TESTED, rounding=10, rounding_mode="down")
    (point,) = result["points"]
    assert (point["low"], point["high"]) == fit.confidence_interval(22)
