"""The teacher's own decisions: a CSV file of id, question, points and comment."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from capstruct_lib.errors import InputError

from ..questions.answers import as_number
from ..setting.key import Key
from ..teachers_csv import CsvKind, Row, fold, read_rows

#: In place of a question's number: the work as a whole.
TOTAL = 0
#: In place of an id: everyone whose notebook could be read.
EVERYONE = "*"
HEADINGS = ("id", "question", "points", "comment")

_KIND = CsvKind(
    "overrides file",
    "an id, a question, points and a comment",
    "save the file again as CSV UTF-8",
    lambda headings: set(HEADINGS[:3]) <= set(headings),
    single_line=HEADINGS[:3],
)


@dataclass(frozen=True)
class Override:
    """With no points, it is only a comment."""

    points: float | None = None
    comment: str = ""

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.written_points, self.comment and f'"{self.comment}"']))

    @property
    def written_points(self) -> str:
        return "" if self.points is None else f"{self.points:.10g}"

    def over(self, general: "Override") -> "Override":
        """A student's own line, with its gaps filled from the whole class's."""
        points = general.points if self.points is None else self.points
        return Override(points, self.comment or general.comment)


#: By student's id, then by question's number or TOTAL.
Overrides = dict[str, dict[int, Override]]


def read_overrides(path: Path, key: Key) -> tuple[Overrides, set[tuple[str, int]]]:
    """The decisions, and every id and question that has a line, decided or not."""
    rows = read_rows(path, _KIND)
    if rows is None:
        raise InputError(f'{path} has no line of headings. Start it with "{",".join(HEADINGS)}".')
    ids = {sheet.student.id for sheet in key.sheets} | {EVERYONE}
    overrides: Overrides = {}
    lines: dict[tuple[str, int], int] = {}
    blank = set()
    for line, row in rows.items():
        comment = re.sub("^'(?=[=+@-])", "", row.get("comment") or row.get("comments", ""))
        if not (row["points"] or comment):
            with suppress(InputError):
                blank.add((_student(row["id"], ids), _question(row["question"], key)))
            continue
        try:
            student, number = _student(row["id"], ids), _question(row["question"], key)
            override = Override(_points(row, number, key), comment)
            if (student, number) == (EVERYONE, TOTAL) and override.points is not None:
                raise InputError("the whole class cannot have one total. Name a question.")
        except InputError as error:
            raise InputError(f"{path}, line {line}: {error}") from error
        earlier = lines.setdefault((student, number), line)
        if overrides.setdefault(student, {}).setdefault(number, override) != override:
            raise InputError(
                f"{path}, lines {earlier} and {line}: both decide the same mark of {student!r}. "
                "Remove one."
            )
    return overrides, blank | set(lines)


def _student(typed: str, ids: set[str]) -> str:
    def loosely(text: str) -> str:  # a spreadsheet turns 007 into 7
        return text.casefold().removeprefix("'").lstrip("0")

    found = [typed] if typed in ids else [id for id in ids if loosely(id) == loosely(typed)]
    if len(found) != 1 or not typed:
        raise InputError(
            f"{typed!r} is not the id of one student. Copy it from marks.csv, or put * for all."
        )
    return found[0]


def _question(typed: str, key: Key) -> int:
    if fold(typed) in ("total", "all"):
        return TOTAL
    count = len(key.questions)
    number = re.fullmatch(r"(?:q|question)? ?([0-9]{1,4})(?:[.,]0+)?", typed.casefold())
    if not number or not 1 <= int(number[1]) <= count:
        raise InputError(f'there is no question {typed!r}. Give 1 to {count}, or "total".')
    return int(number[1])


def _points(row: Row, number: int, key: Key) -> float | None:
    typed, comment = row["points"], row.get("comment", "")
    if not typed:
        return None
    if typed.isdigit() and comment.isdigit():
        raise InputError(
            f"the comment is only {comment}. If the points are {typed}.{comment}, "
            "write them with a decimal point."
        )
    most = key.points if number == TOTAL else key.questions[number - 1].points
    with suppress(InputError):
        if "%" not in typed and 0 <= (points := as_number(typed)) <= most:
            return points
    raise InputError(f"the points are {typed!r}. Give a number from 0 to {most}.")
