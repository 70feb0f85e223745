"""What a model does that reproduces its value, but that its author may not have meant."""

from collections.abc import Iterator

from ..reading import cautions, periods
from ..reading.inputs import Inputs
from ..reading.opened import OpenedFile
from ..reading.proof import formulas
from ..reading.proof.discounted import A_FEW_DAYS, Proof, Reading, Terminal
from ..reading.proof.figures import Figures, runs_down, where
from ..reading.proof.slips import starts_at_date_0
from ..reading.vocabulary import has, words
from .wording import amount

_LATEST_START = 1.5  # years from today


def notes_on(file: OpenedFile, inputs: Inputs | None, reading: Reading) -> list[str]:
    figures, end = file.figures, reading.terminal
    notes = [*file.document.notes]
    if inputs:
        notes += [*inputs.numbers.notes, *inputs.notes]
        notes += [note for note in inputs.timeline.notes if "added up" not in note]
        notes += cautions.after_interest(inputs)
    if file.given.keys() & {"stub"} or reading.timed_by == "as given":
        notes = [note for note in notes if "mid_year=" not in note]
    used, labelled = reading.rate.figures[0], [x for x, *more in figures.lines("wacc") if not more]
    rivals = [x for x in labelled if 0 < x.value < 1 and not x.equals(used.value)]
    # On another sheet, a mere "discount rate" may be another exercise's.
    own = [
        x for x in rivals if x.cell.sheet == used.cell.sheet or "WACC" in figures.named(x).upper()
    ]
    is_plain = len(reading.rate.values) == 1 and used.equals(reading.rate.values[0])
    if own and rivals == labelled and is_plain and "wacc" not in file.given:
        notes.append(
            f"The flows are discounted at {used.value:.2%}, but {figures.named(own[0])} is "
            f"{own[0].value:.2%}."
        )
    if end and end.growth and end.delay == 0.5:
        gain = reading.terminal_today * ((1 + reading.rate.values[-1]) ** 0.5 - 1)
        notes.append(
            "The flows fall mid-year, but the perpetuity is discounted from the year's end. "
            f"Discounted like them, it would add {amount(gain)}."
        )
    if end and not end.how and end.figure and end.figure.cell.formula:
        notes.append(
            "The terminal value was taken as it stands, so check how it is worked out"
            f"{formulas.quoted(end.figure.cell)}."
        )
    if end:
        notes += cautions.lump_in_last_flow(reading.amounts.tolist())
    return notes + _other_values(figures, file.proof)


def _other_values(figures: Figures, proof: Proof) -> list[str]:
    said = []
    for other in proof.others[:4]:
        if other.stated:
            fate = "ties out too" if other.ties_out else "was not reproduced"
            fate = "has a slip" if other.slips else fate
            if other.ties_out and other.reading and any(warnings_on(figures, other.reading)):
                fate = "ties out, with a warning"
            said.append(f"{amount(other.stated.value)} in {figures.named(other.stated)} {fate}")
    hint = 'To check one, give stated_value="CELL".'
    return [f"The file states other values. {'; '.join(said)}. {hint}"] if said else []


def warnings_on(figures: Figures, reading: Reading) -> Iterator[str]:
    """What is probably wrong, though the sum reproduces. These go in the verdict."""
    flows = reading.flows[reading.starts_with_outlay :]
    label = figures.label(flows[0], runs_down(reading.flows))
    rate = figures.label(reading.rate.figures[0])
    said = " ".join(words(rate.text)) if rate else ""
    at_ke = figures.roles(reading.rate.figures[0]) & {"ke", "wacc"} == {"ke"}
    # A bare "free cash flow" is often after interest, and then goes with the cost of equity.
    to_firm = label and has("fcff|ufcf|firm|<unlevered>", " ".join(words(label.text)))
    to_equity = label and cautions.is_levered(label.text)
    is_mixed = has("wacc", said) if to_equity else at_ke and to_firm
    if label and rate and is_mixed:
        yield (
            f"{label.named} is discounted at {rate.named}. Flows to equity go with the cost of "
            "equity, and flows to the firm with the WACC."
        )
    if len(flows) > 1 and reading.times == tuple(range(2, 2 * len(flows) + 1, 2)):
        yield f"The flows are discounted twice{formulas.quoted(*reading.formulas)}."
    elif not -A_FEW_DAYS <= reading.times[0] <= _LATEST_START and len(flows) > 1:
        quote = _discounting(figures, reading, 0)
        yield f"The first flow is {reading.times[0]:.2f} years from today{quote}. Check that date."
    if reading.rate.compounding == "spot":
        quote = _discounting(figures, reading, -1)
        yield f"Each year's WACC discounts its own flow all the way{quote}. They should compound."
    for first, *_, last in figures.headings(flows):
        early, late = periods.parse(first.text), periods.parse(last.text)
        if early and late and early.actual and not late.actual:
            yield f"The flows start with a past year, {first.quoted} in {first.address}."
            break
    is_today = not reading.terminal and starts_at_date_0(figures, flows)  # as a project's costs are
    if reading.starts_undiscounted and not is_today:
        quote = formulas.quoted(*reading.formulas)
        yield f"The first flow, {where(flows[:1])}, is not discounted at all{quote}."
    if reading.terminal:
        yield from _on_the_terminal_value(reading, reading.terminal)


def _discounting(figures: Figures, reading: Reading, at: int) -> str:
    """The formula of one flow's factor or present value, or else that of their sum."""
    line = figures.line_of(reading.flows[at].cell, not runs_down(reading.flows))
    shown = (reading.factors[at], reading.present_values[at])
    cells = [x.cell for x in line if any(map(x.equals, shown))]
    return formulas.quoted(*cells[:1] or reading.formulas)


def _on_the_terminal_value(reading: Reading, end: Terminal) -> Iterator[str]:
    if end.value < 0:
        yield "The terminal value is negative."
    by_dates = any("XNPV" in cell.formula for cell in end.formulas)  # the sale has its own date
    if end.multiple and not end.delay and reading.is_mid_year and not by_dates:
        excess = reading.terminal_today * (1 - (1 + reading.rate.values[-1]) ** -0.5)
        yield (
            f"The exit multiple's price is discounted like the last flow, over "
            f"{reading.times[-1]:.3g} years{formulas.quoted(*end.formulas[:1])}. If that flow "
            f"falls mid-year, the price belongs at the year's end, which takes off "
            f"{amount(excess)}."
        )
