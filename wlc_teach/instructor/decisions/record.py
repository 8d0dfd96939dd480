"""The decision on each answer, whichever sheet holds it, and how a save changes it."""

from collections import defaultdict
from typing import NamedTuple

from ..intake.attribution import Entry
from .answers import Answer
from .lapsed import Offer
from .overrides import Override, Overrides
from .saves import Change, last_words
from .sheets import Decision, merged
from .written import Written


class Standing(NamedTuple):
    """How one answer stands at the end of a run."""

    answer: Answer
    given: list[Decision]  # two or more are a dispute, and the part is pending
    offers: list[Offer]
    is_override: bool
    entered: list[int]  # the times of the changes to it that the command has had


class Decided(NamedTuple):
    """All that the reports need beyond the marks."""

    folder: str
    standings: list[Standing]
    without_notebook: dict[Override, Entry | None]


class Record:
    def __init__(self, written: Written, overrides: Overrides, entered: list[Change]) -> None:
        self.written, self.overrides = written, overrides
        self.history: dict[str, list[Change]] = defaultdict(list)
        for change in entered:
            self.history[change.key].append(change)

    def sheet(self, answer: Answer) -> Written | Overrides:
        if answer.is_written and not self.overrides.in_force(answer):
            return self.written
        return self.overrides

    def given(self, answer: Answer) -> list[Decision]:
        return merged(self.sheet(answer).decisions(answer))

    def is_news(self, change: Change) -> bool:
        """Not if it has been entered, or if it comes after its marker's second thoughts."""
        return not any(
            one.follows(change) or (one.time, one.value) == (change.time, change.value)
            for one in self.history[change.key]
        )

    def enter(self, change: Change, answer: Answer) -> list[str]:
        """Replace only what the change's marker had seen. Return why it was refused, if it was."""
        history, sheet = self.history[change.key], self.sheet(answer)
        is_news = self.is_news(change)
        unseen = [one.value for one in last_words(history) if not change.follows(one)]
        rivals = [
            value
            for value in sheet.decisions(answer)
            if value in unseen or not any(seen.includes(value) for seen in change.replaces)
        ]
        history.append(change)
        if not is_news:
            return []
        if refusal := self._refusal(change, answer, rivals):
            return [f"NOT entered: {change.title}, {change.value}: {refusal}."]
        new = [value for value in dict.fromkeys([*rivals, change.value]) if value != Decision()]
        if new != sheet.decisions(answer):
            sheet.put(answer, new)
        return []

    def _refusal(self, change: Change, answer: Answer, rivals: list[Decision]) -> str:
        mark, comment = change.value
        if change.value == Decision():
            return f"its page did not show {rivals[0]}, which stands" if rivals else ""
        if not self.given(answer) and Decision() not in change.replaces:
            return "the mark that its page showed has since been withdrawn"
        if mark is not None and not 0 <= mark <= answer.points:
            return f"the mark is not from 0 to {answer.points:g}"
        is_complete = mark is not None and (comment or mark == answer.automatic)
        if self.sheet(answer) is self.overrides and not is_complete:
            return "an override needs both a mark and a reason"
        return ""

    def standing(self, answer: Answer, offers: list[Offer]) -> tuple[Standing, list[str]]:
        """With what the lecturer should know of it. `offers` are of marks that have lapsed."""
        given, history, notices = self.given(answer), self.history[answer.key], []
        now = given[0] if given else Decision()
        if len(given) > 1:
            offers = [Offer("One marker gave", value) for value in given]
            marks = " and ".join(map(str, given))
            notices.append(f"{answer.title} is pending, as it was given {marks}. Choose one.")
        elif history:  # as when a spreadsheet that was left open is saved again
            last = max(last_words(history) or history, key=lambda change: change.time)
            if not now.includes(last.value) and now in last.replaces:
                offers = [*offers, Offer("The page had saved", last.value)]
                notices.append(f"{answer.title} was saved as {last.value}, but is back at {now}.")
        is_override = self.sheet(answer) is self.overrides
        times = sorted({change.time for change in history})
        return Standing(answer, given, offers, is_override, times), notices
