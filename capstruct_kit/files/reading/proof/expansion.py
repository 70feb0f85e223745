"""Opening formulas into terms. Only their arithmetic is followed, on the values that are stored.

A formula may be read in several ways, as IF has two. The one taken gives the cell's own value back.
"""

import ast
import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from ..cells import Cell
from . import formulas
from .figures import EXACT, Figure, Figures
from .terms import Term, Terms, discounted, power, product, rate_in, scaled, worth

_MOST_WAYS = 64  # of reading one formula
_LARGEST_BASE = 2  # 1.1 ^ t discounts at 10%, but 10 ^ 6 is a million
_LARGEST_FACTOR = 1e4  # (1 + rate) ^ years. Larger cells are not looked into
_DAYS_A_YEAR = 365  # as XNPV counts them
_UNKNOWN = [Term(math.nan)]


class Expander:
    """Opens each cell of a file once."""

    def __init__(self, figures: Figures) -> None:
        self._figures = figures
        self._opened: dict[Figure, Terms] = {}

    def opened(self, figure: Figure) -> Terms:
        """The terms of a cell's own formula, or none if it cannot be followed."""
        if figure not in self._opened:
            self._opened[figure] = []  # meanwhile, since a formula may be circular
            with suppress(RecursionError):
                self._opened[figure] = self._open(figure)
        return self._opened[figure]

    def _open(self, figure: Figure) -> Terms:
        tree, ranges = formulas.parsed(self._figures, figure.cell)
        for terms in _Formula(self._leaf, figure.cell, ranges).ways(tree):
            with suppress(ArithmeticError, ValueError):
                terms = _with_years_solved(terms, figure.value)
                size = sum(abs(worth([term])) for term in terms)
                if abs(worth(terms) - figure.value) <= EXACT * size:
                    return [replace(term, route=(figure.cell,)) for term in terms]
        return []

    def _leaf(self, cell: Cell) -> Terms:
        """A cell stands for itself, unless it is a discount factor."""
        figure = self._figures.of(cell)
        if figure is None:
            return _UNKNOWN
        terms = self.opened(figure) if 0 < figure.value < _LARGEST_FACTOR else []
        if terms and all(term.is_factor for term in terms):
            return terms
        return [Term(1.0, (figure,))]


def substituted(term: Term, figure: Figure, inner: Terms) -> Terms:
    """A term, with one of its cells replaced by that cell's own terms."""
    rest = list(term.figures)
    rest.remove(figure)
    return product([replace(term, figures=tuple(rest))], inner)


def _with_years_solved(terms: Terms, value: float) -> Terms:
    """An exponent that is no arithmetic, such as YEARFRAC(), follows from the stored value."""
    match terms:
        case [Term(discounts=(discount,)) as term] if math.isnan(discount.years):
            years = math.log(term.amount / value) / math.log1p(discount.rate.value)
            return [replace(term, discounts=(replace(discount, years=years),))]
    return terms


class _Formula:
    def __init__(self, leaf: Callable[[Cell], Terms], cell: Cell, ranges: formulas.Ranges) -> None:
        self._leaf, self._cell, self._ranges = leaf, cell, ranges

    def ways(self, node: ast.expr) -> list[Terms]:
        return list(itertools.islice(self._ways(node), _MOST_WAYS)) or [_UNKNOWN]

    def _ways(self, node: ast.expr) -> Iterator[Terms]:
        match node:
            case ast.Constant(int() | float() as number):
                yield [Term(float(number))]
            case ast.Name(name) if name in self._ranges:  # of a range, any one cell may be meant
                yield from [self._leaf(cell) for cell in self._ranges[name]] or [[]]
            case ast.UnaryOp(sign, part):
                by = -1 if isinstance(sign, ast.USub) else 1
                yield from (scaled(terms, by) for terms in self.ways(part))
            case ast.Call(ast.Name("POWER"), [left, right]):
                yield from self._ways(ast.BinOp(left, ast.Pow(), right))
            case ast.BinOp(left, operator, right):
                for one, other in itertools.product(self.ways(left), self.ways(right)):
                    with suppress(ArithmeticError, ValueError):
                        yield self._combined(one, operator, other)
            case ast.Call(ast.Name("ROUND" | "ROUNDUP" | "ROUNDDOWN"), [part, digits]):
                for terms in self.ways(part):
                    with suppress(ArithmeticError, ValueError):
                        exact, unit = worth(terms), 10 ** -worth(self.ways(digits)[0])
                        for whole in (round, math.floor, math.ceil):
                            change = whole(exact / unit) * unit - exact
                            yield [*terms, Term(change, is_rounding=True)]
            case ast.Call(ast.Name(name), parts):
                with suppress(ArithmeticError, ValueError):
                    yield self._function(name, parts)
                yield from (terms for part in parts for terms in self.ways(part))  # it may choose

    def _combined(self, left: Terms, operator: ast.operator, right: Terms) -> Terms:
        match operator:
            case ast.Add():
                for one, rate in ((left, right), (right, left)):
                    if one == [Term(1.0)]:
                        return discounted(one, rate_in(rate, self._cell), -1)
                return left + right
            case ast.Sub():
                return left + scaled(right, -1)
            case ast.Mult():
                return product(left, right)
            case ast.Div():
                is_typed = not any(term.figures for term in right)
                return product(left, power(self._as_base(right) if is_typed else right, -1))
            case ast.Pow():
                return power(self._as_base(left), worth(right))
        return _UNKNOWN

    def _as_base(self, terms: Terms) -> Terms:
        """A 1.1 that is raised to a power is 1 + 10%."""
        if any(term.discounts for term in terms) or not 1 < worth(terms) < _LARGEST_BASE:
            return terms
        rate = rate_in([*terms, Term(-1.0)], self._cell)
        return discounted([Term(1.0)], replace(rate, value=round(rate.value, 14)), -1)

    def _function(self, name: str, parts: list[ast.expr]) -> Terms:
        def rate() -> Figure:
            return rate_in(self.ways(parts[0])[0], self._cell)

        match name, parts:
            case "SUM" | "AVERAGE", _:
                items = self._items(parts)
                return scaled([*itertools.chain(*items)], 1 if name == "SUM" else 1 / len(items))
            case "SUMPRODUCT", [first, *rest]:
                for part in rest:
                    first = ast.BinOp(first, ast.Mult(), part)
                return [*itertools.chain(*self._items([first]))]
            case "NPV", [_, *flows]:
                timed = enumerate(self._items(flows), 1)
                return [x for year, flow in timed for x in discounted(flow, rate(), year)]
            case "XNPV", [_, amounts, dates]:
                days = [worth(day) for day in self._items([dates])]
                years = ((day - days[0]) / _DAYS_A_YEAR for day in days)
                dated = zip(years, self._items([amounts]), strict=True)
                return [x for year, flow in dated for x in discounted(flow, rate(), year)]
            case "PV", [_, wait, _, later, *_]:
                flow = scaled(self.ways(later)[0], -1)
                return discounted(flow, rate(), worth(self.ways(wait)[0]))
        return _UNKNOWN

    def _items(self, parts: list[ast.expr]) -> list[Terms]:
        """One for each number among some arguments. Arithmetic on ranges goes cell by cell."""
        items = []
        for part in parts:
            if isinstance(part, ast.Name) and part.id in self._ranges:
                items += [self._leaf(x) for x in self._ranges[part.id] if not x.is_text]
                continue
            used = {x.id for x in ast.walk(part) if isinstance(x, ast.Name)} & self._ranges.keys()
            nested = any(isinstance(x, ast.Call) for x in ast.walk(part))
            size = 1 if nested else max((len(self._ranges[name]) for name in used), default=1)
            for at in range(size):
                own = {k: x[at : at + 1] if len(x) == size else x for k, x in self._ranges.items()}
                items.append(_Formula(self._leaf, self._cell, own).ways(part)[0])
        return items
