"""Calls that the first release answered rightly, and that a stricter reader might refuse."""

import pytest

import majorant

TIMES, EVENTS = [5.5, 9.1, 13.7, 21.2, 34.9, 50.3], [1, 0, 1, 1, 0, 1]
MODELS = {"hazard": majorant.monotone_hazard, "current-status": majorant.current_status}


def rows(header, *columns):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in zip(*columns))


def estimate(result):
    return result["points"][0]["estimate"]


@pytest.mark.parametrize("command", MODELS)
@pytest.mark.parametrize(
    "name", ["cens", "cen", "lost", "passed", "withdrawn", "negative", "treated", "type", "id"]
)
def test_a_status_that_could_go_either_way(run, about_columns, command, name):
    result = run(f"{command} --at 20", rows(f"time,{name}", TIMES, EVENTS))
    assert estimate(result) == MODELS[command](TIMES, EVENTS)(20)
    (warning,) = about_columns(result)
    assert "--event 0" in warning


@pytest.mark.parametrize(
    ("command", "options"),
    [("hazard", "--observed censored"), ("current-status", ""), ("current-status", "--status 2")],
)
def test_a_status_named_censored(run, about_columns, command, options):
    result = run(f"{command} --at 20 {options}", rows("time,censored", TIMES, EVENTS))
    assert estimate(result) == MODELS[command](TIMES, EVENTS)(20) and about_columns(result)


@pytest.mark.parametrize(
    ("command", "name"),
    [("hazard", "discharged_alive"), ("current-status --status survived", "survived")],
)
def test_survival_as_the_event(run, about_columns, command, name):
    result = run(f"{command} --at 20", rows(f"time,{name}", TIMES, EVENTS))
    assert estimate(result) == MODELS[command.split()[0]](TIMES, EVENTS)(20)
    (warning,) = about_columns(result)
    assert "--event 0" in warning


def test_counts_of_survivors_as_the_event(run):
    text = "dose,survived,n\n1,2,9\n2,3,4\n"
    result = run("current-status --status survived --trials n --at 2", text)
    assert estimate(result) == 0.75 and "--negatives survived" in result["warnings"][0]


def test_three_groups_with_no_header(run):
    assert estimate(run("current-status --trials 3 --at 2", "1,1,5\n2,3,6\n3,5,6\n")) == 0.5


@pytest.mark.parametrize("command", MODELS)
@pytest.mark.parametrize("remark", ["all fine", "total loss", "average"])
def test_a_status_that_is_by_chance_the_sum_of_those_above(run, command, remark):
    text = rows("time,status,remark", TIMES, EVENTS, ["", "", remark, "", "", ""])
    assert run(command, text)["n"] == 6


def test_a_status_that_is_always_false(run):
    result = run("current-status --at 20", rows("time,status", TIMES, "FFFFFF"))
    assert estimate(result) == 0 and "--event F" in result["warnings"][0]


def test_counts_of_an_event_that_sounds_like_none(run):
    result = run("current-status --status passed --trials n --at 2", "age,passed,n\n1,2,9\n2,3,4\n")
    assert estimate(result) == 0.75 and "--negatives passed" in result["warnings"][0]


@pytest.mark.parametrize(
    "text",
    [
        rows("age,tot", TIMES, EVENTS),
        rows("age,positive,total", TIMES, ["yes" if e else "no" for e in EVENTS], [3, 8, 4] * 2),
        rows("age,positive,total", TIMES, EVENTS, [1.125, 2.375, 0.625] * 2),
    ],
)
def test_a_column_that_only_sounds_like_the_trials(run, text):
    expected = majorant.current_status(TIMES, EVENTS)(20)
    assert estimate(run("current-status --at 20", text)) == expected


@pytest.mark.parametrize("other", ["0-4", "$12.50", "08:30", "12%", "2024-03"])
def test_plain_numbers_beside_a_column_that_was_once_text(run, other):
    assert run("mean", rows("k,v", [other] * 3, [1, 2, 6]))["mean"] == 3


def test_a_series_of_responses_by_their_ids(run):
    result = run("regression --at 2", rows("id,wear", [1, 2, 3, 4], [1.5, 2.5, 2, 7]))
    assert estimate(result) == 2.25 and "--x id" in result["warnings"][0]


@pytest.mark.parametrize("name", ["24hr", "30 day", "2.5 mg"])
@pytest.mark.parametrize("title", ["", "Results\n\n"])
def test_a_header_that_could_be_a_value(run, title, name):
    result = run("mean", f"{title}{name}\n1\n2\n6\n")
    assert result["mean"] == 3 and "--header-row" in result["warnings"][0]


@pytest.mark.parametrize(
    "text", ["v,grade\n1,good\n2,poor\n6,average\n", "k,v\na,1\nb,2\nSoma,6\n"]
)
def test_a_last_row_that_sounds_like_a_summary(run, text):
    result = run("mean", text)
    assert result["mean"] == 3 and "--skip-footer 1" in result["warnings"][0]
