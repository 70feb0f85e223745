"""The reading that a value's own formulas spell out.

Any formula adds up to its own result, so that proves nothing. The terms must also have the shape of
a DCF: a line of flows in order of time, a terminal value, and an outlay or a bridge to equity.
"""

import itertools
import math
from dataclasses import replace

import numpy as np

from . import formulas
from .bridge import HELD, OWED, is_unit, signed
from .discounted import A_FEW_DAYS, COMPOUNDINGS, LUMP, DiscountRate, Proof, Reading, Terminal
from .expansion import Expander, substituted
from .figures import EXACT, Figure, Figures, Run, runs_down, where
from .proposals import Pointers
from .slips import judged
from .terminal import explained, grown, terminals_of
from .terms import Term, Terms, worth

_DEPTH = 8  # formulas that only add up or pass on, between a value and its discounting
_DEPTH_IN_A_FLOW = 2  # the same, inside something that is discounted already


class Follower:
    def __init__(self, figures: Figures) -> None:
        self._figures, self._expander = figures, Expander(figures)
        self._known: dict[tuple[Figure, int], Terms] = {}

    def terms(self, figure: Figure, depth: int) -> Terms:
        """A cell, opened as far as what it discounts. Nothing, if it discounts nothing."""
        if depth and (figure, depth) not in self._known:
            self._known[figure, depth] = []  # meanwhile, since a formula may be circular
            terms = [x for term in self._expander.opened(figure) for x in self._inside(term, depth)]
            self._known[figure, depth] = terms if any(term.rates for term in terms) else []
        return self._known.get((figure, depth), [])

    def _inside(self, term: Term, depth: int) -> Terms:
        roles = self._figures.roles
        for figure in term.figures:
            inner = self.terms(figure, _DEPTH_IN_A_FLOW if term.rates else depth - 1)
            if term.rates:  # a value carried back year by year, and not a flow that is deflated
                rates = itertools.product(term.rates, (x for each in inner for x in each.rates))
                opens = any(a.value == b.value or "rate" in roles(b) for a, b in rates)
            else:  # debt may be a present value too
                opens = bool(inner) and not roles(figure) & (OWED | HELD)
            if opens:
                return substituted(term, figure, inner)
        return [term]

    def proof(self, stated: Figure, given: Pointers) -> Proof | None:
        figures, terms = self._figures, self.terms(stated, _DEPTH)
        tolerance = abs(worth(x for x in terms if x.is_rounding))
        tolerance += EXACT * sum(abs(worth([x])) for x in terms)
        terms = _simplified(terms)
        line, down = _line_of_flows(figures, terms)
        flows, rest = _in_one_unit(line, [x for x in terms if x not in line and x.amount])
        if not flows or not (rate := _rate(flows)):
            return None
        reading, rest = _with_other_lines(figures, flows, rate, rest, down)
        reading, rest = _with_terminal(figures, reading, rest, flows)
        reading, rest, bridge_slips = _with_extra(figures, stated, reading, rest)
        if len(flows) == 1 and not ((reading.terminal and reading.terminal.how) or reading.outlay):
            return None
        if rest and not reading.terminal:  # it is counted wrongly, but belongs in any reading
            ends = (x for x in terminals_of(figures, stated.cell, reading) if x.how)
            reading = replace(reading, terminal=next(ends, None))
        proof = judged(figures, stated, reading, tolerance)
        assert proof.reading
        missed = {x.cell for x in proof.reading.flows} - {x.cell for x in reading.flows}
        # A flow is not left out if the formulas lead through it.
        if not given.allows(proof.reading) or any(missed & {*term.route} for term in terms):
            return None
        if stated.equals(proof.reading.value, tolerance):
            return replace(proof, ties_out=True, slips=())  # a figure typed over, but still right
        slips = (*proof.slips, *bridge_slips)
        unexplained = (*proof.unexplained, *(_stray(figures, term) for term in rest))
        proof = replace(proof, slips=slips, unexplained=unexplained)
        return replace(proof, ties_out=not (slips or unexplained))


def _simplified(terms: Terms) -> Terms:
    """One term for each cell and discount, with growth and lesser cells in its coefficient."""
    rates = {rate.value for term in terms for rate in term.rates}
    found: dict[object, Term] = {}
    for term in (x for x in terms if not x.is_rounding):
        cells = sorted(term.figures, key=lambda x: -abs(x.value))
        kept = tuple(x for x in term.discounts if x.rate.value in rates)
        growth = math.prod(x.factor for x in term.discounts if x not in kept)
        coefficient = term.coefficient * growth * math.prod(x.value for x in cells[1:])
        term = Term(coefficient, tuple(cells[:1]), kept, term.route)
        key = term.figures, round(term.factor, 12)
        known = found.get(key, Term(0.0))
        route = tuple(dict.fromkeys(known.route + term.route))
        found[key] = replace(term, coefficient=known.coefficient + coefficient, route=route)
    return list(found.values())


def _line_of_flows(figures: Figures, terms: Terms) -> tuple[Terms, bool]:
    """The row or column with the most discounted cells, and whether it runs down."""
    lines: dict[tuple[str, bool, int], dict[int, Term]] = {}
    for term in sorted((x for x in terms if x.discounts), key=lambda x: -x.years):
        for figure, down in itertools.product(term.figures, (False, True)):
            key = figure.cell.sheet, down, figure.place(not down)
            lines.setdefault(key, {})[figure.place(down)] = term

    def merit(key: tuple[str, bool, int]) -> tuple[int, bool, bool, float]:
        line, times = [*lines[key].values()], {x.years for x in lines[key].values()}
        is_flow = len(line) == len(times) and "terminal" not in figures.roles(line[0].figures[0])
        is_filled = len({x.years for x in line if x.amount}) > 1  # not zeros and a terminal value
        return len(times), is_filled, is_flow, sum(x.amount for x in line)

    if not lines:
        return [], False
    best = max(lines, key=merit)
    line = [term for _, term in sorted(lines[best].items())]
    # A terminal value may close the line, at the time of the last flow or half a year after it.
    steps = np.diff([term.years for term in line])
    if len(steps) > 1 and steps[-1] < np.median(steps[:-1]) / 2 + A_FEW_DAYS:
        line.pop()
    in_order = all(x.years < y.years for x, y in itertools.pairwise(line))
    return line if in_order and any(term.amount for term in line) else [], best[1]


def _in_one_unit(line: Terms, rest: Terms) -> tuple[Terms, Terms]:
    """Each flow counts once, but a stub may take part of the first, and a perpetuity the last."""
    unit = next((x.coefficient for x in line if is_unit(abs(x.coefficient))), None)
    if unit is None:
        return [], rest
    first, *_, last = [term.coefficient / unit for term in line * 2]
    if last > LUMP:
        rest = [*rest, replace(line[-1], coefficient=unit * (last - 1))]
        line = [*line[:-1], replace(line[-1], coefficient=unit)]
    counted = line[1:] if 0 < first < 1 else line
    return line if all(math.isclose(x.coefficient, unit) for x in counted) else [], rest


def _rate(flows: Terms) -> DiscountRate | None:
    """One rate, or a cell for each year and the way in which they compound."""
    rates: list[Figure] = []
    for term in flows:
        own = [discount.rate for discount in term.discounts]
        rates.append(next((x for x in own if x.cell not in {y.cell for y in rates}), own[-1]))
    options = [DiscountRate.of(rates[-1])]
    times, factors = np.array([[term.years, term.factor] for term in flows]).T
    is_typed = any(rate.cell in term.route for rate, term in zip(rates, flows, strict=True))
    if not is_typed and all(np.diff(times) < 1 + A_FEW_DAYS):  # and so no year is left out
        options += [DiscountRate.of(*rates, compounding=how) for how in COMPOUNDINGS]
    return next((x for x in options if np.allclose(x.factors(times), factors, EXACT, 0)), None)


def _with_other_lines(
    figures: Figures, flows: Terms, rate: DiscountRate, rest: Terms, down: bool
) -> tuple[Reading, Terms]:
    """Costs may stand under the same years as benefits, and a flow of today before them."""
    amounts, added, left = [term.amount for term in flows], [], []
    places = {(x.figures[0].place(down), round(x.factor, 12)): at for at, x in enumerate(flows)}
    for term in rest:
        if not term.figures:
            left.append(term)
            continue
        at = places.get((term.figures[0].place(down), round(term.factor, 12)))
        said = figures.roles(term.figures[0], down)
        is_lump = term.amount > LUMP * abs(amounts[-1])
        is_terminal = at == len(flows) - 1 and (is_lump or "terminal" in said)
        if at is None or len(flows) == 1 or is_terminal or not is_unit(abs(term.coefficient)):
            left.append(term)
            continue
        amounts[at] += term.amount
        label = figures.label(term.figures[0], down)
        name = label.quoted if label else where(term.figures)
        added.append(f"{'plus' if term.coefficient > 0 else 'less'} {name}")
    cells = tuple(replace(x.figures[0], value=y) for x, y in zip(flows, amounts, strict=True))
    times = tuple(round(term.years, 12) for term in flows)
    before = figures.neighbour(cells, -1) if times[0] > 0 else None
    if before and (today := [x for x in left if not x.discounts and before.equals(x.amount)]):
        cells, times = (before, *cells), (0.0, *times)
        rate = replace(rate, values=rate.values[:1] * (len(rate.values) > 1) + rate.values)
        left.remove(today[0])
    shared = [cell for cell in flows[0].route if all(cell in term.route for term in flows)]
    summed = (shared[:-1] or shared)[-1:] if len(flows) == 1 else shared[-1:]
    others = ", ".join(dict.fromkeys(added))
    return Reading(cells, times, rate, added=others, formulas=tuple(summed)), left


def _with_terminal(
    figures: Figures, reading: Reading, rest: Terms, flows: Terms
) -> tuple[Reading, Terms]:
    """What is discounted from the end, and anything else that a flow or a multiple explains."""
    unit, last = abs(flows[-1].coefficient), flows[-1]
    own_value = (x.cell for x in figures.among(last.route) if x.equals(worth([last])))
    passed = {*flows[0].route, *own_value}

    def terminal(term: Term) -> Terminal:
        cells = [*term.figures, *figures.among(reversed(term.route))]
        own = next((x for x in cells if x.equals(term.amount)), None)
        route = [x for x in term.route if x not in passed]
        end = Terminal.of(own) if own else Terminal(term.amount)
        end = replace(end, delay=term.years - last.years, formulas=(*route,) or term.route[-1:])
        return explained(figures, reading, end)

    ends = {}
    for term in (x for x in rest if x.figures):
        end = terminal(term)
        factor = last.factor * (1 + reading.rate.values[-1]) ** (last.years - term.years)
        is_named = end.growth or (end.how and "terminal" in figures.roles(term.figures[0]))
        is_late = end.delay > -A_FEW_DAYS
        if (is_named or is_late) and (not term.discounts or math.isclose(term.factor, factor)):
            ends[term] = end
    # Terminal values are added whole, or else blended with weights that add up to one.
    kinds = {x: figures.roles(x.figures[0]) & {"terminal", "metric", "flow"} for x in ends}
    shares = [x.coefficient / unit for x in ends if kinds[x] == {"terminal"}]
    is_blend = len(ends) > 1 and all(x > 0 for x in shares) and sum(shares) < 1 + EXACT
    if not ends or not (is_blend or np.allclose(shares, 1)):
        return reading, rest
    latest = max(ends, key=lambda x: x.years)
    end = ends[latest]
    if len(ends) == 1 and not end.how and terminal(replace(latest, coefficient=unit)).growth:
        return reading, rest  # a perpetuity that is counted several times
    if len(ends) > 1:
        if len(flows) == 1 or latest.years - min(x.years for x in ends) > 0.5 + A_FEW_DAYS:
            return reading, rest
        how = "made of " + " and ".join(figures.named(*term.figures) for term in ends)
        end = Terminal(worth(ends) / latest.factor, None, latest.years - last.years, how=how)
    return replace(reading, terminal=end), [x for x in rest if x not in ends]


def _with_extra(
    figures: Figures, stated: Figure, reading: Reading, rest: Terms
) -> tuple[Reading, Terms, tuple[str, ...]]:
    """What is not discounted must be cash and debt, or else an outlay."""
    today = [term for term in rest if not term.discounts]
    roles = [figures.roles(x.figures[0]) if x.figures else frozenset() for x in today]
    said, later = figures.roles(stated), [x for x in rest if x not in today]
    if any("terminal" in found for found in roles):
        return reading, rest, ()
    if "equity" in said or all(x & (OWED | HELD) and "outlay" not in x for x in roles):
        steps = signed(figures, today)
        if not steps.items:  # there are none, or they cannot be put right
            return reading, rest, steps.slips
        largest = min(steps.items, key=lambda x: x.value)
        extra = Figure(largest.cell, sum(x.value for x in steps.items), kind="bridge")
        return replace(reading, extra=extra), later, steps.slips
    for term, found in zip(today, roles, strict=True):
        in_a_year = any(_is_in_a_year(figures, x, reading.flows) for x in term.figures)
        if term.amount > 0 or "enterprise value" in said or (in_a_year and "outlay" not in found):
            return reading, rest, ()
    cell = today[0].figures[0].cell if today[0].figures else today[0].route[-1]
    return replace(reading, extra=Figure(cell, worth(today))), later, ()


def _is_in_a_year(figures: Figures, figure: Figure, flows: Run) -> bool:
    """Where the years run down, inputs stand beside them too, but do not fill their column."""
    down = runs_down(flows)
    years = {(x.cell.sheet, x.place(down)) for x in flows}
    filled = {(x.cell.sheet, x.place(down)) for x in figures.line_of(figure.cell, down)}
    return (figure.cell.sheet, figure.place(down)) in years and (years <= filled or not down)


def _stray(figures: Figures, term: Term) -> str:
    name = figures.named(*term.figures) if term.figures else "an amount"
    times = "" if not term.figures or term.coefficient == 1 else f"{term.coefficient:.3g} times "
    rates = " and ".join(dict.fromkeys(f"{rate.value:.2%}" for rate in term.rates))
    how = f"discounted for {term.years:.3g} years at {rates}" if rates else "as it stands"
    quote = formulas.quoted(term.route[-1], *(x.cell for x in term.figures))
    return f"It counts {times}{name}, {how}{quote}."


def single_stage(figures: Figures, stated: Figure) -> Proof | None:
    """A firm that is valued as one growing perpetuity: next year's flow, and growth on that."""
    if any(formulas.DISCOUNTS.search(x.formula) for x in figures.sheets[stated.cell.sheet].cells):
        return None  # beside a forecast, such a figure is its terminal value
    behind = figures.among(formulas.precedents(figures, stated.cell, 1))
    flows, rates, growths = (
        [x for x in behind if role in figures.roles(x)] for role in ("flow", "rate", "growth")
    )
    for flow, rate, growth, years in itertools.product(flows, rates, growths, (0, 1)):
        first = replace(flow, value=flow.value * (1 + growth.value) ** years)
        if rate.value > growth.value and first.equals(stated.value * (rate.value - growth.value)):
            reading = Reading((first,), (1.0,), DiscountRate.of(rate), added="plus growth" * years)
            reading = replace(reading, terminal=grown(reading, growth))
            return Proof(stated, reading, True, tolerance=EXACT * abs(stated.value), confirmed=True)
    return None
