"""From a submission to its marks."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from threading import Event
from typing import Any

from ...homework import id_key, tidy_id
from .evidence import Evidence, gather
from .follow_through import run_twice
from .results import KEPT_TEXT, Result, Run
from .runner import Session
from .source import Homework
from .submission import Cell, Note, Submission
from .verdict import Outcome, Verdict, judge


@dataclass
class Marked:
    """A submission that has been run. A mark of None is one that a person has still to give."""

    submission: Submission
    homework: Homework
    results: list[Result]  # one for each of submission.cells
    marks: dict[str, float | None]
    comments: dict[str, str] = field(default_factory=dict)
    page: str = ""
    verdicts: dict[str, Verdict] = field(default_factory=dict)  # on the autograded parts
    notes: list[Note] = field(default_factory=list)
    timed_out: bool = False
    run: dict[str, Any] = field(default_factory=dict)

    def total(self, keys: list[str] | None = None) -> float | None:
        marks = [self.marks[key] for key in (self.marks if keys is None else keys)]
        return None if None in marks else sum(mark or 0 for mark in marks)

    @property
    def autograded(self) -> float | None:
        return self.total([key for key in self.marks if key not in self.homework.written])

    @property
    def pending(self) -> list[str]:
        return [key for key, mark in self.marks.items() if mark is None]

    @property
    def review(self) -> bool:
        return any(note.needs_person for note in self.submission.notes + self.notes)

    def evidence(self, key: str) -> Evidence:
        return gather(self.submission, self.results, key)

    def passed(self, key: str) -> bool:
        return key in self.verdicts and self.verdicts[key].earned

    def automatic(self, key: str) -> float | None:
        """The mark that a part's test gives, if it has one and gives any."""
        if key not in self.verdicts or self.verdicts[key].outcome is Outcome.PENDING:
            return None
        return self.homework.points[key] if self.passed(key) else 0

    def is_blank(self, key: str) -> bool:
        cells = self.submission.answer(key)
        return all(map(self.submission.is_stub, cells)) and not self.evidence(key).elsewhere


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def show(mark: float | None) -> str:
    return "pending" if mark is None else f"{mark:g}"


def fingerprint(submission: Submission) -> str:
    """A name for everything that decides how the submission runs, apart from the time limit."""
    cells = [(c.key, c.origin, c.text) if c.kind == "code" else None for c in submission.cells]
    source = [cell.source for cell in submission.homework.source.values()]
    return digest([cells, source, submission.numbers_id, _package()])


@cache
def _package() -> str:
    files = sorted(Path(__file__).parents[2].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def mark(
    submission: Submission,
    timeout: float,
    stop: Event | None = None,
    saved: dict[str, Any] | None = None,
) -> Marked:
    """Mark one notebook, allowing each cell `timeout` seconds. Threads may call this at once.

    Setting `stop` ends the run with `Interrupted`. `saved` is an earlier `Marked.run` with the same
    `fingerprint`, and is used in place of a new run if it still holds.
    """
    run = _reusable(saved, submission, timeout)
    if run is None:
        with Session(timeout, stop) as session:
            run = run_twice(submission, session)

    homework, results = submission.homework, []
    for i, cell in enumerate(submission.cells):
        result = run.first.get(i, Result())
        if not cell.key or homework.is_answer(cell.key):
            result = _with_saved_output(result, cell)
        results.append(result)
    work = Marked(submission, homework, results, dict.fromkeys(homework.points))
    work.run, work.timed_out = run.to_json(), run.timed_out
    lost: list[str] = []
    for key in homework.parts:
        work.verdicts[key] = verdict = judge(submission, run, key, lost)
        if verdict.outcome is Outcome.PENDING:
            text = f"{homework.label(key)} is pending: {verdict.way}."
            work.notes.append(Note(text, needs_person=True, part=key))
        work.marks[key] = work.automatic(key)
        if not verdict.earned:
            lost.append(key)
    work.notes += [*_other_ids(submission, bool(lost)), *map(Note, _accidents(work, run))]
    return work


def _with_saved_output(result: Result, cell: Cell) -> Result:
    """Add what the student saw and marking could not repeat, such as a photo from their disk."""
    text = result.text
    if result.error and cell.printed not in text:
        text += f"Saved with the notebook:\n{cell.printed[:KEPT_TEXT]}"
    return replace(result, text=text, images=result.images or cell.shown)


def _reusable(saved: Any, submission: Submission, timeout: float) -> Run | None:
    try:
        run = Run.from_json(saved)
        if run.timed_out or any(result.seconds > timeout for result in run.results):
            return None
    except (TypeError, KeyError, ValueError, AttributeError):
        return None
    code = {i for i, cell in enumerate(submission.cells) if cell.kind == "code"}
    return run if run.first.keys() == code else None


def _other_ids(submission: Submission, matters: bool) -> Iterator[Note]:
    for other in sorted(submission.shown_ids):
        with suppress(ValueError):
            if id_key(other) != id_key(submission.numbers_id):
                yield Note(
                    f"The saved output has the numbers of another ID, {tidy_id(other)}. Any that "
                    f"were copied by hand do not fit {submission.numbers_id}.",
                    needs_person=matters,
                )


def _accidents(work: Marked, run: Run) -> Iterator[str]:
    """What went wrong in a run, apart from the errors that a verdict already explains."""
    submission, homework = work.submission, work.homework
    tests = {submission.position(key): key for key in homework.parts}
    failed = [i for i in tests if run.first[i].error]
    for i, result in run.first.items():
        cell = submission.cells[i]
        where = f"cell {cell.key or cell.origin}" if cell.key or cell.origin else "an added cell"
        subject = where[0].upper() + where[1:]
        yield from (f"Skipped in {where}: {line}" for line in result.skipped)
        yield from (f"An import in {where} failed: {problem}." for problem in result.lacking)
        stopped = result if result.stopped else run.second.get(i, result)
        if stopped.stopped:
            yield f"{subject} was stopped: {stopped.error.partition(': ')[2]}"
        elif not result.error or i in tests or not submission.numbers_id:
            continue
        elif cell.key and not homework.is_answer(cell.key):
            if not any(j < i for j in failed):  # a plot of a wrong answer may well fail
                yield f"Supplied {where} failed ({result.error})."
        elif not any(j <= min((k for k in tests if k > i), default=i) for j in failed):
            yield f"{subject} raised an error ({result.error}); marking went on."
    rescued = max((i for i in failed if work.verdicts[tests[i]].earned), default=0)
    if names := ", ".join(sorted(set().union(*map(submission.undoes, range(rescued))))):
        yield f"A later cell redefines {names}; marked with the earlier {names}."
