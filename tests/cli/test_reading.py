import io
import os
from datetime import datetime

import openpyxl
import pytest

import majorant
from majorant.cli.main import main

VALUES = [1.5, 0.25, 3.0, 1234.5, 2.75]
CLEAN = "id,durée\na,1.5\nb,0.25\nc,3\nd,1234.5\ne,2.75\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
ONE = "durée\n1.5\n0.25\n3\n1234.5\n2.75\n"


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


SAME = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons": SEMICOLONS,
    "thousands": SEMICOLONS.replace("1234", "1.234"),
    "quoted thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "declared": "sep=;\n" + SEMICOLONS,
    "title": "Waiting times, 2024\n\n" + SEMICOLONS,
    "padded title": "Waiting times,\n,\n" + CLEAN,
    "no header": CLEAN.partition("\n")[2],
    "empty rows": CLEAN.replace("\nc", "\n\n,\nc") + ",\n\n",
    "padded": CLEAN.replace(",", " , ").upper(),
    "index": ",durée\n" + "".join(f"{i},{value}\n" for i, value in enumerate(VALUES)),
    "one column": ONE,
    "one column, title": "Waiting times\n" + ONE,
    "one column, commas": ONE.replace(".", ","),
    "one column, spaced thousands": ONE.replace("1234", "1 234"),
    "list": ONE.partition("\n")[2],
    "list on a line": "1.5 0.25 3 1234.5 2.75",
    "list with commas": "1.5, 0.25, 3, 1234.5, 2.75\n",
    "old line ends": CLEAN.replace("\n", "\r"),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("form", SAME)
def test_every_form_of_text_gives_the_same_result(run, form, encoding):
    text = SAME[form].replace("\n", "\r\n") if encoding == "cp1252" else SAME[form]
    expected = (5, majorant.mean_test(VALUES).pvalue)
    for options in [[], ["--column", "Durée"]] if "durée" in text.lower() else [[]]:
        result = run("mean", text.encode(encoding), *options)
        assert (result["n"], result["pvalue"]) == expected


@pytest.mark.parametrize("above", [[], [["x"]], [["Waiting times"], [], [" X "]]], ids=str)
def test_workbooks(run, above):
    rows = (
        above + [[value] for value in VALUES[:2]] + [[], ["3"]] + [[value] for value in VALUES[3:]]
    )
    assert run("mean", workbook(rows))["pvalue"] == majorant.mean_test(VALUES).pvalue
    assert run("mean", workbook([["Read me"]], rows))["n"] == 5
    assert "--sheet" in run("mean", workbook(rows, [[1]]))
    assert run("mean", workbook([[1]], rows), "--sheet", "sheet2")["n"] == 5


def test_standard_input(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(SEMICOLONS.encode("utf-16"))))
    assert main(["mean", "-"]) == 0
    assert "Sample mean 248.4;" in capsys.readouterr().out


@pytest.mark.parametrize(
    "words", [("1", "0"), ("yes", "no"), ("TRUE", "FALSE"), ("Y", "n"), ("1.0", "0.0")]
)
@pytest.mark.parametrize("header", ["", " Status ;TIME\n"])
def test_a_status_in_words(run, words, header):
    times, status = [1.5, 2, 3, 4.5], [0, 1, 0, 1]
    rows = [
        [str(t).replace(".", ","), words[1 - s]][:: -1 if header else 1]
        for t, s in zip(times, status)
    ]
    result = run(
        "current-status", header + "\n".join(map(";".join, rows)), "--at", "2.5", "--value", "0.1"
    )
    assert result["pvalue"] == majorant.current_status(times, status).test(2.5, 0.1).pvalue


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%Y %H:%M",
        "%d %b %Y",
        '"%B %d, %Y"',
        "%Y/%m/%d",
        "xlsx",
    ],
)
def test_dates(run, form):
    dates = [datetime(2024, *day) for day in [(1, 2), (2, 20), (3, 1), (3, 9), (3, 11), (3, 12)]]
    text = "when\n" + "\n".join(date.strftime(form) for date in dates)
    result = run("trend", workbook([[date] for date in dates]) if form == "xlsx" else text)
    days = [(date - dates[0]).days for date in dates[1:]]
    assert result["statistic"] == pytest.approx(majorant.trend_test(days).statistic)


@pytest.mark.parametrize(
    ("command", "text", "complaint", "remedy", "n"),
    [
        ("mean", "1,5\n2,5\n3,1\n", "--decimal", ["--decimal", ","], 3),
        ("mean", "x\n1,234\n2,500\n", "--decimal", ["--decimal", "."], 2),
        ("mean", "id;x\na;1.234\nb;12\n", "--decimal", ["--decimal", ","], 2),
        ("mean", "a,b\n1,2\n3,4\n", "--column", ["--column", "2"], 2),
        ("mean", "a,A\n1,2\n", "--column", ["--column", "A"], 1),
        ("mean", "1 2 3\n4 5\n", "--", ["--list"], 5),
        ("mean", "x\nNA\n1\n2\n", "row 2, column 'x': 'NA'", ["--missing", "NA"], 2),
        ("mean", "id,x\na,1\nb,2\nTotal,4\n", "--skip-footer", ["--skip-footer", "1"], 2),
        (
            "trend",
            "01/02/2024\n03/04/2024\n05/06/2024\n",
            "--date-order",
            ["--date-order", "dmy"],
            1,
        ),
        ("trend", "45293\n45342\n45352\n", "serial dates", ["--start", "45290"], 2),
        ("trend", "20240102\n20240304\n20240506\n", "--date-order", ["--date-order", "ymd"], 1),
    ],
)
def test_what_is_ambiguous_names_the_option_that_settles_it(
    run, command, text, complaint, remedy, n
):
    assert complaint in run(command, text)
    assert run(command, text, *remedy)["n"] == n


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("x\n1\nabc\n2\n", "row 3, column 'x': 'abc'"),
        ("x\n<5\n1\n2\n", "row 2, column 'x': '<5'"),
        ("x\n1\n1_0\n", "row 3"),
        ("x\n1\ninf\n", "row 3"),
        ("x\n1\n\n-2\n", "row 4, column 'x' is -2"),
        ("id;x\na;1,5\nb;2.5\n", "row 3"),
        ("id,x\na,1\nb,2,5\nc,3\n", "row 3 has 3 cells"),
        ('id,x\n"a,1\nb,2\n"c",3\nd,4\ne,5\n', "row 2 opens a quotation"),
        ("x\n", "no rows"),
        ("id,x\né,1\n".encode() + b"\xe9,2\n", "row 3 is not UTF-8"),
        ("", "empty"),
        (bytes(range(256)), "neither text nor xlsx"),
        (b"PK\x03\x04 broken", "not a readable xlsx"),
        (workbook([["x"], [1], ["=A2*2"], [3]]), "row 3"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_is_refused_with_its_cause(run, content, complaint):
    assert complaint in run("mean", content)


def test_blanks_are_reported(run):
    result = run("mean", "id,x\na,1\nb,\nc,3\n")
    assert result["n"] == 2 and "Left out 1 row with a blank cell: 3." in result["notes"]


def test_the_limits_refuse_at_once(run, tmp_path, capsys):
    assert "10,000,000" in run("aging", ONE, "--n-resamples", "10000001")
    os.truncate(tmp_path / "input", 10**9 + 1)
    assert main(["mean", str(tmp_path / "input")]) == 2
    assert "1 GB" in capsys.readouterr().err


@pytest.mark.parametrize("space", ["\xa0", "\t", "   "])
def test_a_label_is_the_same_with_any_kind_of_space(run, space):
    text = f"id,time,count\nrat{space}1,1.5,0\nrat 1,4,3\nrat 2,2,1\nrat 2,5.5,2\n"
    assert run("panel-count", text)["n"] == 2
    assert run("trend --column time --systems id --end 9 --resamples 9", text)["systems"] == 2
