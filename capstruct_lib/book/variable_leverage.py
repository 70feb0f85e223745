"""For the chapter on variable leverage."""

import numpy as np

from .. import Forecast, optimize, value
from ..display.charts import Chart, Line
from ..display.frames import Frame, Scale
from ..display.sliders import Slider
from .parts import LEVERAGES, excerpt

__all__ = ["last_date_slider"]


def last_date_slider(firm: Forecast) -> Slider:
    """VTS at every date, as the last leverage moves and the earlier ones stay at their best."""
    last = firm.years - 1

    def view(firm: Forecast, leverage: float) -> Frame:
        plans = np.tile(optimize(firm).leverage[:-1], (len(LEVERAGES), 1))
        plans[:, last] = LEVERAGES
        curves = value(firm, leverage=plans).tax_shield_value
        result = value(firm, leverage=[*plans[0, :last], leverage])
        shields = result.tax_shield_value
        chart = Chart(
            f"Leverage at date {last}",
            "VTS (millions)",
            [Line(f"VTS at date {t}", LEVERAGES, curves[:, t]) for t in range(firm.years)],
            marks=[(leverage, shield) for shield in shields[:-1]],
            x_percent=True,
        )
        readout = f"VTS is {shields[last]:.4f} at date {last}, and {shields[0]:.4f} today."
        names = "leverage", "debt", "ke", "tax_shield_value", "levered_value"
        return Frame(readout, chart, excerpt(result, "The valuation", *names))

    scale = Scale(f"D% at date {last}")
    return Slider(firm, view, scale, lambda firm: optimize(firm).leverage[last])
