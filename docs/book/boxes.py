"""An exercise's cell in the book: boxes for its answers, and the way to the notebook."""

import re

from answers import form
from nbformat import NotebookNode
from nbformat.v4 import new_output

CHECK = re.compile(r'check\(\s*"([^"]+)"(?:,\s*(\w+))?')
PACKAGES = ("wlc", "measure", "scipy", "np")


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
        if _needs_code(cells, index):
            advice = f"This exercise needs the notebook: {link}. You can check the result here."
    note = f'<p class="wlc-open">{advice}</p>' if advice else ""
    cell.outputs = [new_output("display_data", {"text/html": note + "".join(filter(None, forms))})]


def _part(source: str, variable: str, number: int) -> str:
    """The part that the comment beside an answer's blank names, or else its place in the cell."""
    named = re.search(rf"(?m)^{variable} = .*# (?:part (\d+)|(\([a-z]\)))", source)
    return (named[1] or named[2]) if named else str(number)


def _needs_code(cells: list[NotebookNode], index: int) -> bool:
    """Whether its heading says "code", or its text or hint names a package or a function."""
    following = "".join(cell.source for cell in cells[index + 1 : index + 2])
    text = "".join(re.findall(r"(?s)<summary>Hint.*?</details>", following))
    for cell in reversed(cells[:index]):
        if cell.cell_type != "markdown":
            break
        text = f"{cell.source}\n{text}"
        if re.search(r"(?m)^#+ ", cell.source):
            break
    code = "\n".join(cell.source for cell in cells[:index] if cell.cell_type == "code")
    tools = {*PACKAGES, *re.findall(r"(?m)^def (\w{2,})", code)}
    named = set(re.findall(r"`(\w+)[^`]*`", text))
    return bool(named & tools or re.search(r"(?m)^#+ .*\(.*\bcode\b.*\)", text))
