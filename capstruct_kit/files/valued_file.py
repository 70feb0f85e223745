"""A file, read and valued, as the command line and the upload box both do it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from capstruct_lib.errors import InputError, without_warnings
from capstruct_lib.optimum import optimize
from capstruct_lib.plateau import Plateau, near_optimum
from capstruct_lib.result import Valuation
from capstruct_lib.valuation import value

from .headline import about_the_peak, gain_over, sentences
from .reading.choices import ChoiceError
from .reading.forecast_file import ForecastFile
from .reading.numbers import typed_rate
from .reading.options import as_names
from .reading.reader import read_forecast

_AS_OUTLAY = (
    'The first cash flow was taken as an outlay made today, as first_period="date-0" does, since '
    'as year 1 it leaves the firm worth less than nothing. Otherwise give first_period="year-1".'
)


@dataclass(frozen=True)
class ValuedFile:
    """Only an optimum has a `plateau`, and `today`: the same firm at the file's own debt."""

    plan: ForecastFile
    result: Valuation
    plateau: Plateau | None = None
    today: Valuation | None = None
    faults: Sequence[str] = ()  # why that debt could not be valued

    def headline(self, lang: str) -> list[str]:
        """Today's value and debt, how they stand to the file's own, and the rest."""
        optimal = self.today is not None
        lines = sentences(self.result, lang, optimal, self.plan.unconfirmed)
        compared = [*self.faults, gain_over(self.today, self.result, lang)] if self.today else []
        if own := self.plan.own_value:
            compared += own.beside(self.today or self.result)
        after = 2 if self.result.npv is None else 3
        lines[after:after] = compared
        return lines + (about_the_peak(self.result, self.plateau, lang) if optimal else [])


def value_file(
    source: Path | bytes,
    options: Mapping[str, Any],
    *,
    optimal: bool,
    constant: bool = False,
    max_leverage: float | str | None = None,
) -> ValuedFile:
    """`options` are those of `read_forecast`."""
    # A `leverage` that was given stays, since Ku may have to be inferred at it.
    no_debt = ("debt", "leverage") if optimal else ()
    ignored = (*as_names(options.get("ignore", ())), *no_debt)
    read = partial(read_forecast, source, **options)

    def valued(plan: ForecastFile) -> ValuedFile:
        with without_warnings():  # they are among the result's notes
            if not optimal:
                return ValuedFile(plan, plan.value())
            cap = max_leverage
            cap = typed_rate(cap, "max_leverage") if isinstance(cap, str) else cap
            with plan.explaining():
                best = optimize(
                    plan.forecast, constant=constant, theory=plan.theory, max_leverage=cap
                )
            plateau = None
            with suppress(InputError):  # a constant leverage may have no peak
                plateau = near_optimum(plan.forecast, theory=plan.theory, max_leverage=cap)
            return ValuedFile(plan, best, plateau, *_today(plan, read))

    plan = read(ignore=ignored)
    try:
        return valued(plan)
    except ChoiceError as refusal:
        if (plan.forecast.fcf[1:] < 0).any():  # a firm that loses money for years is no project
            raise
        read = partial(read, first_period="date-0")
        try:
            plan = read(ignore=ignored)
        except InputError:
            raise refusal from None
    return valued(replace(plan, notes=(_AS_OUTLAY, *plan.notes), doubts=(_AS_OUTLAY, *plan.doubts)))


def _today(plan: ForecastFile, read: Callable[[], ForecastFile]) -> tuple[Valuation, list[str]]:
    """At the file's own debt, or else with none; and why, if that debt could not be valued.

    The debt takes a reading of its own, so that no fault or doubt in it touches the optimum.
    """
    faults: list[str] = []
    try:
        if (own := plan if plan.financing else read()).financing:
            return own.value(), faults
    except InputError as error:
        faults.append(f"The file's own debt could not be valued. {error}")
    return value(plan.forecast, theory=plan.theory, debt=0), faults
