"""What is said of a file with no formulas. Each case is one that some rule in `proof/` needs."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off

import numpy as np
import pytest
from check_reports import (
    BARE,
    DAYS,
    EXIT,
    FINE,
    MID_YEAR,
    NO_END,
    RIGHT,
    YEARLY,
    YEARS,
    cases,
    npv,
    says,
)
from dcf_models import (
    FLOWS,
    across,
    exported,
    pasted,
    rows,
    workbook,
)

from capstruct_kit.files import check_model


@cases({
    "as usual": ({}, "Ties out:", "DCF!B13: growth", "agrees with DCF!B19", "agrees with DCF!B21", "Cost of debt 6.10%", "!Notes"),
    "no workings": ({**BARE, "value": ["=NPV(B11,D3:H3)+B13/(1+B11)^5"]}, "Ties out:", "D3:H3"),
    "no terminal value shown": ({"terminal": (), "terminal_today": ("x", "=H3*(1+B12)/(B11-B12)*H5")}, "Ties out:", "on the last flow"),
    "only its present value shown": ({"terminal": (), "terminal_today": ["=H3*(1+B12)/(B11-B12)*H5"]}, "Ties out:", "on the last flow"),
    "only a terminal year shown": ({"fcf": [1, 2, *FLOWS, 501.7], "terminal": (), "terminal_today": ("x", "=I3/(B11-B12)*H5")}, "Ties out:", "on the flow in DCF!I3"),
    "only a multiple shown": ({**EXIT, "terminal": (), "terminal_today": ("x", "=B12*H2*H5")}, "Ties out:", "8.5 times"),
    "an unlabelled lump": ({"fcf": [1, 2, *FLOWS, 9000], "terminal": (), "terminal_today": ("x", "=I3*H5")}, "Ties out:", "Terminal value 9,000.00"),
    "unlabelled flows and rate": ({**BARE, "fcf": ("x", 1, 2, *FLOWS), "wacc": ("y", 0.0913), "value": ["=NPV(B11,D3:H3)+B13/(1+B11)^5"]}, "Ties out:"),
    "a slip in unlabelled flows": ({**BARE, "fcf": ("x", 1, 2, *FLOWS), "value": ["=NPV(B11,D3:H3)+B13"]}, "no reading was found for"),
    "a slip in flows that have present values": ({"fcf": ("x", 1, 2, *FLOWS), "value": ["=B15+B13"]}, "without being discounted. Put right"),
    "a slip in labelled flows": ({**BARE, "value": ["=NPV(B11,D3:H3)+B13"]}, "without being discounted"),
    "a typed terminal value, undiscounted": ({"terminal": [9000], "terminal_today": (), "value": ["=B15+B13"]}, "Does not tie out", "!without being"),
    "a terminal value a year late": ({"terminal_today": ("x", "=B13/(1+B11)^6")}, "for 6 years"),
    "half a year late, with year-end flows": ({"terminal_today": ("x", "=B13/(1+B11)^5.5")}, "Does not tie out"),
    "a terminal year among the flows": ({"years": [*range(2024, 2030), "Terminal"], "terminal": (), "terminal_today": ("x", "=H3*(1+B12)/(B11-B12)*H5")}, "Cash flows 4 years"),
    "rates by year": ({"times": YEARLY, "factors": [None, 1, *across("={b}5/(1+{c}4)")[2:]]}, "Ties out:", "11.00% to 8.55%"),
    "rates by year, with no present values": ({"times": YEARLY, "factors": ("x", None, 1, *across("={b}5/(1+{c}4)")[2:]), "present": ("y", *across("={c}3*{c}5"))}, "Ties out:", "11.00% to 8.55%"),
    "dates": ({**NO_END, **BARE, "years": DAYS, "fcf": [7, 0, *FLOWS], "value": ["=XNPV(B11,C3:H3,C1:H1)"]}, "Ties out:", "from 2025-12-31", "5 years"),
    "dates, from a day of valuation": ({**NO_END, "years": DAYS, "a": ("Today", DAYS[1].replace(month=3)), "times": ("x", *across("=({c}1-$B$22)/365.25")), "value": ["=B15"]}, "Ties out,", "1.75 years from today"),
    "a total before the present values": ({"present": [None, "=SUM(D6:H6)", *across("={c}3*{c}5")[2:]], "value": [7000]}, "Its own"),
    "zeros before the present values": ({"present": [0, 0, *across("={c}3*{c}5")[2:]], "value": [7000], "fcf": ("x", 1, 2, *FLOWS)}, "Its own"),
    "a wrong perpetuity, and more": ({"terminal": ["=H3/(B11-B12)"], "value": [7000], "growth": ("g", 0.02)}, "lacks the factor", "Even so"),
    "growth with No terminal value was found": ({"terminal": (), "terminal_today": (), "value": [7000]}, "nearest reading gives 7,505.68"),
    "growth that may be of sales": ({"terminal": (), "terminal_today": (), "value": [7000], "growth": ("Growth", 0.02)}, "!PV of terminal value"),
    "growth above the WACC": ({"terminal": (), "terminal_today": (), "value": [7000], "growth": [0.2]}, "!PV of terminal value"),
    "the nearer of two terminal values": ({"a": ("Exit multiple", 12), "b": ("Exit value", "=B22*H2"), "value": [9900]}, "12 times"),
    "debt added": ({"equity": ["=B16+B17+B18"]}, 'adds the debt in "Less: debt" (DCF!B17).'),
    "debt added, from elsewhere": ({"debt": (), "a": ("Debt", 1500), "equity": ["=B16+B22+B18"]}, "Ties out:"),
    "net debt by its label": ({"debt": ("Net debt", 1280), "equity": (), "price": ()}, "6,225.68 ours", "49.81 ours"),
    "debt and cash by their labels": ({"equity": (), "price": ()}, "6,225.68 ours", "debt 1,500.00 /"),
    "debt alone": ({"cash": (), "equity": (), "price": ()}, "!Net debt"),
    "two debts": ({"a": ("Debt", 70), "equity": (), "price": ()}, "!Net debt"),
    "a price that does not follow": ({"price": [44.4]}, "49.81 ours"),
    "shares in other units": ({"shares": [125000], "price": ["=B19*1000/B20"]}, "49.81 agrees"),
    "equity, after net debt": ({"value": (), "subtotal": (), "debt": ("Net debt", 1280), "cash": (), "equity": ["=SUM(D6:H6)+B14-B17"]}, "Ties out:", "49.81 agrees"),
    "an NPV, after a labelled outlay": ({"a": ("Initial investment", 5000), "value": ("NPV", "=B14+B15-B22")}, "Ties out:", "Outlay 5,000.00"),
    "an enterprise value after an outlay": ({"a": ("Initial investment", 5000), "value": ["=B14+B15-B22"]}, "Does not tie out"),
    "an enterprise value after debt": ({"value": ["=B14+B15-B17+B18"], "equity": ()}, "Does not tie out"),
    "a WACC with no tax": ({"wacc": ["=B10*B8+(1-B10)*B7"]}, "no tax off", "Ku of 9.16%"),
    "a WACC from amounts": ({"weight": ("Equity value", 2250), "wacc": ["=(B17*B8*(1-B9)+B10*B7)/(B10+B17)"]}, "Weight of debt 40.00%"),
    "an outlay before an NPV, with no year": ({"ebitda": ("Initial investment", 900), "value": ("NPV", "=B14+B15-B2")}, "Ties out:", "Outlay 900.00"),
    "a last year that is called terminal": ({"years": [*range(2024, 2030), "Terminal"]}, "Ties out:", "Cash flows 5 years"),
    "mid-year, an exit price and no workings": ({**EXIT, **BARE, "value": ["=NPV(B11,D3:H3)*(1+B11)^0.5+B13/(1+B11)^5"]}, "Ties out:", "mid-year", "over 5 years"),
    "a typed terminal value, a year late": ({"terminal": [9000], "terminal_today": ("x", "=B13/(1+B11)^6")}, "discounted for 6 years"),
    "flows of 0 at the start": ({"fcf": [None, None, 0, 0, *FLOWS[2:]]}, "Ties out", "!leaves out"),
    "a stale value, and an exit price": ({**EXIT, "value": [7000]}, "over 5 years"),
    "a stale value, mid-year": ({"times": MID_YEAR, "value": [7000]}, "over 4.5 years"),
    "a stale value, and a typed terminal value": ({"terminal": [9000], "value": [7900]}, "nearest reading gives 7,505.68"),
    "a perpetuity of the last present value": ({"terminal": ["=H6*(1+B12)/(B11-B12)"], "terminal_today": (), "value": ["=B15+B13"]}, "Ties out:", "on the last flow"),
    "rates by year after a 0 today": ({**NO_END, "times": ("WACC", None, 0.12, *YEARLY[3:]), "fcf": [None, 0, *FLOWS], "factors": ("x", None, 1, *across("={b}5/(1+{c}4)")[2:]), "present": ("y", *across("={c}3*{c}5")), "value": ["=B15"]}, "Ties out:"),
    "rates by year, after many single rates": ({**{name: ("Cost of equity", 0.2 + n / 100) for n, name in enumerate("abcdefgh")}, "times": ("x", *YEARLY[1:]), "last": YEARLY, "factors": ("y", None, 1, *across("={b}5/(1+{c}4)")[2:])}, "Ties out:", "11.00% to 8.55%"),
    "a terminal year after the flows": ({"fcf": [1, 2, *FLOWS, 501.7], "terminal": ["=I3/(B11-B12)"]}, "DCF!B13: growth of 2.00% (DCF!B12) on the flow in DCF!I3"),
})
def test_pasted_values(changes, phrases):
    says(pasted(workbook(rows(**changes))), *phrases)


@cases({
    "as usual": ({}, "Ties out:", "B13: growth", "timing: year-end", "shares B20", "Cost of debt 6.10%"),
    "mid-year, with an exit price": ({**EXIT, "times": MID_YEAR, "terminal_today": ["=B13/(1+B11)^5"]}, "Ties out:", "over 5 years"),
    "a stub that is shown rounded": ({"times": [None, None, *(n + 0.3333 for n in range(5))], "present": [None, None, "=D3*D4*D5", *across("={c}3*{c}5")[3:]]}, "Ties out:", "33.3% of the first"),
    "a stale value, by a little": ({"value": ["=(B14+B15)*1.002"]}, "Does not tie out"),
    "a stale value, with no workings": ({**BARE, "value": ["=(NPV(B11,D3:H3)+B13/(1+B11)^5)*1.006"]}, "Does not tie out"),
    "a value by another timing than is shown": ({"value": ["=(B14+B15)*(1+B11)^0.5"], "equity": ()}, "Does not tie out"),
    "no workings": ({**BARE, "fcf": [None, None, *FLOWS], "growth": (), "terminal": [8535.14], "value": ["=NPV(B11,D3:H3)+B13/(1+B11)^5"]}, "Ties out:", "within rounding"),
    "the average of two": ({"a": ("Terminal value by growth", "=H3*(1+B12)/(B11-B12)"), "b": ("Exit value", "=8*H2"), "terminal": ["=AVERAGE(B22:B23)"]}, "the average of"),
    "a sensitivity table's growth": ({"a": ("WACC", 0.05), "b": ("g", 0.05)}, "Ties out:"),
    "no terminal value shown": ({"terminal": (), "terminal_today": ("x", "=H3*(1+B12)/(B11-B12)*H5")}, "Ties out:", "on the last flow"),
    "only its present value shown": ({"terminal": (), "terminal_today": ["=H6*(1+B12)/(B11-B12)"]}, "Ties out:", "on the last flow"),
    "a typed terminal value's present value": ({"terminal": [9000], "growth": (), "wacc": [0.0854]}, "Ties out:", "B13: taken as it stands"),
    "an NPV near zero": ({"a": ("Initial investment", 7500), "value": ("NPV", "=B14+B15-B22"), "equity": ()}, "Ties out:", "Outlay 7,500.00"),
    "a rate that the present values refine": ({**NO_END, "value": ["=B15"]}, '8.55% "WACC" (B11), as its present values show'),
    "a terminal value and its rounded copy": ({"growth": (), "terminal": [9000.1], "a": ("Exit value", 9000)}, "Ties out:", "!average"),
    "quarters that are timed in years": ({**NO_END, "times": [None, None, 0.25, 0.5, 0.75, 1, 1.25], "value": ["=B15"]}, "Ties out:", "0.25 to 1.25 years from today (D4:H4)"),
    "a first flow today": ({"times": [None, None, 0, 1, 2, 3, 4]}, "0 to 4 years from today (D4:H4)"),
    "a WACC with no tax": ({"wacc": ["=B10*B8+(1-B10)*B7"]}, "!no tax off", "!implies Ku"),
})
def test_an_export(changes, phrases):
    says(exported(workbook(rows(**changes))), *phrases)


@cases({
    "high inflation": ("Year,1,2,3\nFCF,500,780,1200\nWACC,68%\nTerminal growth,45%\nEV,2422.55", "Ties out:", "growth of 45.00%"),
    "a rate in points": (f"{YEARS}WACC,10\nNPV,{npv([1, 2, 3])}", "Ties out:"),
    "a rate in the label": (f"{YEARS}NPV at 10%,{npv([1, 2, 3])}", "Ties out:"),
    "a rate of 100% or more": (f"{YEARS}WACC,120%\nNPV,{npv([1, 2, 3], rate=1.2)}", "Does not tie out"),
    "a whole percent is exact": (f"{YEARS}WACC,10%\nNPV,{npv([1, 2, 3], rate=0.103)[:-2]}", "Does not tie out"),
    "an exact value has an exact rate": (f"{YEARS}WACC,10.0%\nNPV,{np.array([40, 44, 48]) @ 1.1003 ** -np.arange(1.0, 4):.9f}", "Does not tie out"),
    "rounding that proves nothing": ("Year,1,2,3\nFCF,4,5,6\nWACC,10%\nNPV,13", "Does not tie out"),
    "mid-year": (f"{YEARS}WACC,10%\nNPV,{npv([0.5, 1.5, 2.5])}", "timing: mid-year"),
    "mid-year, only roughly": (f"{YEARS}WACC,10.0%\nNPV,114.3", "Does not tie out"),
    "mid-year, after an outlay": (f"Year,0,1,2\nFCF,-40,44,48\nWACC,10%\nNPV,{npv([0, 0.5, 1.5], (-40, 44, 48))}", "Ties out:", "timing: mid-year"),
    "a stub": (f"{YEARS}Stub,0.25\nWACC,10%\nNPV,{npv([0.125, 0.75, 1.75], (10, 44, 48))}", "a stub in B3", "25.0% of the first"),
    "times elsewhere": (f"{YEARS}\nPeriod,,,,,0.4,1.4,2.4\nWACC,10%\nNPV,{npv([0.4, 1.4, 2.4])}", "(F4:H4)"),
    "times in no order": (f"{YEARS}Period,3,2,1\nWACC,10%\nNPV,{npv([3, 2, 1])}", "Does not tie out"),
    "times with no label": (f"{YEARS}x,0.25,1.25,2.25\nWACC,10%\nNPV,{npv([0.25, 1.25, 2.25])}", "(B3:D3)"),
    "months first": (f"Day,01/02/2027,01/13/2028,01/02/2029\nFCF,-40,44,48\nWACC,10%\nNPV,{npv([0, 376 / 365, 731 / 365], (-40, 44, 48))}", "from 2027-01-02"),
    "dates and a share of the first year": (f"Today,2026-10-19\n\nDay,2026-12-31,2027-12-31,2028-12-31\nFCF,40,44,48\nWACC,10%\nNPV,{npv([0.2, 1.2, 804 / 365], (8, 44, 48))}", "20.0% of the first"),
    "quarters": (f"Quarter,1,2,3,4\nFCF,40,44,48,50\nWACC,10%\nNPV,{npv([0.25, 0.5, 0.75, 1], (40, 44, 48, 50))}", "(quarters)"),
    "three flows are no quarters": (f"{YEARS}WACC,10%\nNPV,{npv([0.25, 0.5, 0.75])}", "Does not tie out"),
    "years are no flows": (f"x,2026,2027,2028\nWACC,10%\nNPV,{npv([1, 2, 3], (2026, 2027, 2028))}", "Does not tie out"),
    "flows that count": (f"FCF,11,12,13\nWACC,10%\nNPV,{npv([1, 2, 3], (11, 12, 13))}", "Ties out:"),
    "margins are no flows": (f"Cash flow,40%,44%,48%\nWACC,10%\nNPV,{npv([1, 2, 3], (0.4, 0.44, 0.48))}", "Does not tie out"),
    "the forecast after actuals": ("Year,2024A,2025A,2026E,2027E\nCash flow,30,35,40,44\nWACC,10%\nNPV,99", "(D2:E2)"),
    "free cash flow before any other": ("Cash flow,30,35,41\nFCF,40,44,48\n\nDividends,3,4,6\nWACC,10%\nNPV,99", "(B2:D2)"),
    "spacer columns": (f"Year,1,,2,,3\nFCF,40,,44,,48\nWACC,10%\nNPV,{npv([1, 2, 3])}", "Ties out:"),
    "a table far to the right": ("Year,1,2,3\nFCF,40,44,48,,,,,7,9,8\nWACC,10%\nNPV,99", "(B2:D2)"),
    "a comment before the figure": (f"{YEARS}WACC,10%\nNPV,see note,{npv([1, 2, 3])}", "Ties out:"),
    "a unit and an error before the figure": (f"{YEARS}WACC,%,#REF!,10\nNPV,{npv([1, 2, 3])}", '"WACC" (D3)'),
    "a figure under its label": (f"{YEARS}\nWACC,NPV\n10%,{npv([1, 2, 3])}", '"NPV" (B5)'),
    "a figure far under a label": (f"{YEARS}WACC,10%\nNPV\n\n\n\n77", "Nothing to tie out"),
    "another label's figure": (f"{YEARS}WACC,10%\nNPV,,Staff,77", "Nothing to tie out"),
    "a multiple with its x": (f"{YEARS}EBITDA,60,70,80\nExit,8.0x\nExit multiple,8.0x\nWACC,10%\nEV,{npv([1, 2, 3], (40, 44, 688))}", "8 times"),
    "present values and no value": (f"{YEARS}PV,36.36,36.36,36.06", "ours alone", "implied by"),
    "two present values imply nothing": ("Year,1,2\nFCF,40,44\nPV,36.36,36.36", "No WACC was found"),
    "a rate before an implied one": (f"{YEARS}PV,38.1,38.1,37.8\nWACC,10%", '"WACC"', "mid-year"),
    "no formula to quote": (f"{YEARS}WACC,10%\nNPV,99", "!holds", "!stopped at its limit"),
    "present values with no factors": (f"{YEARS}PV,36.36,-36.36,-36.06\nWACC,10%\nNPV,{npv([1, 2, 3])}", "Ties out:"),
    "one present value": (f"{YEARS}PV,0,36.36\nWACC,10%\nNPV,{npv([1, 2, 3])}", "Ties out:"),
    "two present values and a rate": ("Year,1,2\nFCF,4000,4400\nPV,3635.0,3633.7\nWACC,10.0%\nNPV,7268.7", "Ties out:", "10.04%"),
    "present values at an odd timing imply no rate": (f"{YEARS}PV,40.00,40.00,39.67", "!implied by"),
    "a multiple is No terminal value was found": (f"{YEARS}WACC,10%\nTerminal,8.0x\nEV,{npv([1, 2, 3], (40, 44, 56))}", "Does not tie out"),
    "a multiple known by its x": (f"{YEARS}EBITDA,60,70,80\nTerminal,8.0x\nTerminal value,640\nWACC,10%\nEV,{npv([1, 2, 3], (40, 44, 688))}", '8 times "EBITDA"'),
    "a last figure that is no lump": (f"{YEARS}x,50,60,70\nWACC,10%\nEV,{npv([1, 2, 3], (40, 44, 118))}", "Does not tie out"),
    "figures that do not count are no times": (f"{YEARS}x,0.3,1.7,2.2\nWACC,10%\nNPV,{npv([0.3, 1.7, 2.2])}", "Does not tie out"),
    "a share of the first, by unlabelled times": (f"{YEARS}x,0.25,1.25,2.25\nWACC,10%\nNPV,{npv([0.25, 1.25, 2.25], (10, 44, 48))}", "25.0% of the first"),
    "three flows take no quarter of a rate": (f"{YEARS}WACC,10%\nNPV,{npv([1, 2, 3], rate=0.025)}", "Does not tie out"),
    "two dates side by side": (f"Today,2026-10-19,2026-10-25\n\nDay,2026-12-31,2027-12-31,2028-12-31\nFCF,40,44,48\nWACC,10%\nNPV,{npv([0.2, 1.2, 804 / 365])}", "from 2026-10-19"),
    "today, far from many dates": (f"Today,2026-10-19{chr(10) * 12}Day,2026-12-31,2027-12-31,2028-12-31\nFCF,40,44,48\nWACC,10%\nNPV,{npv([0.2, 1.2, 804 / 365])}\nPaid,{','.join(f'2020-01-{day}' for day in range(13, 21))}", "from 2026-10-19"),
    "a date at the end of the flows": (f"Exit,2028-12-31\n\nDay,2026-12-31,2027-12-31,2028-12-31\nFCF,40,44,48\nPV,36.36,36.36,36.06\nWACC,10%\nNPV,{npv([1, 2, 3])}", "Ties out:"),
    "dates after one of their own line": (f"Day,2026-10-19,2026-12-31,2027-12-31,2028-12-31\nFCF,,40,44,48\nWACC,10%\nNPV,{npv([0.2, 1.2, 804 / 365])}\nPaid,2020-01-13,2020-01-14,2020-01-15,2020-01-16", "from 2026-10-19"),
    "years of two digits, beside other dates": (f"Day,01/02/27,01/02/28,01/02/29\nFCF,-40,44,48\nWACC,10%\nNPV,{npv([0, 1, 731 / 365], (-40, 44, 48))}\nPaid,2020-01-13,2020-01-14,2020-01-15,2020-01-16", "from 2027-02-01"),
    "a lump is not both a flow and a terminal value": (f"FCF,40,44,612\nWACC,10%\nEV,{npv([1, 2, 3], (40, 44, 1224))}", "Does not tie out"),
    "a multiple of something that is no metric": (f"{YEARS}Exit multiple,8\nResidual value,80\nTerminal value,640\nWACC,10%\nEV,{npv([1, 2, 3], (40, 44, 688))}", "B5: taken as it stands"),
    "a terminal value is quoted as its cell has it": (f"{FINE}PV,36.36,36.36,36.06\nWACC,10%\nTerminal value,600\nPV of terminal value,451.1\nEV,559.89", "Ties out:", "600.00 B5"),
    "a template that is not filled in": (f"{YEARS}WACC,10%\nNPV,0", "Nothing to tie out"),
    "a time of thousands of years": (f"{FINE}Time,1,2,18000,3\nWACC,10%\nTerminal value,612\nEV,684.73", "Does not tie out"),
    "times among many lines of years": (f"Period,0.4,1.4,2.4\nFCF,40,44,48\nWACC,10%\nNPV,{npv([0.4, 1.4, 2.4])}\n" + "Year,2026,2027,2028\n\n" * 9, "(B1:D1)"),
})
def test_a_text_file(changes, phrases):
    says(changes.encode(), *phrases)


def test_a_typed_value_is_looked_for_by_the_flows():
    data = workbook(Notes=[("Draft", 3)], DCF=rows(value=(), equity=()))
    assert check_model(data, stated_value=round(RIGHT, 2)).ties_out
    assert check_model(b"a,40,44,48\nb,0.1", stated_value=npv([1, 2, 3])).ties_out


def test_pointed_flows_keep_their_outlay_and_their_terminal_value():
    text = f"a,-100,40,44,48\nb,0.1,612\nc,{npv([0, 1, 2, 3], (-100, 40, 44, 660))}"
    found = check_model(text.encode(), fcf="C1:E1", wacc="B2", terminal_value="C2", stated_value="B3")
    assert (found.ties_out, found.outlay) == (True, 100)


def test_another_sheets_figures_are_not_the_models():
    peer = [("Net debt", 205), ("Terminal value", 9000)]
    table = rows(**NO_END, debt=(), cash=(), equity=(), value=["=B15"])
    says(pasted(workbook(table, Peer=peer)), "Ties out:", "!Net debt")


def test_pointed_flows_are_the_models_whatever_their_label():
    data = pasted(workbook(rows(**BARE, fcf=("x", 1, 2, *FLOWS), value=["=NPV(B11,D3:H3)+B13"])))
    says(data, "without being discounted", fcf="DCF!D3:H3")
    assert check_model(b"FCF,110\nWACC,10%\nNPV,77", fcf="B1").value == pytest.approx(100)


def test_a_receipt_before_pointed_flows_is_no_outlay():
    text = f"a,100,40,44,48\nWACC,10%\nNPV,{npv([0, 1, 2, 3], (-100, 40, 44, 48))}"
    assert not check_model(text.encode(), fcf="C1:E1").ties_out


def test_an_unlabelled_rate_is_looked_for_beside_the_pointed_flows():
    data = workbook(Notes=[("Draft", 3)], DCF=[("a", 40, 44, 48), ("b", 0.1)])
    assert check_model(data, fcf="DCF!B1:D1", stated_value=npv([1, 2, 3])).ties_out


def test_the_growth_on_the_values_own_sheet_comes_first():
    table = rows(**BARE, terminal=(), growth=["=Inputs!B1", 0.02, 0.02], value=["=NPV(B11,D3:H3)+H3*(1+B12)/(B11-B12)/(1+B11)^5"])
    says(pasted(workbook(table, Inputs=[("Terminal growth", 0.02)])), "growth of 2.00% (DCF!B12)")
    table[11], table[15] = (), ("Enterprise value", RIGHT)
    says(workbook(table, Inputs=[("Terminal growth", 0.02)]), "growth of 2.00% (Inputs!B1)")


def test_an_export_with_a_coarse_rate_ties_out_by_the_terminal_values_present_value():
    says(exported(workbook(rows(terminal=[9000], growth=())), 0, 1), "Ties out:", "9,000.00 B13")
