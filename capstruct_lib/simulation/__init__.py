"""Monte Carlo: value and the best leverage when the forecast itself is uncertain."""

from .estimates import Estimate
from .running import simulate
from .summary import Simulation

__all__ = ["Estimate", "Simulation", "simulate"]
