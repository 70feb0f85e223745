"""One reading of a model: its flows, their times, the rate and the terminal value."""

from dataclasses import dataclass, replace

import numpy as np

from capstruct_lib.model.arrays import Array

from ..cells import Cell
from .figures import Figure, Run

A_FEW_DAYS = 0.02  # of a year. Times that are counted from dates differ by leap days
LUMP = 3  # times any flow before it. A last figure that is larger holds more than a year's flow
COMPOUNDINGS = ("chained", "yearly", "spot")
PERIODS = {2: "half-years", 4: "quarters", 12: "months"}


@dataclass(frozen=True)
class DiscountRate:
    """One yearly rate, or one for each flow.

    Several rates compound from flow to flow ("chained") or from year end to year end ("yearly"),
    or else each discounts its own flow all the way ("spot").
    """

    values: tuple[float, ...]
    figures: Run
    compounding: str = "chained"
    rounding: float = 0.0

    @classmethod
    def of(cls, *figures: Figure, compounding: str = "chained") -> "DiscountRate":
        rounding = max(x.rounding for x in figures)
        return cls(tuple(x.value for x in figures), figures, compounding, rounding)

    def factors(self, times: Array) -> Array:
        logs = np.log1p(self.values) * np.ones(times.shape[-1])
        totals: Array = logs * times
        if self.compounding == "yearly":
            totals = logs.cumsum() - logs * (np.arange(1, len(logs) + 1) - times)
        elif self.compounding == "chained":
            totals = (logs * np.diff(times, prepend=0)).cumsum(axis=-1)
        return np.exp(-totals)


@dataclass(frozen=True)
class Terminal:
    """A terminal value, standing `delay` years after the last flow.

    `how` says where it comes from, if that is known. With `growth`, it is `flow` / (rate - growth).
    `base` is the flow or the EBITDA that it rests on, and `formulas` the cells that bring it in.
    """

    value: float
    figure: Figure | None = None
    delay: float = 0.0
    rounding: float = 0.0
    how: str = ""
    growth: Figure | None = None
    flow: float | None = None
    multiple: Figure | None = None
    base: Figure | None = None
    formulas: tuple[Cell, ...] = ()

    @classmethod
    def of(cls, figure: Figure) -> "Terminal":
        return cls(figure.value, figure, rounding=figure.rounding)

    @property
    def named(self) -> str:
        return "The terminal value" + (f" in {self.figure.cell.address}" if self.figure else "")


@dataclass(frozen=True)
class Reading:
    """`extra` is added undiscounted: an outlay, or cash and debt that the stated value holds.

    `added` says what else went into the cells of the flows, `timed_by` where the times are from,
    and `formulas` are the cells that add the flows up.
    """

    flows: Run
    times: tuple[float, ...]
    rate: DiscountRate
    terminal: Terminal | None = None
    extra: Figure | None = None
    added: str = ""
    timed_by: str = ""
    formulas: tuple[Cell, ...] = ()

    @property
    def amounts(self) -> Array:
        return np.array([flow.value for flow in self.flows])

    @property
    def factors(self) -> Array:
        return self.rate.factors(np.array(self.times))

    @property
    def present_values(self) -> Array:
        return self.amounts * self.factors

    @property
    def terminal_factor(self) -> float:
        delay = self.terminal.delay if self.terminal else 0.0
        return float(self.factors[-1] * (1 + self.rate.values[-1]) ** -delay)

    @property
    def terminal_today(self) -> float:
        return self.terminal.value * self.terminal_factor if self.terminal else 0.0

    @property
    def value(self) -> float:
        extra = self.extra.value if self.extra else 0.0
        return float(self.present_values.sum()) + self.terminal_today + extra

    @property
    def starts_with_outlay(self) -> bool:
        return self.times[0] == 0 and self.flows[0].value <= 0

    @property
    def outlay(self) -> float | None:
        spent = -self.extra.value if self.extra and self.extra.kind != "bridge" else 0.0
        return spent - self.flows[0].value * self.starts_with_outlay or None

    @property
    def starts_undiscounted(self) -> bool:
        return self.times[0] == 0 and not self.starts_with_outlay

    @property
    def may_hide_a_terminal_value(self) -> bool:
        """Whether it has none, but ends in a lump."""
        if self.terminal:
            return False
        *earlier, last = abs(self.amounts[self.starts_with_outlay :])
        return bool(last > LUMP * max(earlier, default=last))

    @property
    def is_finer_than_yearly(self) -> bool:
        """The first step does not count, since it may follow a stub."""
        return bool((np.diff(self.times)[1:] < 0.5 + A_FEW_DAYS).any())

    @property
    def is_mid_year(self) -> bool:
        """After a stub, the second flow is half a year and half the stub after the first."""
        first, second, *_ = (*self.times[self.starts_with_outlay :], 1.5)
        return abs(second - 2 * first - 0.5) < A_FEW_DAYS

    @property
    def timing(self) -> str:
        times = np.array(self.times[self.starts_with_outlay :])
        starts = np.unique((times - np.arange(len(times))).round(9)).tolist()
        name = " to ".join(dict.fromkeys(f"{time:.3g}" for time in times[[0, -1]]))
        name = {(1.0,): "year-end", (0.5,): "mid-year"}.get((*starts,), f"{name} years from today")
        return f"{name} ({self.timed_by})" if self.timed_by else name

    def at_rate(self, change: float) -> "Reading":
        """The same reading with every rate moved, and a growing perpetuity repriced."""
        rate = replace(self.rate, values=tuple(x + change for x in self.rate.values))
        end = self.terminal
        if end and end.flow:
            gap = end.flow / end.value + change
            end = replace(end, value=end.flow / gap if gap > 0 else np.inf)
        return replace(self, rate=rate, terminal=end)


@dataclass(frozen=True)
class Proof:
    """What became of one stated value. Unless it `ties_out`, the reading is ours, not the file's.

    With `slips`, the reading is mended, and `unexplained` says what is still not accounted for.
    A reading is `confirmed` if the file's formulas or present values show its flows and rate.
    """

    stated: Figure | None = None
    reading: Reading | None = None
    ties_out: bool = False
    slips: tuple[str, ...] = ()
    unexplained: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    tolerance: float = 0.0
    confirmed: bool = False
    cut_short: bool = False
    others: tuple["Proof", ...] = ()

    @property
    def terminal(self) -> Terminal | None:
        return self.reading.terminal if self.reading else None

    @property
    def accounted_for(self) -> bool:
        return self.ties_out or bool(self.slips and not self.unexplained)
