"""The limits that a board sets on a firm's debt, and the optima that stand beside them."""

import math
from dataclasses import dataclass

from ..model.arrays import Array
from .borrower import MOST_LEVERAGE, Borrower
from .rating import place_of

#: The middle of Andrade and Kaplan's (1998) range of 10% to 23%, and Glover's (2016) estimate.
_DISTRESS_COSTS = {"By spreads, distress at 16.5%": 0.165, "By spreads, distress at 45%": 0.45}


@dataclass(frozen=True)
class Optimum:
    """The debt that one model calls best.

    Attributes:
        model: Its name.
        debt: The amount.
        debt_to_ebitda: None unless EBITDA is positive.
        rating: The best self-consistent one at that debt.
        gain: A share of today's value. None with no profit, no finite value, or `do_not_act`.
    """

    model: str
    debt: float
    debt_to_ebitda: float | None
    rating: str
    gain: float | None


@dataclass(frozen=True)
class Limits:
    """`lowest` is a place in the firm's table, whose floors were multiplied by any `factor`."""

    firm: Borrower
    lowest: int
    bad_year: float
    max_debt_to_ebitda: float | None
    source: str
    rating_given: str | None
    factor: float | None = None

    @property
    def lowest_rating(self) -> str:
        return self.firm.table.ratings[self.lowest]

    @property
    def ceiling(self) -> float:
        multiple = self.max_debt_to_ebitda
        return math.inf if multiple is None else multiple * max(self.firm.ebitda, 0)

    @property
    def binding(self) -> str:
        return "max_debt_to_ebitda" if self.ceiling < self.firm.capacity(self.lowest) else "rating"

    @property
    def notches_off(self) -> int:
        """How far the table's rating of today's debt is from the one that was given."""
        if self.rating_given is None or self.firm.debt == 0:
            return 0
        given, _ = place_of(self.firm.table, self.rating_given)
        return abs(int(self.firm.rating(self.firm.debt)) - given)

    @property
    def distrust(self) -> str | None:
        """Why nothing should rest on the table, if so. With no profit, nothing does."""
        if self.notches_off > 1 and self.firm.ebit > 0:
            rated = self.firm.rating_name(self.firm.debt)
            return f"the table rates the firm {rated}, and its actual rating is {self.rating_given}"
        if self.capacity() > MOST_LEVERAGE * self.firm.value:
            return "coverage would allow debt of nearly all that the firm is worth, or more"
        return None

    @property
    def bad_year_range(self) -> tuple[float, float] | None:
        """The bad year's capacity, if today's debt were at either end of its rating's range."""
        firm, place = self.firm, int(self.firm.rating(self.firm.debt))
        if self.factor is None or self.notches_off or place == 0:
            return None
        safe, slack = (
            firm.capacity(self.lowest, fall=self.bad_year),
            firm.capacity(place) / firm.debt,
        )
        return min(safe / slack, self.ceiling), min(safe * slack, self.ceiling)

    def values(self, debts: Array, by_wacc: str = "Lowest WACC") -> dict[str, Array]:
        """The firm's value at each debt, by each model. `by_wacc` names the first."""
        return {by_wacc: self.firm.value_by_wacc(debts)} | {
            name: self.firm.by_spreads(debts, cost).levered_value
            for name, cost in _DISTRESS_COSTS.items()
        }

    def capacity(self, fall: float = 0.0, choose: str = "best") -> float:
        """With EBIT lower by `fall`, against the same ceiling."""
        return min(self.firm.capacity(self.lowest, choose, fall), self.ceiling)
