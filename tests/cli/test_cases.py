"""Ordinary files that are easy to misread. Their contents are invented, and the right values are
model-computed: by formula, by SciPy, or by the library on data that were recoded."""

from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"
COST, HAZARD = {"n": 8, "mean": 32.281}, {"n": 40, "estimate": 0.015859}
RATE = {"estimate": 0.003014}
ALL_FAILED = {"events": 24, "estimates": pytest.approx([0.002837, 0.003270, 0.003596], abs=1e-6)}
LAPLACE = "--statistic L --method asymptotic"

# The command, any advice that it must give, and what it prints with that advice.
ANSWERS = [
    ("mean id_text.csv", None, COST),
    ("mean dollar.csv", None, COST),
    ("mean dur.csv", None, COST),
    ("mean total_cost.csv", None, COST),
    ("mean f_sum.xlsx", None, COST),
    ("mean pd_series_noidx.csv", None, COST),
    ("mean id_pct.csv", None, {"mean": 0.32281}),
    ("mean pct.csv", None, {"mean": 0.32281}),
    ("mean subtotal.csv", None, {"n": 6, "mean": 28.375}),
    ("mean subtotal.csv --skip-footer 1", None, {"n": 6, "mean": 28.375}),
    ("mean filtered.xlsx", None, {"n": 4, "mean": 24.938}),
    ("mean calc.ods", None, {"n": 4, "mean": 36.938}),
    ("mean acct.csv", None, {"n": 8, "mean": 8}),
    ("mean taints_blank.csv --maximum 1", "--blank 0", {"n": 60, "upper_bound": 0.0898}),
    ("hazard adtte.csv --at 80", "--event 0", HAZARD),
    ("hazard censored.csv --at 80", "--event 0", HAZARD),
    ("hazard censored.csv --at 80 --observed censored", "--event 0", HAZARD),
    ("hazard alive.csv --at 80", "--event FALSE", HAZARD),
    ("hazard haz12.csv --at 80", "--event 2", HAZARD),
    ("hazard st_FS.csv --at 80", "--event F", HAZARD),
    ("hazard st_dead.csv --at 80", None, HAZARD | {"events": 26}),
    ("hazard r_table2.txt --at 80", None, HAZARD),
    ("hazard haz.csv.gz --at 80", None, HAZARD),
    ("hazard allF.csv --at 80", "--event F", {"estimate": 0.01903}),
    (
        "hazard xcn.csv --at 400 --rounding 0",
        "--frequency quantity",
        {"n": 500, "estimate": 6.06e-5},
    ),
    ("hazard trunc.csv --at 75", "--entry entry", {"estimate": pytest.approx(0.102, abs=0.02)}),
    ("hazard group.csv --at 80 --where arm=A", None, {"estimate": 0.00995}),
    ("hazard group.csv --at 80 --where arm=B", None, {"estimate": 0.000397}),
    ("hazard hz_dates.csv --times removed", "--start installed", {"n": 10, "at": 489}),
    ("current-status sero_rare.csv --at 35", None, {"n": 356, "estimate": 0.00746}),
    ("current-status sero_posneg.csv --at 15", None, {"n": 200, "estimate": 10 / 50}),
    ("current-status sero_zero.csv --at 3", None, {"n": 57, "estimate": 2 / 14}),
    ("regression y_first.csv", None, {"columns": {"x": "dose", "y": "y_response"}}),
    ("regression pd_np.csv", None, {"n": 8}),
    ("regression weights.csv --at 2", "--weights weight", {"estimate": 0.2026}),
    ("regression reg_dates.csv --at 2024-03-05", None, {"estimate": (40 + 7.25) / 2}),
    ("regression falling.csv --at 8.25", "--decreasing", {"estimate": 40.6}),
    ("panel-count panel_merged.xlsx --at 12", None, {"n": 12, "estimate": 6}),
    ("panel-count panel_incr.csv --at 12", "--increments", {"n": 20, "estimate": 6}),
    ("fit hist.csv --shape decreasing --column value --at 1", "--frequency count", {"pdf": 0.543}),
    ("regression counts_exposure.csv --x age --y cases --at 50", "--exposure person_years", RATE),
    ("hazard covariate_as_status.csv", "--all-failed", ALL_FAILED),
    ("hazard all_failed.csv", None, ALL_FAILED),
    ("mean stock_lines.csv --column line_value", None, {"lower_bound": 397.80}),
    (
        "trend gaps_beside_times.csv --column FT --alternative decreasing",
        None,
        {"pvalue": pytest.approx(0.0007, abs=0.0006)},
    ),
    ("current-status many_covariates.csv --at 35", None, {"n": 120, "estimate": 6 / 11}),
    ("trend log_with_cost.csv", None, {"n": 28, "columns": {"times": "date"}}),
    ("density pvals.csv", None, {"n": 80}),
    ("trend tbf_worsening.csv", "--intervals", {"pvalue": pytest.approx(0.0132, abs=0.004)}),
    (
        "trend growth2.csv --end 1500 --alternative decreasing --statistic crow",
        None,
        {"statistic": 53.46, "pvalue": 6.96e-5},
    ),
    (
        f"trend fleet.csv --column time --alternative decreasing {LAPLACE}",
        "--systems id",
        {"n": 56, "systems": 10, "statistic": 0.5412},
    ),
    # L is 1/2 + U / sqrt(12 n) for the grouped Laplace U, but for the spreading within periods.
    (
        f"trend monthly.csv --column date {LAPLACE}",
        "--frequency failures",
        {"n": 67, "statistic": pytest.approx(0.5 + 5.98 / (12 * 67) ** 0.5, abs=0.01)},
    ),
    (
        f"trend weekly.csv --column FC --alternative decreasing {LAPLACE}",
        "--column T --frequency FC",
        {"n": 61, "statistic": pytest.approx(0.5 + 5.86 / (12 * 61) ** 0.5, abs=0.01)},
    ),
]
CAUSES = [
    ("mean unit_first.csv", "row 2, column 'hours': '12.5 hrs' has a unit"),
    ("mean acct.csv --missing -", "a dash is 0"),
    ("mean taints_neg.csv --maximum 1", "must not be negative, but the value in row 60"),
    ("current-status mice_lu.csv", "interval (l, u)"),
    ("current-status sero_bands.csv", "'0-4' is a band"),
    ("aging st_FS.csv --resamples 19", "may mark censored values"),
]
LIMITS = [("regression binary.csv --at .1 --at .95", 1), ("regression counts.csv --at .1", 100)]


def split(line):
    command, name, *options = line.split()
    return " ".join([command, *options]), (CASES / name).read_bytes()


@pytest.mark.parametrize(("line", "advice", "expected"), ANSWERS, ids=[a[0] for a in ANSWERS])
def test_the_right_value(run, follow, line, advice, expected):
    result = follow(*split(line), advice) if advice else run(*split(line))
    if "points" in result:
        result["estimates"] = [point.get("estimate") for point in result["points"]]
        result |= result["points"][0]
    for key, value in expected.items():
        assert result[key] == (pytest.approx(value, 2e-3) if type(value) is float else value)


@pytest.mark.parametrize(
    "line",
    [
        "hazard all_failed.csv",
        "hazard covariate_as_status.csv --all-failed",
        "mean stock_lines.csv --column line_value",
        "trend gaps_beside_times.csv --column FT --alternative decreasing",
        "current-status many_covariates.csv",
        "trend log_with_cost.csv",
        "hazard group.csv",
    ],
)
def test_a_right_answer_has_no_warning_of_columns_and_at_most_one_note(run, about_columns, line):
    result = run(*split(line))
    assert not about_columns(result)
    assert sum(note.startswith("Not read") for note in result["notes"]) == bool(result["unread"])


def test_lifetimes_alone_are_said_to_be_uncensored(say):
    assert "none was censored" in say(*split("hazard all_failed.csv"))


@pytest.mark.parametrize("family", ["poisson", "gaussian"])
def test_counts_that_are_given_as_rates(follow, family):
    command, content = split("regression counts_exposure.csv --x age --y cases --at 50")
    result = follow(
        f"{command} --family {family} --weights person_years",
        content,
        "--exposure person_years in place of --weights",
        then=f"{command} --family {family} --exposure person_years",
    )
    assert result["points"][0]["estimate"] == pytest.approx(RATE["estimate"], abs=1e-6)


@pytest.mark.parametrize(("line", "cause"), CAUSES)
def test_a_message_that_names_the_cause(run, line, cause):
    result = run(*split(line))
    assert cause in (result if isinstance(result, str) else " ".join(result["warnings"]))


@pytest.mark.parametrize(("line", "most"), LIMITS)
def test_limits_stay_among_the_possible_values(run, line, most):
    family = "binomial" if most == 1 else "poisson"
    points = run(*split(line))["points"] + run(*split(f"{line} --family {family}"))["points"]
    for point in points:
        assert 0 <= point["low"] <= point["estimate"] <= point["high"] <= most


def test_every_file_is_tried():
    tried = {case[0].split()[1] for case in ANSWERS + CAUSES + LIMITS}
    assert tried | {"book.xls"} == {path.name for path in CASES.iterdir()}
