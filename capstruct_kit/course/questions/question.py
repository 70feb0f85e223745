"""An exercise with its numbers drawn: all that showing and marking it needs."""

import re
from dataclasses import dataclass, field
from typing import Any, Literal

from capstruct_lib.tables.languages import gettext as _
from capstruct_lib.tables.languages import language, shown

#: What an answer is: a number of one of three kinds, the letter of an option, or a few sentences.
Unit = Literal["amount", "rate", "number", "choice", "text"]
Answer = float | str
LETTERS = "ABCDEFGH"
ROUNDED = "Rounded too far"
ROUNDING_ADVICE = "Your working looks right. Give more decimal places, and round only at the end."
SPARE_INPUTS = "You may not need every input."
CONVENTIONS = (
    "Flows fall at the end of each year, so year 1 runs from date 0 to date 1. "
    f"{SPARE_INPUTS} Round only at the end."
)
UNEXPLAINED_ADVICE = "Check the dates, and round last."
FEW_SENTENCES = "Answer in a few sentences."
_LENGTH = re.compile(r"\d (words|palabras)\b")


def show(value: Answer, unit: Unit) -> str:
    """Write an answer, a number with one digit more than its unit's usual tolerance needs."""
    if isinstance(value, str):
        return value
    return shown(format(value, {"amount": "z,.3f", "rate": "z.3%"}.get(unit, "z.5f")))


@dataclass(frozen=True)
class Given:
    """One input. `name` is its variable in a student's notebook."""

    name: str
    label: str
    value: float | list[float]
    is_rate: bool

    def __str__(self) -> str:
        values = self.value if isinstance(self.value, list) else [self.value]
        texts = (shown(f"{100 * v:.10g}%" if self.is_rate else f"{v:.10g}") for v in values)
        return f"{self.label}: {(', ' if language() == 'en' else '; ').join(texts)}"


@dataclass(frozen=True)
class Mistake:
    """The wrong answer that a known mistake gives. The advice never holds the right one."""

    name: str
    advice: str
    value: Answer
    tolerance: float

    @property
    def explanation(self) -> str:
        return f"{_('Likely mistake:')} {self.name}. {self.advice}"


@dataclass(frozen=True)
class Question:
    """A statement, its inputs, its answer and its known wrong answers.

    A "choice" has `options`, in this student's order, and its answer and mistakes are letters.
    A "text" is marked by a teacher, and its answer is a model one.
    """

    exercise: str
    title: str
    statement: str
    given: list[Given]
    unit: Unit
    points: int
    answer: Answer
    tolerance: float
    solution: list[str]
    mistakes: list[Mistake]
    options: list[str] = field(default_factory=list)
    #: The case that it is a part of. Left out of the repr, from which a quiz gets its code.
    case: str = field(default="", repr=False)

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> "Question":
        """Undo `dataclasses.asdict`. Damage raises ValueError, KeyError or TypeError."""
        kind = str if stored["unit"] in ("choice", "text") else float
        typed: dict[str, Any] = {
            "answer": kind(stored["answer"]),
            "tolerance": float(stored["tolerance"]),
            "points": int(stored["points"]),
            "given": [Given(**given) for given in stored["given"]],
            "mistakes": [
                Mistake(**m | {"value": kind(m["value"]), "tolerance": float(m["tolerance"])})
                for m in stored["mistakes"]
            ],
        }
        return cls(**stored | typed)

    @property
    def inputs(self) -> dict[str, float | list[float]]:
        return {given.name: given.value for given in self.given}

    @property
    def fingerprint(self) -> list[object]:
        """What was drawn for this student, without the wording: the inputs and any shuffle."""
        shuffle = [self.answer, *(m.value for m in self.mistakes)] if self.options else []
        return [self.exercise, self.inputs, *shuffle]

    @property
    def lettered_options(self) -> dict[str, str]:
        return dict(zip(LETTERS, self.options, strict=False))

    @property
    def precision(self) -> str:
        """How to give the answer, as a sentence for the student."""
        if self.unit == "choice":
            return _("Choose one.")
        if self.unit == "text":
            return _("Answer in prose.") if _LENGTH.search(self.statement) else _(FEW_SENTENCES)
        wording = _("Answer to within {tolerance}.")
        if self.unit == "rate":
            wording = _("Answer as a fraction (0.15 for 15%), to within {tolerance}.")
        return wording.format(tolerance=shown(f"{self.tolerance:g}"))

    @property
    def roundings(self) -> list[Mistake]:
        """The right answer cut so short that it fails, while it keeps two significant digits."""
        if isinstance(self.answer, str):
            return []
        values = dict.fromkeys(
            round(self.answer, places) for places in range(9) if abs(self.answer) * 10**places >= 10
        )
        return [
            Mistake(_(ROUNDED), _(ROUNDING_ADVICE), v, 1e-9) for v in values if not self.accepts(v)
        ]

    @property
    def known_mistakes(self) -> list[Mistake]:
        return [*self.mistakes, *self.roundings]

    def heading(self, number: int) -> str:
        unit = _("point") if self.points == 1 else _("points")
        return f"{number}. {self.title} ({self.points} {unit})"

    def shown(self, value: Answer) -> str:
        """An answer to this question as a reader should see it: a letter comes with its option."""
        text = show(value, self.unit)
        option = self.lettered_options.get(text)
        return f"{text}. {option}" if option else text

    def accepts(self, value: Answer) -> bool:
        """Whether the answer is right. A written one never is, until a teacher says so."""
        return self.unit != "text" and _matches(value, self.answer, self.tolerance)

    def diagnose(self, value: Answer) -> Mistake | None:
        """The known mistake that gives this value, if any does."""
        return next((m for m in self.known_mistakes if _matches(value, m.value, m.tolerance)), None)


def _matches(value: Answer, target: Answer, tolerance: float) -> bool:
    if isinstance(value, str) or isinstance(target, str):
        return value == target
    # The slack keeps an answer on the very edge from failing on binary rounding.
    return abs(value - target) <= tolerance * (1 + 1e-9)
