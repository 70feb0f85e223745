"""The teacher's pages: the class summary, and the written answers to mark."""

import statistics
from collections import Counter
from html import escape
from urllib.parse import quote

from ..questions.markup import element, html_list, solution_html, statement_html
from ..setting.key import Key
from .feedback import feedback_path
from .layout import page, table
from .marks import FOR_TEACHER, RIGHT, UNANSWERED, UNEXPLAINED, Mark, Report
from .marks_file import MARKS_VERSION, held_because

WRITTEN_FILE = "written.html"
_FOOTER = element("footer", f"For the teacher only. Marks format {MARKS_VERSION}.")


def summary_page(report: Report) -> str:
    parts = [element("p", f"{len(report.marks)} students: {report.tally}. {report.terms}")]
    graded = report.with_status("graded")
    if scores := [mark.score or 0 for mark in graded]:
        spread = (
            f"Out of {report.key.points}: mean {statistics.mean(scores):.1f}, median "
            f"{statistics.median(scores):g}, lowest {min(scores)}, highest {max(scores)}."
        )
        parts.append(element("p", spread))
    if has_written(report.key):
        parts.append(f'<p><a href="{WRITTEN_FILE}">The written answers</a> are on one page.</p>')
    if read := [mark for mark in report.marks.values() if mark.outcomes]:
        parts += _results(read, report.key)
    if waiting := report.with_status("review") + report.with_status("missing"):
        waiting.sort(key=lambda mark: mark.is_routine)
        rows = [[_link(mark), mark.status, _reason(mark)] for mark in waiting]
        parts += ["<h2>Not marked</h2>", table(["Student", "Status", "Reason"], rows)]
    if report.set_aside:
        parts += ["<h2>Decisions set aside</h2>", html_list("ul", report.set_aside)]
    if report.unmatched:
        parts += ["<h2>Files that match no student</h2>", html_list("ul", report.unmatched)]
    if graded:
        lines = [[_link(mark), mark.score, ", ".join(mark.overridden)] for mark in graded]
        parts += ["<h2>Scores and feedback</h2>", table(["Student", "Score", "Set by you"], lines)]
    return page(f"Class summary: {report.key.title}", [*parts, _FOOTER])


def has_written(key: Key) -> bool:
    return any(question.unit == "text" for question in key.questions)


def written_page(report: Report) -> str:
    """Question by question, so that the teacher marks like with like."""
    parts = ["<p>Put the points for each answer in overrides.csv, and run grade again.</p>"]
    for index, question in enumerate(report.key.questions):
        if question.unit != "text":
            continue
        is_shared = all(sheet.questions[index] == question for sheet in report.key.sheets)
        parts.append(element("h2", question.heading(index + 1)))
        if is_shared:
            parts += [statement_html(question), solution_html(question, folded=False)]
        answers = []
        for mark in report.marks.values():
            outcome = mark.outcomes[index] if mark.outcomes else None
            if outcome and (written := outcome.typed or outcome.value):
                state = "to mark" if outcome.is_held else f"{outcome.points} of {question.points}"
                state += " (as typed, since not all of it was recorded)" * bool(outcome.typed)
                answers.append(f"<h3>{_link(mark)}: {state}</h3>")
                if not is_shared:
                    answers += [statement_html(outcome.question), solution_html(outcome.question)]
                answers.append(element("blockquote", written))
        parts += answers or ["<p>Nobody has answered.</p>"]
    return page(f"Written answers: {report.key.title}", [*parts, _FOOTER])


def _reason(mark: Mark) -> str:
    held = [
        f"Question {number}. {held_because(outcome)}"
        for number, outcome in enumerate(mark.outcomes, 1)
        if outcome.is_held and outcome.question.unit != "text"
    ]
    return "<br>".join(map(escape, [mark.reason, *held]))


def _results(read: list[Mark], key: Key) -> list[str]:
    mistakes = Counter(
        (number, mistake.name, mistake.advice)
        for mark in read
        for number, outcome in enumerate(mark.outcomes, 1)
        if (mistake := outcome.mistake)
    )
    rows = [
        [f"{element('strong', name)}<br>{escape(advice)}", number, count]
        for (number, name, advice), count in mistakes.most_common()
    ]
    parts = [
        "<h2>The commonest mistakes</h2>",
        table(["Mistake", "Question", "Students"], rows)
        if rows
        else "<p>No answer matched a known mistake.</p>",
    ]
    by_question = []
    for index, question in enumerate(key.questions):
        verdicts = Counter(mark.outcomes[index].verdict for mark in read)
        right, *others = (verdicts.pop(v, 0) for v in (RIGHT, UNEXPLAINED, UNANSWERED, FOR_TEACHER))
        by_question.append([escape(question.heading(index + 1)), right, verdicts.total(), *others])
    headings = ["Question", "Right", "Known mistake", "Other wrong", "Blank", "By hand"]
    return [*parts, "<h2>By question</h2>", table(headings, by_question)]


def _link(mark: Mark) -> str:
    student = mark.sheet.student
    label = escape(f"{student.name} ({student.id})")
    return f'<a href="{quote(feedback_path(mark))}">{label}</a>' + ", late" * mark.late
