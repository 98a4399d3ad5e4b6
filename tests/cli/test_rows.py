"""Amounts, totals and headers: what counts as a value, and what as a row of data."""

import pytest


def lines(text):
    return text.replace("|", "\n") + "\n"


@pytest.mark.parametrize(
    ("cells", "total"),
    [
        ("$1,200.50|$40.00|7.25", 1247.75),
        ("1.200,50 €|40,00 €|- €", 1240.5),
        ("CHF 1'200.50|CHF 40.–|CHF 7.25", 1247.75),
        ("1 200,50 zł|40,00 zł|7,25 zł", 1247.75),
        ("Rs. 1,20,000.50|Rs. 40|Rs. 7", 120047.5),
        ("R$ 1.200,50|R$ 40,00|R$ -", 1240.5),
        ("12 kr|40 kr|7 kr", 59),
        ("¥1200|¥40|¥7", 1247),
        ("12,5 %|40 %|0", 0.525),
        ("12 kg|40 kg|7 kg", 59),
        ("1:30:00|40:00:00|0:00:36", 41.51),
        ("1:30|40:00|0:45", 42.25),
        ("1h 30m|45 min|2 days", 50.25),
        ("PT1H30M|PT45M|P1DT2H", 28.25),
        ("0 days 01:30:00|1 days 00:00:00|0 days 00:15:00", 25.75),
    ],
)
def test_amounts(run, cells, total):
    beside_ids = "id;v|" + "|".join(f"{i + 101};{c}" for i, c in enumerate(cells.split("|")))
    for text in f"v|{cells}", beside_ids:
        result = run("mean", lines(text))
        assert (result["n"], result["mean"]) == (3, pytest.approx(total / 3))


@pytest.mark.parametrize("cell", ["(40.00)", "($40.00)", "$(40.00)", "-$40", "$-40", "40.00-"])
def test_negative_amounts(run, cell):
    assert "row 3, column 'v' is -40" in run("mean", lines(f"v|$1.50|{cell}"))


@pytest.mark.parametrize(
    ("cells", "complaint"),
    [
        ("£12|$40", "row 3, column 'v': '$40' is not in the unit"),
        ("120 ms|2 m", "'2 m' is not in the unit"),
        ("12%|0.4", "has a unit"),
        ("12.00|40.00 CR", "has a unit"),
        ("$1.2M|$4", "is not a number"),
        ("1:30:00|0:45", "h:mm:ss"),
        ("1:30:00|12", "has no unit"),
        ("3m|5d", "minutes or months"),
        ("12|40+", "is a bound"),
        ("12|60-", "is not a number"),
    ],
)
def test_amounts_that_are_not_alike_are_refused_and_not_called_missing(run, cells, complaint):
    error = run("mean", lines(f"v|{cells}"))
    assert complaint in error and "--missing" not in error


@pytest.mark.parametrize(
    ("text", "advice", "mean"),
    [
        ("v|1|-|5", "--zero -", 2),
        ("v|1|-|5", "--missing -", 3),
        ("v|€1.200|€2.400", "--decimal ,", 1800),
        ("v|$1,200|$2,400", "--decimal .", 1800),
        ("k,v|a,1|b,2|c,6|Total,8", "--skip-footer 1", 3),
        ("k,v|a,1|b,2|c,6|Total,9|Mean,3|SD,2.6|Max,6", "--skip-footer 4", 3),
        ("k,v|a,1|b,2|c,6|Kokku,9", "--skip-footer 1", 3),
        ("k,v|a,1|b,2|c,6|Count,3", "--skip-footer 1", 3),
        ("k,v|a,5|b,7|c,10|Keskiarvo,7.33", "--skip-footer 1", 22 / 3),
        ("v|1|2|6|9", "--skip-footer 1", 3),
        ("k,v|a,1|b,2|North total,7|c,6", "--where 'k!=North total'", 3),
        ("0|3|4|8", "--header-row 1", 5),
        ("0|3.0|4.5|1.5", "--header-row 0", 2.25),
        ("v|n/k|3|5", "--header-row 1", None),
    ],
)
def test_advice_gives_the_right_mean(follow, text, advice, mean):
    result = follow("mean", lines(text), advice)
    assert result["mean"] == pytest.approx(mean) if mean else "row 2, column 'v'" in result


@pytest.mark.parametrize(
    "text",
    [
        "k;v|a;1,5|b;2|Zwischensumme A;3,5|c;4|d;6,5|Zwischensumme B;10,5|Gesamtergebnis;14",
        "k,v|TOTAL,14|a,1.5|b,2|c,4|d,6.5",
        "v,k|1.5,a|2,b|3.5,Sous-total|4,c|6.5,d|10.5,Sous-total",
        "k,v|a,1.5|b,2|c,4|d,6.5|合計,14",
        "k,v|a,$1.50|b,$2.00|c,$4.00|d,$6.50|Итого:,$14.00|Source: ledger,",
        "k,v|a,1.5|b,2|c,4|d,6.5|Average cost,3.5",
        "v|1.5|2|4|6.5|Total: 14",
        "k,v|a,1.5|b,2|c,4|d,6.5|All sites,14",
        "k,v|a,1.5|b,2|k,v|c,4|d,6.5",
        ",0|0,1.5|1,2|2,4|3,6.5",
        '"v"|"1" 1.5|"2" 2|"3" 4|"4" 6.5',
        '"v"|"1" 1,5|"2" 2|"3" 4|"4" 6,5',
        "v|a\t1.5|b\t2|c\t4|d\t6.5",
    ],
)
def test_rows_and_cells_that_are_no_data(run, text):
    result = run("mean", lines(text))
    assert (result["n"], result["mean"]) == (4, 3.5)


@pytest.mark.parametrize("label", ["Total knee", "average", "Max", "Summerville"])
def test_data_that_only_sound_like_a_total_are_kept(run, label):
    assert run("mean", lines(f"k,v|a,1|{label},5|b,2|{label},9|c,3"))["mean"] == 4


@pytest.mark.parametrize("grand", ["", "|,14"])
def test_subtotals_with_no_label_are_named(run, grand):
    result = run("mean", lines(f"k,v|a,1.5|b,2|,3.5|c,4|d,6.5|,10.5{grand}"))
    assert "rows 4, 7" in result["warnings"][0]


@pytest.mark.parametrize(
    "first", ["12.5 hrs", "missing", "12kg", "about 12", "$12 or so", "est 1.5"]
)
def test_a_bad_first_value_is_not_the_header(run, first):
    assert f"row 2, column 'v': {first!r}" in run("mean", lines(f"v|{first}|40|7|19|3"))


@pytest.mark.parametrize("row", ["{} Jan 2024,{}", "2024-01-1{} 08:30,{}", "2024-01-1{} {}"])
def test_a_number_after_a_date_is_a_column(run, row):
    assert run("mean", "\n".join(row.format(day, 2 * day) for day in (1, 2, 6)))["mean"] == 6


@pytest.mark.parametrize("name", ["2024 costs", "10 mg", "pending", "number", "Total"])
def test_an_odd_name_is_still_the_header(run, name):
    assert run("mean", lines(f"{name}|3|4|8"))["columns"] == {"x": name}


@pytest.mark.parametrize("label", ["{} Main St", "C{}.9", "2024/10{}", "{}-AB-7", "{}e3f7a"])
def test_a_label_with_digits_is_no_candidate(run, label):
    assert (
        run("mean", "k,v\n" + "".join(f"{label.format(i)},{i}\n" for i in (3, 4, 8)))["mean"] == 5
    )


def test_unquoted_decimal_commas_are_not_row_names(run):
    assert "has 3 cells" in run("regression", lines("x,y|1,2,5|2,3,5|3,4,5"))


@pytest.mark.parametrize("rows", [",21.75|a,4.5|b,9|c,1.25|d,7", "b,9|B/F,21.75|a,4.5|c,1.25|d,7"])
def test_a_total_that_is_not_the_last_row(follow, rows):
    advice = "--column v --where 'v!=21.75'"
    assert follow("mean", lines(f"k,v|{rows}"), advice)["mean"] == 21.75 / 4


def test_subtotals_above_their_rows(run):
    content = lines("k,v|Q1,6.5|a,1.5|b,2|c,3|Q2,9.25|d,4|e,5.25")
    assert "rows 2, 6 " in run("mean", content)["warnings"][0]


def test_a_total_before_a_tax(follow):
    content = lines("k,v|a,1.5|b,2|c,3|d,4|e,19.5|Net,30|VAT,6|Gross,36")
    assert follow("mean", content, "--skip-footer 3")["mean"] == 6


def test_equal_subtotals_of_costs_are_no_schedule(run):
    content = lines("k,v|rent,800|power,45.5|Jan,845.5|rent,800|power,45.5|Feb,845.5")
    assert "rows 4, 7 " in " ".join(run("mean", content)["warnings"])


def test_a_schedule_of_visits_holds_no_subtotals(run):
    rows = "".join(f"{who},{t},{who + t // 10}\n" for who in (3, 4, 6) for t in (10, 20, 30))
    assert "sum of" not in str(run("panel-count --at 20", f"id,time,count\n{rows}")["warnings"])


def test_a_code_for_no_value(run, follow):
    assert follow("mean", lines("v|3|999|4|8|999"), "--missing 999")["mean"] == 5
    assert not run("mean", lines("v|640|999|870|12"))["warnings"]
