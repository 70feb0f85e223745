"""How a forecast that was read, and its valuation, stand to the value that the file states."""

import math
from dataclasses import dataclass

from capstruct_lib.result import Valuation

from .given_wacc import is_its_own_wacc
from .opened import OpenedFile
from .proof.bridge import bridge
from .proof.discounted import Reading
from .proof.figures import where

_CHANGES = {
    "growth": "growth", "terminal_value": "terminal value", "outlay": "outlay", "wacc": "WACC",
    "ku": "Ku", "leverage": "leverage",
}  # fmt: skip


@dataclass(frozen=True)
class OwnValue:
    """A stated value that the reading reproduces: `amount` is the file's figure, `exact` ours.

    `departures` are the ways in which the forecast is not the file's model. `debt` is the file's
    own, where the forecast has the WACC's weight of debt in its place.
    """

    note: str
    amount: float
    exact: float
    is_npv: bool
    departures: tuple[str, ...]
    debt: float | None

    def beside(self, result: Valuation) -> list[str]:
        """Why the result is not the file's own, to be read straight after it."""
        ours = result.levered_value[0] if result.npv is None or not self.is_npv else result.npv
        name, causes = "NPV" if self.is_npv else "value", [*self.departures]
        if result.theory != "ku":
            causes.append(f'the theory "{result.theory}" (a WACC presumes theory="ku")')
        said = [f"The file's own {name} is the same."]
        if not math.isclose(ours, self.exact, rel_tol=1e-7):
            why = " and ".join(causes) or "the debt and rates used here"
            said = [f"The file's own {name} is {self.amount:,.2f}. The gap comes from {why}."]
        if self.debt and abs(result.debt[0] / self.debt - 1) > 0.01:
            said.append(
                f"The file's own debt is {self.debt:,.2f}. Here, debt is instead the share of "
                "value that its WACC assumes."
            )
        return said


def own_value(file: OpenedFile, reading: Reading | None, at_its_ku: bool) -> OwnValue | None:
    proof, figures = file.proof, file.figures
    if not (proof.ties_out and proof.stated and reading):
        return None
    changed = {*file.given, *{*file.options.ignore} - {"leverage"}}
    changed -= {"wacc"} if is_its_own_wacc(file, reading) else set()
    changes = [f"your {word}" for name, word in _CHANGES.items() if name in changed]
    rivals = [where([x.stated]) for x in proof.others if x.stated and x.accounted_for]
    note = (
        f"This reading ties out with the file's own value, {figures.named(proof.stated)}, of "
        f"{proof.stated.value:,.2f}{', before your changes' * bool(changes)}."
    )
    note += f" The file has other valuations too: {', '.join(rivals[:5])}." if rivals else ""
    changes += ["the file's Ku, in place of its discount rate"] * at_its_ku
    if reading.extra and not reading.outlay:
        changes.append(f"leaving out {figures.named(reading.extra)}")
    weighted = not (at_its_ku or reading.outlay or file.options.debt_label or "leverage" in changed)
    debt = bridge(figures, proof.stated, reading.flows[-1].cell, False).debt if weighted else None
    is_npv = bool(reading.outlay)
    return OwnValue(note, proof.stated.value, reading.value, is_npv, tuple(changes), debt)


def doubts(file: OpenedFile, reading: Reading | None) -> list[str]:
    """Why the file's own valuation does not confirm this reading, if it has one."""
    proof, figures = file.proof, file.figures
    if proof.stated is None and reading:
        return [
            f"The cash flows were taken to be {figures.named(*reading.flows)}, whose "
            'present values the file shows. To choose others, give fcf="RANGE".'
        ]
    if proof.stated is None or (proof.ties_out and reading):
        return []
    stated = f"The file's own value, {figures.named(proof.stated)},"
    if proof.slips:
        said = " ".join((*proof.slips, "The slip is put right here.", *proof.unexplained))
        return [f"{stated} does not tie out. {said}"]
    if proof.ties_out and proof.reading:
        return [f"{stated} is of other cash flows: {figures.named(*proof.reading.flows)}."]
    return [f"{stated} does not tie out with this reading. `capstruct check` shows the gap."]
