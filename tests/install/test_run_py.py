"""What run.py does when things go wrong, with a real pip and a project of one empty module."""

import os
import re
import runpy
import shutil
import socket
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from environments import ROOT, offline

PROJECT = """
[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "wlc-teach"
version = "1"
dependencies = ["six"]
"""
ANOTHER_PYTHON = "import sys; sys.version_info = (3, 10, 0)"

pytestmark = pytest.mark.slow


@pytest.fixture
def project(tmp_path):
    offline()
    files = {"pyproject.toml": PROJECT, "constraints.txt": "", "binder/requirements.txt": "six"}
    files |= {"wlc_teach/__init__.py": "", "wlc_teach/slide-keys.json": ""}
    files |= {"wlc_teach/save_hook.py": "", "wlc_teach/save-hook.json": ""}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    shutil.copy(ROOT / "run.py", tmp_path)
    return tmp_path


def run(project, *arguments, **variables):
    command, env = [sys.executable, "run.py", *arguments], offline() | variables
    done = subprocess.run(command, cwd=project, env=env, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def site_packages(project):
    return next(project.glob(".venv/**/site-packages"))


def test_pins_that_this_python_cannot_have_give_way_to_the_newest(project):
    (project / "binder/requirements.txt").write_text("six==0.0.1")
    code, said = run(project, "install")
    assert code == 0 and "Trying the newest" in said and "internet" not in said
    assert (site_packages(project) / "six.py").exists()
    assert run(project, "install") == (0, "")


def test_a_package_that_is_missing_altogether_is_named_and_nothing_is_left(project):
    (project / "pyproject.toml").write_text(PROJECT.replace("six", "six>999"))
    code, said = run(project, "install")
    assert code and "six>999" in said and "finds no version" in said and "internet" not in said
    assert not list(project.glob(".venv*"))


def test_another_pythons_environment_is_rebuilt_but_kept_while_there_is_no_network(project):
    assert run(project, "install")[0] == 0
    disguise = site_packages(project) / "disguise.pth"
    disguise.write_text(f"import pip; {ANOTHER_PYTHON}")
    with socket.socket() as deaf:  # bound and not listening, so it refuses
        deaf.bind(("127.0.0.1", 0))
        index = f"http://127.0.0.1:{deaf.getsockname()[1]}/simple"
        pip = dict(PIP_NO_INDEX="0", PIP_FIND_LINKS="", PIP_INDEX_URL=index, PIP_RETRIES="1")
        code, said = run(project, "install", **pip, NO_PROXY="*", no_proxy="*")
    assert code and "could not reach the internet" in said and "Trying the newest" not in said
    assert disguise.exists()
    code, said = run(project, "install")
    assert code == 0 and "another Python" in said and not disguise.exists()
    assert [path.name for path in project.glob(".venv*")] == [".venv"]


def test_a_folder_that_is_no_environment_is_not_deleted(project):
    (project / ".venv").mkdir()
    (project / ".venv/thesis.tex").write_text("mine")
    code, said = run(project, "install")
    assert code and "not a Python environment" in said and (project / ".venv/thesis.tex").exists()


def test_the_course_starts_even_if_the_download_crashes(project):
    script = "import sys; print(sys.argv[1]); sys.exit(sys.argv[1] == 'fetch')"
    (project / "wlc_teach/__main__.py").write_text(script)
    code, said = run(project)
    assert code == 0 and said.split()[-2:] == ["fetch", "lab"]
    assert run(project, "fetch") == (1, "fetch\n")


def test_a_student_edition_builds_its_book_but_has_no_tests(project):
    (project / "docs/book").mkdir(parents=True)
    (project / "docs/book/build.py").write_text("print('built')")
    code, said = run(project, "book")
    assert code == 0 and said.endswith("built\n"), said
    code, said = run(project, "test")
    assert code and "this is the student edition" in said


@pytest.mark.parametrize("setting", ["user = true", "target = {}", "prefix = {}", "root = {}"])
def test_pip_may_be_set_to_install_elsewhere(project, setting):
    elsewhere, settings = project / "elsewhere", project / "pip.conf"
    wheels = offline()["PIP_FIND_LINKS"]  # only this file names them, so it must still be read
    settings.write_text(f"[global]\nfind-links = {wheels}\n{setting.format(elsewhere)}\n")
    code, said = run(project, "install", PIP_CONFIG_FILE=str(settings), PIP_FIND_LINKS="")
    assert code == 0, said
    assert (site_packages(project) / "six.py").exists() and not elsewhere.exists()


def test_other_modules_of_the_same_name_are_not_used(project):
    (project / "wlc_teach/__main__.py").write_text("import random, six; print('fitted')")
    (project / "old").mkdir()
    for name in ("old/six.py", "random.py", "signal.py"):
        (project / name).write_text("raise SystemExit('the wrong module')")
    code, said = run(project, "fit", PYTHONPATH=str(project / "old"))
    assert code == 0 and said.endswith("fitted\n"), said


def test_a_checkout_whose_name_the_locale_cannot_spell(project, tmp_path_factory):
    (project / "wlc_teach/__main__.py").write_text("print('fitted')")
    moved = shutil.copytree(project, tmp_path_factory.mktemp("home") / "José 课程")
    # As on Windows: the names of files are Unicode, and the locale's encoding is not.
    code, said = run(moved, "fit", LC_ALL="C", PYTHONUTF8="1", PYTHONIOENCODING="ascii")
    assert code == 0 and said.endswith("fitted\n"), said


def test_an_install_that_cannot_be_imported_is_no_success(project):
    (project / "wlc_teach/__init__.py").write_text("import a_module_that_is_missing")
    code, said = run(project, "install")
    assert code and "cannot be imported" in said and "a_module_that_is_missing" in said
    assert not list(project.glob(".venv*"))


def test_no_installed_path_is_too_long_for_windows(tmp_path):
    offline()
    script = runpy.run_path(str(ROOT / "run.py"))
    wheels = Path(os.environ["WLC_TEACH_WHEELS"]).glob("*.whl")
    names = [name for wheel in wheels for name in zipfile.ZipFile(wheel).namelist()]
    installed = [re.sub(r".*\.data/data", "", f"/Lib/site-packages/{name}") for name in names]
    deepest = max(map(len, installed))
    assert deepest > 100
    for length in range(20, 200):
        folder = script["environment_folder"](Path("/" + "x" * length), windows=True)
        assert len(str(folder)) + deepest < 260
    deep = tmp_path / ("x" * 100)
    assert script["environment_folder"](deep, windows=False) == deep / ".venv"
    assert script["environment_folder"](Path("/short"), windows=True) == Path("/short/.venv")
