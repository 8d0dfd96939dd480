"""The other ways in: a git URL, Binder, Colab and run.py. tests/browser has the wheel, and
a session on Binder's packages.
"""

import re
import shutil
import subprocess
import sys
from importlib.metadata import version
from importlib.resources import files

import pytest
from environments import ROOT, call, copy_of_project, environment, offline, without_curves

RUN_LESSON = ("-m", "nbconvert", "--to=notebook", "--execute", "--stdout")
BINDER, COLAB = ROOT / "tests/install/binder-has.txt", ROOT / "tests/install/colab-has.txt"
NOTEBOOKS = len([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/homework/*.ipynb")])

pytestmark = pytest.mark.slow


def pins(text):
    return dict(re.findall(r"^([\w-]+)==(\S+)$", text, re.M))


def test_binders_pins_are_the_ones_under_test():
    offline()  # a run with wheels is a run on the pinned stack
    pinned = pins((ROOT / "binder/requirements.txt").read_text())
    assert {name: version(name) for name in pinned} == pinned


def test_repo2docker_accepts_the_binder_folder(tmp_path):
    pytest.importorskip("repo2docker", reason="needs repo2docker, from the `dev` extra")
    command = [sys.executable, "-m", "repo2docker", "--no-build", copy_of_project(tmp_path)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "py-3.11" in done.stdout.replace("-2d", "-").replace("-2e", ".")
    assert '-r "binder/requirements.txt"' in done.stdout and "RUN ./binder/postBuild" in done.stdout
    lock = files("repo2docker") / "buildpacks/conda/environment.py-3.11-linux-64.lock"
    for name, number in pins(BINDER.read_text()).items():
        assert re.search(f"/{name}(-base)?-{number}-", lock.read_text()), name


@pytest.mark.oldest
def test_on_colabs_packages_the_first_cell_gives_advice_that_replaces_none(tmp_path):
    project = copy_of_project(tmp_path)
    python = environment(tmp_path, "-r", COLAB) / "python"
    lesson = shutil.copy(project / "notebooks/00_start_here.ipynb", tmp_path)
    failed = subprocess.run([python, *RUN_LESSON, lesson], env=offline(), capture_output=True)
    assert b"%pip install PLACE" in failed.stderr.rpartition(b"ModuleNotFoundError")[2]
    before = pins(call(python, "-m", "pip", "freeze", cwd=tmp_path))
    call(python, "-m", "pip", "install", project, cwd=tmp_path)
    assert before.items() <= pins(call(python, "-m", "pip", "freeze", cwd=tmp_path)).items()
    assert "Not attempted" in call(python, *RUN_LESSON, lesson, cwd=tmp_path)


def test_install_from_a_git_url(tmp_path):
    if not shutil.which("git"):
        pytest.skip("needs git")
    project = copy_of_project(tmp_path)
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        call(*git, *step, cwd=project)
    programs = environment(tmp_path, f"git+{project.as_uri()}")
    shutil.rmtree(project, ignore_errors=True)
    assert f"copied {NOTEBOOKS}" in call(programs / "wlc-teach", "copy", "course", cwd=tmp_path)


def test_run_py_installs_once_and_then_starts_the_course(tmp_path):
    script = copy_of_project(tmp_path) / "run.py"
    command, variables = [sys.executable, script, "--version"], without_curves(tmp_path)
    first, second = (call(*command, cwd=tmp_path, env=variables) for _ in range(2))
    assert first.count("Could not fetch") == 1 and "newest" not in first
    assert "Installing" in first and f"copied {NOTEBOOKS}" in first
    assert version("jupyterlab") in first
    assert "Installing" not in second and f"kept {NOTEBOOKS}" in second
    assert (script.parent / "wlc-course/00_start_here.ipynb").exists()
