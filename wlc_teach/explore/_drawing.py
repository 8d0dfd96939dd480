"""From slider positions to pixels."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar

import matplotlib as mpl
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ._proof import shortcuts_work
from ._reuse import Reuse
from ._slider import Slider

SHARPNESS = 2  # pixels for each of the page's, as on most laptops

# Fixed margins are quicker than an automatic layout, and hold the axes still.
MARGINS = {"left": 0.1, "right": 0.975, "bottom": 0.16, "top": 0.9, "wspace": 0.3}


class Exploration:
    """A drawing function, its sliders, and the figure that it draws on."""

    quick: ClassVar[bool | None] = None  # whether the shortcuts are trusted; None until tried

    def __init__(
        self,
        draw: Callable[..., None],
        sliders: dict[str, Slider],
        widths: Sequence[float],
        alt: str,
        ahead: bool = False,
    ) -> None:
        self.draw, self.sliders, self.widths, self.alt = draw, sliders, widths, alt
        self.ahead = ahead
        self.start = [slider.index for slider in sliders.values()]
        self.still = [slider._still_index for slider in sliders.values()]
        self.size, self.dpi = mpl.rcParams["figure.figsize"], mpl.rcParams["figure.dpi"]
        self.width = round(self.size[0] * self.dpi)  # on the page
        self._reuse: Reuse | None = None

    @property
    def settings(self) -> str:
        """The values that the saved picture shows, in words."""
        positions = zip(self.sliders.values(), self.still, strict=True)
        return ", ".join(f"{s.label} = {s.readouts()[index]}" for s, index in positions)

    def picture(self, indices: Iterable[int]) -> Image.Image:
        """The figure with each slider at the given position. The next call paints over it."""
        positions = zip(self.sliders.items(), indices, strict=True)
        values = {name: slider.values[index] for (name, slider), index in positions}
        if Exploration.quick is None:
            Exploration.quick = shortcuts_work()
        if not Exploration.quick:
            self._draw_plainly(values)
        elif not self._draw_quickly(values):
            self._draw_plainly(values)  # this raises, if the fault was in what is drawn
            Exploration.quick = False
        pixels = self.canvas.buffer_rgba()
        return Image.frombuffer("RGBX", pixels.shape[1::-1], pixels, "raw", "RGBX", 0, 1)

    def _draw_plainly(self, values: dict[str, Any]) -> None:
        self._new_figure()
        self.draw(*self.figure.axes, **values)
        self.canvas.draw()

    def _draw_quickly(self, values: dict[str, Any]) -> bool:
        """Draw with the shortcuts, and say whether they ran. An error in `draw` is raised."""
        try:
            if not (self._reuse and self._reuse.clear()):
                self._new_figure()
                self._reuse = Reuse(self.canvas)
        except Exception:
            return False
        self.draw(*self._reuse.row, **values)
        try:
            self._reuse.paint()
        except Exception:
            return False
        return True

    def _new_figure(self) -> None:
        self.figure = Figure(self.size, SHARPNESS * self.dpi, layout="none")  # type: ignore[arg-type]
        self.canvas = FigureCanvasAgg(self.figure)
        self.figure.subplots_adjust(**MARGINS)
        self.figure.subplots(1, len(self.widths), width_ratios=self.widths)
        self._reuse = None
