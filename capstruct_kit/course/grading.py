"""Marking a class's work, and writing out the results."""

import itertools
import warnings
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from capstruct_lib.errors import InputError
from capstruct_lib.tables.languages import speaking

from .marking.decided import DECIDED_FILE, Decided
from .marking.feedback import feedback_page, feedback_path
from .marking.handed_in import handed_in, unpacked
from .marking.judging import mark_class
from .marking.marks import Report
from .marking.marks_file import marks_csv, overrides_csv, undecided
from .marking.overrides import read_overrides
from .marking.scheme import SCHEME_FILE, Scheme, is_marks_of_another, scheme_for
from .marking.submission import read_submission
from .marking.summary import WRITTEN_FILE, has_written, summary_page, written_page
from .questions.tracing import cases_of
from .setting.key import Key, read_key
from .sites.feedback_zips import feedback_zip
from .sites.gradebooks import GRADEBOOKS
from .storage import progress, save_in

MARKS_FILE = "marks.csv"
SUMMARY_FILE = "summary.html"
OVERRIDES_FILE = "overrides.csv"
FEEDBACK_ZIP = "{}-feedback.zip"

Files = dict[str, str | bytes]


def grade(
    assignment: str | Path,
    submissions: str | Path,
    out: str | Path,
    *,
    gradebooks: Iterable[str] = (),
    overrides: str | Path | None = None,
    partial_credit: float | None = None,
    out_of: float | None = None,
    due: str | datetime | None = None,
) -> Report:
    """Mark a folder or zip of notebooks against the key in the folder `assignment`.

    No student's code is run. Writes `marks.csv`, `summary.html` and `feedback/<id>.html` in
    `out`, and a CSV file for each of `gradebooks`, "canvas" or "moodle". In the result,
    `marks[id]` has `status`, `score` and `reason`, and `unmatched` lists the stray files.

    `overrides` is a CSV file of `id,question,points,comment`, read after `out/overrides.csv`.
    The id `*` is the whole class. A decision lapses when the work that it was made on is replaced.
    `partial_credit` is the share of its points that a named mistake earns (with none, a rounding
    is held), `out_of` is the gradebook's maximum, and answers recorded after `due` are flagged as
    late. A later run into the same `out` keeps whichever of these four it is not given.

    >>> import tempfile
    >>> from capstruct_kit.course import assign
    >>> with tempfile.TemporaryDirectory() as name:
    ...     work = Path(name)
    ...     _ = (work / "class.csv").write_text("id,name\\n007,First Student\\n")
    ...     _ = assign(work / "class.csv", "circularity", "a private phrase", work)
    ...     untouched = grade(work, work / "students", work / "marks").marks["007"]
    >>> untouched.status, untouched.score
    ('graded', 0)
    """
    source, out, wanted = Path(submissions), Path(out), set(gradebooks)
    if unknown := wanted - set(GRADEBOOKS):
        raise InputError(f"There is no gradebook {min(unknown)!r}. Choose canvas or moodle.")
    if source.resolve() == out.resolve():
        raise InputError("The marks would be mixed with the submissions. Choose another --out.")
    key = read_key(Path(assignment))
    scheme = scheme_for(out, key, overrides, partial_credit, out_of, due)
    with speaking(key.lang):
        return _grade(key, source, out, scheme, wanted)


def _grade(key: Key, source: Path, out: Path, scheme: Scheme, wanted: set[str]) -> Report:
    path = out / OVERRIDES_FILE
    decided_here, listed = read_overrides(path, key) if path.is_file() else ({}, set())
    if decided_here and is_marks_of_another(out, key):
        raise InputError(f"{path} holds decisions on another assignment. Choose another --out.")
    named_file = (out.resolve() / scheme.overrides).resolve()
    named = read_overrides(named_file, key)[0] if scheme.overrides else {}
    cases = cases_of(key.questions)
    with handed_in(source, skip=out) as files:
        bar = progress(files, "Marking", "file")
        read = [read_submission(inner, cases) for file in bar for inner in unpacked(file)]
    decided = Decided(out, mark_class(key, read, scheme, {}))
    here = decided.standing(decided_here, will_be_erased=True)
    named = decided.standing(named, will_be_erased=False)
    decisions = {id: here.get(id, {}) | named.get(id, {}) for id in here | named}
    report = replace(mark_class(key, read, scheme, decisions), set_aside=decided.set_aside)
    marks = marks_csv(report)
    pages: Files = {MARKS_FILE: marks, SUMMARY_FILE: summary_page(report)}
    pages |= {feedback_path(mark): feedback_page(mark, report) for mark in report.marks.values()}
    pages |= {SCHEME_FILE: scheme.to_json(key), DECIDED_FILE: decided.to_json()}
    pages |= _earlier(out / MARKS_FILE, marks)
    if has_written(key):
        pages[WRITTEN_FILE] = written_page(report)
    # Once the teacher has written in it, it is touched only to add a line or to drop a stale one.
    if not decided_here or here != decided_here or not undecided(report).keys() <= listed:
        pages[OVERRIDES_FILE] = lines = overrides_csv(report, here)
        pages |= _earlier(path, lines) if decided_here else {}
    for site in GRADEBOOKS:
        # One left by an earlier run is rewritten too, or it would hold stale marks.
        if site in wanted or (out / f"{site}.csv").exists():
            pages |= _for_site(site, report, out)
    save_in(out, pages)
    return report


def _for_site(site: str, report: Report, out: Path) -> Files:
    files: Files = {f"{site}.csv": GRADEBOOKS[site](report)}
    name = FEEDBACK_ZIP.format(site)
    archive, left_out = feedback_zip(site, report)
    if archive:
        files[name] = archive
        if left_out:
            warnings.warn(
                f"{name} leaves out {', '.join(left_out)}. Send their feedback pages yourself.",
                stacklevel=3,
            )
    elif (out / name).exists():
        warnings.warn(f"{out / name} is from an earlier run: do not upload it.", stacklevel=3)
    return files


def _earlier(path: Path, new: str) -> Files:
    """The teacher may have typed into the file that is about to be replaced."""
    if not path.is_file() or (earlier := path.read_bytes()) == new.encode(errors="replace"):
        return {}
    names = (f"{path.stem}-earlier-{number}.csv" for number in itertools.count(1))
    return {next(name for name in names if not path.with_name(name).exists()): earlier}
