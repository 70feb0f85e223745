"""What a report says of a reading, and what it leaves unsaid for want of evidence."""

# The tables are laid out a case to a line.
# ruff: noqa: E501
# fmt: off

import datetime

import pytest
from check_reports import BARE, FINE, PROJECT, says
from dcf_models import rows, workbook


def test_a_doubt_about_labels_is_not_put_as_a_fault_of_a_model_with_formulas():
    table = rows(value=(), equity=(), subtotal=(), price=(), present=(), terminal_today=(), growth=[0.02, 70, 90])
    says(workbook(table), "Nothing to tie out", "If its labels were taken rightly:")


@pytest.mark.parametrize(("label", "said"), [("Discount rate", "!but"), ("WACC", 'but "WACC" (Other!B1) is 2.00%')])
def test_a_rate_on_another_sheet_is_compared_only_if_it_is_called_the_wacc(label, said):
    project = [*PROJECT[:2], ("x", 0.1), PROJECT[3]]
    says(workbook(project, Other=[(label, 0.02)]), "Ties out:", said)
    says(workbook([*project, (label, 0.02)]), "(DCF!B5) is 2.00%")


def test_only_a_label_makes_a_value_the_enterprise_value():
    says(workbook(rows(value=("NPV", "=B14+B15"))), "Value 7,505.68", "!Enterprise value")


def test_a_line_of_zeros_and_the_terminal_value_is_not_the_flows():
    table = rows(**BARE, a=("x", None, None, 0, 0, 0, 0, "=B13"), value=["=NPV(B11,D3:H3)+NPV(B11,D22:H22)"])
    says(workbook(table), "Ties out:", "(DCF!D3:H3)", "!less the terminal value")


def test_nothing_is_built_on_a_guess_that_the_files_value_belies():
    says(f"{FINE}WACC,10%\nNPV,99".encode(), "The nearest reading", "!What the book adds")
    says(f"{FINE}WACC,10%".encode(), "is ours alone", "What the book adds")


@pytest.mark.parametrize(("label", "said"), [("Free cash flow", "Ties out:"), ("FCFF", "Flows to equity go with")])
def test_only_flows_that_are_called_the_firms_must_not_go_with_the_cost_of_equity(label, said):
    says(workbook([(label, 40, 44, 48), ("Cost of equity", 0.1), ("NPV", "=NPV(B2,B1:D1)")]), said)


def test_of_many_stray_terms_only_the_first_are_listed():
    says(workbook(rows(value=["=B14+B15+SUM(D2:H2)"])), "(DCF!E2)", "!(DCF!F2)", "Nor are 3 more terms")


def test_a_range_that_is_wider_than_its_row():
    table = [*PROJECT[:3], ("NPV", "=NPV(B3,C2:Z2)-77")]  # no search would find that outlay
    says(workbook(table), "Ties out:", "(DCF!C2:E2)", "Outlay 77.00")


def test_ebit_and_the_cash_flow_under_it_are_not_two_years():
    says(f"EBIT,40\nFCF,44\nWACC,10%\nNPV,{40 / 1.1 + 44 / 1.21}".encode(), "Does not tie out")


@pytest.mark.parametrize(("heading", "said"), [
    ("Exit", ["is discounted for 4 years, but the last flow for 3", "is 800.00"]),
    (None, ["Ties out:", "4 periods", "may be a terminal value", "!No terminal value"]),
])
def test_an_exit_price_that_closes_the_line_of_flows(heading, said):
    table = [("Year", 2027, 2028, 2029, heading), ("EBITDA", 80, 95, 92, "a remark"), ("FCF", 40, 44, 48, "=B5*D2"), ("WACC", 0.1), ("Exit multiple", 10), ("NPV", "=NPV(B4,B3:E3)")]
    says(workbook(table), *said)


def test_a_sale_that_has_its_own_date_is_not_taken_for_mid_year():
    dates = ("Date", datetime.date(2025, 6, 30), *(datetime.date(year, 12, 31) for year in (2025, 2026, 2027, 2027)))
    table = [dates, ("EBITDA", None, 80, 95, 92), ("FCF", 0, 20, 44, 48, "=B5*E2"), ("WACC", 0.1), ("Exit multiple", 10), ("Enterprise value", "=XNPV(B4,B3:F3,B1:F1)")]
    says(workbook(table), "Ties out:", "3 periods", "10 times")


def test_one_flow_that_is_pointed_at_and_a_terminal_value():
    says(b"FCF,44\nWACC,10%\nTerminal growth,2%\nEnterprise value,550", "Ties out:", "on the last flow", fcf="B1")


def test_a_terminal_value_that_is_counted_with_each_flow_does_not_tie_out():
    table = rows(terminal=("x", "=H3*(1+B12)/(B11-B12)"), terminal_today=("y", "=B13*H5"), value=["=B15+5*B14"])
    says(workbook(table), "Does not tie out", "It counts 5 times")


def test_flows_that_start_today_may_be_what_is_mistimed():
    table = rows(times=[None, None, 0, 1, 2, 3, 4], terminal_today=["=B13/(1+B11)^5"])
    says(workbook(table), "for 5 years, but the last flow for 4", "No value can be put right")


def test_a_terminal_value_that_is_early_is_put_right_whenever_the_flows_start():
    table = rows(times=[None, None, 0, 1, 2, 3, 4], terminal_today=["=B13"])
    says(workbook(table), "without being discounted", "Put right")


@pytest.mark.parametrize(("formula", "said"), [
    ("=B2+NPV(B3,C2:E2)+B5/(1+B3)^4", "Put right"),
    ("=NPV(B3,C2:E2)+B5/(1+B3)^3", "Ties out:"),
])
def test_a_terminal_value_after_an_outlay(formula, said):
    says(workbook([*PROJECT[:3], ("NPV", formula), ("Terminal value", "=E2*(1+B6)/(B3-B6)"), ("Terminal growth", 0.02)]), said)


def test_part_of_a_typed_terminal_value_is_no_blend():
    says(workbook(rows(terminal=[9000], value=["=B15+B14/2"])), "It counts 0.5 times")


def test_a_perpetuity_in_a_reading_that_is_not_proved_is_only_supposed_wrong():
    table = rows(terminal=["=H3/(B11-B12)"], value=["=SQRT(B14+B15)*80"])
    says(workbook(table), "If DCF!H3 is the last flow of the forecast, the terminal value in DCF!B13 lacks")
