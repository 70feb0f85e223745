"""Every English text that the Spanish edition needs, by the catalogue that should hold it.

Fixed texts are extracted from the source by Babel. The rest are collected by running each chapter,
turning its sliders and drawing its exercises, since most of them are put together around numbers.
"""

import ast
import contextlib
import io
import itertools
import json
import re
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from unittest import mock

from babel.messages.extract import extract_from_dir

import capstruct_lib as cs
from capstruct_kit import LOCALE
from capstruct_kit.book import spanish
from capstruct_kit.course import templates
from capstruct_kit.course.bank import exercises_in, title_of
from capstruct_kit.course.bank.contents import IN_SPANISH
from capstruct_kit.course.marking import judging, marks
from capstruct_kit.course.questions import question
from capstruct_kit.course.questions.translating import reworded
from capstruct_kit.files import labels as kit_labels
from capstruct_lib.display import dead_ends
from capstruct_lib.display.pictures import Picture
from capstruct_lib.display.sliders import Slider
from capstruct_lib.engine import messages
from capstruct_lib.errors import without_warnings
from capstruct_lib.model.conditions import Condition
from capstruct_lib.tables import labels, languages

from .catalogues import Keys

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = languages.LOCALES[0] / "es/library.po"
TOOLS, EXERCISES, FIGURES = (LOCALE / f"es/{name}.po" for name in ("tools", "exercises", "figures"))
SYMBOLS = spanish.BOOK_LOCALE / "es/symbols.po"
DRAWS = 100  # of each exercise, to meet every wording that its numbers can lead to
_NOTES = [*messages.CAUTIONS.values(), *messages.NOTES.values()]
_NOTES += [messages.SENTENCES[Condition.NO_PEAK]]  # the one error that a chapter prints
_LABELS = [languages.pattern_of(text) for text in (*labels.LABELS.values(), *_NOTES)]


def wanted() -> dict[Path, Keys]:
    library = dict.fromkeys([*labels.LABELS.values(), *_marked_in("capstruct_lib")], "")
    library |= dict.fromkeys(_NOTES, "") | _keys(_library_texts())
    exercises = _keys(_exercise_texts())
    shared = {
        LIBRARY: library,
        TOOLS: dict.fromkeys([*kit_labels.LABELS.values(), *_course_texts()], ""),
        EXERCISES: exercises,
        FIGURES: _keys(text for name in spanish.PAGES for text in _drawn_in(name)),
    }
    seen: set[str] = set()
    for path, keys in shared.items():  # these are read as one, so a key stands in only the first
        shared[path] = {key: example for key, example in keys.items() if key not in seen}
        seen |= set(keys)
    with_symbols = (x for x in labels.LABELS.values() if re.search(r"[A-Z]{2}|, E$", x))
    shared[SYMBOLS] = dict.fromkeys(with_symbols, "")
    return shared | {spanish.catalogue_of(name): _paragraphs(name) for name in spanish.PAGES}


def english_page(name: str) -> str:
    return (ROOT / "chapters" / name).read_text(encoding="utf-8")


def _library_texts() -> Iterator[str]:
    yield from (*dead_ends.SENTENCES.values(), dead_ends.OTHERWISE)
    yield cs.iterate(cs.Forecast([25], ku=0.15, kd=0.11, tax=0.35), leverage=0.5).message
    before, after = messages.SENTENCES[Condition.CORNER].split("{when}")
    for dates in ([0], [9], [0, 1], [0, 1, 2], [0, 1, 2, 3], range(9)):
        yield messages.worded(Condition.CORNER, dates, 9).removeprefix(before).removesuffix(after)
    for name in ("growth", "debt_growth", "terminal_value", "outlay", "npv"):
        yield f"{labels.label(name)}: 1.00{'%' * ('growth' in name)}."


def _course_texts() -> Iterator[str]:
    """What is marked in the source, and the constants that are translated where they are used."""
    yield from _marked_in("capstruct_kit")
    yield from (question.CONVENTIONS, question.SPARE_INPUTS, question.UNEXPLAINED_ADVICE)
    yield from (question.ROUNDED, question.ROUNDING_ADVICE, question.FEW_SENTENCES)
    yield from (marks.RIGHT, marks.UNANSWERED, marks.UNEXPLAINED, *judging.ADVICE)
    yield from templates.pieces("steps").values()
    for path in sorted(templates.FOLDER.glob("*.py.in")):
        yield from templates.MARKED.findall(path.read_text("utf-8"))


def _marked_in(package: str) -> Iterator[str]:
    """What the source passes to `gettext`, or its alias `_`, as a literal."""
    for _, _, text, *_ in extract_from_dir(ROOT / package, keywords={"gettext": None, "_": None}):
        yield str(text)
    for path in sorted((ROOT / package).rglob("*.py")):  # Babel does not look inside an f-string
        yield from re.findall(r"\{(?:_|gettext)\('([^']*)'\)\}", path.read_text(encoding="utf-8"))


def _exercise_texts() -> list[str]:
    texts: list[str] = []

    def noted(text: str) -> str:
        texts.append(text)
        return text

    texts += (title_of([name]) for name in IN_SPANISH)
    for exercise in (each for name in IN_SPANISH for each in exercises_in(name)):
        for seed in ("book", *map(str, range(DRAWS))):
            reworded(exercise.draw(seed), noted)
    return texts


def _drawn_in(name: str) -> list[str]:
    """What a chapter's cells ask to have translated, as they run and are shown."""
    if not name.endswith(".ipynb"):
        return []
    texts: list[str] = []
    cells = json.loads(spanish.in_spanish(name, english_page(name), str))["cells"][1:]
    names: dict[str, Any] = {}
    with (
        mock.patch.object(languages, "translation", lambda text, _: texts.append(text) or text),  # type: ignore[func-returns-value]
        mock.patch.object(languages, "LOCALES", [*languages.LOCALES]),
        mock.patch("IPython.display.display", _display),
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        contextlib.redirect_stdout(io.StringIO()),
        without_warnings(),
    ):
        try:
            for cell in cells:
                if cell["cell_type"] == "code" and "practice(" not in cell["source"]:
                    _run(cell["source"], names)
        finally:
            cs.language("en")
    return texts


def _run(source: str, names: dict[str, Any]) -> None:
    """Run a cell, and show its last expression as Jupyter would."""
    *statements, last = ast.parse(source).body
    names["display"] = _display
    if isinstance(last, ast.Expr):
        last = ast.parse(f"display(({ast.unparse(last)}))").body[0]
    exec(compile(ast.Module([*statements, last], []), "cell", "exec"), names)


def _display(*results: Any, **_: Any) -> None:
    for result in results:
        _show(result)


def _show(result: Any) -> None:
    if isinstance(result, Slider):
        result._repr_mimebundle_()
        ends = ((dial.min, dial.value, dial.max) for dial in result.dials.values())
        for values in itertools.product(*ends):
            for dial, value in zip(result.dials.values(), values, strict=True):
                dial.value = value
            for stop in (result.handle.min, result.handle.max):
                result.handle.value = stop
    elif isinstance(result, Picture):
        result._ipython_display_()
    else:
        repr(result)


def _keys(texts: Iterable[str]) -> Keys:
    """Leaving out bare numbers, and what the library's labels already cover."""
    found: Keys = {}
    for text in dict.fromkeys(texts):
        if any(map(str.isalpha, text)) and not _is_label(text):
            key, figures = languages.key_of(text)
            found.setdefault(key, text if figures else "")
    return found


def _is_label(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in _LABELS)


def _paragraphs(name: str) -> Keys:
    found: Keys = {}
    spanish.in_spanish(name, english_page(name), lambda text: found.setdefault(text, ""))
    return found
