import pytest

from majorant.provenance.fingerprint import fingerprint

FILES = {
    "main.py": """
import helpers
import patch
from . import near
from stars import *
TESTS = {}
SHIFT = 1
def register(function): TESTS[function.__name__] = function
@register
def registered(x): return x + 10
TESTS["assigned"] = 20
def unrelated(): return 30
def entry(x: int):
    "Words."
    from inner import deep
    return helpers.used(x) + near.by + deep + starred + SHIFT + len(TESTS)
def by_name(name): return globals()[name]
""",
    "helpers.py": "def used(x): return 40\ndef unused(x): return 50\n",
    "near.py": "by = 60\n",
    "inner.py": "deep = 70\n",
    "stars.py": "starred = 80\n",
    "patch.py": "import helpers\nhelpers.by = 90\ndef idle(): return 95\n",
}


def of(folder, name, old="", new=""):
    folder.mkdir()
    for file, text in FILES.items():
        (folder / file).write_text(text.replace(old, new))
    return fingerprint([(folder / "main.py", name)], [folder]).digest


@pytest.mark.parametrize("old", ["SHIFT = 1", "10", "20", "40", "60", "70", "80", "90"])
def test_whatever_a_function_can_reach_counts(tmp_path, old):
    assert of(tmp_path / "a", "entry") != of(tmp_path / "b", "entry", old, old + "1")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("30", "31"),
        ("50", "51"),
        ("95", "96"),
        ("Words", "Others"),
        (": int", ""),
        ("= 60", "= 60  # why"),
    ],
)
def test_nothing_else_does(tmp_path, old, new):
    assert of(tmp_path / "a", "entry") == of(tmp_path / "b", "entry", old, new)


def test_a_lookup_by_name_reaches_the_whole_file(tmp_path):
    assert of(tmp_path / "a", "by_name") != of(tmp_path / "b", "by_name", "30", "31")
