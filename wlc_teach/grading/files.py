"""Reading text that has been through someone else's editor."""

import codecs
from pathlib import Path


def read_text(path: Path) -> str:
    """Decode by the byte-order mark if there is one, else as UTF-8, else as Windows-1252."""
    data = path.read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
