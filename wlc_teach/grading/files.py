"""Reading text that has been through someone else's editor."""

import codecs
from pathlib import Path

# From the stand-in for a byte that is not UTF-8 to that byte's meaning in Windows-1252.
WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def read_text(path: Path) -> str:
    """Decode as UTF-16 if so marked, else as UTF-8, taking any other byte for Windows-1252."""
    data = path.read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    return data.decode("utf-8-sig", errors="surrogateescape").translate(WINDOWS)
