"""Your own model."""

import capstruct_lib as cs
from capstruct_kit.course.bank import slips
from capstruct_kit.course.bank.working import AT_KE, amounts, present_value
from capstruct_kit.course.questions.exercise import Draw, Problem, Slip, exercise, require


@exercise("Which column is today?", points=2)
def date_zero_column(draw: Draw) -> Problem:
    fcf = [draw.between(150, 350) for _ in range(4)]
    outlay = draw.between(350, 500)
    draw.give("row", "The sheet's cash flow row", [-outlay, *fcf])
    ku, kd, tax = draw.rates()
    share = draw.leverage()
    firm = cs.value(cs.Forecast(fcf, ku, kd, tax), leverage=share)
    vl = firm.levered_value[0]
    require(firm.unlevered_value[0] > outlay)
    late = cs.value(cs.Forecast([-outlay, *fcf], ku, kd, tax), leverage=share)
    return Problem(
        "A sheet has five columns, headed only by calendar years. The first holds the price of "
        f"a machine, to be paid today; the others fall a year apart. {AT_KE} "
        "What is the project's NPV, at a constant D%?",
        vl - outlay,
        [
            "The first column is date 0. It is an outlay, and no part of the project's value.",
            f"At dates 0 to 3, the other four give VU of {amounts(firm.unlevered_value[:4])}.",
            f"Working back by the quadratic (4.7), the debt is {amounts(firm.debt[:4])}.",
            f"VL today is the debt over D%: {firm.debt[0]:.3f} / {share:.0%} = {vl:.3f}.",
            f"The outlay is not discounted, so NPV = {vl:.3f} − {outlay:g}.",
        ],
        {
            slips.ONE_YEAR_OFF: late.levered_value[0],
            slips.NO_OUTLAY: vl,
            slips.NO_SHIELD: firm.unlevered_value[0] - outlay,
        },
    )


@exercise("How much rests on the terminal value?", points=2, unit="rate")
def tail_share(draw: Draw) -> Problem:
    fcf, ku, growth = draw.flows(5), draw.ku(), draw.growth()
    explicit, terminal = present_value(fcf, ku), fcf[-1] * (1 + growth) / (ku - growth)
    tail = terminal / (1 + ku) ** 5

    def share(part: float) -> float:
        return part / (explicit + part)

    return Problem(
        "From year 6, FCF grows at g for ever. What share of VU at date 0 is the terminal value?",
        share(tail),
        [
            f"Years 1 to 5 are worth {explicit:,.3f}.",
            "By the Gordon growth formula, the terminal value at date 5 is FCF (1 + g)/(Ku − g) = "
            f"{terminal:,.3f}, which is {tail:,.3f} at date 0.",
            f"Its share is {tail:,.3f} / ({explicit:,.3f} + {tail:,.3f}).",
        ],
        {
            slips.ONE_YEAR_OFF: share(tail / (1 + ku)),
            Slip(
                "Last flow not grown", "The terminal value starts with the flow of year 6."
            ): share(tail / (1 + growth)),
            Slip("Terminal value not discounted", "It is a value at date 5."): share(terminal),
        },
    )


@exercise("The sheet says WACC", points=3)
def wacc_is_not_ku(draw: Draw) -> Problem:
    fcf = draw.flows(4)
    quoted = draw.rate("wacc", "The sheet's WACC", 0.11, 0.15)
    kd, tax, share = draw.kd(), draw.tax(), draw.leverage(0.2, 0.35)
    target = draw.rate("new_leverage", "Planned D%", 0.5, 0.65, 0.01)
    ku = quoted + share * kd * tax
    rate = ku - target * kd * tax
    return Problem(
        "A sheet gives no Ku, only a WACC that is right for its constant D%. Tax shields are "
        "discounted at Ku, and Kd will not change. What is VL at date 0 at the planned D%?",
        present_value(fcf, rate),
        [
            f"Unlever: Ku = WACC + D% Kd T = {quoted:.1%} + {share * kd * tax:.4%} = {ku:.4%}.",
            f"Relever at the planned D%: WACC = {ku:.4%} − {target * kd * tax:.4%} = {rate:.4%}.",
            f"VL = {' + '.join(f'{x:g} / {1 + rate:.6f}' + '¹²³⁴'[t] for t, x in enumerate(fcf))}.",
        ],
        {
            Slip("WACC for Ku", "The WACC already allows for today's shields."): (
                present_value(fcf, quoted - target * kd * tax)
            ),
            Slip("The old WACC", "A new D% means a new WACC."): present_value(fcf, quoted),
            slips.NO_SHIELD: present_value(fcf, ku),
        },
    )
