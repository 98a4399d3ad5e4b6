"""A printed table is read as people have it, and no line of it is lost or misread silently."""

from pathlib import Path

import numpy as np
import pytest

from majorant.study import Estimate, rate
from majorant.study.folder import Folder
from majorant.study.judging import UNKNOWN_ROUNDING, WEAK, judge
from majorant.study.keys import Scales

CASES = Path(__file__).with_name("cases")
HEADER = "distribution,n,test,published\n"
POWERS = {
    ("laplace", 20, "kurtosis"): 0.285,
    ("laplace", 20, "Geary"): 0.35,
    ("laplace", 20, "range"): 0.25,
    ("laplace", 50, "kurtosis"): 0.58,
    ("laplace", 50, "Geary"): 0.7,
    ("laplace", 50, "range"): 0.4,
    ("norm", 20, "kurtosis"): 0.05,
    ("norm", 20, "Geary"): 0.0,
    ("norm", 20, "range"): 1.0,
}
SCALES = Scales(
    here=[{"distribution": law, "n": n} for law, n in [("laplace", 20), ("laplace", 50)]],
    elsewhere=[{"distribution": "laplace", "n": 1000}],
)


def as_rate(share, replicates=2000):
    return rate(np.arange(replicates) < round(share * replicates))


@pytest.fixture
def judged(x):
    def run(content, ours=as_rate, about=None):
        """`about` has more keys for the table in about.yaml."""
        if content is not None:
            content = content.encode() if isinstance(content, str) else content
            (x / "published/powers.csv").write_bytes(content)
        study = Folder(x)
        study.about["tables"]["powers"] |= about or {}
        keys = "distribution", "n", "test"
        rows = [(dict(zip(keys, cell)), ours(share)) for cell, share in POWERS.items()]
        return judge(study, "powers", rows, SCALES)

    return run


def read(table):
    return {
        (c.keys["distribution"], int(c.keys["n"]), c.keys["test"]): c.printed and c.printed.value
        for c in table.printed
    }


def test_a_1_whose_zeros_were_dropped_differs(judged):
    table = judged((CASES / "published_dropped_zeros.csv").read_bytes())
    assert [(cell.ours.value, cell.verdict) for cell in table.printed] == [
        (0.285, "differs"),
        (0.58, "differs"),
    ]


def test_blank_keys_are_filled_and_other_lines_are_named(judged):
    table = judged((CASES / "published_unmatched_keys.csv").read_bytes())
    assert read(table) == {
        ("Laplace", 50, "Geary"): 0.10,
        ("laplace", 20, "Geary"): 0.36,
        ("laplace", 20, "range"): 0.90,
    }
    assert [cell.verdict for cell in table.printed] == ["not comparable", "agrees", "differs"]
    misspelt, repeated = table.notices
    assert "powers.csv, line 2" in misspelt and "did you mean laplace?" in misspelt
    assert "powers.csv, line 5" in repeated and "repeats line 3" in repeated


def test_a_cell_of_another_scale_is_no_mistake_but_one_of_no_scale_is(judged):
    table = judged(HEADER + "laplace,1000,Geary,1\nlaplace,30,Geary,.5\nlaplace,20,Gaery,.3\n")
    assert table.printed[0].note == "outside this run's grid"
    assert [notice.split(": ")[0][-6:] for notice in table.notices] == ["line 3", "line 4"]


LONG = HEADER + "laplace,20,kurtosis,0.285\nlaplace,20,Geary,0.35\nlaplace,50,kurtosis,0.58\n"
LONG += "laplace,50,Geary,0.7\n"
WIDE = "distribution,n,kurtosis,Geary\nlaplace,20,0.285,0.35\n,50,0.58,0.7\n"
FORMS = {
    "semicolons": LONG.replace(",", ";"),
    "decimal commas": LONG.replace(",", ";").replace(".", ","),
    "tabs": LONG.replace(",", "\t"),
    "a title": "Table 2. Power at the 5% level,,,\n,,,\n" + LONG,
    "a bare title": "Table 2. Power, by test\n" + LONG,
    "capitals": LONG.replace("published", "Published").replace("distribution", "Distribution"),
    "CR": LONG.replace("\n", "\r"),
    "UTF-16": LONG.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "a byte-order mark": LONG.encode("utf-8-sig"),
    "row numbers": "".join(f"{i or ''},{line}" for i, line in enumerate(LONG.splitlines(True))),
    "wide": WIDE,
    "wide, with a title": "Table 2;;;\n" + WIDE.replace(",", ";").replace(".", ","),
    "wide, with a key above": ",,test,\n" + WIDE,
    "wide, with two keys across": (
        "n,20,,50,\ndistribution,kurtosis,Geary,kurtosis,Geary\nlaplace,0.285,0.35,0.58,0.7\n"
    ),
    "wide, as pandas writes it": (
        "test,kurtosis,Geary,kurtosis,Geary\nn,20,20,50,50\ndistribution,,,,\n"
        "laplace,0.285,0.35,0.58,0.7\n"
    ),
    "wide, with a label on its own line": (
        "distribution,n,kurtosis,Geary\nlaplace,,,\n,n = 20,0.285,0.35\n,n = 50,0.58,0.7\n"
    ),
    "percent signs": "distribution,n,kurtosis,Geary\nlaplace,20,28.5%,35%\n,50,58 %,70%\n",
    "standard errors and marks": WIDE.replace("0.285", ".285 (.010)").replace("0.7", "0.7*"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_cells(judged, form):
    table = judged(FORMS[form])
    assert read(table) == {
        cell: share for cell, share in POWERS.items() if cell[0] == "laplace" and cell[2] != "range"
    }
    assert {cell.verdict for cell in table.printed} == {"agrees"} and not table.notices


def test_a_workbook(judged, x):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    for row in ["Table 2"], ["distribution", "n", "kurtosis"], ["laplace", 20, 0.285]:
        book.active.append(row)
    book.save(x / "published/powers.xlsx")
    assert read(judged(None)) == {("laplace", 20, "kurtosis"): 0.285}


@pytest.mark.parametrize(
    ("keys", "text", "value", "verdict"),
    [
        ("norm,20,Geary", "<.001", 0.001, "agrees"),
        ("norm,20,kurtosis", "<.001", 0.001, "differs"),
        ("norm,20,kurtosis", "<.1", 0.1, "agrees"),
        ("norm,20,range", ">.999", 0.999, "agrees"),
        ("norm,20,kurtosis", "≥ 99%", 0.99, "differs"),
        ("norm,20,kurtosis", "—", None, "not comparable"),
        ("norm,20,kurtosis", "-", None, "not comparable"),
        ("norm,20,kurtosis", "5%", 0.05, "agrees"),
        ("norm,20,kurtosis", '"0,05"', 0.05, "agrees"),
        ("norm,20,range", '"1,000"', 1, "agrees"),
    ],
)
def test_a_printed_rate(judged, keys, text, value, verdict):
    table = judged(f"{HEADER}{keys},{text}\n")
    assert (*read(table).values(), table.printed[0].verdict) == (value, verdict)


def test_a_minus_sign_and_thousands(judged):
    table = judged(HEADER + 'norm,20,range,−2.66\nnorm,20,Geary,"1,000"\n', ours=Estimate)
    assert list(read(table).values()) == [-2.66, 1000] and not table.notices


def test_a_comma_that_nothing_settles_is_named(judged):
    table = judged(HEADER + 'norm,20,Geary,"1,000"\n', ours=Estimate)
    assert "line 2: 1,000 is read as 1000" in table.notices[0]


def test_bare_percentages(judged):
    table = judged(HEADER + "laplace,20,Geary,35\nlaplace,50,Geary,70\nnorm,20,Geary,0.1\n")
    assert list(read(table).values()) == [0.35, 0.7, 0.001]
    assert "read as percentages" in table.notices[0]
    stated = judged(HEADER + "norm,20,Geary,0.1\n", about={"percent": True})
    assert list(read(stated).values()) == [0.001] and not stated.notices


def test_a_value_lost_to_a_spreadsheets_error_is_named(judged):
    table = judged(HEADER + "laplace,20,Geary,—\nlaplace,50,Geary,#REF!\n")
    (notice,) = table.notices
    assert "line 3: #REF! is a spreadsheet's error" in notice
    assert {cell.verdict for cell in table.printed} == {"not comparable"}


def test_a_lone_rate_above_1_is_named(judged):
    table = judged(HEADER + "laplace,20,Geary,35\nlaplace,50,Geary,.7\n")
    assert "line 2: 35 is above 1" in table.notices[0]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (HEADER + "norm,20,Geary,0.O5\n", "line 2: '0.O5' is not a number"),
        (HEADER + "norm,20,Geary,0,05\n", "line 2: '05' is under no heading"),
        ("distribution,n,test,power\nnorm,20,Geary,.05\n", "name the column .* `published`"),
        ("distribution,n,Geary\n,,.05\n,,.06\n", "line 1: no line below it gives a value"),
        ("Geary,n,distribution\n.05,20,norm\n", "line 1: .* to the right of the keys' columns"),
        ("law,size,Geary\nnorm,20,.05\n", "line 1: the table needs a line with the names"),
    ],
)
def test_what_cannot_be_read_is_refused_by_its_line(judged, content, complaint):
    with pytest.raises(ValueError, match=complaint):
        judged(content)


@pytest.mark.parametrize("other", ["0.351", "<0.40", "0.40*"])
def test_dropped_zeros_widen_no_tolerance(judged, other):
    """Our .285 is exact, so only a rounding to one decimal would let it agree with 0.3."""
    lines = f"laplace,20,kurtosis,0.3\nlaplace,20,Geary,{other}\nlaplace,50,kurtosis,0.581\n"
    assert judged(HEADER + lines, ours=Estimate).printed[0].verdict == "differs"


def test_a_column_that_keeps_its_zeros_is_believed(judged):
    lines = "laplace,20,kurtosis,0.3\nlaplace,20,Geary,0.350\n"
    cell = judged(HEADER + lines, ours=Estimate).printed[0]
    assert (cell.verdict, cell.is_weak) == ("agrees", False)


def test_an_agreement_that_rests_on_unknown_rounding_is_not_counted(judged):
    def verdict(**about):
        table = judged(HEADER + "laplace,50,kurtosis,0.6\n", ours=Estimate, about=about)
        return table.printed[0].verdict, table.printed[0].is_weak, table.printed[0].note

    assert verdict() == ("agrees", True, UNKNOWN_ROUNDING)
    assert verdict(rounded_to=0.1) == ("agrees", False, "")
    assert verdict(rounded_to=0.001) == ("differs", False, "unexplained")


@pytest.mark.parametrize("replicates", [20, 2000])
def test_the_tolerance_is_the_largest_difference_that_agrees(judged, replicates):
    def beside(value):
        line = f"laplace,20,Geary,{value:.6f}\n"
        about = {"paper_replicates": 1000, "rounded_to": 0.001}
        return judged(HEADER + line, lambda share: as_rate(share, replicates), about).printed[0]

    cell = beside(0.35)
    assert beside(0.35 + 0.99 * cell.tolerance).verdict == "agrees"
    assert beside(0.35 + 1.01 * cell.tolerance).verdict == "differs"
    assert (cell.is_weak, cell.note) == ((True, WEAK) if replicates == 20 else (False, ""))
