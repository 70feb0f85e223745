"""Right work that is rounded, rescaled or misfiled is held, and a real mistake is not."""

import pytest
from classroom import Classroom, cell, run, type_answer

from capstruct_kit.cli import main

EXERCISES = """
from capstruct_kit.course import Problem, Slip, exercise

@exercise("A value", points=2)
def a_value(draw):
    slips = {Slip("Close", "No."): 4756.5, Slip("Far", "No."): 3000.5}
    return Problem("Value it.", 4753.276, ["So."], slips)

@exercise("A rate", points=2, unit="rate")
def a_rate(draw):
    return Problem("Find it.", 0.10268, ["So."], {})

@exercise("A loss", points=2)
def a_loss(draw):
    return Problem("Find it.", -57.876, ["So."], {})

@exercise("A gain", points=2)
def a_gain(draw):
    return Problem("Find it.", 12.345, ["So."], {Slip("The wrong sign", "No."): -12.345})
"""
ROUNDED = [
    (1, "4753.3"),
    (1, "4753.2"),  # cut off
    (1, "4750"),
    (1, "4800"),
    (1, "4751.94"),  # rounded on the way
    (2, "0.103"),
    (2, "10.3"),
    (2, "10"),
    (2, "'10.2%'"),
    (3, "-57.9"),
    (3, "-57"),
]
RESCALED = [
    (1, "4753276"),
    (1, "4.753e9"),
    (1, "4.75"),
    (2, "1027"),
    (2, "'0.1027%'"),
    (3, "57.88"),
]
WRONG = [
    (1, "4756.5"),
    (1, "5400"),
    (1, "4241"),
    (2, "0.12"),
    (3, "0"),
    (4, "-12.345"),
]


@pytest.fixture
def room(tmp_path):
    (tmp_path / "own.py").write_text(EXERCISES, encoding="utf-8")
    return Classroom(tmp_path, "id,name\n007,A\n", sets=str(tmp_path / "own.py"))


def answering(room, answers, version=3):
    notebook = room.blank("007")
    notebook["metadata"]["capstruct"]["version"] = version
    for number, text in answers.items():
        type_answer(notebook, number, text)
    room.hand_in("007.ipynb", run(notebook))
    return notebook


def points(room, **options):
    row = room.grade(**options)["007"]
    return [row[f"q{number}"] for number in range(1, 5)]


@pytest.mark.parametrize(("number", "text"), ROUNDED)
def test_a_rounding_is_held_until_partial_credit_settles_it(room, number, text):
    answering(room, {number: text})
    assert points(room)[number - 1] == ""
    assert room.grade(partial_credit=0.5)["007"]["score"] == "1"
    assert "Likely mistake: Rounded too far." in room.page("feedback/007.html")


@pytest.mark.parametrize(
    ("line", "score"), [("007,2,0,", "0"), ("*,2,2,", "2"), ("7,total,1,", "1")]
)
def test_a_rounding_that_the_teacher_decides_is_still_named(room, line, score):
    answering(room, {2: "10.3"})
    room.grade()
    assert room.table("overrides.csv")[1][6].endswith("Recorded: 10.300%. The answer is 10.268%.")
    assert room.grade(overrides=room.decide(line))["007"]["score"] == score
    assert "Likely mistake: Rounded too far." in room.page("feedback/007.html")


def test_the_teacher_is_told_how_to_settle_every_rounding(room, capsys):
    answering(room, {1: "4753"})
    command = ["grade", str(room.set), str(room.inbox), "--out", str(room.out)]
    main(command)
    assert "--partial-credit 0.5 pays named mistakes" in capsys.readouterr().out
    main([*command, "--partial-credit", "0.5"])
    assert "rounding" not in capsys.readouterr().out


def test_an_earlier_notebook_gets_only_the_partial_credit_that_its_release_gave(room):
    answering(room, {1: "4753.3", 3: "-57.8"}, version=2)
    assert points(room, partial_credit=0.5) == ["1", "0", "", "0"]


@pytest.mark.parametrize(("number", "text"), RESCALED)
def test_another_sign_or_unit_is_left_to_the_teacher(room, number, text):
    answering(room, {number: text})
    assert points(room, partial_credit=0.5)[number - 1] == ""
    assert "another sign or in other units" in room.page("overrides.csv")


@pytest.mark.parametrize(
    ("number", "text"), [(1, "4741"), (1, "4756"), (2, "0.1039"), (3, "-61.7")]
)
def test_a_near_miss_is_held_whatever_the_partial_credit(room, number, text):
    answering(room, {number: text})
    assert points(room)[number - 1] == points(room, partial_credit=0.5)[number - 1] == ""
    assert "a near miss" in room.page("summary.html")


def test_a_wrong_number_that_the_teacher_pays_is_not_called_wrong(room):
    answering(room, {1: "5400"})
    room.grade(overrides=room.decide("007,1,2,Right method"))
    page = room.page("feedback/007.html")
    assert ("Marked by your teacher" in page, "Wrong, by" in page) == (True, False)


@pytest.mark.parametrize(("number", "text"), [*WRONG, (2, "1e308")])
def test_a_wrong_number_is_not_held(room, number, text):
    answering(room, {number: text})
    assert room.grade()["007"]["score"] == "0"


@pytest.mark.parametrize(
    ("answers", "earned"),
    [
        ({1: -57.876, 3: 4753.276}, ["2", "0", "2", "0"]),
        ({1: 1234.5, 3: 4753.276}, ["", "0", "0", "0"]),
        ({3: 12.345}, ["0", "0", "0", ""]),
    ],
)
def test_a_right_answer_under_another_number_is_held_unless_swapped(room, answers, earned):
    answering(room, answers)
    assert points(room) == earned


def test_a_right_result_that_was_printed_and_then_miscopied_is_held(room):
    notebook = answering(room, {1: "7453.276"})
    assert points(room)[0] == "0"
    cell(notebook, "working-1")["source"] = "print('Value:', 9506.552 / 2)"
    room.hand_in("007.ipynb", run(notebook))
    assert points(room)[0] == ""
    assert "Value: 4753.276" in room.page("overrides.csv")
