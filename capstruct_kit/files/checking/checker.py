"""`check_model`: does a DCF model's own value follow from its figures, and what does it miss?"""

import math
import os
from dataclasses import replace
from typing import Any

from capstruct_lib.errors import InputError

from ..reading import cautions
from ..reading.inputs import Inputs
from ..reading.opened import OpenedFile
from ..reading.options import Options, as_names
from ..reading.proof.bridge import Bridge, bridge
from ..reading.proof.discounted import Reading
from ..reading.proof.figures import runs_down, where
from ..reading.proof.formulas import DISCOUNTS
from . import wording
from .book import Findings
from .capital import bridge_lines, capital_of
from .model_check import ModelCheck
from .nearest import by_labels, numbers, with_given
from .notes import notes_on, warnings_on

_WHAT_IF = ("wacc", "growth", "terminal_value", "stub")


def check_model(
    source: str | os.PathLike[str] | bytes,
    *,
    fcf: str | None = None,
    stated_value: Any = None,
    wacc: Any = None,
    growth: Any = None,
    terminal_value: Any = None,
    mid_year: bool = False,
    stub: Any = None,
    net_debt: Any = None,
    shares: Any = None,
    kd: Any = None,
    tax: Any = None,
    leverage: Any = None,
    **options: Any,
) -> ModelCheck:
    """Reproduce the enterprise value or NPV that a DCF model states, and apply the book.

    No argument but `source` is needed. The others beat the file, and each rate or amount may be
    the cell that holds it, as in `wacc="DCF!C5"`.

    Args:
        source: The file's path, or its content.
        fcf: The range of the forecast's cash flows, as in "DCF!F20:J20".
        stated_value: The file's own enterprise value or NPV.
        wacc: The discount rate: one, or one for each flow.
        growth: Growth for ever after the last flow.
        terminal_value: Instead of growth, a price at the end of the last year.
        mid_year: Whether each flow falls in the middle of its year.
        stub: The part of the first year that is left. The first flow is that part's.
        net_debt: Debt less cash, today.
        shares: How many there are, in the same units as the amounts.
        kd: The cost of debt, before tax.
        tax: The tax rate.
        leverage: The weight of debt in the WACC.
        options: Those of `read_forecast` on how to read a file, from `sheet` to `separator`.

    >>> model = b"Year,1,2,3\\nFCF,40,44,48\\nWACC,10%\\nGrowth,2%\\nEnterprise value,568.60"
    >>> found = check_model(model)
    >>> found.ties_out, found.fcf, round(found.value, 2)
    (True, (40.0, 44.0, 48.0), 568.6)
    """
    typed = {
        "stated_value": stated_value, "wacc": wacc, "growth": growth, "stub": stub, "kd": kd,
        "terminal_value": terminal_value, "net_debt": net_debt, "shares": shares, "tax": tax,
        "leverage": leverage,
    }  # fmt: skip
    options["ignore"] = as_names(options.get("ignore", ()))
    file = OpenedFile(source, Options(fcf=fcf, **options), typed)
    for name, raw in file.given.items():
        numbers(name, raw)
    if file.exported and fcf is None:
        return ModelCheck(None, wording.EXPORTED, None, None, ())
    own = None
    try:
        own, inputs = _reading(file)
        reading = own and with_given(file, own, mid_year)
    except InputError as error:
        if own and (mid_year or file.given.keys() & _WHAT_IF):  # the fault is in an argument
            raise
        return _in_doubt(file, error)
    is_uncertain = file.proof.slips and file.proof.unexplained
    if is_uncertain or not (own and reading and reading.rate.values):
        return _unvalued(file, reading)
    return _valued(file, inputs, own, reading, mid_year)


def _valued(
    file: OpenedFile, inputs: Inputs | None, own: Reading, reading: Reading, mid_year: bool
) -> ModelCheck:
    """`own` is the file's reading, and `reading` that with the user's inputs in."""
    proof, figures = file.proof, file.figures
    ties_out = _ties_out(file, reading)
    changed = []
    if proof.accounted_for and not ties_out and not math.isclose(reading.value, own.value):
        changed = [name for name in _WHAT_IF if name in file.given] + ["mid_year"] * mid_year
    notes = notes_on(file, inputs, reading)
    # A model may go straight to equity, by its flows or by taking net debt off in the same sum.
    label = figures.label(reading.flows[0], runs_down(reading.flows))
    label = inputs.timeline.line.label if inputs else label
    levered = bool(label and cautions.is_levered(label.text))
    said = figures.roles(proof.stated) if proof.stated else frozenset()
    to_equity = levered and "enterprise value" not in said
    after_debt = bool(reading.extra and figures.roles(reading.extra) & {"debt", "net debt"})
    if reading.extra and not reading.outlay:
        to_equity |= "equity" in said or after_debt
    steps = Bridge()
    if not (reading.outlay or proof.warnings):  # what may be a subtotal has no bridge
        steps = bridge(figures, proof.stated, reading.flows[-1].cell, to_equity)
    capital, lines = capital_of(file, inputs, reading, steps, notes)
    equity = None if capital.net_debt is None else reading.value - capital.net_debt
    if to_equity:  # anything that the bridge still adds is equity's too
        equity = reading.value + sum(item.value for item in steps.items)
        capital = replace(capital, net_debt=-reading.extra.value if reading.extra else None)
    findings = Findings(replace(reading, extra=None) if to_equity else reading, capital, levered)
    price = equity / capital.shares if equity is not None and capital.shares else None
    slips = () if "net_debt" in file.given else steps.slips
    warnings = (*proof.warnings, *warnings_on(figures, own if changed else reading))
    warnings += (capital.fault,) if capital.fault else ()
    if after_debt and said & {"enterprise value", "equity"} == {"enterprise value"}:
        warnings += ("That value is after debt, so it is no enterprise value but that of equity.",)
    is_ours = not (ties_out or proof.accounted_for or file.options.fcf)
    if is_ours and not proof.confirmed:
        warnings = ()  # they would be of a guess
    if is_ours and proof.stated:  # the file's own value shows that this reading is not its model
        findings.sentences.clear()
    if changed:
        verdict = wording.what_if(figures, proof, own, reading, changed, (*warnings, *slips))
    else:
        verdict = wording.verdict(figures, proof, reading, ties_out, (*warnings, *slips))
    to_a_price = bridge_lines(file, steps, capital, equity, price)
    to_a_price = to_a_price[1 if steps.items else 2 :] if to_equity else to_a_price
    skip = int(reading.starts_with_outlay)
    rates = reading.rate.values * (len(reading.flows) // len(reading.rate.values))
    return ModelCheck(
        ties_out=ties_out,
        verdict=_with_advice(file, verdict),
        stated_value=proof.stated.value if proof.stated else None,
        value=reading.value,
        fcf=tuple(reading.amounts[skip:].tolist()),
        times=reading.times[skip:],
        wacc=rates[skip:],
        outlay=reading.outlay,
        net_debt=capital.net_debt,
        equity_value=equity,
        price_per_share=price,
        changed=tuple(changed),
        warnings=warnings,
        slips=(*proof.slips, *slips),
        read=(*wording.reading_lines(figures, reading, said, to_equity), *to_a_price, *lines),
        findings=tuple(findings.sentences),
        notes=tuple(notes),
        **findings.figures,
    )


def _ties_out(file: OpenedFile, reading: Reading) -> bool | None:
    """A reading that the search passed over ties out only if there was nothing to choose."""
    proof = file.proof
    if proof.stated is None:
        return None
    if proof.ties_out:
        return proof.stated.equals(reading.value, proof.tolerance)
    spelt_out = bool(file.options.fcf and "wacc" in file.given) or len(reading.flows) == 1
    rounding = sum(x.rounding for x in file.figures.among(flow.cell for flow in reading.flows))
    return spelt_out and not proof.slips and proof.stated.equals(reading.value, rounding)


def _with_advice(file: OpenedFile, verdict: str) -> str:
    if file.document.hides_formulas and not file.proof.ties_out:
        verdict += f" {wording.SAVE_AS_XLSX}"
    if others := [x.stated for x in file.proof.others if x.stated and x.accounted_for]:
        verdict += f" The file has another valuation, in {where(others[:1])}: see the notes."
    return verdict


def _reading(file: OpenedFile) -> tuple[Reading | None, Inputs | None]:
    proof = file.proof
    if not (proof.accounted_for or proof.confirmed):
        try:
            inputs = file.inputs(None)
            labelled = by_labels(file, inputs)
        except InputError:
            if proof.stated is None or (file.options.fcf and proof.reading is None):
                raise
        else:
            chosen = file.options.fcf or file.options.chooses_flows or len(labelled.flows) == 1
            if chosen or not (proof.reading and proof.stated):
                return labelled, inputs
    if proof.reading is None:
        return None, None
    for flow in proof.reading.flows:  # refuses a number that may be read two ways
        file.figures.reader.read(flow.cell, "a free cash flow")
    try:
        return proof.reading, file.inputs(proof.reading)
    except InputError:  # labels only add to a reading that the arithmetic has found
        return proof.reading, None


def _in_doubt(file: OpenedFile, doubt: InputError) -> ModelCheck:
    """No doubt about a model blocks its report. Only the lack of any cash flows does."""
    figures = file.figures
    if file.options.fcf or file.options.chooses_flows:
        file.inputs(None)  # refuses a choice of flows that the file does not have
    elif not (file.proof.stated or figures.labels("flow") or _discounts(file)):
        raise doubt
    # Where formulas discount, the labels are only a guess at what the model uses.
    said = f"If its labels were taken rightly: {doubt}" if _discounts(file) else str(doubt)
    found = replace(_unvalued(file, None), notes=(said, *file.document.notes))
    return replace(found, verdict=wording.IN_DOUBT) if file.proof.accounted_for else found


def _discounts(file: OpenedFile) -> bool:
    return any(DISCOUNTS.search(cell.formula) for sheet in file.sheets for cell in sheet.cells)


def _unvalued(file: OpenedFile, reading: Reading | None) -> ModelCheck:
    proof, figures = file.proof, file.figures
    flows = reading.flows if reading else ()
    notes = [*file.document.notes]
    if reading and not reading.rate.values:
        notes.append("No WACC was found. Give wacc=RATE, or its cell.")
    if any(name.role == "ku" for s in file.sheets for _, name in s.labels):
        notes.append("The file gives Ku, so `capstruct value` can value it as it stands.")
    return ModelCheck(
        ties_out=False if proof.stated else None,
        verdict=_with_advice(file, wording.verdict(figures, proof, None, None)),
        stated_value=proof.stated.value if proof.stated else None,
        value=None,
        fcf=tuple(flow.value for flow in flows),
        read=(("Cash flows", wording.count(reading), where(flows)),) if reading else (),
        slips=proof.slips,
        notes=tuple(notes),
    )
