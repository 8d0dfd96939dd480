"""The other ways in: a git URL, Binder's files and run.py. The wheel is in tests/browser."""

import os
import re
import shutil
import subprocess
import sys
from importlib.metadata import version

import pytest
from environments import ROOT, call, copy_of_project, environment, offline

RUN_LESSON = ("-m", "nbconvert", "--to=notebook", "--execute", "--stdout")


def test_binders_pins_are_the_ones_under_test():
    offline()  # a run with wheels is a run on the pinned stack
    pins = re.findall(r"^([\w-]+)==(\S+)$", (ROOT / "binder/requirements.txt").read_text(), re.M)
    assert {name: version(name) for name, _ in pins} == dict(pins)


def test_repo2docker_accepts_the_binder_folder(tmp_path):
    pytest.importorskip("repo2docker", reason="needs repo2docker, from the `dev` extra")
    command = [sys.executable, "-m", "repo2docker", "--no-build", copy_of_project(tmp_path)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "py-3.11" in done.stdout.replace("-2d", "-").replace("-2e", ".")
    assert '-r "binder/requirements.txt"' in done.stdout and "RUN ./binder/postBuild" in done.stdout


def test_binders_files_in_a_clean_environment(tmp_path):
    project = copy_of_project(tmp_path)
    programs = environment(tmp_path, "-r", project / "binder/requirements.txt")
    variables = offline() | {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    call(project / "binder/postBuild", cwd=project, env=variables)
    python, lessons = programs / "python", project / "notebooks"
    assert "nbgrader" not in call(python, "-m", "pip", "list", cwd=tmp_path)
    call(python, "-m", "pip", "check", cwd=tmp_path)
    ran = call(python, *RUN_LESSON, "00_start_here.ipynb", cwd=lessons, env=variables)
    assert "The installation works" in ran
    call(python, "-c", "import wlc_teach.homework, wlc_teach.measure", cwd=lessons)


def test_install_from_a_git_url(tmp_path):
    if not shutil.which("git"):
        pytest.skip("needs git")
    project = copy_of_project(tmp_path)
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        call(*git, *step, cwd=project)
    programs = environment(tmp_path, f"git+{project.as_uri()}")
    shutil.rmtree(project, ignore_errors=True)
    assert "copied 15" in call(programs / "wlc-teach", "copy", "course", cwd=tmp_path)


def test_run_py_installs_once_and_then_starts_the_course(tmp_path):
    script = copy_of_project(tmp_path) / "run.py"
    first, second = (call(sys.executable, script, "--version", cwd=tmp_path) for _ in range(2))
    assert "Installing" in first and "copied 15" in first and version("jupyterlab") in first
    assert "Installing" not in second and "kept 15" in second
    assert (script.parent / "wlc-course/00_start_here.ipynb").exists()
