"""Which label a figure goes by, and which figures a label names."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off

from check_reports import YEARS, cases, npv, says

NPV = npv([1, 2, 3])


@cases({
    "a date before the figure": (f"{YEARS}WACC,10%\nNPV,31 Dec 2026,{NPV}", "Ties out:", '"NPV" (C4)', "!other values"),
    "a gap before the figure": (f"{YEARS}WACC,10%\nNPV,,,{NPV}", '"NPV" (D4)'),
    "a heading that says more than the row": (f"{YEARS}\nCase,WACC,NPV\nLow,10%,{NPV}", '"NPV" (C5)'),
    "a sign under the heading": (f"{YEARS}WACC,10%\nNPV\n=>\n{NPV}", "Ties out:"),
    "a word under the heading": (f"{YEARS}WACC,10%\nNPV\nStaff\n77", "Nothing to tie out"),
    "a word after the figure": (f"{YEARS}WACC,10%\nNPV,77,Staff,{NPV}", "Does not tie out", "!other values"),
    "figures three columns apart": (f"{YEARS}PV,36.36,,,36.36,,,36.06", "implied by"),
    "a column that starts well under its heading": ("Year,FCF,PV\n\n\n1,40,36.36\n2,44,36.36\n3,48,36.06", "implied by"),
    "a column with a gap": (f"WACC,10%\nNPV,{NPV}\n\nFCF\n40\n44\n\n48", "Does not tie out"),
    "a column beside worded years": (f"WACC,10%\nNPV,{NPV}\n\nPeriod,Takings\nFirst,40\nSecond,44\nThird,48", '"Takings" (B5:B7)'),
    "labels on the right": (f"FCF\n40,first\n44,second\n48,third\n10%,WACC\n{NPV},NPV", "Ties out:", '"FCF" (A2:A4)', '"NPV" (A6)'),
    "labels on the right, and a row of figures": (f"40,44,48,FCF\n10%,WACC\n{NPV},NPV\n3,Staff\n5,Sites,7", "Ties out:", '!"44"'),
    "an unlabelled rate under a number": (f"{YEARS}NPV,{NPV}\n\n7\n10%", "Discount rate 10.00% A6"),
    "an unlabelled rate under a year": (f"{YEARS}NPV,{NPV}\n\nFY2027\n10%", "Discount rate 10.00% A6"),
    "a rate under a heading of its own": (f"{YEARS}NPV,{NPV}\n\nGuess\n10%", '10.00% "Guess" (A6)'),
    "a rate of 120% is not 1.2%": (f"{YEARS}WACC,120%\nNPV,99", "!1.20%"),
    "a label with no rate in it": (f"{YEARS}WACC,10%\nNPV at 1.2.3%,{NPV}", "Ties out:"),
    "a line of something else": ("Debt,40,44,48\nWACC,10%\nNPV,99", "nothing reproduces"),
    "free cash flow before a nearer line": ("FCF,40,44,48\n\nCash flow,30,35,41\nWACC,10%\nNPV,99", "(B1:D1)"),
    "a note after the label": (f"Year,,1,2,3\nFCF,← Accounts,40,44,48\nWACC,(as of May),10%\nNPV,{NPV}", '"FCF" (C2:E2)', '"WACC" (C3)'),
    "a label in brackets": (f"{YEARS}(WACC),10%\nNPV,{NPV}", '"(WACC)" (B3)'),
})
def test_a_text_file(changes, phrases):
    says(changes.encode(), *phrases)
