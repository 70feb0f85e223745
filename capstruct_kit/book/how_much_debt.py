"""For the chapter that advises Union Pacific on its debt."""

from collections.abc import Sequence

import numpy as np

from capstruct_lib import Forecast, Valuation, credit, optimize, tradeoff, value
from capstruct_lib.credit.borrower import Borrower
from capstruct_lib.display import Row, Table
from capstruct_lib.display.charts import Chart, Line
from capstruct_lib.display.frames import Frame, Scale
from capstruct_lib.display.sliders import Slider

from ..advice.memo import bad_year_table
from ..advice.picture import advice_picture

__all__ = [
    "advice_picture",
    "bad_year_table",
    "bands_table",
    "buyback_table",
    "models_table",
    "multiple_slider",
]

_BY_WACC = "By the WACC"


def bands_table(advice: credit.Advice, ratings: Sequence[str]) -> Table:
    """The most debt at each rating, before and after calibration."""
    firm, factor = advice.limits.firm, advice.limits.factor or 1
    rows = []
    for name in ratings:
        most = firm.capacity(firm.table.ratings.index(name))
        figures = [most * factor / firm.ebitda, most / firm.ebitda, most]
        rows.append(Row(name, figures, (".1f", ".1f", ",.0f")))
    columns = "As it is, × EBITDA", "Fitted, × EBITDA", "Fitted, millions"
    return Table("The most debt that keeps each rating", columns, rows, heading="Rating")


def buyback_table(advice: credit.Advice, before: float, after: float) -> Table:
    """What moving between two multiples of EBITDA is worth, at today's size."""
    firm = advice.limits.firm
    debts = np.array([before, after]) * firm.ebitda
    gains = {"Tax alone, T × D": firm.tax * (debts[1] - debts[0])}
    gains |= {name: x[1] - x[0] for name, x in advice.limits.values(debts, _BY_WACC).items()}
    rows = [Row(name, [x, x / firm.value], (",.0f", ".1%")) for name, x in gains.items()]
    first, last = (firm.rating_name(debt) for debt in debts)
    caption = f"From debt of {before} times EBITDA ({first}) to {after} times ({last})"
    return Table(caption, ("Gain, millions", "Of value"), rows, heading="Model")


def multiple_slider(advice: credit.Advice) -> Slider:
    """Value and rating, as debt moves as a multiple of EBITDA."""
    firm, fall = advice.limits.firm, advice.limits.bad_year
    multiples = np.linspace(0, 4.5, 226)
    curves = advice.limits.values(multiples * firm.ebitda, _BY_WACC)
    lines = [Line(name, multiples, each / firm.value - 1) for name, each in curves.items()]

    def view(_: None, multiple: float) -> Frame:
        debt = multiple * firm.ebitda
        values = advice.limits.values(np.r_[debt], _BY_WACC)
        gains = {name: x[0] / firm.value - 1 for name, x in values.items()}
        marks = [(multiple, gain) for gain in gains.values()]
        chart = Chart("Debt / EBITDA", "Change in value", lines, marks=marks, y_percent=True)
        rows = [Row(name, [gain], ".1%") for name, gain in gains.items()]
        return Frame(
            f"Debt is {debt:,.0f}, or {debt / firm.value:.0%} of today's value. It is rated "
            f"{firm.rating_name(debt)}, and {firm.rating_name(debt, fall=fall)} in a bad year.",
            chart,
            Table("Against today's value", ["Gain"], rows, heading="Model"),
        )

    today = round(firm.debt / firm.ebitda, 1)
    return Slider(None, view, Scale("Debt / EBITDA", high=4.5, step=0.1, start=today, unit=""))


def models_table(advice: credit.Advice, volatility: float, distress_cost: float) -> Table:
    """Each model's optimum, and what the calibrated table would rate it."""
    firm = advice.limits.firm
    found = _without_lenders(firm, volatility, distress_cost)
    found |= {each.model: (each.debt, each.gain) for each in advice.optima}
    rows = [
        Row(
            name,
            [debt, debt / firm.ebitda, gain, firm.rating_name(debt)],
            (",.0f", ".1f", ".1%", ""),
        )
        for name, (debt, gain) in found.items()
    ]
    rows.insert(0, Row("Standard: shields at Ku or Kd", ["no limit"]))
    columns = "Debt", "× EBITDA", "Gain", "Rating"
    return Table("Union Pacific's optimal debt, by each model", columns, rows, heading="Model")


def _without_lenders(
    firm: Borrower, volatility: float, distress_cost: float
) -> dict[str, tuple[float, float | None]]:
    """A growing perpetuity, scaled so that today's leverage gives today's value."""
    ku = firm.risk_free + firm.unlevered_beta * firm.premium
    kd, share = firm.terms[0][firm.rating(firm.debt)], firm.debt / firm.value
    unit = Forecast([1], ku, kd, firm.tax, growth=firm.growth, risk_free=firm.risk_free)
    risk = {"volatility": volatility, "distress_cost": distress_cost}
    paper, default = optimize(unit), tradeoff.optimize(unit, **risk)
    cases: dict[str, tuple[float, Valuation | tradeoff.TradeOff]] = {
        "The main paper: shields at Ke": (value(unit, leverage=share).levered_value[0], paper),
        "One-year debt that may default": (
            tradeoff.value(unit, leverage=share, **risk).levered_value[0],
            default,
        ),
    }
    return {
        name: (best.debt[0] * firm.value / today, best.levered_value[0] / today - 1)
        for name, (today, best) in cases.items()
    }
