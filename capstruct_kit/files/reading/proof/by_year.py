"""A reading as the yearly recursion needs it: one flow at the end of each year."""

from dataclasses import dataclass

import numpy as np

from .discounted import A_FEW_DAYS, Reading
from .figures import EXACT
from .terminal import LAST_FLOW


@dataclass(frozen=True)
class ByYear:
    """At `wacc`, these are worth what the reading is. `moved` says whether any was restated."""

    fcf: list[float]
    wacc: list[float]
    growth: float | None
    terminal_value: float | None
    outlay: float | None
    moved: bool


def by_year(reading: Reading) -> ByYear:
    """Flow t becomes flow x (1 + WACC)^(t - its time), and likewise the terminal value."""
    skip = int(reading.starts_with_outlay)
    times, present = np.array(reading.times[skip:]), reading.present_values[skip:]
    rates = (np.array(reading.rate.values) * np.ones(len(reading.flows)))[skip:]
    years = np.arange(len(times))
    if reading.is_finer_than_yearly:
        years = (np.ceil(times - A_FEW_DAYS).astype(int) - 1).clip(min=0)
        rates = rates[np.searchsorted(years, np.arange(years[-1] + 1)).clip(max=len(rates) - 1)]
    year_ends = np.cumprod(1 / (1 + rates))
    moved = len(rates) != len(times) or not np.allclose(reading.factors[skip:], year_ends, EXACT, 0)
    flows = np.bincount(years, present) / year_ends if moved else reading.amounts[skip:]
    end, growth = reading.terminal, None
    # Growth alone must give the terminal value, discounted like the last flow.
    if end and end.how == LAST_FLOW and not (end.delay or reading.is_finer_than_yearly):
        assert end.growth
        growth = end.growth.value
    later = reading.terminal_today / year_ends[-1] if end and growth is None else None
    return ByYear(flows.tolist(), rates.tolist(), growth, later, reading.outlay, moved)
