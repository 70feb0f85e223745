"""The algebra of a formula: a sum of terms, each some cells times some powers of (1 + rate)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..cells import Cell
from .figures import Figure


@dataclass(frozen=True)
class Discount:
    """A division by (1 + rate) ^ years. With negative years it is growth."""

    rate: Figure
    years: float

    @property
    def factor(self) -> float:
        return math.pow(1 + self.rate.value, -self.years)


@dataclass(frozen=True)
class Term:
    """`route` is the cells whose formulas led to it, from the outside in.

    A term that `is_rounding` is what ROUND added to the others.
    """

    coefficient: float
    figures: tuple[Figure, ...] = ()
    discounts: tuple[Discount, ...] = ()
    route: tuple[Cell, ...] = ()
    is_rounding: bool = False

    @property
    def amount(self) -> float:
        return self.coefficient * math.prod(figure.value for figure in self.figures)

    @property
    def factor(self) -> float:
        return math.prod(discount.factor for discount in self.discounts)

    @property
    def years(self) -> float:
        return sum(discount.years for discount in self.discounts)

    @property
    def rates(self) -> list[Figure]:
        """Those that it is discounted at, and not those that it grows at."""
        return [discount.rate for discount in self.discounts if discount.years > 0]

    @property
    def is_factor(self) -> bool:
        return not self.figures and self.coefficient == 1


Terms = list[Term]


def worth(terms: Iterable[Term]) -> float:
    return sum(term.amount * term.factor for term in terms)


def product(left: Terms, right: Terms) -> Terms:
    return [
        Term(
            one.coefficient * other.coefficient,
            one.figures + other.figures,
            one.discounts + other.discounts,
            one.route + other.route,
            one.is_rounding or other.is_rounding,
        )
        for one in left
        for other in right
    ]


def scaled(terms: Terms, by: float) -> Terms:
    return product(terms, [Term(by)])


def power(terms: Terms, exponent: float) -> Terms:
    """Only a discount that all the terms share survives it."""
    shared = {term.discounts for term in terms}
    if len(shared) != 1:
        return [Term(math.pow(worth(terms), exponent))]
    discounts = tuple(replace(x, years=x.years * exponent) for x in shared.pop())
    return [Term(math.pow(sum(term.amount for term in terms), exponent), (), discounts)]


def rate_in(terms: Terms, cell: Cell) -> Figure:
    """Its own cell if it has one, and otherwise that of the formula that works it out."""
    figures = [figure for term in terms for figure in term.figures]
    return Figure(figures[0].cell if len(figures) == 1 else cell, worth(terms), kind="percent")


def discounted(terms: Terms, rate: Figure, years: float) -> Terms:
    return product(terms, [Term(1.0, discounts=(Discount(rate, years),))])
