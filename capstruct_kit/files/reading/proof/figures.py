"""Every number in a file, with its label and the error that its rounding allows."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from .. import names, numbers, periods
from ..cells import Cell, Grid, Sheet, span
from ..values import NumberReader
from ..vocabulary import roles

EXACT = 1e-9  # the relative error of a spreadsheet's arithmetic, with room to spare
_WHOLE_PERCENT = 0.005  # no rate is rounded more than this, so 0.1 is not 14%
_FURTHEST_LABEL = 60  # cells from its figure
_FURTHEST_BELOW = 2  # a figure further under a label belongs to another
_WIDEST_STEP = 3  # columns from one figure of a row to the next, with spacers between
_EXPONENT = re.compile(r"[eE][-+]?\d+")
_RATES = frozenset({"rate", "ke", "kd", "tax", "growth"})


@dataclass(frozen=True, slots=True, eq=False)
class Figure:
    """`kind` is amount, percent, multiple, date (in days), implied (a rate that no cell shows),
    or bridge (an amount on the way to equity).

    The true value is within `rounding` of `value`.
    """

    cell: Cell
    value: float
    rounding: float = 0.0
    kind: str = "amount"

    @classmethod
    def given(cls, value: float) -> "Figure":
        return cls(Cell("", 0, 0, typed=True), value)

    def place(self, down: bool) -> int:
        """Where it stands along a row, or down a column."""
        return self.cell.row if down else self.cell.column

    def equals(self, value: float, tolerance: float = 0.0) -> bool:
        return abs(self.value - value) <= self.rounding + tolerance + EXACT * abs(value)


Run = tuple[Figure, ...]


def where(figures: Sequence[Figure]) -> str:
    return span([figure.cell for figure in figures]) if figures[0].cell.row else "as given"


def runs_down(run: Run) -> bool:
    return run[0].cell.row != run[-1].cell.row


def half_unit(value: float, text: str = "") -> float:
    """Half a unit of the last digit that a number is written with."""
    written = _EXPONENT.sub("", text or repr(float(value)).removesuffix(".0"))
    digits = int("".join(filter(str.isdecimal, written)) or 0)
    return abs(value) / digits / 2 if digits else 0.0


def hundredths(figure: Figure) -> Figure:
    """Under a rate's label, 9.5 is 9.5%."""
    if figure.kind == "amount" and figure.value >= 1:
        value, rounding = figure.value / 100, figure.rounding / 100
        return replace(figure, value=value, rounding=rounding, kind="percent")
    return figure


def distinct(figures: Iterable[Figure]) -> list[Figure]:
    """The first of each value."""
    first: dict[float, Figure] = {}
    for figure in figures:
        first.setdefault(figure.value, figure)
    return list(first.values())


def distance(cell: Cell, other: Cell) -> tuple[bool, int]:
    return cell.sheet != other.sheet, abs(cell.row - other.row) + abs(cell.column - other.column)


def _is_a_block_of_pairs(row: list[Cell]) -> bool:
    """Two pairs or more, each side by side. "1, WACC, 9%, a note" is a numbered list instead."""
    gaps = [label.column - x.column for x, label in zip(row[::2], row[1::2], strict=False)]
    return gaps[:2] == [1, 1] and not re.fullmatch(r"\d\d?", row[0].text)


class Figures:
    """The numbers of a file's sheets, found by place or by what their labels suggest."""

    def __init__(self, sheets: list[Sheet], reader: NumberReader) -> None:
        self.sheets = {sheet.name: sheet for sheet in sheets}
        self.reader = reader
        self._made: dict[Cell, Figure | None] = {}
        self._labelled: dict[tuple[str, int | None], list[list[Figure]]] = {}
        self._calculated = {s.name for s in sheets if any(cell.formula for cell in s.cells)}

    def of(self, cell: Cell) -> Figure | None:
        try:
            return self._made[cell]
        except KeyError:
            return self._made.setdefault(cell, self._figure(cell))

    def among(self, cells: Iterable[Cell]) -> list[Figure]:
        return [figure for cell in cells if (figure := self.of(cell))]

    def _figure(self, cell: Cell) -> Figure | None:
        text, kind = cell.text, "percent" if "%" in cell.text else "amount"
        value = self.reader.peek(cell)
        if text.endswith(("x", "X", "×")) and (written := numbers.parse(text[:-1])):
            value, kind = written.value, "multiple"
        if value is None:
            period = periods.parse(text)
            days = dict(period.dates) if period else {}
            day = next((days[order] for order in self._date_orders if order in days), None)
            return Figure(cell, day.toordinal(), kind="date") if day else None
        if cell.sheet in self._calculated and "ROUND" not in cell.formula:
            return Figure(cell, value, 0.0, kind)
        rounding = half_unit(value, text if cell.number is None else "")
        rounding = min(rounding, _WHOLE_PERCENT) if abs(value) < 1 else rounding
        return Figure(cell, value, rounding * (2 if cell.formula else 1), kind)  # as ROUNDUP may

    @cached_property
    def _date_orders(self) -> list[str]:
        """Day, month and year in the order that reads most of the file's dates, then the others."""
        texts = (c.text for s in self.sheets.values() for c in s.cells if "/" in c.text)
        found = filter(None, map(periods.parse, texts))
        counts = Counter(order for period in found for order, _ in period.dates)
        return sorted(("dmy", "mdy", "ymd"), key=lambda order: -counts[order])

    def grid(self, cell: Cell, down: bool) -> Grid:
        sheet = self.sheets[cell.sheet]
        return sheet.down if down else sheet.across

    def line_of(self, cell: Cell, down: bool) -> list[Figure]:
        """The figures in a cell's row, or in its column."""
        grid = self.grid(cell, down)
        return self.among(grid.lines[grid.locate(cell)[0]].values())

    def before(self, cell: Cell, down: bool) -> Iterator[Cell]:
        """The filled cells to the left of a cell, or above it, nearest first."""
        if cell.row:
            grid = self.grid(cell, down)
            line, place = grid.locate(cell)
            cells = grid.lines.get(line, {})
            places = range(place - 1, place - _FURTHEST_LABEL, -1)
            yield from (cells[at] for at in places if at in cells)

    def label(self, figure: Figure, down: bool = False) -> Cell | None:
        if not down and figure.cell in self._labels_on_the_right:
            return self._labels_on_the_right[figure.cell]
        return next(filter(self._is_label, self.before(figure.cell, down)), None)

    def _is_label(self, cell: Cell) -> bool:
        is_error = re.match(r"#[A-Z]{3}|#N/A", cell.text)
        is_aside = re.fullmatch(r"\([^()]*\)|←.*", cell.text) and not roles(cell.text)
        return not (is_error or is_aside or self.of(cell) or names.is_unit(cell.text))

    @cached_property
    def _labels_on_the_right(self) -> dict[Cell, Cell]:
        """Each figure's label in rows that go figure, label: all, if most of a sheet's do."""
        found: dict[Cell, Cell] = {}
        for sheet in self.sheets.values():
            rows = [[*sheet.across.lines[row].values()] for row in {x.row for x in sheet.texts}]
            turned = [
                row for row in rows
                if all(map(self.of, row[:-1:2])) and all(map(self._is_label, row[1::2]))
                and self._is_label(row[-1]) and row[1:]
            ]  # fmt: skip
            if 2 * len(turned) <= len(rows):
                turned = [row for row in turned if _is_a_block_of_pairs(row)]
            found |= {x: y for row in turned for x, y in zip(row[::2], row[1::2], strict=False)}
        return found

    def _title(self, figure: Figure, down: bool) -> Cell | None:
        """Its line's label, or else a heading that stands straight over it and says more."""
        label, beside = self.label(figure, down), next(self.before(figure.cell, down), None)
        # Past a gap, the label of another figure is not this one's.
        if beside and self.of(beside) and self.grid(beside, down).next_to(beside) != figure.cell:
            label = self._labels_on_the_right.get(figure.cell)
        if label and roles(label.text):
            return label
        over = next(self.before(figure.cell, not down), None)
        if over and self._is_label(over) and not periods.parse(over.text):
            return over if roles(over.text) or not label else label
        return label

    def roles(self, figure: Figure, down: bool = False) -> frozenset[str]:
        label = self._title(figure, down) or self.label(figure, not down)
        return roles(label.text) if label else frozenset()

    def named(self, *run: Figure) -> str:
        """A figure or a run, by its label and its cells."""
        label = self.label(run[0], runs_down(run)) if run[1:] else self._title(run[0], False)
        # In "Kd, 6%, 400", the label is the rate's and not the amount's.
        after_a_figure = self.among(itertools.islice(self.before(run[0].cell, False), 1))
        is_an_amount = not run[1:] and after_a_figure and run[0].value > 1
        if not label or (is_an_amount and roles(label.text) & _RATES):
            return where(run)
        return f"{label.quoted} ({where(run)})"

    def neighbour(self, run: Run, step: int) -> Figure | None:
        """The figure just after a run, or with a step of -1 just before it."""
        end = run[-1 if step > 0 else 0].cell
        grid = self.grid(end, runs_down(run))
        line, place = grid.locate(end)
        return self.of(grid.at(line, place + step))

    def headings(self, run: Run) -> list[list[Cell]]:
        """The nearest line of periods over a run, and those just above it."""
        down = runs_down(run)
        grid = self.grid(run[0].cell, down)
        found: dict[int, list[Cell]] = {}
        for number in (grid.locate(cell)[0] for cell in self.before(run[-1].cell, not down)):
            if min(found, default=number) - number > _FURTHEST_BELOW:
                break
            if periods.are_consecutive(line := [grid.at(number, x.place(down)) for x in run]):
                found[number] = line
        return list(found.values())

    @cached_property
    def _labels(self) -> list[tuple[Cell, frozenset[str]]]:
        shown = sorted(self.sheets.values(), key=lambda sheet: sheet.hidden)
        return [(cell, roles(cell.text)) for sheet in shown for cell in sheet.texts]

    def labels(self, role: str) -> list[Cell]:
        return [cell for cell, found in self._labels if role in found]

    def lines(self, role: str, most: int | None = None) -> list[list[Figure]]:
        """For each label of a role, the figures beside it, or else those straight below it."""
        if (role, most) not in self._labelled:
            owners = {label: cell for cell, label in self._labels_on_the_right.items()}
            every = (
                self.among([owners[x]]) if x in owners else self._following(x, down)
                for x in self.labels(role)
                for down in (False, True)
            )
            self._labelled[role, most] = list(itertools.islice(filter(None, every), most))
        return self._labelled[role, most]

    def labelled(self, role: str, near: Cell) -> list[Figure]:
        """The figures of those lines. Those that stand alone come first, then the nearest."""
        lines = sorted(self.lines(role), key=lambda x: (len(x) > 2, distance(x[0].cell, near)))
        return list(dict.fromkeys(itertools.chain.from_iterable(lines)))

    def _following(self, label: Cell, down: bool) -> list[Figure]:
        if down and self.of(self.grid(label, False).next_to(label)):
            return []
        grid = self.grid(label, down)
        found: list[Figure] = []
        line, last = grid.locate(label)
        cells = grid.lines[line]
        for place in itertools.count(last + 1):
            if place - last > (_FURTHEST_BELOW if down and found else _FURTHEST_LABEL):
                break
            if (cell := cells.get(place)) is None:
                continue
            is_comment = not (found or down or roles(cell.text)) and place == last + 1
            if figure := self.of(cell):
                found.append(figure)
            elif self._is_label(cell) and not is_comment:
                break
            last = place
        is_stray = 0 < len(found) <= 2 and found[0].cell.row - label.row > _FURTHEST_BELOW
        return [] if is_stray else found

    def runs(self, figures: Iterable[Figure]) -> list[Run]:
        """The unbroken rows and columns among some figures."""
        lines: dict[tuple[str, bool, int], dict[int, Figure]] = {}
        for figure, down in itertools.product(figures, (False, True)):
            key = figure.cell.sheet, down, figure.place(not down)
            lines.setdefault(key, {})[figure.place(down)] = figure
        found: list[list[Figure]] = []
        for (sheet, down, number), line in lines.items():
            filled = self.sheets[sheet].across.lines.get(number, {})
            last = -_WIDEST_STEP
            for place in sorted(line):
                apart = place - last > (1 if down else _WIDEST_STEP)
                if apart or any(at in filled for at in range(last + 1, place)):
                    found.append([])
                found[-1].append(line[place])
                last = place
        return [tuple(run) for run in found if len(run) > 1]
