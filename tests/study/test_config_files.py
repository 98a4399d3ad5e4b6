"""A config file is read as its writer means it, or refused in one line that names it."""

import shutil
from pathlib import Path

import pytest

from majorant.cli.main import main
from majorant.common.files import read_yaml
from majorant.pipeline.checking import checked
from majorant.pipeline.configuration import from_command_line

CASES = Path(__file__).with_name("cases")


def sizes(file):
    pipeline = checked(from_command_line(["studies=./x"], str(file)), files=[file])
    return sorted({cell["n"] for cell in pipeline.studies["x"].experiments["alternatives"].cells})


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("dupkey.yaml", "dupkey.yaml, line 5: 'add' is on line 4 too"),
        ("thousands.yaml", "thousands.yaml, line 4: 1,000 would be two numbers"),
        ("utf16.yaml", "utf16.yaml is not UTF-8"),
        ("cp1252.yaml", "cp1252.yaml is not UTF-8"),
    ],
)
def test_the_command_refuses_in_one_line(x, capfd, name, complaint):
    shutil.copy(CASES / name, name)
    assert main(["reproduce", "-n", "--configfile", name, "--config", "studies=./x"]) == 2
    (line,) = capfd.readouterr().err.splitlines()
    assert complaint in line


@pytest.mark.parametrize("name", ["dupkey.yaml", "thousands.yaml"])
def test_what_snakemake_has_already_read_is_refused_too(x, name):
    with pytest.raises(ValueError, match=f"{name}, line"):
        checked({"studies": "./x"}, files=[CASES / name])


def test_2e2_is_200(x):
    assert repr(sizes(CASES / "n1e2.yaml")) == "[20, 50, 100, 200]"


def test_a_bad_value_is_laid_to_the_file_that_gave_it(x):
    Path("more.yaml").write_text("x: {experiments: {alternatives: {add: {n: [2.5]}}}}\n")
    with pytest.raises(ValueError, match=r"^more\.yaml: .*alternatives"):
        sizes("more.yaml")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("n: [20, 1,500]", "1,500 would be two numbers"),
        ("a: [0,05]", "0,05 would be two numbers"),
        ("a: {n: 1,000}", "1,000 would be two numbers"),
        ("seed: 010", "base 8"),
        ("ratio: 1:30", "base 60"),
        ("a: {b: 1, b: 2}", "'b' is on line 1 too"),
    ],
)
def test_what_yaml_would_misread(tmp_path, text, complaint):
    (tmp_path / "own.yaml").write_text(text)
    with pytest.raises(ValueError, match=rf"own\.yaml, line 1: .*{complaint}"):
        read_yaml(tmp_path / "own.yaml")


def test_tight_lists_and_anchors_are_no_mistake(tmp_path):
    (tmp_path / "own.yaml").write_text("a: &a {n: [20,100,500], m: 1}\nb: {<<: *a, m: 2}\n")
    assert read_yaml(tmp_path / "own.yaml")["b"] == {"n": [20, 100, 500], "m": 2}
