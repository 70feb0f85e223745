"""Which cells a formula draws on, and the formula as a tree."""

import ast
import re
from collections.abc import Iterator

from openpyxl.utils import column_index_from_string

from ..cells import Cell
from .figures import Figure, Figures

_CELL = r"\$?([A-Z]{1,3})\$?(\d{1,7})"
_REFERENCE = re.compile(rf"(?<![\w\]])(?:('(?:[^']|'')+'|[\w.]+)!)?{_CELL}(?::{_CELL})?(?![\w(])")
_LITERAL = re.compile(r"(?<![\w.$])(\d*\.\d+|\d+(?=%))(%?)")
_LONGEST_QUOTE = 160
DISCOUNTS = re.compile(r"PV\(|POWER\(|\^|/ ?\( ?1 ?\+")

Ranges = dict[str, list[Cell]]


def references(figures: Figures, cell: Cell) -> Iterator[Cell]:
    for found in _REFERENCE.finditer(cell.formula):
        yield from _cells(figures, cell, found)


def _cells(figures: Figures, cell: Cell, reference: re.Match[str]) -> Iterator[Cell]:
    """The filled ones."""
    name, left, top, right, bottom = reference.groups("")
    title = name.strip("'").replace("''", "'").strip() or cell.sheet
    if sheet := figures.sheets.get(title):
        lines = sheet.across.lines
        first, last = (column_index_from_string(x) for x in (left, right or left))
        for row in range(int(top), min(int(bottom or top), sheet.last_row) + 1):
            line = lines.get(row, {})
            places = min(range(first, last + 1), line, key=len)  # either may be very long
            yield from (line[at] for at in places if first <= at <= last and at in line)


def parsed(figures: Figures, cell: Cell) -> tuple[ast.expr, Ranges]:
    """A formula's tree, and the cells that each name in it stands for."""
    ranges: Ranges = {}

    def named(reference: re.Match[str]) -> str:
        name = f"range_{len(ranges)}"
        ranges[name] = list(_cells(figures, cell, reference))
        return name

    text = _REFERENCE.sub(named, re.sub(r'"[^"]*"', "None", cell.formula.lstrip("=")))
    text = re.sub(r"([\w.]+)%", r"(\1/100)", text).replace("^", "**").replace("_xlfn.", "")
    text = re.sub(r"(?<=,)\s*(?=[,)])", "0", re.sub(r"<>|[<>]?=", "==", text))
    try:
        return ast.parse(" ".join(text.split()), mode="eval").body, ranges
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return ast.Constant(None), ranges


def is_link(cell: Cell) -> bool:
    return _REFERENCE.fullmatch(cell.formula.lstrip("=+-")) is not None


def precedents(figures: Figures, start: Cell, depth: int) -> list[Cell]:
    """The cells behind a formula, nearest first. A plain link does not count as a step."""
    seen, level = {start: None}, [start]
    for _ in range(depth):
        deeper: list[Cell] = []
        for cell in level:
            for other in references(figures, cell):
                if other not in seen:
                    seen[other] = None
                    (level if is_link(cell) else deeper).append(other)
        level = deeper
    return list(seen)[1:]


def typed_rates(cells: list[Cell]) -> list[Figure]:
    """Rates that are typed into formulas, as 10%, 0.1 or 1.1."""
    return [
        Figure(cell, round(float(digits) / (100 if percent else 1) % 1, 12), kind="percent")
        for cell in cells
        for digits, percent in _LITERAL.findall(cell.formula)
    ]


def quoted(*cells: Cell) -> str:
    """The formulas that commit a slip, to follow its sentence. Nothing, where there are none."""
    written = (cell for cell in dict.fromkeys(cells) if cell.formula)
    quotes = [f"{x.address} holds {_shortened(x.as_written or x.formula)}" for x in written]
    return f": {', and '.join(quotes)}" if quotes else ""


def _shortened(formula: str) -> str:
    return formula if len(formula) <= _LONGEST_QUOTE else f"{formula[:_LONGEST_QUOTE]}…"
