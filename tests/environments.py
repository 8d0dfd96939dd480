"""Clean environments outside the checkout, installed from a folder of wheels with no network."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def offline():
    """Environment variables under which pip sees only the wheels, and Python no checkout."""
    if not os.environ.get("WLC_TEACH_WHEELS"):
        pytest.skip("needs a folder of wheels in WLC_TEACH_WHEELS: see docs/developing.md")
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "PIP_"))}
    wheels = str(Path(os.environ["WLC_TEACH_WHEELS"]).resolve())
    pip = {"CONFIG_FILE": os.devnull, "NO_INDEX": "1", "FIND_LINKS": wheels, "COMPILE": "0"}
    kept["WLC_TEACH_CURVES"] = "simulated"  # or run.py and Binder's build would download
    return kept | {f"PIP_{name}": value for name, value in pip.items()}


def without_curves(folder):
    """Variables under which `fetch` runs and fails, before it could try the network."""
    return offline() | {"WLC_TEACH_CURVES": "", "WLC_TEACH_DATA": str(folder / "nothing")}


def floors():
    """Each runtime dependency, pinned to the oldest version that the package allows."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert all(">=" in each for each in project["dependencies"])
    return [each.replace(">=", "==") for each in project["dependencies"]]


def call(*command, cwd, env=None):
    done = subprocess.run(command, cwd=cwd, env=env or offline(), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def environment(folder, *packages):
    """Make a virtual environment in `folder`, and return the folder of its programs."""
    call(sys.executable, "-m", "venv", "env", cwd=folder)
    programs = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    call(programs / "python", "-m", "pip", "install", *packages, cwd=folder)
    return programs


def copy_of_project(folder):
    """The project as a user gets it, with nothing built or installed."""
    junk = shutil.ignore_patterns(
        ".git", ".venv", ".*_cache", "__pycache__", "_build", "wlc-course", "node_modules"
    )
    return shutil.copytree(ROOT, folder / "project", ignore=junk)
