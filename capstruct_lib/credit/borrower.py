"""One firm as it stands today, and what its rating and value would be at another debt."""

from dataclasses import dataclass

import numpy as np

from ..model import ratings as model
from ..model.arrays import Array, Numbers
from .rating import RatingTable, terms
from .schedules import SpreadValues, by_spreads, schedule

#: The optima are sought up to this share of today's value, as in Damodaran's workbook.
MOST_LEVERAGE = 0.9


@dataclass(frozen=True)
class Borrower:
    """Checked figures. `interest_cap` is an amount, and `beta` is today's equity beta."""

    ebit: float
    ebitda: float
    debt: float
    equity: float
    beta: float
    risk_free: float
    premium: float
    tax: float
    growth: float
    interest_cap: float | None
    table: RatingTable

    @property
    def value(self) -> float:
        return self.debt + self.equity

    def times_ebitda(self, debt: float) -> float | None:
        return debt / self.ebitda if self.ebitda > 0 else None

    def rating(self, debt: Numbers, choose: str = "best", fall: float = 0.0) -> Numbers:
        """Its place in the table, with EBIT lower by `fall`."""
        return model.chosen(debt, self.ebit * (1 - fall), *self.terms, choose)

    def rating_name(self, debt: float, choose: str = "best", fall: float = 0.0) -> str:
        return str(self.table.ratings[self.rating(debt, choose, fall)])

    def capacity(self, rating: int, choose: str = "best", fall: float = 0.0) -> float:
        return float(model.capacities(self.ebit * (1 - fall), *self.terms, choose)[rating])

    @property
    def terms(self) -> tuple[Array, Array]:
        return terms(self.table, self.risk_free)

    @property
    def unlevered_beta(self) -> float:
        interest = self.debt * self.terms[0][self.rating(self.debt)]
        saved = model.tax_saved(interest, self.tax, model.deductible(self.ebit, self.interest_cap))
        return float(self.beta / model.hamada(self.debt / self.value, saved))

    def wacc(self, debt: Numbers) -> Numbers:
        inputs = self._lending
        inputs.update(unlevered_beta=self.unlevered_beta, premium=self.premium)
        return schedule(debt / self.value, capital=self.value, **inputs).wacc

    def value_by_wacc(self, debt: Numbers) -> Numbers:
        """With the FCF that gives today's value at today's debt. NaN if growth reaches a WACC."""
        today, then = self.wacc(self.debt) - self.growth, self.wacc(debt) - self.growth
        return self.value * today / np.where((then > 0) & (today > 0), then, np.nan)

    def by_spreads(self, debt: Numbers, distress_cost: float) -> SpreadValues:
        """With the VU that gives today's value at today's debt."""
        lending = {"distress_cost": distress_cost, **self._lending}
        today = by_spreads(self.debt, unlevered_value=1, **lending)
        vu = (self.value - today.tax_shield_value) / (1 - today.distress_cost_value)
        return by_spreads(debt, unlevered_value=vu, **lending)

    @property
    def turning_points(self) -> Array:
        """The debts among which an optimum must lie.

        The WACC and the value by spreads are straight lines between a downgrade and the debt at
        which interest stops saving tax, and neither gains from a downgrade.
        """
        kd, floors = self.terms
        deductible = model.deductible(self.ebit, self.interest_cap)
        most = max(MOST_LEVERAGE * self.value, self.debt)
        points = [0, self.debt, most, *model.most_debt(self.ebit, kd, floors), *(deductible / kd)]
        return np.unique(np.clip(points, 0, most))

    @property
    def _lending(self) -> dict[str, Numbers]:
        shared = ("ebit", "risk_free", "tax", "table", "interest_cap")
        return {name: getattr(self, name) for name in shared} | {"choose": "best"}
