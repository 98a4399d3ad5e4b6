"""Each piece of advice is followed, and leads to the right answer.

Advice on totals, headers and workbooks is also followed in test_rows.py and test_workbooks.py, and
advice on codings in test_meaning.py.
"""

import numpy as np
import pytest

import majorant

TIMES, EVENTS = [5.5, 9.1, 13.7, 21.2, 34.9, 50.3], [1, 0, 1, 1, 0, 1]
ENTRIES, SIZES = [1.5, 0, 7.2, 3.1, 20.4, 2.2], [1, 20, 3, 2, 45, 2]
HAZARD = majorant.monotone_hazard(TIMES, EVENTS)(20)
ALL_FAILED = majorant.monotone_hazard(TIMES, [1] * 6)(20)
LAPLACE = "trend --statistic L --method asymptotic"


def lines(text):
    return text.replace("|", "\n") + "\n"


def table(**columns):
    rows = [columns, *zip(*columns.values())]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def estimate(result):
    return result["points"][0]["estimate"]


@pytest.mark.parametrize(
    ("text", "advice", "typed", "mean"),
    [
        ("v|1|NA|5", "--missing NA", None, 3),
        ("v|$1.00|-|$5.00", "--missing -", None, 3),
        ("1,5|2,5|3,5", "--decimal ,", None, 2.5),
        ("1,5|2,5|3,8", "--delimiter ,", "--delimiter , --column 2", 6),
        ("v|1,500|2,500", "--decimal .", None, 2000),
        ("v|1,500|2,500", "--decimal ,", None, 2),
        ("1|2 4|4|5|8", "--list", None, 4),
        ("k,v|a,1|b,2|Total,6", "--skip-footer 0", None, 3),
        ("v,grade|1,good|2,poor|6,average", "--skip-footer 1", None, 1.5),
        ("k,v|a,1|b,2|c,6|d,9|e,", "--skip-footer 2", None, 3),
        (
            "k,v|a,1.5|b,2|,3.5|c,4|d,6.5|,10.5",
            "--column v --where 'v!=3.5' --where 'v!=10.5'",
            None,
            3.5,
        ),
        ("Results|10 mg|1|2|6", "--header-row 2", None, 3),
        ("depth,cost|4,$1|9,$2|2,$6", "--column cost", None, 3),
        ("item,k|1,a|2,b|6,c", "--column item", None, 3),
        ("a,b|1,2|5,4", "--column", "--column b", 3),
        ("v,count|1,3|5,1|7,NA", "--frequency count --missing NA", None, 2),
        ("days,start|4,1|9,2|7,5", "--start start", None, 4),
    ],
)
def test_advice_on_a_sample(follow, about_columns, text, advice, typed, mean):
    header = text.partition("|")[0].split(",")
    command = f"mean --column {header[0]}" if header[-1] in ("count", "start") else "mean"
    result = follow(command, lines(text), advice, typed and f"{command} {typed}")
    assert result["mean"] == pytest.approx(mean)
    assert "Total" in text or not about_columns(result)


def test_advice_that_depends_on_other_options(follow):
    result = follow("mean --missing -", lines("v|1|-|5"), "--zero - in place", "mean --zero -")
    assert result["mean"] == 2
    assert follow("mean --frequency n", lines("v,n|1,3|5,|3,"), "--blank 1")["mean"] == 11 / 5
    # The last row that was selected is not the last of the file.
    text = lines("k,v|a,1|a,2|a,6|a,9|" + "|".join(f"b,{i}.5" for i in range(30)))
    assert follow("mean --where k=a", text, "--column v --where 'v!=9'")["mean"] == 3


def test_advice_in_errors_of_usage(follow):
    assert (
        follow("mean --column v", lines("v,v|1,2|3,8"), "a number", "mean --column 2")["mean"] == 5
    )

    command, text = "hazard --at 20 --observed status", table(time=TIMES, status=[""] * 6)
    assert estimate(follow(command, text, "see --blank", f"{command} --blank 1")) == ALL_FAILED

    command = f"{LAPLACE} --column t --rounding 0 --end a=5 --end b=10"
    result = follow(command, lines("k,t|a,1.5|b,5"), "see --systems", f"{command} --systems k")
    assert result["statistic"] == pytest.approx(0.4)

    command, text = "hazard --value 0.01", table(time=TIMES, status=EVENTS)
    expected = majorant.monotone_hazard(TIMES, EVENTS).test(20, 0.01).pvalue
    assert follow(command, text, "for each --at", f"{command} --at 20")["pvalue"] == expected


def test_advice_on_encodings(follow):
    text = "имя,v\nж,1\nя,5\n"
    mixed = "k,v\né,1\n".encode() + b"\xe9,5\n"
    assert follow("mean", mixed, "--encoding", "mean --encoding cp1252")["mean"] == 3
    wrong, right = "mean --encoding utf-8", "mean --encoding cp1251"
    assert follow(wrong, text.encode("cp1251"), "--encoding", right)["unread"] == ["имя"]


@pytest.mark.parametrize(
    ("columns", "advice", "typed", "expected"),
    [
        ({"cens": EVENTS}, "--event 1", None, HAZARD),
        ({"cens": 1 - np.array(EVENTS)}, "--event 0", None, HAZARD),
        ({"rikki": EVENTS}, "--observed rikki", None, HAZARD),
        ({"rikki": 1 - np.array(EVENTS)}, "--event 0", None, HAZARD),
        ({"sex": EVENTS}, "--all-failed", None, ALL_FAILED),
        ({"well": EVENTS}, "--all-failed", None, ALL_FAILED),
        ({"site": "aabbab"}, "--all-failed", None, ALL_FAILED),
        ({"load": [4, 8, 15, 16, 23, 42]}, "--all-failed", None, ALL_FAILED),
        ({"sex": EVENTS, "smoker": EVENTS[::-1]}, "--all-failed", None, ALL_FAILED),
        ({"sex": EVENTS[::-1], "rikki": EVENTS}, "--observed", "--observed rikki", HAZARD),
        ({"status": [7, 4, 7, 7, 4, 7]}, "--event VALUE", "--event 7", HAZARD),
        ({"status": "FFFFFF"}, "--event F", None, ALL_FAILED),
        ({"status": [0] * 6}, "--event", "--event 0", ALL_FAILED),
        ({"status": [1, "", 1, 1, "", 1]}, "--blank 0", None, HAZARD),
        ({"status": [0, 0, 1, 1, 0, 1], "died": EVENTS}, "--observed died", None, HAZARD),
        (
            {"status": [0, 0, 1, 1, 0, 1], "alive": 1 - np.array(EVENTS)},
            "--observed alive --event 0",
            None,
            HAZARD,
        ),
        (
            {"status": [1, "NA", 1, 1, 0, 1]},
            "--missing NA",
            None,
            majorant.monotone_hazard(np.delete(TIMES, 1), [1, 1, 1, 0, 1])(20),
        ),
        (
            {"status": EVENTS, "age_at_entry": ENTRIES},
            "--entry age_at_entry",
            None,
            majorant.monotone_hazard(TIMES, EVENTS, ENTRIES)(20),
        ),
    ],
)
def test_advice_on_lifetimes(follow, about_columns, columns, advice, typed, expected):
    command = "hazard --at 20"
    result = follow(command, table(time=TIMES, **columns), advice, typed and f"{command} {typed}")
    assert estimate(result) == pytest.approx(expected) and not about_columns(result)


def test_counts_of_the_censored_get_rows_of_their_own(run):
    wide = table(time=[5.5, 9.1, 13.7], status=[1, 1, 1], censored=[0, 2, 0])
    assert "rows of their own, and each row a count" in run("hazard", wide)["warnings"][0]
    long = table(time=[5.5, 9.1, 9.1, 13.7], status=[1, 1, 0, 1], count=[1, 1, 2, 1])
    expected = majorant.monotone_hazard([5.5, 9.1, 9.1, 9.1, 13.7], [1, 1, 0, 0, 1])(9)
    assert estimate(run("hazard --at 9 --frequency count", long)) == expected


def test_a_second_code_for_an_event(follow):
    command, text = "hazard --at 20 --event 1", table(time=TIMES, status=[1, 0, 2, 1, 0, 1])
    assert estimate(follow(command, text, "a further --event", f"{command} --event 2")) == HAZARD


@pytest.mark.parametrize("command", ["mean", "aging --resamples 9", "density", "trend"])
@pytest.mark.parametrize(
    ("status", "options", "value"),
    [
        (EVENTS, "", ""),
        ([1, "", 1, 1, "", 1], " --blank 0", ""),
        ("DCDDCD", " --event VALUE", "D"),
    ],
)
def test_a_method_without_censoring_refers_to_hazard(follow, command, status, options, value):
    advice = f"--times days --observed status{options}"
    then = f"hazard --at 20 {advice.replace('VALUE', value)}"
    text = table(days=TIMES, status=status)
    result = follow(f"{command} --column days", text, f"`majorant hazard` with {advice}", then)
    assert estimate(result) == HAZARD


def test_advice_on_dates(run, follow):
    began = np.datetime64("2024-01-20") + np.arange(6)
    days = [5, 9, 13, 21, 34, 50]
    expected = majorant.monotone_hazard(days, EVENTS)(20)
    text = table(fitted=began, removed=began + days, status=EVENTS)
    both = "hazard --at 20 --times removed --start fitted"
    assert estimate(follow("hazard", text, "the earlier as --start", both)) == expected
    assert "--start removed" not in run("hazard --times fitted", text)

    text = table(removed=np.datetime64("2024-01-20") + days, status=EVENTS)
    one = "hazard --at 20 --start 2024-01-20"
    assert estimate(follow("hazard", text, "--start DATE", one)) == expected
    running = text.replace("2024-02-23", "")
    assert estimate(follow(one, running, "--blank DATE", f"{one} --blank 2024-02-23")) == expected


@pytest.mark.parametrize(
    ("text", "options", "advice", "typed"),
    [
        ("age,pos,m|1,0,10|2,3,12", "--times age --status pos", "--trials m", None),
        ("age,pos,m|1,0,10|2,3,9", "--times age --status pos", "--negatives m", None),
        ("age,menarche,total|1,0,10|2,3,12|5,9,9", "", "--status menarche", None),
        ("age,pos,n|1,0,10|2,1,6|2,1,3|2,1,3", "", "--trials n", None),
        ("age,pos,n|1,0,10|2,1,3|2,0,9", "", "--frequency n", None),
        ("age,pos,neg|1,0,10|2,1,3|2,1,3|2,1,3", "--status pos", "--negatives neg", None),
        ("age,negative,tested|1,10,10|2,9,12", "", "--negatives negative --trials tested", None),
        (
            "age,alive,m|1,10,10|2,9,12",
            "--status alive --trials m",
            "--negatives alive --trials m in place of --status",
            "--negatives alive --trials m",
        ),
        (
            "age,sex,igg|1,1,lo|2,1,hi|2,0,lo|2,1,lo|2,1,mid",
            "",
            "give it as --status",
            "--status igg --event hi",
        ),
        (
            "age,sex,igg|1,0,0|2,1,high|2,0,0|2,1,0|2,1,0",
            "--times age",
            "--status",
            "--times age --status igg --event high",
        ),
    ],
)
def test_advice_on_current_status(follow, about_columns, text, options, advice, typed):
    then = typed and f"current-status --at 2 {typed}"
    result = follow(f"current-status --at 2 {options}", lines(text), advice, then)
    assert estimate(result) == 0.25 and not about_columns(result)


@pytest.mark.parametrize(
    ("text", "advice", "expected"),
    [
        ("x,y,n|1,4.5,1|2,0.5,3", "--weights n", 1.5),
        ("x,y,n|1,4.5,1|2,0.5,3", "--frequency n", 1.5),
        ("x,y,site,sampling weight|1,4.5,a,0.5|2,0.5,b,1.5", "--weights 'sampling weight'", 1.5),
        ("x,y,tested|1,0.5,10|2,0.1,30", "--weights tested", 0.2),
        ("x,y,site,population|1,5,a,10|2,3,b,30", "--exposure population", 0.2),
        ('x,y,pop|1,500,"1,000"|2,300,"3,000"', "--exposure pop --decimal .", 0.2),
        ("x,y,n|1,5,10|2,3,30", "--exposure n", 0.2),
        ("x,y,site,policy_years|1,5,a,10|2,3,b,30", "--exposure policy_years", 0.2),
        ("x,y,time at risk|1,5,10|2,3,30", "--exposure 'time at risk'", 0.2),
    ],
)
def test_advice_on_regression(follow, about_columns, text, advice, expected):
    family = "--family poisson" if expected < 1 else "--sigma 1"
    result = follow(f"regression --at 1 {family}", lines(text), advice)
    assert estimate(result) == pytest.approx(expected) and not about_columns(result)


def test_rates_that_are_given_as_counts(follow):
    command, text = "regression --at 1 --family poisson", lines("x,y,py|1,0.5,10|2,0.1,30")
    advice = "--weights py in place of --exposure"
    result = follow(f"{command} --exposure py", text, advice, f"{command} --weights py")
    assert estimate(result) == pytest.approx(0.2)


def test_counts_that_are_named_as_new(follow):
    text = lines("id,week,new events|a,1,1|a,2,3|b,1,2|b,2,2")
    assert estimate(follow("panel-count --at 2", text, "--increments")) == 4


# With these, L is the mean share of the window at which the events came.
@pytest.mark.parametrize(
    ("text", "options", "advice", "typed", "share"),
    [
        ("t,end|1.5,10|2.7,10|7.8,10", "--column t", "--end end", None, 0.4),
        ("t,start|2.5,1|3.7,1|8.8,1", "--column t --end 11", "--start start", None, 0.4),
        ("t,status|1.5,1|2.7,1|7.8,1|10,0", "", "--observed status", None, 0.4),
        ("t|2.7|1.5|3.6", "--end 10", "--intervals", None, 0.49),
        ("tbf|1.5|2.7|3.6", "--end 10", "--intervals", None, 0.45),
        ("pump,t|a,1.5|a,7.8|b,2.7", "--end 10", "--systems pump", None, 0.4),
        ("k,t|a,1.5|a,7.8|b,2.7", "--end 20", "--systems", "--systems k", 0.2),
        ("t|45001.5|45002.7|45007.8", "--end 45010", "--start", "--start 45000", 0.4),
        ("t|21000.5|32000.7|36998.8", "--end 75000", "--start 0", None, 0.4),
        ("t|20240102|20240304|20240506", "--end 40480608", "--start 0", None, 0.5),
    ],
)
def test_advice_on_a_log(follow, about_columns, text, options, advice, typed, share):
    command = f"{LAPLACE} --rounding 0 {options}"
    result = follow(command, lines(text), advice, typed and f"{command} {typed}")
    assert result["statistic"] == pytest.approx(share) and not about_columns(result)


@pytest.mark.parametrize(
    ("dates", "advice"),
    [
        ("01/02/2024|01/04/2024|01/05/2024", "--date-order dmy"),
        ("01/02/24|01/04/24|01/05/24", "--date-order dmy"),
        ("20240201|20240401|20240501", "--date-order ymd"),
    ],
)
def test_advice_on_the_order_of_dates(follow, dates, advice):
    result = follow(f"{LAPLACE} --rounding 0", lines(dates), advice)
    assert result["statistic"] == pytest.approx(60 / 90)


def test_the_notes_on_a_window_of_dates(run):
    command, text = f"{LAPLACE} --rounding 0", lines("2024-01-03|2024-01-04|2024-01-08")
    notes = " ".join(run(command, text)["notes"])
    assert "see --start" in notes and "see --end" in notes
    result = run(f"{command} --start 2024-01-01 --end 2024-01-11", text)
    assert result["statistic"] == pytest.approx(0.4) and "see --" not in " ".join(result["notes"])


def test_a_date_in_an_option(follow):
    command, text = f"{LAPLACE} --rounding 0 --end 01/05/2024", lines("2024-02-01|2024-04-01")
    assert follow(command, text, "--date-order dmy")["statistic"] == pytest.approx(60 / 90)


def test_rows_that_end_a_watch_too_early(follow):
    text = lines("k,t,status|a,1.5,1|a,5,0|b,5,1|b,10,0")
    command = f"{LAPLACE} --column t --observed status --rounding 0"
    result = follow(command, text, "--systems", f"{command} --systems k")
    assert result["statistic"] == pytest.approx(0.4)


# A quarter of the events are in the first period, and the rest in the last.
@pytest.mark.parametrize(
    ("columns", "options", "advice", "typed", "middles"),
    [
        ({"t": [1, 2, 3, 4]}, "--column t", "--frequency failures", None, (1 / 8, 7 / 8)),
        ({"t": [20, 30, 70, 100]}, "--frequency failures", "--rounding-mode up", None, (0.1, 0.85)),
        (
            {"t": [0, 20, 30, 70]},
            "--frequency failures",
            "--rounding-mode down --end TIME",
            "--rounding-mode down --end 100",
            (0.1, 0.85),
        ),
        (
            {"t": [0, 20, 30, 70]},
            "--frequency failures --rounding-mode down",
            "--end TIME",
            "--end 100",
            (0.1, 0.85),
        ),
        (
            {"t": [1, 2, 5, 10]},
            "--frequency failures",
            "--rounding WIDTH",
            "--rounding 1",
            (0.05, 0.95),
        ),
        (
            {"t": ["2024-01-03", "2024-01-04", "2024-01-08", "2024-01-11"]},
            "--frequency failures",
            "--rounding-mode up --start DATE",
            "--rounding-mode up --start 2024-01-01",
            (0.1, 0.85),
        ),
        (
            {"t": ["2024-01-03", "2024-01-04", "2024-01-08", "2024-01-11"]},
            "--frequency failures --rounding-mode up",
            "--start DATE",
            "--start 2024-01-01",
            (0.1, 0.85),
        ),
        (
            {"t": [1, 2, 3, 4], "exposure": [20, 10, 40, 30]},
            "--column t --frequency failures",
            "--column exposure --intervals",
            None,
            (0.1, 0.85),
        ),
        (
            {"k": [1, 2, 3, 4]},
            "--column failures",
            "as --column, and say --frequency failures",
            "--column k --frequency failures",
            (1 / 8, 7 / 8),
        ),
    ],
)
def test_advice_on_counts_by_period(follow, columns, options, advice, typed, middles):
    command, text = f"{LAPLACE} {options}", table(**columns, failures=[10_000, 0, 0, 30_000])
    result = follow(command, text, advice, typed and f"{command} {typed}")
    assert result["statistic"] == pytest.approx((middles[0] + 3 * middles[1]) / 4, abs=0.002)


def test_an_unread_column_of_counts_so_far(follow):
    text = table(week=[1, 2, 3, 4], cumulative_failures=[10, 10, 10, 40])
    result = follow(
        f"{LAPLACE} --column week", text, "--frequency cumulative_failures --cumulative"
    )
    assert result["statistic"] == pytest.approx((1 / 8 + 3 * 7 / 8) / 4, abs=0.02)


@pytest.mark.parametrize("method", ["simulation", "asymptotic"])
def test_gaps_that_vary_too_much_for_a_poisson_process(follow, method):
    gaps = np.random.default_rng(3).lognormal(sigma=2, size=80).round(6)
    command = f"trend --intervals --alternative two-sided --method {method} --resamples 999"
    advice = "--null renewal" if method == "simulation" else "--null renewal --method simulation"
    expected = majorant.trend_test(
        gaps.cumsum(), start=0, null="renewal", alternative="two-sided", n_resamples=999, rng=1
    )
    assert follow(command, table(gap=gaps), advice)["pvalue"] == expected.pvalue


def test_events_in_batches(follow):
    times = np.random.default_rng(1).exponential(size=40).cumsum().repeat([30, *[1] * 39])
    expected = majorant.trend_test(times, null="renewal", n_resamples=99, rng=1)
    result = follow("trend --resamples 99", table(t=times), "--null renewal")
    assert result["pvalue"] == expected.pvalue


def test_an_event_at_the_start_of_crows_window(follow):
    command, text = "trend --statistic crow --end 90", table(t=[0, *TIMES])
    expected = majorant.trend_test([0, *TIMES], statistic="crow", end=90, rounding=0.1, rng=1)
    result = follow(
        f"{command} --rounding 0", text, "--rounding WIDTH", f"{command} --rounding 0.1"
    )
    assert result["pvalue"] == expected.pvalue


@pytest.mark.parametrize(
    ("command", "columns", "advice"),
    [
        ("hazard", {"status": EVENTS, "entry": [1, 2, 3, 4, 5, 60]}, "--entry"),
        ("hazard", {"status": EVENTS, "entry": "abcdef"}, "--entry"),
        ("hazard", {"status": EVENTS, "count": [1, 2, 3, 4, 5, 2.5]}, "--frequency"),
        ("hazard", {"status": EVENTS, "count": [1, 2, 3, 4, 5, -1]}, "--frequency"),
        ("hazard", {"status": EVENTS, "count": [10**8] * 6}, "--frequency"),
        ("hazard", {"status": EVENTS, "survey_weight": SIZES}, "--frequency"),
        ("current-status", {"status": EVENTS, "n": [0, 4, 3, 2, 2, 5]}, "--trials"),
        ("regression --x time --y y", {"y": SIZES, "weight": [1, 2, 3, 4, 5, -1]}, "--weights"),
        ("regression --x time --y y", {"y": SIZES, "exposure": [0, 2, 3, 4, 5, 1]}, "--exposure"),
        ("regression --x time --y y --sigma 1", {"y": SIZES, "exposure": TIMES}, "--exposure"),
        ("trend --column time", {"end": [60, 60, 60, 60, 60, 70]}, "--end end"),
        ("trend --column time", {"end": [40] * 6}, "--end end"),
        ("trend --column time", {"status": EVENTS}, "say --observed"),
        ("trend --column time", {"cumulative": SIZES, "cum_count": SIZES}, "--cumulative"),
        ("trend --column gap --end 60", {"gap": TIMES}, "--intervals"),
    ],
)
def test_an_option_that_would_be_refused_is_not_advised(run, command, columns, advice):
    assert advice not in " ".join(run(command, table(time=TIMES, **columns))["warnings"])


def test_entry_times_with_a_slip_name_its_row(run):
    text = table(time=TIMES * 2, status=EVENTS * 2, entry=[*ENTRIES, *ENTRIES[:5], 60])
    warning = run("hazard", text)["warnings"][0]
    assert "mended (13)" in warning and "--entry" not in warning
    assert "--entry entry" in run("hazard", text.replace(",60", ",6"))["warnings"][0]


def test_a_late_value_that_does_not_fit_is_seen(run):
    counts = [1, 2] * 20_000 + [2.5]
    assert not run("mean --column v", table(v=[1.5] * len(counts), count=counts))["warnings"]
