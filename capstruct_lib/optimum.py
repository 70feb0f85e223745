"""`optimize`: the debt that makes a firm worth most.

A larger VTS at one date makes for a larger VTS at the date before, whatever is borrowed then. So
the best debt can be chosen one date at a time, from the last to the first.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from . import remarks, search
from .arrays import Array, Numbers
from .batch import run
from .errors import InputError
from .forecast import Forecast
from .inputs import yearly
from .kd_rules import KdRule
from .policies import where_possible
from .recursion import Block, walk_back
from .result import Valuation
from .theories import AT_KE
from .valuation import prepare
from .year import Policy, Position, Year

# With no cap, a search stops here; if this is the best point, value has no peak.
_ALMOST_ALL = 1 - 1e-6


def optimize(
    firm: Forecast, *, constant: bool = False, theory: str = "ke", max_leverage: Any = None
) -> Valuation:
    """Value a firm at the debt that maximises its value today.

    Under `ke` with a fixed Kd, this is the paper's formula (6), and (8) in a growing tail, with a
    floor at zero. A constant leverage, or a Kd that depends on leverage, takes a global search.
    That tries both sides of every step in Kd, but could miss a dip narrower than 0.4% of leverage.

    Args:
        firm: The forecast.
        constant: Hold one D% at every date, instead of choosing each date's. No debt is held at a
            date when value is negative.
        theory: How tax shields are valued: one of `THEORIES`.
        max_leverage: The most that lenders allow. Under most theories value keeps rising with
            debt, and this is needed; the result's `corner` then says that the cap decided.

    >>> firm = Forecast(fcf=[17, 20, 22, 25], ku=0.15, kd=0.11, tax=0.35)
    >>> optimize(firm).debt.round(4).tolist()
    [45.0385, 39.793, 30.8951, 18.3221, 0.0]
    >>> print(f"{optimize(firm, constant=True).leverage[0]:.4%}")
    75.2587%
    """
    chosen, screen = prepare(firm, theory, scheduled=False)
    financing = {}
    if max_leverage is not None:
        cap = yearly("max_leverage", screen.shares("max_leverage", max_leverage), firm.years)
        if constant and cap.shape[-1] > 1:
            raise InputError("A constant leverage takes one max_leverage, not one a year.")
        financing["max_leverage"] = cap
    if constant or isinstance(firm.kd, KdRule):
        policy = _best_constant if constant else _best_by_search
        return run(firm, chosen, screen, financing, policy, searches=True)
    policy = _formula_six if chosen is AT_KE else _all_or_nothing
    return run(firm, chosen, screen, financing, policy, searches=False)


def best_debt(y: Year) -> Numbers:
    """(6), which is (8) in a tail, floored at 0 and rearranged so that no digits cancel."""
    vu = np.maximum(y.vu, 0)
    grown = y.base + y.ku
    # Borrowing raises Ke, which lowers the value of every later shield. With no value or no tax
    # to save, that cost is infinite or 0/0, and fmax turns either into no debt.
    cost = (y.ku - y.kd) * y.vts_next / (vu * np.maximum(y.kd * y.tax, 0))
    gain = np.fmax(grown - cost, 0)
    return vu * gain / (grown + np.sqrt(grown * grown - (y.base + y.kd) * gain))


def _formula_six(block: Block) -> Policy:
    def choose(year: Year) -> Position:
        debt = best_debt(year)
        found = {remarks.KD_NOT_BELOW_KU: year.kd >= year.ku}
        cap = block.at("max_leverage", year.date)
        if cap is not None:
            allowed = AT_KE.with_leverage(year, cap).debt
            found[remarks.CORNER] = debt > allowed
            debt = np.minimum(debt, allowed)
        vts = AT_KE.shield_value(year, debt, debt * (year.kd * year.tax))
        return Position(year.kd, debt, vts, found)

    return choose


def _all_or_nothing(block: Block) -> Policy:
    """VTS is linear in debt, so if the first unit adds value, so does the last."""

    def choose(year: Year) -> Position:
        pays = block.theory.flow(year, 1.0, year.kd * year.tax) > 0
        return _settle(block, year, np.where(pays, _upper(block, year.date), 0.0))

    return choose


def _best_by_search(block: Block) -> Policy:
    def choose(year: Year) -> Position:
        trials = _trials(block, year.date)
        height = _height(lambda leverage: [where_possible(block, year, leverage)])
        position = _settle(block, year, search.highest(height, trials))
        return position.noting(_refusals(block, year, trials))

    return choose


def _best_constant(block: Block) -> Policy:
    def positions(leverage: Array) -> Iterable[Position]:
        steps = walk_back(block, lambda year: where_possible(block, year, leverage))
        return (position for _, position in steps)

    trials = _trials(block, 0)
    best = search.highest(_height(positions), trials)

    def choose(year: Year) -> Position:
        position = where_possible(block, year, best)
        return position.noting(_at_limit(block, year, best, position)).noting(
            _refusals(block, year, trials)
        )

    return choose


def _height(positions: Callable[[Array], Iterable[Position]]) -> search.Function:
    """VTS at the earliest of some dates. An infinite one wins, so that it gets reported."""

    def height(leverage: Array) -> Array:
        endless = impossible = False
        for position in positions(leverage):
            found = position.remarks
            endless = endless | found.get(remarks.INFINITE, False)
            impossible = impossible | found.get(remarks.UNREACHABLE, False)
            impossible = impossible | found.get(remarks.GROWTH_ABOVE_RATE, False)
        heights = np.where(impossible | np.isnan(position.vts), -np.inf, position.vts)
        return np.where(endless, np.inf, heights)

    return height


def _upper(block: Block, date: int) -> Numbers:
    cap = block.at("max_leverage", date)
    return _ALMOST_ALL if cap is None else cap


def _trials(block: Block, date: int) -> Array:
    return search.grid(_upper(block, date), block.kd_rule.edges if block.kd_rule else ())


def _settle(block: Block, year: Year, leverage: Numbers) -> Position:
    position = where_possible(block, year, leverage)
    # Holding no debt against a negative value is part of this optimum, not an exception to it.
    found = {k: v for k, v in position.remarks.items() if k != remarks.NO_DEBT_HELD}
    return position._replace(remarks=found).noting(_at_limit(block, year, leverage, position))


def _at_limit(
    block: Block, year: Year, leverage: Numbers, position: Position
) -> dict[str, Numbers]:
    reached = (leverage >= _upper(block, year.date)) & (position.debt != 0)
    return {remarks.CORNER if "max_leverage" in block.inputs else remarks.NO_PEAK: reached}


def _refusals(block: Block, year: Year, trials: Array) -> dict[str, Numbers]:
    """A search is only global if Kd makes sense over its whole range."""
    kd = np.atleast_2d(block.priced(year, trials).kd)
    found = {remarks.BAD_KD: np.isnan(kd).any(axis=0)}
    if block.theory is AT_KE:
        found[remarks.KD_NOT_BELOW_KU] = (kd >= year.ku).any(axis=0)
    return found
