"""How each question went, each student's mark, and the report on a class."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from ..questions.question import Answer, Mistake, Question
from ..setting.key import Key, QuestionSheet
from .overrides import Override
from .scheme import Scheme

Status = Literal["graded", "missing", "review"]
RIGHT, UNANSWERED, UNEXPLAINED = "Right", "No answer", "Wrong, by no known mistake"
FOR_TEACHER = "For the teacher to mark"
ROUNDING = "an answer that looks right but for its rounding"
_AT_ONCE = "--partial-credit 0.5 pays named mistakes in numbers: roundings too, but no near miss."


def rounded(points: float) -> float:
    """To two decimals, and a whole number with no point."""
    points = round(points, 2)
    return int(points) if points == int(points) else points


@dataclass(frozen=True)
class Outcome:
    """How one question went. `value` is None if no answer was recorded."""

    question: Question
    value: Answer | None
    #: Why the recorded answer cannot be trusted, and what was typed in its place.
    doubt: str = ""
    typed: str = ""
    override: Override = field(default_factory=Override)
    partial_credit: float = 0
    #: The id of a classmate whose right answer this is. Only the teacher may see it.
    fits: str = ""

    @property
    def mistake(self) -> Mistake | None:
        return None if self.value is None or self.doubt else self.question.diagnose(self.value)

    @property
    def verdict(self) -> str:
        """Right, unanswered, the name of a mistake, wrong for no known reason, or not for us."""
        if self.doubt or (self.question.unit == "text" and self.value is not None):
            return FOR_TEACHER
        if self.value is None:
            return UNANSWERED
        if self.question.accepts(self.value):
            return RIGHT
        return self.mistake.name if self.mistake else UNEXPLAINED

    @property
    def is_held(self) -> bool:
        return self.override.points is None and self.verdict == FOR_TEACHER

    @property
    def points(self) -> float:
        """What it earns so far, which is nothing while it is held."""
        if self.override.points is not None:
            return rounded(self.override.points)
        if self.verdict == RIGHT:
            return self.question.points
        # Every wrong option is a named mistake, so credit for one would reward any guess.
        if self.partial_credit and self.question.unit != "choice" and self.mistake:
            return rounded(self.partial_credit * self.question.points)
        return 0


@dataclass(frozen=True)
class Mark:
    """One student's result. Only graded work has a score.

    `reason` is for the teacher, and may name other students. `advice` is for this student.
    """

    sheet: QuestionSheet
    status: Status
    reason: str = ""
    outcomes: list[Outcome] = field(default_factory=list)
    advice: str = ""
    #: The teacher's word on the work as a whole.
    override: Override = field(default_factory=Override)
    late: bool = False
    files: list[str] = field(default_factory=list)
    #: Changes when the work that was handed in does.
    digest: str = ""
    #: Whether its held questions share one cure, which is to hand in again.
    is_one_decision: bool = False

    @property
    def score(self) -> float | None:
        if self.status != "graded":
            return None
        decided = self.override.points
        return rounded(sum(o.points for o in self.outcomes) if decided is None else decided)

    @property
    def is_routine(self) -> bool:
        """Whether it was read, and waits at most for its written answers to be marked."""
        return bool(self.outcomes) and not any(o.is_held and o.doubt for o in self.outcomes)

    @property
    def overridden(self) -> list[str]:
        """Which of "q1", "q2", ... and "total" have points that the teacher gave."""
        decisions = {f"q{n}": outcome.override for n, outcome in enumerate(self.outcomes, 1)}
        decisions["total"] = self.override
        return [name for name, override in decisions.items() if override.points is not None]


@dataclass(frozen=True)
class Report:
    """The marks of a class by id, in roster order, and the files that belong to nobody."""

    key: Key
    marks: dict[str, Mark]
    unmatched: list[str]
    scheme: Scheme = field(default_factory=Scheme)
    #: The decisions that were made on earlier work, in sentences.
    set_aside: list[str] = field(default_factory=list)

    def with_status(self, status: Status) -> list[Mark]:
        return [mark for mark in self.marks.values() if mark.status == status]

    @property
    def tally(self) -> str:
        graded, missing, review = (len(self.with_status(status)) for status in get_args(Status))
        return f"{graded} graded, {missing} missing, {review} for review"

    @property
    def maximum(self) -> float:
        """What the gradebooks' marks are out of."""
        return rounded(self.scheme.out_of or self.key.points)

    def scaled(self, mark: Mark) -> float | None:
        """A score as the gradebooks get it."""
        return None if mark.score is None else rounded(mark.score * self.maximum / self.key.points)

    @property
    def terms(self) -> str:
        """The total, and the options in force, in sentences."""
        scheme = self.scheme
        sentences = [f"Scores are out of {self.key.points}."]
        if self.maximum != self.key.points:
            sentences.append(f"The gradebooks' are scaled to {self.maximum:g}.")
        if scheme.partial_credit:
            sentences.append(f"A named mistake earns {100 * scheme.partial_credit:.3g}%.")
        elif any(ROUNDING in mark.reason for mark in self.marks.values()):
            sentences.append(_AT_ONCE)
        if scheme.due:
            sentences.append(f"The deadline was {scheme.due}.")
        if count := sum(len(mark.overridden) for mark in self.marks.values()):
            sentences.append(f"Marks that you decided: {count}.")
        return " ".join(sentences)
