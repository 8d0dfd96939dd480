import ast
import re
import sys
import tomllib
from importlib import import_module
from importlib.metadata import packages_distributions

import pytest
from environments import ROOT

from wlc_teach import __version__, cli

NOTEBOOKS = sorted(
    path.relative_to(ROOT / "notebooks")
    for pattern in ("*.ipynb", "homework/*.ipynb")
    for path in (ROOT / "notebooks").glob(pattern)
)


def test_copy_hands_out_lessons_and_student_homework_only(tmp_path):
    assert cli.main(["copy", str(tmp_path / "a b/µ")]) == 0
    copies = [path for path in tmp_path.rglob("[!.]*") if path.is_file()]
    assert sorted(path.relative_to(tmp_path / "a b/µ") for path in copies) == NOTEBOOKS
    assert len(copies) >= 17
    assert not any(b"BEGIN SOLUTION" in path.read_bytes() for path in copies)


def test_copy_never_overwrites_and_restores_what_is_missing(tmp_path, capsys):
    cli.main(["copy", str(tmp_path)])
    (tmp_path / NOTEBOOKS[0]).write_text("my work")
    (tmp_path / NOTEBOOKS[1]).unlink()
    cli.main(["copy", str(tmp_path)])
    assert (tmp_path / NOTEBOOKS[0]).read_text() == "my work"
    assert (tmp_path / NOTEBOOKS[1]).exists()
    assert f"copied 1 notebooks, kept {len(NOTEBOOKS) - 1}" in capsys.readouterr().out


def test_a_file_in_the_way_is_one_clear_error(tmp_path, capsys):
    (tmp_path / "course").write_text("mine")
    assert cli.main(["copy", str(tmp_path / "course")]) == 1
    assert "is a file" in capsys.readouterr().err
    assert (tmp_path / "course").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "folder", "passed"),
    [
        ([], "wlc-course", []),
        (["--port", "9999"], "wlc-course", ["--port", "9999"]),
        (["mine", "--no-browser"], "mine", ["--no-browser"]),
    ],
)
def test_lab_passes_further_arguments_on(arguments, folder, passed, tmp_path, monkeypatch):
    opened = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli, "open_lab", lambda *given: opened.append(given))
    assert cli.main(["lab", *arguments]) == 0
    assert [(str(place), rest) for place, rest in opened] == [(folder, passed)]
    assert (tmp_path / folder / NOTEBOOKS[0]).exists()


def test_the_version(capsys):
    with pytest.raises(SystemExit):
        cli.main(["--version"])
    assert capsys.readouterr().out == f"wlc-teach {__version__}\n" and __version__ != "0.1.0"


def test_a_negative_exponent_gets_through_the_parser(monkeypatch):
    given = []
    monkeypatch.setattr("wlc_teach.measure.command.run", given.append)
    assert cli.main(["fit", "curve.csv", "--offset", "-4e-6"]) == 0
    assert given[0].offset == -4e-6


def test_every_import_is_declared():
    def plain(names):
        return {re.match(r"[\w-]+", name)[0].lower().replace("_", "-") for name in names}

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras, providers = project["optional-dependencies"], packages_distributions()
    undeclared = set()
    for path in ROOT.glob("wlc_teach/**/*.py"):
        more = extras["instructor"] if "instructor" in path.relative_to(ROOT).parts else []
        if path.name in ("pdf.py", "deck.py", "stills.py"):
            more = extras["pdf"]
        declared = plain(project["dependencies"] + more)
        for node in ast.walk(ast.parse(path.read_bytes())):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            if isinstance(node, ast.ImportFrom) and not node.level:
                names = [node.module]
            for name in {name.split(".")[0] for name in names} - sys.stdlib_module_names:
                if name != "wlc_teach" and not plain(providers.get(name, [name])) & declared:
                    undeclared.add((path.name, name))
    assert undeclared == set()


def test_every_public_name_is_documented():
    manuals = "".join(path.read_text("utf-8") for path in (ROOT / "docs").glob("*.md"))
    modules = ["", ".approximants", ".finite", ".laguerre", ".legendre", ".matrix", ".measure"]
    modules += [".exercises", ".explore", ".homework", ".style"]
    for module in modules:
        for name in import_module(f"wlc_teach{module}").__all__:
            assert re.search(rf"`[\w.]*\b{name}\b", manuals), (module, name)


def test_the_map_of_the_paper_names_real_tests():
    named = set(re.findall(r"`(test_\w+)`", (ROOT / "docs/paper.md").read_text("utf-8")))
    source = "".join(path.read_text("utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    assert named and named <= set(re.findall(r"def (test_\w+)", source))
