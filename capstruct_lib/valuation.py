"""`value`: what a firm is worth under a financing plan."""

from typing import Any

import numpy as np

from . import policies
from .arrays import Array
from .batch import run
from .errors import InputError
from .forecast import Forecast
from .inputs import Screen, batch_shape, yearly
from .kd_rules import KdRule
from .result import Valuation
from .theories import AT_KE, Theory, theory_named


def value(
    firm: Forecast,
    *,
    leverage: Any = None,
    debt: Any = None,
    theory: str = "ke",
    interest_rate: Any = None,
) -> Valuation:
    """Value a firm at every date, given its leverage or its debt.

    Args:
        firm: The forecast.
        leverage: Debt as a share of the firm's market value at the start of each year: one number,
            or one a year. With a terminal value, the debt is repaid in year n.
        debt: The balances at dates 0..n. Given only n, the last is 0, or the one before it grown
            if the forecast has growth. One number is held at dates 0..n-1.
        theory: How tax shields are valued: one of `THEORIES`.
        interest_rate: The rate that the debt really pays, if lenders now require another Kd.
            `debt` is then the book value, and the result's `debt` is the market value.

    >>> firm = Forecast(fcf=[17, 20, 22, 25], ku=0.15, kd=0.11, tax=0.35)
    >>> value(firm, leverage=0.5).levered_value.round(2).tolist()
    [61.01, 52.08, 38.96, 22.1, 0.0]
    >>> value(firm, debt=[30, 20, 10, 5, 0], theory="kd").wacc.round(4).tolist()
    [0.1296, 0.1342, 0.1395, 0.1409]
    """
    chosen, screen = prepare(firm, theory, scheduled=debt is not None)
    if (leverage is None) == (debt is None):
        raise InputError(
            "Give either leverage (a share of value, such as 0.5) or debt (the balances), "
            + ("as neither was given." if debt is None else "not both.")
        )
    if debt is None:
        if interest_rate is not None:
            raise InputError("interest_rate is paid on book debt. Give debt instead of leverage.")
        financing = {"leverage": yearly_leverage(firm, screen.shares("leverage", leverage))}
        return run(firm, chosen, screen, financing, policies.given_leverage, searches=False)
    financing = {"debt": _balances(firm, screen, debt)}
    if interest_rate is not None:
        coupon = screen.rates("interest_rate", interest_rate)
        financing["interest_rate"] = yearly("interest_rate", coupon, firm.years)
    return run(firm, chosen, screen, financing, policies.given_debt, isinstance(firm.kd, KdRule))


def prepare(firm: Forecast, name: str, scheduled: bool) -> tuple[Theory, Screen]:
    """The theory, once it is known to suit the firm, and a screen for the financing's inputs."""
    if not isinstance(firm, Forecast):
        raise InputError(
            f"The first argument is a {type(firm).__name__}, not a Forecast. Make one with "
            "Forecast(fcf=..., ku=..., kd=..., tax=...)."
        )
    theory = theory_named(name, firm.risk_free is not None)
    if firm.debt_growth is not None and (not scheduled or theory is AT_KE):
        raise InputError(
            "With debt_growth, leverage drifts for ever. Value the firm with debt=... and a theory "
            'other than "ke", or leave debt_growth out.'
        )
    return theory, Screen(firm._screen.masking, firm._screen.rejected)


def yearly_leverage(firm: Forecast, shares: Array) -> Array:
    # A result's own `leverage` runs to date n, and can be handed straight back.
    if shares.shape[-1] == firm.years + 1:
        implied = 0 if firm.growth is None else shares[..., -2]
        if np.allclose(shares[..., -1], implied, rtol=0, atol=1e-6):
            return shares[..., :-1]
    return yearly("leverage", shares, firm.years)


def _balances(firm: Forecast, screen: Screen, raw: Any) -> Array:
    n = firm.years
    debt = screen.amounts("debt", raw, dated=True)
    screen.reject(debt < 0, "debt", debt, "cannot be negative", dated=True)
    if np.ndim(raw) != 1 and debt.shape[-1] == 1:
        debt = debt.repeat(n, axis=-1)
    if debt.shape[-1] == n + 1:
        return debt
    if debt.shape[-1] != n:
        raise InputError(
            f"debt has a length of {debt.shape[-1]}, but fcf has {n} years. Give {n + 1} "
            f"balances, for dates 0 to {n}, or leave out the last."
        )
    growth = firm._arrays.get("debt_growth", firm._arrays.get("growth", np.array([-1.0])))
    shape = batch_shape({"debt": debt, "growth": growth})
    debt = np.broadcast_to(debt, (*shape, n))
    with np.errstate(all="ignore"):
        return np.concatenate([debt, debt[..., -1:] * (1 + growth)], axis=-1)
