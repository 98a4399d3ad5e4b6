"""Workbooks as they are shown, and compressed files."""

import bz2
import gzip
import io
import lzma
import tracemalloc
import zipfile
from datetime import time, timedelta
from pathlib import Path

import openpyxl
import pytest

from majorant.reader import settings

XLS = (Path(__file__).parent / "cases/book.xls").read_bytes()


def xlsx(rows, change=lambda sheet: None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(file)
    return file.getvalue()


def zipped(name, text):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, text)
    return file.getvalue()


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{part}="urn:oasis:names:tc:opendocument:xmlns:{part}:1.0"'
        for part in ("office", "table", "text")
    )
    table = f'<table:table table:name="Costs">{"".join(rows)}</table:table>'
    return zipped(
        "content.xml", f"<office:document-content {spaces}>{table}</office:document-content>"
    )


def row(*cells, more=""):
    return f"<table:table-row {more}>{''.join(cells)}</table:table-row>"


def cell(value, more=""):
    kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
    shown = f"<text:p>{value}</text:p>"
    return f'<table:table-cell office:value-type="{kind}" {more}>{shown}</table:table-cell>'


@pytest.mark.parametrize(
    "formula",
    [
        "=SUM(B2:B4)",
        "=SUBTOTAL(9,$B$2:$B$4)",
        "=B2+B3+B4",
        "=ROUND(AVERAGE(B2:B4),1)",
        "=SUBTOTAL(109,[v])",
    ],
)
def test_a_total_made_by_a_formula(run, formula):
    rows = [["k", "v"], ["a", 1], ["b", 2], ["c", 6], [None, formula], ["tax", "=B5*0.2"], ["d", 7]]
    result = run("mean", xlsx(rows))
    assert result["mean"] == 4 and "Left out 2 rows of totals: 5, 6." in result["notes"]


@pytest.mark.parametrize(
    "formula", ["=SUM(C3:D3)", "=SUM(C$2:C3)", "=SUM(May!B2:B9)", "=MAX(B$1:B2)+1"]
)
def test_other_formulas_are_data(run, formula):
    assert "a formula with no value" in run("mean", xlsx([["k", "v"], ["a", 1], ["b", formula]]))


def test_hidden_rows(run, follow):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    def select(sheet):
        hide(sheet)
        sheet.auto_filter.ref = "A1:A4"

    rows = [["v"], [1], [8], [3]]
    assert run("mean", xlsx(rows, hide))["mean"] == 4
    assert follow("mean", xlsx(rows, hide), "--hidden skip")["mean"] == 2
    assert run("mean --blank 0", xlsx(rows, select))["mean"] == 2
    assert follow("mean", xlsx(rows, select), "--hidden keep")["mean"] == 4


def test_a_merged_cell_labels_each_row_but_is_measured_once(run):
    def merge(sheet):
        for cells in "A1:C1", "A3:A4", "C3:C4":
            sheet.merge_cells(cells)

    book = xlsx([["Trial"], ["dose", "y", "cost"], [1, 3, 10], [None, 5, None], [2, 9, 40]], merge)
    assert run("regression --x dose --y y --at 1", book)["points"][0]["estimate"] == 4
    assert run("mean --column y --where dose=1", book)["mean"] == 4
    assert run("mean --column cost", book)["mean"] == 25


def test_durations_in_a_workbook(run):
    assert run("mean", xlsx([["v"], [time(1, 30)], [timedelta(hours=40.5)]]))["mean"] == 21


def test_xls(run):
    result = run("mean --column cost", XLS)
    assert result["mean"] == pytest.approx(33.35)
    assert "Left out 2 rows of totals: 5, 8." in result["notes"]
    assert run("mean --column downtime --where site=B --hidden skip", XLS)["mean"] == 88
    assert run("hazard --times date --start 2024-01-01 --observed failed", XLS)["events"] == 4
    assert "not a readable" in run("mean", XLS[:2000])


def test_ods(run):
    book = ods(
        row(cell("k"), cell("v"), '<table:table-cell table:number-columns-repeated="16382"/>'),
        row(cell("a", 'table:number-rows-spanned="3"'), cell(1.5)),
        row("<table:covered-table-cell/>", cell(3), more='table:number-rows-repeated="2"'),
        row(cell("b"), cell(50), more='table:visibility="filter"'),
        row(cell("a"), cell(57.5, 'table:formula="of:=SUM([.B2:.B5])"')),
        row("<table:table-cell/>", more='table:number-rows-repeated="1048570"'),
    )
    result = run("mean --where k=a", book)
    assert (result["n"], result["mean"]) == (3, 2.5)
    assert run("mean --hidden keep", book)["n"] == 4


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compressed_files(run, packer):
    packed = packer.compress(b"v\n1\n2\n6\n")
    assert run("mean", packed)["mean"] == run("mean", packer.compress(xlsx([[3]])))["mean"] == 3
    assert "damaged" in run("mean", packed[:-6])


def test_a_zip_archive_is_named(run):
    assert "'costs.csv'; unpack it" in run("mean", zipped("costs.csv", "1\n2\n"))


@pytest.mark.parametrize(
    "make",
    [
        lambda: gzip.compress(b"1\n" * 10**6) * 30,
        lambda: zipped("xl/worksheets/sheet1.xml", " " * 21 * 10**6),
        lambda: ods(row(cell(1), more='table:number-rows-repeated="900000000"')),
        lambda: ods(row(cell(1, 'table:number-columns-repeated="900000000"'))),
    ],
)
def test_the_limit_holds_for_what_a_file_unpacks_to(run, monkeypatch, make):
    monkeypatch.setattr(settings, "MAX_BYTES", 20 * 10**6)
    content = make()
    run("mean", ods(row(cell(1))))  # so that no import is measured
    tracemalloc.start()
    error = run("mean", content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "unpacks to more than the limit" in error and peak < 10**7
