"""The entry points for printed tables and config files."""

import pytest

from majorant.reader.files import read_rows, read_text

TABLE = "Table 2\n\nn,durée,published\n10,a,.285\n20,,<.001\n"
ROWS = [
    (1, ["Table 2"]),
    (3, ["n", "durée", "published"]),
    (4, ["10", "a", ".285"]),
    (5, ["20", "", "<.001"]),
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_text_and_rows_in_any_form(tmp_path, encoding, ending, delimiter):
    path, text = tmp_path / "table.csv", TABLE.replace(",", delimiter)
    path.write_bytes(text.replace("\n", ending).encode(encoding))
    assert read_text(path) == text
    assert read_rows(path) == ROWS


@pytest.mark.parametrize("read", [read_text, read_rows])
def test_an_error_names_the_file_and_no_option(tmp_path, read):
    path = tmp_path / "table.csv"
    path.write_bytes("n,é\n".encode() + b"\xe9,2\n")
    with pytest.raises(ValueError, match=r"table\.csv: row 2 is not UTF-8") as caught:
        read(path)
    assert "--encoding" not in str(caught.value)
