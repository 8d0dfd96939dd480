"""An exploration in a notebook: widgets where there is a kernel, and a still picture elsewhere."""

import io
from base64 import b64encode
from html import escape
from typing import Any

import ipywidgets as widgets
from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont, ImageOps

from ..style import COLOURS
from ._ahead import Ahead, Place
from ._drawing import SHARPNESS, Exploration
from ._png import png
from ._slider import Slider

WIDGET = "application/vnd.jupyter.widget-view+json"
# No code runs when the kernel is restarted or stopped, so this is there beforehand. It is hidden
# until the page marks the widget as having lost its kernel.
WAKE = (
    "<style>.wlc-hint:not(.jupyter-widgets-disconnected), div:has(> .wlc-hint)::before"
    "{ display: none }</style>"
    "These sliders are asleep. To wake them, choose <b>Run → Run All Cells</b>."
)


def live_views(exploration: Exploration) -> dict[str, Any]:
    """The widget and the still, by MIME type. Each viewer shows the first that it can."""
    picture = exploration.picture(exploration.start)
    model_id = widget(exploration, picture).model_id
    view = {"model_id": model_id, "version_major": 2, "version_minor": 0}
    if exploration.still != exploration.start:
        picture = exploration.picture(exploration.still)
    caption = f"{exploration.settings}. Run all cells to wake the sliders."
    return {WIDGET: view, "image/png": _still(picture, caption)}


def widget(exploration: Exploration, first: Image.Image) -> widgets.VBox:
    layout = {"width": f"{exploration.width}px", "max_width": "100%"}
    image = widgets.Image(value=_jpeg(first), format="url", layout=layout)
    # An Image cannot have alt text, so an empty stand-in carries it for a screen reader.
    words = f'<div role="img" aria-label="{escape(exploration.alt)}"></div>'
    alt = widgets.HTML(words, layout={"margin": "0", "height": "0"})
    problem = widgets.Label(layout={"display": "none"})
    hint = widgets.HTML(WAKE)
    hint.add_class("wlc-hint")
    sliders = list(exploration.sliders.values())
    controls = [_control(slider) for slider in sliders]

    def drawn(place: Place) -> bytes:
        return _jpeg(exploration.picture(place))

    sizes = [len(slider.values) for slider in sliders]
    picture = Ahead(drawn, tuple(exploration.start), sizes) if exploration.ahead else drawn

    def redraw(_change: object) -> None:
        try:
            image.value = picture(tuple(control.value for control in controls))
            problem.value = ""
        except Exception as error:  # JupyterLab would only log it, and leave a stale picture
            problem.value = f"The picture was not redrawn. {type(error).__name__}: {error}"
        problem.layout.display = None if problem.value else "none"

    for control in controls:
        control.observe(redraw, "value")
    return widgets.VBox([hint, *map(_row, sliders, controls), alt, image, problem])


def _control(slider: Slider) -> widgets.SelectionSlider:
    return widgets.SelectionSlider(
        options=[(text, index) for index, text in enumerate(slider.readouts())],
        value=slider.index,
        description=slider.label,
        style={"description_width": "initial", "handle_color": COLOURS[0]},
        layout={"width": "44em", "max_width": "98%"},
    )


def _row(slider: Slider, control: widgets.SelectionSlider) -> widgets.Widget:
    if not slider.play:
        return control
    last = len(slider.values) - 1
    play = widgets.Play(value=slider.index, max=last, interval=slider.pace_ms, show_repeat=False)
    play.set_trait("repeat" if play.has_trait("repeat") else "_repeat", True)  # ipywidgets 8, 7
    # Linked in the page, each move would be reported twice, and the picture come 10 ms later.
    widgets.link((play, "value"), (control, "index"))
    return widgets.HBox([control, play])


def _jpeg(picture: Image.Image) -> bytes:
    """Several times quicker to write than a PNG, and at this quality it looks the same.

    It goes as an address, which the page shows sooner than it does raw bytes.
    """
    file = io.BytesIO()
    picture.save(file, "jpeg", quality=90)
    return b"data:image/jpeg;base64," + b64encode(file.getvalue())


def _still(picture: Image.Image, caption: str) -> bytes:
    picture = ImageOps.expand(picture.convert("RGB"), (0, 30 * SHARPNESS, 0, 0), "white")
    font = ImageFont.truetype(str(findfont("DejaVu Sans")), 17 * SHARPNESS)
    ImageDraw.Draw(picture).text((12 * SHARPNESS, 5 * SHARPNESS), caption, "#555555", font)
    return png(picture)
