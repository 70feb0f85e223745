"""From the bytes of a CSV, TSV or xlsx file to sheets of cells."""

import codecs
import csv
import datetime
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import openpyxl

from ..errors import InputError
from .cells import Cell, Sheet, tidy
from .numbers import is_number

MAX_FILE_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 500_000

_SEPARATORS = ("\t", ";", "|", ",")
_BYTE_ORDER_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's, so it goes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AS = "Open it in a spreadsheet and save it as .xlsx or CSV."
_COPY_OUT = "Copy the forecast into a file of its own."


@dataclass(frozen=True)
class Document:
    """A file's sheets. Only a text file has an encoding and a separator."""

    sheets: list[Sheet]
    encoding: str = ""
    separator: str = ""


def load(data: bytes, encoding: str | None, separator: str | None) -> Document:
    """Go by the content, since a file's extension is often wrong."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"The file is over 20 MB, too large for a forecast. {_COPY_OUT}")
    if data.startswith(b"PK\x03\x04"):
        return Document(_workbook_sheets(data))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"This is an old .xls workbook, or one with a password. {_SAVE_AS}")
    text, encoding = decode(data, encoding)
    if not text.strip():
        raise InputError("The file is empty. It needs a row or column of free cash flows.")
    if text.startswith("%PDF") or len(re.findall(r"[\x00-\x08]", text[:2000])) > 20:
        raise InputError(
            'The file is not a CSV, TSV or xlsx file. If it is text, give encoding="NAME".'
        )
    lines = io.StringIO(text, newline=None).readlines()
    if declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE):
        separator = separator or declared[1]
        del lines[0]  # a spreadsheet hides this line, so addresses do not count it
    separator = "\t" if separator in ("tab", r"\t") else separator or _likeliest_separator(lines)
    if len(separator) != 1 or separator in '"\r\n':
        raise InputError(f'The separator is one character or "tab", not {separator!r}.')
    cells = (
        Cell("", row, column, tidy(field))
        for row, fields in enumerate(_rows(lines, separator), 1)
        for column, field in enumerate(fields, 1)
        if field
    )
    return Document([Sheet("", _limited(cells))], encoding, separator)


def _limited(cells: Iterable[Cell]) -> list[Cell]:
    kept = list(itertools.islice(cells, MAX_CELLS + 1))
    if len(kept) > MAX_CELLS:
        raise InputError(f"A sheet has more than {MAX_CELLS:,} filled cells. {_COPY_OUT}")
    return kept


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """Statistical detectors misread short cp1252 files, so only what the bytes prove is used."""
    encoding = encoding or _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff"), encoding or "utf-8"
    except (LookupError, UnicodeError) as error:
        if encoding:
            raise InputError(
                f'The file cannot be read as {encoding} ({error}). Give another encoding="NAME".'
            ) from error
    return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace"), "cp1252"


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    for high_bytes, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def _rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    try:
        yield from reader
    except csv.Error as error:
        raise InputError(
            f"Line {reader.line_num} cannot be split into cells ({error}). "
            "Look above it for a quotation mark that is never closed."
        ) from error


def _likeliest_separator(lines: list[str]) -> str:
    """The one that leaves most fields whole. The comma comes last, as numbers contain it."""

    def whole_fields(separator: str) -> int:
        try:
            rows = [row for row in _rows(lines[:500], separator) if len(row) > 1]
        except InputError:
            return -1
        return sum(
            is_number(tidy(field)) or not any(mark in field for mark in _SEPARATORS)
            for row in rows
            for field in row[:100]
        )

    scores = {separator: whole_fields(separator) for separator in _SEPARATORS}
    return max(scores, key=scores.__getitem__)


def _workbook_sheets(data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never yields more than a member declares, so these sizes can be trusted.
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"The workbook unpacks to over 200 MB. {_COPY_OUT}")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return _read_sheets(data)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in zip, XML or openpyxl, in any way
        raise InputError(f"The file is damaged, or is not an xlsx workbook. {_SAVE_AS}") from error


def _read_sheets(data: bytes) -> list[Sheet]:
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored, keep_links=False)
        for stored in (True, False)
    )
    sheets = []
    for stored, written in zip(values.worksheets, formulas.worksheets, strict=True):
        name = tidy(stored.title)
        cells = _limited(_worksheet_cells(name, stored, written))
        sheets.append(Sheet(name, cells, hidden=stored.sheet_state != "visible"))
    return sheets


def _worksheet_cells(name: str, stored: Any, written: Any) -> Iterator[Cell]:
    stored.reset_dimensions()  # some programs declare too small a range
    written.reset_dimensions()
    zeros: list[tuple[Cell, Cell]] = []
    calculated = False
    for row, (results, sources) in enumerate(zip(stored.rows, written.rows, strict=True), 1):
        for column, (result, source) in enumerate(zip(results, sources, strict=True), 1):
            if source.value is None:
                continue
            cell = _stored_cell(Cell(name, row, column), result)
            if source.data_type == "f":
                formula = tidy(str(getattr(source.value, "text", source.value)))
                pending = Cell(name, row, column, formula, uncalculated=True)
                if cell.number == 0:
                    zeros.append((cell, pending))
                    continue
                if result.value is None and result.data_type != "str":
                    cell = pending
                else:
                    calculated = True
            yield cell
    # Programs that write formulas without calculating them store 0 for every one.
    yield from (cell if calculated else pending for cell, pending in zeros)


def _stored_cell(blank: Cell, stored: Any) -> Cell:
    value = stored.value
    if value is None:
        return blank
    if isinstance(value, bool) or not isinstance(value, int | float | datetime.date):
        return replace(blank, text=tidy(str(value)))
    style = stored.number_format or ""
    literal = "".join(re.findall(r'"[^"]*"|[\\_].', style))
    actual = "A" if re.search(r'"\s?A"|\\A', literal) else ""  # 2026 shown as 2026A
    if isinstance(value, datetime.date):
        return replace(blank, text=f"{value:%Y-%m-%d} {actual}".strip())
    if style.count("%") > literal.count("%"):
        return replace(blank, text=f"{100 * value:.12g}%", number=value, percent=True)
    if re.search(r"(?<!_)%", literal):  # 15 shown as 15%
        return replace(blank, text=f"{value:.12g}%", number=value / 100, percent=True)
    return replace(blank, text=f"{value:.12g}{actual}", number=value)
