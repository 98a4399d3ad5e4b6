"""A right answer comes with no warning about columns."""

import os
from pathlib import Path

import numpy as np
import pytest

from majorant.datasets.sources import COLUMNS, SHIPPED, path_of

SAMPLE_COMMANDS = [
    "mean",
    "aging --resamples 9",
    "density",
    "fit --shape log-concave",
    "shape --shape decreasing --resamples 9",
    "uniformity --cdf expon,0,100 --resamples 9",
]
TREND = "trend --resamples 9"


def of_sample(*options):
    return [f"{command} {each}" for command in SAMPLE_COMMANDS for each in options]


RIGHT_CALLS = {
    "coal_corrected": [*of_sample(""), f"{TREND} --intervals", "hazard"],
    "coal": [*of_sample(""), "hazard"],
    "medical_expenses": ["mean", "mean --popmean 150"],
    "reliability": [*of_sample(""), "hazard"],
    "heart": [
        *of_sample("--column age", "--column t5", "--column time --where status=1"),
        "hazard --decreasing",
        "hazard --times time --observed status",
        "regression --x age --y t5",
    ],
    "aircraft": [
        *of_sample("--column interval_hours", "--column interval_hours --where aircraft=7917"),
        f"{TREND} --column interval_hours --intervals --systems aircraft",
        f"{TREND} --column interval_hours --intervals --systems equipment",
        f"{TREND} --column interval_hours --intervals --where aircraft=7909",
        "hazard --times interval_hours --all-failed",
        "regression --x failure --y interval_hours",
    ],
    "hepatitis_a": ["current-status", "current-status --rounding 1 --rounding-mode down --band"],
    "rubella": ["current-status", "current-status --inverse 0.5"],
    "guinea_pigs": [
        *of_sample("--column days", "--where regimen=4.3", "--where regimen=5.5"),
        "hazard --where regimen=4.3",
        "hazard --times days --all-failed",
        "regression --x regimen --y days --decreasing",
    ],
    "hospital_stay": of_sample(
        "--column lengthofstay --where substancedependence=1",
        "--column lengthofstay --where dialysisrenalendstage=1",
    ),
}


def table(columns):
    rows = [columns, *zip(*columns.values())]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def content_of(name):
    if name == "hospital_stay":  # Invented, with the real file's columns.
        rng = np.random.default_rng(0)
        values = rng.integers(1, 12, 200), *rng.integers(0, 2, (2, 200))
        return table(dict(zip(COLUMNS[name], values)))
    path = path_of(name, Path(os.environ.get("MAJORANT_DATA_DIR", "data")))
    if not path.exists():
        pytest.skip(f"{name} has not been downloaded")
    return path.read_bytes()


@pytest.mark.parametrize("name", [*SHIPPED, *COLUMNS])
def test_the_real_data_sets(run, about_columns, name):
    content = content_of(name)
    for command in RIGHT_CALLS[name]:
        if "7917" in command and command.startswith(("aging", "shape")):
            continue  # Two values are too few for these.
        assert not about_columns(run(command, content)), command


YES_OR_NO = (
    "radio bicycle fridge phone well bednet smoker vaccinated pregnant working active healthy "
    "insured diabetes married urban"
)
SMALL_COUNTS = (
    "children n_children household_size rooms goats hens visits parity number_of_siblings w1 n2 "
    "units education"
)
MEASURES = "weight height bmi income score baseline_score start_weight hb sd temperature distance"
GROUPS = "sex arm site region job marital_status smoking_status treatment village type"


def with_fifty_covariates(columns):
    rng, n = np.random.default_rng(1), 150
    covariates = {name: rng.integers(0, 2, n) for name in YES_OR_NO.split()}
    covariates |= {name: rng.poisson(2, n) for name in SMALL_COUNTS.split()}
    covariates |= {name: rng.gamma(9, 5, n).round(1) for name in MEASURES.split()}
    covariates |= {name: rng.integers(1, 4, n) for name in GROUPS.split()}
    assert len(covariates) == 50
    return table({name: make(rng, n) for name, make in columns.items()} | covariates)


def times(rng, n):
    return rng.exponential(40, n).round(3)


def flags(rng, n):
    return rng.integers(0, 2, n)


@pytest.mark.parametrize(
    ("command", "columns"),
    [
        *((f"{command} --column v", {"v": times}) for command in SAMPLE_COMMANDS),
        ("mean --column income", {"time": times, "status": flags}),
        ("current-status", {"age": times, "positive": flags}),
        ("current-status", {"age": times, "seropositive": flags}),
        ("current-status --times a --status igg", {"a": times, "igg": flags}),
        ("hazard", {"time": times, "status": flags}),
        ("hazard", {"time": times, "died": flags}),
        ("regression", {"x": times, "y": times}),
        (f"{TREND} --column t", {"t": lambda rng, n: times(rng, n).cumsum()}),
        (
            "panel-count",
            {"id": lambda _, n: range(n), "time": times, "count": lambda rng, n: rng.poisson(3, n)},
        ),
    ],
)
def test_fifty_covariates_get_one_note(run, about_columns, command, columns):
    result = run(command, with_fifty_covariates(columns))
    assert not about_columns(result) and len(result["unread"]) >= 49
    (note,) = (note for note in result["notes"] if note.startswith("Not read"))
    assert all(repr(name) in note for name in result["unread"])


def test_a_plainly_named_column_among_them_still_gets_its_warning(run, about_columns):
    columns = {"time": times, "status": flags, "count": lambda rng, n: rng.integers(1, 9, n)}
    (warning,) = about_columns(run("hazard", with_fifty_covariates(columns)))
    assert "--frequency count" in warning


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("mean --column height", "height,weight|171,70|158,52|183,91"),
        ("mean --column total", "sku,qty,total|a,2,9.5|b,1,4|c,7,30.25"),
        ("mean --column line_value", "quantity,line_value|2,9.5|1,4|7,30.25"),
        ("mean --column v", "n,v|1,7|2,4|3,9|4,2|5,8"),
        ("mean --column v", "v,kpl|1,20|2,1|3,1|4,1"),
        ("aging --column t --resamples 9", "t,rikki|5.5,1|9.1,0|13.7,1|21.2,0"),
        ("hazard", "time,status,a|5.5,1,1.5|9.1,0,2|13.7,1,7.2|21.2,1,3"),
        ("hazard", "time,event,censored|5.5,1,0|9.1,0,1|13.7,1,0|21.2,1,0"),
    ],
)
def test_values_alone_suggest_nothing(run, about_columns, command, text):
    assert not about_columns(run(command, text.replace("|", "\n")))


@pytest.mark.parametrize(
    ("command", "text", "warning"),
    [
        ("mean --column v", "v,k,sampling weight|1,a,0.5|2,b,1.5", "this command cannot"),
        ("hazard", "time,status,censored|1.5,1,4|2.5,1,0|4.1,0,7", "rows of their own"),
        ("hazard", "1.5,1|2.5,0|4.1,1", "taken for the status"),
        ("hazard", "time,x|1.5,dead|2.5,alive|4.1,dead", "taken for the status"),
        ("hazard", "time,coating present|1.5,1|2.5,0|4.1,1", "taken for the status"),
        ("hazard", "time,er_positive|1.5,1|2.5,0|4.1,1", "taken for the status"),
        ("current-status", "age,marital status|1.5,1|2.5,0|4.1,1", "taken for the status"),
    ],
)
def test_what_still_gets_a_warning(run, about_columns, command, text, warning):
    (said,) = about_columns(run(command, text.replace("|", "\n")))
    assert warning in said


@pytest.mark.parametrize(
    "text",
    [
        "hours|1.5|2.25|4|7.5|9",
        "1.5|2.25|4|7.5|9",
        "1.5 2.25 4 7.5 9",
        "hours|1,5|2,25|4|7,5|9",
        "id,hours|11,1.5|12,2.25|13,4|14,7.5|15,9",
        "pump,hours|a,1.5|b,2.25|c,4|d,7.5|e,9",
        ",hours|0,1.5|1,2.25|2,4|3,7.5|4,9",
    ],
)
def test_lifetimes_with_nothing_that_could_be_a_status(run, about_columns, text):
    result = run("hazard --at 9 --rounding 0", text.replace("|", "\n"))
    assert result["events"] == result["n"] == 5 and not about_columns(result)
    assert result["points"][0]["estimate"] == pytest.approx(1 / 1.5)


@pytest.mark.parametrize("other", ["2024-01-05", "bearing"])
def test_a_column_that_is_filled_in_some_rows_could_be_a_status(run, other):
    text = f"hours,k\n1.5,{other}\n2.25,\n4,\n7.5,\n9,\n"
    result = run("hazard", text)
    assert isinstance(result, str) or result["warnings"]
