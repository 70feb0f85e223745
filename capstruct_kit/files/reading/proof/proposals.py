"""The flows and the rates that may lie behind a value whose formulas cannot be followed.

Each comes with its oddness: the number of steps by which it is not the obvious choice.
"""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .. import names, numbers, periods
from ..cells import Cell
from . import formulas
from .discounted import COMPOUNDINGS, DiscountRate, Reading
from .figures import Figure, Figures, Run, distance, distinct, half_unit, hundredths, runs_down

MOST_LINES = 60
MOST_OF_A_KIND = 8  # rates, terminal values, lines of times and so on
_MOST_CELLS = 4000  # of the value's sheet, the nearest
_MOST_PAST_YEARS = 40
_MOST_TRAILING = 2  # a terminal year and a total
_DEPTH = 8  # formulas between a value and its flows
_NO_RATE = frozenset({"growth", "tax", "weight"})
_UNLABELLED = 3  # the oddness of a figure whose label does not suggest it


@dataclass(frozen=True)
class Pointers:
    """What the user has pointed at. The flows and the stated value then have no rivals."""

    flows: Run = ()
    stated: Figure | None = None
    rates: Run = ()
    growth: Figure | None = None
    terminal: Figure | None = None
    sheet: str | None = None

    def allows(self, reading: Reading) -> bool:
        """Whether a reading has the flows that were pointed at, with or without an outlay."""
        cells, pointed = ([x.cell for x in run] for run in (reading.flows, self.flows))
        return pointed in ([], cells, cells[reading.starts_with_outlay :])

    def somewhere(self, figures: Figures) -> Cell:
        """A place to search from, for a value that was typed as an option."""
        cells = [x.cell for x in self.flows] + figures.labels("flow")
        return replace((cells or next(iter(figures.sheets.values())).cells)[0], formula="")


class Proposals:
    """Around `near`. Behind a formula, only the cells that feed it are proposed."""

    def __init__(self, figures: Figures, near: Cell, given: Pointers) -> None:
        self.figures, self.near, self.given = figures, near, given
        behind = formulas.precedents(figures, near, _DEPTH)
        self._behind = set(behind) if near.formula else None
        close = sorted(figures.sheets[near.sheet].cells, key=lambda cell: distance(cell, near))
        self.cells = figures.among((behind if near.formula else close)[:_MOST_CELLS])
        self.runs = figures.runs(self.cells)
        lines = [given.flows] if given.flows else self._lines()
        self.lines, self.cut_short = lines[:MOST_LINES], len(lines) > MOST_LINES
        self.rates = self._rates()
        yearly = (tuple(self._fed(line)) for line in figures.lines("rate"))
        self._yearly = [x for x in (given.rates, *yearly) if len(distinct(x)) > 1][:MOST_OF_A_KIND]
        # A workbook may have its discount factors typed in from a printed table.
        factors = (x for x in figures.lines("discounted") if all(0 < y.value <= 1 for y in x))
        typed = [x for line in factors for x in line if not x.cell.is_text]
        self.factor_rounding = min((half_unit(x.value) for x in typed), default=0.0)

    def _lines(self) -> list[Run]:
        flows = sorted(filter(None, map(self._fed, self.figures.lines("flow"))), key=self._rank)
        named = [run for line in flows[: MOST_LINES + 1] for run in self.figures.runs(line)]
        return sorted(filter(self._may_be_flows, dict.fromkeys(named + self.runs)), key=self._rank)

    def _rank(self, line: Sequence[Figure]) -> tuple[object, ...]:
        return self.oddness(tuple(line)), distance(line[0].cell, self.near)

    def _fed(self, found: list[Figure]) -> list[Figure]:
        return [x for x in found if self._behind is None or x.cell in self._behind]

    def labelled(self, *roles: str) -> list[Figure]:
        return self._fed([x for role in roles for x in self.figures.labelled(role, self.near)])

    def _may_be_flows(self, run: Run) -> bool:
        """1, 2, 3 are years, unless they are called free cash flow."""
        counts = all(b.value - a.value == 1 for a, b in itertools.pairwise(run))
        is_wanted = self.given.sheet in (None, run[0].cell.sheet)
        # In a list of inputs, EBIT and the cash flow after it are not two years.
        items = {self.figures.roles(x) & {"flow", "metric"} for x in run}
        is_wanted &= len(items - {frozenset()}) < 2
        return is_wanted and run[-1].kind == "amount" and not (counts and self.oddness(run))

    def oddness(self, run: Run) -> int:
        label = self.figures.label(run[0], runs_down(run))
        name = label and names.identify(label.text)
        if self.given.flows or (name and name.role == "fcf" and name.fit > names.Fit.LOOSE):
            return 0
        return 1 if "flow" in self.figures.roles(run[0], runs_down(run)) else _UNLABELLED

    def windows(self) -> Iterator[tuple[Run, int]]:
        """Past years may come before the forecast, and a terminal year or a total after it."""
        if self.given.flows:
            yield self.given.flows, 0
            return
        for run in self.lines:
            usual, oddness = self._first_forecast(run), self.oddness(run)
            starts = range(min(len(run), _MOST_PAST_YEARS))
            for start, cut in itertools.product(starts, range(_MOST_TRAILING + 1)):
                window = run[start : len(run) - cut]
                if len([x for x in window if x.value]) > 1:
                    yield window, oddness + (start != usual) + cut

    def _first_forecast(self, run: Run) -> int:
        for line in self.figures.headings(run):
            for index, (before, cell) in enumerate(itertools.pairwise(line), 1):
                if periods.starts_the_forecast(before.text, cell.text):
                    return index
        return 0

    def _rates(self) -> dict[Figure, int]:
        found = [(x, 0) for x in (*self.given.rates[:1], *self.labelled("wacc"))]
        found += [(x, 1) for x in (*self.labelled("rate"), *self._in_labels())]
        found = [(hundredths(x), oddness) for x, oddness in found]
        typed = formulas.typed_rates([self.near, *(x.cell for x in self.cells)])
        roles = self.figures.roles
        others = (x for x in filter(_may_be_a_rate, self.cells) if not roles(x) & _NO_RATE)
        found += [(x, _UNLABELLED) for x in (*others, *typed)]
        oddness = dict(reversed(found))
        rates = distinct(x for x, _ in found if _may_be_a_rate(x))[:MOST_OF_A_KIND]
        return {x: oddness[x] - oddness[rates[0]] + (x is not rates[0]) for x in rates}

    def _in_labels(self) -> Iterator[Figure]:
        """As in "NPV at 10%"."""
        for cell in (x for role in ("rate", "npv") for x in self.figures.labels(role)):
            found = re.search(r"\d[\d.,]* ?%", cell.text)
            if found and (written := numbers.parse(found[0])):
                yield Figure(cell, written.value, kind="percent")

    def yearly_rates(self, flows: Run) -> Iterator[DiscountRate]:
        for line in alongside(self._yearly, flows):
            if all(map(_may_be_a_rate, line)):
                yield from (DiscountRate.of(*line, compounding=how) for how in COMPOUNDINGS)

    def extras(self, stated: Figure) -> list[Figure]:
        """What the value may hold undiscounted: an outlay, or the net debt if it is equity's."""
        before = self.figures.neighbour(self.given.flows, -1) if self.given.flows else None
        spent = [before] if before and before.value < 0 else []
        spent += self.labelled("outlay")[:2] if "npv" in self.figures.roles(stated) else []
        extras = [replace(x, value=-abs(x.value)) for x in spent]
        if "equity" in self.figures.roles(stated):
            nets = self.labelled("net debt")[:1]
            owed = [replace(x, value=-x.value, kind="bridge") for x in nets]
            for debt, cash in zip(self.labelled("debt")[:1], self.labelled("cash"), strict=False):
                net = cash.value - abs(debt.value)
                owed.append(Figure(debt.cell, net, debt.rounding + cash.rounding, "bridge"))
            extras += owed
        return extras


def _may_be_a_rate(figure: Figure) -> bool:
    return 0 < figure.value < 1


def alongside(lines: list[Run], flows: Run) -> list[Run]:
    """The part of each line that stands over the flows, and any other line of their length."""
    down = runs_down(flows)
    places = [(x.cell.sheet, x.place(down)) for x in flows]
    found: list[Run] = []
    for line in lines:
        own = {(x.cell.sheet, x.place(down)): x for x in line}
        if all(place in own for place in places):
            found.insert(0, tuple(own[place] for place in places))
        elif len(line) == len(flows):
            found.append(line)
    return found
