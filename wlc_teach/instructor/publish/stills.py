"""The saved picture of a slider or the tweezers, without its words for a notebook's reader."""

import io
import re
from base64 import b64decode, b64encode

from nbformat import NotebookNode
from PIL import Image

# These describe pictures that are already saved, by any release, so they do not follow `explore`.
SETTINGS = re.compile(r"(?s).* \(Drawn at (.*)\.\)")  # how a slider's text/plain ends
SLIDER_BAND = 30  # its caption is this high at the top, in the page's pixels
TWEEZERS = "A simulated molecule"  # how their alt text starts
TWEEZERS_BAND = 0.075  # their caption takes this share of the height, at the bottom


def for_print(output: NotebookNode) -> tuple[str, str]:
    """An output's PNG in base64, less any "Run all cells", and the sliders' settings in it."""
    png, about = output.data["image/png"], output.get("metadata", {}).get("image/png", {})
    slider = SETTINGS.fullmatch(output.data.get("text/plain", ""))
    if not slider and not about.get("alt", "").startswith(TWEEZERS):
        return png, ""
    try:
        picture = Image.open(io.BytesIO(b64decode(png)))
        picture.load()
    except (OSError, ValueError):  # the page will report it
        return png, ""
    width, height = picture.size
    if slider:
        sharpness = width / about.get("width", width)
        top, bottom = round(SLIDER_BAND * sharpness), height
    else:
        top, bottom = 0, round(height * (1 - TWEEZERS_BAND))
    file = io.BytesIO()
    picture.crop((0, top, width, bottom)).save(file, "png")
    return b64encode(file.getvalue()).decode(), slider[1] if slider else ""
