"""A firm's cost of capital, or its value, at each level of debt and the rating that it earns."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..model import ratings as model
from ..model.arrays import Array, Numbers, plain
from ..tables.table import Row, ShownAsTable, Table
from .figures import CHECKER, one, positive, rate, share
from .rating import RatingTable, choice, terms

_COLUMNS = {
    "rating": ("Rating", ""),
    "kd": ("Kd", ".2%"),
    "coverage": ("Coverage", ".2f"),
    "ke": ("Ke", ".2%"),
    "wacc": ("WACC", ".2%"),
    "value": ("Value", ",.0f"),
    "tax_shield_value": ("VTS", ",.0f"),
    "distress_cost_value": ("Distress costs", ",.0f"),
    "levered_value": ("VL", ",.0f"),
}


@dataclass(frozen=True, repr=False)
class _ByDebt(ShownAsTable):
    debt: Numbers
    rating: Numbers

    def table(self) -> Table:
        """A row for each debt."""
        names = [name for name in _COLUMNS if getattr(self, name, None) is not None]
        headings, formats = zip(*(_COLUMNS[name] for name in names), strict=True)
        columns = (np.ravel(getattr(self, name)).tolist() for name in ("debt", *names))
        rows = [
            Row(f"{debt:,.0f}", [None if x == np.inf else x for x in rest], formats)
            for debt, *rest in zip(*columns, strict=True)
        ]
        return Table("At each level of debt", headings, rows, heading="Debt")


@dataclass(frozen=True, repr=False)
class Schedule(_ByDebt):
    """The result of `schedule`, with an entry for each leverage.

    It has `debt`, `rating`, `kd`, `coverage`, `ke`, `wacc`, and `value` if `fcf` was given.
    """

    kd: Numbers
    coverage: Numbers
    ke: Numbers
    wacc: Numbers
    value: Numbers


@dataclass(frozen=True, repr=False)
class SpreadValues(_ByDebt):
    """The result of `by_spreads`, with an entry for each debt.

    It has `debt`, `rating`, `tax_shield_value`, `distress_cost_value` and `levered_value`.
    """

    tax_shield_value: Numbers
    distress_cost_value: Numbers
    levered_value: Numbers


def schedule(
    leverage: Any,
    *,
    capital: Any,
    ebit: Any,
    unlevered_beta: Any,
    premium: Any,
    risk_free: Any,
    tax: Any,
    table: RatingTable,
    fcf: Any = None,
    growth: Any = 0.0,
    choose: str = "worst",
    interest_cap: Any = None,
) -> Schedule:
    """The WACC at each leverage, by Damodaran's method: Kd from the rating, and Ke by Hamada.

    It is rough. Hamada's formula gives the debt no beta, so the owners are charged for risk that
    the lenders are also paid to bear.

    Args:
        leverage: One share of `capital`, or several.
        capital: Today's debt and equity together, at market value.
        ebit: A year's operating profit.
        unlevered_beta, premium, risk_free: For the CAPM.
        tax: The rate. Interest beyond EBIT, or beyond `interest_cap`, saves none.
        table: The ratings.
        fcf, growth: Next year's free cash flow and its growth, for value = fcf / (WACC - growth).
        choose: The "best" or the "worst", where a debt has several ratings.
        interest_cap: The most interest that may be deducted in a year, as an amount.
    """
    shares, ebit = CHECKER.shares("leverage", leverage), one("ebit", ebit)
    debt = shares * positive("capital", capital)
    rating, kd, saved = _borrowing(debt, ebit, risk_free, tax, table, choose, interest_cap)
    beta = one("unlevered_beta", unlevered_beta) * model.hamada(shares, saved)
    ke = rate("risk_free", risk_free) + beta * rate("premium", premium)
    wacc = (1 - shares) * ke + shares * kd * (1 - saved)
    coverage = np.divide(ebit, kd * debt, out=np.full_like(debt, np.inf), where=debt > 0)
    growth, value = rate("growth", growth), None
    if fcf is not None:
        if wacc.min() <= growth:
            raise InputError(
                f"The WACC falls to {wacc.min():.2%}, which is not above growth of {growth:.2%}, "
                "so value would be infinite. Lower growth, or leave fcf out."
            )
        value = one("fcf", fcf) / (wacc - growth)
    return Schedule(*_shaped_like(leverage, debt, rating, kd, coverage, ke, wacc, value))


def by_spreads(
    debt: Any,
    *,
    unlevered_value: Any,
    ebit: Any,
    risk_free: Any,
    tax: Any,
    table: RatingTable,
    distress_cost: Any,
    recovery: Any = 0.41,
    choose: str = "worst",
    interest_cap: Any = None,
) -> SpreadValues:
    """APV at each debt, with default priced from its rating's spread, after Almeida and Philippon.

    The debt is level and perpetual. The best rating is taken to be safe, so there VL = VU + T D.

    Args:
        debt: One amount, or several.
        unlevered_value: VU.
        ebit, risk_free, tax, table, choose, interest_cap: As in `schedule`.
        distress_cost: The share of VU that is lost in a default.
        recovery: The share of what they are owed that lenders then get.
    """
    amounts, vu = CHECKER.amounts("debt", debt), positive("unlevered_value", unlevered_value)
    positive("debt", amounts.min(), or_zero=True)
    rating, kd, saved = _borrowing(amounts, ebit, risk_free, tax, table, choose, interest_cap)
    safe_kd = terms(table, risk_free)[0][0]
    q = model.priced_default(kd, safe_kd, share("recovery", recovery))
    while_solvent, at_default = model.until_default(q, safe_kd)
    shields = saved * kd * amounts * while_solvent
    lost = one("distress_cost", distress_cost, CHECKER.portions) * vu * at_default
    return SpreadValues(*_shaped_like(debt, amounts, rating, shields, lost, vu + shields - lost))


def _borrowing(
    debt: Array, ebit: Any, risk_free: Any, tax: Any, table: RatingTable, choose: str, cap: Any
) -> tuple[Numbers, Array, Array]:
    """At each debt: the rating's name, Kd, and the tax that a unit of interest saves."""
    ebit, (kd, floors) = one("ebit", ebit), terms(table, risk_free)
    place = model.chosen(debt, ebit, kd, floors, choice(choose))
    cap = None if cap is None else positive("interest_cap", cap, or_zero=True)
    saved = model.tax_saved(kd[place] * debt, share("tax", tax), model.deductible(ebit, cap))
    return np.array(table.ratings)[place], kd[place], saved


def _shaped_like(given: Any, *columns: Numbers) -> list[Numbers]:
    return [each if each is None or np.ndim(given) else plain(each) for each in columns]
