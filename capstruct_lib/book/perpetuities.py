"""For the chapter on perpetuities."""

import numpy as np

from .. import Forecast, optimize, value
from ..display.charts import Chart, Line
from ..display.frames import Frame
from ..display.pictures import Picture
from ..display.sliders import Slider
from .constant_leverage import hump
from .parts import excerpt

__all__ = ["growth_picture", "perpetuity_slider"]


def perpetuity_slider(forever: Forecast) -> Slider:
    """A growing perpetuity's value, as its leverage moves."""

    def view(firm: Forecast, leverage: float) -> Frame:
        result = value(firm, leverage=leverage)
        gain = result.tax_shield_value[0] / result.unlevered_value[0]
        readout = f"Debt of {result.debt[0]:.2f} adds {gain:.2%} to the unlevered value."
        names = "debt", "tax_shield", "ke", "wacc", "tax_shield_value", "levered_value"
        return Frame(readout, hump(firm, leverage), excerpt(result, "The first year", *names))

    return Slider(forever, view, optimum=lambda firm: optimize(firm).leverage[0])


def growth_picture(forever: Forecast) -> Picture:
    """The best debt of a perpetuity, and what it adds, against growth."""
    growths = np.linspace(0, 0.95 * forever.ku[-1], 80)
    best = optimize(forever.replace(growth=growths[:, None]))
    vu = best.unlevered_value[:, 0]
    lines = [
        Line("Best leverage, D / VL", growths, best.leverage[:, 0]),
        Line("Value added, VTS / VU", growths, best.tax_shield_value[:, 0] / vu),
    ]
    return Picture.of(
        Chart(
            "Growth, g", "At the optimum", lines, x_percent=True, y_percent=True, y_range=(0, 0.7)
        ),
        "The faster a perpetuity grows, the lower its best leverage, and yet the more that "
        "debt adds to its value.",
        "As growth rises towards Ku, the best leverage falls and the share of value added rises.",
    )
