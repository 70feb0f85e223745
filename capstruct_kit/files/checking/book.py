"""What the book asks of a DCF at the WACC: are its weights its own, and what does it presume?"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from capstruct_lib.analysis import ku_from_wacc
from capstruct_lib.errors import InputError, without_warnings
from capstruct_lib.forecast import Forecast
from capstruct_lib.model.conditions import NEAR_GROWTH
from capstruct_lib.model.search import bisect
from capstruct_lib.valuation import value

from ..reading.proof.by_year import by_year
from ..reading.proof.discounted import Reading
from ..reading.proof.figures import where
from .wording import amount, change

_THEORIES = ("ku", "miles-ezzell", "fernandez", "kd", "ke")
_AGREE = 0.01
_FAST_GROWTH = 0.05
_INFLATED_WACC = 0.2  # above this, fast growth is only the currency's inflation
_MOST_LEVERAGE = 0.99


@dataclass(frozen=True)
class Capital:
    """`debt` is before cash, unless the user gave the net debt. Any of these may be unknown."""

    kd: float | None = None
    tax: float | None = None
    leverage: float | None = None
    debt: float | None = None
    net_debt: float | None = None
    shares: float | None = None
    is_net: bool = False
    fault: str = ""  # why the parts of the WACC give no Ku


class Findings:
    """`figures` are attributes of a `ModelCheck`, and `sentences` say them."""

    def __init__(self, reading: Reading, capital: Capital, levered: bool) -> None:
        self._reading, self._capital = reading, capital
        self._without_outlay = reading.value + (reading.outlay or 0.0)
        self.figures: dict[str, Any] = {"leverage": capital.leverage}
        self.sentences: list[str] = []
        self._unlevered = np.empty(0)
        self._terminal_value()
        if levered:
            self.sentences.append("These are flows to equity, so no WACC weights are tested.")
            return
        if self._without_outlay > 0:
            self._ku()
            self._weights()
            self._theories()
        self._missing()

    def _terminal_value(self) -> None:
        reading, end = self._reading, self._reading.terminal
        if reading.may_hide_a_terminal_value:
            self.sentences.append(
                f"The last flow, {where(reading.flows[-1:])}, is far larger than the others, so it "
                "may be a terminal value or hold one. A terminal value alone belongs at the date "
                "of the flow before."
            )
            return
        if end is None or not self._without_outlay:
            self.sentences.append(
                "No terminal value was found: nothing after the last flow counts."
            )
            return
        share, rate = reading.terminal_today / self._without_outlay, reading.rate.values[-1]
        self.figures |= {"terminal_value": end.value, "terminal_share": share}
        said = f"The terminal value is {share:.0%} of the value."
        growth = end.growth.value if end.growth else None
        self.figures["growth"] = growth
        last = float(reading.present_values[-1])
        if growth is None and last > 0 < end.value and not reading.is_finer_than_yearly:
            growth = (reading.terminal_today * rate - last) / (reading.terminal_today + last)
            self.figures["implied_growth"] = growth
            what = "The exit multiple" if end.multiple else "It"
            said += f" {what} implies growth of {growth:.2%} for ever."
        if growth is not None and rate - growth <= NEAR_GROWTH:
            said += (
                f" Growth is within {100 * (rate - growth):.2g} points of the WACC, so the value "
                "hangs on that gap."
            )
        elif growth is not None and growth > _FAST_GROWTH and rate < _INFLATED_WACC:
            said += f" Few economies grow at {growth:.1%} for ever, unless inflation is high."
        self.sentences.append(said)

    def _ku(self) -> None:
        kd, tax, leverage = self._capital.kd, self._capital.tax, self._capital.leverage
        if kd is None or tax is None or leverage is None:
            return
        wacc = by_year(self._reading).wacc
        self._unlevered = np.atleast_1d(ku_from_wacc(wacc, leverage=leverage, kd=kd, tax=tax))
        self.figures["ku"] = float(self._unlevered[0])
        self.sentences.append(
            f"The WACC implies Ku of {self._unlevered[0]:.2%}, if debt is kept at a constant share "
            "of value."
        )

    def _weights(self) -> None:
        capital = self._capital
        if capital.debt is None or capital.net_debt is None:
            return
        debt, others = max(capital.debt, 0.0), capital.net_debt - max(capital.debt, 0.0)
        owed = capital.net_debt

        def implied(enterprise: float) -> float:
            return debt / (enterprise - others) if enterprise > owed else 1.0

        own = implied(self._without_outlay)
        self.figures["implied_leverage"] = own
        if own >= 1:
            self.sentences.append("The debt exceeds the value, so no weights can agree with it.")
            return
        equity = self._without_outlay - owed
        owing = amount(debt, equity)
        working = f"{'net ' * capital.is_net}debt {owing} / ({owing} + equity {amount(equity)})"
        if capital.leverage is None:
            self.sentences.append(f"The value above makes debt {own:.1%} of capital: {working}.")
            return
        agree = abs(own - capital.leverage) <= _AGREE
        said = (
            f"The weights {'agree' if agree else 'disagree'}: the WACC has debt at "
            f"{capital.leverage:.1%} of capital, and the value above makes it {own:.1%}: "
            f"{working}."
        )
        if capital.kd is not None and capital.tax is not None:
            said += self._closed_circle(implied, capital.leverage, capital.kd * capital.tax)
        self.sentences.append(said)

    def _closed_circle(self, implied: Callable[[float], float], weight: float, saved: float) -> str:
        """With Ku held, WACC = Ku - D% Kd T. More debt raises the value and so lowers D%."""

        def at(leverage: float) -> Reading:
            return self._reading.at_rate((weight - leverage) * saved)

        def too_low(leverage: float) -> bool:
            return implied(at(float(leverage)).value + (self._reading.outlay or 0.0)) > leverage

        low, high = map(float, bisect(too_low, 0.0, _MOST_LEVERAGE))
        closed = at(low)
        if not np.isfinite(closed.value) or high == _MOST_LEVERAGE:
            return ""
        self.figures |= {"consistent_wacc": closed.rate.values[0], "consistent_value": closed.value}
        self.figures["consistent_leverage"] = low
        net_debt, shares = self._capital.net_debt or 0.0, self._capital.shares
        moved = change(closed.value, self._reading.value)
        price = f", or {amount((closed.value - net_debt) / shares)} a share" if shares else ""
        return (
            f" With the circle closed (Ku is held, and Ke moves with the debt), debt is {low:.1%}, "
            f"the WACC {closed.rate.values[0]:.2%} and the value "
            f"{amount(closed.value)} ({moved}){price}."
        )

    def _theories(self) -> None:
        kd, tax, leverage = self._capital.kd, self._capital.tax, self._capital.leverage
        if kd is None or tax is None or leverage is None:
            return
        reading, end = self._reading, self._reading.terminal
        yearly = by_year(reading)
        ku = self._unlevered
        flows, growth, later = yearly.fcf, yearly.growth, yearly.terminal_value
        # As one more year, so that each theory prices it too.
        if end and end.growth and later:
            growth = end.growth.value
            flows, ku = [*flows, later * (yearly.wacc[-1] - growth)], np.append(ku, ku[-1])
            later = None
        rest = reading.value - float(reading.present_values[reading.starts_with_outlay :].sum())
        rest -= reading.terminal_today
        values = {}
        for theory in _THEORIES:
            with suppress(InputError), without_warnings():  # a theory may give no finite value
                firm = Forecast(flows, ku, kd, tax, growth=growth, terminal_value=later)
                result = value(firm, leverage=leverage, theory=theory)
                values[theory] = float(result.levered_value[0]) + rest
        self.figures |= {"theories": values}
        rivals = {name: x for name, x in values.items() if name != "ku"}
        others = [f"{name} {amount(x)} ({change(x, reading.value)})" for name, x in rivals.items()]
        if others and leverage * kd * tax:
            fixed = " They reprice only the forecast years' shields, not the terminal value."
            self.sentences.append(
                f"At that Ku and the WACC's own {leverage:.1%} of debt, other theories of the tax "
                f"shield give: {', '.join(others)}.{fixed if later else ''}"
            )

    def _missing(self) -> None:
        capital = self._capital
        rates = [f"{x}=RATE" for x in ("kd", "tax", "leverage") if getattr(capital, x) is None]
        needs = [f"{' '.join(rates)} for Ku, the other theories and the circle"] if rates else []
        if capital.fault:
            needs = []
            self.sentences.append("No Ku follows from that cost of debt. Give another kd=RATE.")
        if capital.net_debt is None and not (self._reading.outlay or self._reading.extra):
            needs.append("net_debt=NUMBER for equity and the test of the weights")
        if capital.shares is None and not self._reading.outlay:
            needs.append("shares=NUMBER for a price")
        if needs:
            self.sentences.append(f"To go further, give {'; '.join(needs)}.")
