"""The cost of debt, the tax rate and the weight of debt that reproduce a file's WACC.

A cell is taken for one of them only if it plays that part, and its label does not say otherwise.
"""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from . import formulas
from .figures import EXACT, Figure, Figures, distinct, hundredths

_DEPTH = 3  # formulas between a WACC and its parts
_MOST_CELLS = 24  # for each part
_NEAR = 0.005  # a rate that is typed in rounded is this close to the one that was worked out
_COARSEST = 0.0005  # a rate is an assumption, so "6%" is not a rounded 6.4%
_PARTS = frozenset({"ke", "kd", "tax", "weight", "equity weight", "wacc", "growth", "capm"})


@dataclass(frozen=True)
class WaccParts:
    """`kd` is before tax. `sources` says where each is from, and `cautions` what is amiss.

    `fault` is why they give no Ku, if they give none.
    """

    ke: Figure
    kd: Figure
    tax: Figure
    leverage: Figure
    sources: dict[str, str]
    cautions: tuple[str, ...] = ()
    fault: str = ""


def wacc_parts(figures: Figures, wacc: Figure) -> WaccParts | None:
    behind = formulas.precedents(figures, wacc.cell, _DEPTH)  # a scenario's rate may build on it
    others = map(hundredths, figures.labelled("wacc", wacc.cell)[:_MOST_CELLS])
    near = (x for x in others if abs(x.value - wacc.value) <= _NEAR or x.cell in behind)
    for worked in (wacc, *near):
        if parts := min(_Parts(figures, worked).solutions(), key=lambda x: x[0], default=None):
            caution = (
                f"The cost of debt, tax and weight are those of {figures.named(worked)}, which is "
                f"{worked.value:.2%}. The flows are discounted at {wacc.value:.2%}."
            )
            is_other = abs(worked.value - wacc.value) > _COARSEST
            found = parts[1]
            ku = wacc.value + found.leverage.value * found.kd.value * found.tax.value
            if not (is_other and ku > found.ke.value):
                return replace(found, cautions=found.cautions + (caution,) * is_other)
    return None


class _Parts:
    """Behind a formula, the cells need no labels, since they must give it exactly."""

    def __init__(self, figures: Figures, wacc: Figure) -> None:
        self._figures, self._wacc = figures, wacc
        cells = formulas.precedents(figures, wacc.cell, _DEPTH)
        self._formula = next((x for x in (wacc.cell, *cells) if not formulas.is_link(x)), wacc.cell)
        # Among the round figures behind a choice or a look-up, some always fit.
        chooses = re.search(r"(CHOOSE|LOOKUP|INDEX|OFFSET)\(", self._formula.formula)
        self._behind = figures.among(cells) if self._formula.formula and not chooses else []
        self._typed = formulas.typed_rates([self._formula, *cells]) if self._behind else []

    def _candidates(self, role: str) -> list[Figure]:
        """Those with the role's label first, and then those with no other part's."""
        figures = self._figures
        found = self._behind or self._labelled(role)
        named = [hundredths(x) for x in found if role in figures.roles(x)]
        rest = [x for x in self._behind if not figures.roles(x) & _PARTS] + self._typed
        rest = [x for x in rest if x.value]  # a 0 would pass for a tax on anything
        return distinct(x for x in named + rest if abs(x.value) < 1)[:_MOST_CELLS]

    def _labelled(self, role: str) -> list[Figure]:
        """Among rounded figures, a tax bill of 19.95 can pass for a rate unless its label says."""

        def is_a_rate(figure: Figure) -> bool:
            label = self._figures.label(figure) or figure.cell
            return figure.value < 1 or re.search(r"(?i)%|rate|tasa", label.text) is not None

        found = self._figures.labelled(role, self._wacc.cell)[:_MOST_CELLS]
        return [hundredths(x) for x in found if role != "tax" or is_a_rate(x)]

    def _weights(self) -> Iterator[tuple[Figure, str]]:
        named, roles = self._figures.named, self._figures.roles
        yield from ((x, self._source(x)) for x in self._candidates("weight"))
        for x in self._candidates("equity weight"):
            yield replace(x, value=1 - x.value), f"1 less {named(x)}"
        for x in (x for x in self._behind if x.value > 0 and not roles(x) & _PARTS - {"weight"}):
            yield replace(x, value=x.value / (1 + x.value)), f"from debt over equity, {named(x)}"
        sums = (self._figures.labelled(role, self._wacc.cell)[:2] for role in ("debt", "equity"))
        amounts = [x for x in self._behind or itertools.chain(*sums) if x.value > 1]
        for debt, equity in itertools.permutations(amounts[:_MOST_CELLS], 2):
            if "equity" not in roles(debt) and "debt" not in roles(equity):
                share = Figure(debt.cell, debt.value / (debt.value + equity.value))
                yield share, f"{named(debt)} over that plus {named(equity)}"

    def solutions(self) -> Iterator[tuple[tuple[object, ...], WaccParts]]:
        """Each with its rank: the best has the most labels, and then nothing amiss."""
        roles, wacc = cache(self._figures.roles), self._wacc
        weights = [(x, source) for x, source in self._weights() if 0 < x.value < 1]
        candidates = cache(self._candidates)  # taxes are looked for only once there are costs
        costs = itertools.product(candidates("ke"), candidates("kd"))
        for ke, kd, tax in ((*pair, x) for pair in costs for x in (*candidates("tax"), None)):
            labels = ("ke" in roles(ke), "kd" in roles(kd), tax is not None)
            cost = kd.value * (1 - tax.value) if tax else kd.value
            # Without labels, only a cost of debt that is taxed and is the lower can be told apart.
            if not (all(labels[:2]) or 0 < cost < kd.value < ke.value):
                continue
            # Among rounded figures, tax that is taken off twice or not at all can fit by luck.
            may_be_rounded = not self._behind and ("after tax" in roles(kd)) != bool(tax)
            may_be_rounded &= ke.value - wacc.value > _NEAR  # and so can any small weight
            for weight, source in weights:
                gap = abs(weight.value * cost + (1 - weight.value) * ke.value - wacc.value)
                rounded = (wacc, ke, kd, weight) if may_be_rounded else ()
                fits = gap <= EXACT + sum([min(x.rounding, _COARSEST) for x in rounded])
                if fits and (parts := self._described(ke, kd, tax, weight, source)):
                    yield (-sum(labels), bool(parts.cautions), gap > EXACT), parts

    def _described(
        self, ke: Figure, kd: Figure, tax: Figure | None, weight: Figure, source: str
    ) -> WaccParts | None:
        figures, quote = self._figures, formulas.quoted(self._formula)
        named, is_net = self._source(kd), "after tax" in figures.roles(kd)
        sources = {"kd": named, "tax": self._source(tax) if tax else "", "leverage": source}
        cautions, fault = [], ""
        if not is_net and self._holds_tax(kd):
            return None
        if tax and tax.value * kd.value and is_net:
            fault = f"The WACC takes tax off {named}, which is labelled as after tax{quote}."
        elif is_net:
            gross = (x for x in self._labelled("kd") if x.cell.sheet == kd.cell.sheet)
            if before := next((x for x in gross if kd.value < x.value < 1), None):
                sources |= {"kd": figures.named(before), "tax": f"implied by that and {named}"}
                kd, tax = before, Figure(kd.cell, 1 - kd.value / before.value)
            elif tax := next((x for x in self._labelled("tax") if 0 < x.value < 1), None):
                sources |= {"kd": f"implied by {named}, before tax", "tax": figures.named(tax)}
                kd = replace(kd, value=kd.value / (1 - tax.value))
        elif not tax:
            tax, sources["tax"] = Figure(self._formula, 0.0), "none is taken off in the WACC"
            cautions = [f"The WACC takes no tax off {named}{quote}. Check that it is after tax."]
        if kd.value < 0:
            fault = f"The cost of debt, {named}, is negative{formulas.quoted(kd.cell)}."
        elif kd.value > ke.value:
            fault = f"The cost of debt, {named}, is above that of equity, {ke.value:.2%}."
        return WaccParts(ke, kd, tax, weight, sources, tuple(cautions), fault) if tax else None

    def _holds_tax(self, kd: Figure) -> bool:
        """Whether a tax rate went into it, so that it is no cost before tax whatever its label."""
        behind = self._figures.among(formulas.precedents(self._figures, kd.cell, _DEPTH))
        return any(0 < x.value < 1 and "tax" in self._figures.roles(x) for x in behind)

    def _source(self, figure: Figure) -> str:
        typed = f"typed into the formula in {figure.cell.address}"
        return typed if figure in self._typed else self._figures.named(figure)
