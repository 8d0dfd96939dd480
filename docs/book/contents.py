"""What the book holds: whichever lessons, sets and manuals are there, in the course's order."""

import re
from dataclasses import dataclass
from pathlib import Path

import nbformat

# The question that each of the course's lessons answers. A lecturer's own come after these.
COURSE = {
    "The core": {
        "00_start_here": "Where does the force come from?",
        "01_wlc_energy": "How do you sum over every shape of a chain?",
        "02_legendre_perturbation": "How good a spring is it?",
        "03_laguerre_boundary_layer": "What happens as the last ripples are pulled out?",
        "04_matrix_method": "What is the exact curve?",
        "05_approximant_fit": "Can one line replace the matrix?",
    },
    "Molecules": {
        "06_fitting_measurements": "How stiff is DNA, and how sure can you be?",
        "08_finite_and_simulated_chains": "When is a chain too short, and does a simulation agree?",
        "09_closing_a_loop": "How far apart should two sites be, if they are to meet?",
        "11_when_a_molecule_gives_way": "What sets the force at which a protein unfolds?",
    },
    "Asymptotics": {
        "07_series_and_resummation": "Why do the series fail, and can they be rescued?",
        "10_outside_the_layer": "How often does a taut molecule point backwards?",
    },
}
OWN = "More lessons"


@dataclass(frozen=True)
class Lesson:
    path: Path
    title: str
    question: str

    @property
    def link(self) -> str:
        return f"notebooks/{self.path.name}"


def lessons(root: Path) -> dict[str, list[Lesson]]:
    """The lessons in each part of the course. A part that has none is left out."""
    found = {path.stem: path for path in sorted(root.glob("notebooks/[0-9][0-9]_*.ipynb"))}
    known = {name for questions in COURSE.values() for name in questions}
    parts: dict[str, list[Lesson]] = {}
    for part, questions in (COURSE | {OWN: {n: "" for n in found if n not in known}}).items():
        for name, question in questions.items():
            if path := found.get(name):
                parts.setdefault(part, []).append(Lesson(path, title(path) or name, question))
    return parts


def homework(root: Path) -> list[Path]:
    """The sets as students get them, with hw2 before hw10. Their source has the solutions."""
    paths = root.glob("notebooks/homework/[!.]*.ipynb")
    return sorted(paths, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(9), path.stem))


def manuals(root: Path) -> list[Path]:
    return [*root.glob("README.md"), *sorted(root.glob("docs/*.md"))]


def title(path: Path) -> str | None:
    """A notebook's first top-level heading."""
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "markdown" and (heading := re.search(r"(?m)^# +(.+)", cell.source)):
            return heading[1]
    return None
