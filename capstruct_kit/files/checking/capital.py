"""A model's debt, shares and costs of capital, and their lines in the report."""

from contextlib import suppress
from typing import Any

from capstruct_lib.errors import InputError

from ..reading import names
from ..reading.inputs import Inputs
from ..reading.opened import OpenedFile
from ..reading.proof.bridge import HELD, OWED, Bridge
from ..reading.proof.discounted import Reading
from ..reading.proof.figures import Figure, where
from ..reading.proof.wacc_parts import wacc_parts
from .book import Capital
from .wording import Line, amount

_DEBT_OR_CASH = {"debt", "cash", "net debt", "net cash"}
_PARTS = {"kd": "Cost of debt", "tax": "Tax rate", "leverage": "Weight of debt"}


def capital_of(
    file: OpenedFile, inputs: Inputs | None, reading: Reading, steps: Bridge, notes: list[str]
) -> tuple[Capital, list[Line]]:
    """The parts of the WACC: as given, as they reproduce it, or by labels that leave no doubt."""
    given, stated = file.given, file.proof.stated
    rate = (file.proof.reading or reading).rate
    # Where the WACC changes, one year's parts say nothing of the others.
    parts = wacc_parts(file.figures, rate.figures[0]) if len(set(rate.values)) < 2 else None
    fault = parts.fault if parts and "kd" not in given else ""
    # Labels alone count only where neither formulas nor a cost of equity could have borne them out.
    inputs = None if (stated and stated.cell.formula) or file.figures.lines("ke") else inputs
    found: dict[str, Any] = {}
    lines = []
    for role, title in _PARTS.items():
        if role in given:
            found[role] = float(given[role])
            source = where(file.pointed[role]) if role in file.pointed else "as given"
        elif parts and not (fault and role == "kd"):
            found[role], source = getattr(parts, role).value, parts.sources[role]
        elif inputs and not parts and (plain := _plainly_labelled(inputs, role)) is not None:
            found[role], source = plain, f"{inputs.named(role)}, by its label alone"
        else:
            continue
        lines.append((title, f"{found[role]:.2%}", source))
    notes += parts.cautions if parts else ()
    net_debt, debt = -sum(item.value for item in steps.items) if steps.items else None, steps.debt
    if "net_debt" in given:
        debt = net_debt = float(given["net_debt"])
    shares = steps.shares.value / steps.scale if steps.shares else None
    shares = float(given["shares"]) if "shares" in given else shares
    if shares is not None and shares <= 0:
        if "shares" in given:
            raise InputError(f"shares is {shares:g}, but it must be above 0.")
        shares = None
    found |= {"is_net": "net_debt" in given, "fault": fault}
    return Capital(**found, debt=debt, net_debt=net_debt, shares=shares), lines


def _plainly_labelled(inputs: Inputs, role: str) -> float | None:
    entries = [entry for entry in inputs.finder.entries(role) if entry.fit == names.Fit.EXACT]
    with suppress(InputError):  # an input that is only for the extras never blocks the check
        found = inputs.one(role, entries, lambda entry: inputs.rates(role, entry, entry.years))
        if isinstance(found, list):
            found = found[0] if len(set(found)) == 1 else None
        return found if found is not None and 0 <= found < 1 else None
    return None


def bridge_lines(
    file: OpenedFile, steps: Bridge, capital: Capital, equity: float | None, price: float | None
) -> list[Line]:
    if equity is None:
        return []
    net_debt = capital.net_debt or 0.0

    def beside(ours: float, theirs: Figure | None) -> str:
        if theirs is None:
            return "ours: not matched to a figure in the file"
        close = theirs.equals(ours) or amount(ours) == amount(theirs.value)
        said = "agrees with" if close else f"the file has {amount(theirs.value)} in"
        return f"{said} {where([theirs])}"

    whole = equity + net_debt
    named, typed = file.figures.named, "typed into the formula in "
    items = ", ".join(typed + where([x]) if x.kind == "implied" else named(x) for x in steps.items)
    kinds = [file.figures.roles(x) & (OWED | HELD) for x in steps.items]
    is_net_debt = all(x and x <= _DEBT_OR_CASH for x in kinds) and any(x - {"cash"} for x in kinds)
    title = "Net debt" if is_net_debt else "Net deductions"
    items += ", with the signs put right" * bool(steps.slips)
    if "net_debt" in file.given:
        title, items = "Net debt", "as given"
    lines = [(title, amount(net_debt, whole), items)]
    lines.append(("Equity value", amount(equity, whole), beside(equity, steps.equity)))
    if price is not None:
        count = "as given" if "shares" in file.given or not steps.shares else where([steps.shares])
        source = f"{beside(price, steps.price)}; shares {count}"
        lines.append(("Price per share", amount(price), source))
    return lines
