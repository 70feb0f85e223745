"""From a key, the files handed in and the teacher's decisions to a mark for everyone."""

import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from math import isclose

from capstruct_lib.errors import InputError
from capstruct_lib.tables.languages import gettext as _

from ..questions.answers import read_answer
from ..questions.question import ROUNDED, ROUNDING_ADVICE, Answer, Mistake, Question
from ..questions.tracing import input_name
from ..setting.class_list import codes_by_id
from ..setting.key import Key, QuestionSheet
from ..setting.notebook import lines_as_set
from ..setting.receipts import receipt_time
from .copying import with_copies_held
from .marks import RIGHT, ROUNDING, UNANSWERED, UNEXPLAINED, Mark, Outcome, Report, rounded
from .matching import Senders, is_marked_late
from .overrides import EVERYONE, TOTAL, Override, Overrides
from .scheme import Scheme
from .submission import END, Submission
from .unrecorded import as_meant, plain_reading, right_reading, scale_of

SEND_NOTEBOOK = (
    "Send the notebook itself, the .ipynb file, saved with its outputs. "
    "In Colab: File > Download > Download .ipynb. In Jupyter: File > Download."
)
SEND_OUTPUTS = (
    "Run all the cells, save without clearing the outputs, and send the .ipynb file again."
)
NOTHING_SENT, TWO_SENT = "Nothing was handed in.", "There is more than one submission."
#: What a student is told in any language. The rest of a mark's advice is only in English.
ADVICE = (NOTHING_SENT, TWO_SENT, SEND_NOTEBOOK, SEND_OUTPUTS)
_NOT_RECORDED = "an answer typed but never run, or run with an error"
_UNREADABLE = "an answer that cannot be read"
_BORROWING = "a wrong answer that may have been worked from another question's numbers"
_OUTDATED = "a wrong answer recorded before its working was last changed or run"
_DISPLACED = "a right answer that was replaced from another question's cell"
_ONLY_WORKING = "work with no recorded answer"
_ATTACHED = "a blank that may be answered in another file that came with it"
_ELSEWHERE = "the right answer recorded under another number, or only printed"
_RESCALED = "the right figure with another sign or in other units"
_NEARLY = "a near miss, which may be right working that was rounded on the way"
_NEAR = 0.1  # of the answer, which may be a small difference between two rounded values


def mark_class(key: Key, files: list[Submission], scheme: Scheme, overrides: Overrides) -> Report:
    senders = Senders(key.sheets, [file.name for file in files])
    sent: dict[str | None, list[Submission]] = defaultdict(list)
    seen_elsewhere, codes = set(), codes_by_id(key)
    for file in files:
        if file.typed_id in codes:
            file = replace(file, codes=file.codes | {codes[file.typed_id]})
        sent[senders.of(file)].append(file)
        if file.is_notebook:
            seen_elsewhere |= senders.owners(file)
    marks = {}
    for sheet in key.sheets:
        student = sheet.student.id
        own = _work_among(sent[student])
        if len(own) > 1:
            reason = f"More than one submission: {', '.join(file.name for file in own)}."
            mark = Mark(sheet, "review", reason, advice=TWO_SENT)
        elif own:
            file = replace(own[0], has_attachment=not all(f.is_notebook for f in sent[student]))
            mark = _mark_file(sheet, file, senders.owners(file) - {student}, key)
        elif student in seen_elsewhere:
            reason = "This student's notebook turned up only in a file not matched to them."
            mark = Mark(sheet, "review", reason, advice="No file was matched to you.")
        else:
            mark = Mark(sheet, "missing", NOTHING_SENT, advice=NOTHING_SENT)
        mark = replace(
            mark,
            late=any(_is_late(file, scheme) for file in own),
            files=[file.name for file in sent[student]],
            digest=" ".join(sorted(file.digest for file in own)),
        )
        general = overrides.get(EVERYONE, {}) if mark.outcomes else {}
        decisions = general | {
            number: override.over(general.get(number, Override()))
            for number, override in overrides.get(student, {}).items()
        }
        marks[student] = _settled(mark, decisions, own, scheme.partial_credit)
    return Report(key, marks, [file.name for file in sent[None]], scheme)


def _work_among(files: list[Submission]) -> list[Submission]:
    """A zip or an attachment matters only when the student handed in nothing better."""
    notebooks = [file for file in files if file.is_notebook]
    return [file for file in notebooks if not file.is_nested] or notebooks or files[:1]


def _is_late(file: Submission, scheme: Scheme) -> bool:
    deadline = scheme.due and receipt_time(datetime.fromisoformat(scheme.due))
    return is_marked_late(file.name) or bool(deadline and file.last_time > deadline)


def _mark_file(sheet: QuestionSheet, file: Submission, others: set[str], key: Key) -> Mark:
    """A fault of the whole file leaves no outcomes. `_settled` has the last word on the status."""
    named, remedy = "", ""
    if file.problem:
        problem, remedy = file.problem, f" {SEND_NOTEBOOK}"
    elif others:
        problem = "is, or holds part of, another student's notebook"
        named = f" ({', '.join(sorted(others))})"
        for used in (each for each in key.sheets if file.codes == {each.code}):
            earned = sum(_outcome(n, q, file).points for n, q in enumerate(used.questions, 1))
            named += f". On those numbers it earns {earned}, besides what you would have to mark"
    elif file.typed_id and not file.codes:
        problem = "has no id that is on this assignment's class list"
    elif file.codes != {sheet.code}:
        problem = "is not the notebook that was set, or holds part of another assignment's"
    else:
        outcomes = [_outcome(n, q, file) for n, q in enumerate(sheet.questions, 1)]
        first = with_copies_held(outcomes, key)
        outcomes = [_reconsidered(n, outcome, first, file) for n, outcome in enumerate(first, 1)]
        return Mark(sheet, "graded", outcomes=outcomes)
    reason = f"The file {file.name} {problem}{named}.{remedy}"
    return Mark(sheet, "review", reason, advice=f"Your file {problem}.{remedy}")


def _outcome(number: int, question: Question, file: Submission) -> Outcome:
    value, doubt, typed = file.answers.get(number), "", file.unrecorded.get(number, "")
    if number in file.unrecorded or (value is None and file.lost_call):
        doubt = _NOT_RECORDED
    if value is not None:
        try:  # without the library, a notebook records whatever it is given
            value = as_meant(read_answer(value, question.unit, len(question.options)), question)
        except InputError:
            value, doubt, typed = None, _UNREADABLE, typed or str(value)
    if value is not None and not doubt and question.unit != "text":
        return Outcome(question, value, _mix_up(number, question, value, file))
    work, under = _own_lines(number, question, file), file.lines.get(number, [])
    if question.unit == "text":
        said = typed or str(value or "")
        if besides := [line for line in work if line.strip("\"') ") not in said]:
            typed = "\n".join([said, *besides]).strip()
        return Outcome(question, value or typed or None, "" if value or typed else doubt, typed)
    printed = file.printed.get(number, "") if work and value is None else ""
    reading = right_reading(typed, printed, question)
    if question.unit == "choice" and not typed and len(work) == 1 and work[0] in under:
        reading = reading or right_reading(work[0].replace("*", ""), "", question)
    # In earlier notebooks a wrong one was held, and still is.
    if reading is None and value is None and file.version >= 3:
        reading = plain_reading(typed, question)
    if reading is not None:
        return Outcome(question, reading)
    typed = "\n".join(filter(None, [typed, printed] if typed else [*work, printed]))
    return Outcome(question, value, doubt or _ONLY_WORKING * bool(work), typed)


def _own_lines(number: int, question: Question, file: Submission) -> list[str]:
    """What the student wrote under a question, or at the end, or elsewhere with its inputs."""
    as_set = lines_as_set(number, question)
    inputs = re.compile(rf"(?<![\w`]){input_name(number, '')}")
    return [
        line
        for under, lines in file.lines.items()
        for line in lines
        if (under in (number, END) or inputs.search(line))
        and line not in as_set
        and not line.startswith("worksheet.answer(")
    ]


def _mix_up(number: int, question: Question, value: Answer, file: Submission) -> str:
    """Why a wrong answer may hide right work, if it may."""
    if question.accepts(value):
        return ""
    with suppress(KeyError, InputError):
        if question.accepts(read_answer(file.displaced[number], question.unit)):
            return _DISPLACED
    if number in file.outdated:
        return _OUTDATED
    # A known mistake shows that the numbers were the question's own.
    return _BORROWING if number in file.borrowing and not question.diagnose(value) else ""


def _reconsidered(number: int, outcome: Outcome, every: list[Outcome], file: Submission) -> Outcome:
    """A blank, or a number that is wrong by no known mistake, may still be right work."""
    question, value = outcome.question, outcome.value
    if outcome.verdict not in (UNANSWERED, UNEXPLAINED):
        return outcome
    scale = scale_of(value, question) if isinstance(value, float) else 0
    if value and (scale == 1 or (scale == 100 and question.unit == "rate")):
        slip = Mistake(_(ROUNDED), _(ROUNDING_ADVICE), float(value) / scale, 0)
        doubt = ROUNDING * (file.version < 3)  # their releases gave it no partial credit
        return Outcome(replace(question, mistakes=[slip]), slip.value, doubt)
    unused = [o.value for o in every if isinstance(o.value, float) and o.verdict != RIGHT]
    stray = next(filter(question.accepts, unused), None)
    if stray and value and any(o.question.accepts(value) for o in every):
        return Outcome(question, stray)  # one fit may be chance, but two are a swap
    printed = value is not None and right_reading("", file.printed.get(number, ""), question)
    otherwise = _ATTACHED * file.has_attachment if value is None else _RESCALED * bool(scale)
    doubt = _ELSEWHERE if stray else otherwise
    if printed:
        return replace(outcome, doubt=_ELSEWHERE, typed=file.printed[number])
    is_near = isinstance(value, float) and isclose(value, float(question.answer), rel_tol=_NEAR)
    if is_near and not doubt:
        return replace(outcome, doubt=_NEARLY, typed="\n".join(_own_lines(number, question, file)))
    return replace(outcome, doubt=doubt)


def _settled(
    mark: Mark, decisions: dict[int, Override], files: list[Submission], credit: float
) -> Mark:
    """Apply the teacher's decisions. The work is graded once no question is held."""
    outcomes, was_read = list(mark.outcomes), bool(mark.outcomes)
    if not was_read and decisions.keys() - {TOTAL}:
        outcomes = [Outcome(question, None, mark.advice) for question in mark.sheet.questions]
    total = decisions.get(TOTAL, Override())
    for number, outcome in enumerate(outcomes, 1):
        own = decisions.get(number, Override())
        is_open = not credit and own.points is None and total.points is None
        doubt = ROUNDING if is_open and outcome.verdict == _(ROUNDED) else outcome.doubt
        outcomes[number - 1] = replace(outcome, doubt=doubt, override=own, partial_credit=credit)
    mark = replace(mark, outcomes=outcomes, override=total)
    held = {number: outcome for number, outcome in enumerate(outcomes, 1) if outcome.is_held}
    if mark.override.points is not None or (outcomes and not held):
        return replace(mark, status="graded", reason="", advice="")
    if was_read:
        return _held(mark, held, files[0])
    if mark.overridden:
        waiting = f"{mark.reason} No points are given yet for {_listed(list(held))}."
        return replace(mark, status="review", reason=waiting)
    return mark


def _held(mark: Mark, held: dict[int, Outcome], file: Submission) -> Mark:
    by_cause = defaultdict(list)
    for number, outcome in held.items():
        by_cause[outcome.doubt or "a written answer for the teacher to mark"].append(number)
    problem = "has " + ", and ".join(f"{why} ({_listed(n)})" for why, n in by_cause.items())
    doubts = sum(bool(outcome.doubt) for outcome in held.values())
    if file.has_outputs or not doubts:
        earned = rounded(sum(outcome.points for outcome in mark.outcomes))
        problem += f". The answers that were recorded earn {earned}."
    else:
        problem = f"has no outputs: they were cleared, or the cells were never run. {SEND_OUTPUTS}"
        mark = replace(mark, is_one_decision=doubts > 1)
    reason = f"The file {file.name} {problem}"
    return replace(mark, status="review", reason=reason, advice=f"Your file {problem}")


def _listed(numbers: list[int]) -> str:
    return ", ".join(f"question {number}" for number in numbers)
