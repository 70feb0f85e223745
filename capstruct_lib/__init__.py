"""Company valuation without circularity, and the debt that maximises value."""

from . import kd_rules
from .errors import InputError, ValuationWarning
from .forecast import Forecast
from .iteration import iterate
from .optimum import optimize
from .plateau import near_optimum
from .result import Valuation
from .simulation import simulate
from .theories import THEORIES
from .valuation import value

__all__ = [
    "THEORIES",
    "Forecast",
    "InputError",
    "Valuation",
    "ValuationWarning",
    "iterate",
    "kd_rules",
    "near_optimum",
    "optimize",
    "simulate",
    "value",
]
