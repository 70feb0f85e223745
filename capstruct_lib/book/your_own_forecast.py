"""For the chapter on the reader's own forecast."""

import numpy as np

from .. import Forecast, optimize
from ..display.charts import Chart, Line
from ..display.frames import Frame, Scale
from ..display.pictures import Picture
from ..display.sliders import Slider
from ..display.summary import value_chart
from ..result import Valuation
from .parts import VALUE_TODAY, excerpt

__all__ = ["exported_picture", "tail_slider"]

_SCALE = Scale("Growth after the forecast, g", low=-10, high=8, step=0.5, start=-10)


def exported_picture(result: Valuation) -> Picture:
    """The chart that `write_plot` draws, and that the workbook keeps live."""
    return Picture.of(
        value_chart(result),
        "The chart that goes with the workbook, in millions. The gap between the top two lines is "
        "the value of the tax shields.",
        "Four lines that fall to zero at the last date: levered value, just above unlevered value, "
        "then debt, and equity lowest.",
    )


def tail_slider(firm: Forecast) -> Slider:
    """Value at the best debt, and the part of it that lies beyond the forecast, as growth moves."""

    def view(firm: Forecast, growth: float) -> Frame:
        best = optimize(firm.replace(growth=growth))
        today, share = best.levered_value[0], best.tail_share
        rates = np.array(_SCALE.stops) / 100
        rates = rates[rates < firm.ku[-1]]
        curve = optimize(firm.replace(growth=rates[:, None]))
        tails = curve.levered_value[:, -1] / np.prod(1 + curve.wacc, axis=-1)
        lines = [
            Line("The whole firm", rates, curve.levered_value[:, 0]),
            Line("The forecast years", rates, curve.levered_value[:, 0] - tails, dashed=True),
        ]
        # From zero, so that the gap between the lines shows the tail's share.
        y_range, marks = (0, curve.levered_value[:, 0].max()), [(growth, today)]
        chart = Chart(
            _SCALE.label, VALUE_TODAY, lines, marks=marks, x_percent=True, y_range=y_range
        )
        return Frame(
            f"The firm is worth {today:.2f}, of which {share:.0%} comes after year {firm.years}.",
            chart,
            excerpt(best, "At the best debt", "levered_value", "debt", "leverage"),
        )

    return Slider(firm, view, _SCALE)
