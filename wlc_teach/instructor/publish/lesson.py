"""A lesson as students get it: unanswered, without solutions, and with the files that it uses."""

import ast
import json
import re
from collections.abc import Callable, Iterator
from copy import copy
from types import EllipsisType
from typing import Any
from urllib.parse import unquote

from ..marking.statements import bound, reads, statements
from .links import unlink

# A hint ends where the next fold starts, if it has the solution inside it or was never closed.
HINT = re.compile(r"<details>\s*<summary>Hint.*?(?=</?details|<summary)", re.DOTALL)
SOLUTION = re.compile(r"<summary[^>]*>(?:<\w[^>]*>|[^\w<])*(?:worked )?solution", re.IGNORECASE)
LINK = re.compile(r"""(?:\]\(<?|\b(?:src|href)=["'])([^\s"')>#]+)""")
WITHHELD = "*Your lecturer has the worked solution.*"
WIDGET = "application/vnd.jupyter.widget-view+json"


def for_students(name: str, content: bytes, solutions: bool) -> bytes:
    try:
        notebook = json.loads(content)
        cells: list[dict[str, Any]] = notebook["cells"]
    except (ValueError, LookupError, TypeError):
        raise ValueError(f"{name} is not a notebook. Nothing was written.") from None
    if answered := ", ".join(map(str, sorted(set(_answered(cells))))):
        raise ValueError(
            f"an exercise in {name} has been answered (cell {answered}). Put its `...` back, and "
            "run it again. Nothing was written."
        )
    notebook["metadata"].pop("widgets", None)
    for i, cell in enumerate(cells):
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)  # its picture stays
        if not solutions and is_solution(cell):
            hints = [f"{hint}</details>" for hint in HINT.findall("".join(cell["source"]))]
            source = "\n\n".join([*hints, WITHHELD]).splitlines(keepends=True)
            kept = {key: cell[key] for key in ("id", "metadata") if key in cell}
            cells[i] = kept | {"cell_type": "markdown", "source": source}
    return as_bytes(notebook)


def unlink_cells(name: str, content: bytes, is_dead: Callable[[str], bool]) -> bytes:
    """A lesson or a homework set, with only the words of each dead link."""
    from nbformat import from_dict
    from nbgrader.utils import compute_checksum

    notebook = json.loads(content)
    for cell in notebook["cells"]:
        if cell["cell_type"] != "markdown":
            continue
        text = unlink(name, "".join(cell["source"]), is_dead)
        cell["source"] = text.splitlines(keepends=True)
        role = cell["metadata"].get("nbgrader", {})
        if "checksum" in role:  # or the marking would take the change for the student's
            role["checksum"] = compute_checksum(from_dict(cell | {"source": text}))
    return as_bytes(notebook)


def as_bytes(notebook: dict[str, Any]) -> bytes:
    return f"{json.dumps(notebook, indent=1, ensure_ascii=False, sort_keys=True)}\n".encode()


def tagged(cell: dict[str, Any], tag: str) -> bool:
    return tag in cell["metadata"].get("tags", [])


def is_solution(cell: dict[str, Any]) -> bool:
    return tagged(cell, "solution") or bool(SOLUTION.search("".join(cell["source"])))


def _answered(cells: list[dict[str, Any]]) -> Iterator[int]:
    """The numbers of the cells in which an exercise is checked on more than a blank."""
    blanks: set[str] = set()
    exercises = set()
    for number, cell in enumerate(cells, 1):
        if cell["cell_type"] != "code" or tagged(cell, "solution"):
            continue
        printed = "".join("".join(output.get("text", "")) for output in cell["outputs"])
        if tagged(cell, "exercise") and re.search("(?m)^✓", printed):
            yield number
        for statement in statements("".join(cell["source"])):
            for node in ast.walk(statement):
                match node:
                    case ast.Call(ast.Name("check"), [key, *_]):
                        if tagged(cell, "exercise"):
                            exercises.add(ast.dump(key))
                        if ast.dump(key) in exercises and not _is_blank(node, blanks):
                            yield number
            names = set(bound(statement))
            blanks = blanks | names if _is_blank(statement, blanks) else blanks - names


def _is_blank(code: ast.AST, blanks: set[str]) -> bool:
    """Whether the code holds a `...`, other than as an index, or uses a name that does."""
    if isinstance(code, ast.FunctionDef):
        code = copy(code)  # the parsed cell is cached
        code.body = _in_use(code.body)
    nodes = list(ast.walk(code))
    indices = {n for node in nodes if isinstance(node, ast.Subscript) for n in ast.walk(node.slice)}
    dots = {node for node in nodes if isinstance(node, ast.Constant) and node.value is ...}
    return bool(dots - indices or reads(ast.unparse(code)) & blanks)


def _in_use(body: list[ast.stmt]) -> list[ast.stmt]:
    """A function's statements, but for those after its `return` and any unread `name = ...`."""
    kept: list[ast.stmt] = []
    for statement in reversed(body):
        match statement:
            case ast.Return():
                kept = []
            case ast.Assign([ast.Name(name)], ast.Constant(EllipsisType())):
                if not _is_read(name, kept):
                    continue
        kept.insert(0, statement)
    return kept


def _is_read(name: str, later: list[ast.stmt]) -> bool:
    for statement in later:
        if name in reads(ast.unparse(statement)):
            return True
        if isinstance(statement, ast.Assign) and name in bound(statement):
            return False
    return not later


def files_used(name: str, content: bytes) -> set[str]:
    """The names that a notebook or module imports, opens or links to. Prose does not count."""
    found: list[str] = []
    cells = [{"cell_type": "code", "source": content.decode(errors="replace")}]
    for cell in json.loads(content)["cells"] if name.endswith(".ipynb") else cells:
        text = "".join(cell["source"])
        if cell["cell_type"] != "code":
            found += map(unquote, LINK.findall(text))
            continue
        for node in (node for statement in statements(text) for node in ast.walk(statement)):
            match node:
                case ast.Import(names):
                    found += [f"{alias.name}.py" for alias in names]
                case ast.ImportFrom(module):
                    found.append(f"{module}.py")
                case ast.Constant(str(value)):
                    found.append(value)
                case ast.Call(ast.Attribute(attr="system" | "run_line_magic"), [*_, line]):
                    found += re.findall(r"[\w./-]+", ast.unparse(line))  # after ! or %
    return {path.removeprefix("./") for path in found}
