"""For the chapter on credit ratings."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from capstruct_lib import credit
from capstruct_lib.display import Row, Table
from capstruct_lib.display.charts import Chart, Line
from capstruct_lib.display.diagrams import circle
from capstruct_lib.display.frames import Frame, Scale
from capstruct_lib.display.pictures import Picture
from capstruct_lib.display.sliders import Slider

from .parts import LEVERAGE

__all__ = ["circle_picture", "debt_slider", "solutions_table", "spreads_picture", "wacc_picture"]

_DEBT = "Debt (millions)"
_STEP = 100  # of the slider


def circle_picture() -> Picture:
    return Picture(
        circle(["Interest", "Coverage", "Rating", "Kd"], "at a given debt"),
        "The second circle. Interest sets coverage, coverage sets the rating, the rating sets the "
        "cost of debt, and the cost of debt sets the interest.",
        "Four boxes in a ring, with arrows from interest to coverage, rating, Kd and back again.",
    )


def solutions_table(debt: float, ebit: float, risk_free: float, table: credit.RatingTable) -> Table:
    """A row for each self-consistent rating."""
    rows = []
    for name in credit.ratings(debt, ebit=ebit, risk_free=risk_free, table=table):
        place = table.ratings.index(name)
        kd = risk_free + table.spreads[place]
        figures = [kd, kd * debt, ebit / (kd * debt), table.floors[place]]
        rows.append(Row(name, figures, (".2%", ",.0f", ".2f", ".2f")))
    caption = f"The self-consistent ratings at debt of {debt:,.0f}"
    return Table(caption, ("Kd", "Interest", "Coverage", "Floor"), rows, heading="Rating")


def debt_slider(ebit: float, risk_free: float, table: credit.RatingTable) -> Slider:
    """The best and the worst solution, as debt rises."""

    def solutions(debt: float) -> list[tuple[str, float]]:
        names = credit.ratings(debt, ebit=ebit, risk_free=risk_free, table=table)
        return [(name, risk_free + table.spreads[table.ratings.index(name)]) for name in names]

    debts = np.linspace(0, 10 * ebit, 401)
    ends = {"Lenders expect the best": 0, "Lenders expect the worst": -1}
    lines = [
        Line(label, debts, [solutions(debt)[end][1] for debt in debts], dashed=bool(end))
        for label, end in ends.items()
    ]

    def view(_: None, debt: float) -> Frame:
        found = solutions(debt)
        rows = [
            Row(label, [name, kd, kd * debt, ebit / (kd * debt)], ("", ".2%", ",.0f", ".2f"))
            for label, (name, kd) in (("The best", found[0]), ("The worst", found[-1]))
        ]
        names = ", ".join(name for name, _ in found)
        chart = Chart(_DEBT, "Kd", lines, marks=[(debt, kd) for _, kd in found], y_percent=True)
        columns = "Rating", "Kd", "Interest", "Coverage"
        shown = Table("The two ends", columns, rows, heading="Solution")
        return Frame(f"Self-consistent at debt of {debt:,.0f}: {names}.", chart, shown)

    return Slider(None, view, Scale("Debt", ebit, 10 * ebit, _STEP, 5 * ebit, unit=""))


def wacc_picture(**firm: Any) -> Picture:
    """`firm` is the keywords of `credit.schedule`."""
    shares = np.linspace(0, 0.9, 901)
    best, worst = (credit.schedule(shares, choose=x, **firm).wacc for x in ("best", "worst"))
    lines = [
        Line("Best solution", shares, best),
        Line("Worst solution", shares, worst, dashed=True),
    ]
    marks = [(shares[wacc.argmin()], wacc.min()) for wacc in (best, worst)]
    span = 0.85 * best[0], 1.15 * best[0]
    return Picture.of(
        Chart(LEVERAGE, "WACC", lines, marks=marks, y_range=span, x_percent=True, y_percent=True),
        f"The WACC is lowest at {marks[0][0]:.0%} leverage if lenders expect the best, and at "
        f"{marks[1][0]:.0%} if they expect the worst. Each step up is a downgrade.",
        "The WACC falls gently with leverage, in a line with small upward steps, and then jumps. "
        "It jumps sooner, and off the chart, under the worst solution.",
    )


def spreads_picture(costs: Sequence[float], most: float, **firm: Any) -> Picture:
    """`firm` is the keywords of `credit.by_spreads`."""
    debts = np.linspace(0, most, 901)
    lines, marks = [], []
    for cost in costs:
        values = credit.by_spreads(debts, distress_cost=cost, **firm).levered_value
        lines.append(Line(f"Default costs {cost * 100:g}%", debts, values))
        marks.append((debts[values.argmax()], values.max()))
    return Picture.of(
        Chart(_DEBT, "Levered value (millions)", lines, marks=marks),
        "Value with default priced from spreads, and a dot at each optimum. Value rises with the "
        "tax shields while the rating holds, and drops at each downgrade.",
        "Saw-toothed lines of value against debt. The dearer the default, the deeper each drop.",
    )
