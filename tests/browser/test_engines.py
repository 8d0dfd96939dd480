"""The book and the marking page in Firefox, and in WebKit, the engine of Safari."""

import json
import os
import shutil
import subprocess
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from unittest.mock import patch

import pytest
from books import small_book
from homework.simulated_class import needs_nbgrader, read_rows, save, solved

from wlc_teach import measure
from wlc_teach.cli import main
from wlc_teach.exercises import find as key

webdriver = pytest.importorskip("selenium.webdriver", reason="needs the `browser` extra")
from selenium.webdriver import Keys  # noqa: E402
from selenium.webdriver.support.wait import WebDriverWait  # noqa: E402

PATIENCE = 300  # seconds; on a busy machine with no graphics card, a point takes minutes
# No background networking.
QUIET_FIREFOX = {
    "app.normandy.enabled": False,
    "app.update.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.downloads.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
}
# WebKit's driver cannot say where a download goes, so the file is read as the page hands it over.
CATCH_DOWNLOAD = """
let file;
URL.createObjectURL = (blob) => (file = blob, "about:blank");
HTMLAnchorElement.prototype.click = async function () {
    window.saved = [this.download, await file.text()];
};
"""


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(f"needs {names[0]}")


@contextmanager
def firefox(downloads):
    options = webdriver.FirefoxOptions()
    options.binary_location = os.path.realpath(program("firefox-esr", "firefox"))
    options.add_argument("--headless")
    folder = {"browser.download.folderList": 2, "browser.download.dir": str(downloads)}
    for name, value in (QUIET_FIREFOX | folder).items():
        options.set_preference(name, value)
    with webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver"))) as driver:
        yield driver


@contextmanager
def webkit(downloads):
    """It cannot run without a screen, so it is given a virtual one."""
    service = partial(webdriver.WebKitGTKService, program("WebKitWebDriver"))
    command = [
        program("Xvfb"),
        "-displayfd",
        "1",
        "-nolisten",
        "tcp",
        "-screen",
        "0",
        "1280x900x24",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            display = screen.stdout.readline().strip()
            env = os.environ | {"DISPLAY": f":{display}", "HOME": str(downloads.parent)}
            with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service(env=env)) as driver:
                yield driver
        finally:
            screen.terminate()


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    folder = tmp_path_factory.mktemp("home") / "Downloads"
    folder.mkdir()
    return folder


@pytest.fixture(scope="module", params=[firefox, webkit])
def browser(request, downloads):
    offline = {"SE_OFFLINE": "true", "SE_AVOID_STATS": "true"}
    with patch.dict(os.environ, offline), request.param(downloads) as driver:
        driver.set_window_size(1200, 850)
        yield driver


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    """Served, as a published book is."""
    page = small_book(tmp_path_factory.mktemp("course"))
    handler = partial(SimpleHTTPRequestHandler, directory=page.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/notebooks/{page.name}"
        server.shutdown()


def find(browser, selector):
    element = until(browser, lambda: browser.find_element("css selector", selector))
    browser.execute_script(
        "arguments[0].scrollIntoView({block: 'center', behavior: 'instant'})", element
    )
    return element


def until(browser, condition):
    return WebDriverWait(browser, PATIENCE, 0.1).until(lambda _: condition())


def test_the_tweezers_record_a_point_that_survives_a_reload(browser, lesson):
    browser.get(lesson)
    bead = find(browser, "canvas[role=slider]")
    bead.send_keys(Keys.END)
    until(browser, lambda: bead.get_attribute("aria-valuetext") == "1.6 pN")
    find(browser, ".wlc-record").click()
    status = find(browser, ".wlc-row [role=status]")
    until(browser, lambda: status.text.startswith("1 point."))
    said = status.text
    assert "at 1.6 pN" in said and "Kept in this browser" in said
    browser.refresh()
    status = find(browser, ".wlc-row [role=status]")
    assert until(browser, lambda: status.text) == said


def test_points_are_fitted(browser, lesson):
    browser.get(lesson)
    options = json.loads(find(browser, ".wlc-tweezers-box").get_attribute("data-options"))
    forces = [0.03, 0.1, 0.3, 1, 1.6]
    points = [
        [measure.model_extension(F, 37, 2400) + 0.1 * (-1) ** k, F, 5] for k, F in enumerate(forces)
    ]
    keep = "localStorage.setItem(...arguments)"
    browser.execute_script(keep, options["record"]["header"], json.dumps(points))
    browser.refresh()
    said = find(browser, ".wlc-fit [role=status]").text
    browser.execute_script("localStorage.clear()")
    assert float(said.split("=")[1].split()[0]) == pytest.approx(37, abs=0.05)


def test_a_slider_and_a_check_answer(browser, lesson):
    browser.get(lesson)
    picture = find(browser, ".wlc-explore img")
    find(browser, ".wlc-explore input").send_keys(Keys.ARROW_RIGHT)
    until(browser, lambda: picture.get_attribute("src").endswith("/1.png"))
    until(browser, lambda: picture.get_property("naturalWidth"))
    find(browser, ".wlc-check input").send_keys("1/2", Keys.ENTER)
    verdict = find(browser, ".wlc-verdict")
    assert until(browser, lambda: verdict.text) == key("02-spring").judge("1/2")


def grade(folder):
    assert main(["grade", str(folder / "hw2"), "--timeout", "300"]) == 0
    return folder / "hw2-marked"


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("week")
    (folder / "hw2").mkdir()
    save(solved("hw2", "20001"), folder / "hw2/ada.ipynb")
    grade(folder)
    return folder


@needs_nbgrader
def test_a_mark_is_kept_as_a_draft_and_saved(browser, graded, downloads, tmp_path, monkeypatch):
    week = shutil.copytree(graded, tmp_path / "week")
    browser.get((week / "hw2-marked/written.html").as_uri())
    form = 'form[data-title^="1c of "]'
    find(browser, f"{form} .mark").click()
    find(browser, f"{form} .mark").send_keys("2.5", Keys.TAB, "Say why.")
    browser.refresh()
    assert find(browser, f"{form} .mark").get_property("value") == "2.5"
    assert "1 not saved" in find(browser, "#status").text

    is_firefox = isinstance(browser, webdriver.Firefox)
    if not is_firefox:
        browser.execute_script(CATCH_DOWNLOAD)
    find(browser, "#save").click()
    if not is_firefox:
        name, text = until(browser, lambda: browser.execute_script("return window.saved"))
        (downloads / name).write_text(text, "utf-8")
    until(browser, lambda: any(path.stat().st_size for path in downloads.glob("*.json")))

    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(downloads.parent))
    (row,) = read_rows(grade(week) / "marks.csv")
    assert row["1c"] == "2.5"
