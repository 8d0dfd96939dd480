"""What a decision is about: one sender's work on one part.

Its key has two halves. The first names the sender and the part, and the second the work. Neither
depends on the ID that was typed, nor on what a platform calls the file.
"""

import re
from typing import NamedTuple
from unicodedata import normalize

from ..intake.attribution import Entry, Intake
from ..marking.evidence import is_short
from ..marking.marks import Marked, digest
from ..marking.submission import ID_LINE

KEY = re.compile(r"k[0-9a-f]{12}(-[0-9a-f]{12})?")  # up to release 0.3, it had one half
TOTAL = "total"


class Answer(NamedTuple):
    entry: Entry
    work: Marked
    part: str  # its nbgrader ID, or TOTAL
    key: str

    @property
    def points(self) -> float:
        return self.work.homework.points[self.part]

    @property
    def is_written(self) -> bool:
        return self.part in self.work.homework.written

    @property
    def automatic(self) -> float | None:
        """The mark that its test gives."""
        return self.work.automatic(self.part)

    @property
    def name(self) -> str:
        entry, submission = self.entry, self.work.submission
        if entry.held or not submission.student_id:
            return submission.file
        return entry.student.label if entry.student else submission.student_id

    @property
    def title(self) -> str:
        return f"{self.work.homework.label(self.part)} of {self.name}"


def whose(key: str) -> str:
    return key.partition("-")[0]


def what(key: str) -> str:
    return key.partition("-")[2]


def make_key(sender: str, part: str, work: str) -> str:
    return f"k{digest([normalize('NFC', sender), part])}-{work}"


def all_answers(intake: Intake) -> list[Answer]:
    """Every part of every notebook that has been run, and each notebook's total."""
    answers = []
    for entry in intake.notebooks:
        if work := entry.work:
            sender = _sender(entry, intake)
            works = {part: _work(work, part) for part in work.homework.points}
            for part, seen in works.items():
                answers.append(Answer(entry, work, part, make_key(sender, part, seen)))
            key = make_key(sender, f"{work.homework.name}-{TOTAL}", digest(works))
            answers.append(Answer(entry, work, TOTAL, key))
    return answers


def _sender(entry: Entry, intake: Intake) -> str:
    """The platform's user or else the file, as also for a friend's work sent beside one's own."""
    if not entry.sender:
        return entry.submission.file
    if entry.corrected and not entry.own:
        own = [other.sender.user for other in intake.notebooks if other.sender and other.own]
        if entry.sender.user in own:
            return entry.submission.file
    return entry.sender.user


def _work(work: Marked, part: str) -> str:
    """A digest of what a marker judges: the student's cells, and whether the test passes."""
    evidence, submission = work.evidence(part), work.submission
    cells = [cell for cell, _ in evidence.own if cell.images or not submission.is_stub(cell)]
    if not cells:
        cells = evidence.elsewhere
    elif part in work.homework.parts:
        cells += [cell for cell in evidence.elsewhere if submission.defines(cell, part)]
    elif is_short(cells):  # such as "See the end"
        cells += evidence.elsewhere
    texts = [cell.text for cell in cells] + evidence.calls
    texts = [ID_LINE.sub("", text).strip() for text in texts]
    return digest([part, texts, [cell.images for cell in cells], work.passed(part)])
