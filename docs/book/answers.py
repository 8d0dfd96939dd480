"""The forms in which a reader of the book answers an exercise. `static/check.js` works them.

Each form carries its exercise's cases, taken from the one answer key, and every sentence that the
page may say.
"""

import json
import re
from collections.abc import Sequence
from html import escape
from typing import Any

from wlc_teach.exercises import Choice, Question, cases, find, judge, text
from wlc_teach.exercises.reading import at


def form(name: str, part: str = "") -> str | None:
    """The HTML for an exercise or its part, or None if the answer is code or several numbers."""
    key = find(name)
    asks = escape(_label(key.asks, part))
    if isinstance(key, Choice):
        data: dict[str, Any] = {"choices": {letter: key.judge(letter) for letter in key.replies}}
        options = "".join(
            f'<label><input type="radio" name="answer" value="{letter}" required> ({letter})'
            "</label> "
            for letter in key.replies
        )
        fields = f'<span role="radiogroup" aria-label="{asks}">{asks}: {options}</span>'
    elif key._is_code or any(each.ndim for each in key._cases.answer):
        return None
    else:
        data = _question(key)
        fields = (
            f"<label>{asks} ({escape(key._language.wanted)}): "
            '<input type="text" name="answer" autocomplete="off" autocapitalize="off" '
            'spellcheck="false"></label>'
        )
    # Nothing is sent anywhere, even with no script: a dialog's form has no address.
    return (
        f'<form class="wlc-check tex2jax_ignore mathjax_ignore" method="dialog" '
        f'data-name="{escape(name)}" data-key="{escape(json.dumps(data, ensure_ascii=False))}">'
        f'{fields} <button type="submit">Check</button>'
        '<output class="wlc-verdict" aria-live="polite"></output></form>'
    )


def _label(asks: str, part: str) -> str:
    if not part:
        return asks
    if asks == Question.asks:  # the key has no label of its own
        return f"Part {part}"
    return f"Part {part}: " + re.sub(r"^(\d\.|Part \d:|\(\w\)) ", "", asks)


def _question(key: Question) -> dict[str, Any]:
    language = key._language
    return {
        "cases": [[[float(v) for v in values], *rest] for values, *rest in key._cases.ranked],
        "points": [{name: float(v) for name, v in point.items()} for point in key._points],
        "places": [at(point) for point in key._points],
        "terms": [(term.tolist(), reply) for term, reply in key._terms],
        "nudge": key.nudge,
        "wrong": cases.WRONG,
        "remarks": judge.REMARKS,
        "exact": cases.EXACT,
        "same": cases.SIX_FIGURES,
        "problems": text.PROBLEMS | ({"not real": key.not_real} if key.not_real else {}),
        "most": [text.MOST_CHARACTERS, text.MOST_TOKENS],
        "raised": _for_javascript(text.RAISED),
        "rewrites": _for_javascript(language.rewrites),
        "equals": text.EQUALS,
        "rounding": text.ROUNDING,
        "comma": text.UNCLEAR_COMMA,
        "token": text.TOKEN,
        "several": text.SEVERAL,
        "notReal": text.NOT_REAL,
        "words": language.words,
        "constants": language.constants,
        "wanted": language.wanted,
    }


def _for_javascript(rules: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    return [(old, re.sub(r"\\(\d)", r"$\1", new).replace("\\\\", "\\")) for old, new in rules]
