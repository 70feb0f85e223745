"""Value and rating against debt, with today and the limits marked."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from capstruct_lib.credit import Advice
from capstruct_lib.credit.borrower import MOST_LEVERAGE
from capstruct_lib.display.charts import COLOURS
from capstruct_lib.display.pictures import Picture, canvas
from capstruct_lib.model.arrays import Array

_INK = "#222222"
_DEEPEST_LOSS = -0.2  # any lower, and the gains would be too small to see
_BOTH = (
    "Above: value against today's by three calculations, with a dot at each optimum. Each drop is "
    "a downgrade. Below: the rating"
)


def advice_picture(advice: Advice) -> Picture:
    """For a firm with a profit. Advice that is not to be acted on shows no values."""
    firm, fall = advice.limits.firm, advice.limits.bad_year
    marks = {
        "Today": (firm.debt, "-"),
        "Safe in a bad year": (advice.bad_year_capacity, ":"),
        "At most": (advice.capacity, "--"),
    }
    reach = 1.25 * max(firm.debt, advice.capacity, *(each.debt for each in advice.optima))
    debts = np.union1d(np.linspace(0, reach, 600), firm.turning_points.clip(max=reach))
    best, worst = firm.rating(debts), firm.rating(debts, "worst")
    with canvas(3.6 if advice.do_not_act else 6.2) as figure:
        if advice.do_not_act:
            bottom, subject, caption = figure.subplots(), "Rating", "The table's rating"
        else:
            top, bottom = figure.subplots(2, sharex=True, height_ratios=(1, 1.1))
            subject, caption = "Value and rating", _BOTH
            _draw_values(top, advice, debts)
        bottom.plot(debts, best, color=COLOURS[4], label="Rating")
        bottom.fill_between(debts, best, worst, color=COLOURS[4], alpha=0.2, label="Also possible")
        bad = firm.rating(debts, fall=fall)
        bottom.plot(debts, bad, color=COLOURS[3], lw=1.2, label="Rating in a bad year")
        bottom.set_yticks(range(len(firm.table.ratings)), firm.table.ratings, fontsize=8)
        bottom.set(xlabel="Debt", xlim=(-reach / 100, reach), ylim=(max(*worst, *bad) + 0.5, -0.5))
        bottom.xaxis.set_major_formatter(lambda tick, _: f"{tick:,.12g}")
        for name, (debt, dashes) in marks.items():
            for axes in figure.axes:
                axes.axvline(debt, color=_INK, ls=dashes, lw=1, label=name * (axes is bottom))
        figure.legend(loc="outside lower center", ncols=3, fontsize=8.5, columnspacing=1)
    caption += ", with any worse self-consistent ones shaded."
    return Picture(figure, caption, f"{subject} against debt. {' '.join(advice.answer)}")


def _draw_values(axes: Axes, advice: Advice, debts: Array) -> None:
    firm = advice.limits.firm
    priced = debts[debts <= max(MOST_LEVERAGE * firm.value, firm.debt)]
    values = advice.limits.values(priced).values()
    for optimum, value, colour in zip(advice.optima, values, COLOURS, strict=False):
        axes.plot(priced, value / firm.value - 1, color=colour, label=optimum.model, lw=1.6)
        if optimum.gain is not None:
            axes.plot(optimum.debt, optimum.gain, "o", color=colour)
    axes.set(ylabel="Change in value", ylim=(max(axes.get_ylim()[0], _DEEPEST_LOSS), None))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
