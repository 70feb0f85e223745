"""For the chapter on conflicts and information. Outcomes are equally likely, and not discounted."""

from collections.abc import Sequence

import numpy as np

from capstruct_lib.display import Row, Table
from capstruct_lib.display.charts import Chart, Line
from capstruct_lib.display.frames import Frame, Scale
from capstruct_lib.display.pictures import Picture
from capstruct_lib.display.sliders import Slider

Plans = dict[str, Sequence[float]]


def equity(outcomes: Sequence[float], owed: float) -> float:
    return float(np.maximum(np.subtract(outcomes, owed), 0).mean())


def claims_table(plans: Plans, owed: float, caption: str) -> Table:
    """Each plan's good and bad outcome, and who gets what."""
    rows = []
    for name, outcomes in plans.items():
        lenders = np.minimum(outcomes, owed)
        rows.append(Row(name, [*outcomes, np.mean(outcomes)], "g", style="total"))
        for who, paid in {"Lenders": lenders, "Owners": outcomes - lenders}.items():
            rows.append(Row(who, [*paid, paid.mean()], "g"))
    return Table(caption, ("Good", "Bad", "Value today"), rows, heading="Millions")


def payoff_picture(plans: Plans, owed: float) -> Picture:
    top = max(map(max, plans.values())) + 10
    lines = [Line("What owners get", [0, owed, top], [0, 0, top - owed])]
    for name, ends in plans.items():
        lines.append(Line(name, ends, [equity([x], owed) for x in ends], dashed=True, dots=True))
    marks = [(float(np.mean(ends)), equity(ends, owed)) for ends in plans.values()]
    return Picture.of(
        Chart("The firm's worth in a year", "Paid to owners", lines, marks=marks),
        f"Owners get whatever exceeds {owed:g}. Each dashed line joins a plan's two outcomes, and "
        "its large dot is their average: the firm's value across, and the equity's value up.",
        "The owners' payoff is flat at zero, and then rises. The line joining the gamble's "
        "outcomes has its midpoint further left than the steady plan's, but higher.",
    )


def gamble_slider(plans: Plans) -> Slider:
    """Which plan the owners choose as the amount owed moves. A tie goes to the first."""
    amounts = range(0, 121, 10)
    lines = [Line(name, amounts, [equity(x, a) for a in amounts]) for name, x in plans.items()]

    def view(_: None, owed: float) -> Frame:
        owners = {name: equity(outcomes, owed) for name, outcomes in plans.items()}
        chosen = max(owners, key=owners.__getitem__)
        whole = {name: float(np.mean(outcomes)) for name, outcomes in plans.items()}
        rows = [Row(n, [owners[n], whole[n] - owners[n], whole[n]], ".1f") for n in plans]
        table = Table("Values today", ("Equity", "Debt", "Firm"), rows, heading="Plan")
        chart = Chart("Amount owed", "Value of the equity", lines, marks=[(owed, owners[chosen])])
        readout = f"The owners choose the {chosen.lower()}, so the firm is worth {whole[chosen]:g}."
        return Frame(readout, chart, table)

    return Slider(None, view, Scale("Amount owed", high=120, step=5, start=90, unit=""))


def discipline_table(
    outcomes: Sequence[float], promises: Sequence[float], wasted: float, default_cost: float
) -> Table:
    """Managers waste the share `wasted` of what is left after paying the lenders."""
    waste = np.array([wasted * equity(outcomes, owed) for owed in promises])
    distress = np.array([default_cost * np.less(outcomes, owed).mean() for owed in promises])
    rows = [
        Row("Expected waste", waste, "g"),
        Row("Expected cost of default", distress, "g"),
        Row("Value of the firm", np.mean(outcomes) - waste - distress, "g", style="total"),
    ]
    return Table("Debt as discipline", promises, rows, heading="Amount owed")


def issue_table(assets: dict[str, float], cost: float, worth: float) -> Table:
    """What the old holders of each kind of firm end with, as a project's shares are priced."""
    before = np.array(list(assets.values()))
    after = before + worth
    rows = [Row("No dock", [None, *before])]
    for name, believed in {"average": after.mean(), "weak": after.min()}.items():
        sold = cost / believed
        kept = (1 - sold) * after
        rows.append(Row(f"Issue, priced as {name}", [sold, *kept], (".2%", ",.2f", ",.2f")))
    caption = "What the old shareholders end with"
    return Table(caption, ("Part sold", *assets), rows, heading="Choice")
