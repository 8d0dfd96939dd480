"""What the homework notebooks import: each student's own numbers, and the check on an answer.

The numbers come from SHA-256, not from a random generator, so they are the same on every machine
and in every release. Changing a range or a name below changes the right answers to work that has
already been handed in.
"""

import hashlib
import re
import unicodedata
from numbers import Integral
from statistics import NormalDist
from types import SimpleNamespace
from typing import Any

import numpy as np

from ._inputs import Array, real_array
from .exact import force, stretch

__all__ = ["check", "my_numbers", "mystery_molecule"]

# For each set, name: (lowest, highest, decimal places).
RANGES: dict[str, dict[str, tuple[float, float, int]]] = {
    "hw1": {
        "contour_nm": (290, 310, 0),
        "rms_nm": (195, 210, 1),
        "site_nm": (110, 145, 0),
        "bent_rms_nm": (155, 185, 1),
    },
    "hw2": {"q": (0.8, 1.6, 2), "persistence_nm": (10, 30, 1)},
    "hw3": {"q": (60, 160, 1)},
    "hw4": {"force_pN": (2, 9, 2), "persistence_nm": (42, 54, 1)},
    "hw5": {"low": (0.15, 0.35, 2), "high": (0.80, 0.92, 2)},
    "hw6": {"temperature_K": (290, 305, 0)},
}


def _plain(error: Exception) -> Exception:
    """Have a notebook show only the message: a traceback through our code helps no student."""
    vars(error)["_render_traceback_"] = lambda: [str(error)]
    return error


def tidy_id(student_id: object) -> str:
    """The ID in lower case and without spaces, or a ValueError that says what is wrong with it."""
    text = str(student_id) if isinstance(student_id, str | Integral) else ""
    text = "".join(unicodedata.normalize("NFKC", text).lower().split())
    if not text or isinstance(student_id, bool):
        problem = "Your student ID is missing."
    elif not re.fullmatch(r"[a-z0-9][a-z0-9._@/-]{0,63}", text):
        problem = (
            f"{student_id!r:.70} is not a student ID. An ID has up to 64 characters, starts with "
            "a letter or digit, and holds only a-z, 0-9 and the signs . _ @ / and -."
        )
    else:
        return text
    advice = 'Put your own between the quotes in STUDENT_ID = "", and run that cell again.'
    raise _plain(ValueError(f"{problem} {advice}"))


def id_key(student_id: object) -> str:
    """What identifies a student. Leading zeros do not count, since spreadsheets drop them."""
    return tidy_id(student_id).lstrip("0") or "0"


def _uniform(key: str, label: str) -> float:
    """A number strictly between 0 and 1, fixed by the student and the label."""
    digest = hashlib.sha256(f"{key}:{label}".encode()).digest()
    return (int.from_bytes(digest[:6], "big") + 0.5) / 2**48


def _draw(key: str, label: str, low: float, high: float, places: int) -> float:
    first, last = round(low * 10**places), round(high * 10**places)
    return (first + int(_uniform(key, label) * (last - first + 1))) / 10**places


def my_numbers(student_id: str | int, homework: str) -> SimpleNamespace:
    """One student's numbers for the set "hw1" ... "hw6", as attributes."""
    if homework not in RANGES:
        raise ValueError(f"the sets are {', '.join(RANGES)}; got {homework!r:.60}")
    key, ranges = id_key(student_id), RANGES[homework]
    values = {name: _draw(key, f"{homework}:{name}", *ranges[name]) for name in ranges}
    return SimpleNamespace(student_id=tidy_id(student_id), **values)


def mystery_molecule(student_id: str | int) -> tuple[Array, Array]:
    """A simulated AFM pull on one student's polyprotein: (extension in nm, force in pN).

    Identical domains unfold one by one, then the molecule comes off the tip. The force has
    Gaussian noise and a constant offset; the extension is exact.
    """
    key = id_key(student_id)
    kT = 0.01380649 * my_numbers(student_id, "hw6").temperature_K
    persistence = _draw(key, "hw6:persistence", 0.35, 0.60, 3)
    first = _draw(key, "hw6:first", 35, 50, 1)
    step = 0.365 * _draw(key, "hw6:residues", 70, 130, 0) - 4.4
    teeth = int(_draw(key, "hw6:teeth", 5, 7, 0))
    offset, noise = _draw(key, "hw6:offset", 6, 16, 1), _draw(key, "hw6:noise", 4, 6, 1)

    contours = first + step * np.arange(teeth)
    peaks = np.array([_draw(key, f"hw6:peak{k}", 190, 260, 0) for k in range(teeth)])
    ruptures = contours * stretch(peaks * persistence / kT)
    extension = np.arange(25, int(5 * ruptures[-1]) + 200) / 5
    tooth = np.searchsorted(ruptures, extension)
    tension = kT / persistence * force(extension / np.append(contours, np.inf)[tooth])
    reading = NormalDist(offset, noise)
    errors = [reading.inv_cdf(_uniform(key, f"hw6:point{i}")) for i in range(extension.size)]
    return extension, np.round(tension + errors, 1)


def check(
    name: str,
    answer: Any,
    expected: Any,
    hint: str = "",
    *,
    rtol: float = 1e-6,
    atol: Any = 1e-12,
    mistakes: dict[str, Any] | None = None,
) -> None:
    """Raise an AssertionError unless `answer` is close to `expected`, which is never printed.

    `mistakes` maps a diagnosis to the value that mistake gives. With `atol=np.inf`, only the
    form of the answer is checked: finite numbers in the shape of `expected`.
    """

    def wrong(problem: str) -> Exception:
        return _plain(AssertionError(f"{name} {problem}".strip()))

    items = answer if isinstance(answer, list | tuple) else [answer]
    if any(item is None or item is ... for item in items):
        raise wrong("has no value yet. Fill it in; a function needs a `return`.")
    try:
        value = real_array(answer, name)
    except (TypeError, ValueError):
        raise wrong(
            f"should be a real number or a regular array of them, but is {answer!r:.60}"
        ) from None
    target = real_array(expected, "expected")
    if value.shape != target.shape:
        wanted = f"have shape {target.shape}" if target.ndim else "be a single number"
        found = f"has shape {value.shape}" if value.ndim else "is a single number"
        raise wrong(f"should {wanted}, but {found}.")
    if not np.isfinite(value).all():
        raise wrong("holds NaN or infinity. Look for 0/0 or an overflow.")

    def close(other: Any) -> bool:
        other = real_array(other, "expected")
        return bool(np.all(np.abs(value - other) <= atol + rtol * np.abs(other)))

    if not close(target):
        diagnosis = next((text for text, slip in (mistakes or {}).items() if close(slip)), hint)
        raise wrong(f"is not right. {diagnosis}")
