"""Decisions on work that is no longer there. None is applied, and none is dropped in silence."""

from collections import defaultdict
from typing import NamedTuple

from .answers import Answer, what, whose
from .sheets import Decision, Kept

LISTED = 10  # of one file's decisions that fit nobody, before the rest are only counted
TOTAL_HELD = "Its total was set for another file or version. Delete that row, or empty its key."


class Offer(NamedTuple):
    """A decision that the page shows beside an answer, for a person to take or leave."""

    why: str
    value: Decision


def review(
    kept: list[Kept], answers: list[Answer], decided: set[str]
) -> tuple[dict[str, list[Offer]], list[str]]:
    """The offers by key, and what to tell the lecturer. `decided` are the keys that need none.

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
    for one in dict.fromkeys(one for one in kept if one.key not in present):
        if near := by_sender[whose(one.key)]:
            why, offer = "the work, or its test, has changed since", "An earlier version got"
        elif near := by_work[what(one.key)]:
            why, offer = (
                "that file has gone, or has a new name",
                f"The same work, as {one.title}, got",
            )
        else:
            homeless[one.source].append(f"{one.title}, {one.value}")
        undecided = [answer for answer in near if answer.key not in decided]
        for answer in undecided:
            offers[answer.key].append(Offer(offer, one.value))
        if undecided:
            notices.append(f"{one.source}: {one.title}, {one.value}, was NOT applied: {why}.")
    for source, lines in homeless.items():
        more = f"; and {len(lines) - LISTED} more" if len(lines) > LISTED else ""
        notices.append(
            f"{source}: NOT applied, as no notebook that counts has that sender's work: "
            f"{'; '.join(lines[:LISTED])}{more}."
        )
    return offers, notices
