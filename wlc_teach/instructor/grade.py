"""`wlc-teach grade`: from a platform's download, or a folder, to marks and feedback."""

import argparse
import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from .intake.platforms import local_time
from .marking.source import add_source_argument, load_sets
from .tables import printable

if TYPE_CHECKING:  # the rest loads late, as it needs the `instructor` extra
    from .decisions.record import Decided
    from .intake.attribution import Intake


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Marking runs the students' code with your permissions."
    add = parser.add_argument
    add("folder", metavar="RETURNED", type=Path, help="the platform's zip, or a folder")
    add("--roster", metavar="FILE", type=Path, help="the platform's gradebook, or any class list")
    add("--column", metavar="TITLE", default="", help="the gradebook's column for these marks")
    add("--due", metavar="TIME", help='note work handed in after, say, "2027-01-15 17:00"')
    add("--out", metavar="DIR", type=Path, help="where the results go (default: RETURNED-marked)")
    add_source_argument(parser)
    add("--timeout", metavar="SECONDS", type=float, default=30, help="for one cell (default: 30)")
    add("--jobs", metavar="N", type=int, help="notebooks run at once (default: one for each core)")


def run(args: argparse.Namespace) -> int:
    try:
        _grade(args)
    except KeyboardInterrupt:
        print("Stopped. Finished runs are saved: give the same command to go on.", file=sys.stderr)
        return 130
    return 0


def _grade(args: argparse.Namespace) -> None:
    from .decisions.earlier_results import refuse_a_second_start
    from .decisions.steps import after_marking, before_marking
    from .intake.download import read_download
    from .marking.batch import cores, mark_all
    from .marking.submission import Submission
    from .reports.upload import find_column

    # Whatever can be refused is refused before the long part, and before anything is written.
    returned = args.folder.expanduser().resolve()
    name = returned.stem if returned.is_file() else returned.name
    out = (args.out or returned.parent / f"{name}-marked").expanduser().resolve()
    if out.is_relative_to(returned) or returned in (out / "feedback", out / "runs"):
        raise ValueError("--out must lie outside the returned folder, which is never changed")
    if not args.timeout > 0:
        raise ValueError(f"--timeout must be a positive number of seconds; got {args.timeout:g}")
    if args.jobs is not None and args.jobs < 1:
        raise ValueError(f"--jobs must be at least 1; got {args.jobs}")
    if args.column and not args.roster:
        raise ValueError("--column names a column of the gradebook: give that with --roster")
    due = _deadline(args.due) if args.due else None

    sets = load_sets(args.source)
    intake = read_download(returned, args.roster and args.roster.expanduser().resolve(), sets)
    if not args.out:
        for hint in refuse_a_second_start(out, intake):
            print(printable(hint), flush=True)
    before_marking(out, sets, intake, due)
    if intake.roster and intake.week:
        find_column(intake.roster, intake.week, args.column)

    (out / "runs").mkdir(parents=True, exist_ok=True)
    submissions = [e.submission for e in intake.notebooks if isinstance(e.submission, Submission)]
    marked = mark_all(submissions, args.timeout, out / "runs", args.jobs or cores())
    for entry, work in zip(intake.notebooks, marked, strict=True):
        entry.work = work
    _report(out, intake, after_marking(out, sets, intake), args.column)


def _deadline(text: str) -> datetime:
    is_date = len(text) == len("2027-01-15")  # which means the end of that day
    try:
        return local_time(f"{text}T23:59:59" if is_date else text)
    except ValueError:
        raise ValueError(f'--due must be like "2027-01-15 17:00"; got {text!r}') from None


def _report(out: Path, intake: "Intake", decided: "Decided", column: str) -> None:
    from .reports import summary
    from .reports.feedback import write_feedback
    from .reports.marking_page import write_marking_page
    from .reports.marks_sheet import marks_table, renew
    from .reports.upload import upload_table, write_feedback_zip

    write_feedback(out / "feedback", intake.notebooks)
    write_marking_page(out / "written.html", intake, decided)
    table, results = upload_table(intake, column)
    results += renew(out / "upload.csv", table)
    results += renew(out / "marks.csv", marks_table(intake, decided.without_notebook))
    results += write_feedback_zip(out, intake)

    notes = summary.file_notes(intake)
    origin = f" from {intake.platform.name}" if intake.platform else ""
    count = f"Marked {len(intake.notebooks)} of {len(intake.entries)} files{origin}"
    lines = [*notes, *summary.class_summary(intake), "", f"{count}; {len(notes)} with notes."]
    lines += [*summary.roll_call(intake), *intake.notices, "", f"Results: {out}", *results]
    print(*map(printable, lines + summary.to_do(intake)), sep="\n")
