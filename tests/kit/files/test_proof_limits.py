"""The limits that keep `check` quick on a large file. Each case is read within one, and not past it."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off

import pytest
from check_reports import YEARS, npv, report
from dcf_models import across, rows, workbook

NPV = npv([1, 2, 3])
SUM = "=B10*B8*(1-B9)+(1-B10)*B7"


def chain(length, end, step="*1"):
    """Rows from B22 on, each of which passes on the next."""
    return {**{f"row {n}": ("y", f"=B{n + 23}{step}") for n in range(length)}, "end": ("y", end)}


def filler(size):
    """Rows of figures that are unlike each other."""
    return "".join(f"y,{','.join(str(1000 + 7 * n + at * at) for at in range(20))}\n" for n in range(size))


def long_lines(size):
    """The last of them ends in the flows."""
    past = (",".join(str(900 + n + at * at) for at in range(36)) for n in range(size))
    return "".join(f"FCF,{line},40,44,{48 + 99 * (n < size - 1)}\n\n" for n, line in enumerate(past))


def model(**changes):
    return workbook(rows(**changes))


LIMITS = {
    "formulas to a price": (lambda n: model(equity=["=B22"], **chain(n, "=B16-B17+B18")), 1, 9, "agrees"),
    "formulas to a WACC's parts": (lambda n: model(wacc=["=B22*1"], **chain(n, SUM)), 0, 4, "Cost of debt"),
    "formulas to growth": (lambda n: model(terminal=["=B22*1"], **chain(n, "=H3*(1+B12)/(B11-B12)")), 1, 6, "on the last flow"),
    "formulas to the discounting": (lambda n: model(value=["=B22*1.01"], equity=(), **chain(n, "=B14+B15")), 1, 7, '"Enterprise value" (DCF!B16)'),
    "formulas to the flows": (lambda n: model(factors=across("=EXP(-LN(1+$B$11)*{c}4)"), subtotal=("y", "=B22"), **chain(n, "=SUM(D6:H6)")), 1, 12, "Ties out"),
    "formulas inside a flow": (lambda n: model(terminal=("y", "=B22*1"), **chain(n, "=H3*(1+B12)/(B11-B12)/(1+B11)")), 0, 3, "for 6 years, but"),
    "ways to read a formula": (lambda n: model(a=("y", *range(2, n + 2), "=H5"), terminal_today=["=B13*MIN(B22:ZZ22)"], value=["=B15+B14*B9*4+B14"]), 5, 70, '2 times "Terminal value"'),
    "size of a factor": (lambda n: model(wacc=[n], factors=across("=(1+$B$11)^{c}4"), present=across("=({c}3+{c}2)/{c}5"), terminal=(), terminal_today=(), growth=(), value=["=B15"]), 0.5, 9, "Ties out"),
    "unlabelled cells on the way to a price": (lambda n: model(price=(), **{f"row {k}": (None, *["=1+1"] * 20) for k in range(n)}, end=("y", "=B19/B20")), 2, 30, "49.81 agrees"),
    "items of a bridge": (lambda n: (f"{YEARS}WACC,10%\nEV,{NPV}\nDebt,50\n" + "".join(f"Debt,{1000 + k}\n" for k in range(n)) + "Equity value,58.7904").encode(), 2, 8, "agrees"),
    "rates": (lambda n: (f"WACC,10%\n{YEARS}" + "".join(f"WACC,{20 + k}%\n" for k in range(n)) + "NPV,108.7903831705").encode(), 2, 9, "Ties out"),
    "lines of flows": (lambda n: (YEARS + "".join(f"FCF,{500 + 7 * k},{900 + k},{700 + k}\n\n" for k in range(n)) + "WACC,10%\nNPV,108.7903831705").encode(), 2, 65, "Ties out"),
    "past years": (lambda n: f"FCF,{''.join(f'{500 + 7 * k},' for k in range(n))}40,44,48\nWACC,10%\nNPV,108.7903831705".encode(), 2, 45, "Ties out"),
    "trials": (lambda n: (long_lines(n) + "".join(f"WACC,{10 + k}%\n" for k in range(8)) + "NPV,108.7903831705").encode(), 1, 55, "Ties out"),
    "readings that come near": (lambda n: ("FCF,40.0000,44.0000,48.0000\n" + "".join(f"\nFCF,41.{k:02},46.00,50.00\n" for k in range(n)) + "WACC,10%\nWACC,11%\nNPV,114.1004").encode(), 2, 50, "Ties out"),
    "cells near a value": (lambda n: f"Rent,10%\n{filler(n)}{YEARS}NPV,108.7903831705".encode(), 1, 220, "Ties out"),
    "values that are searched for": (lambda n: (f"{YEARS}WACC,10%\n" + "".join(f"EV,{900 + k}\n" for k in range(n)) + f"EV,{NPV}").encode(), 2, 9, "Ties out"),
    "cells behind a terminal value": (lambda n: model(a=("y", *[0] * n), terminal=["=SUM(B22:ZZ22)+H3*(1+B12)/(B11-B12)"]), 2, 45, "on the last flow"),
    "cells behind a WACC": (lambda n: model(a=("y", *(k / 1000 for k in range(1, n))), tax=("y", 0.25), wacc=[f"=0*SUM(B22:ZZ22)+{SUM[1:]}"]), 3, 30, "Cost of debt"),
}


@pytest.mark.parametrize(("make", "within", "past", "phrase"), LIMITS.values(), ids=LIMITS)
def test_a_limit(make, within, past, phrase):
    assert phrase in report(make(within))
    assert phrase not in report(make(past))
