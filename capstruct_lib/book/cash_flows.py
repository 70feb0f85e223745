"""For the chapter on cash flows and tax shields."""

from .. import Forecast, value
from ..display.charts import Chart, Line
from ..display.frames import Frame, Scale
from ..display.sliders import Slider
from .parts import excerpt

__all__ = ["loan_slider"]


def loan_slider(firm: Forecast) -> Slider:
    """Who gets the cash, as a loan repaid in equal parts grows."""
    n = firm.years

    def view(firm: Forecast, loan: float) -> Frame:
        result = value(firm, debt=[loan * (n - t) / n for t in range(n + 1)])
        years = range(1, n + 1)
        lines = [
            Line("To lenders, CFD", years, result.cfd, dots=True),
            Line("To owners, CFE", years, result.cfe, dots=True),
            Line("To both, CCF", years, result.ccf, dots=True),
            Line("FCF", years, firm.fcf, dashed=True),
        ]
        chart = Chart("Year", "Cash flow (millions)", lines, y_range=(-5, 1.1 * firm.fcf.max()))
        readout = (
            f"The loan saves {result.tax_shield.sum():.2f} of tax over {n} years. "
            f"In year 1 the owners get {result.cfe[0]:.2f}, and require {result.ke[0]:.2%}."
        )
        names = "debt", "fcf", "tax_shield", "cfd", "cfe", "ke"
        return Frame(readout, chart, excerpt(result, "The loan's cash flows", *names))

    return Slider(firm, view, Scale("Loan today, millions", high=55, start=40, unit=""))
