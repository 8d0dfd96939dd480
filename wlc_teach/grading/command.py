"""`wlc-teach grade`: from a folder of returned notebooks to marks and feedback pages."""

import argparse
import io
import re
import sys
from collections import Counter
from contextlib import suppress
from pathlib import Path

from ..homework import id_key
from . import require_nbgrader
from .files import read_text
from .source import add_source_argument, load_sets
from .submission import Submission, read_submission, returned_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Marking runs the students' code with your permissions."
    parser.add_argument("folder", metavar="RETURNED", type=Path, help="the returned notebooks")
    parser.add_argument(
        "--out", metavar="DIR", type=Path, help="where the results go (default: RETURNED-marked)"
    )
    add_source_argument(parser)
    parser.add_argument(
        "--roster", metavar="FILE", type=Path, help="a text or CSV class list to check IDs against"
    )
    parser.add_argument(
        "--timeout", metavar="SECONDS", type=float, default=30, help="for one cell (default: 30)"
    )


def run(args: argparse.Namespace) -> None:
    require_nbgrader()
    from .marking import autograde, show
    from .pages import write_answers, write_feedback
    from .sheets import WrittenSheet, write_marks

    if isinstance(sys.stdout, io.TextIOWrapper):  # a name it cannot print must not end the run
        sys.stdout.reconfigure(errors="backslashreplace")
    folder = args.folder.expanduser().resolve()
    if not folder.is_dir():
        raise ValueError(f"{args.folder} is not a folder. If it is an archive, unpack it first.")
    out = (args.out or folder.parent / f"{folder.name}-marked").expanduser().resolve()
    if out.is_relative_to(folder) or folder in (out / "feedback", out / "runs"):
        raise ValueError("--out must lie outside the returned folder, which is never changed")
    if not args.timeout > 0:
        raise ValueError(f"--timeout must be a positive number of seconds; got {args.timeout:g}")
    files = returned_files(folder)
    if not files:
        raise ValueError(f"there are no files in {args.folder}")
    roster = _read_roster(args.roster.expanduser()) if args.roster else None
    WrittenSheet(out / "written.csv")  # report a mistyped mark now, not after the long part

    sets = load_sets(args.source)
    submissions = [read_submission(path, folder, sets) for path in files]
    _compare_ids(submissions, roster)
    runs = out / "runs"
    runs.mkdir(parents=True, exist_ok=True)
    marked = []
    for submission in submissions:
        print(f"{submission.file}: ", end="", flush=True)
        if submission.homework:
            marked.append(autograde(submission, submission.homework, args.timeout, runs))
            print(f"{submission.homework.name}, {show(marked[-1].autograded)} autograded.", end=" ")
        print(*submission.notes)

    WrittenSheet(out / "written.csv").fill_in(marked)
    write_feedback(out / "feedback", marked)
    write_answers(out / "written.html", marked)
    unread = [submission for submission in submissions if not submission.homework]
    write_marks(out / "marks.csv", marked, unread, runs)

    noted = sum(bool(submission.notes) for submission in submissions)
    print(f"\nMarked {len(marked)} of {len(files)} files; {noted} with notes. Results: {out}")
    if pending := sum(mark is None for work in marked for mark in work.marks.values()):
        print(
            f"Written answers pending: {pending}. Read them in written.html, "
            "enter marks in written.csv, and run this command again."
        )


def _read_roster(path: Path) -> set[str]:
    """Every word that could be an ID, so that the columns of a class list do not matter."""
    keys = set()
    for word in re.split(r"""[\s,;"']+""", read_text(path)):
        with suppress(ValueError):
            keys.add(id_key(word))
    if path.read_bytes().startswith(b"PK\x03\x04") or not keys:
        raise ValueError(f"{path} lists no IDs as plain text. Save the class list as CSV.")
    return keys


def _compare_ids(submissions: list[Submission], roster: set[str] | None) -> None:
    named = [
        (submission, submission.homework.name, id_key(submission.student_id))
        for submission in submissions
        if submission.homework and submission.student_id
    ]
    counts = Counter((name, key) for _, name, key in named)
    for submission, name, key in named:
        if roster is not None and key not in roster:
            submission.notes.append(f"The ID {submission.student_id} is not in the class list.")
        if counts[name, key] > 1:
            submission.notes.append(
                f"{counts[name, key]} files have the ID {submission.student_id}; "
                "each is marked, and the instructor chooses which counts."
            )
