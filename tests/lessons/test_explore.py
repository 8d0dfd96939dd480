import pytest
from PIL import Image

import wlc_teach.explore as module
from wlc_teach.explore import FRAMES_VARIABLE, Exploration, Slider, explore


def draw(axes, a, b="x"):
    axes.plot([0, 1 / a])
    axes.set_title(b)


@pytest.fixture
def shown(monkeypatch):
    bundles = []
    monkeypatch.setattr(module, "display", lambda bundle, **_: bundles.append(bundle))
    return bundles


def test_one_bundle_serves_a_live_view_and_a_still_one(shown):
    explore(draw, alt="A line.", panels=1, a=Slider("size", [1, 2, 3], start=2.2))
    (bundle,) = shown
    assert bundle["text/plain"] == "A line. (Drawn at size = 2.)"
    assert bundle["image/png"].startswith(b"\x89PNG")
    assert "application/vnd.jupyter.widget-view+json" in bundle


def test_a_move_redraws_and_a_failure_is_shown():
    exploration = Exploration(draw, {"a": Slider("a", [1, 2, 0])}, 1, "")
    slider, image, problem = exploration.widget(b"").children
    slider.value = 1
    assert bytes(image.value) == exploration.png([1]) and problem.value == ""
    slider.value = 2
    assert "ZeroDivisionError" in problem.value


def test_frames_for_the_book(shown, monkeypatch, tmp_path):
    monkeypatch.setenv(FRAMES_VARIABLE, str(tmp_path / "lesson"))
    explore(draw, alt='"<b>', panels=1, a=Slider("a<", [1, 2]), b=Slider("b", ["x", "y"], "y"))
    frames = sorted((tmp_path / "lesson/0").iterdir())
    assert [frame.stem for frame in frames] == ["0-0", "0-1", "1-0", "1-1"]
    assert len({Image.open(frame).convert("RGB").tobytes() for frame in frames}) == 4
    html = shown[0]["text/html"]
    assert "../frames/lesson/0/0-1.png" in html and "a&lt;" in html and "<b>" not in html
    with pytest.raises(ValueError, match="limit"):
        explore(draw, alt="", panels=1, a=Slider("a", range(1, 1000)))


def test_bad_sliders():
    with pytest.raises(TypeError, match="must be a Slider"):
        explore(draw, alt="", a=(0, 1))
    with pytest.raises(ValueError, match="no values"):
        Slider("a", [])
