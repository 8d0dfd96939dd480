"""written.csv: a row for each written answer, and one more for each marker who disagrees."""

from pathlib import Path

from ..marking.marks import show
from ..tables import number
from .answers import KEY, Answer
from .sheets import NO_ANSWER, Decision, Kept, Row, Sheet, decision, merged

COLUMNS = ["set", "part", "student_id", "mark", "out_of", "comment", "file", "key"]


def _decision(row: Row) -> Decision:
    return decision(number(row["mark"]), row["comment"])


class Written(Sheet):
    def __init__(self, path: Path) -> None:
        super().__init__(path, COLUMNS)
        for row in self.rows:
            if (row["key"] or row["mark"]) and not KEY.fullmatch(row["key"]):
                raise ValueError(f"{row.where}: the key is missing or changed. {self.quote_hint}")

    def decisions(self, answer: Answer) -> list[Decision]:
        rows = self.with_key(answer.key)
        for row in rows:  # the set says what a part is worth: `out_of` is only a reminder
            mark = number(row["mark"])
            if row["mark"] and (mark is None or mark > answer.points):
                problem = f"the mark {row['mark']!r} is not from 0 to {answer.points:g}"
                raise ValueError(f"{row.where}: {problem}")
        return [one for one in map(_decision, rows) if one != Decision()]

    def put(self, answer: Answer, decisions: list[Decision]) -> None:
        homework, submission = answer.work.homework, answer.work.submission
        names = {
            "set": homework.name,
            "part": homework.label(answer.part),
            "student_id": submission.typed_id or submission.student_id,
            "file": submission.file,
            "key": answer.key,
        }
        cells = [
            {"mark": mark, "out_of": answer.points, "comment": comment}
            for mark, comment in decisions or [Decision()]
        ]
        self.rewrite(self.with_key(answer.key), cells, names)

    def add_rows(self, answers: list[Answer], offered: set[str]) -> None:
        """Add a row for each new answer. A blank starts at 0, unless it is `offered` a mark."""
        in_order = sorted(answers, key=lambda a: (a.part, a.work.submission.student_id))
        for answer in in_order:
            if answer.is_written and not self.with_key(answer.key):
                if answer.work.is_blank(answer.part) and answer.key not in offered:
                    self.put(answer, [NO_ANSWER])
                elif answer.entry.counts:
                    self.put(answer, [])

    def kept(self, sets: set[str]) -> list[Kept]:
        """What people have decided in these sets."""
        return [
            Kept(self.path.name, f"{row['part']} of {row['file']}", row["key"], _decision(row))
            for row in self.rows
            if row["set"] in sets and _decision(row) not in (Decision(), NO_ANSWER)
        ]

    def apply(self, answer: Answer) -> list[str]:
        """Give a written part its mark and comment. Return what is odd about its rows."""
        given, work = merged(self.decisions(answer)), answer.work
        mark, work.comments[answer.part] = given[0] if len(given) == 1 else Decision()
        work.marks[answer.part], notices = mark, []
        for row in self.with_key(answer.key):
            if mark and number(row["out_of"]) != answer.points:
                notices.append(
                    f"{row.where}: {show(mark)} counts out of {answer.points:g}, "
                    f"as the set says, and not out of {row['out_of']!r}."
                )
            if row["comment"] == "#NAME?":
                notices.append(f"{row.where}: a spreadsheet has lost the comment.")
        return notices
