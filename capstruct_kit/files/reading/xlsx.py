"""The cells of a workbook, with what their formulas and number formats say about them."""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.worksheet.cell_range import CellRange

from capstruct_lib.errors import InputError

from ..text import tidy
from .cells import COPY_OUT, Cell, Sheet, limited
from .other_formats import SAVE_AS, recalculated

_DAMAGED = f"The file is damaged, or is not an xlsx workbook. {SAVE_AS}"
_MAX_UNPACKED_BYTES = 200_000_000
_STRICT = b"http://purl.oclc.org/ooxml/"
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_NAME = re.compile(r"'[^']*'!|(?<![\w.$!])[^\W\d][\w.]*+(?![(!])")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]')


def unpacked_names(data: bytes) -> list[str]:
    """The members of a zipped workbook, which is refused if they are too large."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise InputError(_DAMAGED) from error
    # zipfile never yields more than a member declares, so these sizes can be trusted.
    if sum(member.file_size for member in members) > _MAX_UNPACKED_BYTES:
        raise InputError(f"The workbook unpacks to over 200 MB. {COPY_OUT}")
    return [member.filename for member in members]


def workbook_sheets(data: bytes) -> tuple[list[Sheet], tuple[str, ...]]:
    """The sheets, and a note if their formulas had to be worked out."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if _STRICT in archive.read("_rels/.rels"):
                data = _transitional(archive)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return _read_sheets(data)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in zip, XML or openpyxl, in any way
        raise InputError(_DAMAGED) from error


def _transitional(archive: zipfile.ZipFile) -> bytes:
    """Strict Open XML has the same cells under other namespaces, which openpyxl does not know."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name in archive.namelist():
            usual = rb"http://schemas.openxmlformats.org/\1/2006/"
            copy.writestr(name, re.sub(_STRICT + rb"(\w+)/", usual, archive.read(name)))
    return content.getvalue()


def _opened(data: bytes, stored: bool) -> Any:
    reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=stored, keep_links=False)
    reader.read()
    return reader


def _read_sheets(data: bytes) -> tuple[list[Sheet], tuple[str, ...]]:
    @cache
    def results(stored: bool) -> Any:
        content = data if stored else recalculated(data)
        return content and _opened(content, stored=True).wb

    reader = _opened(data, stored=False)
    parts = {sheet.name: part.target for sheet, part in reader.parser.find_sheets()}
    sheets, worked_out = [], 0
    for sheet in reader.wb.worksheets:
        name = tidy(sheet.title)
        cells = limited(_cell(name, source) for source in _filled(sheet))
        defined = {**reader.wb.defined_names, **sheet.defined_names}
        formulas = _formulas(cells, {k.casefold(): str(x.value) for k, x in defined.items()})
        found = _results(name, results(True)[sheet.title], formulas) if formulas else {}
        # Programs that write formulas without calculating them store nothing, or 0 for every one.
        zeros = found if all(cell.number == 0 for cell in found.values()) else {}
        if wanting := {at: x for at, x in formulas.items() if at not in found or at in zeros}:
            ours = _results(name, results(False)[sheet.title], wanting) if results(False) else {}
            worked_out += sum(at not in zeros or x.number != 0 for at, x in ours.items())
            found = {at: cell for at, cell in found.items() if at not in zeros} | ours
        cells = [_calculated(cell, found.get((cell.row, cell.column))) for cell in cells]
        cells = _unmerged(cells, _MERGED.findall(reader.archive.read(parts[sheet.title])))
        sheets.append(Sheet(name, cells, hidden=sheet.sheet_state != "visible"))
    note = (
        f"The workbook stores no value for {worked_out:,} of its formulas, so they were "
        "recalculated with IronCalc. A spreadsheet may work some of them out differently."
    )
    return sheets, (note,) if worked_out else ()


def _calculated(cell: Cell, result: Cell | None) -> Cell:
    if result and result.formula != cell.text:
        return replace(result, as_written=cell.text)
    return result or cell


def _unmerged(cells: list[Cell], merged: list[bytes]) -> list[Cell]:
    """A merged range shows only its first cell, and heads whichever of its columns is filled."""
    if not merged:
        return cells
    filled = {(cell.row, cell.column): cell for cell in cells if cell.text}
    rows: dict[int, list[int]] = {}
    for row, column in filled:
        rows.setdefault(row, []).append(column)
    ordered = sorted(rows)
    areas = [CellRange(area.decode()).bounds for area in merged]
    for left, top, right, bottom in areas:
        for row in ordered[bisect_left(ordered, top) : bisect_right(ordered, bottom)]:
            for column in rows[row]:
                if left <= column <= right and (row, column) != (top, left):
                    filled.pop((row, column), None)
    for left, top, right, bottom in areas:
        under = [column for column in rows.get(bottom + 1, []) if left <= column <= right]
        under = [column for column in under if (bottom + 1, column) in filled]
        label = filled.get((top, left))
        heads_one = len(under) == 1 and filled[bottom + 1, under[0]].number is not None
        if label and label.number is None and heads_one:
            filled[top, left] = replace(label, column=under[0])
    return list(filled.values())


def _filled(sheet: Any) -> Iterator[Any]:
    """A formula whose result is the empty text counts as filled."""
    sheet.reset_dimensions()  # some programs declare too small a range
    every = (cell for row in sheet.rows for cell in row)
    return (cell for cell in every if cell.value is not None or cell.data_type == "str")


def _formulas(cells: list[Cell], ranges: dict[str, str]) -> dict[tuple[int, int], str]:
    """By place, with defined names replaced by their cells."""

    def spelt_out(formula: str) -> str:
        return _NAME.sub(lambda word: ranges.get(word[0].casefold(), word[0]), formula)

    written = (cell for cell in cells if cell.uncalculated)
    return {(x.row, x.column): spelt_out(x.text) if ranges else x.text for x in written}


def _results(
    name: str, sheet: Any, formulas: dict[tuple[int, int], str]
) -> dict[tuple[int, int], Cell]:
    return {
        place: _cell(name, result, formulas[place])
        for result in _filled(sheet)
        if (place := (result.row, result.column)) in formulas
    }


def _cell(sheet: str, source: Any, formula: str = "") -> Cell:
    value = source.value
    if type(value) in (int, float) and source.number_format == "General":  # most of a large sheet
        return Cell(sheet, source.row, source.column, f"{value:.12g}", value, formula=formula)
    cell = partial(Cell, sheet, source.row, source.column, formula=formula)
    if source.data_type == "f":
        return cell(tidy(str(getattr(value, "text", value))), uncalculated=True)
    if isinstance(value, bool) or not isinstance(value, int | float | datetime.date):
        return cell("" if value is None else tidy(str(value)))
    code, literal = _format(source.number_format or "")
    status = literal if literal in ("A", "E", "F") else ""  # 2026 shown as 2026A
    if isinstance(value, datetime.date):
        return cell(f"{value:%Y-%m-%d} {status}".strip())
    if "%" in code:
        return cell(f"{100 * value:.12g}%", value, percent=True)
    if "%" in literal:  # 15 shown as 15%
        return cell(f"{value:.12g}%", value / 100, percent=True)
    if literal.lower() == "x":  # a multiple, which is neither an amount nor a rate
        return cell(f"{value:.12g}x")
    if re.fullmatch(r"(?i)[qh]|qtr|quarter|trimestre|month|mes|week|semana", literal):
        return cell(f"{literal} {value:.12g}")
    return cell(f"{value:.12g}{status}", value, scaled=bool(re.search(r"[0#],+(?![,0#?])", code)))


@lru_cache(maxsize=256)
def _format(style: str) -> tuple[str, str]:
    """The codes of a format for positive numbers, and the fixed text that it shows with them."""
    positive = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', style)[0]
    shown = [part.strip('"\\') for part in _LITERAL.findall(positive) if part[0] in '"\\']
    code = _LITERAL.sub("", positive)
    return code, "".join([*shown, *re.findall("x", code)]).strip()
