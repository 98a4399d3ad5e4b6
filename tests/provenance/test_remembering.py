import os

import pytest

from majorant.provenance import remembering
from majorant.provenance.fingerprint import fingerprint, forget_sources
from majorant.provenance.observing import Observer
from majorant.provenance.packages import PACKAGE


@pytest.fixture
def cache(tmp_path, monkeypatch):
    folder = tmp_path / "cache"
    folder.mkdir()
    monkeypatch.setenv("MAJORANT_CACHE_DIR", str(folder))
    forget_sources()
    yield folder
    forget_sources()


@pytest.fixture
def source(tmp_path, monkeypatch, cache):
    package = tmp_path / "package"
    package.mkdir()
    (package / "a.py").write_text("x = 1")
    monkeypatch.setattr(remembering, "PACKAGE", package)
    return package / "a.py"


def in_a_new_process(value):
    remembering.state_of_source.cache_clear()
    return remembering.remembered("key", lambda: value)


def edit_and_restore_the_time(file):
    before = file.stat()
    while file.stat().st_ctime_ns == before.st_ctime_ns:
        file.write_text("x = 2")
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.parametrize(
    "change", [edit_and_restore_the_time, os.remove, lambda file: file.with_name("b.pyi").touch()]
)
def test_an_entry_serves_until_any_source_changes(source, change):
    assert [in_a_new_process(value) for value in ("first", "second")] == ["first", "first"]
    change(source)
    assert in_a_new_process("third") == "third"


def test_source_in_a_linked_folder_counts(source, tmp_path):
    linked = tmp_path / "elsewhere"
    linked.mkdir()
    (linked / "b.py").write_text("x = 1")
    source.with_name("study").symlink_to(linked)
    in_a_new_process("first")
    edit_and_restore_the_time(linked / "b.py")
    assert in_a_new_process("second") == "second"


def test_a_users_file_is_not_taken_for_an_entry(source, tmp_path):
    data = tmp_path / "molecules.fingerprint"
    data.write_text("0110")
    in_a_new_process("first")
    with Observer(fingerprint([]), roots=[]) as observer:
        data.read_text()
        remembering.remembered("key", str)
    (name,) = (name for name in observer.reads().files if name.endswith("fingerprint"))
    assert data.samefile(name)


@pytest.mark.parametrize("damage", [lambda text: text[:-3], lambda text: text.replace("fi", "wo")])
def test_a_damaged_entry_is_computed_again(source, cache, damage):
    in_a_new_process("first")
    (entry,) = cache.glob("*/*")
    entry.write_text(damage(entry.read_text()))
    assert in_a_new_process("second") == "second"


def test_a_stored_fingerprint_equals_the_computed_one(cache):
    places = [(PACKAGE / "isotonic/hull.py", "concave_majorant")]
    computed = fingerprint(places)
    forget_sources()
    assert len(list(cache.glob("*/*"))) == 1
    assert fingerprint(places) == computed
