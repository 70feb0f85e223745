"""The teacher's commands: sets, assign, grade and otter."""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from capstruct_lib.tables.languages import LANGUAGES


def register(subparsers: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return subparsers.add_parser(name, help=summary, description=f"{summary.capitalize()}.")

    sets = command("sets", "list the exercise sets, or print one with its solutions")
    sets.add_argument(
        "name", nargs="?", metavar="NAME", help="a set, exercise, or file of them to print"
    )
    sets.set_defaults(run=_sets)

    assign = command("assign", "write one notebook for the class, and a private key")
    assign.add_argument(
        "roster", type=Path, metavar="ROSTER", help="CSV with id and name, or from Canvas or Moodle"
    )
    _add_work_options(assign)
    add_title_and_language(assign)
    assign.add_argument("--id-column", metavar="HEADING", help="the roster's column of ids")
    assign.add_argument("--encoding", metavar="NAME", help="the roster's encoding, such as cp1250")
    assign.set_defaults(run=_assign)

    grade = command("grade", "mark a folder or zip of notebooks, without running them")
    grade.add_argument("assignment", type=Path, metavar="DIR", help="the folder that assign wrote")
    grade.add_argument("submissions", type=Path, metavar="SUBMISSIONS", help="a folder or a zip")
    grade.add_argument("--out", type=Path, required=True, help="the folder for marks and feedback")
    for name in ("canvas", "moodle"):
        grade.add_argument(
            f"--{name}",
            action="append_const",
            const=name,
            dest="gradebooks",
            help=f"also write {name}.csv and a zip of feedback, for {name.capitalize()}",
        )
    grade.add_argument(
        "--overrides", type=Path, metavar="FILE", help="your own marks: id,question,points,comment"
    )
    grade.add_argument(
        "--partial-credit",
        type=_number,
        metavar="SHARE",
        help="what a named mistake earns, such as 0.5",
    )
    grade.add_argument(
        "--out-of", type=_number, metavar="POINTS", help="scale the gradebooks to this maximum"
    )
    grade.add_argument(
        "--due", metavar="TIME", help='flag answers recorded after this, as in "2027-01-31 17:00"'
    )
    grade.set_defaults(run=_grade)

    otter = command("otter", "export a set as an otter-grader assignment")
    _add_work_options(otter)
    otter.set_defaults(run=_otter)


def add_selection(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        required=True,
        dest="sets",
        metavar="NAME",
        help="a set or exercise from `capstruct sets`, or your .py or .toml file; may be repeated",
    )
    parser.add_argument(
        "--seed", required=True, metavar="WORDS", help="private text that decides the numbers"
    )
    parser.add_argument(
        "--book",
        default="",
        metavar="URL",
        help="the online book's address, for links to it and to install the library in Colab",
    )


def add_title_and_language(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--title", metavar="TEXT", help="what students and gradebooks call it")
    parser.add_argument("--lang", choices=LANGUAGES, default="en", help="of what students see")


def _add_work_options(parser: argparse.ArgumentParser) -> None:
    add_selection(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="a new folder")


def print_weaknesses(names: list[str]) -> None:
    from ..course.bank import selected
    from ..course.questions.guessing import weaknesses

    for note in weaknesses(selected(names)):
        print(f"Note: {note}", file=sys.stderr)


def _number(text: str) -> float:
    from ..course.questions.answers import as_number

    try:
        return as_number(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from error


@contextmanager
def printing_notes() -> Iterator[None]:
    """Print the library's warnings as plain notes."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", UserWarning)
        yield
    for note in dict.fromkeys(str(note.message) for note in notes):
        print(f"Note: {note}", file=sys.stderr)


def _sets(args: argparse.Namespace) -> int:
    from ..course import SETS
    from ..course.bank import exercises_in
    from ..course.self_study import practice_of

    if args.name:
        print(practice_of([args.name]))
        print_weaknesses([args.name])
        return 0
    for name in SETS:
        exercises = exercises_in(name)
        print(f"{name} ({sum(exercise.points for exercise in exercises)} points)")
        for number, exercise in enumerate(exercises, 1):
            print(f"  {number}. {exercise.title} ({exercise.points}): {exercise.name}")
    return 0


def _assign(args: argparse.Namespace) -> int:
    from ..course.assigning import CLASS_NOTEBOOK, STUDENTS_FOLDER, assign
    from ..course.setting.key import KEY_FILE, read_key

    options = {
        name: vars(args)[name] for name in ("id_column", "encoding", "book", "title", "lang")
    }
    with printing_notes():
        assign(args.roster, args.sets, args.seed, args.out, **options)
    key = read_key(args.out)
    last = key.sheets[-1].student
    print(f'"{key.title}" is out of {key.points} points. Students: {len(key.sheets)}.')
    print(f"Hand out to everyone: {args.out / CLASS_NOTEBOOK}")
    ids = " or ".join(sorted({value for _, value in last.identifiers}))
    print(f"Each student types their id in it. For {last.name}, that is {ids}.")
    print(f"Or give each their own file, from {args.out / STUDENTS_FOLDER}")
    print(f"Keep private, for marking: {args.out / KEY_FILE}")
    if not args.book:
        print("With no --book, students on Colab can record answers but will not have the library.")
    print_weaknesses(key.sets)
    return 0


def _grade(args: argparse.Namespace) -> int:
    from ..course.grading import FEEDBACK_ZIP, MARKS_FILE, OVERRIDES_FILE, SUMMARY_FILE, grade
    from ..course.marking.summary import WRITTEN_FILE

    gradebooks = args.gradebooks or []
    options = {name: vars(args)[name] for name in ("overrides", "partial_credit", "out_of", "due")}
    with printing_notes():
        report = grade(
            args.assignment, args.submissions, args.out, gradebooks=gradebooks, **options
        )
    print(f"{report.tally}. {report.terms}")
    for sentence in report.set_aside:
        print(f"Set aside: {sentence}")
    waiting = report.with_status("review")
    for mark in waiting:
        if not mark.is_routine:
            print(f"Review {mark.sheet.student.id}: {mark.reason}")
    if written := sum(o.is_held and not o.doubt for mark in waiting for o in mark.outcomes):
        print(f"Written answers to mark: {written}, in {args.out / WRITTEN_FILE}")
    if waiting:
        print(f"To settle these, give points in {args.out / OVERRIDES_FILE} and grade again.")
    if late := [id for id, mark in report.marks.items() if mark.late]:
        print(f"Late, and marked with no penalty: {', '.join(late)}")
    for name in report.unmatched:
        print(f"Matches no student: {name}")
    print(f"Marks: {args.out / MARKS_FILE}")
    print(f"Summary, with links to the feedback: {args.out / SUMMARY_FILE}")
    for name in gradebooks:
        site, archive = name.capitalize(), args.out / FEEDBACK_ZIP.format(name)
        print(f"For {site}, graded students only: {args.out / name}.csv")
        if archive.exists():
            print(f"Feedback for {site} to return: {archive}")
        else:
            print(f"No zip of feedback: that needs {site}'s own download of the submissions.")
    if gradebooks and not report.scheme.out_of:
        print(f"If the gradebook's item is not out of {report.maximum}, grade again with --out-of.")
    return 0


def _otter(args: argparse.Namespace) -> int:
    from ..course.sites.otter_export import STUDENT_FOLDER, export_otter

    with printing_notes():
        autograder = export_otter(args.sets, args.seed, args.out, book=args.book)
    print(f"Hand out the notebook in {args.out / STUDENT_FOLDER}")
    print(f"Keep private, and upload to Gradescope: {autograder}")
    return 0
