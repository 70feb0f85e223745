"""Overrides, partial credit, scaling, late work, and what goes back to the course sites."""

import json
import re
import zipfile

import nbformat
import pytest
from classroom import Classroom, cell, own_exercises, run, type_answer
from test_rosters_and_keys import CANVAS, MOODLE

from capstruct_kit.cli import main
from capstruct_kit.course import assign
from capstruct_lib import InputError


@pytest.fixture
def room(tmp_path):
    """007 left question 2 unrun, 008 made two named mistakes, and 0090 sent nothing."""
    room = Classroom(tmp_path)
    unrun = room.typed("007")
    cell(unrun, "answer-2")["source"] = "worksheet.answer(2, my_result)"
    room.hand_in("007.ipynb", run(unrun, "answer-1", "answer-3"))
    first, second, third = room.questions["008"]
    notebook = room.blank("008")
    for number, value in enumerate(
        [first.mistakes[0].value, second.mistakes[0].value, third.answer], 1
    ):
        type_answer(notebook, number, value)
    room.hand_in("008.ipynb", run(notebook))
    return room


def scores(marks):
    return [row["score"] for row in marks.values()]


def entries(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_overrides_settle_reviews_reach_everything_and_survive_regrading(room):
    file = room.decide(
        '007,2,1.5,"Right, but <not> run"', "008,q1,1,", "008,3,,Neat", "0090,total,5,"
    )
    first = room.grade(overrides=file, gradebooks=["canvas", "moodle"])
    assert room.grade() == first
    assert scores(first) == ["5.5", "3", "5"]
    assert [row["overridden"] for row in first.values()] == ["q2", "q1", "total"]
    for gradebook in ("canvas.csv", "moodle.csv"):
        assert [row[-1] for row in room.table(gradebook)[-3:]] == ["5.5", "3", "5"]
    assert "Right, but &lt;not&gt; run" in room.page("feedback/007.html")
    assert "Score: 5.5 of 6" in room.page("feedback/007.html")
    assert "Points: 1 of 2, set by your teacher" in room.page("feedback/008.html")
    assert "Neat" in room.page("feedback/008.html")

    room.decide("007,2,2,")
    assert scores(room.grade()) == ["6", "2", ""]
    file.unlink()
    with pytest.raises(InputError, match=r"decisions\.csv"):
        room.grade()
    assert scores(room.grade(overrides="")) == ["", "2", ""]


def test_the_list_of_open_decisions_is_filled_in_a_spreadsheet_and_left_as_it_is(room, tmp_path):
    room.grade()
    _, line = room.table("overrides.csv")
    assert line[:5] == ["007", "2", "", "", "2"]
    assert "Typed: my_result." in line[6]
    saved = "id;question;points;comment\r\n7;2;1,5;Señal\r\n".encode("utf-8-sig")
    (room.out / "overrides.csv").write_bytes(saved)
    assert scores(room.grade()) == ["5.5", "2", ""]
    assert scores(room.grade(overrides=room.decide("007,2,0,"))) == ["4", "2", ""]
    assert (room.out / "overrides.csv").read_bytes() == saved

    room.set = tmp_path / "week3"
    assign(tmp_path / "roster.csv", "circularity", "another seed", room.set)
    with pytest.raises(InputError, match="another assignment"):
        room.grade()


def test_work_that_cannot_be_read_is_graded_once_every_question_has_points(room):
    room.hand_in("0090.pdf", b"%PDF")
    row = room.grade(overrides=room.decide("0090,1,2,", "0090,2,1,"))["0090"]
    assert (row["status"], row["q2"], row["q3"]) == ("review", "1", "")
    assert "yet for question 3" in row["reason"]
    assert "Worked solution" not in room.page("feedback/0090.html")
    row = room.grade(overrides=room.decide("0090,1,2,", "0090,2,1,", "0090,3,0,"))["0090"]
    assert (row["status"], row["score"]) == ("graded", "3")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["009,1,2,"], "line 2: '009' is not the id"),
        ([",1,2,"], "is not the id"),
        (["007,4,2,"], "no question '4'"),
        (["007,,2,"], "no question ''"),
        (["007,1,20,"], "from 0 to 2"),
        (["007,1,-1,"], "from 0 to 2"),
        (["007,1,50%,"], "from 0 to 2"),
        (["007,total,nan,"], "from 0 to 6"),
        (["007,1,1,5"], "decimal point"),
        (["007,1,1,Good, but late"], "quotation marks"),
        (["007,1,1,", "7,1,2,"], "lines 2 and 3"),
        (['007,1,1,"Good', "008,1,1,"], "never closed"),
    ],
)
def test_a_bad_override_is_refused_before_anything_is_written(room, lines, message):
    with pytest.raises(InputError, match=message):
        room.grade(overrides=room.decide(*lines))
    assert not room.out.exists()


def test_partial_credit_and_scaling_are_kept_and_score_stays_unscaled(room):
    assert room.grade()["008"]["score"] == "2"
    room.grade(partial_credit=0.25, out_of=20, gradebooks=["canvas", "moodle"])
    row = room.grade()["008"]
    assert [row[c] for c in ("q1", "q2", "score", "total", "scaled")] == [
        "0.5",
        "0.5",
        "3",
        "6",
        "10",
    ]
    assert [line[-1] for line in room.table("canvas.csv")[1:]] == ["20", "10"]
    assert room.table("moodle.csv")[1][-1] == "10"
    assert "10 of 20 in the gradebook" in room.page("feedback/008.html")
    assert room.grade(partial_credit=0)["008"]["score"] == "2"


@pytest.mark.parametrize("option", [{"partial_credit": 50}, {"out_of": 0}, {"due": "31/1/2027"}])
def test_a_bad_option_is_refused(room, option):
    with pytest.raises(InputError):
        room.grade(**option)
    assert not room.out.exists()


def test_options_from_a_later_release_are_refused(room):
    room.grade()
    path = room.out / "options.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"version": 2}))
    with pytest.raises(InputError, match="later release"):
        room.grade()


def test_a_wrong_option_earns_no_partial_credit_and_written_answers_take_overrides(tmp_path):
    room = Classroom(tmp_path, sets=own_exercises(tmp_path))
    notebook, wrong = room.blank("007"), room.questions["007"][1].mistakes[0]
    type_answer(notebook, 2, wrong.value)
    type_answer(notebook, 3, "Because of default.")
    room.hand_in("007.ipynb", run(notebook))
    row = room.grade(partial_credit=0.5, overrides=room.decide("007,3,2.5,Say more"))["007"]
    assert (row["q2"], row["score"]) == ("0", "2.5")
    for text in (wrong.advice, "Because of default.", "Say more", "Default is costly."):
        assert text in room.page("feedback/007.html")


def test_late_work_is_flagged_and_loses_nothing(room):
    (room.inbox / "008.ipynb").rename(room.inbox / "twostudent_LATE_5102_77_work.ipynb")
    marks = room.grade(due="2999-01-01")
    assert [row["late"] for row in marks.values()] == ["", "late", ""]
    assert marks["008"]["score"] == "2"
    marks = room.grade(due="2020-01-01 17:00-05:00")
    assert [row["late"] for row in marks.values()] == ["late", "late", ""]


def test_the_command_prints_the_total_and_what_is_in_force(room, capsys):
    command = ["grade", str(room.set), str(room.inbox), "--out", str(room.out), "--moodle"]
    assert main(command) == 0
    assert "is not out of 6, grade again with --out-of" in capsys.readouterr().out
    options = ["--partial-credit", "50%", "--out-of", "100", "--overrides", room.decide("7,2,2,")]
    assert main([*command, *map(str, options)]) == 0
    told = "out of 6. The gradebooks' are scaled to 100. A named mistake earns 50%. Marks that you"
    assert told in capsys.readouterr().out
    assert [line[-1] for line in room.table("moodle.csv")[1:]] == ["100", "66.67"]


def test_no_page_shows_another_students_id(room):
    room.hand_in("007/from 008.ipynb", room.solved("008"))
    room.hand_in("0090/008.ipynb", room.solved("008"))
    room.grade()
    for student in ("007", "0090"):
        body = room.page(f"feedback/{student}.html").partition("<body>")[2]
        assert re.findall(r"00\d+", body) == [student]


def test_solutions_are_unfolded_so_that_they_print(room):
    room.grade()
    assert re.findall("<details[^>]*>", room.page("feedback/008.html")) == ["<details open>"] * 3


def test_moodle_gets_no_id_column_with_a_gap(tmp_path):
    with pytest.warns(UserWarning, match="ID number"):
        room = Classroom(tmp_path, MOODLE.replace("008", ""))
    room.grade(room.set / "students", gradebooks=["moodle"])
    assert [row[0] for row in room.table("moodle.csv")] == [
        "Email address",
        "one@example.org",
        "two@example.org",
    ]


def test_moodles_zip_is_named_after_its_download(tmp_path):
    room = Classroom(tmp_path, MOODLE)
    room.hand_in("Student One_41_assignsubmission_file/work.ipynb", room.solved("007"))
    room.hand_in("Student Two_42_assignsubmission_file_my_work.ipynb", room.blank("008"))
    room.grade(gradebooks=["moodle", "canvas"])
    returned = entries(room.out / "moodle-feedback.zip")
    assert returned == {
        "Student One_41_assignsubmission_file_feedback.html": room.page("feedback/007.html"),
        "Student Two_42_assignsubmission_file_feedback.html": room.page("feedback/008.html"),
    }
    assert not (room.out / "canvas-feedback.zip").exists()


def test_canvas_returns_a_file_under_its_own_name_so_feedback_is_a_notebook(tmp_path):
    room = Classroom(tmp_path, CANVAS)
    room.hand_in("onestudent_LATE_5101_900_week_2_3_x.ipynb", room.solved("5101"))
    room.hand_in("onestudent_LATE_5101_899_notes.pdf", b"%PDF")
    room.hand_in("twostudent_5102_901_work.pdf", b"%PDF")
    with pytest.warns(UserWarning, match="leaves out 5102"):
        room.grade(gradebooks=["canvas"])
    [(name, text)] = entries(room.out / "canvas-feedback.zip").items()
    assert name == "onestudent_LATE_5101_900_week_2_3_x.ipynb"
    notebook = nbformat.reads(text, as_version=4)
    nbformat.validate(notebook)
    assert "Score: 6 of 6" in notebook.cells[0].source


def test_feedback_is_not_returned_to_someone_who_sent_anothers_notebook(tmp_path):
    room = Classroom(tmp_path)  # a plain roster, which cannot tell whose Canvas number is whose
    room.hand_in("a_5101_900_work.ipynb", room.solved("007"))
    room.hand_in("b_5102_901_work.ipynb", room.solved("007"))
    room.hand_in("c_5103_902_work.ipynb", room.solved("0090"))
    with pytest.warns(UserWarning, match="leaves out 007"):
        room.grade(gradebooks=["canvas"])
    assert list(entries(room.out / "canvas-feedback.zip")) == ["c_5103_902_work.ipynb"]


def fill_in(room, old, new):
    text = room.page("overrides.csv")
    assert old in text
    (room.out / "overrides.csv").write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize("graded_between", [True, False])
@pytest.mark.parametrize("in_own_file", [True, False])
def test_a_total_given_for_a_pdf_lapses_when_the_notebook_arrives(
    room, graded_between, in_own_file
):
    room.hand_in("0090.pdf", b"%PDF")
    room.grade()
    options = {"overrides": room.decide("0090,total,0,")} if in_own_file else {}
    if not in_own_file:
        fill_in(room, "0090,total,,", "0090,total,0,")
    if graded_between:
        assert room.grade(**options)["0090"]["score"] == "0"
    room.hand_in("0090.ipynb", room.solved("0090"))
    assert room.grade(**options)["0090"]["score"] == "6"
    assert "since you decided total: 0" in room.page("summary.html")
    assert room.grade()["0090"]["score"] == "6"
    # The teacher can decide the same again, on the new work.
    if in_own_file:
        room.decide("0090,total,0,Too late")
    else:
        assert "0090,total,0," in room.page("overrides-earlier-1.csv")
        fill_in(room, "why\n", "why\n0090,total,0,\n")
    assert room.grade()["0090"]["score"] == "0"


def test_a_decision_on_an_answer_lasts_as_long_as_that_answer(tmp_path):
    room = Classroom(tmp_path, sets=own_exercises(tmp_path))
    room.hand_in("007.ipynb", room.solved("007"))
    room.grade()
    fill_in(room, "007,3,,", "007,3,2.5,'- thin")
    room.hand_in("007.ipynb", room.solved("007"))  # other receipts, and the same essay
    room.hand_in("008.ipynb", room.solved("008"))
    assert scores(room.grade()) == ["5.5", "", ""]
    lines = [line[:4] for line in room.table("overrides.csv")[1:]]
    assert lines == [["008", "3", "", ""], ["007", "3", "2.5", "'- thin"]]
    assert "<em>- thin" in room.page("feedback/007.html")

    (tmp_path / "empty").mkdir()
    room.grade(tmp_path / "empty")
    assert scores(room.grade()) == ["5.5", "", ""]

    notebook = room.blank("007")
    type_answer(notebook, 3, "Second thoughts.")
    room.hand_in("007.ipynb", run(notebook))
    assert room.grade()["007"]["status"] == "review"
    assert ["007", "3", "", ""] in [line[:4] for line in room.table("overrides.csv")]


def test_a_record_of_decisions_from_a_later_release_is_refused(room):
    room.grade()
    path = room.out / "decided.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"version": 2}))
    with pytest.raises(InputError, match="later release"):
        room.grade()


def test_one_line_decides_a_question_for_the_whole_class(room):
    marks = room.grade(
        overrides=room.decide("*,2,2,Badly worded", "*,1,1,", "007,1,2,", "008,1,,Hm")
    )
    assert [(row["q1"], row["q2"]) for row in marks.values()] == [("2", "2"), ("1", "2"), ("", "")]
    assert [row["status"] for row in marks.values()] == ["graded", "graded", "missing"]
    assert "Badly worded" in room.page("feedback/008.html")
    with pytest.raises(InputError, match="line 2: the whole class cannot have one total"):
        room.grade(overrides=room.decide("*,total,6,"))
