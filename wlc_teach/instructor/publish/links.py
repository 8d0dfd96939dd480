"""The links of a Markdown page to other files, and the page without those that lead nowhere."""

import posixpath
import re
from collections.abc import Callable
from urllib.parse import unquote

CODE = r"(?P<ticks>`+)(?s:.+?)(?P=ticks)"  # f[0](x.y) is no link there
WORDS = r"(?:[^\[\]]|\[[^\[\]]*\])*"
INLINE = (
    rf"!?\[(?P<words>{WORDS})\]"
    r"""\(\s*(?:<(?P<spaced>[^>\n]*)>|(?P<target>[^\s()]+))(?:\s+["'][^\n]*?["'])?\s*\)"""
)
HTML = r"""<a\s[^>]*?href=["'](?P<href>[^"']*)["'][^>]*>(?P<inside>(?s:.*?))</a>"""
PICTURE = r"""<img\s[^>]*?src=["'](?P<src>[^"']*)["'][^>]*>"""
LINK = re.compile(f"{CODE}|{INLINE}|{HTML}|{PICTURE}")
DEFINITION = re.compile(r"""(?m)^ {0,3}\[([^]\n]+)\]: +<?([^\s>]+)>?(?: +["'].*["'])? *$\n?""")
FILE = re.compile(r"[^:]*(\.[A-Za-z]\w*|/)")  # not an address, nor the x/2 of $[a + b](x/2)$


def unlink(page: str, text: str, is_dead: Callable[[str], bool]) -> str:
    """Leave only the words of each dead link. `page` and the targets are paths from the root."""

    def dead(target: str) -> bool:
        path = unquote(re.split("[#?]", target)[0])
        if path.startswith("/") or not FILE.fullmatch(path):
            return False
        return is_dead(posixpath.normpath(posixpath.join(posixpath.dirname(page), path)))

    def mend(link: re.Match[str]) -> str:
        words = link["words"] or link["inside"] or ""
        mended = LINK.sub(mend, words)  # they may be a picture
        if dead(link["target"] or link["spaced"] or link["href"] or link["src"] or ""):
            return mended
        return link[0].replace(words, mended, 1)

    for definition in DEFINITION.finditer(text):  # [words][label], and below it [label]: target
        if dead(definition[2]):
            label = re.escape(definition[1])
            uses = rf"(?i)\[({WORDS})\]\[{label}\]|\[({label})\](?:\[\])?(?![(\[])"
            text = re.sub(uses, r"\1\2", text.replace(definition[0], ""))
    return LINK.sub(mend, text)


def targets(page: str, text: str) -> list[str]:
    """The files that the text links to, by their paths from the root."""
    found: dict[str, None] = {}
    unlink(page, text, lambda path: bool(found.setdefault(path)))
    return list(found)
