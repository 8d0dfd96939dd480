"""The values that a reader can choose among."""

from collections.abc import Iterable
from typing import Any


class Slider:
    """A slider that steps through a list of numbers or words.

    Parameters
    ----------
    label : str
        The plain text beside it.
    values : iterable
        One value for each step.
    start : optional
        It begins at the value nearest to this, and by default at the first.
    play : bool
        Whether it has a button that runs through the values, again and again.
    still : optional
        The saved picture, which is also the PDF's, is drawn at the value nearest to this.
        By default it is drawn at `start`.

    Examples
    --------
    >>> Slider("force f", [0.1, 1, 10], start=2).index
    1
    """

    def __init__(
        self,
        label: str,
        values: Iterable[Any],
        start: Any = None,
        *,
        play: bool = False,
        still: Any = None,
    ) -> None:
        self.label, self.values, self.play = label, list(values), play
        if not self.values:
            raise ValueError(f"the slider {label!r} has no values")
        self.index = 0 if start is None else self._nearest(start)
        self._still_index = self.index if still is None else self._nearest(still)

    def _nearest(self, wanted: Any) -> int:
        if isinstance(wanted, str):
            return self.values.index(wanted)
        return self.values.index(min(self.values, key=lambda value: abs(value - wanted)))

    @property
    def pace_ms(self) -> int:
        """The time from step to step in play: six seconds a round, at 2 to 20 steps a second."""
        return min(max(6000 // len(self.values), 50), 500)

    def readouts(self) -> list[str]:
        """The values as text, with no more digits (three at least) than tell them apart."""
        if isinstance(self.values[0], str):
            return self.values
        for digits in range(3, 17):
            texts = [f"{float(f'{float(value):.{digits}g}'):g}" for value in self.values]
            if len(set(texts)) == len(texts):
                break
        return texts
