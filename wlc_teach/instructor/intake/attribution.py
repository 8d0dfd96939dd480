"""Whose each file is, and which file counts. Where that is in doubt, the mark is held back."""

import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime

from ...homework import id_key
from ..marking.marks import Marked
from ..marking.source import Homework
from ..marking.submission import Returned
from ..tables import number
from .platforms import BRIGHTSPACE, MOODLE, Sender
from .roster import HEAD_IT, Roster, Student, id_keys, platform_key

SET_NUMBER = r"(?<![a-z0-9])(?:hw|homework|problem[ _-]?set)[ #_-]*0*(\d\d?)(?![a-z0-9])"


@dataclass(eq=False)
class Entry:
    """One returned file, and all that is known of it."""

    submission: Returned
    sender: Sender | None = None
    student: Student | None = None
    work: Marked | None = None
    notes: list[str] = field(default_factory=list)  # for the lecturer: they name other students
    held: bool = False  # its mark goes nowhere until a person decides
    counts: bool = True  # false if it was skipped, or another attempt replaces it
    late: bool = False
    attempts: int = 1
    own: bool = False  # the sender is that student, so feedback may go back the same way
    mistyped: bool = False  # its ID is nobody's, and the sender is known
    corrected: bool = False  # the lecturer has said whose it is
    adjusted: float | None = None  # the total, if the lecturer has set it
    reasons: dict[str, str] = field(default_factory=dict)  # for each part or total so set
    text: str = ""  # of a notebook without an ID, to be read again once it has one

    @property
    def total(self) -> float | None:
        if self.adjusted is not None:
            return self.adjusted
        return self.work.total() if self.work else None

    @property
    def final(self) -> bool:
        return self.counts and not self.held and self.total is not None

    @property
    def key(self) -> str:
        return id_key(self.submission.student_id) if self.submission.student_id else ""

    @property
    def who(self) -> str:
        return self.student.label if self.student else self.submission.file

    def all_notes(self) -> list[str]:
        marking = self.submission.notes + (self.work.notes if self.work else [])
        return [*map(str, marking), *self.notes]

    def hold(self, reason: str) -> None:
        self.held = True
        self.notes.append(reason)


class Intake:
    """The class, and its files. Without a roster, the class is those whom the platform names."""

    def __init__(self, entries: list[Entry], roster: Roster | None) -> None:
        self.entries, self.roster = entries, roster
        self.platform = next((entry.sender.platform for entry in entries if entry.sender), None)
        self.notices: list[str] = [roster.table.notice] if roster and roster.table.notice else []
        self.notebooks = [entry for entry in entries if entry.submission.homework]
        self.students = roster.students if roster else self._senders()
        self.by_key = not roster or (
            roster.platform is self.platform and self.platform is not BRIGHTSPACE
        )
        self.checkable = True  # whether the class list has the kind of ID that students typed
        self.unmarked: dict[Student, float] = {}  # totals set for students with no notebook

    @property
    def week(self) -> Homework | None:
        """The set that most students handed in."""
        sets, people = {}, set()
        for entry in self.notebooks:
            if entry.counts and (homework := entry.submission.homework):
                person = entry.sender.key if entry.sender else entry.key or entry.submission.file
                sets[homework.name] = homework
                people.add((homework.name, person))
        top = Counter(name for name, _ in people).most_common(2)
        return sets[top[0][0]] if top and (len(top) == 1 or top[0][1] > top[1][1]) else None

    @property
    def marked(self) -> dict[Entry, Marked]:
        """The notebooks that count, once they have been run."""
        return {entry: entry.work for entry in self.notebooks if entry.work and entry.counts}

    def _senders(self) -> list[Student]:
        senders = {entry.sender.key: entry.sender for entry in self.entries if entry.sender}
        return [
            Student(s.name, id_keys(*s.ids), platform_key(s.key), label=s.name or s.key)
            for s in senders.values()
        ]

    def with_id(self, *keys: str) -> list[Student]:
        return [student for student in self.students if student.ids & set(keys)]

    def identify(self) -> None:
        """Find each file's student, and check the notebook's ID against what the platform says."""
        for entry in self.entries:
            entry.student, entry.held, entry.mistyped, entry.notes = None, False, False, []
            if entry.sender:
                self._by_sender(entry, entry.sender)
            sent_by = entry.student
            if entry.corrected and self.with_id(entry.key):
                entry.student, entry.held, entry.notes = None, False, []
            if entry.submission.homework and not entry.student and not entry.held:
                self._by_id(entry)
            entry.own = sent_by is entry.student or not (sent_by or self.by_key)
        sent = [entry for entry in self.notebooks if entry.sender and entry.student]
        agreeing = [entry for entry in sent if entry.student in self.with_id(entry.key)]
        self.checkable = 2 * len(agreeing) >= len(sent)
        for entry in sent:
            if entry not in agreeing and not entry.corrected:
                self._check_id(entry)

    def _by_sender(self, entry: Entry, sender: Sender) -> None:
        key = platform_key(sender.key)
        found = [student for student in self.students if self.by_key and student.key == key]
        found = found or self.with_id(*id_keys(*sender.ids))
        if not found and not self.by_key:
            return  # this roster does not know the platform's names, so the ID must do
        if sender.several or len(found) > 1:
            found = [student for student in found if entry.key in student.ids]
            entry.notes += [f"It may be for several students: {sender.name or sender.key}."]
        if len(found) != 1:
            who = f"{sender.name} ({sender.key})" if sender.name else sender.key
            entry.hold(f"The sender, {who}, is not exactly one student of the class list.")
        elif (  # a Moodle group's number may be a participant's too, as an address may be a login
            (sender.platform is MOODLE or not self.by_key)
            and entry.key not in found[0].ids
            and not _same_name(sender.name, found[0].name)
        ):
            entry.hold(f"It is from {sender.name}, but the class list has {found[0].label} there.")
        else:
            entry.student = found[0]

    def _by_id(self, entry: Entry) -> None:
        submission, found = entry.submission, self.with_id(entry.key)
        if not entry.key:
            entry.held = True  # the submission's own note says why
        elif len(found) == 1:
            entry.student = found[0]
        elif self.roster:
            times = "more than once" if found else "not"
            entry.hold(f"The ID {submission.student_id} is {times} in the class list.")
        if entry.corrected or not entry.key:
            return
        if entry.sender:
            sender, student = entry.sender, entry.student
            known = sender.name and student and student.name
            if student and not (_same_name(sender.name, student.name) if known else not sender.ids):
                who = sender.name or sender.key
                entry.hold(f"It is from {who}, but its ID belongs to {student.label}.")
                entry.student = None
            return
        # The 10 of "hw 10" and the 1 of a second download's "(1)" are nobody's IDs.
        name = re.sub(rf"{SET_NUMBER}|\(\d\d?\)", " ", submission.file.lower())
        words = re.findall(r"[a-z0-9]+", name)
        own = {word.lstrip("0") for word in re.findall(r"[a-z0-9]+", entry.key)}
        others = [word for word in words if re.search(r"\d", word) and self.with_id(id_key(word))]
        numbers = others or [word for word in words if re.search(r"\d{4}", word)]
        if numbers and not own <= {word.lstrip("0") for word in words}:
            entry.notes.append(
                f"The file name has {', '.join(numbers)} but the notebook's ID is "
                f"{submission.student_id}; marked with the notebook's."
            )
            entry.held |= any(self.with_id(id_key(word)) != found for word in others)

    def _check_id(self, entry: Entry) -> None:
        """The sender is known, and the notebook's ID is not known to be theirs."""
        typed, who = entry.submission.student_id, entry.who
        twins = [
            other
            for other in self.notebooks
            if other.key == entry.key and other.counts and other.student is not entry.student
        ]
        if not typed:
            entry.held = True
        elif owners := self.with_id(entry.key):
            entry.hold(f"It is from {who}, but its ID {typed} belongs to {owners[0].label}.")
        elif twins:
            entry.hold(f"It is from {who}, but {twins[0].submission.file} has the ID {typed} too.")
        elif self.checkable and entry.student and entry.student.ids:
            entry.mistyped = True
            entry.notes.append(f"It is from {who}, whose ID is not {typed}; the mark is theirs.")

    def choose(self, due: datetime | None) -> None:
        """Let one notebook count for each student and set, and note what came late."""
        week, groups = self.week, defaultdict(list)
        for entry in self.notebooks:
            name = entry.submission.homework.name if entry.submission.homework else ""
            if entry.counts and (entry.student or entry.key and not entry.held):
                groups[entry.student or entry.key, name].append(entry)
            if entry.counts and entry.sender and week and name != week.name:
                entry.counts = False
                entry.notes.append(f"It is {name}, where the class handed in {week.name}.")
        for group in groups.values():
            self._choose([entry for entry in group if entry.counts])
        for entry in self.entries:
            self._note_status(entry, due)
        if self.platform and not self.checkable:
            self.notices.append(
                f"The notebooks' IDs were not checked: most are not in the class list, so each "
                f"mark goes to the sender whom {self.platform.name} names."
                if self.roster
                else "The notebooks' IDs were not checked. Give the gradebook with --roster."
            )
        elif self.roster and not self.roster.platform and not any(e.student for e in self.entries):
            self.notices.append(f"Does another column of the roster hold the IDs? {HEAD_IT}")
        unnamed = not any(student.name for student in self.students)
        if unnamed and not self.by_key and any(e.sender and not e.sender.ids for e in self.entries):
            self.notices.append("Nothing checks whose ID a student typed: the roster has no names.")
        if due and not any(entry.sender and entry.sender.time for entry in self.entries):
            self.notices.append("--due had no effect, as these files carry no time of hand-in.")

    def _choose(self, group: list[Entry]) -> None:
        times = [e.sender.time for e in group if e.sender and e.sender.time]
        senders = {entry.sender.key if entry.sender else "" for entry in group}
        if len(senders) == 1 and len(times) == len(group) and len(set(times)) > 1:
            for entry, time in zip(group, times, strict=True):
                entry.counts, entry.attempts = time == max(times), len(set(times))
                place = f"Attempt {sorted(set(times)).index(time) + 1} of {len(set(times))}"
                entry.notes.append(f"{place}; {'it' if entry.counts else 'the last'} counts.")
            group = [entry for entry in group if entry.counts]
        if len(senders) == 1 and all(
            e.submission.cells == group[0].submission.cells for e in group
        ):
            for entry in group[1:]:
                entry.counts = False
                entry.notes.append(f"It is a copy of {group[0].submission.file}, which counts.")
            return
        for entry in group:
            same = len({other.key for other in group}) == 1
            whose = f"have the ID {entry.submission.student_id}" if same else "are from one student"
            entry.hold(f"{len(group)} files {whose}; each is marked, and you choose which counts.")

    def _note_status(self, entry: Entry, due: datetime | None) -> None:
        sender, status, tries = entry.sender, "", 0
        if sender is None or not entry.submission.homework:
            return
        if entry.student and self.roster and self.by_key:
            status = self.roster.cell(entry.student.row, sender.platform.status)
            tries = int(number(self.roster.cell(entry.student.row, sender.platform.attempts)) or 0)
        entry.late = sender.late or bool(status and re.search(sender.platform.late, status))
        if "draft" in status.lower():
            entry.notes.append(f"{sender.platform.name} has it as a draft.")
        if entry.late:
            detail = f": {status}" if status else ""
            entry.notes.append(f"Late, says {sender.platform.name}{detail}.")
        elif due and sender.time and sender.time > due:
            entry.late = True
            entry.notes.append(f"Handed in late, at {sender.time:%Y-%m-%d %H:%M:%S}.")
        if tries > 1:
            entry.attempts = tries
            entry.notes.append(f"One of {tries} attempts; the download holds only this.")
        theirs = [e for e in self.entries if e.sender and e.sender.key == sender.key]
        times = {e: e.sender.time for e in theirs if e.sender and e.sender.time}
        marked = [time for e, time in times.items() if e.submission.homework]
        if entry.counts and marked and max(marked) < max(times.values()):
            entry.notes.append("A later attempt has no notebook that can be marked; this counts.")


def _same_name(sent: str, listed: str) -> bool:
    """Whether one name holds the other's words, in any order. An unknown name fits any."""

    def words(name: str) -> list[str]:
        plain = unicodedata.normalize("NFKD", name.casefold())
        return ["".join(filter(str.isalpha, word)) for word in plain.replace(",", " ").split()]

    rest, missing = "".join(words(sent)), False
    for word in sorted(words(listed), key=len, reverse=True):
        missing |= word not in rest
        rest = rest.replace(word, "", 1)
    return not rest or not missing or rest == "participant"
