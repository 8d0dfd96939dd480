"""An exploration drawn ahead of time, so that its sliders work in a page with no kernel."""

import itertools
import json
import math
import os
from collections.abc import Sequence
from html import escape
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from ._drawing import Exploration
from ._png import png
from ._slider import Slider

FRAMES_VARIABLE = "WLC_TEACH_FRAMES"  # names a folder while the book is being built
NAMED_VARIABLE = "WLC_TEACH_NAMED"  # the numbers in the text round an exploration, as JSON
MAX_STEPS = 80  # for one slider
MAX_FRAMES = 200  # for one exploration
WHITE = 0xFFFFFFFF


def write_frames(exploration: Exploration, folder: Path) -> str:
    """Save a picture for each slider setting, and return the HTML that the book's script drives.

    `folder` is <site>/frames/<lesson>, and the page is <site>/notebooks/<lesson>.html. What the
    frames share is saved once, as a backdrop, and each frame is transparent where it matches that.
    """
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / str(len(list(folder.iterdir())))
    target.mkdir()
    sliders = list(exploration.sliders.values())
    steps = thinned(sliders, json.loads(os.environ.get(NAMED_VARIABLE, "[]")))

    def pixels(indices: tuple[int, ...]) -> NDArray[np.uint32]:
        exploration.picture(indices)
        return np.asarray(exploration.canvas.buffer_rgba()).view(np.uint32)[..., 0]

    backdrop = pixels(tuple(exploration.start)).copy()
    for corner in itertools.product(*((each[0], each[-1]) for each in steps)):
        backdrop[pixels(corner) != backdrop] = WHITE
    save(backdrop, target / "backdrop.png")
    ink = np.zeros(backdrop.shape[1], bool)
    for indices in itertools.product(*steps):
        frame = pixels(indices)
        ink |= (frame != WHITE).any(axis=0)
        save(frame * (frame != backdrop), target / f"{'-'.join(map(str, indices))}.png")

    base = escape(f"../frames/{folder.name}/{target.name}/")
    start = "-".join(map(str, exploration.start))
    image = f'src="{base}{start}.png" style="background-image: url({base}backdrop.png)"'
    picture = panels_html(exploration.figure, ink, image, exploration.alt)
    controls = "".join(map(_control, sliders, steps))
    return f'<div class="wlc-explore" data-frames="{base}">{controls}{picture}</div>'


def thinned(sliders: list[Slider], named: Sequence[float] = ()) -> list[list[int]]:
    """The steps that the book keeps of each slider: those that it must, and an even spread."""
    counts = [min(len(slider.values), MAX_STEPS) for slider in sliders]
    while math.prod(counts) > MAX_FRAMES and max(counts) > 3:
        counts[counts.index(max(counts))] -= 1
    steps = []
    for slider, count in zip(sliders, counts, strict=True):
        needed, last = _needed(slider, named), len(slider.values) - 1
        spread = set(np.linspace(0, last, count).round().astype(int).tolist())
        for index in sorted(needed - spread):  # each takes the place of a neighbour, if it has one
            gap, nearest = min(((abs(k - index), k) for k in spread - needed), default=(last, 0))
            if gap * count < last:
                spread.remove(nearest)
        steps.append(sorted(spread | needed))
    return steps


def _needed(slider: Slider, named: Sequence[float]) -> set[int]:
    """A slider's ends, start and still, and the `named` values in its range; or all its words."""
    values = slider.values
    if isinstance(values[0], str):
        return set(range(len(values)))
    within = {slider._nearest(value) for value in named if min(values) <= value <= max(values)}
    return within | {0, len(values) - 1, slider.index, slider._still_index}


def save(pixels: NDArray[np.uint32], path: Path, colours: int = 72) -> None:
    picture = Image.frombuffer("RGBA", pixels.shape[::-1], pixels, "raw", "RGBA", 0, 1)
    path.write_bytes(png(picture, colours))


def panels_html(figure: Figure, ink: NDArray[np.bool_], image: str, alt: str) -> str:
    """A picture seen through one window for each panel, so that a phone can stack them.

    `ink` marks the columns of pixels that are not blank. `image` holds the <img>'s attributes.
    """
    width, height = len(ink), round(figure.bbox.height)
    cuts, reached = [0], 0
    for left, right in sorted(axes.bbox.intervalx.astype(int).tolist() for axes in figure.axes):
        blank = reached + np.flatnonzero(~ink[reached : max(left, reached)])
        if reached and blank.size and min(reached - cuts[-1], width - left) > width / 5:
            gutter = max(np.split(blank, 1 + np.flatnonzero(np.diff(blank) > 1)), key=len)
            cuts.append(int(gutter.mean()))
        reached = max(reached, right)
    windows = "".join(
        f'<div style="--from: {a}; --span: {b - a}"><img {image} loading="lazy" '
        f'alt="{"" if a else escape(alt)}"></div>'
        for a, b in itertools.pairwise([*cuts, width])
    )
    widest = max(np.diff([*cuts, width]))
    sizes = f"--width: {width}; --height: {height}; --widest: {widest}"
    return f'<div class="wlc-panels" style="{sizes}">{windows}</div>'


def _control(slider: Slider, steps: list[int]) -> str:
    readouts = slider.readouts()
    texts = escape(json.dumps([[step, readouts[step]] for step in steps]))
    pace = slider.pace_ms * len(readouts) // len(steps)
    play = f'<button type="button" data-pace="{pace}">Play</button>' if slider.play else ""
    return (
        f'<div class="wlc-slider"><label><span>{escape(slider.label)}</span>'
        f'<input type="range" min="0" max="{len(steps) - 1}" value="{steps.index(slider.index)}" '
        f'autocomplete="off" data-steps="{texts}">'
        f"<output>{escape(readouts[slider.index])}</output></label>{play}</div>"
    )
