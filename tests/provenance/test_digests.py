from majorant.provenance import digests


def test_a_file_that_came_during_a_look_is_absent_once_it_is_removed(tmp_path, monkeypatch):
    path = tmp_path / "table.csv"
    path.write_text("1")
    with monkeypatch.context() as patch:  # A job writes it just after its signature was taken.
        patch.setattr(digests, "signature", lambda path: None)
        digests.known_digest(path)
    assert digests.known_digest(path) == digests.file_digest(path)
    path.unlink()
    assert digests.known_digest(path) is None
