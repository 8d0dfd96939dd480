"""Downloads, from a server of our own on loopback, into an empty cache."""

import argparse
import hashlib
import socket
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pooch
import pytest

from wlc_teach.measure import fetch, lambda_dna, measured_lambda_dna

STAND_IN = b"distance (um),force (pN)\n4.05,0.5\n5.05,2\n6.05,9\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.asked.append(self.path)
        manner = server.manner if self.path.endswith(server.only) else "sound"
        if manner == "hangs":
            server.over.wait()
            return
        self.send_response(404 if manner == "missing" else 200)
        if manner == "breaks off":
            self.send_header("Content-Length", "1000")
        self.end_headers()
        with suppress(OSError):
            while manner == "trickles" and not server.over.wait(0.05):
                self.wfile.write(b"0")
            self.wfile.write(STAND_IN if manner == "sound" else b"<html>Please log in</html>")

    def log_message(self, *args):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    monkeypatch.delenv("WLC_TEACH_DATA", raising=False)
    monkeypatch.delenv("WLC_TEACH_CURVES", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(pooch, "os_cache", lambda name: tmp_path / "cache")
    digest = hashlib.sha256(STAND_IN).hexdigest()
    monkeypatch.setattr(fetch, "SHA256", dict.fromkeys(fetch.SHA256, digest))
    monkeypatch.setattr(fetch, "TITIN_SHA256", dict.fromkeys(fetch.TITIN_SHA256, digest))
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.manner, server.only, server.asked, server.over = "sound", "", [], threading.Event()
        monkeypatch.setattr(fetch, "SOURCE", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setattr(fetch, "TITIN_SOURCE", f"{fetch.SOURCE}titin/")
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.over.set()
        server.shutdown()


@pytest.fixture
def run(capsys):
    def run(timeout=30):
        fetch.run(argparse.Namespace(timeout=timeout))
        out, err = capsys.readouterr()
        assert err == "" and out.count("\n") <= 2 and out.count("Could not") <= 1
        return out

    return run


def test_only_fetching_downloads_and_only_once(server, run):
    assert lambda_dna(2).simulated and fetch.titin_files() == [] and server.asked == []
    assert "five measured" in run() and "five measured" in run()
    curve = lambda_dna(2)
    assert not curve.simulated and curve.label.startswith("measured λ-DNA 2")
    assert curve.extension == pytest.approx([1000, 2000, 3000])
    assert [path.read_bytes() for path in fetch.titin_files()] == [STAND_IN] * 2
    assert len(server.asked) == 7 and sum("/titin/2007" in each for each in server.asked) == 2


def test_simulated_curves_can_be_forced(server, run, monkeypatch):
    with monkeypatch.context() as forced:
        forced.setenv("WLC_TEACH_CURVES", "simulated")
        assert run() == "" and server.asked == []
    run()
    monkeypatch.setenv("WLC_TEACH_CURVES", "simulated")
    assert lambda_dna().simulated and fetch.titin_files() == []


@pytest.mark.parametrize(
    ("manner", "timeout", "cause"),
    [
        ("hangs", 0.3, "no answer in 0.3 s"),
        ("trickles", 0.3, "no answer in 0.3 s"),
        ("wrong bytes", 30, "checksum"),
        ("missing", 30, "HTTPError"),
    ],
)
def test_a_failure_costs_one_line(server, run, manner, timeout, cause):
    server.manner = manner
    (said,) = run(timeout).splitlines()
    assert cause in said and "lesson 06 and lesson 11" in said and fetch.titin_files() == []
    assert lambda_dna().simulated and not list(fetch.folder().glob("Sample*"))


def test_the_two_kinds_are_never_mixed(server, run):
    server.manner, server.only = "missing", "04.csv"
    assert "Could not" in run() and lambda_dna(1).simulated
    server.manner, server.asked = "sound", []
    assert "five measured" in run() and server.asked == ["/Sample04.csv"]


@pytest.mark.parametrize("manner", ["missing", "wrong bytes", "breaks off", "hangs"])
@pytest.mark.parametrize(("lost", "lesson"), [(".199", "lesson 11"), ("04.csv", "lesson 06")])
def test_either_set_can_fail_without_harm_to_the_other(server, run, manner, lost, lesson):
    server.manner, server.only = manner, lost
    found, failed = run(2).splitlines()
    assert found.startswith("The ") and f"so {lesson} will use simulated" in failed
    assert lambda_dna().simulated == (lesson == "lesson 06")
    assert len(fetch.titin_files()) == (2 if lesson == "lesson 06" else 0)


def test_a_damaged_pull_is_not_used_and_is_mended(run):
    run()
    fetch.titin_files()[1].write_bytes(STAND_IN[:-4])
    assert fetch.titin_files() == [] and not lambda_dna().simulated
    assert "two measured titin" in run() and len(fetch.titin_files()) == 2


@pytest.mark.parametrize("place", ["dna", "titin"])
def test_the_pulls_may_be_in_the_named_folder_or_beside_it(
    server, run, monkeypatch, tmp_path, place
):
    for folder in ("dna", "titin"):
        (tmp_path / folder).mkdir()
    monkeypatch.setenv("WLC_TEACH_DATA", str(tmp_path / "dna"))
    for name in fetch.SHA256:
        (tmp_path / "dna" / name).write_bytes(STAND_IN)
    assert "five measured" in run() and "20071120a_i27_t33.197), so lesson 11" in run()
    pulls = [tmp_path / place / name for name in fetch.TITIN_SHA256]
    for path in pulls:
        path.write_bytes(STAND_IN)
    assert fetch.titin_files() == pulls and "Could not" not in run() and server.asked == []

    for damaged in (b"", STAND_IN[:-4], b"<html>Please log in</html>"):
        pulls[1].write_bytes(damaged)
        assert fetch.titin_files() == [] and not lambda_dna().simulated
        said = run()
        assert "no sound copy of 20071120a_i27_t33.199" in said
        assert "unset WLC_TEACH_DATA" in said and "--timeout" not in said
        assert pulls[1].read_bytes() == damaged and server.asked == []


def test_a_damaged_cache_is_not_used_and_is_mended(run):
    run()
    (fetch.folder() / "Sample01.csv").write_bytes(STAND_IN[:-4])
    assert lambda_dna().simulated
    assert "five measured" in run() and not lambda_dna().simulated


def test_a_cache_that_cannot_be_written(run):
    fetch.folder().write_text("a file in the folder's place")
    assert "Could not" in run() and lambda_dna().simulated


def test_asking_for_a_measured_curve_downloads_it(server):
    for _ in range(2):
        assert list(measured_lambda_dna().force) == [0.5, 2, 9]
    assert server.asked == ["/Sample01.csv"]


def test_offline(run, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, but not listening
        monkeypatch.setattr(fetch, "SOURCE", f"http://127.0.0.1:{closed.getsockname()[1]}/")
        monkeypatch.setattr(fetch, "TITIN_SOURCE", fetch.SOURCE)
        assert "ConnectionError" in run()
        with pytest.raises(OSError, match="offline.*WLC_TEACH_DATA.*simulated_lambda_dna"):
            measured_lambda_dna()


def test_the_named_folder(server, run, monkeypatch, tmp_path):
    monkeypatch.setenv("WLC_TEACH_DATA", str(tmp_path))
    (tmp_path / "Sample01.csv").write_bytes(STAND_IN + b"7.05,20\n")
    assert measured_lambda_dna(1).extension == pytest.approx([1000, 2000, 3000, 4000])
    with pytest.raises(FileNotFoundError, match="WLC_TEACH_DATA.*no Sample02.csv"):
        measured_lambda_dna(2)
    assert "no sound copy of Sample02.csv" in run() and server.asked == []
