"""Where a terminal value comes from: growth, an exit multiple, or the average of the two."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from ..cells import Cell
from . import formulas
from .discounted import Reading, Terminal
from .figures import Figure, Figures, distinct, hundredths, where
from .proposals import MOST_OF_A_KIND

_DEPTH = 4  # formulas between a terminal value and what it is made of
_MOST_BEHIND = 40  # the nearest of those cells
_LIKE_A_FLOW = 5  # a terminal year's flow is within this factor of the last one
_LOOSEST = 0.015  # an account that rounding can move by more than this share explains nothing
LAST_FLOW = "the last flow"
_ON_A_PRESENT_VALUE = "is built on a present value, and so is discounted twice"


def grown(reading: Reading, growth: Figure, next_flow: Figure | None = None) -> Terminal:
    """The perpetuity of a terminal year's flow, or else of the last flow, grown for a year."""
    base = next_flow or reading.flows[-1]
    times = 1 if next_flow else 1 + growth.value
    gap = reading.rate.values[-1] - growth.value
    how = f"the flow in {where([base])}" if next_flow else LAST_FLOW
    end = Terminal(base.value * times / gap, rounding=base.rounding * times / gap, how=how)
    return replace(end, growth=growth, flow=base.value * times, base=base)


def account_of(end: Terminal) -> str:
    growth = f"growth of {end.growth.value:.2%} ({where([end.growth])}) on " if end.growth else ""
    return growth + end.how


def fault_in(end: Terminal) -> str:
    """What is wrong with a perpetuity, if anything."""
    return end.how if end.growth and end.flow is None else ""


def growths(figures: Figures, near: Cell) -> list[Figure]:
    found = figures.labelled("growth", near)
    found = [x for x in found if x.cell.sheet == near.sheet] or found
    return distinct(map(hundredths, found))[:MOST_OF_A_KIND]


def explained(figures: Figures, reading: Reading, end: Terminal) -> Terminal:
    """A terminal value with its account, if the cells behind it, or else the labels, give one."""
    written = [x for x in ([end.figure.cell] if end.figure else end.formulas) if x.formula]
    behind = [x for cell in written for x in formulas.precedents(figures, cell, _DEPTH)]
    cells = figures.among(behind[:_MOST_BEHIND]) + formulas.typed_rates(written + behind[:1])
    cells += [hundredths(x) for x in cells if "growth" in figures.roles(x)]
    cells = [x for x in cells or _labelled_parts(figures, reading) if x is not end.figure]
    own = Figure(reading.flows[-1].cell, end.value, end.rounding)
    lift = (1 + reading.rate.values[-1]) ** 0.5
    for account in _accounts(figures, reading, cells, bool(written)):
        if account.rounding > _LOOSEST * abs(end.value):
            continue
        same = replace(account, figure=end.figure, delay=end.delay, formulas=end.formulas)
        # Added undiscounted, a perpetuity of the last present value is the terminal value's own.
        is_its_own = account.how == _ON_A_PRESENT_VALUE and end.delay < 0
        if own.equals(account.value, account.rounding) and not is_its_own:
            return replace(same, value=end.value, rounding=end.rounding)
        # With mid-year flows, a perpetuity may be carried to the year's end and discounted there.
        if end.delay == 0.5 and account.flow and own.equals(account.value * lift, account.rounding):
            return replace(same, value=end.value / lift, delay=end.delay - 0.5, figure=None)
    for one, other in itertools.combinations(distinct(cells), 2):
        if own.equals((one.value + other.value) / 2, end.rounding):
            how = f"the average of {figures.named(one)} and {figures.named(other)}"
            return replace(end, how=how)
    return end


def terminals_of(figures: Figures, near: Cell, reading: Reading) -> list[Terminal]:
    """The labelled terminal values that may go with some flows, each on time and explained."""
    last = reading.flows[-1]
    ends = [
        explained(figures, reading, Terminal.of(x))
        for x in figures.labelled("terminal", last.cell)[:MOST_OF_A_KIND]
        if x.kind == "amount" and abs(x.value) > 2 * abs(last.value)
        and "discounted" not in figures.roles(x) and x.cell.sheet in (last.cell.sheet, near.sheet)
    ]  # fmt: skip
    return [replace(x, delay=0.5 * (reading.is_mid_year and not x.growth)) for x in ends]


def _labelled_parts(figures: Figures, reading: Reading) -> list[Figure]:
    last = reading.flows[-1]
    named = (figures.labelled(x, last.cell)[:MOST_OF_A_KIND] for x in ("terminal", "multiple"))
    metrics = (line[-2:] for line in figures.lines("metric", MOST_OF_A_KIND))
    after = filter(None, [figures.neighbour(reading.flows, 1)])
    return [*itertools.chain(growths(figures, last.cell), after, *named, *metrics)]


def exit_values(figures: Figures, cells: list[Figure], used: bool = False) -> Iterator[Terminal]:
    """Each multiple times each metric. Of cells that a formula has `used`, one label will do."""
    multiples = {x for x in cells if x.kind == "multiple" or "multiple" in figures.roles(x)}
    metrics = {x for x in cells if "metric" in figures.roles(x)}
    for multiple, metric in itertools.permutations(cells, 2):
        named = (multiple in multiples) + (metric in metrics)
        if named + used >= 2 and (named == 2 or 1 < multiple.value < metric.value):
            value, rounding = multiple.value * metric.value, multiple.value * metric.rounding
            how = f"{multiple.value:.3g} times {figures.named(metric)}"
            yield Terminal(value, rounding=rounding, how=how, multiple=multiple, base=metric)


def _accounts(
    figures: Figures, reading: Reading, cells: list[Figure], used: bool
) -> Iterator[Terminal]:
    """The right ones first, since rounded figures may fit more than one."""
    rate, last = reading.rate.values[-1], reading.flows[-1]
    cells = sorted(cells, key=lambda x: "growth" not in figures.roles(x))
    rates = distinct(x for x in cells if -1 < x.value < rate)[:MOST_OF_A_KIND]
    present = [float(reading.present_values[-1]), float(reading.present_values.sum())]
    others = [
        x for x in cells
        if abs(last.value) / _LIKE_A_FLOW < abs(x.value) < abs(last.value) * _LIKE_A_FLOW
        and not any(map(x.equals, (last.value, *present)))
    ]  # fmt: skip

    def perpetuities(at: Reading, flows: list[Figure | None]) -> Iterator[Terminal]:
        for flow, growth in itertools.product(flows, rates):
            if (gap := at.rate.values[-1] - growth.value) > 0:
                end = grown(at, growth, flow)
                yield replace(end, rounding=end.rounding + abs(end.value) * at.rate.rounding / gap)

    yield from perpetuities(reading, [None, *others])
    yield from exit_values(figures, cells, used)
    for right in perpetuities(reading, [None]):
        assert right.growth
        f, g = last.value, right.growth.value
        wrong = [
            ("lacks the factor (1 + g)", f / (rate - g)),
            ("grows the last flow for two years", right.value * (1 + g)),
            ("divides by WACC + g", f * (1 + g) / (rate + g or 1)),
            ("lacks the brackets round WACC - g", f * (1 + g) / rate - g),
            *((_ON_A_PRESENT_VALUE, x * y / (rate - g)) for x in present for y in (1 + g, 1)),
        ]
        yield from (replace(right, value=value, how=how, flow=None) for how, value in wrong)
    for flow in others:  # a flow that is made typical, and then grown
        typical = perpetuities(replace(reading, flows=(flow,)), [None])
        yield from (replace(x, how=f"the flow in {where([flow])}") for x in typical)
    for own in (x for x in cells if "rate" in figures.roles(x)):  # a steady state's own WACC
        for end in perpetuities(reading.at_rate(own.value - rate), [None, *others]):
            yield replace(end, how=f"{end.how}, at {own.value:.2%}")
