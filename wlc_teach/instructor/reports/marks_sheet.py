"""marks.csv, which every run makes afresh."""

from pathlib import Path

from ..decisions.overrides import Override
from ..intake.attribution import Entry, Intake
from ..marking.marks import digest, show
from ..tables import as_text, csv_bytes, read_text, spare_name, write_whole

COLUMNS = ["student_id", "set", "autograded", "written", "total", "out_of", "file", "feedback"]


def marks_table(intake: Intake, totals: dict[Override, Entry | None]) -> bytes:
    """`totals` are those of students with no notebook, each with what they sent instead."""
    rows = {entry: _row(entry) for entry in sorted(intake.entries, key=lambda e: not e.work)}
    without_file = []
    for override, entry in totals.items():
        homework, owners = override.homework, override.owners(intake)
        cells = {"set": homework.name, "total": show(override.mark), "counts": "yes"}
        cells["out_of"] = show(homework.out_of)
        if not entry or override.who != entry.submission.file:
            cells["student_id"] = override.who
        if entry:
            rows[entry] |= cells
        else:
            student = owners[0].label if owners else ""
            without_file.append(cells | {"notes": override.note, "student": student})
    works = [entry.work for entry in intake.notebooks if entry.work]
    parts = {work.homework.label(key) for work in works for key in work.marks}
    columns = [*COLUMNS, "notes", *sorted(parts), "student", "late", "counts"]
    table = [[as_text(row.get(c, "")) for c in columns] for row in [*rows.values(), *without_file]]
    return csv_bytes([columns, *table])


def _row(entry: Entry) -> dict[str, str]:
    row = {
        "total": "not marked",
        "file": entry.submission.file,
        "notes": " ".join(entry.all_notes()),
        "student": entry.student.label if entry.student else "",
        "late": "yes" if entry.late else "",
    }
    if work := entry.work:
        homework = work.homework
        row |= {homework.label(key): show(mark) for key, mark in work.marks.items()}
        row |= {
            "student_id": work.submission.student_id,
            "set": homework.name,
            "autograded": show(work.autograded),
            "written": show(work.total(homework.written)),
            "total": show(entry.total),
            "out_of": show(homework.out_of),
            "feedback": f"feedback/{work.page}",
            "counts": "no" if not entry.counts else "held" if entry.held else "yes",
        }
    return row


def renew(path: Path, data: bytes | None) -> list[str]:
    """Write or remove a sheet that is made afresh, but keep a version that someone has edited."""
    stamp = path.parent / "runs" / f"{path.stem}.txt"  # a digest of the sheet as it was written
    said = []
    if path.exists() and not (stamp.exists() and stamp.read_text() == digest(read_text(path))):
        copy = path.rename(spare_name(path, "edited"))
        said.append(
            f"{path.name} had been edited, so that version is kept as {copy.name}. "
            "A change lasts if you make it in overrides.csv."
        )
    if data is None:
        path.unlink(missing_ok=True)
    else:
        write_whole(path, data)
        stamp.write_text(digest(read_text(path)))
    return said
