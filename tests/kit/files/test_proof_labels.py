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
    "a line of something else": ("Debt,40,44,48\nWACC,10%\nNPV,99", "no reading was found for"),
    "free cash flow before a nearer line": ("FCF,40,44,48\n\nCash flow,30,35,41\nWACC,10%\nNPV,99", "(B1:D1)"),
    "a note after the label": (f"Year,,1,2,3\nFCF,← Accounts,40,44,48\nWACC,(as of May),10%\nNPV,{NPV}", '"FCF" (C2:E2)', '"WACC" (C3)'),
    "a label in brackets": (f"{YEARS}(WACC),10%\nNPV,{NPV}", '"(WACC)" (B3)'),
    "labels on the right in one block": (f"{YEARS}Sales,7,8,9\nCosts,1,2,3\n250,Cash,{NPV},NPV,a note\n300,Debt,10%,WACC", '"NPV" (C5)', '"WACC" (C6)'),
    "a numbered list with notes": (f"{YEARS}Sales,7,8,9\n1,WACC,10%,a note\n2,NPV,{NPV},another", '"NPV" (C5)', '"WACC" (C4)'),
    "a table beside another's figures": (f"{YEARS}Sales,7,8,9\n250,,WACC,10%,a note\n300,,NPV,{NPV},another", '"NPV" (D5)', '"WACC" (D4)'),
    "an amount after a rate": (f"{YEARS}WACC,10%\nNPV,10%,{NPV}", '"NPV" (C4)'),
    "flows after a past year, with tax in their name": (f"Cash flow after tax,37,40,44,48\nWACC,10%\nNPV,{NPV}", '"Cash flow after tax" (C1:E1)'),
    "a value with tax in its name": (f"{YEARS}WACC,10%\nNPV after tax,{NPV}", '"NPV after tax" (B4)'),
    "a rate after a rate": (f"{YEARS}WACC,7%,10%\nNPV,{NPV}", '"WACC" (C3)'),
    "the years of a table further up": (f"Year,2024A,2025E,2026E\nSales,7,9,8\nCosts,3,2,1\n\nYear,2027,2028,2029\nFCF,40,44,48\nWACC,10%\nNPV,{NPV}", "Ties out:", "2027 to 2029"),
    "two lines of years": (f"Year,2024A,2025E,2026E\n{YEARS}WACC,10%\nNPV,{NPV}", 'past year, "2024A"'),
    "years after a half-year": (f"Year,2026 H2,2027,2028\nFCF,40,44,48\nWACC,10%\nNPV,{NPV}", "Discount rate 10.00%", "3 years"),
    "costs that start today": (f"Year,0,1,2\nCash flow,40,44,48\nWACC,10%\nNPV,{npv([0, 1, 2])}", "Ties out:"),
    "titles do not put labels on the right": ("Title\n" * 7 + f"{YEARS}NPV,{NPV}\nGuess\n10%,see below", '"Guess" (A12)'),
    "a row that ends in a figure": (f"{YEARS}Sales,7,9,8\n300,WACC,10%,NPV,{NPV}", '"NPV" (E4)', '"WACC" (C4)'),
})
def test_a_text_file(changes, phrases):
    says(changes.encode(), *phrases)
