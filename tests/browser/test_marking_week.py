"""Random weeks of marking, on the real page: no decision strays, and none is lost in silence.

Two markers work on two results folders, while students hand in late, resubmit and change their IDs.
Each decision has a comment of its own, such as "<17>", by which it is followed. No notebook runs.
"""

import contextlib
import io
import json
import random
import re
import shutil
from dataclasses import dataclass, field
from html import unescape

import pytest
from browsing import page_of
from homework.simulated_class import add, blank, find, needs_nbgrader, read_rows, sets, write_rows
from homework.simulated_platforms import CLASS, as_csv, download, gradebook, handed_in, zipped

from wlc_teach.cli import main

pytestmark = [needs_nbgrader, pytest.mark.slow]

PEOPLE, PARTS, FOLDERS, STEPS = CLASS[:3], ("1c", "3b"), ("first", "second"), 50
COMMENTS = "forms => forms.map(form => [form.dataset.title, form.querySelector('.comment').value])"


def tags(text):
    return {int(number) for number in re.findall(r"<(\d+)>", text)}


@dataclass
class Typed:
    about: tuple  # the folder, the person, the part, and the version of the work
    mark: str
    replaces: set  # every decision that its marker knowingly typed over


@dataclass
class Marker:
    page: object
    folder: str = ""
    shown: dict = field(default_factory=dict)  # each form's title, and what it is about


class Week:
    def __init__(self, seed, platform, home, pages):
        self.random, self.platform, self.home = random.Random(seed), platform, home
        self.markers = [Marker(page) for page in pages]
        self.ids = {person: person.id for person in PEOPLE}
        self.versions = {(person, part): 0 for person in PEOPLE for part in PARTS}
        self.attempts, self.present = dict.fromkeys(PEOPLE, 0), set(PEOPLE[:2])
        self.typed, self.delivered, self.post, self.titles = [], set(), [], {}
        (home / "class.csv").write_bytes(as_csv(gradebook("Canvas")))

    # What students do. All write the same, so that nothing but the sender tells them apart.

    def resubmit(self):
        person, what = self.random.choice(PEOPLE), self.random.choice(["id", "id", *PARTS])
        self.attempts[person] += 1
        if what == "id":
            self.ids[person] = self.random.choice([person.id, "99", *(p.id for p in PEOPLE)])
        else:
            self.versions[person, what] ^= 1

    def come_or_go(self):
        """Someone hands in late, or the next download leaves them out."""
        self.present = self.present ^ {self.random.choice(PEOPLE)} or self.present

    def download(self):
        work = {}
        for person in [person for person in PEOPLE if person in self.present]:
            work[person] = add(blank("hw2", self.ids[person]), "hw2-id", f"# {person.user}")
            for part in PARTS:
                text = f"print({self.versions[person, part]})"
                find(work[person], f"hw2-{part}-answer")["source"] = text
        if self.platform == "Gradescope":  # where each attempt has a new number
            anew = {p._replace(number=p.number + 1000 * self.attempts[p]): work[p] for p in work}
            return download("Gradescope", anew)
        files = {}
        for person, notebook in work.items():
            named = handed_in("Canvas", person, notebook, f"try{self.attempts[person]}.ipynb")
            files[next(iter(named)) if self.platform else f"{person.user}.ipynb"] = notebook
        return files

    # What markers do

    def open_page(self, marker=None, folder=None):
        marker, folder = marker or self.random.choice(self.markers), folder or self.any_folder()
        path = self.home / folder / "written.html"
        if marker is self.markers[1]:  # a colleague is sent the page alone
            path = shutil.copy(path, self.home / "colleague" / f"{folder}.html")
        marker.page.goto(path.as_uri())
        marker.folder, marker.shown = folder, self.titles[folder]
        comments = dict(marker.page.eval_on_selector_all("form[data-title]", COMMENTS))
        for title, about in marker.shown.items():
            assert {self.typed[tag].about for tag in tags(comments[title])} <= {about}

    def any_folder(self):
        return self.random.choice([FOLDERS[0]] * 4 + [FOLDERS[1]])

    def form(self, marker, title):
        return marker.page.locator(f'form[data-title="{title}"]')

    def decide(self, about, seen):
        replaces = tags(seen).union(*(self.typed[tag].replaces for tag in tags(seen)))
        self.typed.append(Typed(about, self.random.choice("123"), replaces))
        return self.typed[-1].mark, f"<{len(self.typed) - 1}>"

    def type_on_page(self):
        """Sometimes twice, with a save in between."""
        marker = self.random.choice(self.markers)
        title = self.random.choice(list(marker.shown))
        form = self.form(marker, title)
        for again in range(self.random.choice([1, 1, 2])):
            if again:
                self.save(marker)
            seen = form.locator(".comment").input_value()
            seen += "".join(form.locator("p", has_text="One marker gave").all_inner_texts())
            mark, comment = self.decide(marker.shown[title], seen)
            form.locator(".comment").fill(comment)
            form.locator(".mark").fill(mark)

    def type_in_sheet(self):
        folder = self.any_folder()
        rows = read_rows(self.home / folder / "written.csv")
        title, about = self.random.choice(list(self.titles[folder].items()))
        page = unescape((self.home / folder / "written.html").read_text("utf-8"))
        key = re.search(rf'data-key="([\w-]+)" data-title="{re.escape(title)}"', page)[1]
        for row in [row for row in rows if row["key"] == key][:1]:
            row["mark"], row["comment"] = self.decide(about, row["comment"])
            self.delivered |= tags(row["comment"])
            write_rows(self.home / folder / "written.csv", rows)

    def save(self, marker=None):
        marker = marker or self.random.choice(self.markers)
        if re.search("not saved|earlier page|Saved", marker.page.inner_text("#status")):
            with marker.page.expect_download() as saved:
                marker.page.keyboard.press("Control+s")
            self.post.append((saved.value.suggested_filename, saved.value.path().read_bytes()))

    def deliver(self):
        """Saves arrive in any order, and some under another name."""
        if self.post:
            name, data = self.post.pop(self.random.randrange(len(self.post)))
            name = self.random.choice([name, f"marks {self.random.random()}.json"])
            (self.home / "Downloads" / name).write_bytes(data)
            self.delivered |= tags(str([change["value"] for change in json.loads(data)["changes"]]))
            self.run(self.any_folder())

    # The command, and what must hold after it

    def run(self, folder=None):
        folder = folder or self.any_folder()
        files = self.download()
        (self.home / "week.zip").write_bytes(zipped(files))
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            assert main(["grade", "week.zip", "--roster", "class.csv", "--out", folder]) == 0
        said, self.titles[folder] = printed.getvalue(), {}
        for row in read_rows(self.home / folder / "marks.csv"):
            person = self.sender(row["file"])
            name = row["file"] if row["counts"] == "held" else row["student"]
            feedback = unescape((self.home / folder / row["feedback"]).read_text("utf-8"))
            for part in PARTS:
                about = (folder, person, part, self.versions[person, part])
                self.titles[folder][f"{part} of {name}"] = about
                remark = re.search(rf'id="hw2-{part}-\w+">.*', feedback)[0]
                self.check_mark(about, row[part], tags(remark), said)
        for about in {one.about for one in self.typed if one.about[0] == folder}:
            if about not in self.titles[folder].values():
                self.check_lapsed(about, said)

    def sender(self, file):
        (person,) = [p for p in PEOPLE if f"{p.number}" in file or file == f"{p.user}.ipynb"]
        return person

    def standing(self, about):
        """The decisions that have reached the command, and that nobody has since replaced."""
        arrived = {tag for tag in self.delivered if self.typed[tag].about == about}
        return arrived.difference(*(self.typed[tag].replaces for tag in arrived))

    def check_mark(self, about, mark, comments, said):
        standing = self.standing(about)
        marks = {self.typed[tag].mark for tag in standing}
        if len(marks) > 1:
            assert (mark, comments) == ("pending", set()) and standing <= tags(said)
        else:
            usual = "pending" if about[2] == "1c" or self.may_be_renamed(about) else "0"
            assert (mark, comments) == (marks.pop() if marks else usual, standing)

    def may_be_renamed(self, about):
        """Whether a plain file that has gone had a decision on the same work."""
        folder, _, part, version = about
        gone = set() if self.platform else set(PEOPLE) - self.present
        return any(self.standing((folder, person, part, version)) for person in gone)

    def check_lapsed(self, about, said):
        """A decision on work that has gone is named, until the new work has one of its own."""
        folder, person, part, version = about
        is_settled = person in self.present and self.standing((folder, person, part, version ^ 1))
        assert is_settled or self.standing(about) <= tags(said) or " more." in said

    def live(self):
        for folder in FOLDERS:
            self.run(folder)
        for marker in self.markers:
            self.open_page(marker)
        events = {
            self.type_on_page: 7,
            self.save: 3,
            self.deliver: 4,
            self.open_page: 4,
            self.resubmit: 2,
            self.come_or_go: 1,
            self.type_in_sheet: 1,
            self.run: 1,
        }
        for event in self.random.choices(list(events), list(events.values()), k=STEPS):
            event()
        for folder in FOLDERS:  # at the end everyone saves, and then nothing may be missing
            for marker in self.markers:
                self.open_page(marker, folder)
                self.save(marker)
        while self.post:
            self.deliver()
        for folder in FOLDERS:
            self.run(folder)
        replaced = set().union(*(one.replaces for one in self.typed))
        assert self.delivered | replaced == set(range(len(self.typed)))


def only_3b_fails(submission, *_):
    from wlc_teach.instructor.marking.marks import Marked
    from wlc_teach.instructor.marking.results import Result
    from wlc_teach.instructor.marking.verdict import Outcome, Verdict

    homework = submission.homework
    work = Marked(submission, homework, [Result()] * len(submission.cells), dict(homework.points))
    work.verdicts = dict.fromkeys(homework.parts, Verdict(Outcome.PASSED))
    work.verdicts["hw2-3b-test"], work.marks["hw2-3b-test"] = Verdict(Outcome.FAILED, "No."), 0
    return work


@pytest.mark.parametrize(("seed", "platform"), [(0, "Canvas"), (1, "Gradescope"), (2, None)])
def test_a_random_week(seed, platform, browser, tmp_path, monkeypatch):
    monkeypatch.setattr("wlc_teach.instructor.marking.batch.mark", only_3b_fails)
    monkeypatch.setattr("wlc_teach.instructor.grade.load_sets", lambda folder: sets())
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE"):  # for the Downloads folder
        monkeypatch.setenv(name, str(tmp_path))
    for name in ("Downloads", "colleague"):
        (tmp_path / name).mkdir()
    with page_of(browser) as lecturer, page_of(browser) as colleague:
        Week(seed, platform, tmp_path, [lecturer, colleague]).live()
