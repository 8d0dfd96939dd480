"""Decisions on work that is no longer there. None is applied, and none is dropped in silence."""

from collections import defaultdict
from typing import NamedTuple

from .answers import TOTAL, Answer, what, whose
from .sheets import NO_ANSWER, Decision, Kept

LISTED = 10  # of one file's decisions that fit nobody, before the rest are only counted
TOTAL_HELD = "Its total was set for another file or version. Delete that row, or empty its key."


class Offer(NamedTuple):
    """A decision that the page shows beside an answer, for a person to take or leave."""

    why: str
    value: Decision
    same_work: bool = False  # it was given to this very work, in a file that has gone


def withhold(answer: Answer, offers: list[Offer]) -> None:
    """Keep a mark from being final until a person has taken or left these offers."""
    same_work = [offer.value for offer in offers if offer.same_work]
    if answer.part == TOTAL:
        answer.entry.hold(TOTAL_HELD)
    elif not answer.is_written and any(one.mark != answer.automatic for one in same_work):
        answer.work.marks[answer.part] = None  # as a written answer's is already


def review(
    kept: list[Kept], answers: list[Answer], given: dict[str, list[Decision]]
) -> tuple[dict[str, list[Offer]], list[str]]:
    """The offers by key, and what to tell the lecturer. `given` has each answer's decisions.

    A decision is offered on its sender's new work or, as a plain file may have been renamed, on
    the same work in another.
    """
    by_sender, by_work = defaultdict(list), defaultdict(list)
    for answer in answers:
        by_sender[whose(answer.key)].append(answer)
        if not answer.entry.sender:
            by_work[what(answer.key)].append(answer)
    present = {answer.key for answer in answers}
    offers, notices, homeless = defaultdict(list), [], defaultdict(list)
    lapsed = {(one.key, one.value): one for one in kept if one.key not in present}
    for one in lapsed.values():
        own = by_sender[whose(one.key)]
        near = own or by_work[what(one.key)]
        if own:
            why = "the work, or its test, has changed since"
            offer = Offer("An earlier version got", one.value)
        else:
            why = "that file has gone, or has a new name"
            offer = Offer(f"The same work, as {one.title}, got", one.value, same_work=True)
        if undecided := [answer for answer in near if given[answer.key] in ([], [NO_ANSWER])]:
            notices.append(f"{one.source}: {one.title}, {one.value}, was NOT applied: {why}.")
        elif not own and not any(one.value in given[answer.key] for answer in near):
            homeless[one.source].append(f"{one.title}, {one.value}")
        for answer in undecided:
            offers[answer.key].append(offer)
    for source, lines in homeless.items():
        more = f"; and {len(lines) - LISTED} more" if len(lines) > LISTED else ""
        notices.append(
            f"{source}: NOT applied, as no notebook that counts has that sender's work: "
            f"{'; '.join(lines[:LISTED])}{more}."
        )
    return offers, notices
