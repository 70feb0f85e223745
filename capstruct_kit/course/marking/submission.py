"""A handed-in notebook, read as data. None of its code is run."""

import hashlib
import json
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import Any

from capstruct_lib.errors import InputError

from ..questions.answers import as_number, read_answer
from ..questions.question import Answer
from ..questions.tracing import Trace
from ..setting.class_list import obscured
from ..setting.install_cell import INSTALLER
from ..setting.receipts import SHEET_CODE, Receipt, code_digest, find_receipts, find_runs
from ..storage import decode_text
from ..teachers_csv import fold
from .handed_in import HandedIn, Unreadable
from .unrecorded import typed_number

_CALL = re.compile(
    r"\.answer\(\s*(?:number\s*=\s*)?(\d{1,4})\s*,\s*(?:value\s*=\s*)?([^\n]{0,200})"
)
_DOTS = r"""(?:\.\.\.|None|["']+\s*\.\.\.\s*["']+)?"""
_PLACEHOLDER = re.compile(rf"{_DOTS}\s*,?\s*(\)|$)")
_BLANK_CALL = re.compile(rf"worksheet\.answer\(\s*(\d{{1,4}})\s*,\s*{_DOTS}\s*\)")
_QUOTED_CALL = re.compile(
    r"""^[ \t]*worksheet\.answer\(\s*(\d{1,4})\s*,\s*("{3}|'{3}|"|')((?:(?!\2).){0,5000})\2\s*\)""",
    re.M | re.S,
)
# How the worksheet quotes text that it could not read.
_REFUSED = re.compile(r"^'([^']*)' ")
_ANSWER_CELL = re.compile(r"answer-(\d{1,4})")
_HEADING_CELL = re.compile(r"question-(\d{1,4})|finish")
_HEADING_TEXT = re.compile(r"## (\d{1,4})\. .* \(\d+ \w+\)$", re.M)
_TYPED_ID = re.compile(
    r"""^_ASSIGNMENT = "(\w+)"$.*^STUDENT_ID *= *["']?([^"'#\n]*)""", re.M | re.S
)
#: In place of a question's number: the cells after the last one, and text added before the first.
END = -1
_OTHER_KINDS = {"pdf": "a PDF", "html": "a web page", "htm": "a web page", "py": "a script"}


@dataclass(frozen=True)
class Submission:
    """What one file holds. `problem` is why it cannot be marked, if it cannot."""

    name: str
    problem: str = ""
    #: False for a file that may be only an attachment, such as a picture or a spreadsheet.
    is_notebook: bool = True
    #: Every sheet code found, and the id in the metadata: whose notebook this is.
    codes: frozenset[str] = frozenset()
    student: str = ""
    #: The id typed into the class's notebook, obscured, and the version in the metadata.
    typed_id: str = ""
    version: int = 0
    digest: str = ""
    answers: dict[int, Answer] = field(default_factory=dict)
    #: The lines of the cells under each question's heading, and the last line that they printed.
    lines: dict[int, list[str]] = field(default_factory=dict)
    printed: dict[int, str] = field(default_factory=dict)
    #: The questions with an answer that was typed but not recorded, and what was typed.
    unrecorded: dict[int, str] = field(default_factory=dict)
    #: Whether a call that names no question failed, or was never run.
    lost_call: bool = False
    has_outputs: bool = False
    #: When the last answer was recorded, by the student's clock.
    last_time: str = ""
    is_nested: bool = False
    has_attachment: bool = False
    #: The questions whose answers may rest on another's numbers, or predate their own working.
    borrowing: frozenset[int] = frozenset()
    outdated: frozenset[int] = frozenset()
    #: Answers that show under their questions, but were replaced from under another.
    displaced: dict[int, Answer] = field(default_factory=dict)


@dataclass(frozen=True)
class _NotebookCell:
    #: Its code, and its ids.
    code: str
    names: str
    calls: list[tuple[int, str]]
    #: The answers typed between quotes, whole.
    quoted: dict[int, str]
    receipts: list[Receipt]
    runs: list[str]
    codes: list[str]
    ran_cleanly: bool
    execution_count: int | None
    #: For the questions that this is the answer cell of, what it holds besides the blank call.
    attempted: dict[int, str]
    #: Whether it calls `worksheet.answer` with no question's number that can be read.
    stray_call: bool
    #: Whether its receipts only repeat earlier ones, as the last cell's do.
    repeats: bool
    last_shown: str
    is_text: bool


#: In the order run, each with the number of the question that it is under, or 0.
_Placed = list[tuple[_NotebookCell, int]]


def read_submission(file: HandedIn, cases: Mapping[int, str]) -> Submission:
    """Go by the content, since a download can change a file's extension."""
    # The name goes on to a terminal and into the marks, where control characters could do harm.
    name = "".join(letter if letter.isprintable() else " " for letter in file.name)
    named_as_notebook, text, digest = name.lower().endswith(".ipynb"), "", name
    try:
        digest = hashlib.sha256(data := file.read()).hexdigest()[:12]
        text, _ = decode_text(data)
        notebook = _read_notebook(name, json.loads(text), cases)
        return replace(notebook, digest=digest, is_nested=file.is_nested)
    except Unreadable as error:
        problem = str(error)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        kind = _OTHER_KINDS.get(name.lower().rpartition(".")[2])
        problem = f"is {kind}, not a notebook" if kind else "is not a notebook"
        problem = "is damaged" if named_as_notebook else problem
    codes = frozenset(SHEET_CODE.findall(text))
    return Submission(
        name, problem, named_as_notebook, codes, digest=digest, is_nested=file.is_nested
    )


def _read_notebook(name: str, notebook: Any, cases: Mapping[int, str]) -> Submission:
    if not isinstance(notebook["cells"], list):
        raise TypeError("the cells are not a list")
    # Version 1 is read no more strictly than it ever was, so that graded work stays graded.
    is_version_1 = not any(INSTALLER in _text(cell.get("source")) for cell in notebook["cells"])
    with suppress(KeyError, TypeError):
        is_version_1 &= notebook["metadata"]["capstruct"]["version"] == 1
    cells = [_read_cell(cell, is_version_1) for cell in notebook["cells"]]
    receipts = [receipt for cell in cells for receipt in cell.receipts]
    answers = _latest(receipts)
    codes = {code for cell in cells for code in cell.codes} | {r.sheet for r in receipts}
    student, version = "", 0
    typed_id = _TYPED_ID.search("\n".join(cell.code for cell in cells))
    with suppress(KeyError, TypeError):  # some editors drop the metadata
        stamp = notebook["metadata"]["capstruct"]
        version = stamp["version"] if isinstance(stamp["version"], int) else 0
        codes.update(SHEET_CODE.findall(stamp["sheet"]))
        student = str(stamp["student"])
    submission = Submission(
        name,
        codes=frozenset(codes),
        student=student,
        typed_id=obscured(*typed_id.groups()) if typed_id else "",
        version=version,
        answers=answers,
        unrecorded=_unrecorded(cells, answers),
        lost_call=any(
            cell.stray_call and not (cell.ran_cleanly or cell.attempted) for cell in cells
        ),
        has_outputs=any(cell.get("outputs") for cell in notebook["cells"]),
        last_time=max((receipt.time for receipt in receipts), default=""),
    )
    if is_version_1:
        return submission
    placed, under = [], 0
    lines: dict[int, list[str]] = defaultdict(list)
    printed, title = {}, next((cell for cell in cells if cell.is_text), None)
    for cell in cells:
        if heading := _HEADING_CELL.search(cell.names) or _HEADING_TEXT.match(cell.code):
            under = int(heading[1] or END)
        placed.append((cell, max(under, 0)))
        is_added_text = not under and cell.is_text and cell is not title
        lines[END if is_added_text else under] += filter(
            None, map(str.strip, cell.code.splitlines())
        )
        if cell.last_shown:
            printed[under] = cell.last_shown
    placed.sort(key=lambda pair: pair[0].execution_count or 0)
    trace = Trace(((cell.code, under) for cell, under in placed if cell.execution_count), cases)
    return _with_mix_ups(replace(submission, lines=dict(lines), printed=printed), placed, trace)


def _with_mix_ups(submission: Submission, placed: _Placed, trace: Trace) -> Submission:
    """Add the signs that cells were run in an order that the student did not mean."""
    in_place = _latest(
        receipt
        for cell, under in placed
        for receipt in cell.receipts
        if under in (0, receipt.number) and not cell.repeats
    )
    return replace(
        submission,
        borrowing=frozenset(filter(trace.borrowed, submission.answers)),
        outdated=frozenset(trace.outdated | _edited(placed)),
        displaced={n: value for n, value in in_place.items() if value != submission.answers[n]},
    )


def _edited(placed: _Placed) -> set[int]:
    """The questions with working that is not the code that the last cell saw run."""
    last = next((cell for cell, _ in reversed(placed) if cell.runs), None)
    if last is None:
        return set()
    edited = {
        under
        for cell, under in takewhile(lambda pair: pair[0] is not last, placed)
        if cell.execution_count and "worksheet." not in cell.code
        if code_digest(cell.code) not in last.runs
    }
    # It knows nothing of an answer from before a restart.
    return edited & {receipt.number for receipt in last.receipts}


def _latest(receipts: Iterable[Receipt]) -> dict[int, Answer]:
    # Neither position nor execution count says which run came last, once cells have been
    # moved or the kernel restarted.
    return {r.number: r.value for r in sorted(receipts, key=lambda receipt: receipt.time)}


def _read_cell(cell: Any, is_version_1: bool) -> _NotebookCell:
    lines = [line.partition("#")[0] for line in _text(cell.get("source")).splitlines()]
    if cell["cell_type"] != "code":
        # An answer cell turned into text by a stray key still holds a typed answer.
        lines = [line for line in lines if line.startswith("worksheet.answer(")]
    source = "\n".join(lines)
    name, quoted = cell.get("id"), {}
    if not is_version_1:
        name = (name, (cell.get("metadata") or {}).get("id"))  # Colab may keep only the second
        quoted = {int(n): text for n, _, text in _QUOTED_CALL.findall(_text(cell.get("source")))}
    outputs = cell.get("outputs") or []
    printed = "".join(_text(out.get("text")) for out in outputs if out.get("name") != "stderr")
    shown = "".join([printed, *(_text((o.get("data") or {}).get("text/plain")) for o in outputs)])
    if "worksheet." in source or "show_question(" in source:  # not the student's own printing
        shown = "".join(_REFUSED.findall("".join(_text(out.get("evalue")) for out in outputs)))
    typed = _CALL.findall(_BLANK_CALL.sub("", source))
    count = cell.get("execution_count")
    own = _BLANK_CALL.findall(source) + _ANSWER_CELL.findall(str(name))
    besides = " ".join(_BLANK_CALL.sub("", source).split())
    return _NotebookCell(
        code=_text(cell.get("source")),
        names=str(name),
        calls=[(int(n), text.strip()) for n, text in typed if not _PLACEHOLDER.match(text.strip())],
        quoted=quoted,
        receipts=find_receipts(printed),
        runs=find_runs(printed),
        codes=SHEET_CODE.findall(source),
        ran_cleanly=count is not None and all(out.get("output_type") != "error" for out in outputs),
        execution_count=count if isinstance(count, int) else None,
        attempted=dict.fromkeys(map(int, own), besides) if besides else {},
        stray_call=source.count("worksheet.answer(") > len(_CALL.findall(source)),
        repeats="worksheet.status(" in source and ".answer(" not in source,
        last_shown=shown.strip().rpartition("\n")[2][:200],
        is_text=cell["cell_type"] != "code",
    )


def _text(stored: str | list[str] | None) -> str:
    return "".join(stored or "")


def _unrecorded(cells: list[_NotebookCell], answers: dict[int, Answer]) -> dict[int, str]:
    """The questions where what is typed may not be what was recorded."""
    ran = {call for cell in cells if cell.receipts or cell.ran_cleanly for call in cell.calls}
    last_run: dict[int, int] = {}
    for cell in cells:
        for receipt in [] if cell.repeats else cell.receipts:
            last_run[receipt.number] = max(
                last_run.get(receipt.number, 0), cell.execution_count or 0
            )
    doubtful = {
        number: cell.attempted[number]
        for cell in cells
        for number in cell.attempted.keys() - last_run.keys() - dict(cell.calls).keys()
    }
    tries: dict[int, list[str]] = defaultdict(list)
    for cell in cells:
        for number, text in cell.calls:
            typed = cell.quoted.get(number, _literal(text.removesuffix(")"), answers.get(number)))
            if number not in answers:
                is_recorded = False
            elif not cell.receipts and 0 < (cell.execution_count or 0) < last_run.get(number, 0):
                continue  # a try that failed, and was put right in another cell
            elif typed is None:
                is_recorded = (number, text) in ran
            else:
                here = [receipt.value for receipt in cell.receipts if receipt.number == number]
                is_recorded = any(_same(typed, value) for value in [*here, answers[number]])
            if not is_recorded:
                tries[number].append(cell.quoted.get(number, text.removesuffix(")")).strip())
    return doubtful | {number: "\n".join(dict.fromkeys(texts)) for number, texts in tries.items()}


def _same(typed: Answer, recorded: Answer) -> bool:
    with suppress(InputError):
        return math.isclose(as_number(typed), as_number(recorded))
    with suppress(InputError):
        if read_answer(typed, "choice") == recorded:
            return True
    # Python turned any \n that was typed into a line break.
    return fold(str(recorded)) in (fold(str(typed)), fold(re.sub(r"\\[a-z]", "", str(typed))))


def _literal(argument: str, recorded: Answer | None) -> Answer | None:
    """The number or bare letter typed, or None where the answer comes from a variable."""
    is_letter = isinstance(recorded, str) and re.fullmatch("[A-H]", argument)
    return argument if is_letter else typed_number(argument)
