"""From enterprise value to equity and a price per share, as the file's own figures go."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from ..cells import Cell
from . import formulas
from .expansion import Expander, substituted
from .figures import Figure, Figures, distance, distinct
from .terms import Term, Terms, worth

OWED = frozenset({"net debt", "debt", "claim"})
HELD = frozenset({"net cash", "cash", "asset"})
_NET = frozenset({"net debt", "net cash"})
_SIGNED = OWED | _NET | {"cash", "deduction"}  # the roles whose sign is tested
_DEPTH = 6  # formulas from a price back to the enterprise value
_DEPTH_IN_AN_ITEM = 4  # from net debt back to its parts. Behind those lies the whole forecast
_MOST_RESULTS = 200  # cells near the value that are followed, besides those with a label
_MOST_ITEMS = 8  # labelled figures that are tried in every combination


@dataclass(frozen=True)
class Bridge:
    """`items` have the sign that they should have, so they add up to minus the net debt.

    `debt` is before cash. `equity` and `price` are the file's own, where they were reproduced.
    `scale` is the unit of the amounts over that of the shares. Slips that cannot be put right for
    certain come with no items.
    """

    items: tuple[Figure, ...] = ()
    debt: float | None = None
    equity: Figure | None = None
    shares: Figure | None = None
    scale: float = 1.0
    price: Figure | None = None
    slips: tuple[str, ...] = ()


def is_unit(scale: float) -> bool:
    """Whether a factor only turns ones into thousands, millions, lakhs, pence and the like."""
    return scale > 0 and math.isclose(scale, 10 ** round(math.log10(scale)))


def bridge(figures: Figures, stated: Figure | None, near: Cell, is_equity: bool) -> Bridge:
    """`near` is a cell of the valuation. A value that `is_equity` has only its price to find."""
    if stated and stated.cell.formula:
        return _by_formulas(figures, stated, is_equity)
    found = Bridge(equity=stated)
    if not is_equity:
        found = (stated and _by_arithmetic(figures, stated)) or _by_labels(figures, near)
    if found.equity:
        prices, counts = (_near(figures, found.equity.cell, x) for x in ("price", "shares"))
        for price, shares in itertools.product(prices, counts):
            ours = found.equity.value / shares.value
            scale = 10.0 ** round(math.log10(abs(price.value / ours)))
            error = shares.rounding / shares.value + found.equity.rounding / found.equity.value
            if price.equals(ours * scale, abs(price.value * error)):
                return replace(found, shares=shares, scale=scale, price=price)
    return replace(found, shares=_only(figures, near, "shares"))


def _by_formulas(figures: Figures, stated: Figure, is_equity: bool) -> Bridge:
    """Follow the value into the cells that add to it, and on to one that divides it by a count."""
    expander = Expander(figures)

    def holds(term: Term) -> bool:
        return [x.value for x in term.figures] == [stated.value]

    @cache
    def down_to_the_value(figure: Figure, depth: int) -> Terms:
        terms = []
        for term in expander.opened(figure) if depth else ():
            inner = ((x, down_to_the_value(x, depth - 1)) for x in term.figures)
            terms += next((substituted(term, *x) for x in inner if x[1]), [term])
        return terms if any(map(holds, terms)) else []

    sheet = (x for x in figures.sheets[stated.cell.sheet].cells if x.formula)
    close = sorted(sheet, key=lambda cell: distance(cell, stated.cell))[:_MOST_RESULTS]
    results = [x for role in ("price", "equity") for x in figures.labelled(role, stated.cell)]
    results += figures.among(close)
    found = Bridge(equity=stated if is_equity else None)
    for result in results:
        terms, said = down_to_the_value(result, _DEPTH), figures.roles(result)
        share = sum(term.coefficient for term in terms if holds(term))
        if not share:
            continue
        steps = [replace(x, coefficient=x.coefficient / share) for x in terms if not holds(x)]
        steps = [x for x in steps if not x.is_rounding]
        if share == 1 and steps and "equity" in said and not found.equity:
            found = replace(signed(figures, steps), equity=result)
        for count in figures.among(formulas.precedents(figures, result.cell, 1)):
            named = figures.roles(count)
            is_count = "shares" in named or (not named and ("price" in said or not said))
            if is_count and is_unit(share * count.value) and (steps or is_equity):
                equity = next((x for x in results if x.equals(stated.value + worth(steps))), None)
                found = replace(signed(figures, steps), equity=equity)
                return replace(found, shares=count, scale=share * count.value, price=result)
    return found


def signed(figures: Figures, steps: Terms) -> Bridge:
    """Each step with the sign that it should have, and a sentence for any that has the other."""
    items, slips, debts, every, expander = [], [], [], [], Expander(figures)
    is_all_told = True  # a net figure, or a deduction with no known name, may hold more debt
    for step in steps:
        item = max(step.figures, key=lambda x: abs(x.value), default=None)
        added = step.amount * step.factor
        parts = list(_parts(figures, expander, step, _DEPTH_IN_AN_ITEM))
        debts += [abs(part.amount) for part, roles in parts if "debt" in roles]
        known = bool(parts) and all(roles & (OWED | HELD) - _NET for _, roles in parts)
        known &= not any("lease" in roles for _, roles in parts)  # the WACC may count it as debt
        is_all_told &= known or (added >= 0 and not any(roles & _NET for _, roles in parts))
        every += [roles for _, roles in parts]
        wrong = {part: what for part, roles in parts if (what := _wrong_sign(part, roles))}
        added -= 2 * sum(part.amount for part in wrong)
        if len(wrong) == len(parts) > 1:
            wrong = {step: "adds the debt and subtracts the cash, which are netted in"}
        for part, what in wrong.items():
            quote = formulas.quoted(*step.route[-1:], *part.route[-1:])
            slips.append(f"The bridge to equity {what} {figures.named(*part.figures)}{quote}.")
        if item or added:  # a typed figure has no cell but its formula's
            cell, kind = (item.cell, "bridge") if item else (step.route[-1], "implied")
            items.append(Figure(cell, added, kind=kind))
    if slips and not all(roles & _SIGNED for roles in every):  # the others may be wrong too
        return Bridge(slips=tuple(slips))
    return Bridge(tuple(items), sum(debts) if debts and is_all_told else None, slips=tuple(slips))


def _parts(
    figures: Figures, expander: Expander, step: Term, depth: int
) -> Iterator[tuple[Term, frozenset[str]]]:
    """A step and its roles. A net figure that is worked out from labelled ones is those instead."""
    if len(step.figures) != 1:
        return
    (figure,) = step.figures
    roles = figures.roles(figure)
    inner = expander.opened(figure) if depth else []
    terms = substituted(step, figure, inner)
    parts = [x for term in terms for x in _parts(figures, expander, term, depth - 1)]
    kinds = {role for _, found in parts for role in found}
    is_net = roles & _NET or not roles & (OWED | HELD) or (kinds & OWED and kinds & HELD)
    if is_net and parts and len(parts) >= len(inner) and all(x & (OWED | HELD) for _, x in parts):
        yield from parts
    else:
        yield step, roles


def _wrong_sign(part: Term, roles: frozenset[str]) -> str:
    """A net figure may rightly have either sign, and may be shown with its sign turned."""
    is_added, is_positive = part.coefficient > 0, part.figures[0].value > 0
    if roles >= _NET or not part.amount:
        return ""
    if "net cash" in roles:
        return "" if is_added else "subtracts the net cash in"
    if "net debt" in roles:
        return "adds the net debt in" if is_added and is_positive else ""
    if "debt" in roles:
        return "adds the debt in" if part.amount > 0 else ""
    if "cash" in roles:
        return "subtracts the cash in" if part.amount < 0 else ""
    is_claim = roles & {"claim", "deduction"} and "asset" not in roles
    return "adds, and should take off," if is_claim and is_added and is_positive else ""


def _near(figures: Figures, cell: Cell, *roles: str) -> list[Figure]:
    found = (x for role in roles for x in figures.labelled(role, cell))
    amounts = sorted((x for x in found if x.value), key=lambda x: distance(x.cell, cell))
    return distinct(amounts)[:_MOST_ITEMS]


def _by_arithmetic(figures: Figures, stated: Figure) -> Bridge | None:
    """The fewest labelled items that lead from the value to a labelled equity value."""
    for equity in _near(figures, stated.cell, "equity"):
        items = _near(figures, equity.cell, *sorted(OWED | HELD))
        found = []
        for signs in itertools.product((0, -1, 1), repeat=len(items)):
            steps = [(sign, x) for sign, x in zip(signs, items, strict=True) if sign]
            tolerance = stated.rounding + sum(x.rounding for _, x in steps)
            total = stated.value + sum(sign * x.value for sign, x in steps)
            if steps and equity.equals(total, tolerance):
                steps_taken = signed(figures, [Term(sign, (x,)) for sign, x in steps])
                rows = range(stated.cell.row, equity.cell.row)
                between = (x.cell.row in rows for _, x in steps)
                # With either sign, some figures from anywhere fit by luck.
                found += [steps_taken] if not steps_taken.slips or all(between) else []
        if found:
            return replace(min(found, key=lambda x: (len(x.slips), len(x.items))), equity=equity)
    return None


def _only(figures: Figures, near: Cell, role: str) -> Figure | None:
    """With nothing to prove it by, a figure is taken only if its sheet has no other like it."""
    lines = [line for line in figures.lines(role) if line[0].cell.sheet == near.sheet]
    found = distinct(x for line in lines for x in line)
    return found[0] if len(found) == 1 else None


def _by_labels(figures: Figures, near: Cell) -> Bridge:
    net, debt, cash = (_only(figures, near, role) for role in ("net debt", "debt", "cash"))
    gross = abs(debt.value) if debt else None
    # "Less: net debt" of -50 may be net cash, or debt shown with its sign turned.
    if net and not (net.value < 0 and "deduction" in figures.roles(net)):
        return Bridge((replace(net, value=-net.value),), gross)
    if debt and cash:
        return Bridge((replace(debt, value=-abs(debt.value)), cash), gross)
    return Bridge(debt=gross)
