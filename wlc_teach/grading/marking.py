"""From a submission to its marks."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ..homework import id_key
from .runner import Result, run_cells
from .source import Homework
from .submission import Submission

OUR_CHECK = "from wlc_teach.homework import check\n"  # in case the student has reused the name


@dataclass
class Marked:
    """A submission that has been run. A mark of None is a written part still to be marked."""

    submission: Submission
    homework: Homework
    results: list[Result]  # one for each of submission.cells
    marks: dict[str, float | None]
    comments: dict[str, str] = field(default_factory=dict)
    page: str = ""

    def total(self, keys: list[str] | None = None) -> float | None:
        marks = [self.marks[key] for key in (self.marks if keys is None else keys)]
        return None if None in marks else sum(mark or 0 for mark in marks)

    @property
    def autograded(self) -> float | None:
        return self.total([key for key in self.marks if key not in self.homework.written])

    def answer_key(self, key: str) -> str:
        """Names one student's written answer. It survives renaming the file, but not rewording."""
        student = self.submission.student_id
        answer = [(cell.text.strip(), cell.images) for cell in self.submission.answer(key)]
        return "k" + digest([id_key(student) if student else self.submission.file, key, answer])

    def is_blank(self, key: str) -> bool:
        stub = self.homework.student[key].source
        return all(cell.text.strip() in ("", stub) for cell in self.submission.answer(key))


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def show(mark: float | None) -> str:
    return "pending" if mark is None else f"{mark:g}"


def autograde(submission: Submission, homework: Homework, timeout: float, runs: Path) -> Marked:
    """Run the student's cells among the source's tests, unless `runs` has that very run."""
    locked = {key for key in homework.source if not homework.is_answer(key)}
    texts = {key: OUR_CHECK + homework.source[key].source for key in locked}
    code = [
        texts.get(cell.key, cell.text) if cell.kind == "code" else "" for cell in submission.cells
    ]
    saved = runs / f"{digest([code, timeout])}.json"
    try:
        results = [Result(**result) for result in json.loads(saved.read_bytes())]
    except (OSError, ValueError, TypeError):
        results = run_cells(code, timeout)
        saved.write_text(json.dumps([asdict(result) for result in results]))

    marks: dict[str, float | None] = dict.fromkeys(homework.points)
    for cell, result in zip(submission.cells, results, strict=True):
        if cell.key in locked and cell.key in marks:
            marks[cell.key] = 0 if result.error else homework.points[cell.key]
        if result.stopped:
            where = f"Cell {cell.key}" if cell.key else "An added cell"
            submission.notes.append(f"{where} was stopped: {result.error.partition(': ')[2]}")
    return Marked(submission, homework, results, marks)
