"""`Valuation`: a firm's values, rates and flows at every date. Each is derived when first read."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .arrays import Array, Flags, Numbers, ratio
from .forecast import Forecast
from .methods import METHODS, Ledger, discount
from .theories import Theory
from .year import Year

if TYPE_CHECKING:
    from .display import Table
    from .sheet import KeInputs


class Solution(NamedTuple):
    """What the recursion hands over."""

    theory: Theory
    financing: Mapping[str, Array]
    searched: bool
    paths: Mapping[str, Array]
    valid: Flags
    invalid_reasons: dict[str, int]
    corner: Flags
    notes: tuple[str, ...]


class Valuation:
    """The result of `value` or `optimize`. Arrays have time on their last axis.

    Values have n + 1 entries, for dates 0..n. Flows and rates have n, for years 1..n.

    Attributes:
        forecast: The firm that was valued.
        theory: The name of the theory of the tax shield.
        unlevered_value: VU, the free cash flows discounted at Ku.
        tax_shield_value: VTS, the value that debt adds.
        debt: D, at market value.
        corner: Whether `max_leverage`, and not a peak, decided the optimum at some date.
        notes: Sentences on anything that the reader of this result should know.
        valid: Whether each scenario could be valued. The others hold NaN.
        invalid_reasons: How many scenarios were masked, by cause.
    """

    def __init__(self, forecast: Forecast, solution: Solution) -> None:
        self._solution = solution
        self.forecast = forecast
        self.theory = solution.theory.name
        self.unlevered_value = solution.paths["vu"]
        self.tax_shield_value = solution.paths["vts"]
        self.debt = solution.paths["debt"]
        self.corner = _plain(solution.corner)
        self.notes = solution.notes
        self.valid = _plain(solution.valid)
        self.invalid_reasons = solution.invalid_reasons

    @cached_property
    def levered_value(self) -> Array:
        """VL = VU + VTS."""
        return self.unlevered_value + self.tax_shield_value

    @cached_property
    def equity(self) -> Array:
        """E = VL - D."""
        return self.levered_value - self.debt

    @cached_property
    def leverage(self) -> Array:
        """D% = D / VL, and 0 where there is no debt."""
        shares: Array = ratio(self.debt, self.levered_value) + 0.0
        if "leverage" in self._solution.paths:
            chosen = self._solution.paths["leverage"][..., : self._span]
            shares[..., : self._span] = np.where(self._ledger.debt == 0, 0.0, chosen)
        return shares

    @property
    def book_debt(self) -> Array:
        """The balance owed. It differs from `debt` only if `interest_rate` was given."""
        if "interest_rate" not in self._solution.financing:
            return self.debt
        return self._spread(self._solution.financing["debt"], self.forecast.years + 1)

    @property
    def npv(self) -> Numbers:
        """Today's levered value less the forecast's outlay, or None if it has none."""
        if self.forecast.outlay is None:
            return None
        return _plain(self.levered_value[..., 0] - self.forecast._arrays["outlay"][..., 0])

    @property
    def tail_share(self) -> Numbers:
        """Date n's value, discounted at each WACC, over today's. NaN if today's is not positive."""
        today, last = self.levered_value[..., 0], self.levered_value[..., -1]
        with np.errstate(all="ignore"):
            share = np.where(today > 0, last / np.prod(1 + self.wacc, axis=-1) / today, np.nan)
        return _plain(np.where(last == 0, 0.0, share))

    @property
    def kd(self) -> Array:
        """The cost of debt."""
        return self._yearly(self._ledger.year.kd)

    @cached_property
    def ke(self) -> Array:
        """The cost of equity, from the theory's own formula."""
        return self._rate("cfe", self.equity)

    @cached_property
    def wacc(self) -> Array:
        """The rate for free cash flows: Ke E% + Kd (1 - T) D%."""
        return self._rate("wacc", self.levered_value)

    @cached_property
    def wacc_ccf(self) -> Array:
        """The rate for capital cash flows: Ku - (Ku - psi) VTS / VL."""
        return self._rate("ccf", self.levered_value)

    @property
    def interest(self) -> Array:
        """Interest paid on the opening debt."""
        return self._yearly(self._interest)

    @property
    def tax_shield(self) -> Array:
        """TS, the tax saved on interest."""
        return self._yearly(self._ledger.ts)

    @property
    def cfd(self) -> Array:
        """Cash flow to debt: interest plus repayment."""
        return self._yearly(self._ledger.cfd)

    @property
    def cfe(self) -> Array:
        """Cash flow to equity: FCF + TS - CFD."""
        return self._yearly(self._ledger.cfe)

    @property
    def ccf(self) -> Array:
        """Capital cash flow: CFD + CFE."""
        return self._yearly(self._ledger.ccf)

    @cached_property
    def methods(self) -> dict[str, Array]:
        """The levered value at dates 0..n by "apv", "cfe", "ccf", "wacc" and "wacc_general"."""
        ledger, n = self._ledger, self.forecast.years
        values = {"apv": self.levered_value}
        with np.errstate(all="ignore"):
            ke = ledger.ke
            for name, method in METHODS.items():
                if name == "apv":
                    continue
                rest = method.rest(ledger._replace(debt=self.debt))
                last = None if self._steady_tail else (self.levered_value - rest)[..., n]
                flows, rate = method.flow(ledger), method.rate(ledger, ke)
                values[name] = discount(flows, rate, ledger.year.base, last, n) + rest
        return values

    def methods_with(self, ke: "Callable[[KeInputs], Numbers]") -> dict[str, Array]:
        """`methods`, with your own formula for the cost of equity in "cfe" and "wacc".

        The formula gets one year's `ku`, `kd`, `tax` and `risk_free`, and its opening `debt`,
        `equity`, `unlevered_value` and `tax_shield_value`. Each method solves its own circle; if
        the firm was valued at a given leverage, debt follows that method's own value.

        >>> import capstruct_lib as cs
        >>> firm = cs.Forecast(fcf=[74, 74], ku=0.13, kd=0.10, tax=0.4)
        >>> result = cs.value(firm, debt=[50, 50, 0], theory="kd")
        >>> def perpetuity_ke(y):
        ...     return y.ku + (y.ku - y.kd) * (1 - y.tax) * y.debt / y.equity
        >>> split = result.methods_with(perpetuity_ke)
        >>> print(f"{split['wacc'][0]:.4f} against {split['apv'][0]:.4f}")
        127.7766 against 126.9107
        """
        from .sheet import solve_with_ke

        return self.methods | {name: solve_with_ke(self, name, ke) for name in ("cfe", "wacc")}

    def table(self, lang: str = "en") -> "Table":
        """Flows, values and rates by year, in English ("en") or Spanish ("es")."""
        from .display.results import valuation_table

        return valuation_table(self, lang)

    def methods_table(self, lang: str = "en") -> "Table":
        """The five methods' values side by side."""
        from .display.results import methods_table

        return methods_table(self, lang)

    def __repr__(self) -> str:
        return str(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()

    @property
    def _span(self) -> int:
        """The number of years, counting a growing tail as one more."""
        return self.forecast.years + (self.forecast.growth is not None)

    @property
    def _steady_tail(self) -> bool:
        """Whether leverage stays put after date n, so that each method can value the tail."""
        return self.forecast.growth is not None and self.forecast.debt_growth is None

    @cached_property
    def _kd(self) -> Array:
        kd = self._solution.paths.get("kd", self.forecast._arrays.get("kd"))
        return self._spread(kd, self._span)

    @cached_property
    def _interest(self) -> Array:
        coupon = self._solution.financing.get("interest_rate")
        rate = self._kd if coupon is None else self._spread(coupon, self._span)
        return self.book_debt[..., : self._span] * rate

    @cached_property
    def _ledger(self) -> Ledger:
        """All years at once, in the form that the theories and methods take one year in."""
        inputs, n, span = self.forecast._arrays, self.forecast.years, self._span
        fcf, ku, tax = (self._spread(inputs[name], span) for name in ("fcf", "ku", "tax"))
        risk_free = self._spread(inputs["risk_free"], span) if "risk_free" in inputs else None
        base, book_next = np.ones(fcf.shape), np.zeros(fcf.shape)
        book_next[..., :n] = self.book_debt[..., 1:]
        with np.errstate(all="ignore"):
            if span > n:
                fcf[..., n:] *= 1 + inputs["growth"]
                base[..., n:] = -inputs.get("debt_growth", inputs["growth"])
            cfd = self._interest + base * self.book_debt[..., :span] - book_next
        vu, vts = self.unlevered_value[..., :span], self.tax_shield_value[..., :span]
        years = Year(0, base, fcf, ku, self._kd, tax, risk_free, vu, None, None)
        debt = self.debt[..., :span]
        return Ledger(self._solution.theory, years, debt, vts, self._interest * tax, cfd)

    def _spread(self, values: Numbers, length: int) -> Array:
        """An input for every scenario and `length` dates, its last entry going on."""
        spread = np.empty((*self.debt.shape[:-1], length))
        known = min(length, values.shape[-1])
        spread[..., :known], spread[..., known:] = values[..., :known], values[..., -1:]
        if self.invalid_reasons:
            spread[~self._solution.valid] = np.nan
        return spread

    def _yearly(self, values: Array) -> Array:
        return values[..., : self.forecast.years]

    def _rate(self, method: str, claim: Array) -> Array:
        with np.errstate(all="ignore"):
            rate = METHODS[method].rate(self._ledger, self._ledger.ke)
            return self._yearly(rate.at(claim[..., : self._span]))


def _plain(values: Numbers) -> Numbers:
    return values.item() if np.ndim(values) == 0 else values
