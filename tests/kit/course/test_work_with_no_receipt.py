"""Right work that was never recorded is accepted if it reads in one way, and held otherwise."""

import json
from pathlib import Path

import pytest
from classroom import Classroom, cell, code_cell, own_exercises, run, type_answer

from capstruct_kit.course import grade

RELEASED = Path(__file__).parents[2] / "released/7baf818/class"


@pytest.fixture
def room(tmp_path):
    """A rate, three amounts, a choice and an essay."""
    return Classroom(tmp_path, sets=["circularity", own_exercises(tmp_path)])


def points(room, notebook):
    room.hand_in("007.ipynb", notebook)
    row = room.grade()["007"]
    return [row[f"q{number}"] for number in range(1, 7)]


def only(number, given):
    return [given if each == number else "0" for each in range(1, 7)]


def add_below(notebook, name, source, kind="markdown"):
    added = code_cell(source) | {"cell_type": kind}
    notebook["cells"].insert(notebook["cells"].index(cell(notebook, name)) + 1, added)


def append_to(notebook, name, text):
    cell(notebook, name)["source"] = "".join(cell(notebook, name)["source"]) + text


ESSAY = "Lenders fear default."
ESSAYS = {
    "in a cell below": lambda nb: add_below(nb, "answer-6", ESSAY),
    "in a raw cell above": lambda nb: add_below(nb, "question-6", ESSAY, "raw"),
    "in a comment": lambda nb: append_to(nb, "answer-6", f"\n# {ESSAY}"),
    "in the question": lambda nb: append_to(nb, "question-6", f"\n\n{ESSAY}"),
    "after 'see below'": lambda nb: [
        type_answer(nb, 6, "See below"),
        add_below(nb, "answer-6", ESSAY),
    ],
}


@pytest.mark.parametrize("place", ESSAYS)
@pytest.mark.parametrize("keeps_ids", [True, False])
def test_an_essay_reaches_the_teacher_wherever_it_is(room, place, keeps_ids):
    notebook = room.shared("007")
    ESSAYS[place](notebook)
    for each in run(notebook)["cells"] * (not keeps_ids):
        each.update(id="x", metadata={})
    assert points(room, notebook) == only(6, "")
    assert ESSAY in room.page("written.html")


@pytest.mark.parametrize("place", ["title", "status", "another file"])
def test_text_under_no_question_holds_whatever_is_unanswered(room, place):
    notebook = room.typed("007")
    cell(notebook, "answer-6")["source"] = cell(room.blank("007"), "answer-6")["source"]
    if place == "another file":
        room.hand_in("007 essay.docx", b"PK")
    else:
        add_below(notebook, place, ESSAY)
    assert points(room, run(notebook)) == ["2", "2", "2", "2", "1", ""]


@pytest.mark.parametrize(
    ("working", "earned"),
    [
        ("print({right})", "2"),
        ("print('VL at date 0:', round({right}, 2))", "2"),
        ("print({right} + 1)", ""),
        ("print([1.5, {right}, 7.5])", ""),
        ("value = {right}", ""),
        ("# I get {right}", ""),
    ],
)
def test_working_with_no_answer(room, working, earned):
    notebook = room.blank("007")
    cell(notebook, "working-2")["source"] = working.format(right=room.questions["007"][1].answer)
    assert points(room, run(notebook)) == only(2, earned)


def test_working_under_another_heading_is_known_by_its_inputs(room):
    notebook = room.blank("007")
    add_below(notebook, "title", "loan = q3_leverage * 600", "code")
    assert points(room, notebook) == only(3, "")


@pytest.mark.parametrize("is_run", [True, False])
def test_answers_that_are_not_python(room, is_run):
    rate, first, second, third, letter, _ = (q.answer for q in room.questions["007"])
    notebook = room.blank("007")
    amounts = [f"{first:.2f} €", f"{second:.3f}", f"{third:.2f}"]
    for number, text in enumerate([f"{rate:.2%}", *(a.replace(".", ",") for a in amounts)], 1):
        type_answer(notebook, number, text)
    cell(notebook, "answer-5")["source"] = f"worksheet.answer(5, {letter})"
    assert points(room, run(notebook) if is_run else notebook) == ["2", "2", "2", "2", "1", "0"]


@pytest.mark.parametrize("source", ["worksheet.answer(2, ...)\n{}", "answer = {}"])
def test_a_right_answer_left_loose_in_its_answer_cell(room, source):
    notebook = room.blank("007")
    cell(notebook, "answer-2")["source"] = source.format(room.questions["007"][1].answer)
    cell(notebook, "answer-5")["source"] = f"answer = {room.questions['007'][4].answer!r}"
    assert points(room, run(notebook)) == ["0", "2", "0", "0", "1", "0"]


def test_an_option_given_in_words(room):
    notebook = room.blank("007")
    type_answer(notebook, 5, "The state")
    assert points(room, run(notebook)) == only(5, "1")


@pytest.mark.parametrize(
    ("recorded", "retyped", "earned"),
    [
        ("{x}", "{x}/100", "2"),
        ("{x}", "{x} * 0.01", "2"),
        ("{x}", "{x}/10", ""),
        ("w", "w / 100", "2"),
    ],
)
def test_an_answer_put_right_and_not_run_again(room, recorded, retyped, earned):
    notebook, x = room.blank("007"), round(100 * room.questions["007"][0].answer, 3)
    cell(notebook, "working-1")["source"] = f"w = {x}"
    type_answer(notebook, 1, recorded.format(x=x))
    cell(run(notebook), "answer-1")["source"] = f"worksheet.answer(1, {retyped.format(x=x)})"
    assert points(room, notebook) == only(1, earned)


def test_two_answers_left_unrun_are_not_two_chances(room):
    notebook, question = room.blank("007"), room.questions["007"][4]
    type_answer(notebook, 5, question.mistakes[0].value)
    add_below(notebook, "answer-5", f'worksheet.answer(5, "{question.answer}")', "code")
    assert points(room, notebook) == only(5, "")


@pytest.mark.parametrize("typed", ["9**9**9", "1/0", "(" * 150 + "1", "1e999-1e999", "()"])
def test_arithmetic_that_gives_no_number_is_held(room, typed):
    notebook = room.blank("007")
    type_answer(notebook, 2, typed)
    assert points(room, notebook) == only(2, "")


def test_a_wrong_answer_left_unrun_is_marked_unless_an_earlier_release_held_it(room, tmp_path):
    notebook = room.blank("007")
    type_answer(notebook, 2, "1,5")
    assert points(room, notebook) == only(2, "0")
    notebook = json.loads((RELEASED / "handed-in/007.ipynb").read_bytes())
    cell(notebook, "status")["outputs"] = []
    cell(notebook, "answer-2").update(source="worksheet.answer(2, 1,5)", outputs=[])
    room.hand_in("007.ipynb", notebook)
    report = grade(RELEASED, room.inbox, tmp_path / "old")
    assert report.marks["007"].outcomes[1].is_held
    assert report.key.title == "circularity, week3"


def test_a_classmates_answers_are_held_and_only_the_teacher_is_told_whose(room):
    room.hand_in("007.ipynb", run(room.typed("008", room.blank("007"))))
    row = room.grade()["007"]
    assert [row[f"q{number}"] for number in range(1, 5)] == [""] * 4
    assert "right answer for the numbers of 008" in room.page("overrides.csv")
    assert "008" not in room.page("feedback/007.html").partition("<body>")[2]


def test_in_a_large_class_a_wrong_rate_often_fits_somebody_and_is_not_held(tmp_path):
    room = Classroom(tmp_path, "id,name\n" + "".join(f"s{n},A\n" for n in range(80)))
    notebook = room.blank("s0")
    type_answer(notebook, 1, round(room.questions["s1"][0].answer, 4))
    room.hand_in("s0.ipynb", run(notebook))
    assert room.grade()["s0"]["score"] == "0"


@pytest.mark.parametrize("is_run", [True, False])
@pytest.mark.parametrize(("error", "earned"), [(0, "2"), (0.03, "0")])
def test_a_percentage_with_no_sign_is_held_to_the_same_tolerance(room, is_run, error, earned):
    notebook, rate = room.blank("007"), room.questions["007"][0]
    type_answer(notebook, 1, f"{100 * rate.answer + error:.2f}")
    assert points(room, run(notebook) if is_run else notebook) == only(1, earned)


@pytest.mark.parametrize(
    ("text", "place", "earned"),
    [
        ("Answer: {right}", "answer-5", "1"),
        ("**{right}**", "answer-5", "1"),
        ("Answer: {wrong}", "answer-5", ""),
        ("{right}\n\n{wrong}", "answer-5", ""),
        ("{right} or {wrong}", "answer-5", ""),
        ("Answer: {right}", "status", ""),
    ],
)
def test_a_letter_in_a_text_cell(room, text, place, earned):
    notebook, question = room.shared("007"), room.questions["007"][4]
    add_below(notebook, place, text.format(right=question.answer, wrong=question.mistakes[0].value))
    assert points(room, run(notebook))[4] == earned
    assert question.options[-1] not in room.page("overrides.csv").partition("The answer is")[0]


@pytest.mark.parametrize(
    ("working", "answer", "earned"),
    [
        ("print('PV 61.25, VL', {right})", "...", "2"),
        ("print('VL', {right}, 'PV 61.25')", "...", ""),
        ("value = {right}", "f'{value:.2f} million'", "2"),
        ("value = {right} + 1", "f'{value:.2f} million'", ""),
    ],
)
def test_a_result_among_words(room, working, answer, earned):
    notebook = room.shared("007")
    cell(notebook, "working-2")["source"] = working.format(right=room.questions["007"][1].answer)
    type_answer(notebook, 2, answer)
    assert points(room, run(notebook)) == only(2, earned)


def test_cleared_outputs_are_one_decision_and_none_if_every_answer_can_be_read(room):
    typed, named = room.typed("007"), room.blank("008")
    for number in range(1, 5):
        type_answer(named, number, "result")
    room.hand_in("007.ipynb", typed)
    room.hand_in("008.ipynb", named)
    marks = room.grade()
    assert [line[:2] for line in room.table("overrides.csv")[1:]] == [
        ["007", "6"],
        ["008", "total"],
    ]
    assert ["no outputs" in marks[id]["reason"] for id in ("007", "008")] == [False, True]


def test_work_under_a_classmates_id_comes_with_what_it_earns(room):
    room.hand_in("007.ipynb", run(room.typed("008", room.shared("008"))))
    assert "On those numbers it earns 9," in room.grade()["007"]["reason"]
    assert "earns" not in room.page("feedback/007.html")
