"""The verdict, and the lines of a reading, as the report words them."""

import math
from collections.abc import Sequence
from functools import partial

from capstruct_lib.tables.labels import number

from ..reading.proof import formulas
from ..reading.proof.discounted import Proof, Reading
from ..reading.proof.figures import Figure, Figures, where
from ..reading.proof.terminal import account_of

Line = tuple[str, str, str]
_MOST_DOUBTS = 2
POINT = 'fcf="RANGE", wacc="CELL" and stated_value="CELL"'
SAVE_AS_XLSX = "The formulas of such a file cannot be read: save it as .xlsx, and check that."
IN_DOUBT = "Does not tie out until the doubt in the notes is settled."
EXPORTED = (
    "Nothing to tie out: capstruct wrote this workbook, and its own sheets check the value by five "
    "methods. `capstruct value` reads its inputs and values them again."
)


def amount(figure: float, beside: float | None = None) -> str:
    """With as many decimals as the figure that it is shown `beside`."""
    return number(figure, ",.0f" if abs(figure if beside is None else beside) >= 1e5 else ",.2f")


def change(new: float, old: float) -> str:
    share = (new - old) / abs(old or 1)
    text = f"{share:+z.{1 + (abs(share) < 0.001)}%}".replace("+0.00%", "0.00%")
    return text if old else amount(new)


def difference(new: float, old: float) -> str:
    """As in "506.88 (27.5%) less"."""
    share = f" ({change(new, old).lstrip('+-')})" if new * old > 0 else ""
    return f"{amount(abs(new - old), old)}{share} {'more' if new > old else 'less'}"


def verdict(
    figures: Figures,
    proof: Proof,
    reading: Reading | None,
    ties_out: bool | None,
    warnings: Sequence[str] = (),
) -> str:
    said = _outcome(figures, proof, reading, ties_out)
    count = "a warning" if len(warnings) == 1 else f"{len(warnings)} warnings"
    if warnings and ties_out:
        return " ".join([said.replace("Ties out:", f"Ties out, with {count}:", 1), *warnings])
    return " ".join([said, *warnings])


def what_if(
    figures: Figures,
    proof: Proof,
    own: Reading,
    ours: Reading,
    changed: Sequence[str],
    warnings: Sequence[str],
) -> str:
    """The verdict on the file as it stands, and what the user's changes do."""
    said = verdict(figures, proof, own, proof.ties_out, warnings)
    said = said.replace("Ties out", "The file ties out", 1)
    said = said.replace("the reading below reproduces", "its figures give", 1)
    return (
        f"{said} With {' and '.join(changed).replace('_', ' ')} as given, the value is "
        f"{amount(ours.value)} ({change(ours.value, own.value)})."
    )


def _outcome(figures: Figures, proof: Proof, reading: Reading | None, ties_out: bool | None) -> str:
    stated, ours = proof.stated, reading.value if reading else None
    limit = ' The search stopped at its limit, so give the cash flows with fcf="RANGE".'
    limit *= proof.cut_short
    if stated is None:
        ours_is = "" if ours is None else f" The value below, {amount(ours)}, is ours alone."
        return (
            f"Nothing to tie out: no enterprise value or NPV was found in the file.{ours_is} "
            f'If it has one, point at it with stated_value="CELL".{limit}'
        )
    theirs = f"{amount(stated.value)} in {figures.named(stated)}"
    theirs = theirs if stated.cell.row else f"the {amount(stated.value)} that was given"
    doubts = list(proof.unexplained)
    if len(doubts) > _MOST_DOUBTS + 1:
        doubts[_MOST_DOUBTS:] = [f"Nor are {len(doubts) - _MOST_DOUBTS} more terms accounted for."]
    said = " ".join([f"Does not tie out: the file has {theirs}.", *proof.slips, *doubts])
    if proof.slips and proof.unexplained:
        return f"{said} No value can be put right for certain."
    if ours is None:
        return f"Does not tie out: no reading was found for {theirs}.{limit} Point with {POINT}."
    if ties_out:
        rounded = f" as {amount(ours)}, within rounding" * (amount(ours) != amount(stated.value))
        return f"Ties out: the reading below reproduces {theirs}{rounded}."
    gap = f"{amount(ours)}, which is {difference(ours, stated.value)}"
    if proof.slips:
        return f"{said} Put right, the value is {gap}."
    if proof.unexplained:
        return f"{said} The nearest reading gives {gap}."
    if reading and not stated.cell.formula and (parts := _own_parts(figures, stated, reading)):
        return f"{said} Its own {' + '.join(parts)} give {gap}."
    quote = formulas.quoted(stated.cell)
    return (
        f"{said[:-1]}{quote}. The nearest reading gives {gap}. Either the model has a slip, or "
        f"this is not how it works: to say how, point with {POINT}.{limit}"
    )


def _own_parts(figures: Figures, stated: Figure, reading: Reading) -> list[str]:
    """The cells that show the present values of the flows and of the terminal value, if both do."""
    shown = [x for role in ("discounted", "total") for x in figures.labelled(role, stated.cell)]
    found = [
        next((where([x]) for x in shown if x.equals(part)), "")
        for part in (float(reading.present_values.sum()), reading.terminal_today)
    ]
    return found if all(found) and reading.terminal and not reading.extra else []


def count(reading: Reading) -> str:
    size = len(reading.flows) - reading.starts_with_outlay
    is_plain = reading.timing.startswith(("year-end", "mid-year"))  # and so has no stub
    unit = "year" if is_plain and not reading.may_hide_a_terminal_value else "period"
    return f"{size} {unit}{'s' * (size != 1)}"


def reading_lines(
    figures: Figures, reading: Reading, said: frozenset[str], to_equity: bool
) -> list[Line]:
    """`said` is what the stated value's label calls it. Only that makes it an enterprise value."""
    shown = partial(amount, beside=reading.value)
    flows = reading.flows[reading.starts_with_outlay :]
    headings = [line for line in figures.headings(flows) if (line[0].number or 0) < 3000]
    years = max(headings, key=lambda line: len(line[0].text), default=None)
    when = f", {years[0].text} to {years[-1].text}" if years and years[0].text else ""
    first, last = reading.rate.values[0], reading.rate.values[-1]
    rates = f"{first:.2%}" if first == last else f"{first:.2%} to {last:.2%}"
    rate = reading.rate.figures
    source = figures.named(*rate)
    if len(rate) == 1 and abs(rate[0].value - first) > 1e-12:
        how = "as a yearly rate" if reading.is_finer_than_yearly else "as its present values show"
        source += f", {how}"
    if rate[0].cell.formula and not (_is_shown(figures, rate[0]) or reading.is_finer_than_yearly):
        source = f"in the formula in {where(rate[:1])}"
    if rate[0].kind == "implied":
        source = f"in no cell, but implied by {figures.named(rate[0])}"
    present = float(reading.present_values[reading.starts_with_outlay :].sum())
    cells = ", ".join(filter(None, [figures.named(*flows) + when, reading.added]))
    lines = [
        ("Cash flows", count(reading), cells),
        ("Discount rate", rates, source),
        ("PV of cash flows", shown(present), f"timing: {reading.timing}"),
    ]
    if end := reading.terminal:
        sources = [where([end.figure])] if end.figure else []
        sources.append(account_of(end) if end.how else "taken as it stands")
        time = reading.times[-1] + end.delay
        span = "1 year" if time == 1 else f"{time:.3g} years"
        lines.append(("Terminal value", shown(end.value), ": ".join(sources)))
        lines.append(("PV of terminal value", shown(reading.terminal_today), f"over {span}"))
    if reading.starts_with_outlay and reading.outlay:
        lines.append(("Outlay", shown(reading.outlay), where(reading.flows[:1])))
    if reading.extra:
        lines.append(_undiscounted(figures, reading, reading.extra, said))
    total = "Enterprise value" if "enterprise value" in said else "Value"
    total = "NPV" if "npv" in said and reading.outlay else "Equity value" if to_equity else total
    return [*lines, (total, shown(reading.value), "")]


def _undiscounted(figures: Figures, reading: Reading, extra: Figure, said: frozenset[str]) -> Line:
    source = (
        figures.named(extra) if _is_shown(figures, extra) else "all that is not discounted, net"
    )
    if reading.outlay and ("npv" in said or "outlay" in figures.roles(extra)):
        return "Outlay", amount(-extra.value, reading.value), source
    return "Also counted", amount(extra.value, reading.value), source


def _is_shown(figures: Figures, figure: Figure) -> bool:
    """Whether a figure is its cell's own, but for its sign or a percent sign."""
    own = figures.of(figure.cell)
    return not own or any(math.isclose(abs(own.value), abs(figure.value) * x) for x in (1, 100))
