"""Which columns are read, what marks an event, and what is said of the rest."""

import numpy as np
import pytest

import majorant

TIMES, EVENTS = [5, 9, 13, 21, 34, 50], [1, 0, 1, 1, 0, 1]
COSTS = [12.5, 40.25, 7.25, 88.75, 19.5, 3.5]


def table(**columns):
    return rows(",".join(columns), *columns.values())


def rows(header, *columns):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in zip(*columns))


def estimate(result):
    return result["points"][0]["estimate"]


def of_reading(result):
    return [warning for warning in result["warnings"] if "column" in warning]


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("id", [88, 12, 51, 7, 30, 2]),
        ("Patient ID", [88, 12, 51, 7, 30, 2]),
        ("invoice no", [88, 12, 51, 7, 30, 2]),
        ("Unnamed: 0", range(6)),
        ("Lfd. Nr.", range(1, 7)),
        ("näyte", range(1, 7)),
        ("voucher", [f"V-{i}" for i in range(6)]),
        ("date", [f"2024-01-{i + 10}" for i in range(6)]),
    ],
)
def test_an_id_is_no_candidate(run, name, other):
    for text in rows(f"{name},v", other, COSTS), rows(f"v,{name}", COSTS, other):
        result = run("mean", text)
        assert (result["mean"], result["unread"]) == (pytest.approx(np.mean(COSTS)), [name])
        assert not result["warnings"]


@pytest.mark.parametrize(
    "cells",
    [["<5", "7", ">9"], ["ND", "ND", "0.4"], ["0-4", "5-9", "10+"], ["3 kg", "4 lb", "1 g"]],
)
def test_a_column_that_cannot_be_parsed_is_not_passed_over_in_silence(run, cells):
    assert "say --column v" in run("mean", table(depth=[4, 9, 2], v=cells))["warnings"][0]
    assert "column 'v'" in run("mean", table(id=[4, 9, 2], v=cells))


def test_values_that_run_from_one_are_no_row_numbers_beside_counts(run):
    assert "choose with" in run("mean", table(grade=range(1, 7), pupils=[9, 30, 12, 4, 2, 1]))
    assert run("mean", table(name="abcdef", x=range(1, 7)))["mean"] == 3.5


@pytest.mark.parametrize(
    ("name", "event", "none", "advice"),
    [
        ("status", "dead", "alive", None),
        ("OS_STATUS", "1:DECEASED", "0:LIVING", None),
        ("state", "Failed", "Suspended", None),
        ("estado", "muerto", "vivo", None),
        ("Ausfall", "ja", "nein", None),
        ("uncensored", 1, 0, None),
        ("status (0=alive)", 1, 0, None),
        ("censored", "no", "yes", "--event no"),
        ("isCensored", "False", "True", "--event False"),
        ("zensiert", 0, 1, "--event 0"),
        ("in_service", "N", "Y", "--event N"),
        ("event_free", 0, 1, "--event 0"),
        ("status (1=censored)", 0, 1, "--event 0"),
        ("cens", 1, 0, "--event 1"),
        ("retained_flag", 0, 1, "--event 0"),
        ("event_censor", 0, 1, "--event 0"),
        ("status", "F", "N", "--event F"),
        ("toimii", 0, 1, "--event 0"),
        ("status", "2.0", "1.0", "--event 2.0"),
        ("status", "D", "C", "--event D"),
    ],
)
def test_codings_of_an_event(run, follow, name, event, none, advice):
    flags = [event if each else none for each in EVENTS]
    for text in rows(f"days,{name}", TIMES, flags), rows(f"{name},days", flags, TIMES):
        result = follow("hazard --at 20", text, advice) if advice else run("hazard --at 20", text)
        assert estimate(result) == majorant.monotone_hazard(TIMES, EVENTS)(20)
        assert f"Took '{event}' in column '{name}' for an event: 4 of 6." in result["notes"]
        assert result["events"] == 4 and not of_reading(result)


def test_a_status_that_is_doubtful(run):
    text = table(time=TIMES, status=[1, 0, 2, 1, 0, 1])
    assert "--event" in run("hazard", text)
    assert "no row has '7'" in run("hazard --event 7", text)
    assert run("hazard --event 1 --event 2", text)["events"] == 4
    assert "'0', '2' all count as no event" in run("hazard --event 1", text)["warnings"][0]
    assert "--missing" in run("hazard --event 1", text.replace(",2\n", ",NA\n"))
    assert "--event" in run("hazard", table(t=[1, 2], status=["failed", "left censored"]))
    assert "taken for the status" in of_reading(run("hazard", table(time=TIMES, sex=EVENTS)))[0]


@pytest.mark.parametrize("name", ["qty", "Anzahl", "n", "Number in State", "weight"])
def test_frequencies_stand_for_repeated_rows(follow, name):
    sizes = [1, 20, 3, 0, 45, 2]
    advice = f"--frequency '{name}'" if " " in name else f"--frequency {name}"
    result = follow("hazard --at 20", rows(f"time,{name},status", TIMES, sizes, EVENTS), advice)
    fit = majorant.monotone_hazard(np.repeat(TIMES, sizes), np.repeat(EVENTS, sizes))
    assert (result["n"], result["events"], estimate(result)) == (71, 6, fit(20))
    result = follow("mean --column v", rows(f"v,{name}", TIMES, sizes), advice)
    assert result["mean"] == pytest.approx(np.average(TIMES, weights=sizes))


@pytest.mark.parametrize(
    ("sizes", "complaint"),
    [([1, 2.5], "row 3, column 'n' is 2.5"), ([1, -2], "negative"), ([1, 10**12], "50,000,000")],
)
def test_bad_frequencies(run, sizes, complaint):
    assert complaint in run("mean --frequency n", table(x=[1, 2], n=sizes))


def test_an_error_names_the_row_that_was_repeated(run):
    assert "row 3, column 'x'" in run("mean --frequency n", table(x=[1, -2, 3], n=[5, 2, 1]))


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (table(age=[1, 2], pos=[0, 1], examined=[10, 12]), None),
        (table(neg=[10, 11], age=[1, 2], pos=[0, 1]), None),
        (table(age=[1, 2], pos=[0, 1], neg=[10, 11], total=[10, 12]) + "Total,1,21,22\n", None),
        (table(age=[1, 2], pos=[0, 1], N=[10, 12]), "--trials N"),
        (table(age=[1, 2, 2], status=[0, 1, 0], total=[10, 1, 11]), "--frequency total"),
        (table(age=[1, 2, 2], result="-+-", count=[10, 1, 11]), "--frequency count"),
    ],
)
def test_grouped_current_status(run, follow, text, advice):
    command = "current-status --at 2"
    result = follow(command, text, advice) if advice else run(command, text)
    assert (result["n"], result["events"], estimate(result)) == (22, 1, pytest.approx(1 / 12))


def test_selecting_rows(run):
    text = table(lab=["x"] * 1200 + ["y"] * 3, v=[1.5] * 1200 + [4, 5, 9])
    assert run("mean --where lab=x", text)["n"] == 1200
    assert run("mean --where LAB=Y", text)["mean"] == run("mean --where lab!=x", text)["mean"] == 6
    assert run("mean --where lab=x --where lab=y", text)["n"] == 1203
    assert "no row has 'z'" in run("mean --where lab=z", text)
    assert "COLUMN=VALUE" in run("mean --where v>2", text)


def test_selecting_one_beside_a_thousand(run):
    text = table(dose=[1, 1, 10, '"1,000"'], v=[2, 4, 7, 50])
    assert "'1', '1,000'" in run("mean --where dose=1", text)["warnings"][0]
    result = run("mean --where dose=1", text.replace("1,000", "1000"))
    assert result["mean"] == 3 and not result["warnings"]


def test_selecting_one_where_the_column_may_have_only_a_thousand(run):
    text = table(dose=["1.000", "1.000", 0], v=[2, 4, 7])
    by_one, as_written = run("mean --where dose=1", text), run("mean --where dose=1.000", text)
    assert by_one["mean"] == as_written["mean"] == 3
    assert "'1', '1.000'" in by_one["warnings"][0] and not as_written["warnings"]


@pytest.mark.parametrize("start", ["", "--start began", "--start 2024-01-01"])
def test_dates_of_entry_beside_numbers_are_refused(run, start):
    text = table(time=TIMES, status=EVENTS, began=[1] * 6, seen=["2024-01-02"] * 6)
    assert "is a date, but column 'time' holds numbers" in run(f"hazard --entry seen {start}", text)


def test_columns_that_change_nothing_raise_no_warning(run):
    text = table(id=range(6), time=TIMES, status=EVENTS, age=[61, 45, 70, 52, 38, 66], lab="aaaaaa")
    result = run("hazard", text)
    assert result["unread"] == ["id", "age", "lab"] and not of_reading(result)
    assert not of_reading(run("aging --resamples 9", table(time=TIMES, status=[1] * 6)))


@pytest.mark.parametrize(
    ("name", "flags"),
    [("status", EVENTS), ("censored", [1] * 6), ("susp", ["", "x"] * 3)],
)
def test_aging_doubts_a_censoring_flag(run, name, flags):
    result = run("aging --resamples 9", rows(f"t,{name}", TIMES, flags))
    assert f"--observed {name}" in of_reading(result)[0]


def test_lifetimes_between_dates(run, follow):
    began = np.datetime64("2024-01-20") + np.arange(6)
    ended = [f"{day:%d/%m/%Y}" for day in (began + TIMES).tolist()]
    text = table(fitted=began, removed=ended, status=EVENTS)
    result = follow("hazard --at 20 --times removed", text, "--start fitted")
    assert estimate(result) == majorant.monotone_hazard(TIMES, EVENTS)(20)
    assert run("mean --column removed --start fitted", text)["mean"] == np.mean(TIMES)
    assert run("mean --column removed --start 2024-01-20", text)["mean"] == np.mean(TIMES) + 2.5
    assert "before its --start" in run("hazard --times fitted --start removed", text)
    running = text.replace(ended[4], "")
    assert "--blank DATE" in run("hazard --start fitted", running)["warnings"][0]
    filled = run("hazard --at 20 --start fitted --blank 2024-02-27", running)
    assert filled["points"] == result["points"]


def test_which_column_is_the_predictor(run, follow):
    dates = [f"2024-0{month}-01" for month in range(1, 7)]
    (point,) = run("regression --at 2024-02-01", table(wear=COSTS, seen=dates))["points"]
    assert (point["date"], point["estimate"]) == ("2024-02-01", 23.75)
    text = table(growth=COSTS, dose=range(1, 7))
    assert estimate(follow("regression --at 2", text, "--x dose --y growth")) == 23.75
    assert estimate(run("regression --at 2", table(id=TIMES, a=range(1, 7), b=COSTS))) == 23.75


def test_counts_of_each_visit_in_any_order(run, follow):
    who, weeks = "ababa", [4, 1, 1, 3, 2]
    expected = run("panel-count", table(id=who, week=weeks, events=[6, 1, 3, 3, 5]))["points"]
    text = table(events=[1, 1, 3, 2, 2], week=weeks, patient=who)
    assert follow("panel-count", text, "--increments")["points"] == expected


def test_blank_cells_that_mean_something(follow):
    assert follow("mean", "taint\n\n\n0.5\n\n\n1\n", "--blank 0")["mean"] == 0.25
    text = table(id=["a", "", "b", ""], time=[1, 2, 1, 3], count=[0, 3, 1, 2])
    assert estimate(follow("panel-count --at 3", text, "--blank above")) == 2.5
