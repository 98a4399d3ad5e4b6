"""Downloads, from a server on loopback."""

import hashlib
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pandas as pd
import pytest

from majorant.datasets.download import download
from majorant.datasets.loading import load
from majorant.datasets.sources import SOURCES
from majorant.studies.chan_et_al.tables.examples import examples
from majorant.study import Inputs


@pytest.fixture
def serve(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    server = ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)
    )
    threading.Thread(target=server.serve_forever, args=[0.01]).start()

    def put(source, content):
        path = tmp_path / source.repository / source.commit / source.path
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        return f"http://127.0.0.1:{server.server_port}"

    yield put
    server.shutdown()
    server.server_close()


@pytest.mark.parametrize("name", ["aircraft", "hepatitis_a", "rubella", "guinea_pigs"])
def test_the_pinned_sources_convert_to_the_tidy_files(name, serve, data_dir, tmp_path):
    if not (data_dir / "upstream").exists():
        pytest.skip("needs the source files, in the data folder's upstream/")
    for source in SOURCES[name]:
        url = serve(source, (data_dir / "upstream" / source.path.split("/")[-1]).read_bytes())
    download(name, tmp_path / f"{name}.csv", url)
    pd.testing.assert_frame_equal(load(name, tmp_path), load(name, data_dir), check_dtype=False)


def test_a_wrong_checksum_writes_nothing(serve, tmp_path, monkeypatch):
    (source,), content = SOURCES["coal"], b"made_up<-c(3, 1,\n 20)\n"
    url = serve(source, content)
    with pytest.raises(ValueError, match="not the pinned"):
        download("coal", tmp_path / "coal.csv", url)
    assert not (tmp_path / "coal.csv").exists()

    monkeypatch.setitem(
        SOURCES, "coal", [source._replace(checksum=hashlib.sha256(content).hexdigest())]
    )
    download("coal", tmp_path / "coal.csv", url)
    assert (tmp_path / "coal.csv").read_text() == "interval_days\n3\n1\n20\n"


def test_made_up_hospital_stays_reach_the_examples(serve, tmp_path, monkeypatch):
    rng, renal = np.random.default_rng(0), np.arange(600) < 300
    days = np.where(renal, 1 + rng.poisson(5, 600), rng.geometric(0.3, 600))
    columns = {
        "eid": range(600),
        "dialysisrenalendstage": 1 * renal,
        "substancedependence": 1 - renal,
    }
    content = pd.DataFrame(columns | {"lengthofstay": days}).to_csv(index=False).encode()
    blob = hashlib.sha1(f"blob {len(content)}\0".encode() + content).hexdigest()
    source = SOURCES["hospital_stay"][0]._replace(checksum=blob)
    monkeypatch.setitem(SOURCES, "hospital_stay", [source])
    download("hospital_stay", tmp_path / "hospital_stay.csv", serve(source, content))

    present = {"coal": None, "reliability": None, "hospital_stay": blob}
    rows = examples(Inputs({}, "chan_et_al", 1, {}, present, str(tmp_path), 400))
    pvalues = {tuple(keys.values()): estimate.value for keys, estimate in rows}
    assert pvalues["stay_renal", "decreasing", "LRT"] == 0
    assert pvalues["stay_substance", "decreasing", "LRT"] > 0.05


@pytest.mark.parametrize("text", ["days\n1\n", "interval_days\n1\nx\n", "interval_days\n1,5\n", ""])
def test_a_file_that_is_not_the_download_is_named(tmp_path, text):
    (tmp_path / "coal.csv").write_text(text)
    with pytest.raises(ValueError, match=r"coal\.csv"):
        load("coal", tmp_path)


def test_a_reply_that_is_cut_short_is_named_and_stops_no_other(
    serve, data_dir, tmp_path, monkeypatch, new_project
):
    if not (data_dir / "upstream").exists():
        pytest.skip("needs the source files, in the data folder's upstream/")
    (source,) = SOURCES["rubella"]
    serve(source, (data_dir / "upstream/rubella.rda").read_bytes())
    url = serve(SOURCES["aircraft"][0], b"half of it")
    send = SimpleHTTPRequestHandler.send_header

    def promise_more(handler, name, value):
        send(
            handler, name, "999" if name == "Content-Length" and "acfail" in handler.path else value
        )

    monkeypatch.setattr(SimpleHTTPRequestHandler, "send_header", promise_more)
    project = new_project()
    output = project.run("download", cores=1, download_url=url, fails=True)
    assert "acfail.rda: the reply was cut short" in output and "coalmin.R: HTTP Error 404" in output
    assert [path.name for path in project.folder.glob("data/*")] == ["rubella.csv"]
    assert not any("Traceback" in path.read_text() for path in project.times("*.log"))
