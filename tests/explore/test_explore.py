import gc
import io
import json
import re
from base64 import b64decode
from html import unescape

import matplotlib as mpl
import numpy as np
import pytest
from environments import ROOT, call, environment
from ipywidgets import widget_serialization
from lesson import redrawn_in_full
from PIL import Image

import wlc_teach.explore as module
from wlc_teach.explore import Slider, explore
from wlc_teach.explore._drawing import Exploration
from wlc_teach.explore._frames import FRAMES_VARIABLE, MAX_FRAMES, thinned
from wlc_teach.explore._live import WIDGET, widget
from wlc_teach.explore._png import png


def draw(axes, a, b="x"):
    axes.plot([0, 1 / a])
    axes.set_title(b)


@pytest.fixture
def shown(monkeypatch):
    bundles = []
    monkeypatch.setattr(module, "display", lambda bundle, **more: bundles.append(bundle | more))
    return bundles


def test_one_bundle_serves_a_live_view_and_a_still_one_at_double_resolution(shown):
    with mpl.rc_context({"figure.figsize": (5, 3), "figure.dpi": 100}):
        explore(draw, alt="A line.", panels=1, a=Slider("size", [1, 2, 3], start=2.2))
    (bundle,) = shown
    assert bundle["text/plain"] == "A line. (Drawn at size = 2.)"
    assert Image.open(io.BytesIO(bundle["image/png"])).width == 1000
    assert bundle["metadata"]["image/png"] == {"alt": "A line.", "width": 500}
    assert WIDGET in bundle


def test_the_saved_picture_is_drawn_at_still_while_the_slider_begins_at_start(shown):
    for start, still in [(1, 2.9), (3, None), (1, None)]:
        explore(draw, alt="A line.", panels=1, a=Slider("size", [1, 2, 3], start, still=still))
    chosen, at_3, at_1 = shown
    assert chosen["text/plain"] == "A line. (Drawn at size = 3.)"
    assert chosen["image/png"] == at_3["image/png"] != at_1["image/png"]

    def live(bundle):
        box = widget_serialization["from_json"](f"IPY_MODEL_{bundle[WIDGET]['model_id']}", None)
        _, slider, _, image, _ = box.children
        return slider.label, bytes(image.value)

    assert live(chosen) == live(at_1) != live(at_3)


def test_the_garbage_collector_is_left_alone(shown):
    before = gc.get_freeze_count(), gc.get_threshold(), gc.isenabled()
    explore(draw, alt="", panels=1, a=Slider("a", [1, 2]))
    assert (gc.get_freeze_count(), gc.get_threshold(), gc.isenabled()) == before


def test_a_move_redraws_and_a_failure_is_shown_until_the_next_move():
    exploration = Exploration(draw, {"a": Slider("a", [1, 2, 0])}, [1], "")
    _, slider, _, image, problem = widget(exploration, exploration.picture([0])).children
    for index, words in [(1, ""), (2, "ZeroDivisionError"), (0, "")]:
        slider.value = index
        assert words in problem.value and (problem.layout.display == "none") == (not words)
        if not words:
            sent = np.asarray(
                Image.open(io.BytesIO(b64decode(bytes(image.value).split(b",")[1]))), int
            )
            assert np.abs(sent - np.asarray(exploration.picture([index]))[..., :3]).mean() < 0.3


def test_frames_for_the_book_add_up_to_the_picture(shown, monkeypatch, tmp_path):
    monkeypatch.setenv(FRAMES_VARIABLE, str(tmp_path / "lesson"))
    sliders = {"a": Slider("a<", [1, 2]), "b": Slider("b", ["x", "y"], "y")}
    explore(draw, alt='"<b>', panels=1, **sliders)
    html = shown[0]["text/html"]
    assert "../frames/lesson/0/0-1.png" in html and "a&lt;" in html and "<b>" not in html
    for indices in [(0, 0), (0, 1), (1, 0), (1, 1)]:
        names = ["backdrop", "{}-{}".format(*indices)]
        layers = [Image.open(tmp_path / f"lesson/0/{name}.png").convert("RGBA") for name in names]
        seen = np.asarray(Image.alpha_composite(*layers), int).ravel()
        full = redrawn_in_full(Exploration(draw, sliders, [1], ""), indices)
        assert np.abs(seen - np.frombuffer(full, np.uint8)).max() < 64


def test_a_pale_area_and_the_white_round_it_keep_their_colours():
    pixels = np.random.default_rng(0).integers(240, 256, (200, 300, 3), np.uint8)
    pixels[:, :100], pixels[:, 200:] = (255, 255, 255), (243, 248, 252)
    saved = np.asarray(Image.open(io.BytesIO(png(Image.fromarray(pixels), 96))).convert("RGBA"))
    assert (saved[:, :100] == 255).all() and (saved[:, 200:, :3] == pixels[:, 200:]).all()


def test_two_panels_are_cut_in_the_blank_between_them(shown, monkeypatch, tmp_path):
    def two(left, right, a):
        right.set_ylabel("label")
        left.text(1, 0.5, "i" * a)

    monkeypatch.setenv(FRAMES_VARIABLE, str(tmp_path))
    with mpl.rc_context({"figure.figsize": (9, 3.7)}):
        explore(two, alt="", widths=(3, 2), a=Slider("a", [1, 5], play=True))
    html = shown[0]["text/html"]
    _, cut = map(int, re.findall(r"--from: (\d+)", html))
    ink = np.asarray(Image.open(tmp_path / "0/1.png").convert("RGBA"))[..., 3].any(axis=0)
    assert np.flatnonzero(ink).max() < cut < 0.62 * len(ink)
    assert json.loads(unescape(re.search('data-steps="(.*?)"', html)[1])) == [[0, "1"], [1, "5"]]
    assert "<button" in html


@pytest.mark.parametrize("start", [0, 1, 77, 198, 199])
def test_the_book_thins_long_sliders_and_keeps_their_ends_and_start(start):
    long, short = thinned([Slider("", range(200), start), Slider("", range(5))])
    assert short == [0, 1, 2, 3, 4] and len(long) == MAX_FRAMES // 5
    assert long == sorted(set(long)) and {0, start, 199} <= set(long)


def test_bad_sliders():
    with pytest.raises(TypeError, match="must be a Slider"):
        explore(draw, alt="", a=(0, 1))
    with pytest.raises(ValueError, match="no values"):
        Slider("a", [])
    with pytest.raises(ValueError, match="each of the 2 panels"):
        explore(draw, alt="", widths=[1], a=Slider("a", [1]))


@pytest.mark.parametrize("name", ["widths", "ahead"])
def test_a_slider_may_have_the_name_of_a_newer_option(shown, name):
    explore(lambda axes, **values: values[name], alt="", panels=1, **{name: Slider("w", [4])})
    assert "w = 4" in shown[0]["text/plain"]


ON_7 = """
import ipywidgets
from wlc_teach.explore import Slider, explore
explore(lambda axes, a: axes.plot([0, a]), alt="", panels=1, a=Slider("a", [1, 2], play=True))
made = {type(each).__name__: each for each in ipywidgets.Widget.widgets.values()}
before = made["Image"].value
made["SelectionSlider"].index = 1
print("\\n", ipywidgets.__version__, made["Image"].value != before, made["Play"]._repeat)
"""


def test_on_the_ipywidgets_that_colab_has(tmp_path):
    programs = environment(tmp_path, "ipywidgets==7.7.1", "matplotlib", "scipy")
    shown = call(programs / "python", "-W", "ignore", "-c", ON_7, cwd=ROOT)
    assert WIDGET in shown and shown.split()[-3:] == ["7.7.1", "True", "True"]
