"""A reading may give the stated value only by repeating a mistake. Name it, and mend it."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .. import periods
from ..vocabulary import roles
from . import formulas
from .discounted import A_FEW_DAYS, PERIODS, Proof, Reading, Terminal
from .figures import EXACT, Figure, Figures, Run, runs_down, where
from .terminal import explained, fault_in, grown

Mended = tuple[Reading, str] | None


def judged(figures: Figures, stated: Figure, reading: Reading, tolerance: float) -> Proof:
    """What to say of a reading that does as the file does."""
    reading = _with_terminal_apart(figures, reading)
    slips, unexplained = [], []
    is_late = reading.terminal and reading.terminal.delay > 0.5 + A_FEW_DAYS
    if is_late and reading.starts_undiscounted:
        unexplained.append("The flows may be the ones that are mistimed: the first is dated today.")
    for mend in (_flows_left_out, _wrong_perpetuity, _mistimed_terminal, _discounted_outlay):
        if found := mend(figures, reading):
            reading = found[0]
            slips.append(found[1])
    is_bare = not (reading.extra or reading.terminal)
    if is_bare and "npv" in figures.roles(stated) and (spent := _outlay_before(figures, reading)):
        quote = formulas.quoted(stated.cell)
        slips.append(f"The NPV leaves out the outlay in {where([spent])}{quote}.")
        reading = replace(reading, extra=spent)
    if reading.terminal and not reading.terminal.how:
        unexplained.append("The terminal value could not be traced to a flow or a multiple.")
    reading = _in_years(figures, _without_padding(reading))
    return Proof(stated, reading, not slips, (*slips,), (*unexplained,), (), tolerance, True)


def is_headed_terminal(figures: Figures, flows: Run) -> bool:
    """Whether the last figure of a line stands under a heading such as "Terminal value"."""
    down = runs_down(flows)
    grid = figures.grid(flows[0].cell, down)
    headings = [grid.next_to(years[-1]) for years in figures.headings(flows[:-1] or flows)]
    nearest = figures.label(flows[-1], not down)
    return any("terminal" in roles(x.text) for x in (*headings, nearest) if x)


def _with_terminal_apart(figures: Figures, reading: Reading) -> Reading:
    """A line of flows may end with the terminal value, or have it added to the last of them."""
    if not reading.may_hide_a_terminal_value:
        return reading
    *flows, last = reading.flows
    if len(reading.rate.values) == 1:
        rest = replace(reading, flows=(*flows,), times=reading.times[:-1])
        delay = reading.times[-1] - reading.times[-2]
        end = replace(Terminal.of(last), delay=delay, formulas=reading.formulas)
        end = explained(figures, rest, end)
        if end.flow or is_headed_terminal(figures, reading.flows):
            return replace(rest, terminal=end)
    inside = figures.among(formulas.precedents(figures, last.cell, 2))
    for part in inside or figures.labelled("terminal", last.cell):
        if 0.5 < part.value / last.value < 2:
            left = last.value - part.value
            left = next((x.value for x in inside if x.equals(left)), left)
            flow = replace(last, value=left, rounding=2 * last.rounding)
            rest = replace(reading, flows=(*flows, flow), added="less the terminal value")
            end = explained(figures, rest, Terminal.of(part))
            if end.how or figures.roles(part) & {"terminal", "discounted"} == {"terminal"}:
                return replace(rest, terminal=end)
    return reading


def whole_line(figures: Figures, flows: Run) -> Run:
    """The unbroken row or column that some flows are part of."""
    runs = (x for down in (False, True) for x in figures.runs(figures.line_of(flows[0].cell, down)))
    cells = {x.cell for x in flows}
    return max((run for run in runs if cells <= {x.cell for x in run}), key=len, default=flows)


def _flows_left_out(figures: Figures, reading: Reading) -> Mended:
    """Flows of the same line that fall between today and the terminal value, but are not summed."""
    line, end = whole_line(figures, reading.flows), reading.terminal
    index = {figure.cell: at for at, figure in enumerate(line)}
    summed = {index[x.cell]: (x, t) for x, t in zip(reading.flows, reading.times, strict=True)}
    first, last, down = min(summed), max(summed), runs_down(line)
    if len(reading.rate.values) > 1:
        return None
    step = (reading.times[-1] - reading.times[0]) / (last - first) if last > first else 1.0
    horizon = reading.times[-1] + (end.delay if end else 0.0)

    def is_missed(at: int, flow: Figure, time: float) -> bool:
        if first < at < last:
            return abs(step - 1) < A_FEW_DAYS  # and no subtotal, since the times leave it a year
        if not 0 < time < horizon + A_FEW_DAYS:
            return False
        present = flow.value * float(reading.rate.factors(np.array([time]))[0])
        return any(x.equals(present, flow.rounding) for x in figures.line_of(flow.cell, not down))

    whole = {at: (flow, reading.times[0] + (at - first) * step) for at, flow in enumerate(line)}
    own = end.figure.cell if end and end.figure else None
    free = [at for at in whole if at not in summed and line[at].cell != own]
    missed = [at for at in free if line[at].value and is_missed(at, *whole[at])]
    bare = end and Terminal(end.value, end.figure, 0.0, end.rounding, formulas=end.formulas)
    # A terminal value that rests on a later year of the line, and stands at its time, counts on it.
    if at_its_time := [at for at in free if abs(whole[at][1] - horizon) < A_FEW_DAYS]:
        assert bare  # with none, the horizon is the last flow that is summed
        at = at_its_time[0]
        longer = replace(reading, flows=line[at : at + 1], times=(horizon,))
        base = explained(figures, longer, bare).base
        in_its_year = base and base.place(down) == line[at].place(down)
        if in_its_year and not is_headed_terminal(figures, line[: at + 1]):
            missed = sorted({*missed, *range(last + 1, at + 1)})
    if not missed:
        return None
    kept = whole | summed
    flows, times = zip(*(kept[at] for at in sorted({*summed, *missed})), strict=True)
    mended = replace(reading, flows=flows, times=times)
    if bare:
        end = explained(figures, mended, replace(bare, delay=horizon - times[-1]))
        mended = replace(mended, terminal=end)
    stretches = itertools.groupby(enumerate(missed), key=lambda pair: pair[1] - pair[0])
    cells = [where([line[at] for _, at in stretch]) for _, stretch in stretches]
    what = f"flow{'s' * (len(missed) > 1)} in {', '.join(cells)}"
    return mended, f"The sum leaves out the {what}{formulas.quoted(*reading.formulas)}."


def perpetuity_slip(end: Terminal) -> str:
    quote = formulas.quoted(*([end.figure.cell] if end.figure else end.formulas))
    return f"{end.named} {fault_in(end)}{quote}. It should be FCF (1 + g) / (WACC - g)."


def _wrong_perpetuity(_: Figures, reading: Reading) -> Mended:
    end = reading.terminal
    if not (end and fault_in(end)):
        return None
    assert end.growth
    right = replace(grown(reading, end.growth), delay=end.delay, formulas=end.formulas)
    return replace(reading, terminal=right), perpetuity_slip(end)


def is_on_time(reading: Reading) -> bool:
    """Whether the terminal value stands at the last flow, or at the end of that flow's year."""
    delay = reading.terminal.delay if reading.terminal else 0.0
    return -A_FEW_DAYS <= delay <= 0.5 + A_FEW_DAYS


def _mistimed_terminal(_: Figures, reading: Reading) -> Mended:
    end, last = reading.terminal, reading.times[-1]
    if is_on_time(reading):
        return None
    assert end
    slip = f"is discounted for {last + end.delay:.3g} years, but the last flow for {last:.3g}"
    if abs(last + end.delay) < EXACT:
        slip = "is added without being discounted"
    elif abs(last - end.delay) < EXACT:
        slip = "is discounted twice"
    right = replace(end, delay=0.5 if reading.is_mid_year and not end.growth else 0.0)
    sentence = f"{end.named} {slip}{formulas.quoted(*end.formulas)}."
    return replace(reading, terminal=right), sentence


def _discounted_outlay(figures: Figures, reading: Reading) -> Mended:
    first = reading.flows[0]
    if reading.times[0] != 1 or first.value >= 0 or not starts_at_date_0(figures, reading.flows):
        return None
    return replace(reading, times=tuple(time - 1 for time in reading.times)), (
        f"The outlay in {where([first])} falls at date 0 but is discounted for a year, and every "
        "later flow a year too long, as happens when it is put inside NPV()"
        f"{formulas.quoted(*reading.formulas)}."
    )


def _outlay_before(figures: Figures, reading: Reading) -> Figure | None:
    """At date 0 of the flows' own line, or of another that repeats them."""
    values = [x.value for x in reading.flows]
    cells = figures.among(figures.sheets[reading.flows[0].cell.sheet].cells)
    copies = figures.runs(x for x in cells if x.value in values)
    for line in (run for run in copies if [x.value for x in run] == values):
        before = figures.neighbour(line, -1)
        if before and before.value < 0 and starts_at_date_0(figures, (before, *line)):
            return before
    return None


def starts_at_date_0(figures: Figures, flows: Run) -> bool:
    firsts = (periods.parse(line[0].text) for line in figures.headings(flows))
    return any(period and period.number == 0 for period in firsts)


def _without_padding(reading: Reading) -> Reading:
    """A zero at date 0 only gives XNPV its first date."""
    if reading.flows[0].value or reading.times[0] or len(reading.rate.values) > 1:
        return reading
    return replace(reading, flows=reading.flows[1:], times=reading.times[1:])


def _in_years(figures: Figures, reading: Reading) -> Reading:
    """Months or quarters that were discounted at a rate per period, restated with a yearly rate."""
    count = next((count for count in _periods_a_year(figures, reading) if count in PERIODS), None)
    if count is None or reading.is_finer_than_yearly:
        return reading
    end = reading.terminal  # its growth would be a period's too, so only its value is kept
    return replace(
        reading,
        times=tuple(time / count for time in reading.times),
        rate=replace(reading.rate, values=tuple((1 + x) ** count - 1 for x in reading.rate.values)),
        terminal=end and Terminal(end.value, end.figure, end.delay / count),
        timed_by=f"{PERIODS[count]}, at {reading.rate.values[-1]:.3%} each",
    )


def _periods_a_year(figures: Figures, reading: Reading) -> Iterator[int]:
    """As the headings say, or as the yearly rate that this one is worked out from does."""
    for line in figures.headings(reading.flows):
        yield periods.per_year(line, figures.label(Figure(line[0], 0.0), runs_down(reading.flows)))
    rate, cell = reading.rate.values[0], reading.rate.figures[0].cell
    for yearly in figures.among([cell, *formulas.precedents(figures, cell, 1)]):
        for count in (12, 4):
            if np.isclose(yearly.value, (count * rate, (1 + rate) ** count - 1), EXACT, 0).any():
                yield count
