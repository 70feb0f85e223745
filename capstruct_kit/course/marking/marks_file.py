"""marks.csv, our own record of the marks, and the list of what the teacher has to decide."""

from ..storage import CsvRows, csv_text
from .marks import Outcome, Report
from .overrides import EVERYONE, HEADINGS, TOTAL, Override, Overrides

MARKS_VERSION = 2


def marks_csv(report: Report) -> str:
    questions = [f"q{n + 1}" for n in range(len(report.key.questions))]
    added = ["total", "scaled", "late", "overridden"]
    rows: CsvRows = [["id", "name", "status", "score", *questions, "reason", *added]]
    for mark in report.marks.values():
        points = [None if o.is_held else o.points for o in mark.outcomes] or [None] * len(questions)
        student, late = mark.sheet.student, "late" * mark.late
        rows.append([student.id, student.name, mark.status, mark.score, *points, mark.reason])
        rows[-1] += [report.key.points, report.scaled(mark), late, " ".join(mark.overridden)]
    return csv_text(rows)


def undecided(report: Report) -> dict[tuple[str, int], str]:
    """Why each open decision is needed, by id and question's number."""
    waiting = {}
    for mark in report.with_status("review"):
        held = {n: held_because(o) for n, o in enumerate(mark.outcomes, 1) if o.is_held}
        whole = {TOTAL: mark.reason}
        for number, why in (whole if mark.is_one_decision or not held else held).items():
            waiting[mark.sheet.student.id, number] = why
    return waiting


def overrides_csv(report: Report, decided: Overrides) -> str:
    """A line with blank points for each open decision, and then the teacher's own lines."""
    waiting, key = undecided(report), report.key
    most = [key.points, *(question.points for question in key.questions)]
    rows: CsvRows = [[*HEADINGS, "out of", "name", "why"]]
    for id, number in dict.fromkeys([*waiting, *((s, n) for s in decided for n in decided[s])]):
        override = decided.get(id, {}).get(number, Override())
        name = "" if id == EVERYONE else report.marks[id].sheet.student.name
        rows.append([id, number or "total", override.written_points, override.comment])
        rows[-1] += [most[number], name, waiting.get((id, number))]
    return csv_text(rows)


def held_because(outcome: Outcome) -> str:
    """What the teacher needs in order to decide, without opening the notebook."""
    question = outcome.question
    if question.unit == "text" and (outcome.value or outcome.typed):
        return "A written answer: see written.html."
    typed = " / ".join(outcome.typed.splitlines()).rstrip(".")
    facts = [f"Typed: {typed if len(typed) < 200 else '…' + typed[-200:]}."] if typed else []
    if outcome.fits:
        facts.append(f"It is the right answer for the numbers of {outcome.fits}.")
    facts = facts or [f"The notebook has {outcome.doubt}."]
    if outcome.value is not None:
        facts.append(f"Recorded: {question.shown(outcome.value).rstrip('.')}.")
    return " ".join([*facts, f"The answer is {question.shown(question.answer).rstrip('.')}."])
