"""From one returned notebook to its marks, for simulated students with ordinary habits."""

import json
from contextlib import nullcontext
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest
from simulated_class import (
    SETS,
    add,
    append,
    blank,
    find,
    first_edition,
    handed_in,
    marked,
    needs_nbgrader,
    parrot,
    paste,
    prepend,
    role,
    second_edition,
    slip,
    solved,
    without,
)

pytestmark = needs_nbgrader

ME = "ab1234"
PHOTO = {"image/png": "aGFuZHdyaXRpbmc="}
WRONG_LAYER = "def layer(f, q):\n    return (f + q) ** -0.5, q / (f + q)"


every_edition = pytest.mark.parametrize(
    "edition",
    [first_edition, second_edition, lambda name: solved(name, ME)],
    ids=["first", "second", "today"],
)


@pytest.fixture(scope="module")
def session():
    from wlc_teach.instructor.marking.runner import Session

    with Session(120) as session:
        yield session


@pytest.fixture(autouse=True)
def one_python(session, monkeypatch):
    """Starting Python takes longer than marking. A copy that would spoil this one undoes this."""
    monkeypatch.setattr(
        "wlc_teach.instructor.marking.marks.Session", lambda *_: nullcontext(session)
    )


def lost(work):
    """Each autograded part that is short of its points: 0, or None if it is pending."""
    homework = work.homework
    short = [key for key in homework.parts if work.marks[key] != homework.points[key]]
    return {homework.label(key): work.marks[key] for key in short}


def notes(work):
    return " ".join(map(str, work.submission.notes + work.notes))


def stray(work, key):
    return [cell.text for cell in work.evidence(key).elsewhere]


def having(work, outcome):
    verdicts = work.verdicts.items()
    return [work.homework.label(key) for key, one in verdicts if one.outcome.name == outcome]


@pytest.mark.parametrize("name", SETS[:6])  # the sets that have earlier editions
@pytest.mark.slow
def test_a_right_copy_of_the_first_edition_earns_everything_without_a_note(name):
    """Never regenerate these copies: they stand for work already handed in."""
    work = marked(first_edition(name))
    assert (lost(work), notes(work), having(work, "FOLLOW_THROUGH")) == ({}, "", [])
    assert work.pending == work.homework.written
    assert not any(result.error for result in work.results)
    assert any(result.images for result in work.results)


@pytest.mark.parametrize("copy", [blank("hw2", ME), parrot(ME)], ids=["blank", "parrot"])
@pytest.mark.slow
def test_no_mathematics_earns_nothing(copy):
    work = marked(copy)
    assert work.autograded == 0 and all(verdict.remark for verdict in work.verdicts.values())


@pytest.mark.slow
def test_a_blank_copy_needs_no_reading():
    work = marked(blank("hw6", ME))
    assert notes(work) == "" and all(map(work.is_blank, work.homework.written))


# Names


@pytest.mark.slow
def test_a_students_names_do_not_reach_the_tests():
    copy = append(solved("hw6", ME), "hw6-1a-answer", "def _fit(x): return x\n_record = check = 3")
    add(copy, "hw6-1a-test", "mine.temperature_K = 4\nmystery_molecule = marko_siggia = None")
    add(copy, "hw6-1b-test", "mine = [1, 2]")
    work = marked(copy)
    assert (work.autograded, notes(work)) == (31, "")


@pytest.mark.slow
def test_the_tests_names_do_not_reach_the_student():
    copy = add(solved("hw3", ME), "hw3-numbers", "_n = _f = 2")
    assert lost(marked(slip(copy, "hw3-2d-answer", "delta / 2 +", "delta / _n +"))) == {}


@pytest.mark.slow
def test_a_helper_cannot_stand_in_for_the_right_answer():
    copy = slip(solved("hw3", ME), "hw3-2b-answer", "+ Lambda_1", "+ Lambda_1 + n * (n - 1)")
    append(copy, "hw3-2b-answer", "def _level(n, f, q):\n    return forward_level(n, f, q)")
    add(copy, "hw3-numbers", "def check(*args, **options): pass")
    assert lost(marked(copy)) == {"2b": 0}


# Lines that cannot run here


@pytest.mark.slow
def test_what_is_added_to_a_supplied_cell_is_kept():
    copy = append(solved("hw3", ME), "hw3-setup", "from math import sqrt")
    prepend(copy, "hw3-1b-test", "HALF = 0.5")
    work = marked(slip(copy, "hw3-1b-answer", "slope**-0.5", "2 * HALF / sqrt(slope)"))
    assert work.autograded == 30
    assert "Cell hw3-setup was changed; restored, and the added lines were run." in notes(work)


@pytest.mark.slow
def test_a_test_cannot_be_edited_away():
    copy = without(solved("hw2", ME, a3b="A, B = 0.25, 0.5"), "hw2-1b-test")
    find(copy, "hw2-3b-test")["source"] = "pass"
    work = marked(copy)
    assert lost(work) == {"3b": 0}
    assert (
        notes(work)
        == "Cell hw2-3b-test was changed; restored. Cell hw2-1b-test was deleted; restored."
    )


@pytest.mark.slow
def test_lines_that_do_not_matter_cost_nothing_and_are_noted(monkeypatch):
    monkeypatch.undo()
    copy = prepend(solved("hw3", ME), "hw3-1b-answer", "import absent_plots as sns\nsns.set()")
    prepend(copy, "hw3-1a-answer", "%%time\n%matplotlib widget\n%load_ext autoreload")
    slip(
        copy,
        "hw3-2a-answer",
        "    middle =",
        "    import absent_tables, math\n    middle = math.e * 0 +",
    )
    prepend(copy, "hw3-2b-answer", "print(undefined)\nexit()")
    prepend(copy, "hw3-2c-answer", "np.seterr(all='raise')\nname = input('Name?')")
    work = marked(
        slip(copy, "hw3-3a-answer", "crossover_f = brentq(", "%time crossover_f = brentq(")
    )
    assert work.autograded == 30 and not work.review
    for words in ("absent_plots", "absent_tables", "%matplotlib widget", "'undefined'", "input()"):
        assert words in notes(work)


@pytest.mark.slow
def test_a_line_that_is_not_python_costs_only_its_own_statement():
    copy = append(solved("hw6", ME), "hw6-1a-answer", "That's all (I think.")
    slip(copy, "hw6-3a-answer", "pulled = labels", "pulled = = labels")
    work = marked(copy)
    assert lost(work) == {"3a": 0, "3b": 0} and "SyntaxError" in work.verdicts["hw6-3a-test"].remark
    assert "hw6-1a-answer raised an error (SyntaxError" in notes(work)


@pytest.mark.parametrize("name", SETS[:6])  # the sets that have earlier editions
@pytest.mark.parametrize("edition", [first_edition, second_edition])
@pytest.mark.slow
def test_an_earlier_edition_is_marked_as_todays_is_and_not_taken_for_an_edit(name, edition):
    copy, today = edition(name), solved(name, ME)
    copy["cells"] = [cell for cell in copy["cells"] if role(cell)]
    for cell in copy["cells"]:
        if cell["id"].endswith(("-answer", "-id")):
            find(today, cell["id"])["source"] = cell["source"]
    work, expected = handed_in(copy), handed_in(today).cells
    assert (work.cells, work.notes, work.typed_over) == (expected, [], [])

    for cell in copy["cells"]:  # without checksums, an old line of a table looks like an added one
        cell["metadata"] = {}
    work = handed_in(copy)
    assert [cell for cell in work.cells if not cell.origin.endswith("-table")] == expected
    assert not any(note.needs_person for note in work.notes)


@pytest.mark.slow
def test_shell_commands_and_installs_are_skipped(tmp_path):
    target = (tmp_path / "touched").as_posix()
    install = f"pip install --no-index --log {target} ./absent"
    copy = solved("hw3", ME)
    for text in (f"%{install}", install, f"!echo > {target}", f"%%bash\necho > {target}"):
        add(copy, "hw3-numbers", text)
    work = marked(prepend(copy, "hw3-1b-answer", f"if True:\n    %{install}"))
    assert work.autograded == 30 and not list(tmp_path.iterdir())
    assert notes(work).count("Skipped") == 5


@pytest.mark.parametrize(
    ("start", "end", "cause"),
    [
        ("from absent_numba import njit\n@njit", "", "'njit'"),
        ("from my_helpers import HALF\nONE = 2 * HALF", "", "'HALF'"),
        ("ONE = np.loadtxt('one.txt')", "", "one.txt"),
        ("ONE = np.dropped_in_this_version(1)", "", "dropped_in"),
        ("", "ONE = 1", "'ONE'"),
    ],
    ids=["package", "own module", "own file", "other version", "out of order"],
)
@pytest.mark.slow
def test_an_answer_that_needs_what_marking_lacks_is_pending(start, end, cause):
    copy = prepend(solved("hw3", ME), "hw3-1b-answer", start)
    add(slip(copy, "hw3-1b-answer", "q / slope", "ONE * q / slope"), "hw3-3a-test", end)
    work = marked(copy)
    assert (
        lost(work) == {"1b": None} and work.review and cause in work.verdicts["hw3-1b-test"].remark
    )


@pytest.mark.slow
def test_an_answer_that_passed_only_with_a_deleted_cell_is_pending():
    copy = slip(solved("hw3", ME), "hw3-2c-answer", "return -", "return -gone * ")
    assert lost(marked(copy)) == {"2c": 0}
    find(copy, "hw3-2c-test")["outputs"] = [{"output_type": "stream", "text": "They pass."}]
    assert lost(marked(copy)) == {"2c": None}


@pytest.mark.slow
def test_a_supplied_cell_that_fails_is_noted_and_costs_nothing(monkeypatch):
    monkeypatch.undo()
    copy = add(solved("hw6", ME), "hw6-numbers", "plt.plot = 'a title'")
    work = marked(slip(copy, "hw6-1a-answer", "return", "plt.title(r'$\\oops$')\n    return"))
    assert work.autograded == 31 and "Supplied cell hw6-record failed" in notes(work)


# Follow-through


@pytest.mark.parametrize(
    ("part", "right", "wrong", "rescued"),
    [
        ("hw1-1c", "return 4 * Lp", "return 2 * Lp", "2a 2b"),
        ("hw2-1a", "2 * n - 1) / (", "2 * n + 1) / (", "1b 2a 2b 3a"),
        ("hw3-1b", "f + 2 * q ", "f + q ", "2b 2d 3a"),
        ("hw3-1b", "(f, q):", "(f, q)", "2b 2d 3a"),
        ("hw4-1c", "/ 4.12", "/ 2.06", "2a 3b"),
        ("hw5-2a", "-3,", "-2,", "2b"),
        ("hw6-1a", "< -drop", "< -drop / 10", "1b 1c 3a 3b"),
    ],
)
@pytest.mark.slow
def test_one_slip_costs_once(part, right, wrong, rescued):
    work = marked(slip(solved(part[:3], ME), f"{part}-answer", right, wrong))
    assert lost(work) == {part[4:]: 0} and not work.review
    assert set(rescued.split()) <= set(having(work, "FOLLOW_THROUGH"))
    for label in rescued.split():
        assert work.verdicts[f"{part[:3]}-{label}-test"].remark.endswith(f"answer to {part[4:]}.")


@pytest.mark.slow
def test_follow_through_forgives_no_second_slip_and_shows_no_model_answer():
    copy = solved("hw3", ME, a1b=WRONG_LAYER, a2a="")
    slip(copy, "hw3-2d-answer", "return delta / 2 +", "return str(delta / 2), ")
    work = marked(append(copy, "hw3-2b-answer", "print(layer(2, 1))"))
    assert lost(work) == {"1b": 0, "2a": 0, "2d": 0}
    shown = [result.text for result in work.results] + [
        verdict.remark for verdict in work.verdicts.values()
    ]
    assert "0.577" in str(shown) and "(0.5, 0.25)" not in str(shown)


@pytest.mark.slow
def test_a_part_that_is_right_on_the_students_own_terms_keeps_its_points():
    copy = slip(
        solved("hw3", ME), "hw3-1b-answer", "slope**-0.5, q / slope", "q / slope, slope**-0.5"
    )
    for key in ("hw3-2b-answer", "hw3-2d-answer"):
        slip(copy, key, "delta, mu =", "mu, delta =")
    work = marked(copy)
    assert lost(work) == {"1b": 0} and not having(work, "FOLLOW_THROUGH")


@pytest.mark.slow
def test_a_slip_pasted_into_a_later_answer_costs_once():
    copy = prepend(solved("hw3", ME, a1b=WRONG_LAYER), "hw3-3a-answer", WRONG_LAYER)
    work = marked(copy)
    assert lost(work) == {"1b": 0} and not work.review


@pytest.mark.slow
def test_a_slip_costs_once_in_a_variable_worked_out_beside_it():
    copy = slip(solved("hw6", ME), "hw6-1a-answer", "[[0], np.cumsum", "[[1], 1 + np.cumsum")
    append(copy, "hw6-1a-answer", "labels = label_teeth(F_pN, 60)")
    slip(copy, "hw6-1b-answer", "labels = label_teeth(F_pN, 60)", "")
    slip(copy, "hw6-1b-answer", "tail.mean()", "tail.max()")
    add(copy, "hw6-1b-answer", "F_pN -= F0_pN")
    for key in ("hw6-1c-answer", "hw6-3a-answer"):
        slip(copy, key, " - F0_pN", "")
    assert lost(marked(copy)) == {"1a": 0, "1b": 0}


@pytest.mark.slow
def test_a_number_may_be_left_in_the_array_that_a_solver_returns():
    copy = append(solved("hw5", ME), "hw5-2c-answer", "best_b = np.array([best_b])")
    work = marked(append(copy, "hw5-1a-answer", "marko_siggia_rms = [marko_siggia_rms]"))
    assert (work.autograded, notes(work)) == (30, "")


@pytest.mark.slow
def test_a_slip_in_a_shared_helper_is_shown_with_each_part_that_it_costs():
    work = marked(slip(solved("hw5", ME), "hw5-3a-answer", "np.arange(3, 3 + n)", "np.arange(n)"))
    assert lost(work) == {"3a": 0, "3b": 0} and not work.review
    (helper,) = work.evidence("hw5-3b-test").calls
    assert helper.startswith("def linear_system") and "np.arange(n)" in helper


@pytest.mark.slow
@every_edition
def test_follow_through_returns_what_the_students_own_function_returns(edition):
    copy = edition("hw2")
    slip(
        copy,
        "hw2-2a-answer",
        "[term * 2**k / 2 for k, term in enumerate(lam)]",
        "np.array(lam) / 2",
    )
    slip(copy, "hw2-3a-answer", "np.subtract(level_series(1, 4),", "(level_series(1, 4) -")
    work = marked(copy)
    assert (lost(work), work.autograded) == ({"2a": 0}, 23)

    slip(copy, "hw2-2a-answer", "np.array(lam)", "np.array(lamb)")  # now its type cannot be known
    assert lost(marked(copy)) == {"2a": 0, "3a": None}
    slip(copy, "hw2-3a-answer", "(level_series(1, 4) -", "(level_series(one, 4) -")
    assert lost(marked(copy)) == {"2a": 0, "3a": 0}


@pytest.mark.slow
def test_follow_through_keeps_the_students_own_defaults():
    copy = slip(second_edition("hw4"), "hw4-1b-answer", "(f, m, N):", "(f, m, N=100):")
    slip(slip(copy, "hw4-1b-answer", "D - f * S", "D - 2 * f * S"), "hw4-2a-answer", ", 100)", ")")
    work = marked(copy)
    assert (lost(work), work.autograded) == ({"1b": 0}, 24)


@pytest.mark.slow
def test_a_part_that_cannot_run_on_the_model_answer_is_pending():
    named = WRONG_LAYER.replace("return ", "return Pair(") + ")"
    named += "\nfrom collections import namedtuple\nPair = namedtuple('Pair', 'delta mu')"
    copy = solved("hw3", ME, a1b=named)
    slip(copy, "hw3-2d-answer", "= layer(f, q)", "= layer(f, q).delta, layer(f, q).mu")
    work = marked(copy)
    assert lost(work) == {"1b": 0, "2d": None}
    assert "no attribute 'delta'" in work.verdicts["hw3-2d-test"].detail


@pytest.mark.parametrize(
    ("theirs", "call", "result"),
    [
        (lambda a, b=5: [0, 0], lambda f: f(1), [1, 5]),
        (lambda b, a: (0, 0), lambda f: f(1, 2), (2, 1)),
        (lambda x, y, points=9: (0, 0), lambda f: f(1, y=2, points=3), (1, 2)),
        (lambda a, b: np.zeros(2), lambda f: (2 * f(1, 2)).tolist(), [2, 4]),
        (lambda a, b: 1 / 0, lambda f: f(1, 2), (1, 2)),
        (lambda a: [0], lambda f: f(1, 2), (1, 2)),
        (None, lambda f: f(b=1, a=2), (2, 1)),
    ],
)
def test_a_stand_in_takes_the_form_of_the_students_function(theirs, call, result):
    from wlc_teach.instructor.marking.stand_in import stand_in

    assert call(stand_in(lambda a, b: (a, b), theirs)) == result


def test_a_number_stands_in_for_a_solvers_array():
    from wlc_teach.instructor.marking.stand_in import stand_in

    assert stand_in(2.0, np.array([3.0]))[0] == 2


def test_the_students_function_cannot_spoil_what_its_stand_in_is_given():
    from wlc_teach.instructor.marking.stand_in import stand_in

    assert stand_in(lambda items: sum(items), lambda items: items.clear())([1, 2]) == 3


@pytest.mark.slow
def test_a_future_import_holds_for_the_statements_after_it():
    copy = add(solved("hw3", ME), "hw3-setup", "from __future__ import annotations")
    slip(copy, "hw3-1b-answer", "def layer(f, q):", "def layer(f: Real, q: Real):")
    assert lost(marked(copy)) == {}


# Cells out of place


@pytest.mark.parametrize("pasted", [True, False])
@pytest.mark.slow
def test_a_leftover_old_answer_further_down_costs_nothing(pasted):
    copy = solved("hw3", ME)
    if pasted:
        paste(copy, "hw3-1b-answer", "hw3-2a-test", WRONG_LAYER)
    else:
        add(copy, "hw3-2a-test", WRONG_LAYER)
    work = marked(copy)
    assert work.autograded == 30 and not work.review and "earlier layer" in notes(work)


@pytest.mark.parametrize(
    ("after", "text", "mark"),
    [
        ("hw2-3b-test", "A = 8 / 45", None),
        ("hw2-3c-answer", "A, B = 8 / 45, 4 / 9", None),
        ("hw2-3b-test", "def overlap():\n    return 8 / 45", None),
        ("hw2-3b-test", "print(A, overlap())", 0),
        ("hw2-3b-test", "A, B = overlap(), 4 / 9", 0),
    ],
)
def test_an_answer_corrected_under_its_test_is_pending(after, text, mark):
    copy = solved("hw2", "s1", a3b="def overlap():\n    return 4 / 45\nA, B = overlap(), 4 / 9")
    work = marked(add(copy, after, text))
    shown = [cell.text for cell, _ in work.evidence("hw2-3b-test").own]
    assert lost(work) == {"3b": mark} and text in shown + stray(work, "hw2-3b-test")


def test_a_copy_is_told_from_its_original_without_cell_ids():
    copy = paste(solved("hw3", ME), "hw3-1b-answer", "hw3-numbers", WRONG_LAYER)
    for cell in copy["cells"]:
        del cell["id"]
    work = handed_in(copy)
    assert "f + 2 * q" in work.cells[work.position("hw3-1b-answer")].text


@pytest.mark.slow
def test_an_earlier_use_of_a_letter_is_no_rival_answer():
    copy = add(solved("hw2", ME, a3b="A, B = 4 / 45, 4 / 9"), "hw2-1a-test", "A = np.eye(3)")
    work = marked(copy)
    assert lost(work) == {"3b": 0} and "A factor of 2" in work.verdicts["hw2-3b-test"].remark


@pytest.mark.slow
def test_of_two_rival_answers_the_last_counts_and_both_are_shown():
    work = marked(paste(solved("hw3", ME), "hw3-1b-answer", "hw3-1b-answer", WRONG_LAYER))
    right, wrong = (cell.text for cell, _ in work.evidence("hw3-1b-test").own)
    assert lost(work) == {"1b": 0} and "f + 2 * q" in right and wrong == WRONG_LAYER


@pytest.mark.parametrize("after", ["hw2-3b", "hw2-3b-answer"])
@pytest.mark.parametrize(
    ("text", "loss"), [("A, B = 8/45, 4/9", {}), ("A, B = 1/9, 4/9", {"3b": 0})]
)
@pytest.mark.slow
def test_a_new_cell_beside_the_stub_is_the_answer(after, text, loss):
    copy = solved("hw2", ME, a3b=find(blank("hw2", ME), "hw2-3b-answer")["source"])
    assert lost(marked(add(copy, after, text))) == loss


@pytest.mark.parametrize(
    ("after", "text", "kind", "mark"),
    [
        ("hw2-hand-in", "A, B = 8 / 45, 4 / 9", "code", None),
        ("hw2-numbers", "A, B = 8 / 45, 4 / 9", "code", None),
        ("hw2-3b-answer", "I couldn't get this one.", "markdown", 0),
        ("hw2-title", "Part 3(b): 8/45 and 4/9.", "markdown", 0),
    ],
)
@pytest.mark.slow
def test_only_code_that_was_not_judged_holds_up_a_total_but_all_is_shown(after, text, kind, mark):
    copy = solved("hw2", ME, a3b=find(blank("hw2", ME), "hw2-3b-answer")["source"], a3c="")
    work = marked(add(copy, after, text, kind))
    assert lost(work) == {"3b": mark} and work.review == (mark is None)
    own = [cell.text for cell, _ in work.evidence("hw2-3b-test").own]
    assert text in own + stray(work, "hw2-3b-test")
    assert work.is_blank("hw2-3c-answer") == (after != "hw2-title")


@pytest.mark.slow
def test_an_answer_cell_turned_into_text_is_pending():
    copy = solved("hw3", ME)
    find(copy, "hw3-1b-answer")["cell_type"] = "markdown"
    work = marked(copy)
    assert lost(work) == {"1b": None} and "def layer" in work.evidence("hw3-1b-test").own[0][0].text


@pytest.mark.slow
def test_a_written_answer_away_from_its_question_is_shown():
    texts = ["Reflection changes the sign of the force.", "# " + "It is even in f. " * 4]
    copy = add(solved("hw2", ME, a1c="YOUR ANSWER HERE"), "hw2-hand-in", texts[0], "markdown")
    add(add(copy, "hw2-numbers", texts[1]), "hw2-numbers", "x = 1  # scratch")
    work = marked(append(copy, "hw2-1c", "Typed under the question."))
    assert not work.is_blank("hw2-1c-answer")
    assert stray(work, "hw2-1c-answer") == [*texts[::-1], "Typed under the question."]
    assert not stray(work, "hw2-3c-answer")


@pytest.mark.slow
def test_a_written_answer_in_the_cell_of_another_part_is_shown():
    copy = append(solved("hw2", ME, a1c=""), "hw2-1b-answer", "# 1c: it is parity.")
    paste(copy, "hw2-3c-answer", "hw2-title", "Reflection.")
    assert [text[-11:] for text in stray(marked(copy), "hw2-1c-answer")[:2]] == [
        " is parity.",
        "Reflection.",
    ]


@pytest.mark.slow
def test_a_mention_of_an_answered_part_flags_nothing():
    work = marked(add(solved("hw2", ME), "hw2-3a", "By parity (1c), n = 1.", "markdown"))
    assert (work.autograded, notes(work)) == (30, "")


@pytest.mark.parametrize("new_ids", [False, True])
def test_cells_are_known_by_the_id_in_their_metadata_alone(new_ids):
    copy = solved("hw2", ME)
    for i, cell in enumerate(copy["cells"]):
        cell["metadata"] = {"id": cell.pop("id")}
        cell |= {"id": f"new{i}"} if new_ids else {}
    assert handed_in(copy) == handed_in(solved("hw2", ME))


# What a person is shown


@pytest.mark.slow
def test_parts_fail_in_the_same_way_whatever_the_students_numbers():
    def verdict(student_id, factor):
        copy = slip(solved("hw1", student_id), "hw1-2a-answer", "2 * Lp_nm", f"{factor} * Lp_nm")
        return marked(copy).verdicts["hw1-2a-test"]

    one, same, other = verdict(ME, 0.5), verdict("cd5678", 0.5), verdict(ME, 1.5)
    assert one.remark == same.remark == other.remark and one.way == same.way != other.way
    assert one.detail != same.detail and one.detail.startswith("Found ")


@pytest.mark.slow
def test_the_lecturer_is_told_why_follow_through_gave_no_value():
    copy = slip(solved("hw2", ME, a2a=""), "hw2-3a-answer", "/ (gap_terms", "/ (gap")
    verdict = marked(copy).verdicts["hw2-3a-test"]
    assert (
        verdict.detail == "On top of the model answer to 2a: NameError: name 'gap' is not defined"
    )


@pytest.mark.slow
def test_a_part_is_shown_with_all_that_it_calls():
    work = marked(solved("hw3", ME, a2d="def slack(f, q):\n    return forward_level(0, f, q)"))
    calls = work.evidence("hw3-2d-test").calls
    assert [text.split("(")[0][4:] for text in calls] == [
        "layer",
        "times_X_squared",
        "forward_level",
    ]
    assert "# the potential is" in calls[0]


@pytest.mark.slow
def test_a_written_part_is_shown_with_the_output_that_its_rubric_refers_to():
    work = marked(solved("hw5", ME))
    (plot,) = (result for _, result in work.evidence("hw5-3c-answer").context)
    assert plot.images and "least worst" in plot.text
    assert "WLC6" in "".join(result.text for _, result in work.evidence("hw5-3d-answer").context)


@pytest.mark.slow
def test_what_a_cell_displayed_is_kept():
    shown = (
        "from IPython.display import *\ndisplay(Markdown('*Parity.*'), Image(b'\\xff\\xd8 ink'))"
    )
    copy = add(solved("hw2", ME, a1c=""), "hw2-1c-answer", shown)
    add(copy, "hw2-1c", "Image('my-desk/photo.png')")
    find(copy, f"added-{len(copy['cells']) - 1}")["outputs"] = [
        {"output_type": "execute_result", "data": PHOTO}
    ]
    saved, _, displayed = (result for _, result in marked(copy).evidence("hw2-1c-answer").own)
    assert saved.images == [PHOTO]
    assert displayed.text == "*Parity.*\n" and list(displayed.images[0]) == ["image/jpeg"]


@pytest.mark.slow
def test_a_cell_that_cannot_run_here_keeps_what_it_printed_for_the_student():
    copy = solved("hw2", ME, a3b="A, B = np.loadtxt('mine.txt')\nprint(A, B)")
    find(copy, "hw2-3b-answer")["outputs"] = [{"output_type": "stream", "text": ["0.178 0.444"]}]
    ((_, result),) = marked(copy).evidence("hw2-3b-test").own
    assert result.text == "Saved with the notebook:\n0.178 0.444"


def test_what_is_typed_or_pasted_into_the_sets_own_cells_is_kept():
    copy = append(solved("hw2", ME), "hw2-1c", "![](attachment:a.png)")
    find(copy, "hw2-1c")["attachments"] = {"a.png": PHOTO}
    question, test = handed_in(append(copy, "hw2-2a-test", "# This check is unfair.")).typed_over
    assert (question.images, test.text) == ([PHOTO], "# This check is unfair.")


# The ID


@pytest.mark.slow
def test_numbers_saved_under_another_id_are_pointed_out():
    copy = solved("hw1", ME, a2a="Lp_nm, mistaken_Lp_nm = 44.44, 88.88")
    for typed, noted in [("AB1234", False), ("ab1243", True)]:
        data = {"text/plain": [f"{{'student_id': '{typed}',\n", " 'contour_nm': 300.0}"]}
        find(copy, "hw1-numbers")["outputs"] = [{"output_type": "execute_result", "data": data}]
        work = marked(copy)
        assert work.review == ("numbers of another ID, ab1243" in notes(work)) == noted


@pytest.mark.slow
def test_a_partners_id_further_down_changes_nothing():
    text = 'STUDENT_ID = "cd5678"\nmine = my_numbers(STUDENT_ID, "hw3")'
    work = marked(add(solved("hw3", ME), "hw3-2c-test", text))
    assert (work.submission.student_id, work.autograded) == (ME, 30)
    assert work.review and "also gives the ID cd5678" in notes(work)


@pytest.mark.parametrize(
    "typed",
    [
        'STUDENT_ID: str = "ab1234"',
        'me = "ab1234"\nSTUDENT_ID = me',
        'STUDENT_ID = "AB1234".strip().lower()',
        'STUDENT_ID = "ab1234"; name = "Zoë"',
        'STUDENT_ID = ""\nSTUDENT_ID = "AB1234"',
        'STUDENT_ID = "ab1234"\nSTUDENT_ID = ""',
        'mine = my_numbers("ab1234", "hw2")',
    ],
)
def test_an_id_is_found_in_other_spellings(typed):
    copy = solved("hw2", "")
    find(copy, "hw2-id")["source"] = typed
    work = handed_in(copy)
    assert (work.student_id, work.notes) == (ME, [])


def test_an_id_is_found_in_a_copy_that_an_editor_has_changed():
    copy = solved("hw2", ME)
    find(copy, "hw2-id")["cell_type"] = "markdown"
    copy["metadata"]["wlc_teach"]["format"] = 1.0
    assert handed_in(copy).student_id == ME


@pytest.mark.slow
def test_a_missing_id_costs_only_the_parts_with_numbers_until_it_is_given():
    from wlc_teach.instructor.marking.marks import mark

    work = marked(solved("hw2", ""))
    assert lost(work) == {"2b": 0, "3a": 0} and work.review
    corrected = mark(handed_in(solved("hw2", ""), student_id=ME), 120)
    assert corrected.autograded == 30


# What the questions ask, whatever the visible checks of an earlier edition said


@pytest.mark.parametrize(
    ("part", "right", "typed", "loss"),
    [
        ("hw1-1a", "return np.exp", "import math\n    return math.exp", {"1a": 0}),
        ("hw1-1b", "np.cumsum(bends, axis=1)", "bends * np.arange(M) ** 0.5", {"1b": 0}),
        (
            "hw3-2d",
            "delta / 2 + mu * delta**2 / 2",
            "1 + (forward_level(0, f + 1, q) - forward_level(0, f - 1, q)) / 2",
            {},
        ),
        ("hw4-1c", "4.12", "4.116", {}),
        ("hw4-2a", "100)[0], states(f, 1, 100)", "10)[0], states(f, 1, 10)", {"2a": 0}),
        (
            "hw3-1a",
            "return -1 / (p + 1)",
            "import fractions\n    return fractions.Fraction(-1, p + 1)",
            {},
        ),
        ("hw2-3b", "8 / 45\n", "0.178\n", {}),
        ("hw2-3b", "8 / 45\n", "0.18\n", {"3b": 0}),
    ],
)
@pytest.mark.slow
def test_the_first_edition_is_held_to_what_its_questions_ask(part, right, typed, loss):
    copy = slip(first_edition(part[:3]), f"{part}-answer", right, typed)
    assert lost(marked(copy)) == loss


@pytest.mark.slow
def test_a_narrow_miss_scores_nothing_and_only_the_lecturer_sees_by_how_much():
    work = marked(solved("hw2", ME, a3b="A, B = 0.1789, 4 / 9"))
    verdict = work.verdicts["hw2-3b-test"]
    assert (lost(work), notes(work)) == ({"3b": 0}, "") and "0.17" not in verdict.remark
    assert verdict.detail == "Found 0.1789, where the test wants 0.1777778 ± 0.0005."


# Saved runs


@pytest.mark.slow
def test_a_saved_run_gives_the_same_marks_without_running(monkeypatch):
    from wlc_teach.instructor.marking import marks

    copy = solved("hw3", ME, a1b=WRONG_LAYER)
    work = marked(copy)
    saved = json.loads(json.dumps(work.run))
    monkeypatch.setattr(marks, "Session", None)
    assert marked(copy, saved=saved) == work

    late = json.loads(json.dumps(saved).replace('"timed_out": false', '"timed_out": true', 1))
    for options in [{"saved": saved, "timeout": 1e-6}, {"saved": late}, {"saved": [{"text": ""}]}]:
        with pytest.raises(TypeError, match="not callable"):  # it asked for a new run
            marked(copy, **options)


def test_the_fingerprint_follows_the_code_and_not_the_prose():
    from wlc_teach.instructor.marking.marks import fingerprint

    copies = [solved("hw2", ME), solved("hw2", "other"), solved("hw2", ME, a3b="A = B = 1")]
    names = [fingerprint(handed_in(copy)) for copy in copies]
    assert len(set(names)) == 3
    assert fingerprint(handed_in(solved("hw2", ME, a1c="Other words."))) == names[0]


def test_a_mended_hidden_test_is_run_afresh():
    from wlc_teach.instructor.marking.marks import fingerprint

    work = handed_in(solved("hw2", ME))
    source = deepcopy(work.homework.source)
    source["hw2-3b-test"].source = source["hw2-3b-test"].source.replace("3e-3", "4e-3")
    mended = replace(work, homework=replace(work.homework, source=source))
    assert fingerprint(mended) != fingerprint(work)
