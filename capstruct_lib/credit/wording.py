"""The advice in words: its answer, its table, and its doubts."""

from collections.abc import Iterator, Sequence

from ..tables.labels import number
from ..tables.table import Row, Table
from . import averages
from .borrower import MOST_LEVERAGE, Borrower
from .limits import Limits, Optimum

# Our own rules of thumb, each for when to add a note.
_HEAVY_MULTIPLE, _HEAVY_LEVERAGE = 6, 0.6
_USUAL_VALUE_TO_EBITDA = (2, 60)
_LARGE_GAIN = 0.1  # more than studies find for a typical firm, so no figure is given


def amount(firm: Borrower, figure: float) -> str:
    return number(figure, ",.0f" if firm.value >= 1000 else ",.2f")


def _sized(firm: Borrower, debt: float) -> str:
    multiple = firm.times_ebitda(debt)
    return amount(firm, debt) + (f" ({multiple:.1f} times EBITDA)" if multiple else "")


def answer(limits: Limits, optima: Sequence[Optimum]) -> tuple[str, ...]:
    firm, lowest = limits.firm, limits.lowest_rating
    if firm.ebit <= 0:
        return (
            f"With no operating profit to cover interest, the firm can carry no debt at {lowest}.",
            _standing(limits),
            "Any lender is relying on its assets, its cash or a recovery, which this leaves out.",
        )
    safe, most = limits.capacity(limits.bad_year), limits.capacity()
    by_coverage = limits.factor is None and limits.binding == "rating"
    first = "On interest coverage alone, the firm" if by_coverage else "The firm"
    first += f" can owe {_sized(firm, safe)} and keep {lowest} through a bad year, and "
    first += f"at most {_sized(firm, most)}" if most > safe else "no more"
    first += " in a normal one."
    if reason := limits.distrust:
        reckoning = f"By that reckoning, i{_standing(limits)[1:]}"
        return f"Do not act on these figures: {reason}.", first, reckoning
    limit = f"the rating, which would fall below {lowest} beyond {amount(firm, most)}"
    if limits.binding != "rating":
        limit = (
            f"the ceiling of {limits.max_debt_to_ebitda:g} times EBITDA; a rating of {lowest} "
            f"alone would allow {amount(firm, firm.capacity(limits.lowest))}"
        )
    return first, _standing(limits), f"What sets the limit is {limit}.", _on_optima(firm, optima)


def _standing(limits: Limits) -> str:
    firm, safe, most = limits.firm, limits.capacity(limits.bad_year), limits.capacity()
    owes, fit = f"It owes {_sized(firm, firm.debt)}", limits.bad_year_range
    rough = ", though that is within the estimate's error" * bool(
        fit and fit[0] < firm.debt < fit[1]
    )
    if firm.debt == 0:
        return "It has no debt today."
    if firm.debt <= safe:
        return f"{owes}, which leaves room for {amount(firm, safe - firm.debt)}{rough}."
    if firm.debt <= most:
        excess = amount(firm, firm.debt - safe)
        return f"{owes}: within its capacity, but {excess} too much for a bad year{rough}."
    return f"{owes}, which is {amount(firm, firm.debt - most)} past its capacity."


def _gain(share: float) -> str:
    return f"{share:.1%}" if share <= _LARGE_GAIN else f"over {_LARGE_GAIN:.0%}"


def _on_optima(firm: Borrower, optima: Sequence[Optimum]) -> str:
    ways = {
        "borrowing more": [x.gain or 0 for x in optima if x.debt > firm.debt],
        "owing less": [x.gain or 0 for x in optima if x.debt < firm.debt],
    }
    gains = [f"{_gain(max(each))} from {way}" for way, each in ways.items() if each]
    if not gains:
        return "No model finds a debt at which the firm would be worth more."
    return f"The largest gain in value that a model finds is {', or '.join(gains)}."


def debts_table(
    limits: Limits, optima: Sequence[Optimum], industry: averages.Industry | None
) -> Table:
    firm = limits.firm
    formats = ("", ".1f", ".0%", "", "", "", "")
    cases = ("best", 0), ("worst", 0), ("best", limits.bad_year)

    def row(name: str, debt: float, gain: float | None = None) -> Row:
        sizes = amount(firm, debt), firm.times_ebitda(debt), debt / firm.value
        rated = (firm.rating_name(debt, *each) for each in cases)
        return Row(name, [*sizes, *rated, "" if gain is None else _gain(gain)], formats)

    rows = [
        row("Today", firm.debt),
        row("Safe in a bad year", limits.capacity(limits.bad_year)),
        row("At most", limits.capacity()),
        *(row(each.model, each.debt, each.gain) for each in optima),
    ][: None if firm.ebit > 0 else 1]
    note = (
        '"Rating" and "Bad year" assume that lenders expect the best, and "Worst" is what their '
        "fears could cause in a normal year. "
        f"In a bad year, EBIT is {limits.bad_year * 100:g}% lower."
    )
    if industry:
        multiple = industry.debt_to_ebitda if industry.debt_to_ebitda > 0 else None
        rows.append(Row(industry.name, [None, multiple, industry.leverage], formats))
        note += f" The industry is {industry.firms} US firms in {averages.DATE}, leases included."
    columns = "Debt", "× EBITDA", "Of value", "Rating", "Worst", "Bad year", "Gain"
    return Table("Today, the limits and the optima", columns, rows, heading="Case", note=note)


def doubts(limits: Limits, plain: Limits, optima: Sequence[Optimum]) -> Iterator[str]:
    firm, most = limits.firm, limits.capacity()
    if firm.ebit <= 0:
        return
    low, high = _USUAL_VALUE_TO_EBITDA
    if not low <= (multiple := firm.value / firm.ebitda) <= high:
        yield (
            f"Debt and equity come to {multiple:,.1f} times EBITDA. Check that every amount is in "
            "the same unit, and that this is a normal year."
        )
    yield from _on_calibration(limits, plain)
    yield _on_worse_ratings(limits, optima)
    if most > min(_HEAVY_MULTIPLE * firm.ebitda, _HEAVY_LEVERAGE * firm.value):
        yield (
            f"The capacity is {most / firm.ebitda:.1f} times EBITDA and {most / firm.value:.0%} of "
            "the firm's value. Lenders limit both, and may stop sooner. Set a ceiling."
        )
    if any(each.debt >= MOST_LEVERAGE * firm.value for each in optima):
        yield f"An optimum at {MOST_LEVERAGE:.0%} of value or more is only where the search ended."
    if optima[0].gain is None and not limits.distrust:
        yield "Growth is not below the lowest WACC, so that model gives no value and no gain."


def _on_calibration(limits: Limits, plain: Limits) -> Iterator[str]:
    firm = limits.firm
    if limits.factor is None:
        yield (
            "Coverage alone can flatter a firm that is small, cyclical or rents its premises, and "
            "can be too harsh on a regulated utility."
        ) + " Give the firm's actual rating, if it has one." * (limits.rating_given is None)
        return
    yield (
        f"Every floor of coverage was multiplied by {limits.factor:.2f} to fit today's rating of "
        f"{limits.rating_given}, so the answer is anchored on today's debt. The table as it is "
        f"would allow {_sized(firm, plain.capacity())}."
    ) + f" The fit gives {firm.rating_name(firm.debt)}." * bool(limits.notches_off)
    if (fit := limits.bad_year_range) and fit[0] < fit[1]:
        low, high = (amount(firm, end) for end in fit)
        yield f"Other fits to the same rating put the bad year's limit between {low} and {high}."
    if firm.rating(firm.debt) > limits.lowest:
        yield (
            "The table's lower ratings lie close together, so a fit among them may understate how "
            f"far the firm is from {limits.lowest_rating}."
        )


def _on_worse_ratings(limits: Limits, optima: Sequence[Optimum]) -> str:
    firm = limits.firm
    sure, surer = (firm.capacity(limits.lowest, "worst", fall) for fall in (0, limits.bad_year))
    named = {firm.debt, limits.capacity(limits.bad_year), limits.capacity()}
    fragile = [
        "today's " * (debt == firm.debt) + f"{amount(firm, debt)} ({worst})"
        for debt in sorted(named | {each.debt for each in optima})
        if (worst := firm.rating_name(debt, "worst")) != firm.rating_name(debt)
    ]
    return bool(fragile) * (
        f"Nervous lenders could charge enough to cause a worse rating at {', '.join(fragile)}. "
        f"Whatever they expect, {limits.lowest_rating} holds up to {amount(firm, sure)} in a "
        f"normal year, and {amount(firm, surer)} in a bad one."
    )
