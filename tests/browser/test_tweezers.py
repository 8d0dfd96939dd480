"""The tweezers in a page opened from disk, under a reader's mouse, finger and keys."""

import re
import subprocess
import sys
from contextlib import ExitStack

import numpy as np
import pytest
from browsing import page_of
from tweezing import bead, drag, pictures_drawn, record, wait_for_rest, write_page

from wlc_teach import finite
from wlc_teach.explore import Tweezers
from wlc_teach.explore._tweezers import KT, LENGTHS

PHONE = {"width": 320, "has_touch": True, "is_mobile": True, "device_scale_factor": 3}
INSTRUMENT = "panels[0].instrument"
SHAPE = f"[...{INSTRUMENT}.motion.points]"


@pytest.fixture
def show(browser, tmp_path):
    errors = []

    def show(tweezers, below="", **device):
        page = pages.enter_context(page_of(browser, **device))
        page.on("pageerror", lambda error: errors.append(error.message))
        page.goto(write_page(tmp_path / "page.html", tweezers, below))
        return page

    with ExitStack() as pages:
        yield show
    assert errors == []


def pull(page):
    return page.evaluate(f"{INSTRUMENT}.setting.value")


def test_it_wriggles_says_what_it_is_and_takes_the_place_of_the_still(show):
    page = show(Tweezers())
    page.wait_for_function(f"first => {SHAPE}.at(-1) !== first.at(-1)", arg=page.evaluate(SHAPE))
    words = page.locator("body").inner_text()
    assert "Simulated" in words and "not the motion of DNA in water" in words
    assert "still picture" not in words and not page.locator("img").is_visible()


def test_the_mouse_pulls_and_the_averages_build_up_the_exact_curve(show):
    page = show(Tweezers(50, 300))
    before = pull(page)
    drag(page, 600)
    assert pull(page) > 20 * before
    page.wait_for_function(f"{INSTRUMENT}.survey.steady")
    found = page.evaluate(f"{INSTRUMENT}.averages('force').map(each => each.reading)")
    z, F = np.transpose([[each["extension"], each["force"]] for each in found])
    assert len(found) > 30
    assert np.std(z / 300 - finite.stretch(F * 50 / KT, 6)) < 0.025
    assert page.evaluate(f"{INSTRUMENT}.marker.extension") == pytest.approx(z[-1], rel=0.02)
    held = pull(page)
    page.mouse.move(100, 100)  # the button is up
    assert pull(page) == held


def test_a_finger_pulls_sideways_and_scrolls_the_page_up_and_down(show):
    page = show(Tweezers(), below='<div style="height: 300vh"></div>', **PHONE)
    screen, before = page.context.new_cdp_session(page), pull(page)

    def swipe(dx, dy):
        for step, kind in enumerate(["touchStart", *["touchMove"] * 8]):
            finger = {"x": 100 + dx * step / 8, "y": 190 + dy * step / 8}
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    pictures_drawn(page)
    swipe(140, 0)
    after = pull(page)
    assert after > 5 * before and page.evaluate("scrollY") == 0
    swipe(0, -150)
    page.wait_for_function("scrollY > 0")
    assert pull(page) == after


def test_the_keyboard_reaches_everything(show):
    page = show(Tweezers())
    page.keyboard.press("Tab")
    for key, text in [("ArrowRight", "0.028 pN"), ("End", "4 pN"), ("Home", "0 pN")]:
        page.keyboard.press(key)
        page.wait_for_selector(f"canvas[aria-valuetext='{text}']")
    for key in ("Tab", "Space", "Tab", "Tab", "Enter", "Tab", "Tab", "End"):
        page.keyboard.press(key)
    state = f"[panels[0].paused, {INSTRUMENT}.mode, {INSTRUMENT}.molecule.Lp]"
    assert page.evaluate(state) == [True, "trap", 500]


@pytest.mark.parametrize("start", [(50, 1000), (0.4, 32), (53, 106), (17_700, 40_000)])
def test_no_setting_of_the_sliders_leaves_the_range_of_the_model(show, start):
    page = show(Tweezers(*start), reduced_motion="reduce")
    page.wait_for_selector("canvas[aria-valuetext]")
    lengths = page.evaluate(
        f"""[...document.querySelectorAll('input')].slice(1).flatMap(slider =>
            Array.from({{length: Number(slider.max) + 1}}, (_, value) => {{
                Object.assign(slider, {{value}}).oninput();
                return {INSTRUMENT}.molecule.length;
            }}))"""
    )
    assert LENGTHS[0] - 1e-6 < min(lengths) < 4 and 40 < max(lengths) < LENGTHS[1] + 1e-6


@pytest.mark.parametrize("L0", [100, 1000, 4000])
def test_the_trap_and_the_bead_stay_in_the_picture(show, L0):
    page = show(Tweezers(50, L0, force=0))
    pictures_drawn(page)
    outside = page.evaluate(
        """() => {
        const [{scene, instrument}] = panels, outside = [];
        scene.beam = scene.bead = (x, y = 1) => {
            if (x < 0 || x > scene.width || y < 0 || y > scene.height) outside.push([x, y]);
        };
        for (let k = 0; k < 100; k++) {
            instrument.motion.after.stride(), instrument.motion.advance(0.05), panels[0].draw();
        }
        instrument.switchTo('trap'), instrument.move(1000), instrument.advance(0, true);
        panels[0].draw();
        return outside;
    }"""
    )
    assert outside == []


@pytest.mark.parametrize("tweezers", [Tweezers(50, 150), Tweezers.unknown(1)])
def test_it_fits_a_phone_and_is_sharp_on_its_screen(show, tweezers):
    page = show(tweezers, **PHONE)
    pictures_drawn(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    assert page.locator(".wlc-tweezers").bounding_box()["height"] < 720
    densities = "all => all.map(canvas => canvas.width / canvas.clientWidth)"
    assert page.eval_on_selector_all("canvas", densities) == [3, 3]
    title, pause = (page.locator(f".wlc-stage {tag}").bounding_box() for tag in ("span", "button"))
    assert title["x"] + title["width"] <= pause["x"]


def test_pause_stops_the_clock_and_play_starts_it(show):
    page = show(Tweezers())
    page.get_by_role("button", name="Pause").click()
    shape = page.evaluate(SHAPE)
    wait_for_rest(page)
    assert page.evaluate(SHAPE) == shape
    page.get_by_role("button", name="Play").click()
    assert pictures_drawn(page) > 0 and page.evaluate(SHAPE) != shape


def test_with_reduced_motion_it_starts_still_and_yet_draws_the_whole_curve(show):
    page = show(Tweezers(50, 500), reduced_motion="reduce")
    page.get_by_role("button", name="Play").wait_for()
    bead(page).press("End")
    wait_for_rest(page)
    assert page.evaluate(SHAPE)[-1] > 8.5
    counts = page.evaluate(f"{INSTRUMENT}.averages('force').map(each => each.count)")
    assert len(counts) > 30 and min(counts) >= 600


def test_it_rests_out_of_view_and_once_removed(show):
    page = show(Tweezers(), below='<div style="height: 300vh"></div>')
    page.evaluate("scrollTo(0, 1500)")
    wait_for_rest(page)
    page.evaluate("scrollTo(0, 0)")
    assert pictures_drawn(page) > 0
    page.evaluate("panels[0].root.remove()")
    wait_for_rest(page)


def test_without_javascript_there_is_a_still_and_the_reason(show):
    page = show(Tweezers(), java_script_enabled=False)
    assert page.get_by_alt_text("A simulated molecule").is_visible()
    assert "could not run its JavaScript" in page.locator("body").inner_text()


def test_a_point_is_recorded_at_one_force_and_outlasts_the_page(show):
    unknown = Tweezers.unknown(2)
    page = show(unknown)
    Lp, L0 = unknown._options["Lp"], unknown._options["L0"]
    page.get_by_role("button", name="Record a point").click()
    page.keyboard.press("End")  # which must not spoil the average
    page.get_by_text("1 point.").wait_for()
    page.reload()
    page.get_by_text("nm at 0.1 pN").wait_for()
    ((z, F, sigma),) = page.evaluate("panels[0].log.points")
    assert F == 0.1 and abs(z - L0 * finite.stretch(F * Lp / KT, L0 / Lp)) < 7 * sigma < 0.1 * L0
    assert page.get_by_role("button", name="Reveal after five points").is_disabled()


@pytest.mark.parametrize("leave", ["scrollTo(0, 1500)", "panels[0].close()"])
def test_a_point_that_has_been_begun_is_finished_out_of_view(show, leave):
    page = show(Tweezers(50, 150, file="mine.csv"), below='<div style="height: 300vh"></div>')
    page.get_by_role("button", name="Record a point").click()
    page.evaluate(leave)
    page.wait_for_function("panels[0].log.points.length === 1")
    page.wait_for_function("!panels[0].request")


@pytest.mark.parametrize("mode", ["force", "trap"])
def test_the_downloaded_file_is_fitted_with_no_options(show, tmp_path, mode):
    tweezers = Tweezers.unknown(3)
    if mode == "trap":
        tweezers = Tweezers(50, 3000, mode=mode, file="mine.csv")
    page = show(tweezers, reduced_motion="reduce")
    points = record(page, tweezers, np.linspace(0.3 if mode == "trap" else 0, 0.9, 12), seed=5)
    page.evaluate("all => { all.forEach(p => panels[0].log.add(p)); panels[0].wake() }", points)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    path = tmp_path / download.value.suggested_filename
    download.value.save_as(path)
    command = [sys.executable, "-m", "wlc_teach", "fit", path.name]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    print(printed.stdout)
    Lp = tweezers._options["Lp"]
    assert float(re.search(r"Lp\D+([\d.]+)", printed.stdout)[1]) == pytest.approx(Lp, rel=0.1)
    tweezers._record.path = path  # the same file serves a notebook
    assert list(tweezers.record().extension) == [point[0] for point in points]
    if mode == "force":
        page.get_by_role("button", name="Reveal").click()
        assert f"Lp is {Lp:g} nm" in page.get_by_text("3 % low").inner_text()
