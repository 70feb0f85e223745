"""`advise`: how much a firm can borrow, from about eight figures."""

from dataclasses import dataclass, replace
from html import escape
from typing import Any

import numpy as np

from ..errors import InputError
from ..tables.table import Table
from . import averages, wording
from .borrower import Borrower
from .figures import one, positive, rate, share
from .limits import Limits, Optimum
from .rating import RatingTable, latest_spreads, place_of, rating_table

# Beyond these, coverage and the rating disagree too much for one factor to reconcile them.
_LEAST_FACTOR, _MOST_FACTOR = 0.5, 3
_DOUBTFUL_RATE = 0.3  # a bare 0.5 is likelier to mean 0.5% than 50%


@dataclass(frozen=True, repr=False)
class Advice:
    """The result of `advise`. It prints its answer first, then a table and the notes.

    Attributes:
        do_not_act: Why the table of ratings does not fit this firm, or None if it does.
        capacity: The most debt that keeps the lowest rating, and stays under any ceiling.
        bad_year_capacity: The same, with EBIT lower by the bad year.
        binding: What sets `capacity`: "rating" or "max_debt_to_ebitda".
        uncalibrated_capacity: `capacity` on the table as it is, if it was calibrated.
        rating_today: The best self-consistent rating at today's debt.
        optima: The lowest WACC, and the highest value by spreads at two costs of distress.
        industry: The averages of the industry that was named.
        notes: Each doubt about these figures, as a sentence.
    """

    do_not_act: str | None
    capacity: float
    bad_year_capacity: float
    binding: str
    uncalibrated_capacity: float | None
    rating_today: str
    optima: tuple[Optimum, ...]
    industry: averages.Industry | None
    notes: tuple[str, ...]
    limits: Limits  # for the memo, and not public

    @property
    def answer(self) -> tuple[str, ...]:
        """The advice, in three or four sentences."""
        return wording.answer(self.limits, self.optima)

    def table(self) -> Table:
        """Today's debt, the two limits and the optima, each with its ratings."""
        return wording.debts_table(self.limits, self.optima, self.industry)

    def __repr__(self) -> str:
        notes = "\n".join(f"Note: {note}" for note in self.notes)
        return "\n\n".join(filter(None, ["\n".join(self.answer), str(self.table()), notes]))

    def _repr_html_(self) -> str:
        first, *rest = map(escape, self.answer)
        notes = "".join(f"<li>{escape(note)}</li>" for note in self.notes)
        return f"<p><b>{first}</b> {' '.join(rest)}</p>{self.table()._repr_html_()}<ul>{notes}</ul>"


def advise(
    *,
    ebit: Any,
    depreciation: Any,
    debt: Any,
    equity: Any,
    beta: Any,
    risk_free: Any,
    premium: Any,
    tax: Any,
    rating: str | None = None,
    lowest_rating: str = "BBB",
    bad_year: Any = 0.2,
    max_debt_to_ebitda: Any = None,
    interest_cap: Any = None,
    spreads: str | None = None,
    small: bool = False,
    country_spread: Any = 0.0,
    growth: Any = 0.02,
    industry: str | None = None,
    table: RatingTable | None = None,
) -> Advice:
    """How much a firm can borrow in a bad year and at most, and what each model calls optimal.

    Where a debt has several self-consistent ratings, the best is taken, and the worst is shown.

    Args:
        ebit, depreciation: A normal year's operating profit, and its depreciation and amortisation.
        debt, equity: Today's debt, and the market value of the shares.
        beta: Today's equity beta.
        risk_free, premium, tax: The risk-free rate, the equity risk premium and the tax rate.
        rating: Today's, by S&P's or Moody's name. The table is calibrated to it.
        lowest_rating: The worst that the board would accept.
        bad_year: How far EBIT falls in a bad year.
        max_debt_to_ebitda: A ceiling on debt, as a multiple of today's EBITDA.
        interest_cap: The share of EBITDA that may be deducted as interest.
        spreads, small: Which of the published tables: its date, and whether for a small firm.
        country_spread: Added to every rating's spread.
        growth: Of free cash flow, for ever. It affects only the gain at the lowest WACC.
        industry: One to compare with, such as "railroads".
        table: Your own ratings, in place of a published table.

    >>> advice = advise(ebit=9713, depreciation=2398, debt=31192, equity=149736, beta=0.99,
    ...     risk_free="4.57%", premium="4.33%", tax="24.2%", rating="A-", spreads="2025-01")
    >>> round(advice.bad_year_capacity), round(advice.capacity), advice.binding
    (33786, 42233, 'rating')
    """
    peers = _industry(industry)
    base, source = _table(table, spreads, small, _market_rate("country_spread", country_spread))
    ebit = one("ebit", ebit)
    ebitda = ebit + positive("depreciation", depreciation, or_zero=True)
    cap = None if interest_cap is None else share("interest_cap", interest_cap) * max(ebitda, 0)
    firm = Borrower(
        ebit,
        ebitda,
        positive("debt", debt, or_zero=True),
        positive("equity", equity),
        positive("beta", beta),
        _market_rate("risk_free", risk_free),
        positive("premium", _market_rate("premium", premium)),
        share("tax", tax),
        _market_rate("growth", growth),
        cap,
        base,
    )
    lowest, on_lowest = place_of(base, lowest_rating)
    if lowest == len(base.ratings) - 1:
        raise InputError(f"lowest_rating is {lowest_rating}, which no debt can fall below.")
    ceiling = max_debt_to_ebitda
    ceiling = None if ceiling is None else positive("max_debt_to_ebitda", ceiling)
    plain = Limits(firm, lowest, share("bad_year", bad_year), ceiling, source, rating)
    limits, on_rating = _calibrated(plain)
    optima = _optima(limits)
    notes = (on_lowest, *on_rating, *wording.doubts(limits, plain, optima))
    return Advice(
        limits.distrust,
        limits.capacity(),
        limits.capacity(limits.bad_year),
        limits.binding,
        None if limits is plain else plain.capacity(),
        limits.firm.rating_name(firm.debt),
        optima,
        peers,
        tuple(dict.fromkeys(filter(None, notes))),
        limits,
    )


def _market_rate(name: str, raw: Any) -> float:
    value = rate(name, raw)
    if abs(value) >= _DOUBTFUL_RATE and not isinstance(raw, str):
        raise InputError(
            f'{name} is {value:g}, which would be {value:.0%}. Write "{value:g}%" or '
            f'"{value * 100:g}%", whichever you mean.'
        )
    return value


def _industry(name: str | None) -> averages.Industry | None:
    found = None if name is None else averages.industry(name)
    if found and found.financial:
        raise InputError(
            f'"{found.name}" is a financial industry. Debt is such a firm\'s raw material and '
            "its capital is regulated, so interest coverage says nothing of what it can borrow."
        )
    return found


def _table(
    own: RatingTable | None, date: str | None, small: bool, country: float
) -> tuple[RatingTable, str]:
    """The table with the country's spread, and where it came from."""
    if own is not None and (date or small or not isinstance(own, RatingTable)):
        raise InputError("table must be a RatingTable, and takes the place of spreads and small.")
    size = "small" if small else "large"
    table = own or rating_table(date, size)
    published = f"Aswath Damodaran's table for {size} US firms, of {date or latest_spreads()}"
    source = "A table of your own" if own else published
    if positive("country_spread", country, or_zero=True):
        source += f", plus {country:.2%} for the country"
    added = [f"{100 * (spread + country)!r}%" for spread in table.spreads]
    return RatingTable(table.ratings, table.floors, added if country else table.spreads), source


def _calibrated(plain: Limits) -> tuple[Limits, list[str]]:
    firm, rating = plain.firm, plain.rating_given
    if rating is None:
        return plain, []
    place, note = place_of(firm.table, rating)
    name, skipped = firm.table.ratings[place], f"The table was not calibrated to {rating}, since"
    if firm.debt == 0 or firm.ebit <= 0:
        return plain, [f"{skipped} that needs both debt and a profit."]
    if place == len(firm.table.ratings) - 1:
        return plain, [f"{skipped} that is its last rating."]
    table = firm.table.calibrated(name, debt=firm.debt, ebit=firm.ebit, risk_free=firm.risk_free)
    fitted = replace(firm, table=table)
    factor = float(fitted.terms[1][0] / firm.terms[1][0])
    if not _LEAST_FACTOR <= factor <= _MOST_FACTOR:
        why = f"every floor of coverage would have to be multiplied by {factor:.2f}"
        return plain, [note, f"{skipped} {why}."]
    return plain if factor == 1 else replace(plain, firm=fitted, factor=factor), [note]


def _optima(limits: Limits) -> tuple[Optimum, ...]:
    """Of debts that do equally well, the lowest is chosen."""
    firm, debts = limits.firm, limits.firm.turning_points

    def optimum(model: str, merit: Any, values: Any) -> Optimum:
        best = np.argmax(merit >= merit.max() - 1e-12 * abs(merit.max()))
        debt, gain = float(debts[best]), float(values[best] / firm.value - 1)
        shown = gain if firm.ebit > 0 and np.isfinite(gain) and not limits.distrust else None
        return Optimum(model, debt, firm.times_ebitda(debt), firm.rating_name(debt), shown)

    values = limits.values(debts)
    merits = values | {"Lowest WACC": -firm.wacc(debts)}  # which has a least, even with no value
    return tuple(optimum(name, merits[name], each) for name, each in values.items())
