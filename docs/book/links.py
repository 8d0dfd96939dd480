"""A link to something that the book does not hold keeps only its words."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

# Code and mathematics are matched too, so that what looks like a link in them is passed over.
LINK = re.compile(
    r"(?P<verbatim>```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$)"
    r"|(?<!!)\[(?P<words>[^][]*)\]\((?:<(?P<spaced>[^>]+)>|(?P<plain>[^()\s]+))\)",
    re.DOTALL,
)


@dataclass(frozen=True)
class Holdings:
    root: Path  # the checkout or edition
    names: frozenset[Path]  # what the book holds, relative to that

    def without_dead_links(self, text: str, page: Path) -> str:
        """Mend the Markdown of `page`, and report any link that leads nowhere outside it too."""

        def mend(link: re.Match[str]) -> str:
            address = urlsplit(link["spaced"] or link["plain"] or "")
            if address.scheme or address.netloc or not address.path:
                return link[0]
            target = page.parent / unquote(address.path)
            if Path(os.path.relpath(target, self.root)) in self.names:
                return link[0]
            if not target.exists():
                print(f"{page.name} links to {address.path}, which is not there. Its words stay.")
            return link["words"]

        return LINK.sub(mend, text)
