"""`check_model` reports on a doubtful model, and names only the slips that are there."""

import pytest
from dcf_models import FLOWS, rows, stored, workbook

import capstruct_lib as cs
from capstruct_kit.files import check_model

TABLE = "Year,1,2\nRevenue,90,95\nFCF,11,12\n\nWACC,10%\n"


@pytest.mark.parametrize("options", [{}, {"fcf": "B3:C3"}])
@pytest.mark.parametrize(
    ("inputs", "doubt"),
    [
        ("Growth rate,5%", "or growth for ever"),
        ("Terminal growth,2%\nTerminal value,999", "both growth"),
        ("Terminal growth,12%", "not below the WACC"),
    ],
)
def test_a_doubt_about_an_input_is_a_note(inputs, doubt, options):
    found = check_model((TABLE + inputs).encode(), **options)
    assert (found.ties_out, found.value) == (None, None)
    assert doubt in found.notes[0]


def test_a_file_with_no_cash_flows_is_still_refused():
    with pytest.raises(cs.InputError):
        check_model(b"Name,Age\nAda,36")


@pytest.mark.parametrize(("flow", "first"), [("B1*(1+B2)", 630), ("B1", 600)])
def test_a_firm_that_is_one_perpetuity(flow, first):
    inputs = [("Free cash flow", 600), ("Growth rate", 0.05), ("WACC", 0.12)]
    found = check_model(workbook([*inputs, ("Intrinsic firm value", f"={flow}/(B3-B2)")]))
    assert (found.ties_out, found.fcf, found.warnings) == (True, (first,), ())
    assert found.value == pytest.approx(first / 0.07)


@pytest.mark.parametrize("label", ["Ensterprise Value", "Value of firm as per GGM"])
def test_a_loosely_written_label_still_states_the_value(label):
    data = workbook(rows(value=(label, "=B14+B15+77")))
    assert check_model(data).stated_value == stored(data)["B16"].value


def test_a_tax_bill_is_not_the_rate_behind_a_wacc():
    table = "Year,1,2\nTax on EBIT,19.95,21.3\nFCF,11,12\n\n"
    rates = "Cost of equity,10.0%\nCost of debt,6.0%\nDebt / capital,40%\nWACC,7.9%"
    assert check_model((table + rates).encode()).ku is None
    assert check_model(f"{table}{rates}\nTax rate,20".encode()).ku == pytest.approx(0.0838)


def test_a_terminal_value_that_its_own_formula_discounts():
    changes = {
        "times": [None, None, 0.5, 1.5, 2.5, 3.5, 4.5],
        "growth": ("Exit multiple", 9.5),
        "terminal": (None,),
        "terminal_today": ("Multiple TV", "=B12*H5*H2"),
    }
    found = check_model(workbook(rows(**changes)))
    assert (found.ties_out, found.slips) == (True, ())
    assert "If that flow falls mid-year" in found.verdict
    gordon = ("Enterprise value", "=B15+H5*H3*1.02/(B11-0.02)")
    changes |= {"value": gordon, "price": ("EV", "=B14+B15")}
    assert "ties out, with a warning" in check_model(workbook(rows(**changes))).notes[-1]


def test_a_perpetuity_without_its_brackets():
    data = workbook(rows(terminal=["=H3*(1+B12)/B11-B12"]))
    found, wacc = check_model(data), stored(data)["B11"].value
    assert (found.ties_out, "lacks the brackets" in found.verdict) == (False, True)
    assert found.value == pytest.approx(cs.dcf(FLOWS, wacc, growth=0.02).enterprise_value)


def test_a_copy_of_the_value_is_no_undiscounted_terminal_value():
    table = "Year,1,2,3\nCash flow,0.011,0.013,0.012\nWACC,10%\nTerminal value,{0}\nEV,{0}"
    found = check_model(table.format(77364116442).encode())
    assert (found.ties_out, found.slips) == (False, ())
