"""The `wlc-teach` command."""

import argparse
import io
import sys
from importlib import import_module
from pathlib import Path

from . import __version__
from .course import copy_course, open_lab

DEFAULT_FOLDER = "wlc-course"

# Each of these modules has add_arguments(parser) and run(args), and loads only when it is used.
COMMANDS = {
    "fit": (".measure.command", "fit the worm-like chain to a force-extension file"),
    "fetch": (".measure.fetch", "download the measured curves of lessons 06 and 11"),
    "grade": (".instructor.grade", "mark a download or folder of returned homework (instructors)"),
    "release": (
        ".instructor.publish.release",
        "write student homework from its source (instructors)",
    ),
    "edition": (
        ".instructor.publish.edition",
        "write a student edition, to make public (instructors)",
    ),
    "pdf": (".instructor.publish.pdf", "export the slides of lessons as PDFs (instructors)"),
}
EXTRAS = {"grade": "instructor", "release": "instructor", "edition": "instructor", "pdf": "pdf"}


def main(argv: list[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name that it cannot print must not stop it
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        args = _parse(argv)
        return args.run(args) or 0
    except ModuleNotFoundError as error:
        problem = _how_to_install(error.name, EXTRAS.get(argv[0]))
    except (ValueError, OSError) as error:
        problem = str(error)
    print(f"wlc-teach {argv[0]}: {problem}", file=sys.stderr)
    return 1


def _how_to_install(module: str | None, extra: str | None) -> str:
    what, target = (f"the `{extra}` extra", f'".[{extra}]"') if extra else ("the course", ".")
    package = (module or "a package that is missing").partition(".")[0]
    return (
        f"this command needs {package}. Install {what}: "
        f"in the checkout, python -m pip install {target}"
    )


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="wlc-teach", description="The worm-like chain course.")
    parser.add_argument("--version", action="version", version=f"wlc-teach {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    text = "copy the course to DIR, keeping any file already there, and open JupyterLab"
    usage = "wlc-teach lab [DIR] [options for JupyterLab]"
    lab = commands.add_parser("lab", help=text, description=text, usage=usage)
    lab.add_argument("folder", metavar="DIR", nargs="?", help=f"default: {DEFAULT_FOLDER}")
    lab.set_defaults(folder=DEFAULT_FOLDER, run=_lab)

    text = "copy the course to DIR, keeping any file already there"
    copy = commands.add_parser("copy", help=text, description=text)
    copy.add_argument("folder", metavar="DIR")
    copy.set_defaults(run=_copy)

    for name, (path, text) in COMMANDS.items():
        if not Path(__file__).with_name(path.split(".")[1]).is_dir():
            continue  # a student edition has no instructors' tools
        command = commands.add_parser(name, help=text, description=text)
        if argv[:1] == [name]:
            module = import_module(path, __package__)
            module.add_arguments(command)
            command.set_defaults(run=module.run)

    # Split by hand, or the 9999 of `lab --port 9999` would be taken for DIR.
    ours = len(argv)
    if argv[:1] == ["lab"] and not {"-h", "--help"} & set(argv):
        ours = 1 if len(argv) > 1 and argv[1].startswith("-") else 2
    return parser.parse_args(argv[:ours], argparse.Namespace(for_jupyter=argv[ours:]))


def _copy(args: argparse.Namespace) -> None:
    folder = Path(args.folder).expanduser()
    done = copy_course(folder)
    counts = f"copied {done.copied} notebooks, kept {done.kept} that were already there"
    print(f"{args.folder}: {counts} (wlc-teach {__version__}).")
    if done.newer:
        print("These have a newer version, which is now beside yours. Yours are unchanged.")
        for old, new in done.newer.items():
            print(f"  {old.relative_to(folder)} -> {new.name}")
        print("Links between lessons lead to the old names, so rename the files to switch.")
    sys.stdout.flush()  # before JupyterLab's log


def _lab(args: argparse.Namespace) -> None:
    _copy(args)
    open_lab(Path(args.folder).expanduser(), args.for_jupyter)
