"""A student's feedback. It names no file and no other student."""

from html import escape

from capstruct_lib.tables.languages import gettext as _
from capstruct_lib.tables.languages import shown

from ..questions.markup import element, solution_html, statement_html
from ..questions.question import Unit, show
from ..storage import file_stem
from .judging import ADVICE
from .layout import page
from .marks import FOR_TEACHER, RIGHT, UNEXPLAINED, Mark, Outcome, Report
from .overrides import Override


def feedback_path(mark: Mark) -> str:
    return f"feedback/{file_stem(mark.sheet.student.id)}.html"


def feedback_page(mark: Mark, report: Report) -> str:
    title = f"{_('Feedback:')} {report.key.title}"
    return page(title, feedback_parts(mark, report), report.key.lang)


def feedback_parts(mark: Mark, report: Report) -> list[str]:
    student, total = mark.sheet.student, report.key.points
    parts = [element("p", f"{student.name} ({student.id})")]
    if mark.status == "graded":
        notes = _(", set by your teacher") * (mark.override.points is not None)
        if report.maximum != total:
            notes += f" ({_out_of(report.scaled(mark), report.maximum)} {_('in the gradebook')})"
        score = element("strong", f"{_('Score:')} {_out_of(mark.score, total)}")
        parts.append(f"<p>{score}{notes}</p>")
    else:
        known = [_(each) for each in ADVICE if each in mark.advice]
        advice = [mark.advice] if report.key.lang == "en" else known
        request = [] if mark.is_routine else [_("Please see your teacher.")]
        parts.append(element("p", " ".join([_("Not marked yet."), *advice, *request])))
    if comment := _comment(mark.override):
        parts.append(f"<p>{comment}</p>")
    # No solutions where nothing is marked: this student may still be allowed to hand in.
    if any(outcome.value is not None for outcome in mark.outcomes) or mark.status == "graded":
        parts += [_outcome_html(n, outcome, mark) for n, outcome in enumerate(mark.outcomes, 1)]
    else:
        comments = {n: _comment(outcome.override) for n, outcome in enumerate(mark.outcomes, 1)}
        parts += [f"<p>{_('Question')} {n}. {text}</p>" for n, text in comments.items() if text]
    return parts


def _outcome_html(number: int, outcome: Outcome, mark: Mark) -> str:
    question = outcome.question
    asked = element("h2", question.heading(number)) + statement_html(question)
    if question.unit == "text" and (written := outcome.typed or outcome.value):
        asked += element("blockquote", written)
    if outcome.is_held:
        is_covered = mark.status == "graded"
        state = _("Covered by the score above.") if is_covered else _("Not marked yet.")
        return asked + _verdict("neutral", [element("strong", state), _comment(outcome.override)])
    is_overruled = outcome.verdict == UNEXPLAINED and outcome.points
    if outcome.verdict == FOR_TEACHER or is_overruled:
        style, verdict = "neutral", element("strong", _("Marked by your teacher."))
    elif mistake := outcome.mistake:
        name = element("strong", f"{_('Likely mistake:')} {mistake.name}.")
        style, verdict = "wrong", f"{name} {escape(mistake.advice)}"
    else:
        style = "right" if outcome.verdict == RIGHT else "wrong"
        verdict = element("strong", f"{_(outcome.verdict)}.")
    lines = [verdict, escape(_points_and_answer(outcome)), _comment(outcome.override)]
    # Open, since a browser prints nothing of a section that is folded.
    return asked + _verdict(style, lines) + solution_html(question, folded=False)


def _points_and_answer(outcome: Outcome) -> str:
    question, value = outcome.question, outcome.value
    text = f"{_('Points:')} {_out_of(outcome.points, question.points)}"
    if outcome.verdict == FOR_TEACHER and not isinstance(value, float):
        return f"{text}."
    text += _(", set by your teacher") * (outcome.override.points is not None) + "."
    if value is None:
        return text
    text += f" {_('You answered')} {value if isinstance(value, str) else shown(f'{value:.8g}')}"
    if not question.accepts(value):
        unit: Unit = "number" if question.unit == "rate" else question.unit  # as it is typed
        text += f", {_('and the answer is')} {show(question.answer, unit)}"
    return f"{text}."


def _out_of(points: float | None, most: float) -> str:
    return _("{0} of {1}").format(shown(str(points)), shown(str(most)))


def _comment(override: Override) -> str:
    return override.comment and f"{_('Your teacher says:')} {element('em', override.comment)}"


def _verdict(style: str, lines: list[str]) -> str:
    return f'<p class="verdict {style}">{"<br>".join(filter(None, lines))}</p>'
