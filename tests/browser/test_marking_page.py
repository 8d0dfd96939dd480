"""The marking page in Chromium: from a simulated download, through typing, to the upload."""

import base64
import contextlib
import copy
import io
import shutil
from pathlib import Path

import pytest
from browsing import page_of
from homework.simulated_class import (
    add,
    append,
    find,
    needs_nbgrader,
    read_rows,
    slip,
    solved,
    write_rows,
)
from homework.simulated_platforms import (
    ABSENT,
    COLUMN,
    NAMESAKE,
    SEAN,
    WEI,
    ZOE,
    as_csv,
    download,
    gradebook,
    zipped,
)
from PIL import Image

from wlc_teach.cli import main

pytestmark = needs_nbgrader

MARKUP = (
    '</textarea></script><script>document.title = "ran"</script>\n\n'
    "<img src=x onerror=\"document.title = 'ran'\"> [a](javascript:x) $\\text{<iframe>}$\n\n"
    '<form class="stop" data-key="k0"><input class="mark"></form> <!--'
)
ALIGN = r"""Under reflection,
\begin{align}
f &\to -f \\
q &\to q
\end{align}
"""


def photo(width):
    data = io.BytesIO()
    Image.new("RGB", (width, 40), "teal").save(data, "PNG")
    return base64.b64encode(data.getvalue()).decode()


def simulated_work():
    """Two students lose a factor of 2 in 3b. Seán's 1a has a slip, and his 3a cannot be run."""
    pasted = f"![sketch](data:image/png;base64,{photo(71)}) ![](sketch.png) ![](attachment:a.png)"
    zoe = solved("hw2", ZOE.id, a1c=ALIGN + pasted)
    find(zoe, "hw2-1c-answer")["attachments"] = {"a.png": {"image/png": photo(72)}}
    add(zoe, "hw2-1c-answer", "plt.plot([0, 1], [1, 0])\nplt.show()")
    wei = slip(solved("hw2", WEI.id), "hw2-3b-answer", "A = 8 / 45", "A = 4 / 45")
    namesake = solved("hw2", NAMESAKE.id, a3b="A = overlap()\nB = A + 4 / 15", a3c="")
    add(namesake, "hw2-numbers", "def overlap():\n    return 4 / 45")
    sean = solved(
        "hw2", SEAN.id, a1c=MARKUP, a3a="import not_installed\nmemory_nm = not_installed.xi"
    )
    append(sean, "hw2-1a-answer", f"def times_x_squared(n):\n    raise ValueError({MARKUP!r})")
    return {ZOE: zoe, WEI: wei, NAMESAKE: namesake, SEAN: sean, ABSENT: b"%PDF-1.7"}


class Week:
    """A lecturer's folder, with the download and the gradebook in it."""

    def __init__(self, folder):
        self.folder, self.out = folder, folder / "hw2-marked"
        self.url = (self.out / "written.html").as_uri()

    def grade(self):
        command = ["grade", str(self.folder / "hw2.zip"), "--timeout", "300"]
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            assert main([*command, "--roster", str(self.folder / "class.csv")]) == 0
        return printed.getvalue()

    def marks(self, part):
        rows = read_rows(self.out / "marks.csv")
        return {row["student_id"]: row[part] for row in rows if row["student_id"]}

    def edit_sheet(self, person, part, **cells):
        rows = read_rows(self.out / "written.csv")
        for row in rows:
            if (row["student_id"], row["part"]) == (person.id, part):
                row |= cells
        write_rows(self.out / "written.csv", rows)


@pytest.fixture(scope="module")
def first(browser, tmp_path_factory):
    week = Week(tmp_path_factory.mktemp("simulated"))
    (week.folder / "hw2.zip").write_bytes(zipped(download("Canvas", simulated_work())))
    (week.folder / "class.csv").write_bytes(as_csv(gradebook("Canvas")))
    week.grade()
    return week


@pytest.fixture
def week(first, tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):  # for the Downloads folder
        monkeypatch.setenv(name, str(tmp_path))
    return Week(shutil.copytree(first.folder, tmp_path / "course"))


@pytest.fixture
def page(browser, week):
    errors = []
    with page_of(browser, 1366, 680) as page:
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(week.url)
        yield page
    assert errors == []


def form(page, part, person):
    return page.locator(f'form[data-title^="{part} of "][data-title$="({person.id})"]')


def section(page, part, person):
    return page.locator("section", has=form(page, part, person))


def boxes(form):
    return form.locator(".mark").input_value(), form.locator(".comment").input_value()


def fill(form, mark, comment=""):
    form.locator(".mark").fill(mark)
    form.locator(".comment").fill(comment)


def keys(page, text):
    first, *rest = text.split("\t")
    page.keyboard.type(first)
    for more in rest:
        page.keyboard.press("Tab")
        page.keyboard.type(more)


def save(page, folder=None):
    with page.expect_download() as saved:
        page.keyboard.press("Control+s")
    saved.value.save_as((folder or Path.home() / "Downloads") / saved.value.suggested_filename)


def test_a_week_is_marked_by_keyboard_and_uploaded(page, week):
    assert read_rows(week.out / "upload.csv") == []
    assert page.inner_text("#status").startswith("10 left")
    keys(page, "\n")  # 1a: Seán's 0 stands
    keys(page, "4\n3,5\t-0.5: say why $\\psi^2$ is even, <b>too\n2\t")  # 1c: Li, Li, Müller
    page.keyboard.press("ArrowUp")
    page.reload()
    assert boxes(form(page, "1c", ZOE)) == ("2", "-0.5: say why $\\psi^2$ is even, <b>too")
    keys(page, "0\n")  # it goes on at Seán's 1c
    keys(page, "4\tIt runs with your package\n")  # 3a
    keys(page, "3\tOnly a factor of 2\n")  # 3b, for both
    keys(page, "6\n5\n1\n")  # 3c
    assert page.inner_text("#status").startswith("0 left. 11 not saved")
    save(page)

    assert "NOT" not in week.grade()
    upload = {
        row["SIS User ID"]: row[COLUMN["Canvas"]] for row in read_rows(week.out / "upload.csv")
    }
    assert upload == {ZOE.id: "37", WEI.id: "37", NAMESAKE.id: "30.5", SEAN.id: "28"}
    overrides = [list(row.values())[:5] for row in read_rows(week.out / "overrides.csv")]
    assert sorted(overrides) == [
        [WEI.id, "hw2", "3b", "3", "Only a factor of 2"],
        [NAMESAKE.id, "hw2", "3b", "3", "Only a factor of 2"],
        [SEAN.id, "hw2", "1a", "0", "The test's mark stands."],
        [SEAN.id, "hw2", "3a", "4", "It runs with your package"],
    ]
    assert not list((Path.home() / "Downloads").iterdir())
    assert "A factor of 2 is lost" in (week.out / "feedback/hw2-20002.html").read_text("utf-8")

    page.evaluate("localStorage.clear()")  # the sheets are the record
    page.reload()
    assert boxes(form(page, "1c", NAMESAKE))[0] == "3.5"
    assert boxes(page.locator("form.group")) == ("3", "Only a factor of 2")
    page.goto((week.out / "feedback/hw2-20003.html").as_uri())
    remark = page.locator("#hw2-1c-answer")
    assert remark.inner_text().startswith("1c: 3.5 / 4 -0.5: say why")
    assert "<b>too" in remark.inner_text() and remark.locator("math msup").count() == 1


def test_it_shows_all_that_cost_a_mark_and_all_that_was_shown(page):
    assert [text.split()[0] for text in page.locator("nav a").all_inner_texts()] == (
        ["1a", "1c", "3a", "3b", "3c"]
    )
    group = section(page, "3b", WEI).inner_text()
    for text in ("2 of 2 students", "Li, Wei (20003)", "factor of 2", "def overlap", "0.0888"):
        assert text in group

    zoe = section(page, "1c", ZOE)
    widths = zoe.locator("img").evaluate_all("all => all.map(img => img.naturalWidth)")
    assert widths[:2] == [71, 72] and widths[2] > 300  # pasted, attached, and plotted
    assert zoe.locator(".missing").all_inner_texts() == [
        "A picture that cannot be shown: sketch.png"
    ]
    upper, lower = (row.bounding_box() for row in zoe.locator("mtr").all())
    assert lower["y"] > upper["y"] and "\\begin" not in zoe.inner_text()
    assert section(page, "3c", ZOE).locator("img").evaluate("img => img.naturalWidth") > 300


def test_a_students_text_stays_text(page, week):
    for part in ("1a", "1c"):
        assert '</script><script>document.title = "ran"' in section(page, part, SEAN).inner_text()
    assert page.locator("script").count() == 1
    assert page.locator(".work :is(form, input, a, iframe, [onerror])").count() == 0

    fill(form(page, "1c", SEAN), "1", '=1+1 "></textarea><i>')
    save(page, week.out)
    week.grade()
    assert "'=1+1" in (week.out / "written.csv").read_text("utf-8")
    page.evaluate("localStorage.clear()")
    page.reload()
    assert boxes(form(page, "1c", SEAN)) == ("1", '=1+1 "></textarea><i>')
    assert page.title() == "Marking hw2"


def test_a_stale_page_does_not_undo_newer_rows(page, week):
    week.edit_sheet(ZOE, "1c", mark="4", comment="Newer")
    week.edit_sheet(WEI, "1c", mark="2")
    with (week.out / "overrides.csv").open("a") as file:
        file.write(f"{WEI.id},hw2,3b,5,Explained in person\n")
    fill(form(page, "1c", ZOE), "1", "Older")
    fill(page.locator("form.group"), "3", "A factor")
    save(page)
    assert week.grade().count("is pending, as it was given") == 2
    assert [week.marks("1c")[person.id] for person in (ZOE, WEI)] == ["pending", "2"]
    assert [week.marks("3b")[person.id] for person in (WEI, NAMESAKE)] == ["pending", "3"]

    page.reload()
    zoe, wei = form(page, "1c", ZOE), form(page, "3b", WEI)
    assert boxes(zoe) == ("", "") and "4, Newer" in zoe.inner_text()
    zoe.locator("p", has_text="1, Older").get_by_role("button", name="Use that").click()
    wei.locator(".mark").press("Enter")  # which would accept a 0, were there no dispute
    save(page)
    week.grade()
    assert (week.marks("1c")[ZOE.id], week.marks("3b")[WEI.id]) == ("1", "pending")


def test_a_draft_that_the_sheet_has_overtaken_asks_which_to_keep(page, week):
    fill(form(page, "1c", ZOE), "1")
    week.edit_sheet(ZOE, "1c", mark="4")
    week.grade()
    page.reload()
    form(page, "1c", ZOE).get_by_role("button", name="Keep mine").click()
    save(page)
    week.grade()
    assert week.marks("1c")[ZOE.id] == "1"


@pytest.mark.parametrize("late", [[ABSENT], [ABSENT, ZOE]])
def test_late_students_never_get_0_from_a_group_that_was_given_4(page, week, late):
    fill(page.locator("form.group"), "4", "A factor")
    save(page)
    week.grade()
    work = simulated_work()
    for person in late:
        work[person] = slip(copy.deepcopy(work[WEI]), "hw2-id", WEI.id, person.id)
    (week.folder / "hw2.zip").write_bytes(zipped(download("Canvas", work)))
    week.grade()
    page.reload()
    group = page.locator("form.group")
    assert "Not marked yet" in form(page, "3b", ABSENT).inner_text()
    group.locator(".mark").press("Enter")
    if len(late) > 1:  # half of the group has no mark, so it has none either
        assert "done" not in group.get_attribute("class") and boxes(group) == ("", "")
        fill(group, "4", "A factor")
    save(page)
    week.grade()
    assert {week.marks("3b")[person.id] for person in [WEI, NAMESAKE, *late]} == {"4"}


def test_a_colleague_with_only_the_page_accepts_zeros(browser, page, week, tmp_path):
    assert page.locator("form h3 a").count() > 0
    with page_of(browser) as colleague:
        colleague.goto(Path(shutil.copy(week.out / "written.html", tmp_path)).as_uri())
        assert colleague.locator("form a").count() == 0
        keys(colleague, "\n")
        colleague.locator("form.group .mark").press("Enter")
        save(colleague)
    next((Path.home() / "Downloads").iterdir()).rename(week.out / "from Ann.json")
    said = week.grade()
    assert "from Ann.json" in said and "keep their 0" not in said
    page.reload()
    assert page.inner_text("#status").startswith("8 left")
    assert "by the marker" not in (week.out / "feedback/hw2-20002.html").read_text("utf-8")


def test_no_key_changes_a_box_that_is_out_of_view(page):
    def values():
        return page.locator(".mark, .comment").evaluate_all("all => all.map(box => box.value)")

    before = values()
    for _ in range(2):
        form(page, "3c", ZOE).evaluate("form => form.scrollIntoView()")
        keys(page, "4")
        assert values() == before and "out of view" in page.inner_text("#status")
        page.reload()
        assert 0 < page.locator(":focus").bounding_box()["y"] < 680
    form(page, "3c", NAMESAKE).evaluate("form => form.scrollIntoView()")
    keys(page, "1\n2")
    focused = page.locator(":focus")
    assert focused.evaluate("box => box.form.dataset.title").startswith("3c")
    assert focused.input_value() == "2" and "1" not in values()


def test_a_comment_in_the_mark_box_stays_there(page):
    page.click("nav a >> nth=1")
    keys(page, "not shown\n")
    assert page.locator(":focus").input_value() == "not shown"
    page.keyboard.press("Control+Enter")
    assert form(page, "1a", SEAN).locator(":focus").count() == 1


def test_raising_a_blank_takes_its_comment_away(page):
    blank = form(page, "3c", NAMESAKE)
    assert boxes(blank) == ("0", "No answer.")
    blank.locator(".mark").fill("2")
    assert boxes(blank) == ("2", "")


def test_the_whole_rubric_can_be_read_by_keyboard_beside_every_answer(page):
    page.set_viewport_size({"width": 1366, "height": 480})  # so that any rubric needs scrolling
    page.click("nav a >> nth=4")
    aside = page.locator(".part:last-child aside")
    for _ in range(3):
        keys(page, "\n")
        box = aside.bounding_box()
        assert box["y"] >= 50 and box["y"] + box["height"] <= 480
    for _ in range(5):
        page.keyboard.press("PageDown")
    assert aside.evaluate(
        "a => a.scrollTop > 0 && a.scrollHeight - a.scrollTop < a.clientHeight + 2"
    )


def test_a_draft_from_the_last_releases_page_is_saved_and_entered(page, week):
    """The key and the draft are as release 0.3 made them."""
    from wlc_teach.instructor.marking.marks import digest

    old = "k" + digest([SEAN.id, "hw2-1c-answer", [(MARKUP, [])]])
    week.edit_sheet(SEAN, "1c", key=old)
    week.grade()
    empty = {"mark": "", "comment": ""}
    draft = {"mark": "3", "comment": "", "replaces": [empty], "time": 5, "saved": False}
    name = f"wlc-teach {page.get_attribute('body', 'data-folder')} {old}"
    page.evaluate(
        "([name, draft]) => localStorage.setItem(name, JSON.stringify(draft))", [name, draft]
    )
    page.reload()
    assert "Save 1 typed on an earlier page" in page.inner_text("#status")
    save(page)
    week.grade()
    assert week.marks("1c")[SEAN.id] == "3"


def test_a_spreadsheet_left_open_cannot_undo_a_save_unnoticed(page, week):
    left_open = (week.out / "written.csv").read_bytes()
    fill(form(page, "1c", ZOE), "3")
    save(page)
    week.grade()
    (week.out / "written.csv").write_bytes(left_open)
    assert "was saved as 3, but is back at no mark" in week.grade()
    page.reload()
    assert form(page, "1c", ZOE).get_by_role("button", name="Use that").is_visible()


def test_second_thoughts_and_exceptions_are_saved_without_a_reload(page, week):
    fill(form(page, "3b", NAMESAKE), "5", "A slip of the pen")
    fill(page.locator("form.group"), "3", "A factor")
    fill(form(page, "1c", ZOE), "1")
    save(page)
    week.grade()
    assert [week.marks("3b")[person.id] for person in (WEI, NAMESAKE)] == ["3", "5"]

    fill(page.locator("form.group"), "")
    fill(form(page, "1c", ZOE), "2")
    save(page)
    assert "NOT" not in week.grade()
    assert week.marks("1c")[ZOE.id] == "2"
    assert [row["who"] for row in read_rows(week.out / "overrides.csv")] == [NAMESAKE.id]


@pytest.mark.parametrize(
    ("part", "mark", "problem"),
    [("1c", "5", "from 0 to 4"), ("1c", "-1", "from 0 to 4"), ("1a", "2", "Give a reason")],
)
def test_a_mark_that_the_sheets_would_refuse_is_not_saved(page, part, mark, problem):
    fill(form(page, part, SEAN), mark)
    page.click("#save")
    assert page.inner_text("#status").startswith("NOT saved")
    assert problem in form(page, part, SEAN).inner_text()
