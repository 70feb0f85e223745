"""From enterprise value to equity and a price."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off

from check_reports import NO_END, cases, says
from dcf_models import pasted, rows, workbook

from capstruct_kit.files.reading.proof import expansion

NO_EQUITY = dict.fromkeys(("cash", "equity", "price"), ())


def bridged(*items, equity="=B16+B22"):
    return {"debt": (), "cash": (), "equity": [equity], **{f"row {n}": x for n, x in enumerate(items)}}


@cases({
    "net debt, shown negative": (bridged(("Less: net debt", -180)), "Ties out:", "Net debt 180.00"),
    "net debt that is net cash": (bridged(("Net debt", -180), equity="=B16-B22"), "Ties out:", "Net debt -180.00", "!weights"),
    "net cash, subtracted": (bridged(("Net cash", -240), equity="=B16-B22"), "subtracts the net cash", "Net debt 240.00"),
    "a net figure of either kind": (bridged(("Net debt or net cash", 180)), "Ties out:"),
    "debt of 0, added": (bridged(("Net cash", 0), equity="=B16-B22"), "Ties out:"),
    "cash, subtracted": (bridged(("Cash", 50), equity="=B16-B22"), 'subtracts the cash in "Cash" (DCF!B22): DCF!B19 holds'),
    "negative debt, subtracted": (bridged(("Debt", -50), equity="=B16-B22"), "adds the debt"),
    "minorities, added": (bridged(("Minority interests", 50)), "should take off", "Net deductions 50.00"),
    "minorities, shown negative": (bridged(("Minority interests", -50)), "Ties out:"),
    "minorities, subtracted": (bridged(("Minority interests", 50), equity="=B16-B22"), "Ties out:"),
    "minority stakes held": (bridged(("Minority investments", 50)), "Ties out:"),
    "something unknown, added": (bridged(("Land", 50), ("Debt", 70), equity="=B16+B22-B23"), "Ties out:", "debt 70.00 /"),
    "something unknown, subtracted": (bridged(("Notes", 50), ("Debt", 70), equity="=B16-B22-B23"), "Net deductions 120.00", "!weights"),
    "a typed deduction": (bridged(("Debt", 70), equity="=B16-B22-50"), "Net deductions 120.00", "!weights"),
    "net cash beside debt": (bridged(("Net cash", 50), ("Other debt", 70), equity="=B16+B22-B23"), "!weights"),
    "a debt that is net of cash": (bridged(("Debt", "=B23-B24"), ("Loans", 70), ("Cash", 200), equity="=B16-B22"), "Ties out:", "debt 70.00 /"),
    "a debt with leases in it": (bridged(("Debt", "=B23+B24"), ("Loans", 70), ("Leases", 20), equity="=B16-B22"), "debt 90.00 /"),
    "cash with investments in it": (bridged(("Cash", "=B23-B24"), ("Cash held", 70), ("Investments", 20)), "Ties out:"),
    "a subtotal of the bridge": (bridged(("Adjustments", "=B23+B24"), ("Debt", 70), ("Cash", 20), equity="=B16-B22"), 'subtracts the cash in "Cash"', "Net deductions 50.00"),
    "net debt, partly unknown": (bridged(("Net debt", "=B23+B24"), ("Debt", 70), ("Notes", 20), equity="=B16-B22"), "!weights"),
    "net debt, partly typed": (bridged(("Net debt", "=B23+20"), ("Debt", 70), equity="=B16-B22"), "!weights"),
    "a product": (bridged(("Debt", 70), ("Exchange rate", 1.2), equity="=B16-B22*B23"), "Net debt 84.00"),
    "a rounded price": ({"price": ["=ROUND(B19/B20,0)"]}, "Equity value 6,225.68 agrees", "49.81 agrees", '"Plus: cash" (DCF!B18) Equity'),
    "shares in other units": ({"shares": [125000], "price": ["=B19*1000/B20"]}, "49.81 agrees"),
    "a price in another currency": ({"price": ["=B19/B20*1.3"]}, "!Price per share", "agrees with DCF!B19"),
    "a discount on the equity": ({"equity": ["=(B16-B17+B18)*0.8"], "price": ()}, "!Equity value"),
    "an unlabelled count": ({"shares": ("x", 125)}, "49.81 agrees"),
    "a ratio to EBITDA": ({"shares": (), "price": ("x", "=B19/H2")}, "!Price per share"),
    "a ratio to something unlabelled": ({"shares": ("x", 125), "price": ("Equity multiple", "=B19/B20")}, "!Price per share"),
    "a price with no bridge": ({"equity": (), "price": ["=B16/B20"]}, "!Price per share"),
    "equity with no bridge": ({"equity": ["=B16*1"], "price": ()}, "!Equity value"),
    "a value with cash, and no equity": ({"equity": ("x", "=B16+B18"), "price": ()}, "!Equity value"),
    "two equity values": ({"price": (), "a": ("Equity value", "=B19-100")}, "agrees with DCF!B19"),
    "labels alone": ({"equity": (), "price": ()}, "!Net debt"),
    "no debt and no cash": ({"debt": [0], "cash": [0]}, "Net debt 0.00", "60.05 agrees"),
    "net debt that is all owed": (bridged(("Net debt", "=B23+B24"), ("Loans", 70), ("Pensions", 20), equity="=B16-B22"), "debt 70.00 /"),
    "a subtotal that is all owed": (bridged(("Adjustments", "=B23+B24"), ("Loans", 70), ("Pensions", 20), equity="=B16-B22"), "debt 70.00 /"),
    "cash, less some that is held back": (bridged(("Cash", "=B23-B24"), ("Cash held", 70), ("Cash in escrow", 20)), "Ties out:"),
    "net debt, less a repayment": (bridged(("Net debt", "=B23-B24"), ("Debt", 70), ("Less: repaid", 20), equity="=B16-B22"), "Ties out:", "Net debt 50.00"),
    "a check cell in which the value cancels": ({"price": (), "a": ("Check", "=B19-B16")}, "agrees with DCF!B19"),
    "equity before its bridge, and after": ({"equity": ["=B16*1"], "price": (), "a": ("Equity value", "=B19-B17+B18")}, "6,225.68 agrees with DCF!B22"),
    "equity straight away, and another": ({"value": (), "equity": ["=B14+B15-B17+B18"], "price": (), "a": ("Equity value", "=B19-B20")}, "Equity value 6,225.68", "!6,100.68"),
    "an unlabelled price past a table": ({"price": (), **{f"filler {n}": (None, *range(30)) for n in range(20)}, "last": ("x", "=B19/B20")}, "49.81 agrees with DCF!B42"),
    "leases beside the debt": (bridged(("Debt", 70), ("Finance leases", 20), equity="=B16-B22-B23"), "Net deductions 90.00", "!weights"),
    "a subtotal has no bridge": ({**NO_END, "subtotal": (), "value": ("x", "=SUM(D6:H6)"), "debt": ("Costs", 70), "equity": ("y", "=B16-B17"), "shares": ("z", 9), "price": ("Index", "=B19/B20")}, "may be only a subtotal", "Value 1,842.48", "!Equity value", "!Price per share"),
    "loans that the firm has made": (bridged(("Loans and advances", 50)), "Ties out:", "Net deductions -50.00"),
    "what options will bring in": (bridged(("Proceeds of options", 50)), "Ties out:"),
    "cash and investments, called net debt": (bridged(("Net debt", "=B23+B24"), ("Cash", 70), ("Investments", 20), equity="=B16-B22"), "subtracts the cash", "!Equity value"),
    "the same, inside the value": ({"value": ["=B14+B15-B18-B22"], "a": ("Investments", 20)}, "subtracts the cash", "No value can be put right"),
    "a sign that is put right": (bridged(("Debt", 70)), "(DCF!B22), with the signs put right"),
})
def test_the_bridge(changes, phrases):
    says(workbook(rows(**changes)), *phrases)


def test_an_amount_that_is_typed_into_the_bridge_is_called_that():
    says(workbook(rows(equity=["=B16-1280"])), "1,280.00 typed into the formula in DCF!B19")


@cases({
    "cash, and a debt that is not used": ({"equity": ["=B16+B18"]}, 'Net deductions -220.00 "Plus: cash" (DCF!B18) Equity'),
    "equity that is the value again": ({"equity": ["=B16"], "price": ()}, "6,225.68 ours"),
    "net debt, shown negative below": (bridged(("Less: net debt", -180)), "Net debt 180.00", "agrees with DCF!B19"),
    "a price of 0": ({"price": [0]}, "49.81 ours"),
    "a sign that may be either": ({**NO_EQUITY, "debt": ("Less: net debt", -180)}, "!Net debt"),
    "net debt below 0": ({**NO_EQUITY, "debt": ("Net debt", -180)}, "Net debt -180.00"),
    "net debt to take off": ({**NO_EQUITY, "debt": ("Less: net debt", 180)}, "Net debt 180.00"),
})
def test_the_bridge_in_pasted_values(changes, phrases):
    says(pasted(workbook(rows(**changes))), *phrases)


def test_the_forecast_behind_a_bridge_is_not_opened(monkeypatch):
    chain = {f"row {n}": ("Cash", f"=B{n + 23}+C{n + 23}", f"=B{n + 23}+C{n + 23}") for n in range(12)}
    opened, open_ = [], expansion.Expander.opened
    monkeypatch.setattr(expansion.Expander, "opened", lambda self, x: opened.append(x) or open_(self, x))
    says(workbook(rows(cash=["=B22"], **chain, last=("Cash", 1e4, 1e4))), "agrees with DCF!B19")
    assert len(opened) < 2**12
