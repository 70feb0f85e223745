"""The cost of debt, the tax rate and the weight that lie behind a WACC."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off

from check_reports import WACC, YEARS, cases, npv, says
from dcf_models import rows, workbook

FORMULA = "=B10*B8*(1-B9)+(1-B10)*B7"


@cases({
    "labelled": ({}, 'Cost of debt 6.10% "Pre-tax', 'Weight of debt 40.00% "Debt / capital"'),
    "behind a link": ({"a": ("x", "=B10*B8+(1-B10)*B7"), "wacc": ["=B22"]}, "no tax off", "DCF!B22 holds", "Ku of 9.16%"),
    "the weight of equity": ({"weight": ("Equity weight", 0.6), "wacc": ["=(1-B10)*B8*(1-B9)+B10*B7"]}, '40.00% 1 less "Equity weight"'),
    "weights that are swapped": ({"weight": ("Equity weight", 0.4)}, "!Weight of debt"),
    "amounts that are swapped": ({"weight": ("Equity value", 400), "a": ("Loans", 600), "wacc": ["=(B10*B8*(1-B9)+B22*B7)/(B10+B22)"]}, "!Weight of debt"),
    "rates that are swapped": ({"wacc": ["=B10*B7*(1-B9)+(1-B10)*B8"]}, "!Cost of debt"),
    "tax typed in": ({"tax": (), "wacc": ["=B10*B8*(1-25%)+(1-B10)*B7"]}, "typed into the formula in DCF!B11"),
    "no labels, and no tax": ({"ke": ("x", 0.112), "kd": ("y", 0.061), "wacc": ["=B10*B8+(1-B10)*B7"]}, "!Cost of debt"),
    "no labels, and debt the dearer": ({"ke": ("x", 0.05), "kd": ("y", 0.12), "weight": [0.7]}, "Ties out:", "!Cost of debt"),
    "debt the dearer": ({"ke": [0.05], "kd": [0.12], "weight": [0.7]}, "is above that of equity", "!implies Ku"),
    "tax taken off twice": ({"kd": ("After-tax cost of debt", 0.061)}, "labelled as after tax: DCF!B11 holds", "!implies Ku"),
    "an after-tax cost that is worked out": ({"a": ("After-tax cost of debt", "=B8*(1-B9)"), "wacc": ["=B10*B22+(1-B10)*B7"]}, '25.00% "Tax rate"'),
    "an after-tax cost and a tax rate": ({"kd": ("After-tax cost of debt", 0.045), "wacc": ["=B10*B8+(1-B10)*B7"]}, "Cost of debt 6.00% implied by"),
    "an after-tax cost alone": ({"tax": [0], "kd": ("After-tax cost of debt", 0.045), "wacc": ["=B10*B8+(1-B10)*B7"]}, "!Cost of debt"),
    "a choice among rates": ({"a": ("x", 0.1, 0.05, 0.2, 0.5, 0.07), "wacc": ["=INDEX(B22:F22,5)"]}, "!Cost of debt"),
    "a scenario built on it": ({"a": ("WACC, base", FORMULA), "wacc": ["=B22+0.01"], "weight": ("x", 0.4)}, "are those of"),
    "another WACC altogether": ({"a": ("WACC, base", FORMULA), "wacc": [0.12]}, "!Cost of debt"),
    "high inflation": ({"ke": [0.72], "kd": [0.55], "growth": [0.4]}, "Cost of debt 55.00%", "Ku of 65.20%", "!Few economies"),
    "typed in rounded": ({"a": ("WACC, base", FORMULA), "wacc": [0.085]}, "Cost of debt 6.10%"),
    "a link to a typed rate": ({"a": ("x", WACC), "wacc": ["=B22"]}, "Weight of debt 40.00%"),
    "behind several links": ({"a": ("x", "=B23"), "b": ("x", "=B24"), "c": ("x", "=B25"), "d": ("x", FORMULA), "wacc": ["=B22"], "weight": ("y", 0.4)}, "Weight of debt 40.00%"),
    "unlabelled amounts": ({"weight": ("x", 400), "a": ("y", 600), "wacc": ["=(B10*B8*(1-B9)+B22*B7)/(B10+B22)"]}, '40.00% DCF!B10 over that plus "y"'),
    "both weights, swapped": ({"weight": ("Equity weight", 0.4), "a": ("Debt weight", 0.6), "wacc": ["=B10*B8*(1-B9)+B22*B7"]}, "!Weight of debt"),
    "a tax rate is no ratio of debt to equity": ({"weight": ("Equity weight", 0.2)}, "!Weight of debt"),
    "a sign among the parts": ({"a": ("x", -1), "wacc": ["=B10*B8*(1+B22*B9)+(1-B10)*B7"]}, "Weight of debt 40.00%"),
    "no debt": ({"weight": [0]}, "!Weight of debt"),
    "tax typed in, after many amounts": ({"tax": (), "weight": ["=400/(400+SUM(B22:AE22))"], "a": ("x", *range(5, 34), 49), "wacc": ["=B10*B8*(1-25%)+(1-B10)*B7"]}, "Tax rate 25.00%"),
    "an unlabelled tax on the way": ({"tax": ("x", 0.25), "a": ("Cost of debt", "=B8*(1-B9)"), "wacc": ["=B10*B22+(1-B10)*B7"]}, "Cost of debt 6.10%", "!no tax off"),
    "an unlabelled 0 is no tax rate": ({"a": ("After-tax cost of debt", "=B8*(1-B9)"), "b": ("x", 0), "wacc": ["=B10*B22+(1-B10)*B7+B23"], "kd": ("y", 0.061)}, "Ties out:", "Tax rate 25.00%"),
    "a tax in points": ({"tax": ("Tax", 25), "wacc": ["=B10*B8*(1-B9/100)+(1-B10)*B7"]}, "Tax rate 25.00%"),
    "a tax of 0 is not taken off twice": ({"tax": [0], "kd": ("After-tax cost of debt", 0.045)}, "Ties out:"),
    "a premium of 0 is no tax rate": ({"a": ("x", 0), "wacc": ["=B10*B8+(1-B10)*B7+B22"]}, "no tax off"),
    "a cost of debt of 0 is not taxed twice": ({"kd": [0], "a": ("After-tax cost of debt", "=B8*(1-B9)"), "wacc": ["=B10*B22+(1-B10)*B7"]}, "Ties out:"),
    "a rate so far above it that Ku would pass Ke": ({"a": ("WACC, base", FORMULA), "wacc": ["=B22+0.025"]}, "!implies Ku"),
    "two debts are not debt and equity": ({"weight": ("Short-term debt", 400), "a": ("Long-term debt", 600), "wacc": ["=(B10*B8*(1-B9)+B22*B7)/(B10+B22)"]}, "!Weight of debt"),
    "equity is not the debt": ({"weight": ("Equity value", 400), "a": ("y", 600), "wacc": ["=(B10*B8*(1-B9)+B22*B7)/(B10+B22)"]}, "!Weight of debt"),
    "a cost of debt with tax already in it": ({"a": ("x", "=1-B9"), "b": ("Debt cost", "=B24"), "c": ("y", "=B22*0.04*1.5"), "kd": (), "wacc": ["=B10*B23+(1-B10)*B7"]}, "Ties out:", "!no tax off", "!implies Ku"),
    "a cost of debt that is taxed again": ({"a": ("Cost of debt", "=0.08*(1-B9)"), "kd": (), "wacc": ["=B10*B22*(1-B9)+(1-B10)*B7"]}, "Ties out:", "!implies Ku"),
    "a cost of debt from the accounts": ({"a": ("Profit before tax", 900), "b": ("EBIT", 961), "kd": ["=(B23-B22)/1000"]}, "Cost of debt 6.10%"),
    "a WACC for each year": ({"a": ("WACC", None, None, "=B11", 0.09, 0.1, 0.1, 0.1), "factors": [None, None, *(f"={b}/(1+{c}22)" for b, c in zip(["1", "D5", "E5", "F5", "G5"], "DEFGH", strict=True))]}, "8.55% to 10.00%", "!Weight of debt", "!implies Ku"),
    "no tax, so no other theory": ({"tax": [0]}, "implies Ku", "!other theories of"),
    "amounts beside their costs": ({"ke": [0.112, 600], "kd": [0.061, 400], "weight": (), "wacc": ["=(C8*B8*(1-B9)+C7*B7)/(C7+C8)"]}, "40.00% DCF!C8 over that plus DCF!C7"),
    "a cost of debt with a spread": ({"a": ("Risk free rate", 0.04), "b": ("Default premium", 0.021), "kd": ["=B22+B23"]}, "Cost of debt 6.10%"),
    "a cost that is worked out after tax, and taxed again": ({"a": ("After-tax cost of debt", "=B8*(1-B9)"), "wacc": ["=B10*B22*(1-B9)+(1-B10)*B7"]}, "labelled as after tax"),
    "a rate before tax is no tax rate": ({"a": ("Interest rate (pre tax)", 0.061), "kd": ["=B22"]}, "Cost of debt 6.10%"),
})
def test_the_parts_of_the_wacc(changes, phrases):
    says(workbook(rows(**changes)), *phrases)


@cases({
    "in points": ("Cost of equity,10\nCost of debt,6\nTax rate,20\nDebt / capital,40\n", "Cost of debt 6.00%", "Tax rate 20.00%", "!label alone"),
    "a tax that is a fraction": ("Cost of equity,10%\nCost of debt,6%\nTax,0.2\nDebt / capital,40%\n", "Tax rate 20.00%", "!label alone"),
    "under headings": ("\nTax,Cost of equity,Cost of debt,Debt / capital\n20,10%,6%,40%\n", "Ties out:"),
})
def test_the_parts_in_a_text_file(changes, phrases):
    says(f"{YEARS}WACC,7.92%\nNPV,{npv([1, 2, 3], rate=0.0792)}\n{changes}".encode(), *phrases)


def test_a_peers_cost_of_debt_is_not_the_firms():
    table = rows(kd=("After-tax cost of debt", 0.045), wacc=["=B10*B8+(1-B10)*B7"])
    says(workbook(table, Peer=[("Cost of debt", 0.07)]), "Cost of debt 6.00% implied by")


def test_labels_alone_count_only_where_no_cost_of_equity_belies_them():
    text = f"{YEARS}WACC,10%\nNPV,{npv([1, 2, 3])}\nCost of debt,6%\nTax rate,20%\nDebt / capital,40%"
    says(text.encode(), "by its label alone", "implies Ku")
    says(f"{text}\nCost of equity,9%".encode(), "!by its label alone", "!implies Ku")


def test_behind_a_formula_the_parts_must_give_the_wacc_exactly():
    inputs = [("Cost of equity", 0.112), ("Cost of debt", 0.061), ("Tax rate", 0.25), ("Debt / capital", 0.4)]
    table = rows(ke=(), kd=(), tax=(), weight=(), wacc=["=In!B4*In!B2*(1-In!B3)+(1-In!B4)*In!B1+4/10000"])
    says(workbook(table, In=inputs), "Ties out:", "!Cost of debt")


def test_a_small_debt_that_fits_within_rounding_is_not_the_weight():
    parts = "Cost of equity,10.0%\nCost of debt,6.0%\nTax rate,20%\nShort-term debt,5\nEquity value,995"
    says(f"{YEARS}WACC,10.0%\nNPV,{npv([1, 2, 3])}\n{parts}".encode(), "Ties out:", "!Weight of debt")
