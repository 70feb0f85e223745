"""Trying a leverage policy on many scenarios, some of which it may not suit."""

from .arrays import Array, Flags
from .batch import run
from .errors import without_warnings
from .forecast import Forecast
from .inputs import Screen
from .policies import held_leverage
from .result import Valuation
from .valuation import prepare

SKIPPED = "Skipped"


def value_held(
    firm: Forecast, leverage: Array, theory: str, skip: Flags | None = None
) -> Valuation:
    """Like `value`, but with no debt at dates when value is negative, and with faults masked.

    Scenarios in `skip` are masked too, and counted under `SKIPPED`. The caller does the warning.
    """
    chosen, _ = prepare(firm, theory, scheduled=False)
    screen = Screen(masking=True, rejected=None if skip is None else {SKIPPED: skip})
    with without_warnings():
        return run(firm, chosen, screen, {"leverage": leverage}, held_leverage, searches=False)
