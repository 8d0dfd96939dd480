"""What the runs of a notebook say about one autograded part."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from .results import Fault, Kind, Results, Run
from .statements import DEFINITIONS, binds, bound, imports, new_statements, reads
from .submission import Submission


class Outcome(Enum):
    PASSED = auto()
    FOLLOW_THROUGH = auto()
    FAILED = auto()
    BLANK = auto()
    PENDING = auto()  # the work could not be run, or was not where its test looks


@dataclass(frozen=True)
class Verdict:
    outcome: Outcome
    remark: str = ""  # for the student
    way: str = ""  # the same for all who lost the part in the same way; if pending, the reason
    detail: str = ""  # for the lecturer alone: it quotes the answer

    @property
    def earned(self) -> bool:
        return self.outcome in (Outcome.PASSED, Outcome.FOLLOW_THROUGH)


def judge(submission: Submission, run: Run, key: str, lost: list[str]) -> Verdict:
    """The verdict on the test `key`. `lost` are the earlier parts that earned nothing."""
    at, earlier = submission.position(key), submission.homework.labels(lost)
    if not run.first[at].error:
        return Verdict(Outcome.PASSED)
    if not submission.attempted(key):
        return Verdict(Outcome.BLANK, run.first[at].error)
    results = run.second if at in run.second else run.first  # the second is free of earlier slips
    if not results[at].error:
        remark = f"Follow-through: right when marked on top of the model answer to {earlier}."
        return Verdict(Outcome.FOLLOW_THROUGH, remark) if lost else Verdict(Outcome.PASSED)

    why = _not_found(submission, key) or _corrected_below(submission, key)
    if why := why or _not_run(submission, key, results):
        return Verdict(Outcome.PENDING, f"Left to a person: {why}.", why)
    if lost and (problem := _not_followed_through(submission, key, run)):
        why = f"it could not be run on top of the model answer to {earlier}"
        return Verdict(Outcome.PENDING, f"Left to a person: {why}.", why, problem)

    fault = results[at].faults[0]
    # A crash can quote a value, which in the second run may come from a model answer.
    remark = (run.first if fault.kind is Kind.CRASH else results)[at].error
    if fault.kind is Kind.EMPTY or fault.missing:  # say why there is no value
        places = _places(submission, key)
        remark = next(run.first[i].error for i in places if run.first[i].error)
        fault = _faults(results, places)[0]
    detail = fault.detail or (fault.message if fault.message != remark else "")
    if detail and lost and at in run.second:
        detail = f"On top of the model answer to {earlier}: {detail}"
    return Verdict(Outcome.FAILED, remark, f"{fault.line} {remark} {fault.way}", detail)


def _places(submission: Submission, key: str) -> list[int]:
    """The positions of the part's code cells, ending with its test."""
    region = {id(cell) for cell in submission.region(key) if cell.kind == "code"}
    own = [i for i, cell in enumerate(submission.cells) if id(cell) in region]
    return [*own, submission.position(key)]


def _faults(results: Results, places: list[int]) -> list[Fault]:
    faults = [fault for i in places if i in results for fault in results[i].faults]
    return [fault for fault in faults if not fault.harmless]


def _not_found(submission: Submission, key: str) -> str:
    """Say so if a name that is asked for has a definition, but none where the test looks."""
    names = set().union(*(submission.defines(cell, key) for cell in submission.work))
    for i in _places(submission, key)[:-1]:
        names -= submission.defines(submission.cells[i], key)
    return "its answer may be in a cell that its test did not judge" if names else ""


def _corrected_below(submission: Submission, key: str) -> str:
    """Say so if a cell under the test has a new version of the answer, or of a function it calls.

    A student who runs that cell, and then the test again, sees it pass.
    """
    region = [cell.text for cell in submission.region(key) if cell.kind == "code"]
    at, names = submission.position(key), submission.homework.parts[key].names
    above = [cell.text for cell in submission.cells[:at] if cell in submission.work]
    used = set().union(*map(reads, region))
    for cell in submission.cells[at + 1 :]:
        is_added = not cell.key and cell.kind == "code"
        if is_added or (cell.key in submission.homework.answers and key in submission.seen_to_pass):
            for node in new_statements(cell.text, *above):
                wanted = names | used if isinstance(node, DEFINITIONS) else names
                if wanted & set(bound(node)) and not submission.is_stub(cell):
                    return "a cell below its test has another version of its answer"
    return ""


def _not_run(submission: Submission, key: str, results: Results) -> str:
    """Say so if the code was stopped, or may well run on the student's machine."""
    homework, places = submission.homework, _places(submission, key)
    at = places[-1]
    for i in places:
        if i in results and results[i].stopped:
            return results[i].error.removeprefix("Stopped: ").removesuffix(".")
    verdict = results[at].faults[0]
    if verdict.missing == "mine":
        return ""  # the note on the ID covers it
    if verdict.kind is not Kind.WRONG:  # an added cell further up may have failed to define it
        places = [i for i in range(at + 1) if i in places or not submission.cells[i].key]
    lacking = {name for cell in submission.work for name in imports(cell.text)}
    for cell in submission.cells[at:]:
        lacking |= binds(cell.text) if cell in submission.work else set()
    lacking -= {name for part in homework.parts.values() for name in part.names}
    faults = _faults(results, places)
    for fault in faults:
        if fault.kind is Kind.LACKING or fault.missing in lacking:
            return f"it needs something that marking lacked at that point ({fault.message})"
    crashed = verdict.kind is not Kind.WRONG and not homework.is_hidden(key, verdict.line)
    if crashed and key in submission.seen_to_pass:
        cause = faults[0].message
        return f"its checks had passed when it was saved, but not in a run from the top ({cause})"
    return ""


def _not_followed_through(submission: Submission, key: str, run: Run) -> str:
    """The error, if the part crashes with the model's earlier answers in a way that it did not."""
    places = _places(submission, key)
    if places[-1] not in run.second:
        return run.unfinished.error if run.unfinished else ""
    before = {_gist(fault) for fault in _faults(run.first, places)}
    for fault in _faults(run.second, places)[:1]:  # the rest may only follow from it
        if fault.kind is Kind.CRASH and not fault.missing and _gist(fault) not in before:
            return fault.message
    return ""


def _gist(fault: Fault) -> str:
    """The message up to its first number, which may differ from run to run."""
    return re.split(r"-?\d", fault.message)[0]
