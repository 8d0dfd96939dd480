"""An exercise's cell in the book: boxes for its answers, and the way to the notebook."""

import re
from enum import Enum

from answers import form
from nbformat import NotebookNode
from nbformat.v4 import new_output

CHECK = re.compile(r'check\(\s*"([^"]+)"(?:,\s*(\w+))?')
PACKAGES = ("wlc", "measure", "scipy")


class Need(Enum):
    SURE = "needs"
    LIKELY = "calls for code, and may need"


def show(cells: list[NotebookNode], index: int, notebook: str) -> None:
    """A box for each answer that the page can judge; for the others, the way to the notebook."""
    cell = cells[index]
    checks = CHECK.findall(cell.source)
    forms = [
        form(name, _part(cell.source, variable, number) if len(checks) > 1 else "")
        for number, (name, variable) in enumerate(checks, 1)
    ]
    link = f'open <a href="{notebook}" download>{notebook}</a> in JupyterLab'
    advice = ""
    # A lecturer's own check has no name.
    if not forms or not all(forms) or len(forms) != cell.source.count("check("):
        advice = f"To have this checked, {link}."
    else:
        cell.metadata.tags = [*cell.metadata.tags, "remove-input"]
        if need := _need(cells, index):
            advice = f"This exercise {need.value} the notebook: {link}. Check the result here."
    note = f'<p class="wlc-open">{advice}</p>' if advice else ""
    cell.outputs = [new_output("display_data", {"text/html": note + "".join(filter(None, forms))})]


def _part(source: str, variable: str, number: int) -> str:
    """The part that the comment beside an answer's blank names, or else its place in the cell."""
    named = re.search(rf"(?m)^{variable} = .*# (?:part (\d+)|(\([a-z]\)))", source)
    return (named[1] or named[2]) if named else str(number)


def _need(cells: list[NotebookNode], index: int) -> Need | None:
    """Whether the exercise takes a package, or a function that the lesson has defined."""
    code = "\n".join(cell.source for cell in cells[:index] if cell.cell_type == "code")
    tools = {*PACKAGES, *re.findall(r"(?m)^def (\w{2,})", code)}
    question = _question(cells[:index])
    folds = "".join(cell.source for cell in cells[index + 1 : index + 2])
    hint = "".join(re.findall(r"(?s)<summary>Hint.*?</details>", folds))
    if tools & set(re.findall(r"`(\w+)[^`]*`", question + hint)):
        return Need.SURE
    if not re.search(r"(?m)^#+ .*\(.*\bcode\b.*\)", question):
        return None
    # Its heading says "code", but a calculator may do. The solution tells, if the edition has it.
    if solution := re.search(r"(?s)```python(.*?)```", folds):
        called = set(re.findall(r"(\w+)[.(]", solution[1]))
        return Need.SURE if tools & called else None
    return Need.LIKELY


def _question(before: list[NotebookNode]) -> str:
    """The prose that leads up to an exercise's cell, from its heading on."""
    text = ""
    for cell in reversed(before):
        if cell.cell_type != "markdown" or re.search(r"(?m)^#+ ", text):
            break
        text = f"{cell.source}\n{text}"
    return text
