"""Logs of events: several systems, counts by period, and columns that are no times."""

import pytest

import majorant

TIMES, SYSTEMS, ENDS = [3.5, 41.2, 260.7, 8.1, 95.3], "aaabb", {"a": 900, "b": 400}
CROW = "trend --statistic crow --alternative decreasing"
LAPLACE = "trend --statistic L --method asymptotic"


def lines(text):
    return text.replace("|", "\n") + "\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("pump,t|a,3.5|b,8.1|a,41.2|b,95.3|a,260.7", "--end a=900 --end b=400"),
        ("pump,t|a,3.5|b,8.1|a,41.2|b,95.3|a,260.7", "--end b=400 --end 900"),
        ("pump,t|a,3.5|b,8.1|a,37.7|b,87.2|a,219.5", "--intervals --end a=900 --end b=400"),
        (
            "pump,t,until|a,3.5,900|a,41.2,900|a,260.7,900|b,8.1,400|b,95.3,400",
            "--column t --end until",
        ),
        ("t,pump,status|3.5,a,1|41.2,a,1|260.7,a,1|900,a,0|8.1,b,1|95.3,b,1|400,b,0|50,c,0", ""),
        (
            "pump,t,status|a,3.5,1|a,41.2,1|a,260.7,1|a,900,0|b,8.1,1|b,95.3,1|b,400,0|Total,1708.8,5",
            "",
        ),
        (
            "t,pump,type|3.5,a,F|41.2,a,F|260.7,a,F|900,a,E|8.1,b,F|95.3,b,F|400,b,E",
            "--event F --status type",
        ),
    ],
)
def test_several_systems(run, text, options):
    expected = majorant.trend_test(
        TIMES, systems=list(SYSTEMS), end=ENDS, statistic="crow", alternative="decreasing"
    )
    result = run(f"{CROW} --systems pump {options}", lines(text))
    assert (result["pvalue"], result["beta"]) == pytest.approx((expected.pvalue, expected.beta))


def test_each_systems_first_date_opens_its_window(run):
    days = {"a": (1, 4, 9, 21), "b": (11, 13, 31)}
    text = "".join(f"{who},2024-01-{day:02}\n" for who in days for day in days[who])
    result = run(f"{LAPLACE} --systems id --rounding 0", "id,date\n" + text)
    assert result["statistic"] == pytest.approx((3 / 20 + 8 / 20 + 2 / 20) / 3)


@pytest.mark.parametrize(
    ("periods", "options", "shares"),
    [
        ("1|2|3|4", "", (1 / 8, 7 / 8)),
        ("1990|1991|1992|1993", "", (1 / 8, 7 / 8)),
        ("0|10|20|30", "--start 0 --end 40", (1 / 8, 7 / 8)),
        ("2024-03-04|2024-03-11|2024-03-18|2024-03-25", "", (1 / 8, 7 / 8)),
        ("Jan 2023|Feb 2023|Mar 2023|Apr 2023", "", (15.5 / 120, 105 / 120)),
        ("2023-01-31|2023-02-28|2023-03-31|2023-04-30", "", (15.5 / 120, 105 / 120)),
        ("2023-Q1|2023-Q2|2023-Q3|2023-Q4", "", (45 / 365, 319 / 365)),
        ("20|30|70|100", "--rounding-mode up", (0.1, 0.85)),
        ("0|20|30|70", "--rounding-mode down --end 100", (0.1, 0.85)),
        ("1|2|5|10", "--rounding 1", (0.05, 0.95)),
        ("20|10|40|30", "--intervals", (0.1, 0.85)),
    ],
)
def test_counts_by_period(run, about_columns, periods, options, shares):
    """L is the mean share of the window, which so many events fix at their periods' middles."""
    text = "".join(f"{p},{n}\n" for p, n in zip(periods.split("|"), [10_000, 0, 0, 30_000]))
    result = run(f"{LAPLACE} --frequency n {options}", "when,n\n" + text)
    assert result["n"] == 40_000 and not about_columns(result)
    assert result["statistic"] == pytest.approx((shares[0] + 3 * shares[1]) / 4, abs=0.002)


def test_counts_in_equal_periods_go_to_the_library_as_rounded_times(run):
    counts = [9, 2, 14, 3, 4, 0, 6, 1]
    text = "week,n\n" + "".join(f"{week},{n}\n" for week, n in enumerate(counts, 1))
    middles = [week + 0.5 for week, n in enumerate(counts) for _ in range(n)]
    window = {"start": 0, "end": 8, "rounding": 1, "rounding_mode": "nearest"}
    for null in "poisson", "renewal":
        expected = majorant.trend_test(middles, **window, alternative="two-sided", null=null, rng=1)
        result = run(f"trend --frequency n --alternative two-sided --null {null}", text)
        assert (result["pvalue"], result["direction"]) == (expected.pvalue, "decreasing")

    months = "month,n\n" + "".join(f"2023-{k:02},{n}\n" for k, n in enumerate(counts, 1))
    by_month = run("trend --frequency n --alternative two-sided --null renewal", months)
    assert by_month["pvalue"] == expected.pvalue


def test_counts_of_unequal_periods_are_not_permuted_in_silence(run):
    text = lines("t,n|20,3|30,9|70,2|100,8")
    result = run("trend --frequency n --rounding-mode up --null renewal", text)
    assert "unequal periods" in result["warnings"][0]


def test_counts_by_serial_dates_are_not_counted_from_zero(run):
    assert "serial dates" in run("trend --frequency n", lines("t,n|45292,1|45323,4|45352,9"))


def test_counts_so_far(run, follow):
    expected = run(f"{LAPLACE} --frequency n", lines("week,n|1,9|2,5|3,4|4,1"))["pvalue"]
    text = lines("week,cumulative|1,9|2,14|3,18|4,19")
    advice = "--column week --frequency cumulative --cumulative"
    assert follow(f"{LAPLACE} --column cumulative", text, advice)["pvalue"] == expected
    assert follow(f"{LAPLACE} --frequency cumulative", text, "--cumulative")["pvalue"] == expected


def test_the_librarys_advice_is_worded_as_flags(run):
    years = "".join(f"{1990.5 + 1.37 * i:.2f}\n" for i in range(20))
    (warning,) = run(LAPLACE, "year\n" + years)["warnings"]
    assert "--start TIME, or --start 0" in warning
    assert not run(f"{LAPLACE} --start 1990", "year\n" + years)["warnings"]


def test_months_with_no_year(run, follow):
    counts = [3, 1, 4, 6, 9]
    named, dated = (
        "month,failures\n" + "".join(f"{month},{k}\n" for month, k in zip(months.split(), counts))
        for months in ("Nov December Jan Feb Mar", "2001-11 2001-12 2002-01 2002-02 2002-03")
    )
    advice = "--column month --frequency failures"
    assert follow("trend", named, advice)["pvalue"] == run(f"trend {advice}", dated)["pvalue"]
    assert "'Apr' does not follow" in run(f"trend {advice}", named.replace("Feb", "Apr"))


def test_short_labels_name_systems(follow):
    log = "tail,hours\n" + "".join(f"S{i // 4},{17 * (i % 4) + i + 1.5}\n" for i in range(12))
    assert follow("trend", log, "--systems tail")["systems"] == 3


@pytest.mark.parametrize(
    ("ends", "start"),
    [
        ("2021-12-31 2022-12-31 2023-12-31", "2021-01-01"),
        ("2024-01-07 2024-01-14 2024-01-21", "2023-12-31"),
    ],
)
def test_dates_that_end_their_periods(follow, ends, start):
    text = "date,n\n" + "".join(f"{end},10000\n" for end in ends.split())
    result = follow(f"{LAPLACE} --frequency n --start {start}", text, "--rounding-mode up")
    assert result["statistic"] == pytest.approx(0.5, abs=0.005) and not result["warnings"]


def test_gaps_that_run_from_a_later_start(follow):
    command = f"{LAPLACE} --intervals --rounding 0"
    advised = f"{command} --start 0 --end 10"
    result = follow(f"{command} --start 1 --end 11", lines("g|1.5|2.7|3.6"), "--start 0", advised)
    assert result["statistic"] == pytest.approx(0.45) and not result["warnings"]
