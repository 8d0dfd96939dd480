"""Compare a student's answer with the right one, and with the wrong ones that we expect.

Every answer is first turned into numbers: a formula or a function by trying it on several inputs.
So any mathematically equal form is accepted, with no attempt at symbolic simplification.
"""

import copy
import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import sympy as sp

RIGHT, WRONG = "✓ Correct. ", "✗ Not yet. "
UNATTEMPTED = "○ Not attempted yet. Replace the ... with your answer and run this cell again."

# Slips that any exercise can recognise, as multiples of the right answer.
SLIPS = {
    -1: "The size is right but the sign is wrong.",
    2: "That is twice the answer: look for a lost factor of 1/2.",
    0.5: "That is half the answer: look for a lost factor of 2.",
    1000: "That is 1000 times the answer: check the units.",
    0.001: "That is a thousandth of the answer: check the units.",
}


class Unusable(Exception):
    """An answer that cannot be compared with anything. Its message is the feedback."""


class NotReal(Unusable):
    """An answer that is NaN, infinite or complex."""


@dataclass(frozen=True)
class Choice:
    """A multiple-choice question, with a reply to each option."""

    answer: str
    replies: dict[str, str]

    def judge(self, given: object) -> str:
        if given is ...:
            return UNATTEMPTED
        letter = given.strip(" ().").lower() if isinstance(given, str) else None
        if letter not in self.replies:
            letters = ", ".join(f'"{letter}"' for letter in self.replies)
            return f"{WRONG}Answer with one letter, in quotes: {letters}."
        return (RIGHT if letter == self.answer else WRONG) + self.replies[letter]


@dataclass(frozen=True)
class Question:
    """A question answered by numbers or, when there are `inputs`, by a formula or a function.

    `mistakes` pairs a wrong answer with its diagnosis. `nudge` is for all other wrong answers.
    """

    answer: Any
    praise: str
    nudge: str
    mistakes: Sequence[tuple[Any, str]]
    inputs: Sequence[tuple[Any, ...]] = field(default=())
    rtol: float | None = None  # by default three figures for a number, and six for a function
    not_real: str = ""  # the diagnosis of an infinite or complex answer, where that is a likely one

    def judge(self, given: object) -> str:
        expected = self._values(self.answer)
        try:
            values = self._values(given)
        except NotReal as problem:
            return f"{WRONG}{self.not_real or problem}"
        except Unusable as problem:
            return UNATTEMPTED if str(problem) == UNATTEMPTED else f"{WRONG}{problem}"
        if self._same(values, expected):
            return RIGHT + self.praise
        for mistake, diagnosis in self.mistakes:
            if self._same(values, self._values(mistake)):
                return WRONG + diagnosis
        for value, right in zip(values, expected, strict=True):
            if value.shape != right.shape:
                return f"{WRONG}I expected {_describe(right)} but got {_describe(value)}."
        for factor, diagnosis in SLIPS.items():
            if self._same(values, [factor * right for right in expected]):
                return WRONG + diagnosis
        if self._same(values, expected, rtol=0.02):
            return f"{WRONG}You are within 2 %, so keep more digits, or look for a small term."
        if self.inputs:
            tries = zip(self.inputs, values, expected, strict=True)
            point = next(point for point, value, right in tries if not self._same([value], [right]))
            return f"{WRONG}It is wrong at {self._at(point)}, for example. {self.nudge}"
        return WRONG + self.nudge

    @property
    def _names(self) -> list[str]:
        return list(inspect.signature(self.answer).parameters)

    def _at(self, point: tuple[Any, ...]) -> str:
        pairs = zip(self._names, point, strict=True)
        return ", ".join(f"{name} = {np.asarray(value).tolist()}" for name, value in pairs)

    def _same(self, a: list[np.ndarray], b: list[np.ndarray], rtol: float | None = None) -> bool:
        rtol = rtol or self.rtol or (1e-6 if self.inputs else 5e-3)
        return all(
            x.shape == y.shape and np.allclose(x, y, rtol=rtol, atol=1e-13)
            for x, y in zip(a, b, strict=True)
        )

    def _values(self, given: Any) -> list[np.ndarray]:
        if given is ... or not self.inputs:
            return [_numbers(given, "Your answer")]
        function = given if callable(given) and not _is_formula(given) else self._formula(given)
        values = []
        for point in self.inputs:
            try:
                with np.errstate(all="ignore"):
                    result = function(*copy.deepcopy(point))
            except (Exception, SystemExit) as error:
                raise Unusable(
                    f"At {self._at(point)}, your answer raised {type(error).__name__}: {error}"
                ) from None
            values.append(_numbers(result, f"At {self._at(point)}, your result"))
        return values

    def _formula(self, given: Any) -> Callable[..., Any]:
        """A SymPy expression as a function, matching its symbols to the inputs by name."""
        names = ", ".join(self._names)
        if not all(np.isscalar(value) for value in self.inputs[0]):
            raise Unusable(f"I need a function of {names}. Pass its name, without calling it.")
        if isinstance(given, tuple | list):
            raise Unusable(f"Give one formula in {names}, not several things.")
        if not _is_formula(given):
            constant = _numbers(given, "Your answer")
            return lambda *point: constant
        formula = given.as_expr() if isinstance(given, sp.Poly) else given
        formula = formula.removeO() if isinstance(formula, sp.Expr) else formula
        symbols = formula.free_symbols
        if strangers := sorted({str(symbol) for symbol in symbols} - set(self._names)):
            raise Unusable(
                f"The answer depends on {names} alone; yours has {', '.join(strangers)}."
            )
        return lambda *point: (
            formula.doit().subs({s: point[self._names.index(str(s))] for s in symbols}).doit()
        )


def _is_formula(given: object) -> bool:
    return isinstance(given, sp.Basic) and not isinstance(given, sp.Lambda)


def _numbers(value: Any, what: str) -> np.ndarray:
    """`value` as an array of finite real numbers, or the reason why it is not one."""
    if value is None:
        raise Unusable(f"{what} is None. If it comes from a function, is the return line missing?")
    try:
        items = np.array(value, dtype=object)
    except (TypeError, ValueError):
        raise Unusable(f"{what} has parts of different shapes.") from None
    if any(item is ... for item in items.flat):
        raise Unusable(UNATTEMPTED)
    numbers = []
    for item in items.flat:
        if isinstance(item, str):
            raise Unusable(f"{what} is text. Give a number or a formula, without quotes.")
        if isinstance(item, sp.Basic) and item.free_symbols:
            raise Unusable(f"{what} should be a number, but it still has symbols in it: {item}.")
        try:
            numbers.append(complex(item))
        except (TypeError, ValueError, OverflowError):
            raise Unusable(f"{what} should be numeric, not a {type(item).__name__}.") from None
    array = np.array(numbers).reshape(items.shape)
    if not np.isfinite(array).all():
        raise NotReal(f"{what} is NaN or infinite. Look for 0/0, an overflow or a negative root.")
    if np.any(np.abs(array.imag) > 1e-9 * np.abs(array)):
        raise NotReal(f"{what} is complex, and the answer is real.")
    return np.squeeze(array.real)


def _describe(array: np.ndarray) -> str:
    if array.ndim < 2:
        return f"{array.size} numbers" if array.ndim else "one number"
    return f"an array of shape {array.shape}"
