"""The firm before any financing decision: cash flows, rates and what follows the last year."""

from copy import deepcopy
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from .arrays import Array, Numbers
from .errors import InputError
from .inputs import Screen, batch_shape, yearly
from .kd_rules import KdRule, from_function

if TYPE_CHECKING:
    from .display import Table

MAX_YEARS = 10_000
_UNDATED = ("growth", "debt_growth", "terminal_value", "outlay")


class Forecast:
    """A firm's free cash flows and rates. It cannot be changed; `replace` makes a new one.

    Rates are fractions (0.15) or text ("15%"), and are one number or one a year. Leading axes are
    scenarios, and broadcast as in NumPy: `fcf` of shape (S, n) goes with `ku` of shape (S, 1).

    Args:
        fcf: Free cash flows of years 1..n. The first falls one year from today.
        ku: The return that owners would require if the firm had no debt.
        kd: The cost of debt; or a function from leverage to that cost; or one of `kd_rules`.
        tax: The corporate tax rate.
        growth: The last cash flow and the debt grow at this rate for ever, and the last year's
            rates and leverage go on. A perpetuity is a one-year forecast with growth.
        debt_growth: Another growth rate for the tail's debt. It needs a debt schedule.
        terminal_value: Instead of growth, the price that the firm is sold for at date n.
        risk_free: The risk-free rate, which three theories need.
        outlay: The investment at date 0, as a positive amount. It affects NPV, not value.
        invalid: In a batch, "raise" stops at an invalid scenario. "mask" gives it NaN values,
            and the result counts it.

    >>> firm = Forecast(fcf=[17, 20, 22, 25], ku=0.15, kd="11%", tax=0.35)
    >>> firm.years, firm.replace(ku=0.16).ku.tolist()
    (4, [0.16, 0.16, 0.16, 0.16])
    """

    fcf: Array
    ku: Array
    kd: Array | KdRule
    tax: Array
    risk_free: Array | None
    growth: Numbers
    debt_growth: Numbers
    terminal_value: Numbers
    outlay: Numbers
    years: int
    _arrays: dict[str, Array]
    _given: dict[str, Any]
    _screen: Screen

    def __init__(
        self,
        fcf: Any,
        ku: Any,
        kd: Any,
        tax: Any,
        *,
        growth: Any = None,
        debt_growth: Any = None,
        terminal_value: Any = None,
        risk_free: Any = None,
        outlay: Any = None,
        invalid: Literal["raise", "mask"] = "raise",
    ) -> None:
        if invalid not in ("raise", "mask"):
            raise InputError(f'invalid is {invalid!r}. Choose "raise" or "mask".')
        optional = {
            "growth": growth,
            "debt_growth": debt_growth,
            "terminal_value": terminal_value,
            "risk_free": risk_free,
            "outlay": outlay,
        }
        given = {"fcf": fcf, "ku": ku, "kd": kd, "tax": tax}
        given |= {name: raw for name, raw in optional.items() if raw is not None}
        rule = from_function(kd) if callable(kd) else kd if isinstance(kd, KdRule) else None
        if rule:
            del given["kd"]
        _check_combination(set(given), rule)

        screen = Screen(masking=invalid == "mask")
        arrays = _checked(given, screen)
        years = arrays["fcf"].shape[-1]
        shown: dict[str, Any] = dict.fromkeys(optional) | {"kd": rule}
        for name, values in arrays.items():
            if name in _UNDATED:
                shown[name] = values.item() if values.ndim == 1 else values
            else:
                shown[name] = np.broadcast_to(values, (*values.shape[:-1], years))
        kept: dict[str, Any] = {"kd": rule, "invalid": invalid, **arrays}
        for name in ("ku", "kd", "risk_free", "growth", "debt_growth"):
            # Kept as typed, so that `replace` still knows that "120%" was meant.
            if name in arrays and (arrays[name] > 1).any():
                kept[name] = deepcopy(given[name])
        vars(self).update(shown, years=years, _arrays=arrays, _given=kept, _screen=screen)

    def replace(self, **changes: Any) -> "Forecast":
        """A copy with some inputs changed. `None` removes an optional one."""
        return Forecast(**(self._given | changes))

    def table(self, lang: str = "en") -> "Table":
        """The inputs by year."""
        from .display.results import forecast_table

        return forecast_table(self, lang)

    @property
    def _shape(self) -> tuple[int, ...]:
        """The shape of the scenarios, which is empty for a single one."""
        return batch_shape(self._arrays)

    def __setattr__(self, name: str, new: object) -> None:
        raise AttributeError(f"A Forecast cannot be changed. Use firm.replace({name}=...).")

    def __repr__(self) -> str:
        shape = self._shape
        return f"Forecast: {self.years} years, scenarios {shape}" if shape else str(self.table())

    def _repr_html_(self) -> str | None:
        return None if self._shape else self.table()._repr_html_()


def _check_combination(names: set[str], rule: KdRule | None) -> None:
    if {"growth", "terminal_value"} <= names:
        raise InputError("Give growth or terminal_value, not both: each values the later years.")
    if "debt_growth" in names and "growth" not in names:
        raise InputError("debt_growth applies to a growing tail. Give growth as well.")
    if "debt_growth" in names and rule:
        raise InputError(
            "With debt_growth, leverage drifts for ever, and so would a kd that depends on it. "
            "Give kd as numbers, or leave debt_growth out."
        )
    if rule and rule.needs_risk_free and "risk_free" not in names:
        raise InputError(f"kd={rule.name} starts from the risk-free rate. Give risk_free as well.")


def _checked(given: dict[str, Any], screen: Screen) -> dict[str, Array]:
    def read(name: str, raw: Any) -> Array:
        if name in ("fcf", "terminal_value", "outlay"):
            return screen.amounts(name, raw)
        return screen.shares(name, raw) if name == "tax" else screen.rates(name, raw)

    arrays = {name: read(name, raw) for name, raw in given.items() if name not in _UNDATED}
    years = arrays["fcf"].shape[-1]
    if years > MAX_YEARS:
        raise InputError(
            f"fcf has {years:,} years, and the limit is {MAX_YEARS:,}. For a perpetuity, use "
            "growth; for scenarios, give one row each."
        )
    scenarios = batch_shape({name: yearly(name, arrays[name], years) for name in arrays})
    for name in (name for name in _UNDATED if name in given):
        raw = given[name]
        flat = scenarios and np.shape(raw) == scenarios
        arrays[name] = read(name, np.asarray(raw)[..., None] if flat else raw)
        if arrays[name].shape[-1] > 1:
            raise InputError(
                f"{name} is one number, not one a year. For one a scenario, give a column of "
                "shape (S, 1)."
            )
    batch_shape(arrays)
    if "growth" in arrays:
        too_fast = arrays["growth"] >= arrays["ku"][..., -1:]
        rule = "must be below the last year's ku, or the tail is infinite"
        screen.reject(too_fast, "growth", arrays["growth"], rule)
    if "outlay" in arrays:
        rule = "must be the positive amount that is invested"
        screen.reject(arrays["outlay"] < 0, "outlay", arrays["outlay"], rule)
    return arrays
