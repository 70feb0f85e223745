"""What is said of a workbook with formulas. Each case is one that some rule in `proof/` needs."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off

import io
from dataclasses import replace

import openpyxl
import pytest
from check_reports import (
    DAYS,
    EXIT,
    MID_YEAR,
    NO_END,
    RIGHT,
    WACC,
    YEARLY,
    case,
    cases,
    says,
)
from dcf_models import (
    FLOWS,
    across,
    calculated,
    rewritten,
    rows,
    stored,
    workbook,
)
from openpyxl.workbook.defined_name import DefinedName

from capstruct_kit.files import check_model, read_forecast
from capstruct_kit.files.reading.proof import results
from capstruct_kit.files.reading.proof.by_year import by_year
from capstruct_kit.files.reading.proof.discounted import DiscountRate, Reading, Terminal
from capstruct_kit.files.reading.proof.figures import Figure
from capstruct_kit.files.reading.proof.terminal import grown

BY_YEAR = [None, 1, *across("={b}5/(1+{c}4)")[2:]]
WALK = ("Worth", None, None, *(f"=({c}3+{d}6)/(1+$B$11)" for c, d in zip("DEFG", "EFGH", strict=True)), "=(H3+B13)/(1+$B$11)")


@pytest.fixture
def unsearched(monkeypatch):
    """So that the search cannot make up for a formula that was not followed."""
    monkeypatch.setattr(results, "_MOST_SEARCHED", 0)


@cases({
    "as usual": ({}, "timing: year-end Terminal", "DCF!B13: growth of 2.00% (DCF!B12) on the last", "!Notes"),
    "a factor that divides": ({"factors": across("=(1+$B$11)^{c}4"), "present": across("={c}3/{c}5"), "terminal_today": ["=B13/H5"]},),
    "the rate before the 1": ({"factors": across("=1/($B$11+1)^{c}4")},),
    "a base in a cell": ({"times": [None, "=1+B11", 1, 2, 3, 4, 5], "factors": across("=$C$4^-{c}4")},),
    "a factor with a root": ({"factors": across("=1/((1+$B$11)^0.5)^(2*{c}4)")},),
    "a switch": ({"factors": across('=1/(1+$B$11)^IF($A$1="mid",{c}4-0.5,{c}4)')},),
    "an exponent that is no arithmetic": ({"factors": across("=1/(1+$B$11)^COUNT($D$3:{c}3)")},),
    "SUMPRODUCT": ({"subtotal": ["=SUMPRODUCT(D3:H3,D5:H5)"]},),
    "SUMPRODUCT of arithmetic": ({"subtotal": ["=SUMPRODUCT(D3:H3/(1+B11)^D4:H4)"]},),
    "a sum inside a sum": ({"subtotal": (), "value": ["=SUM(SUM(D6:G6)+B14,H6)"]},),
    "a label in the range": ({"subtotal": ["=SUM(A6:H6)"]},),
    "a blank cell added": ({"value": ["=B14+B15+C16"]},),
    "PV()": ({"terminal_today": ["=PV(B11,5,,-B13)"]},),
    "a look-up": ({"terminal_today": ["=B13*INDEX(D5:H5,5)"]},),
    "a backward walk": ({"present": WALK, "subtotal": (), "terminal_today": (), "value": ["=D6"]},),
    "deflated flows": ({"ebitda": ("Nominal", None, None, *(x * 1.03 for x in FLOWS)), "fcf": across("={c}2/(1+3%)")},),
    "a perpetuity of the last present value": ({"terminal": (), "terminal_today": ["=H6*(1+B12)/(B11-B12)"]}, "on the last flow"),
    "growth typed in": ({"terminal": ["=H3*1.02/(B11-2%)"]}, "growth of 2.00% (DCF!B13) on"),
    "growth typed in, a cell before": ({"growth": ("Next", "=H3*1.02"), "terminal": ["=B12/(B11-0.02)"]}, "on the last flow"),
    "growth in points": ({"growth": [2], "terminal": ["=H3*(1+B12/100)/(B11-B12/100)"]}, "growth of 2.00% (DCF!B12) on"),
    "a typed present value that is right": ({"present": [*across("={c}3*{c}5")[:4], FLOWS[2] / (1 + WACC) ** 3, "=G3*G5", "=H3*H5"]},),
    "a total beside the flows": ({"fcf": [None, "=SUM(D3:H3)", *FLOWS, "=SUM(D3:H3)"]},),
    "past years with present values": ({"times": [-1, 0, 1, 2, 3, 4, 5], "present": ["=B3*(1+B11)", "=C3", *across("={c}3*{c}5")[2:]]},),
    "an average of two values": ({"value": ["=AVERAGE(B14+B15,B15+B14)"]},),
    "a typed copy": ({"years": ("Enterprise value", round(RIGHT, 1))}, "(DCF!B16)", "!other values"),
    "a summary in thousands": ({"years": ("Enterprise value", "=B16/1000")}, "(DCF!B16)", "!other values"),
    "a subtotal called the value": ({"subtotal": ("Enterprise value", "=SUM(D6:H6)")}, "!other values"),
    "a part called the value": ({"terminal_today": ("Firm value later", "=B13*H5")}, "!other values"),
    "an empty template": ({"years": ("Enterprise value", "=NPV(B11,D1:H1)"), "value": ("Total value", "=B14+B15")}, "!other values"),
    "an unnamed value": ({"value": ("x", "=B14+B15"), "subtotal": ("y", "=SUM(D6:H6)"), "equity": ()},),
    "a row of cases": ({"value": ["=B14+B15+1", "=B14+B15", "=B14+B15+2"], "equity": (), "subtotal": ("y", "=SUM(D6:H6)")}, "(DCF!C16)"),
    "a switch that is 1": ({"a": ("On", 1), "factors": across("=$B$22/(1+$B$11)^{c}4")},),
    "a backward walk at an unlabelled rate": ({"wacc": ("x", WACC), "present": WALK, "subtotal": (), "terminal_today": (), "value": ["=D6"]},),
    "a perpetuity with no cell of its own": ({"terminal": (), "terminal_today": ("x", "=H3*(1+B12)/(B11-B12)*H5")}, "on the last flow"),
    "a gap between two bases": ({"terminal": (), "terminal_today": ["=H3*(1+B12)/((1+B11)-(1+B12))*H5"]}, "on the last flow"),
    "costs above the benefits": ({"ebitda": ("Costs", None, None, 9, 8, 7, 6, 5), "fcf": ("Benefits", None, None, *(x + y for x, y in zip(FLOWS, (9, 8, 7, 6, 5), strict=True))), "present": across("=(-{c}2+{c}3)*{c}5"), "terminal": [f"={FLOWS[4]}*1.02/(B11-B12)"]}, '"Benefits" (DCF!D3:H3)', 'less "Costs"'),
})
def test_a_sound_model_ties_out(changes, phrases, unsearched):
    data = workbook(rows(**changes))
    found = check_model(data)
    assert (found.verdict[:9], found.value) == ("Ties out:", pytest.approx(RIGHT)), found
    assert found.fcf == pytest.approx(FLOWS)
    assert found.times == pytest.approx([1, 2, 3, 4, 5])
    assert found.stated_value == pytest.approx(RIGHT, rel=1e-12)
    says(data, *phrases)


@cases({
    "XNPV": ({"years": DAYS, "fcf": [None, 0, *FLOWS], "subtotal": ["=XNPV(B11,C3:H3,C1:H1)"]}, "5 years", "!Outlay"),
    "XNPV, ending in the terminal value": ({"years": [*DAYS, DAYS[-1]], "fcf": [None, 0, *FLOWS, "=B13"], "value": ["=XNPV(B11,C3:I3,C1:I1)"]}, "5 years", "on the last flow"),
    "a stub's share": ({"times": [None, None, 0.3, 1.3, 2.3, 3.3, 4.3], "present": [None, None, "=D3*D4*D5", *across("={c}3*{c}5")[3:]]}, "timing: 0.3 to 4.3"),
    "a mid-year adjustment": ({"value": ["=(B14+B15)*(1+B11)^0.5"]}, "timing: mid-year"),
    "a perpetuity carried to the year's end": ({"times": MID_YEAR, "terminal": ["=H3*(1+B12)/(B11-B12)*(1+B11)^0.5"], "terminal_today": ["=B13/(1+B11)^5"]}, "on the last flow", "over 4.5 years", "!Notes"),
    "a perpetuity from the year's end": ({"times": MID_YEAR, "terminal_today": ["=B13/(1+B11)^5"]}, "it would add"),
    "a year-end perpetuity that is lifted": ({"terminal": ["=H3*(1+B12)/(B11-B12)*(1+B11)^0.5"]}, "taken as it stands", "DCF!B13 holds"),
    "rates that compound by year": ({"times": YEARLY, "factors": [None, None, "=1/(1+D4)^0.5", *(f"=1/{'/'.join(f'(1+{x}4)' for x in 'DEFGH'[:n])}/(1+{'DEFGH'[n]}4)^0.5" for n in range(1, 5))]}, "11.00% to 8.55%", "mid-year"),
    "a backward walk by year": ({"times": YEARLY, "factors": (), "present": ("Worth", None, None, *(f"=({c}3+{d}6)/(1+{c}4)" for c, d in zip("DEFG", "EFGH", strict=True)), "=(H3+B13)/(1+H4)"), "subtotal": (), "terminal_today": (), "value": ["=D6"]}, "11.00% to 8.55%"),
    "an outlay and rates by year": ({"times": YEARLY, "fcf": [None, -900, *FLOWS], "factors": BY_YEAR, "value": ("NPV", "=B14+B15+C3")}, "Outlay 900.00 DCF!C3"),
    "rounded factors": ({"factors": across("=ROUND(1/(1+$B$11)^{c}4,3)")}, "within rounding"),
    "a terminal value that is rounded up": ({"terminal": ["=ROUNDUP(H3*(1+B12)/(B11-B12),0)"]}, "DCF!B13: growth"),
    "a typical flow, grown": ({"later": ("Typical", 501.5), "terminal": ["=B22*(1+B12)/(B11-B12)"]}, "on the flow in DCF!B22"),
    "a steady state's own WACC": ({"later": ("Stable WACC", 0.075), "terminal": ["=H3*(1+B12)/(B22-B12)"]}, "the last flow, at 7.50%"),
    "a perpetuity of sales": ({"later": ("Sales", 9000), "terminal": ["=B22/(B11-B12)"]}, "taken as it stands"),
    "an unlabelled multiple": ({"growth": ("x", 8.5), "terminal": ["=B12*H2"]}, '8.5 times "EBITDA"'),
    "a multiple of something unlabelled": ({**EXIT, "ebitda": ("y", 7, 7, 8, 8, 8, 9, 1003.9)}, '8.5 times "y"'),
    "a multiple in the formula": ({**EXIT, "terminal": (), "terminal_today": ["=B12*H2*H5"]}, "8.5 times"),
    "a product of unknowns": ({"growth": ("x", 8.5), "ebitda": ("y", 7, 7, 8, 8, 8, 9, 1003.9), "terminal": ["=B12*H2"]}, "taken as it stands"),
    "the average of two": ({"a": ("By growth", "=H3*(1+B12)/(B11-B12)"), "b": ("By multiple", "=8*H2"), "terminal": ["=AVERAGE(B22:B23)"]}, 'the average of "By growth"'),
    "a blend": ({"a": ("Exit value", "=8*H2"), "terminal_today": ["=(0.7*B13+0.3*B22)*H5"]}, "made of"),
    "two sales": ({"a": ("Salvage value", 300), "terminal_today": ["=(B13+B22)*H5"]}, "made of"),
    "a sale under the last flow": ({**NO_END, "ebitda": ("Salvage value", *[None] * 6, 200), "value": ["=B15+H2*H5"]}, "Terminal value 200.00"),
    "a lump under the last flow": ({**NO_END, "ebitda": ("x", *[None] * 6, 9000), "value": ["=B15+H2*H5"]}, "Terminal value 9,000.00"),
    "a cost under the last flow": ({**NO_END, "ebitda": ("Closure", *[None] * 6, 200), "value": ["=B15-H2*H5"]}, 'less "Closure"', "No terminal value was found"),
    "a sale inside the last flow": ({**NO_END, "a": ("Resale value", 5000), "b": ("Residual value", 5000.5), "fcf": [None, None, *FLOWS[:4], "=548+B23"], "value": ["=B15"]}, "Terminal value 5,000.50", "less the terminal value"),
    "a large last flow": ({**NO_END, "a": ("Big order", 5000), "fcf": [None, None, *FLOWS[:4], "=548+B22"], "value": ["=B15"]}, "may be a terminal value"),
    "assets inside the value": ({"value": ["=B14+B15+B18"], "equity": ["=B16-B17"]}, 'Also counted 220.00 "Plus: cash"', "Enterprise value 7,725.68"),
    "a debt that is a present value": ({"debt": ["=1600/(1+B8)"], "value": (), "equity": ["=B14+B15-B17"]}, "Equity value 5,997.66"),
    "months": ({**NO_END, "factors": across("=1/(1+$B$11/12)^{c}4"), "value": ["=B15"]}, "months, at 0.71", "as a yearly rate"),
    "a monthly rate": ({"a": ("Monthly rate", "=(1+B11)^(1/12)-1"), "factors": across("=1/(1+$B$22)^{c}4"), "terminal": [9000]}, "8.55%", "months", "over 0.417 years"),
    "quarters that are timed in years": ({**NO_END, "years": ["Q3", "Q4", "Q1", "Q2", "Q3", "Q4", "Q1"], "times": [None, None, 0.25, 0.5, 0.75, 1, 1.25], "value": ["=B15"]}, "timing: 0.25 to 1.25", "8.55%"),
    "a rate typed as a base": ({"factors": across("=1/1.1^{c}4"), "terminal": [9000]}, "10.00% in the formula in DCF!H5", "is 8.55%"),
    "a first year with no power": ({**NO_END, "present": [None, None, "=D3/1.1", *across("={c}3/1.1^{c}4")[3:]], "value": ["=B15"]}, "year-end"),
    "amounts in millions": ({"value": ["=(B14+B15)*10^3"], "equity": ()}, "7,505,675"),
    "a flow of 0": ({"fcf": [None, None, 0, 0, *FLOWS[2:]]}, "5 years"),
    "a loss in the first year": ({"fcf": [None, None, -400, *FLOWS[1:]]}, "5 years", "!Outlay"),
    "an outlay typed in": ({"value": ("NPV", "=B14+B15-5000")}, "Outlay 5,000.00"),
    "an outlay under the first year": ({"ebitda": ("Initial investment", None, None, 900), "value": ("NPV", "=B14+B15-D2")}, 'Outlay 900.00 "Initial investment"'),
    "investments that are an outlay": ({"a": ("Initial investments", 900), "value": ("NPV", "=B14+B15-B22")}, "Outlay 900.00"),
    "a grant in the first year": ({"ebitda": ("Grant", None, None, 9000), "value": ["=B14+B15+D2*D5"]}, 'plus "Grant"'),
    "a perpetuity inside the last flow": ({"terminal": ("x", "=548*(1+B12)/(B11-B12)"), "fcf": [None, None, *FLOWS[:4], "=548+B13"], "terminal_today": (), "value": ["=B15"]}, "DCF!B13: growth of 2.00%"),
    "a perpetuity with no cell, inside the last flow": ({"terminal": (), "fcf": [None, None, *FLOWS[:4], "=548+548*(1+B12)/(B11-B12)"], "terminal_today": (), "value": ["=B15"]}, "may be a terminal value"),
    "a large last flow under a year's name": ({**NO_END, "years": [f"FY{year}" for year in range(24, 31)], "fcf": [None, None, *FLOWS[:4], 5000], "value": ["=B15"]}, "5 periods", "may be a terminal value"),
    "a large last flow, and a sale": ({"years": [*range(2024, 2030), "Terminal"], "fcf": [None, None, *FLOWS[:4], 5000], "terminal": [9000]}, "5 years", "Terminal value 9,000.00"),
    "an equity value after something unlabelled": ({"debt": ("x", 1500), "value": (), "equity": ["=B14+B15-B17"]}, "Equity value 6,005.68", "!Outlay"),
    "an exit price that is lifted": ({**EXIT, "times": MID_YEAR, "terminal": ["=B12*H2*(1+B11)^0.5"], "terminal_today": ["=B13/(1+B11)^5"]}, "taken as it stands"),
    "a multiple that is larger than its EBITDA": ({**EXIT, "ebitda": [1, 1, 1, 2, 2, 2, 2.5]}, '8.5 times "EBITDA"'),
    "a perpetuity at an unlabelled rate": ({"a": ("x", 0.075), "terminal": ["=H3*(1+B12)/(B22-B12)"]}, "taken as it stands"),
    "an unlabelled 2, as growth": ({"growth": ("x", 2), "terminal": ["=H3*(1+B12/100)/(B11-B12/100)"]}, "taken as it stands"),
    "a terminal year's flow": ({"a": ("Next year", 501.5), "terminal": ["=B22/(B11-B12)"]}, "on the flow in DCF!B22"),
    "a base year before a going concern": ({"years": [-1, 0, 1, 2, 3, 4, 5], "fcf": [None, -90, *FLOWS], "value": ("NPV", "=B14+B15")}, "!Outlay"),
    "one year, at a typed base": ({**NO_END, "fcf": [None, -300, *FLOWS], "value": ("NPV", "=C3+D3/1.1")}, "10.00%", "Outlay 300.00"),
    "growth typed in, after many cells": ({"a": ("x", *range(50, 59), FLOWS[4] - sum(range(50, 59))), "terminal": ["=SUM(B22:K22)*1.02/(B11-2%)"], "growth": ()}, "on the last flow"),
    "net cash inside the value": ({"value": ("Total value", "=B14+B15+B18-B17"), "equity": ()}, '-1,280.00 all that is not discounted, net'),
})
def test_a_convention_is_followed(changes, phrases, unsearched):
    data = workbook(rows(**changes))
    found = check_model(data)
    assert (found.verdict[:9], found.value) == ("Ties out:", pytest.approx(found.stated_value, rel=1e-3)), found
    says(data, *phrases)


@cases({
    "a formula that is not followed": ({"factors": across("=EXP(-LN(1+$B$11)*{c}4)")}, "Ties out:", "on the last flow"),
    "factors from a table": ({"wacc": [0.1], "factors": [None, None, 0.909, 0.826, 0.751, 0.683, 0.621]}, "Ties out:", "within rounding"),
    "a word among the arguments": ({"subtotal": ["=SUM(D6:H6,FALSE)"]}, "Ties out:"),
    "a typed market value": ({"market": ("Enterprise value", 9100), "value": ("Total value", "=B14+B15")}, "Ties out:", "9,100.00 in", "not reproduced"),
    "rates that do not compound": ({"times": YEARLY, "factors": across("=1/(1+{c}4)^({c}1-2025)")}, "Ties out, with a warning", "all the way: DCF!H5 holds"),
    "a first flow today": ({"times": [None, None, 0, 1, 2, 3, 4]}, "is not discounted at all", "!Outlay"),
    "a first flow years away": ({"times": [None, None, 3, 4, 5, 6, 7]}, "Ties out, with a warning", "DCF!D5 holds"),
    "a subtotal and nothing more": ({"value": (), "equity": ()}, "DCF!B13 is no part of that figure"),
    "an unexplained terminal value, left out": ({"terminal": [9000], "value": ["=B15"]}, "Ties out, with a warning", "no part of"),
    "a wrong terminal value, left out": ({"terminal": ["=H3/(B11-B12)"], "value": ["=B15"]}, "no part of"),
    "an exit price left out, mid-year": ({**EXIT, "times": MID_YEAR, "value": ["=B15"]}, "is left out: DCF!B16 holds =B15", "over 5 years"),
    "an exit price undiscounted, mid-year": ({**EXIT, "times": MID_YEAR, "value": ["=B15+B13"]}, "DCF!B13 is added without", "over 5 years"),
    "a perpetuity undiscounted, mid-year": ({"times": MID_YEAR, "value": ["=B15+B13"]}, "DCF!B16 holds =B15+B13", "over 4.5 years"),
    "a terminal value a year early": ({"terminal_today": ["=B13*G5"]}, "for 4 years, but", "DCF!B14 holds =B13*G5. Put right", "With the circle closed"),
    "a perpetuity in one formula": ({"terminal": (), "terminal_today": ["=H3/(B11-B12)*H5"]}, "(1 + g): DCF!B14 holds"),
    "a terminal value twice": ({"value": ["=B15+B14+B13"]}, "It counts", "!Put right"),
    "two terminal values years apart": ({"a": ("Salvage value", 300), "value": ["=B15+B14+B22/(1+B11)^9"]}, "9 years at 8.55%", "!Put right"),
    "a blend that adds up to more": ({"a": ("Exit value", "=8*H2"), "terminal_today": ["=(0.7*B13+0.6*B22)*H5"]}, "0.7 times"),
    "a blend that subtracts": ({"a": ("Exit value", "=8*H2"), "terminal_today": ["=(B13-0.3*B22)*H5"]}, "-0.3 times"),
    "a terminal value at another rate": ({"terminal_today": ["=B13/(1+B7)^5"]}, "5 years at 11.20%", "The nearest reading gives 7,505.68"),
    "a typed terminal value, undiscounted": ({"terminal": [9000], "value": ("NPV", "=B15+B13")}, "(DCF!B13), as it stands", "!without being", "!taken as it stands"),
    "a typed terminal value, taken off": ({"terminal": [9000], "value": ("NPV", "=B15-B13")}, "Does not tie out", "!Outlay"),
    "a typed terminal value, a year late": ({"terminal": [9000], "terminal_today": ["=B13/(1+B11)^6"]}, "for 6 years", "No value can be put right"),
    "a terminal value as one more year": ({"fcf": [None, None, *FLOWS, "=B13"], "value": ["=NPV(B11,D3:I3)"]}, "for 6 years", "Put right, the value is 7,505.68"),
    "a terminal year's flow, a year late": ({"years": [*range(2024, 2031), "Terminal"], "fcf": [None, None, *FLOWS, 501.7], "terminal": ["=I3/(B11-B12)"], "terminal_today": ["=B13/(1+B11)^6"]}, "for 6 years", "!leaves out"),
    "a last flow left out, with no workings": ({"present": (), "subtotal": ["=NPV(B11,D3:G3)"]}, "leaves out the flow in DCF!H3: DCF!B15 holds", "7,505.68"),
    "the same under an exit multiple": ({**EXIT, "present": (), "subtotal": ["=NPV(B11,D3:G3)"]}, "leaves out the flow in DCF!H3"),
    "a terminal value a year late, before a total": ({"fcf": [None, None, *FLOWS, "=SUM(D3:H3)"], "terminal_today": ["=B13/(1+B11)^6"]}, "for 6 years", "!leaves out"),
    "two stretches left out": ({"subtotal": ["=D6+G6"]}, "flows in DCF!E3:F3, DCF!H3"),
    "only the first flow": ({"value": ["=D6+B14"]}, "DCF!E3:H3: DCF!B16 holds"),
    "a flow counted twice": ({"subtotal": ["=SUM(D6:H6)+D6"]}, "Does not tie out", "!Put right"),
    "the last flow counted twice": ({"subtotal": ["=SUM(D6:H6)+H6"]}, "Does not tie out", "!Put right"),
    "a flow with the wrong sign": ({"subtotal": ["=SUM(E6:H6)-D6"]}, "Does not tie out"),
    "one time for all": ({"factors": across("=1/(1+$B$11)")}, "Does not tie out", "nearest reading gives 7,505.68"),
    "half of a cost": ({"present": across("=({c}3-{c}2/2)*{c}5")}, "Does not tie out"),
    "a stray amount": ({"value": ["=B14+B15+77"]}, "It counts an amount, as it stands: DCF!B16 holds"),
    "a stray in an NPV": ({"value": ("NPV", "=B14+B15+H2")}, 'It counts "EBITDA" (DCF!H2)'),
    "a year's figure taken for an outlay": ({"value": ("NPV", "=B14+B15-H2")}, "Does not tie out"),
    "an outlay in an enterprise value": ({"value": ["=B14+B15-B20"]}, "Does not tie out"),
    "a stray that is discounted": ({"value": ["=B14+B15+B20/(1+B11)^2"]}, "discounted for 2 years", '!counts "Terminal value"'),
    "debt added in the same sum": ({"value": (), "equity": ["=B14+B15+B17+B18"]}, "adds the debt", "Put right, the value is 6,225.68"),
    "a circle": ({"value": ["=B14+B15+B22"], "a": ("x", "=IFERROR(B16*0,0)")}, "!Put right"),
    "a slip beside a blank amount": ({"a": ("x", 0), "value": ["=B15+B13+B22"]}, "without being discounted", "Put right"),
    "an unlabelled perpetuity, undiscounted": ({"terminal": ("x", "=H3*(1+B12)/(B11-B12)"), "value": ["=B15+B13"]}, "DCF!B13 is added without being discounted"),
    "an unlabelled multiple, undiscounted": ({"terminal": ("x", "=B12*H2"), "growth": ("Multiple", 8.5), "value": ["=B15+B13"]}, "It counts DCF!B13", "!Put right"),
    "an exit price undiscounted": ({**EXIT, "value": ["=B15+B13"]}, "without being discounted", "over 5 years"),
    "undiscounted, with rates by year": ({"times": YEARLY, "factors": BY_YEAR, "value": ["=B15+B13"]}, "without being discounted", "Put right"),
    "a flow left out, with rates by year": ({"times": YEARLY, "factors": BY_YEAR, "subtotal": ["=SUM(D6:F6)+H6"]}, "Does not tie out"),
    "a part of the terminal value": ({"terminal_today": ["=0.7*B13*H5"]}, "It counts 0.7 times"),
    "a later cost is no outlay": ({"value": ("NPV", "=B14+B15-B20/(1+B11)^2")}, "Does not tie out", "!Outlay"),
    "a gift is no outlay": ({"value": ("NPV", "=B14+B15+B20")}, "Does not tie out"),
    "two flows today": ({**NO_END, "years": DAYS, "value": ["=XNPV(B11,C3:H3,C1:H1)+B3"]}, "Does not tie out", "(DCF!B3), as it stands"),
    "only the last flow, over its terminal value": ({"terminal": (), "a": ("Terminal value", *[None] * 6, "=H3*(1+B12)/(B11-B12)"), "terminal_today": (), "value": ["=H6+H22*H5"]}, "leaves out the flows in DCF!D3:G3: DCF!B16 holds", "7,505.68"),
    "a terminal value after the flows, with its own present value": ({"fcf": [None, None, *FLOWS, "=H3*(1+B12)/(B11-B12)"], "present": [*across("={c}3*{c}5"), "=I3/(1+B11)^6"], "terminal": (), "terminal_today": (), "value": ["=SUM(D6:I6)"]}, "for 6 years", "Put right, the value is 7,505.68"),
    "half-years, the last left out": ({"times": [None, None, 0.5, 1, 1.5, 2, 2.5], "subtotal": ["=SUM(D6:G6)"]}, "leaves out the flow in DCF!H3", "0.5 to 2.5"),
    "a slip behind rounded factors": ({"factors": across("=ROUND(1/(1+$B$11)^{c}4,3)"), "value": ["=B14+B15+77"]}, "It counts an amount"),
    "a year left out, at rates that do not compound": ({**NO_END, "times": YEARLY, "factors": across("=1/(1+{c}4)^({c}1-2025)"), "value": ["=SUM(D6:F6)+H6"]}, "Does not tie out"),
    "the last flow left out, with rates by year": ({"times": YEARLY, "factors": BY_YEAR, "subtotal": ["=SUM(D6:G6)"], "terminal": ["=H3*(1+B12)/(G4-B12)"], "terminal_today": ["=B13*G5/(1+G4)"]}, "for 5 years, but the last flow for 4"),
    "left out, with unlabelled growth": ({"growth": ("x", 0.02), "value": ["=B15"]}, "DCF!B13 is left out"),
    "a later amount that equals last year's flow": ({"a": ("x", 371.55), "value": ["=B14+B15+B22/(1+B11)^2.5"]}, "Does not tie out", "discounted for 2.5 years"),
    "a later year's cost taken for an outlay": ({"ebitda": ("Closure", *[None] * 6, 200), "value": ("NPV", "=B14+B15-H2")}, "Does not tie out"),
})
def test_what_is_amiss_or_must_be_searched_for(changes, phrases):
    says(workbook(rows(**changes)), *phrases)


@pytest.mark.parametrize(
    ("years", "first", "label", "formula"),
    [
        ((2025, 2026, 2027, 2028), -100, "NPV", "=NPV(B3,C2:E2)"),
        ((0, 1, 2, 3), 30, "NPV", "=NPV(B3,C2:E2)"),
        ((0, 1, 2, 3), -100, "Present value", "=NPV(B3,C2:E2)"),
        ((1, 2, 3, 4), -100, "NPV", "=NPV(B3,B2:E2)"),
        ((0, 1, 2, 3), 30, "NPV", "=NPV(B3,B2:E2)"),
        ((0, 1, 2, 3), -100, "NPV", "=NPV(B3,C2:E2)-120"),
    ],
)
def test_an_outlay_is_missed_only_if_it_is_spent_at_date_0(years, first, label, formula):
    table = [("Year", *years), ("Cash flow", first, 40, 47, 52), ("Hurdle rate", 0.1)]
    assert check_model(workbook([*table, (label, formula)])).ties_out


def test_pointing_at_flows_after_an_outlay():
    table = [("Year", 0, 1, 2, 3), ("Cash flow", -100, 40, 47, 52), ("Hurdle rate", 0.1)]
    data = workbook([*table, ("NPV", "=B2+NPV(B3,C2:E2)")])
    assert all(check_model(data, fcf=flows).ties_out for flows in ("B2:E2", "C2:E2"))


def test_a_column_of_subtotals_is_no_flow_left_out():
    table = [("Cash flow", 10, 11, "=B1+C1", 12, 13), ("Discount rate", 0.1)]
    found = check_model(workbook([*table, ("NPV", "=NPV(B2,B1:C1,E1:F1)")]))
    assert (found.ties_out, found.fcf) == (True, (10, 11, 12, 13))


def test_one_discounted_sum_is_no_valuation():
    table = [("Cash flow", 500), ("Discount rate", 0.1), ("NPV", "=B1/(1+B2)^3")]
    assert not check_model(workbook(table)).ties_out


def test_flows_that_are_all_zero_are_no_forecast():
    assert not check_model(workbook(case(0, 0, 0, 0, 0, **EXIT))).ties_out


def test_a_long_formula_is_quoted_in_part():
    says(workbook(rows(value=["=B13+B15" + "+0*C1" * 60])), "+0*C1+0…", "without being")


def test_a_perpetuity_is_growth_only_where_growth_alone_gives_it():
    def tail(**changes):
        data = workbook(rows(**changes))
        firm = read_forecast(data, theory="ku")
        assert firm.value().levered_value[0] == pytest.approx(stored(data)["B16"].value)
        return firm.forecast.growth, firm.forecast.terminal_value is not None

    assert tail() == (0.02, False)
    assert tail(**NO_END, value=["=B15"]) == (None, False)
    assert tail(times=MID_YEAR, terminal_today=["=B13/(1+B11)^5"]) == (None, True)
    assert tail(a=("Typical", 501.5), terminal=["=B22/(B11-B12)"]) == (None, True)
    assert tail(**EXIT) == (None, True)
    assert tail(times=[None, None, 0.25, 0.5, 0.75, 1, 1.25]) == (None, True)


def test_another_figures_label_is_not_quoted():
    says(workbook(rows(value=(), equity=(), debt=("Less: debt", 1500, None, "=B14+B15"))), "7,505.68 in DCF!D17.")


def test_a_formula_is_quoted_with_the_names_that_it_uses():
    book = openpyxl.load_workbook(io.BytesIO(workbook(rows())))
    book.defined_names["Tail"] = DefinedName("Tail", attr_text="DCF!$B$13")
    book.active["B16"] = "=B15+Tail"
    says(calculated(book), "DCF!B16 holds =B15+Tail. Put right")


def test_formulas_are_followed_only_so_deep(unsearched):
    def ties_out(links):
        chain = {f"link {row}": ("x", f"=B{row + 1}") for row in range(22, 22 + links)}
        table = rows(value=["=B22"], **chain, last=("x", "=B14+B15"))
        return bool(check_model(workbook(table), stated_value="DCF!B16").ties_out)

    assert (ties_out(3), ties_out(12)) == (True, False)


def test_a_price_far_down_a_chain_of_links_is_not_followed():
    links = {f"link {row}": ("x", f"=B{row + 1}") for row in range(22, 30)}
    says(workbook(rows(equity=["=B22"], price=(), **links, last=("x", "=B16-B17+B18"))), "!agrees")


def test_a_backward_walk_is_followed_however_long(unsearched):
    steps = [(year, 100 + year * year, f"=(B{year + 2}+C{year + 3})/(1+$B$1)") for year in range(1, 16)]
    found = check_model(workbook([("WACC", 0.1, "Enterprise value", "=C3"), ("Year", "FCF", "Worth"), *steps]))
    assert (found.ties_out, len(found.fcf)) == (True, 15)


def test_a_circle_is_not_followed_for_ever():
    table = rows(fcf=[None, None, *FLOWS[:4], "=(B22+B23)/(1+B11)"], a=("x", "=B23*B11"), b=("y", FLOWS[4]))
    says(rewritten(workbook(table), "(B22+B23)/(1+B11)", "(B22+H3)/(1+B11)"), "7,505.68 in", "!Put right")


def test_a_flow_that_is_itself_discounted_is_not_called_left_out():
    says(workbook(rows(fcf=[None, None, *FLOWS[:4], "=B22/(1+B11)"], a=("x", 595))), "Ties out:")


def test_a_run_that_only_shares_some_flows_has_not_their_outlay():
    table = [("Year", 0, 1, 2, 3), ("Sales", -100, 47, 40, 52), ("Cash flow", None, 40, 47, 52)]
    assert check_model(workbook([*table, ("Hurdle rate", 0.1), ("NPV", "=NPV(B4,C3:E3)")])).ties_out


def test_a_heading_over_the_outlay_need_not_be_a_period():
    table = [("Year", "Item", 1, 2, 3), ("Cash flow", -100, 40, 47, 52), ("Hurdle rate", 0.1)]
    assert check_model(workbook([*table, ("NPV", "=NPV(B3,B2:E2)")])).ties_out


@pytest.mark.parametrize(("end", "tail"), [(None, (None, None)), ("grown", (0.02, None)), ("sold", (None, 700))])
def test_by_year_a_reading_has_at_most_one_kind_of_tail(end, tail):
    reading = Reading(tuple(map(Figure.given, (40, 44))), (1, 2), DiscountRate.of(Figure.given(0.1)))
    ends = {"grown": grown(reading, Figure.given(0.02)), "sold": Terminal(700)}
    yearly = by_year(replace(reading, terminal=ends.get(end)))
    assert (yearly.growth, yearly.terminal_value) == pytest.approx(tail)


@pytest.mark.parametrize(("cost", "ties_out"), [("B2", True), ("E3", False)])
def test_an_outlay_may_stand_beside_years_that_run_down(cost, ties_out):
    table = [("Hurdle rate", 0.1, "Year", "Cash flow", "Wages"), ("Development", 90, 1, 40, 7)]
    table += [("NPV", f"=NPV(B1,D2:D4)-{cost}", 2, 47, 9), (None, None, 3, 52, 8)]
    assert bool(check_model(workbook(table)).ties_out) == ties_out
