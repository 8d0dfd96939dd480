"""An edition's folder, and its record of what was written there."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path

MANIFEST = ".wlc-edition.json"


@dataclass(frozen=True)
class Earlier:
    """The last run: a digest of each file of its that is still there, and any list of lessons."""

    files: dict[str, str] = field(default_factory=dict)
    lessons: str | None = None


def earlier_edition(folder: Path) -> Earlier:
    """Any folder but a new one or an edition is refused: it could have secrets in its history."""
    if not folder.exists() or not any(folder.iterdir()):
        return Earlier()
    try:
        record = json.loads((folder / MANIFEST).read_bytes())
        files = {name: d for name, d in dict(record["files"]).items() if (folder / name).exists()}
        return Earlier(files, ",".join(record.get("lessons", [])) or None)
    except (OSError, ValueError, LookupError, TypeError):
        raise ValueError(
            f"{folder} is neither empty nor an earlier edition. Name a new folder."
        ) from None


def write(
    folder: Path, files: dict[str, bytes], earlier: Earlier, lessons: list[str] | None
) -> None:
    """Replace or delete what the last run wrote, and nothing else."""
    digests = {name: _digest(content) for name, content in files.items()}
    present = [name for name in earlier.files | digests if (folder / name).exists()]
    edited = [
        name
        for name in present
        if _digest((folder / name).read_bytes()) not in (earlier.files.get(name), digests.get(name))
        or not (folder / name).resolve().is_relative_to(folder)
    ]
    if "README.md" in edited:  # the one file that is the lecturer's to rewrite in place
        edited.remove("README.md")
        files = files | {"README.md": (folder / "README.md").read_bytes()}
    if edited:
        raise ValueError(
            f"{', '.join(edited)} changed in {folder} since the last edition. Nothing was written. "
            "Make the change in your checkout, and delete the edition's copy."
        )
    for name in set(present) - set(files):
        (folder / name).unlink()
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    (folder / "binder/postBuild").chmod(0o755)
    record = {"format": 1, "files": digests} | ({"lessons": lessons} if lessons else {})
    (folder / MANIFEST).write_text(json.dumps(record, indent=1) + "\n")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]
