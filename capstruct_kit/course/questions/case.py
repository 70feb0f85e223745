"""A case: exercises that share one draw, with their fixed text in a TOML file."""

import json
import random
import re
import tomllib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from capstruct_lib.errors import InputError

from .exercise import MAX_DRAWS, Draw, Exercise, Problem, Slip, UnsuitableDraw, Written, require
from .question import Question, Unit

#: A sum's answer, and the wrong one that each slip gives, by the slip's name.
Sum = tuple[float, dict[str, float]]


class Case:
    """`story` draws the facts. Each part lists those it needs, so it can also be set alone."""

    def __init__(self, file: Path, story: Callable[[Draw], Any]) -> None:
        self.name, self.story = file.stem, story
        self.text = tomllib.loads(file.read_text("utf-8"))
        self.parts: list[Part] = []

    def part(self, unit: Unit, tolerance: float = 0) -> Callable[[Callable[..., Any]], "Part"]:
        """Add a function of the facts. It returns a `Sum`, or for "text" a verdict's name."""

        def add(work: Callable[..., Any]) -> Part:
            text = self.text[work.__name__]

            def pose(draw: Draw) -> Problem | Written:
                facts, ask = self.story(draw), " ".join(text["ask"].split())
                labels, rates = self.text["amounts"] | self.text["rates"], self.text["rates"]
                for name in text["inputs"]:
                    draw.give(name, labels[name], getattr(facts, name), is_rate=name in rates)
                if unit == "text":
                    verdict = text["verdicts"][work(facts)]
                    memo, *points = _filled([verdict["answer"], verdict["look_for"]], facts)
                    reasons, *more = _filled([text["reasons"], *text["look_for"]], facts)
                    return Written(ask, f"{memo} {reasons}", points + more)
                answer, slips = work(facts)
                named = {Slip(name, self.text["slips"][name]): x for name, x in slips.items()}
                return Problem(ask, answer, _filled(text["steps"], facts), named)

            pose.__name__ = work.__name__
            self.parts.append(Part(pose, text["title"], text["points"], unit, tolerance, case=self))
            return self.parts[-1]

        return add


@dataclass(frozen=True)
class Part(Exercise):
    """An exercise whose numbers depend on its case's name, in place of its own."""

    case: Case = field(kw_only=True)

    def draw(self, seed: str, student: str = "") -> Question:
        return _questions(self.case, seed, student)[self.name]

    def asked(self, source: str) -> Question:
        return replace(self._attempt(Draw(random.Random(source))), case=self.case.name)


@lru_cache(maxsize=512)
def _questions(case: Case, seed: str, student: str) -> dict[str, Question]:
    """The first draw that suits every part, and in which no input gives an answer away."""
    for attempt in range(MAX_DRAWS):
        with suppress(UnsuitableDraw):
            source = json.dumps([seed, student, case.name, attempt])
            asked = {part.name: part.asked(source) for part in case.parts}
            shown = np.hstack([given.value for each in asked.values() for given in each.given])
            require(not any(each.accepts(x) for each in asked.values() for x in shown))
            return asked
    raise InputError(f"The case {case.name} found no suitable numbers in {MAX_DRAWS} draws.")


def _filled(templates: list[str], facts: object) -> list[str]:
    steps = "\n\n".join(template.format(x=facts).strip() for template in templates).split("\n\n")
    texts = (" ".join(step.split()) for step in steps)
    return [re.sub(r"-(?![a-z])", "−", text) for text in texts]  # a minus, unless in a word
