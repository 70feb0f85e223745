"""Reading what an answer means, with or without a receipt. Nothing is run."""

import ast
import operator
import re
from contextlib import suppress

from capstruct_lib.errors import InputError

from ..questions.answers import as_number, read_answer
from ..questions.question import Answer, Question

_DECIMAL = re.compile(r"-?\d[\d,]*\.\d+(?:e-?\d+)? ?%?")
_LABELLED_LAST = re.compile(rf"(?:[^\W\d] |[=:] ?)({_DECIMAL.pattern})$")
_LEAD_IN = re.compile(r"^(\w+ ?=|[\w ]+:)")
_SUMS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def typed_number(text: str) -> float | None:
    """A number as people write one, or arithmetic on numbers, such as 15.04/100."""
    text = text.strip("\"', ")
    with suppress(InputError):
        return as_number(text)
    with suppress(SyntaxError, ValueError, ArithmeticError, RecursionError, MemoryError):
        if re.fullmatch(r"[\d.e ()*/+-]+", text):
            return _value(ast.parse(text, mode="eval").body)
    return None


def _value(node: ast.expr) -> float:
    if isinstance(node, ast.BinOp) and type(node.op) in _SUMS:
        return as_number(_SUMS[type(node.op)](_value(node.left), _value(node.right)))
    return as_number(ast.literal_eval(node))


def _sole_decimal(text: str) -> list[str]:
    numbers = _DECIMAL.findall(text)
    return numbers if len(numbers) == 1 else []


def as_meant(value: Answer, question: Question) -> Answer:
    """A right rate is right in percent too, though it has no sign."""
    if question.unit == "rate" and question.accepts(float(value) / 100):
        return float(value) / 100
    return value


def scale_of(value: float, question: Question) -> float:
    """The change of sign or units that makes a number right but for rounding, or 0 if none does."""
    right = float(question.answer)
    shifts = [10**places for places in range(-9, 9) if abs(right) * 10**places >= 10]
    cuts = [round(cut(right * by) / by, 9) for by in shifts for cut in (round, int)]
    # Rounding on the way leaves about 0.1%, but what is nearer to a known mistake may be that.
    slack = min([abs(right) / 1000, *(abs(float(m.value) - right) / 2 for m in question.mistakes)])
    for scale in (sign * 10.0**n for sign in (1, -1) for n in (0, 2, -2, 3, -3, 4, 6, -6, 9)):
        meant = value / scale
        if question.accepts(meant) or abs(meant - right) <= slack or round(meant, 9) in cuts:
            return scale
    return 0


def plain_reading(typed: str, question: Question) -> Answer | None:
    """The answer, if it can be read in only one way."""
    if question.unit != "choice":
        return None if question.unit == "text" else typed_number(typed)
    typed = typed.strip("\"', ")
    letters = {option: letter for letter, option in question.lettered_options.items()}
    with suppress(InputError):
        return read_answer(letters.get(typed, typed), "choice", len(letters))
    return None


def right_reading(typed: str, printed: str, question: Question) -> Answer | None:
    """The right answer, if that is what was typed, or is the result last printed."""
    readings = [plain_reading(_LEAD_IN.sub("", typed), question)]
    if re.fullmatch(r"-?\d+,\d{3}", typed):  # its two readings are too far apart to be a hedge
        readings += [typed_number(typed.replace(",", mark)) for mark in ("", ".")]
    readings += map(typed_number, _LABELLED_LAST.findall(printed) or _sole_decimal(printed))
    readings = [as_meant(reading, question) for reading in readings if reading is not None]
    readings += map(typed_number, _sole_decimal(typed))
    return next((r for r in readings if r is not None and question.accepts(r)), None)
