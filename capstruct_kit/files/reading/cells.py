"""Cells that remember where they came from, and a sheet seen along its rows or its columns."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from openpyxl.utils import column_index_from_string, get_column_letter

from capstruct_lib.errors import InputError

from ..text import tidy
from . import names

_LONGEST_QUOTE = 60
_MOST_NAMED = 5
_MAX_CELLS = 500_000
COPY_OUT = "Copy the forecast into a file of its own."


@dataclass(frozen=True, slots=True)
class Cell:
    """One cell. `number` is set only where a workbook stores a number rather than text.

    `scaled` marks a number that its format shows in thousands or millions, and `typed` one that
    the user gave in the cell's place. A `formula` has its defined names replaced by their cells,
    and is then kept `as_written` too.
    """

    sheet: str
    row: int
    column: int
    text: str = ""
    number: float | None = None
    percent: bool = False
    uncalculated: bool = False
    scaled: bool = False
    typed: bool = False
    formula: str = ""
    as_written: str = ""

    def __hash__(self) -> int:
        return hash((self.sheet, self.row, self.column))  # quicker than hashing every field

    @classmethod
    def at(cls, sheet: str, address: str) -> "Cell":
        """The blank cell at an address such as C5."""
        parts = re.fullmatch(r"\$?([A-Za-z]{1,3})\$?([1-9][0-9]{0,6})", address.strip())
        if not parts:
            raise InputError(f'"{address}" is not the address of a cell. Write it like C5.')
        return cls(sheet, int(parts[2]), column_index_from_string(parts[1]))

    @property
    def address(self) -> str:
        # A CSV file can be wider than any spreadsheet, and then has no column letters.
        letters = get_column_letter(self.column) if 0 < self.column < 18279 else f"[{self.column}]"
        return f"{self.sheet}!{letters}{self.row}" if self.sheet else f"{letters}{self.row}"

    @property
    def is_text(self) -> bool:
        """Whether a workbook's SUM would pass over it. A date is stored as a number."""
        return self.number is None and not re.match(r"\d{4}-\d\d-\d\d", self.text)

    @property
    def quoted(self) -> str:
        cut = "…" if len(self.text) > _LONGEST_QUOTE else ""
        return f'"{self.text[:_LONGEST_QUOTE]}{cut}"'

    @property
    def named(self) -> str:
        return f"{self.quoted} (cell {self.address})"

    def is_called(self, name: str) -> bool:
        """Whether `name` is this cell's text or its address, with or without the sheet."""
        address = self.address.casefold()
        return tidy(name).casefold() in (self.text.casefold(), address, address.rpartition("!")[2])

    def replacement(self, placeholder: str = "NUMBER") -> str:
        """The option that puts something else in this cell."""
        return f'cells={{"{self.address}": {placeholder}}}'


def listing(cells: list[Cell]) -> str:
    more = f" and {len(cells) - _MOST_NAMED} more" if len(cells) > _MOST_NAMED else ""
    return ", ".join(cell.named for cell in cells[:_MOST_NAMED]) + more


def span(cells: Sequence[Cell]) -> str:
    """The address of a range, as in DCF!F20:J20."""
    last = cells[-1].address.rpartition("!")[2]
    return cells[0].address if cells[0] == cells[-1] else f"{cells[0].address}:{last}"


def limited(cells: Iterable[Cell]) -> list[Cell]:
    kept = list(itertools.islice(cells, _MAX_CELLS + 1))
    if len(kept) > _MAX_CELLS:
        raise InputError(f"A sheet has more than {_MAX_CELLS:,} filled cells. {COPY_OUT}")
    return kept


class Grid:
    """A sheet as numbered lines of cells: its rows, or its columns where years run down.

    `cells` are in reading order. Places along a row count leftwards, as negative numbers, where the
    labels are on the right.
    """

    def __init__(
        self, sheet: str, cells: list[Cell], *, down: bool = False, leftwards: bool = False
    ) -> None:
        self.sheet = sheet
        self.down = down
        self._direction = -1 if leftwards else 1
        lines: defaultdict[int, dict[int, Cell]] = defaultdict(dict)
        for cell in cells[:: self._direction]:
            line, place = self.locate(cell)
            lines[line][place] = cell
        self.lines = dict(sorted(lines.items()))

    def locate(self, cell: Cell) -> tuple[int, int]:
        """The cell's line, and its place along that line."""
        return (cell.column, cell.row) if self.down else (cell.row, self._direction * cell.column)

    def at(self, line: int, place: int) -> Cell:
        row, column = (place, line) if self.down else (line, self._direction * place)
        return self.lines.get(line, {}).get(place) or Cell(self.sheet, row, column)

    def next_to(self, cell: Cell) -> Cell:
        line, place = self.locate(cell)
        return self.at(line, place + 1)

    def after(self, cell: Cell) -> dict[int, Cell]:
        """The filled cells that follow `cell` on its line, by place."""
        line, start = self.locate(cell)
        return {place: other for place, other in self.lines[line].items() if place > start}


class Sheet:
    """The filled cells of one sheet, in reading order."""

    def __init__(
        self, name: str, cells: Iterable[Cell], *, hidden: bool = False, leftwards: bool = False
    ) -> None:
        self.name = name
        self.hidden = hidden
        self.cells = sorted((c for c in cells if c.text), key=lambda c: (c.row, c.column))
        self.last_row = self.cells[-1].row if self.cells else 0
        self._leftwards = leftwards

    @cached_property
    def texts(self) -> list[Cell]:
        """The cells that have words in them."""
        written = (cell for cell in self.cells if cell.number is None and not cell.uncalculated)
        return [cell for cell in written if any(map(str.isalpha, cell.text))]

    @cached_property
    def labels(self) -> list[tuple[Cell, names.Name]]:
        """The cells that name an input."""
        return [(cell, name) for cell in self.texts if (name := names.identify(cell.text))]

    @cached_property
    def across(self) -> Grid:
        return Grid(self.name, self.cells, leftwards=self._leftwards)

    @cached_property
    def down(self) -> Grid:
        return Grid(self.name, self.cells, down=True)
