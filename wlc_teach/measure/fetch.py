"""Find the measured curves on disk, or download them: `wlc-teach fetch`.

The DNA curves are by O. D. Broekmans, G. A. King, G. J. Stephens and G. J. L. Wuite,
Phys. Rev. Lett. 116, 258102 (2016), from the GitHub repository onnodb/FDFIT (MIT licence).
The titin pulls are Massimo Sandal's, from ocesou/hooke (LGPL 3 or later): M. Sandal, F. Benedetti,
M. Brucale, A. Gomez-Casado and B. Samorì, Bioinformatics 25, 1428 (2009).
"""

import argparse
import hashlib
import os
import threading
import time
from pathlib import Path

COMMIT = "8a29dee01f1915c20bf82af5201a4003250e1065"
SOURCE = f"https://raw.githubusercontent.com/onnodb/FDFIT/{COMMIT}/Doc/SampleData/"
SHA256 = {
    "Sample01.csv": "3ddbdad1208d37dd9c54552a4559568ff19d3960450fe35a0aa062187b7fd502",
    "Sample02.csv": "98092143893b8c28bf0ca729e335dec22ce68448c9c502e3fb275746a8666dfe",
    "Sample03.csv": "efea6ddac94cc53bccb4889617ae08cee8cc4a64851eae3f4e342393fba56746",
    "Sample04.csv": "7a4a4704ece85304c9a397bebd5db5c1c65afb1003f13a727d25f388733c87f0",
    "Sample05.csv": "5f5e184facbad5ef9159286b48237c024eed0ee6ece1ec3bacd2cab480d8019d",
}
TITIN_COMMIT = "2bf6a4b7d1d2cec4331b9058181f209d6defe4af"
TITIN_SOURCE = (
    f"https://raw.githubusercontent.com/ocesou/hooke/{TITIN_COMMIT}/test/data/vclamp_picoforce/"
)
TITIN_SHA256 = {
    "20071120a_i27_t33.197": "a8e274352be024c72c8bde491f1d2ba9d36effea56bd8de5e595ebcc424c5dbe",
    "20071120a_i27_t33.199": "1455c2fc1e63bf01db802f4ddf13ead2cda30a3a6e662f63e448a35354e2b9c2",
}


def only_simulated() -> bool:
    return os.environ.get("WLC_TEACH_CURVES", "").strip().lower() == "simulated"


def named_folder() -> Path | None:
    """The user's own folder of curves, which is read as it is and never written to."""
    name = os.environ.get("WLC_TEACH_DATA")
    return Path(name).expanduser() if name else None


def folder() -> Path:
    """Where the curves are looked for: the named folder, or else the user's cache."""
    import pooch

    return named_folder() or Path(pooch.os_cache("wlc_teach"))


def path(name: str) -> Path:
    """Where a file is looked for. A titin pull may also be in `titin`, beside the named folder."""
    beside = folder().resolve().parent / "titin" / name
    if named_folder() and name in TITIN_SHA256 and os.path.isfile(beside):
        return beside
    return folder() / name


def on_disk(name: str) -> bool:
    """Whether the file is there, with the right checksum.

    The user's own DNA curves need none. A titin pull always does: lesson 11 reads its bytes by
    their place, with the calibration of these two files.
    """
    try:
        data = path(name).read_bytes()
    except OSError:
        return False
    if named_folder() and name in SHA256:
        return True
    return hashlib.sha256(data).hexdigest() == (SHA256 | TITIN_SHA256)[name]


def titin_files() -> list[Path]:
    """The two measured pulls of lesson 11, or none unless both are sound. It never downloads."""
    if only_simulated() or not all(map(on_disk, TITIN_SHA256)):
        return []
    return [path(name) for name in TITIN_SHA256]


def download(names: list[str], seconds: float) -> str | None:
    """Fetch these files into the cache, side by side. Return the cause of a failure, if any."""
    import pooch

    causes = dict.fromkeys(names, f"no answer in {seconds:g} s")
    sums, cache = SHA256 | TITIN_SHA256, folder()

    def get(name: str) -> None:
        source = SOURCE if name in SHA256 else TITIN_SOURCE
        downloader = pooch.HTTPDownloader(timeout=seconds + 1)
        try:
            cache.mkdir(parents=True, exist_ok=True)
            pooch.retrieve(source + name, f"sha256:{sums[name]}", name, cache, None, downloader)
            causes[name] = ""
        except Exception as error:  # pooch's plain ValueError is a wrong checksum
            causes[name] = "a wrong checksum" if type(error) is ValueError else type(error).__name__

    # A socket's timeout bounds neither a name look-up nor a trickle of bytes. A deadline does.
    threads = [threading.Thread(target=get, args=[name], daemon=True) for name in names]
    deadline, logger = time.monotonic() + seconds, pooch.get_logger()
    level = logger.level
    logger.setLevel("WARNING")  # so that a notebook prints the same with and without the cache
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(deadline - time.monotonic(), 0))
    logger.setLevel(level)
    return next(filter(None, causes.values()), None)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    text = "give up after this many seconds (default: %(default)s)"
    parser.add_argument("--timeout", metavar="S", type=float, default=4, help=text)


def run(args: argparse.Namespace) -> None:
    """A failure costs one line and is no error, since the lessons have simulated curves too."""
    if not 0 < args.timeout <= 3600:
        raise ValueError(f"--timeout takes seconds, above 0 and up to 3600; got {args.timeout:g}")
    if only_simulated():
        return
    missing = [name for name in SHA256 | TITIN_SHA256 if not on_disk(name)]
    if missing and named_folder():
        cause: str | None = f"WLC_TEACH_DATA names {folder()}, with no sound copy of {missing[0]}"
        advice = "Put the files there, or unset WLC_TEACH_DATA to have them downloaded."
    else:
        cause = download(missing, args.timeout)
        advice = "To try again: wlc-teach fetch --timeout 60"
    lacking = {}
    if all(map(on_disk, SHA256)):
        print(f"The five measured DNA curves (Broekmans et al. 2016) are in {folder()}")
    else:
        lacking["DNA curves"] = "lesson 06"
    if pulls := titin_files():
        print(f"The two measured titin pulls (Sandal et al. 2009) are in {pulls[0].parent}")
    else:
        lacking["titin pulls"] = "lesson 11"
    if lacking:
        print(
            f"Could not fetch the measured {' or '.join(lacking)} ({cause}), so "
            f"{' and '.join(lacking.values())} will use simulated ones. {advice}"
        )
