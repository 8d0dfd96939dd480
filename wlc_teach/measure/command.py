"""`wlc-teach fit`: read a file, fit it, and print the result."""

import argparse
import json
import re
import shlex
import sys
import textwrap
from collections.abc import Callable
from dataclasses import replace
from inspect import signature
from pathlib import Path
from typing import Any

from ._fit.fitting import fit
from ._fit.model import MODELS, ROOM_TEMPERATURE
from ._fit.result import UNITS
from ._options import SPELLING, Value
from ._reader.cells import MAX_BYTES
from ._reader.numerals import MARKS
from ._reader.reading import read_curve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # Before Python 3.14, argparse takes -4e-6 for an option. It has no public setting for this.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    text = f"CSV, TSV, space-aligned text or xlsx, of at most {MAX_BYTES / 1e6:g} MB"
    parser.add_argument("file", metavar="FILE", type=Path, help=text)

    add = parser.add_argument_group("reading the file").add_argument
    add("--columns", metavar="EXT,FORCE", help="by name, or by number from 1")
    add("--units", metavar="um,pN", help="of the extension and the force, if not in the header")
    add("--sigma", metavar="COLUMN", help="error bars, for a weighted fit in their variable")
    add("--block", metavar="N", help="which block of numbers, from 1; or all")
    add("--rows", metavar="FIRST-LAST", help="which lines of the file, as an editor numbers them")
    text = "subtract X from the extension, in the file's unit"
    add("--offset", metavar="X", type=float, help=text)
    add("--negate-force", action="store_true", help="tension is recorded as negative")
    add("--negate-extension", action="store_true", help="extension is recorded as negative")
    add("--decimal", choices=MARKS, help="the decimal mark, if 1,234 could be read either way")
    add("--sheet", metavar="NAME", help="which sheet of a workbook")

    add = parser.add_argument_group("fitting").add_argument
    add("--min-force", metavar="F", type=float, help="leave out forces below F, in pN")
    add("--max-force", metavar="F", type=float, help="leave out forces above F, in pN")
    add("--min-extension", metavar="Z", type=float, help="leave out extensions below Z, in nm")
    add("--max-extension", metavar="Z", type=float, help="leave out extensions above Z, in nm")
    for end in ("min", "max"):  # these abbreviations were once unambiguous
        add(f"--{end}", dest=f"{end}_force", type=float, help=argparse.SUPPRESS)
    add("--extensible", action="store_true", help="fit the stretch modulus too")
    add("--force-offset", action="store_true", help="fit the zero of force too")
    text = "in kelvin (default: %(default)s)"
    add("--temperature", metavar="K", type=float, default=ROOM_TEMPERATURE, help=text)
    add("--model", metavar="NAME", default="exact", help=f"{', '.join(MODELS)} (default: exact)")
    text = "the variable that carries the noise (default: that of --sigma, or else force)"
    add("--residuals", choices=UNITS, help=text)

    add = parser.add_argument_group("output").add_argument
    add("--plot", metavar="OUT.png", type=Path, help="draw the points and any fit: png, pdf or svg")
    add("--json", action="store_true", help="print the result as JSON")


def _flag(name: str, value: Value) -> str:
    flag = "--" + name.replace("_", "-")
    return flag if value is None or value is True else f"{flag} {shlex.quote(str(value))}"


def run(args: argparse.Namespace) -> None:
    spelling = SPELLING.set(_flag)
    try:
        _fit_and_report(args)
    except OSError as error:
        raise OSError(f"{error.filename}: {error.strerror}" if error.filename else error) from None
    finally:
        SPELLING.reset(spelling)


def _keywords(function: Callable[..., object], args: argparse.Namespace) -> dict[str, Any]:
    """Each option has the name of the keyword that it sets."""
    return {key: getattr(args, key) for key in signature(function).parameters if key in args}


def _fit_and_report(args: argparse.Namespace) -> None:
    if args.plot:
        from . import plot  # Matplotlib is slow to load

        target = args.plot.expanduser()
        plot.check_target(target, args.file.expanduser())
    curve = read_curve(args.file, **_keywords(read_curve, args))
    if curve.sigma_in and args.residuals not in (None, curve.sigma_in):
        if args.sigma:
            raise ValueError(f"the error bars are of the {curve.sigma_in}; leave out --residuals")
        curve = replace(curve, sigma=None, sigma_in=None)  # nobody asked for them
    settings = _keywords(fit, args)
    settings.update(residuals=args.residuals or curve.sigma_in or "force", sigma=curve.sigma)
    see = f"The points are drawn in {args.plot}." if args.plot else "--plot draws the points."
    result = None
    try:
        result = fit(curve.extension, curve.force, **settings)
        result = replace(result, warnings=curve.warnings + result.warnings)
    except ValueError as error:  # the cause often lies in how the file was read
        cause, reading = f"{error}".rstrip("."), f"From {curve.label} came the {curve.source}."
        raise ValueError(" ".join([f"{cause}.", see, reading, *curve.warnings])) from None
    finally:
        if args.plot:
            plot.save(plot.draw(curve, result), target)

    if args.json:
        report = result.to_dict() | {"skipped_rows": curve.skipped, "source": curve.source}
        print(json.dumps(report, indent=2, allow_nan=False))
    else:
        text = f"{curve.label}: {curve.force.size} rows read, {curve.skipped} skipped\n"
        text += f"{textwrap.fill(curve.source, 88, break_on_hyphens=False)}\n{result}"
        if result.warnings:
            text += f"\n{see}"
        if not "±".encode(sys.stdout.encoding or "utf-8", "ignore"):
            text = text.replace("±", "+/-")
        print(text)
