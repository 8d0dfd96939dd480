"""The student edition is searched for everything that the checkout keeps secret."""

import json
import re
import shutil

import nbformat
import pytest
from editions import cells, dead_links
from environments import ROOT, call, copy_of_project, environment
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from wlc_teach import __version__, cli
from wlc_teach.instructor.publish.lesson import WIDGET, WITHHELD, for_students

pytest.importorskip("nbgrader", reason="needs the `instructor` extra")

LESSON = "notebooks/02_legendre_perturbation.ipynb"
BLOCK = re.compile(r"BEGIN (?:SOLUTION|HIDDEN TESTS)(.*?)### END", re.DOTALL)


def lines(texts):
    """The lines that could give something away: not short ones, nor imports."""
    found = {line.strip() for text in texts for line in text.splitlines()}
    return {line for line in found if len(line) > 30 and not re.match(r"from \S+ import ", line)}


def everything_in(folder):
    """The text of every file, with each notebook's cells also as they read."""
    texts = [path.read_text("utf-8") for path in folder.rglob("*") if path.is_file()]
    return "\n".join(texts + [c.source for path in folder.rglob("*.ipynb") for c in cells(path)])


def homework_secrets():
    """Lines of model answers, hidden tests and rubrics, less those that a question also has."""
    secret, public = [], []
    for path in ROOT.glob("notebooks/homework/source/*.ipynb"):
        for cell in cells(path):
            if cell.cell_type == "markdown" and cell.metadata.get("nbgrader", {}).get("solution"):
                secret.append(cell.source)
            else:
                secret += BLOCK.findall(cell.source)
                public.append(BLOCK.sub("", cell.source))
    public = "\n".join(public)
    return {line for line in lines(secret) if line not in public}


def lesson_secrets():
    secret, public = [], []
    for cell in (cell for path in ROOT.glob("notebooks/*.ipynb") for cell in cells(path)):
        before, _, solution = cell.source.partition("<summary>Solution</summary>")
        secret.append(solution)
        public.append(before)
    public = "\n".join(public)
    return {line for line in lines(secret) if line not in public}


def taught():
    """A model answer may use a line that the lessons or the package show to everyone."""
    package = [p for p in ROOT.glob("wlc_teach/**/*.py") if "instructor" not in p.parts]
    lessons = [cell.source for path in ROOT.glob("notebooks/*.ipynb") for cell in cells(path)]
    return "\n".join(lessons + [path.read_text("utf-8") for path in package])


@pytest.fixture(scope="module")
def edition(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edition")
    assert cli.main(["edition", str(folder), "--github", "ada/wlc"]) == 0
    return folder


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A lecturer's own copy. Its homework is not run, to save time."""
    monkeypatch.chdir(copy_of_project(tmp_path))
    monkeypatch.setattr("wlc_teach.instructor.publish.release.release", lambda source, out: [])
    return tmp_path / "project"


def test_it_has_no_homework_solution_hidden_test_rubric_or_history(edition):
    text, secrets = everything_in(edition), homework_secrets()
    source = everything_in(ROOT / "notebooks/homework/source")
    assert len(secrets) > 200 and all(line in source for line in secrets)  # the search can find
    leaked, known = {line for line in secrets if line in text}, taught()
    assert {line for line in leaked if line not in known} == set()
    assert len(leaked) < len(secrets) / 20
    assert not re.search(r"BEGIN SOLUTION|HIDDEN TESTS|\*\*Rubric", text)
    names = {part for path in edition.rglob("*") for part in path.relative_to(edition).parts}
    assert not names & {
        ".git",
        "tests",
        "source",
        "projects",
        "instructor",
        "grading.md",
        "paper.md",
    }
    assert {path.name for path in ROOT.glob("notebooks/homework/source/*.ipynb")} <= names


def test_its_lessons_keep_their_hints_and_lose_their_solutions(edition):
    text, secrets = everything_in(edition / "notebooks"), lesson_secrets()
    homework = everything_in(edition / "notebooks/homework")
    assert len(secrets) > 50
    assert {line for line in secrets if line in text and line not in homework} == set()
    for path in ROOT.glob("notebooks/*.ipynb"):
        copy = edition / "notebooks" / path.name
        nbformat.validate(nbformat.read(copy, as_version=4))
        copied = [cell for cell in cells(copy) if "edition" not in cell.metadata.get("tags", [])]
        for ours, theirs in zip(cells(path), copied, strict=True):
            if "solution" in ours.metadata.get("tags", []):
                assert theirs.source.startswith(ours.source.partition("</details>")[0])
            else:
                assert theirs == ours


def test_it_has_the_whole_package_and_book_but_for_the_lecturers_tools(edition):
    def package(root):
        paths = [*root.glob("wlc_teach/**/*.*"), *root.glob("docs/book/**/*.*")]
        paths = [path.relative_to(root) for path in paths]
        return {path for path in paths if path.suffix != ".pyc"}

    assert package(edition) == {path for path in package(ROOT) if "instructor" not in path.parts}


def test_its_links_lead_somewhere(edition):
    assert "mybinder.org/v2/gh/ada/wlc/HEAD" in (edition / "README.md").read_text()
    assert dead_links(edition) == []


def test_only_the_edition_publishes_a_book(edition):
    assert [path.name for path in edition.glob(".github/*/*")] == ["book.yml"]
    assert "deploy-pages" in (edition / ".github/workflows/book.yml").read_text("utf-8")
    for path in ROOT.glob(".github/workflows/*"):
        assert not re.search("pages|upload|: write", path.read_text("utf-8")), path


def test_it_installs_as_an_upgrade_and_runs(edition, tmp_path):
    programs = environment(tmp_path, shutil.copytree(edition, tmp_path / "clone"))
    assert f"{__version__}.post20" in call(programs / "wlc-teach", "--version", cwd=tmp_path)
    commands = call(programs / "wlc-teach", "--help", cwd=tmp_path)
    assert "fetch" in commands and "instructors" not in commands
    call(programs / "wlc-teach", "copy", "course", cwd=tmp_path)
    run = [programs / "python", "-m", "nbconvert", "--to=notebook", "--execute", "--stdout"]
    assert "Not attempted" in call(*run, "course/00_start_here.ipynb", cwd=tmp_path)
    homework = call(*run, "--allow-errors", "course/homework/hw1.ipynb", cwd=tmp_path)
    assert '"ename": "ModuleNotFoundError"' not in homework and "ImportError" not in homework


def test_the_lessons_solutions_can_be_kept(checkout, tmp_path):
    assert cli.main(["edition", "../out", "--lesson-solutions"]) == 0
    # The last cell links to the homework, which this checkout does not release.
    assert cells(tmp_path / "out" / LESSON)[:-1] == cells(checkout / LESSON)[:-1]


def test_a_lecturers_own_files_go_in_if_a_lesson_uses_them(checkout, tmp_path, capsys):
    code = """
from my_keys import KUHN  # not from answers
from wlc_teach.measure import fitting
print("We learn from fitting, and import answers into marks.csv")
open("./bead.png"), open("unknown-molecule-1.csv")
!wlc-teach fit pull.csv
"""
    text = 'Apart from fitting, see marks.csv, ![](a%20b.png) and <img src="c.png">.'
    lesson = new_notebook(cells=[new_code_cell(code), new_markdown_cell(text)])
    nbformat.write(lesson, checkout / "notebooks/90_own.ipynb")
    used = {"my_keys.py", "helper.py", "bead.png", "pull.csv", "a b.png", "c.png"}
    private = {"answers.py", "fitting.py", "marks.csv", "unknown-molecule-1.csv"}
    for name in used | private:
        (checkout / "notebooks" / name).write_bytes(b"\x89")
    (checkout / "notebooks/my_keys.py").write_text("import helper, my_keys")
    assert cli.main(["edition", "../out"]) == 0
    assert {path.name for path in tmp_path.glob("out/notebooks/[!0-9]*")} == used
    said = capsys.readouterr().out
    assert set(re.findall("Holds notebooks/(.*): a lesson uses", said)) == used
    assert set(re.findall("Left out notebooks/(.*): not a lesson", said)) == private
    assert "Holds notebooks/90_own.ipynb" in said


def published(*cells):
    content = json.dumps(new_notebook(cells=list(cells))).encode()
    return nbformat.reads(for_students("x.ipynb", content, False).decode(), 4).cells


def exercise(code):
    return new_code_cell(code, metadata={"tags": ["exercise"]})


@pytest.mark.parametrize(
    "code",
    [
        "answer = 3  # was ...\ncheck('a', answer)",
        "answer = ...\nanswer = 3\ncheck('a', answer)",
        "answer = ...\ncheck('a', 3)",
        "answer = '...b'\ncheck(KEY, answer)",
        "answer = v[..., 0]\ncheck('a', answer)",
        "answer = ...\nside = 'b'\ncheck('a', answer)\ncheck('b', side)",
        "def g(f):\n    answer = 2 * f\n    return answer\ncheck('a', g)",
        "def g(f):\n    return 2 * f\n    return ...\ncheck('a', g)",
        "def g(f):\n    result = ...\n    result = 2 * f\n    return result\ncheck('a', g)",
        "def g(f):\n    result = ...\n    return 2 * f\ncheck('a', g)",
        "%%time\nanswer = 3\ncheck('a', answer)",
    ],
)
def test_an_answer_is_seen_in_the_code_when_the_outputs_are_cleared(code):
    with pytest.raises(ValueError, match=r"has been answered \(cell 2\)"):
        published(exercise("answer = ...\ncheck('first', answer)"), exercise(code))


@pytest.mark.parametrize(
    "body",
    [
        ["if n == 0:", "    return 1", "return ..."],
        ["v = np.zeros(n)", "v[1:] = ...", "return v"],
        ["total = 0", "for k in range(n):", "    total += ...", "return total"],
        ["total = ...", "total += 1", "return total"],
        ["v = ...", "v = v / 2", "return v"],
        ["if n:", "    return ...", "else:", "    return ..."],
        ["for k in range(n):", "    v[k] = ...", "return v"],
        ["..."],
    ],
)
def test_a_lecturers_outline_of_a_function_is_no_answer(body):
    cell = exercise("\n    ".join(["def g(n):", *body]) + "\ncheck('a', g)")
    assert published(cell)[0].source == cell.source


def test_an_answer_in_a_cell_of_its_own_is_seen():
    blank = exercise("answer = ...\nanswer = sp.expand(answer)\ncheck('a', answer)")
    assert published(blank, new_code_cell("check('example', 3)"))[0].source == blank.source
    with pytest.raises(ValueError, match="cell 2"):
        published(blank, new_code_cell("check('a', 3)"))


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda p: p.name[:2])
def test_each_exercise_of_the_course_is_blank_until_it_is_answered(path):
    lesson = [cell for cell in cells(path) if cell.cell_type == "code"]
    assert len(published(*lesson)) == len(lesson)
    for cell in lesson:
        if "exercise" in cell.metadata.get("tags", []):
            cell.source, cell.outputs = cell.source.replace("...", "1"), []
            with pytest.raises(ValueError, match="has been answered"):
                published(cell)


@pytest.mark.parametrize(
    "cell",
    [
        new_markdown_cell("It is 42.", metadata={"tags": ["solution"]}),
        new_code_cell("check('a', 42)", metadata={"tags": ["solution"]}),
        new_markdown_cell("<details><summary>Solution</summary>It is 42.</details>"),
    ],
)
def test_a_solution_is_known_by_its_tag_or_by_its_fold(cell):
    assert published(exercise("check('a', ...)"), cell)[1].source == WITHHELD


@pytest.mark.parametrize(
    "rest",
    [
        "<details><summary>Solution</summary>100 nm</details></details>",
        "<details><summary>Solution</summary>100 nm</details>",
        "</details><details><summary><b>Solution</b></summary>100 nm</details>",
        '</details><details><summary class="a"> worked solution</summary>100 nm</details>',
    ],
)
def test_a_solution_is_withheld_however_it_is_folded(rest):
    hint = "<details><summary>Hint</summary>Think."
    (cell,) = published(new_markdown_cell(hint + rest))
    assert cell.source == f"{hint}</details>\n\n{WITHHELD}"


def test_a_live_widget_leaves_its_still():
    still = {"image/png": "AAAA", "text/plain": "A molecule"}
    output = new_output("display_data", still | {WIDGET: {"model_id": "0"}})
    assert published(new_code_cell("tweezers()", outputs=[output]))[0].outputs[0].data == still


def test_an_update_replaces_only_its_own_files(checkout, tmp_path, capsys):
    out = tmp_path / "out"
    cli.main(["edition", str(out)])
    for name in ("README.md", "syllabus.md", ".git/HEAD"):
        (out / name).parent.mkdir(exist_ok=True)
        (out / name).write_text("mine")
    (checkout / LESSON).write_bytes((checkout / LESSON).read_bytes().replace(b"force", b"pull"))
    next(checkout.glob("notebooks/08_*")).unlink()
    (checkout / "notebooks/answers.ipynb").write_text("secret")
    assert cli.main(["edition", str(out)]) == 0
    assert "notebooks/answers.ipynb" in capsys.readouterr().out
    assert b"Small pull" in (out / LESSON).read_bytes()
    assert not [*out.glob("notebooks/08_*"), *out.glob("notebooks/answers*")]
    assert {(out / n).read_text() for n in ("README.md", "syllabus.md", ".git/HEAD")} == {"mine"}
    (out / LESSON).write_text("edited in place")
    assert cli.main(["edition", str(out)]) == 1 and LESSON in capsys.readouterr().err
    assert (out / LESSON).read_text() == "edited in place"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["."], "neither empty nor an earlier edition"),
        (["notebooks/out"], "among the course's own files"),
        (["../out", "--github", "a/b) [c](d"], "OWNER/NAME"),
    ],
)
def test_a_bad_place_is_refused(checkout, arguments, words, capsys):
    before = set(checkout.parent.rglob("*"))
    assert cli.main(["edition", *arguments]) == 1 and words in capsys.readouterr().err
    assert set(checkout.parent.rglob("*")) == before


def test_a_source_or_an_answer_among_the_lessons_is_refused(checkout, tmp_path, capsys):
    shutil.copy(checkout / "notebooks/homework/source/hw1.ipynb", "notebooks/90_extra.ipynb")
    assert cli.main(["edition", "../out"]) == 1 and "90_extra" in capsys.readouterr().err
    notebook = json.loads((checkout / LESSON).read_bytes())
    exercise = next(c for c in notebook["cells"] if "exercise" in c["metadata"].get("tags", []))
    exercise["outputs"][0]["text"] = ["✓ Correct."]
    (checkout / "notebooks/90_extra.ipynb").write_text(json.dumps(notebook))
    assert cli.main(["edition", "../out"]) == 1 and "has been answered" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
