"""Record what the installed release promises: `python tests/released/record.py COMMIT`.

Run it once, on the release itself. `test_released_promises.py` then holds later code to it.
"""

import ast
import contextlib
import inspect
import io
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path
from pkgutil import resolve_name

import surface
from capstruct_lib.cli import main

import capstruct_lib as cs
from capstruct_lib import course, files

HERE = Path(__file__).parent
CHAPTERS = HERE.parents[1] / "chapters"
# Visible to Python, but left out of the reference or declared internal in the architecture.
INTERNAL = {"checked", "solution", "explaining", "text", "limits"}
sys.path.append(str(HERE.parent / "course"))


def public(names):
    return [name for name in names if name[0] != "_" and name not in INTERNAL]


def chapter_code():
    def code(path):
        cells = json.loads(path.read_bytes())["cells"]
        return ["".join(c["source"]) for c in cells if c["cell_type"] == "code"]

    return {path.stem: code(path) for path in sorted(CHAPTERS.glob("*.ipynb"))}


def imported_by(cells):
    """What a chapter imports from the project, and what it takes from those imports."""
    nodes = list(ast.walk(ast.parse("\n".join(cells))))
    known = {
        name.asname or name.name: f"{node.module}.{name.name}"
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module.startswith("capstruct_")
        for name in node.names
    }
    used = (n for n in nodes if isinstance(n, ast.Attribute) and isinstance(n.value, ast.Name))
    return {
        *known.values(),
        *(f"{known[n.value.id]}.{n.attr}" for n in used if n.value.id in known),
    }


def public_names():
    names = {f"capstruct_lib.{name}" for name in cs.__all__} | {f"{main.__module__}.main"}
    reference = (CHAPTERS / "reference.md").read_text(encoding="utf-8")
    for kind, name in re.findall(r"\.\. auto(\w+):: ([\w.]+)", reference):
        listed = resolve_name(name).__all__ if kind == "module" else ()
        names |= {name, *(f"{name}.{member}" for member in listed)}
    names = names.union(*map(imported_by, chapter_code().values()))
    for name in list(names):
        if inspect.isclass(found := resolve_name(name)) and not issubclass(found, Exception):
            own = (member for member in public(vars(found)) if callable(vars(found)[member]))
            names |= {f"{name}.{member}" for member in own}
    return sorted(names)


def printed_json(command, path):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert main([command, str(path), "--json"]) == 0
    return json.loads(out.getvalue())


def record_class(folder):
    """Three students, three kinds of question, a named mistake, overrides and options."""
    from classroom import Classroom, own_exercises, run, type_answer

    with tempfile.TemporaryDirectory() as name:
        room = Classroom(Path(name), sets=["circularity", own_exercises(Path(name))])
        for student in ("007", "008"):
            notebook = room.blank(student)
            for number, question in enumerate(room.questions[student], 1):
                errs = student == "008" and number % 2 and question.mistakes
                answer = question.mistakes[0].value if errs else question.answer
                type_answer(notebook, number, answer)
            room.hand_in(f"{student}.ipynb", run(notebook))
        last = len(room.questions["007"])
        room.out.mkdir()
        decided = f"id,question,points,comment\n007,{last},2.5,Nearly all\n008,{last},1,\n"
        (room.out / "overrides.csv").write_text(decided, encoding="utf-8")
        room.grade(partial_credit=0.5, out_of=20, due="2099-01-01 12:00+00:00")
        shutil.copytree(room.inbox, folder / "handed-in")
        shutil.copy(room.set / "key.json", folder)
        for kept in ("marks.csv", "overrides.csv", "options.json"):
            shutil.copy(room.out / kept, folder)


def record(folder):
    folder.mkdir()
    shutil.copy(HERE / "574defe/forecast.csv", folder)
    shutil.copy(CHAPTERS / "dairy.xlsx", folder / "model.xlsx")
    files.write_workbook(surface.valuation_in_workbook(), folder / "workbook.xlsx")
    record_class(folder / "class")
    inputs = {"value": "forecast.csv", "optimize": "forecast.csv", "check": "model.xlsx"}
    results = surface.results(folder)
    contents = {
        "signatures": {name: surface.parameters(name) for name in public_names()},
        "attributes": {type(r).__name__: public(dir(r)) for r in results},
        "chapter-code": chapter_code(),
        "flags": surface.commands(),
        "json-output": {c: printed_json(c, folder / name) for c, name in inputs.items()},
        "sheet-codes": {name: surface.class_code(name) for name in course.SETS},
    }
    for name, content in contents.items():
        lines = (f" {json.dumps(key)}: {json.dumps(each)}" for key, each in content.items())
        (folder / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record(HERE / sys.argv[1])
