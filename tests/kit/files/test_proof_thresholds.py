"""For each threshold and each rule against luck in `proof/`, a file that is misjudged without it."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off

import pytest
from check_reports import (
    BARE,
    DAYS,
    EXIT,
    FINE,
    NO_END,
    RIGHT,
    WACC,
    YEARLY,
    YEARS,
    cases,
    npv,
    says,
)
from dcf_models import FLOWS, across, exported, pasted, rows, workbook

from capstruct_kit.files import check_model
from capstruct_kit.files.reading.proof import proposals, results, trials

PARTS = f"{YEARS}Cost of equity,10%\nCost of debt,6%\nTax rate,20%\nDebt / capital,40%\n"


@cases({
    "a value that is out in its seventh digit": (f"{YEARS}WACC,10%\nNPV,{float(npv([1, 2, 3])) + 0.00009:.9f}", "Does not tie out"),
    "rounding of over 1.5%": ("Year,1,2,3\nFCF,4,5,6\nWACC,10%\nNPV,13", "Does not tie out"),
    "an odd reading that only comes near": (f"{FINE}WACC,10%\nNPV,114", "Does not tie out"),
    "the usual reading, as near": (f"{FINE}WACC,10%\nNPV,109", "Ties out:"),
    "flows are no coarser than ten times the value": (f"{YEARS}WACC,10%\nNPV,109.51", "Does not tie out"),
    "a rate of 10% is not 10.3%": (f"{FINE}WACC,10%\nNPV,108.2", "Does not tie out"),
    "a rate of 10.0% may be 10.04%": (f"{FINE}WACC,10.0%\nNPV,108.71", "Ties out:"),
    "a timing that the present values belie": (f"{FINE}PV,36.36,36.36,36.06\nWACC,10%\nNPV,114.10", "Does not tie out"),
    "a perpetuity that the terminal value belies": (f"{FINE}WACC,10.0%\nTerminal growth,2%\nTerminal value,612.0\nEV,571.5", "Does not tie out"),
    "a perpetuity that rounding could make anything": (f"{FINE}WACC,10.0%\nTerminal growth,9.9%\nTerminal value,40000\nEV,30161.4", "Ties out:", "taken as it stands"),
    "a flow is not its own terminal value": (f"{FINE}WACC,10%\nTerminal growth,2%\nEV,{npv([1, 2, 3], (40, 44, 648))}", "Does not tie out", "!on the flow in"),
    "a rate is No terminal value was found": (f"{FINE}WACC,10%\nTerminal growth,0.02\nExit yield,0.9\nEV,{npv([1, 2, 3], (40, 44, 48.9))}", "Does not tie out"),
    "parts that are shown rounded are no rounder than 0.05%": (f"{PARTS}WACC,8.3%", "!Cost of debt"),
    "a label 60 cells away": (f"{YEARS}WACC,10%\nNPV{',' * 61}77", "Nothing to tie out"),
    "a figure three rows under a heading": (f"{YEARS}WACC,10%\nNPV\n\n\n77", "Nothing to tie out"),
    "a run four columns on": (f"Cash flow,40,44,48,,,,7\nWACC,10%\nNPV,{npv([1, 2, 3, 4], (40, 44, 48, 7))}", "Does not tie out"),
    "a run with text in it": (f"Cash flow,40,44,48,m,7\nWACC,10%\nNPV,{npv([1, 2, 3, 4], (40, 44, 48, 7))}", "Does not tie out"),
    "three figures after the flows": (f"Cash flow,40,44,48,7,9,8\nWACC,10%\nNPV,{npv([1, 2, 3])}", "Does not tie out"),
    "a rate called growth": (f"{FINE}Growth,10%\nNPV,{npv([1, 2, 3])}", "Does not tie out"),
    "a past flow is no outlay": (f"Year,0,1,2,3\nFCF,30,40,44,48\nWACC,10%\nNPV,{npv([0, 1, 2, 3], (-30, 40, 44, 48))}", "Does not tie out"),
    "a row with one number before its note": (f"{YEARS}3,Notes\nWACC,10%\nNPV,{npv([1, 2, 3])}\n108,Enterprise value", "Ties out:", "!other values"),
    "a unit is no label": (f"Year,,1,2,3\nFCF,EUR m,40,44,48\nWACC,10%\nNPV,{npv([1, 2, 3])}", '"FCF" (C2:E2)'),
    "a sign is no label": (f"{YEARS}WACC,10%\nNPV,=>,{npv([1, 2, 3])}", '"NPV" (C4)'),
    "flows under an index": (f"Index,7,3,9\nFCF,40,44,48\nWACC,10%\nNPV,{npv([1, 2, 3])}", "(B2:D2) Discount"),
    "rounding of over 1.5%, with no rival": ("FCF,4,5\nWACC,10%\nNPV,8", "Does not tie out"),
    "an outlay today is the usual reading": ("FCF,-100.0,40.0,44.0,48.0\nWACC,10%\nNPV,8.89", "Ties out:", "Outlay 100.00"),
    "an outlay, and flows in mid-year": ("FCF,-1000.0,400.0,440.0,480.0\nWACC,10%\nNPV,141.1", "Ties out:", "mid-year"),
    "a rough perpetuity that the terminal value belies": (f"{FINE}PV,36.36,36.36,36.06\nWACC,10.00%\nTerminal growth,2%\nTerminal value,612.0\nEV,568.9", "Does not tie out"),
    "a terminal value that is shown rounded": (f"{FINE}WACC,10%\nTerminal value,612\nEV,568.9", "Ties out:"),
    "a perpetuity multiplies its flow's rounding": ("FCF,40.0,44.0,48.0\nWACC,10%\nTerminal growth,2%\nEV,569.01", "Ties out:"),
    "times that are shown rounded": (f"{FINE}Period,0.33,1.33,2.33\nWACC,10%\nNPV,115.93", "Ties out:", "(B3:D3)"),
})
def test_a_text_file(changes, phrases):
    says(changes.encode(), *phrases)


@cases({
    "a terminal value a month late": ({"terminal_today": ["=B13/(1+B11)^5.6"]}, "for 5.6 years"),
    "leap days": ({"years": DAYS, "fcf": [None, 0, *FLOWS], "subtotal": ["=XNPV(B11,C3:H3,C1:H1)"]}, "Ties out:", "timing: 1 to 5 years"),
    "a last flow of ten times the others": ({**NO_END, "a": ("Residual value", 5000), "fcf": [None, None, *FLOWS[:4], "=548+B22"], "value": ["=B15"]}, "Terminal value 5,000.00"),
    "a million is no rate": ({"debt": ["=1.5*10^3"], "value": ["=(B14+B15)/10^3"], "equity": ()}, "Ties out:", "timing: year-end"),
    "a perpetuity of sales": ({"a": ("Sales", 9000), "terminal": ["=B22/(B11-B12)"]}, "taken as it stands"),
    "a WACC a point away": ({"a": ("WACC, base", "=B10*B8*(1-B9)+(1-B10)*B7"), "wacc": [WACC + 0.01]}, "!Cost of debt"),
    "rates that compound after a stub": ({"times": YEARLY, "factors": [None, None, "=1/(1+D4)^0.25", *across("={b}5/(1+{c}4)")[3:]]}, "Ties out:", "0.25 to 4.25"),
    "a cost in the first year is no outlay": ({"fcf": [None, None, -400, *FLOWS[1:]]}, "Enterprise value 6,757.29"),
    "growth of 0 under an exit multiple": ({**EXIT, "a": ("Terminal growth", 0)}, "8.5 times"),
    "a subtotal called NPV, before a total": ({"subtotal": ("NPV", "=SUM(D6:H6)"), "value": ("Total value", "=B14+B15")}, "Ties out:", "(DCF!B16)"),
    "a value with cash in it, before the value": ({"years": ("Firm value", "=B16+B18")}, "(DCF!B16)", "!other values"),
    "a vaguer value that fails": ({"value": ("Total value", "=B14+B15+77"), "equity": (), "subtotal": ()}, "!Does not tie out"),
    "a sum that discounts nothing": ({"value": (), "equity": (), "price": (), "subtotal": ("y", "=SUM(D3:H3)")}, "Nothing to tie out"),
    "a short formula, quoted whole": ({"value": ["=B13+B15"]}, "=B13+B15. Put"),
    "half of the equity": ({"equity": ["=(B16-B17+B18)/2"], "price": ()}, "!Net debt"),
    "a sale at a multiple of the equity": ({"shares": ("Tax rate", 125), "price": ["=B19/B20"]}, "!Price per share"),
    "a net figure of either kind, subtracted": ({"debt": ("Net debt or net cash", 180), "cash": (), "equity": ["=B16-B17"]}, "Ties out:"),
    "net debt with cash and debt behind it": ({"a": ("Net debt", "=B17-B18"), "equity": ["=B16+B22"]}, "adds the debt and subtracts", "Net debt 1,280.00"),
    "cash and no debt": ({"equity": ["=B16+B18"]}, "!weights"),
})
def test_a_workbook(changes, phrases):
    says(workbook(rows(**changes)), *phrases)


def test_a_stored_rate_of_a_tenth_is_not_13_percent():
    table = rows(wacc=[0.1], factors=("y", *across("=1/1.13^{c}4")), terminal=[9000])
    says(pasted(workbook(table)), "in no cell, but implied")


def test_an_exact_match_needs_no_present_values_to_agree():
    table = rows(value=["=(B14+B15)*(1+B11)^0.5"], equity=())
    says(pasted(workbook(table)), "Ties out:", "mid-year")
    says(exported(workbook(table), 3, 4), "Does not tie out")


def test_an_export_is_not_accused_of_adding_a_present_value():
    says(exported(workbook(rows(terminal=[9000], growth=()))), "Ties out:", "B13: taken as it stands")


def test_the_centre_of_a_grid_with_typed_axes_is_the_result():
    value = "=NPV({c}22,$D3:$H3)+$H3*(1+$B12)/({c}22-$B12)/(1+{c}22)^5"
    table = rows(**BARE, value=(), equity=(), a=("y", None, None, 0.07, 0.08, WACC, 0.09, 0.1), b=("Enterprise value", *across(value)))
    assert check_model(workbook(table)).value == pytest.approx(RIGHT)


@pytest.mark.parametrize(("module", "limit"), [(results, "_MOST_SEARCHED"), (trials, "_MOST_TRIALS")])
def test_past_a_limit_the_search_stops(module, limit, monkeypatch):
    text = f"Cash flow,7,9,40,44,48\nWACC,10%\nEV,99\nNPV,{npv([1, 2, 3])}\nFirm value,{npv([1, 2, 3])}1".encode()
    assert check_model(text).ties_out
    monkeypatch.setattr(module, limit, 1)
    assert not check_model(text).ties_out


def test_typed_present_values_are_not_factors_from_a_table():
    table = [("FCF", 40, 44, 48), ("PV", 36.4, 36.4, 36.1), ("WACC", 0.1), ("NPV", 109.9)]
    says(workbook(table), "Does not tie out")


def test_a_search_that_was_cut_short_says_so_unless_the_flows_are_known(monkeypatch):
    stale = f"{YEARS}x,7,9,8,3\nWACC,10%\nNPV,99\n"
    monkeypatch.setattr(trials, "_MOST_TRIALS", 1)
    says(stale.encode(), "stopped at its limit")
    monkeypatch.undo()
    monkeypatch.setattr(proposals, "MOST_LINES", 1)
    says(stale.encode(), "stopped at its limit")
    says(stale.encode(), "!stopped at its limit", fcf="B2:D2")
    says(f"{stale}PV,36.36,36.36,36.06".encode(), "!stopped at its limit")
